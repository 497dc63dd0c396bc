"""The logger's firmware. It touches hardware only through `machine` and `rp2`."""

VERSION = "0.2.0"
