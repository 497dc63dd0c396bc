"""Writing a site's calibrated, flagged series as CSV or .xlsx, which `import` reads back unchanged."""

import contextlib
import gzip
import io
import math
from datetime import tzinfo
from pathlib import Path

import numpy as np
import pandas as pd

from windtally.errors import UserError
from windtally.files import write_atomically
from windtally.readers.workbook import SHEET_ROWS
from windtally.timeseries.intervals import flag_names

DECIMALS = 6
ENDINGS = (".csv", ".csv.gz", ".xlsx")


def export_table(series: pd.DataFrame, heights_m: "pd.Series[float]", zone: tzinfo) -> pd.DataFrame:
    table = series.drop(columns="flags").round(DECIMALS)
    table["wind_height_m"] = heights_m.where(table["wind_m_s"].notna())
    table["flags"] = flag_names(series["flags"])
    table.insert(0, "time", _iso_times(pd.DatetimeIndex(series.index), zone))
    return table


def _iso_times(index: pd.DatetimeIndex, zone: tzinfo) -> list[str]:
    wall = index.tz_convert(zone).tz_localize(None).to_numpy(dtype="datetime64[s]")
    offsets_min = ((wall - index.to_numpy(dtype="datetime64[s]")).astype(np.int64) // 60).tolist()
    offsets = {m: f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in set(offsets_min)}
    return [
        time + offsets[m] for time, m in zip(np.datetime_as_string(wall).tolist(), offsets_min, strict=True)
    ]


def write_export(path: Path, table: pd.DataFrame) -> None:
    if path.suffix.lower() == ".xlsx":
        content = _workbook(path, table)
    else:
        stream = io.BytesIO()
        table.to_csv(stream, index=False, lineterminator="\n", float_format="%.15g")
        content = (
            gzip.compress(stream.getvalue(), mtime=0) if path.suffix.lower() == ".gz" else stream.getvalue()
        )
    write_atomically(path, content)


def _workbook(path: Path, table: pd.DataFrame) -> bytes:
    """Build an .xlsx file. Times stay text, since a spreadsheet's dates cannot carry a UTC offset."""
    from openpyxl import Workbook

    if len(table) >= SHEET_ROWS:
        raise UserError(f"{path}: {len(table):,} rows are more than a sheet holds. Export to a .csv file.")
    book = Workbook(write_only=True)
    sheet = book.create_sheet("series")
    sheet.freeze_panes = "B2"
    for letter, name in zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", table.columns, strict=False):
        sheet.column_dimensions[letter].width = 26 if name == "time" else 15
    try:
        sheet.append(list(table.columns))
        for row in table.itertuples(index=False):
            sheet.append(
                [
                    None if cell == "" or (isinstance(cell, float) and math.isnan(cell)) else cell
                    for cell in row
                ]
            )
        sheet.close()
    except OSError as error:
        with contextlib.suppress(OSError, StopIteration):
            sheet.close()  # or else its writer fails once more, aloud, as the program ends
        raise UserError(
            f"{path}: was not written. A workbook is first built in this computer's folder for temporary "
            f"files, and that failed ({error.strerror}). Free some space on that disk, or export to a "
            ".csv file."
        ) from error
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
