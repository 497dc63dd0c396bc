"""MicroPython's `sys`, for mypy."""

from typing import TextIO

class _Implementation:
    version: tuple[int, ...]
    _machine: str

implementation: _Implementation
stdin: TextIO
stdout: TextIO
