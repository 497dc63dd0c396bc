"""The firmware's small modules, joined into the few files that a Pico loads quickly."""
