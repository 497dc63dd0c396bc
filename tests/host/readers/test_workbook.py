import zipfile

import pytest
from openpyxl import Workbook

from windtally.errors import UserError
from windtally.readers.workbook import choose_sheet, sheet_rows


def cell(place, value):
    return f'<c r="{place}"><v>{value}</v></c>'


def rows_of(folder, xml):
    """Read a sheet whose rows are given as XML, since openpyxl cannot write most of them."""
    Workbook().save(folder / "blank.xlsx")
    with zipfile.ZipFile(folder / "blank.xlsx") as blank, zipfile.ZipFile(folder / "made.xlsx", "w") as made:
        for name in blank.namelist():
            made.writestr(name, blank.read(name).replace(b"<sheetData>", f"<sheetData>{xml}".encode()))
    return list(sheet_rows(folder / "made.xlsx", "Sheet"))


def test_cells_and_rows_with_only_formatting_are_not_read(tmp_path):
    styled = "".join(f'<row r="{n}"><c r="XFD{n}" s="0"/></row>' for n in (2, 3, 1_048_576))
    assert rows_of(tmp_path, f'<row r="1">{cell("B1", 4)}<c r="XFD1" s="0"/></row>{styled}') == [
        (1, ["", "4"])
    ]


def test_rows_keep_their_numbers_across_empty_ones(tmp_path):
    xml = '<row r="1" ht="9"/><row r="2" ht="9"/><row><c><v>3</v></c></row>'
    xml += f'<row r="4"/><row r="5">{cell("A5", 5)}</row>'
    assert rows_of(tmp_path, xml) == [(1, []), (2, []), (3, ["3"]), (4, []), (5, ["5"])]


def test_far_columns_are_brought_near_and_stay_apart(tmp_path):
    xml = f'<row r="1">{cell("XFD1", 1)}</row><row r="2">{cell("ZZ2", 2)}{cell("XFD2", 3)}</row>'
    assert [row[256:] for _, row in rows_of(tmp_path, xml)] == [["1"], ["3", "2"]]


def test_a_table_of_hundreds_of_columns_is_read_whole(tmp_path):
    xml = "".join(f"<c><v>{number}</v></c>" for number in range(400))
    assert rows_of(tmp_path, f"<row>{xml}</row>") == [(1, list(map(str, range(400))))]


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        (f"<row>{'<c><v>1</v></c>' * 2001}</row>", "over 2,000 columns"),
        (f'<row r="4000000000">{cell("A1", 1)}</row>', "not a whole .xlsx"),
        ('<row><c t="s"><v>99</v></c></row>', "not a whole .xlsx"),
    ],
    ids=["columns", "row number", "absent text"],
)
def test_an_impossible_sheet_is_refused(tmp_path, xml, message):
    with pytest.raises(UserError, match=message):
        rows_of(tmp_path, xml)


def test_a_workbook_that_was_saved_again_is_read_again(tmp_path):
    book, path = Workbook(), tmp_path / "data.xlsx"
    for title in ("June", "July"):
        book.active.title = title
        book.save(path)
        assert choose_sheet(path, None) == title
