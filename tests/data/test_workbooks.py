"""Workbooks, written here by two libraries that the reader does not use."""

import datetime
import zipfile
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter

import clpgenet
from clpgenet.source import limits
from tests.support.harness import error_of

PROGRAM = "param t: {x, y = 7}; let v = t; show v;"


@pytest.fixture
def book(tmp_path):
    def save(sheets, name="book.xlsx", change=lambda sheet: None):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            for row in rows:
                sheet.append(row)
            change(sheet)
        workbook.save(tmp_path / name)
        return tmp_path / name

    return save


def rows_of(data):
    return clpgenet.solve(PROGRAM, data=data).solutions[0]["v"]


def test_cells_of_each_type(book):
    cells = [3, 0.1 + 0.2, True, datetime.time(8, 30), datetime.timedelta(hours=25), " 2,5 "]
    path = book(
        {"notes": [["=1/0"]], " T ": [["A title"], [], [None, "X"], *([None, c] for c in cells)]}
    )
    assert [x for x, _ in rows_of(path)] == [3, Decimal("0.3"), 1, 510, 1500, Decimal("2.5")]


def test_an_only_sheet_has_the_name_of_its_file_or_the_one_given(book):
    assert rows_of(book({"Sheet1": [["x"], [1]]}, "t.xlsx")) == [[1, 7]]
    assert rows_of(f"t={book({'Sheet1': [['x'], [2]]})}") == [[2, 7]]


def test_numbers_as_names(book):
    path = book({"room": [["id", "seats"], [101, 30], [102, 40]]})
    program = 'enum Room; param room[Room]; var r in Room; room[r] > room["101"];'
    assert clpgenet.solve(program, data=path).solutions == [{"r": "102"}]


def test_a_formula_is_read_by_its_stored_value(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["x", "y"])
        sheet.write_formula(1, 0, "=2*3", value=6)
    assert rows_of(tmp_path / "t.xlsx") == [[6, 7]]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("=A2*2", "the formula has no stored value"),
        ("#DIV/0!", "the cell shows #DIV/0!"),
        (datetime.date(2026, 3, 1), "the date 2026-03-01"),
        ("1.234", "could be 1.234 or 1234"),
    ],
)
def test_a_cell_that_cannot_be_read_does_not_become_its_default(cell, cause, book):
    error = error_of(PROGRAM, data=book({"t": [["x", "y"], [1, 2], [1, cell]]}))
    assert error.message.startswith("sheet t, row 3, column B (y): ")
    assert (cause in error.message, error.line) == (True, 3)


def test_merged_cells(book):
    rows = [["Title"], ["x", "y", "z"], [1, 5, 0], [2, None, 0]]
    down = book({"t": rows}, change=lambda s: (s.merge_cells("A1:C1"), s.merge_cells("B3:B4")))
    assert rows_of(down) == [[1, 5], [2, 5]]
    across = book({"t": rows}, change=lambda sheet: sheet.merge_cells("A4:B4"))
    assert "merged" in error_of(PROGRAM, data=across).message


def test_a_stray_cell_far_away_is_refused(book):
    path = book({"t": [["x"], [1]]}, change=lambda sheet: sheet.cell(1_000_000, 16_000, 1))
    assert "spans more than" in error_of(PROGRAM, data=path).message


def test_a_workbook_that_unpacks_too_far_is_refused(book, monkeypatch):
    path = book({"t": [["x"], [1]]})
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 2_000_000)
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 1_000_000)
    assert "unpacks to more than 1,000,000 bytes" in error_of(PROGRAM, data=path).message


def test_files_that_are_not_what_they_are_called(book, tmp_path):
    content = book({"t": [["x"], [1]]}).read_bytes()
    for name, own, advice in [
        ("t.xlsx", content[:-200], "damaged"),
        ("t.xlsx", b"x\n1\n", "not an .xlsx workbook"),
        ("t.csv", content, "end its name with .xlsx"),
        ("t.ods", content, "save it as .xlsx or .csv"),
    ]:
        (tmp_path / name).write_bytes(own)
        assert advice in error_of(PROGRAM, data=tmp_path / name).message
