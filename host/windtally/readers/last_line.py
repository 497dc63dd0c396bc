"""A last line that a power cut or a broken copy has cut short, so that 286 reads as 28 or 2."""

import numpy as np

from windtally.readers.body import Body, cut_short
from windtally.readers.splitting import kind_of

# So many cells above the last one show how long it should be.
FEWEST_CELLS_ABOVE = 5


def is_cut_short(body: Body, notes: list[str]) -> bool:
    """Whether to set aside the last row. One that may or may not be whole is kept, and named in `notes`.

    Many editors leave the last line unended, so that alone is no sign. Its last cell must be short too.
    """
    if not body.lines or body.lines[-1] != body.unended:
        return False
    *above, last = body.last_rows
    column = len(last) - 1
    lengths = [len(row[column].strip()) for row in above if len(row) > column]
    if not lengths or not kind_of("".join(above[-1][column : column + 1])):  # a remark may have any length
        return False
    cell = last[column].strip()
    if column in body.batches and len(lengths) >= FEWEST_CELLS_ABOVE and len(cell) < min(lengths):
        notes.append(cut_short(body.lines[-1]))
        return True
    if len(cell) < max(lengths[-1], np.median(lengths)) and (cell or all(lengths)):
        notes.append(
            f"The file stops at '{cell}' without ending its last line ({body.unended}), so that value may be "
            "cut short. If it is, delete the line."
        )
    return False
