"""One module to a kind of board. `flash` finds them here, and installs only the one that fits.

Each has a class `ThisBoard`, derived from `board.Board`, and a function `match`, which `flash` runs on the
Pico to learn how well the wiring fits: the highest number wins. `MODELS` names the Picos that will do, as
MicroPython names them. A board that keeps its log beside the files also has a function `boot`, which becomes
`boot.py`.
"""
