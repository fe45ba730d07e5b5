"""Workbooks, written here by two libraries that the reader does not use."""

import datetime
import re
import zipfile
from decimal import Decimal
from functools import partial

import openpyxl
import pytest
import xlsxwriter

import clpgenet
from clpgenet.data.workbook import calamine, special_cells, worksheet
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


@pytest.fixture
def written(tmp_path):
    """By XlsxWriter, as pandas does. Row 2 has an x of 1, and `fill` writes the rest."""

    def save(fill, **options):
        with xlsxwriter.Workbook(tmp_path / "t.xlsx", options) as workbook:
            sheet = workbook.add_worksheet()
            sheet.write_row(0, 0, ["x", "y", "unused"])
            sheet.write(1, 0, 1)
            fill(workbook, sheet)
        return tmp_path / "t.xlsx"

    return save


def edited(path, pattern, replacement, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    parts[part], count = re.subn(pattern, replacement, parts[part])
    assert count
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return path


def formatted(cell, value, code):
    return lambda book, sheet: sheet.write(cell, value, book.add_format({"num_format": code}))


@pytest.mark.parametrize(
    "fill",
    [
        lambda book, sheet: sheet.write("B2", "=A2*10"),
        lambda book, sheet: sheet.write_formula("B2", "=A2*10", value=""),
        lambda book, sheet: (book.set_calc_mode("manual"), sheet.write("B2", "=A2*10")),
        lambda book, sheet: sheet.write_array_formula("A2:B2", "{={1,2}*3}", value=3),
        formatted("B2", "=A2/24", "h:mm"),
    ],
)
def test_a_placeholder_is_not_a_formulas_value(fill, written):
    message = error_of(PROGRAM, data=written(fill)).message
    assert message.startswith("sheet Sheet1, row 2, column B (y): the formula has no stored value")
    assert "recalculate" in message


def test_a_calculated_zero_is_a_value_and_an_unused_placeholder_is_harmless(written):
    path = written(lambda book, sheet: sheet.write("B2", "=A2-1"))
    assert rows_of(edited(path, ' fullCalcOnLoad="1"', "", "xl/workbook.xml")) == [[1, 0]]
    assert rows_of(written(lambda book, sheet: sheet.write_row("B2", [0, "=A2"]))) == [[1, 0]]


def test_a_default_does_not_hide_a_heading_with_no_value(written):
    with pytest.warns(Warning, match="`y` has its default, and this heading is unknown"):
        assert rows_of(written(lambda book, sheet: sheet.write("B1", '="y"'))) == [[1, 7]]


@pytest.mark.parametrize("date_1904", [False, True])
@pytest.mark.parametrize("code", ["h:mm", "[h]:mm", "[$-F400]h:mm:ss AM/PM", "mm:ss;@", 20, 46])
def test_a_time_does_not_wrap_round_midnight(code, date_1904, written):
    def fill(book, sheet):
        days = [-0.25, -1.5, -1 / 1440, 0, 0.25, 1 - 1e-12, 1]
        sheet.write_column("A2", days, book.add_format({"num_format": code}))

    minutes = [x for x, _ in rows_of(written(fill, date_1904=date_1904))]
    assert minutes == [-360, -2160, -1, 0, 360, 1440, 1440]


@pytest.mark.parametrize("code", ['0 "days"', "[Red]0.00", r"0\h", "0.00E+00"])
def test_other_formats_leave_a_negative_number_alone(code, written):
    assert rows_of(written(formatted("B2", -6, code))) == [[1, -6]]


def test_a_negative_time_as_text(book):
    assert rows_of(book({"t": [["x"], ["-6:00"], ["-0:30"]]})) == [[-360, 7], [-30, 7]]


def test_dates_that_count_from_1904(written):
    path = written(formatted("B2", datetime.date(2026, 3, 1), "yyyy-mm-dd"), date_1904=True)
    assert "the date 2026-03-01" in error_of(PROGRAM, data=path).message


@pytest.mark.parametrize(
    ("value", "code", "cause"),
    [
        (1e9, "[h]:mm", "too large for a time"),
        (1e300, "[h]:mm", "too large for a time"),
        (-1e300, "[h]:mm", "too large for a time"),
        (-1e300, "h:mm", "too large for a time"),
        (-1e300, "yyyy-mm-dd", "formatted as a date"),
        (-5, "yyyy-mm-dd", "formatted as a date"),
    ],
)
def test_an_impossible_time_is_an_error_only_where_it_is_used(value, code, cause, written, capfd):
    assert rows_of(written(formatted("C2", value, code))) == [[1, 7]]
    message = error_of(PROGRAM, data=written(formatted("B2", value, code))).message
    assert ("row 2, column B (y)" in message, cause in message) == (True, True)
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("damage", ['t="s"><v>99', 't="n"><v>one', 't="new"><v>1'])
def test_a_damaged_cell_is_an_error_only_where_it_is_used(damage, written):
    def damaged(cell):
        path = written(lambda book, sheet: sheet.write_row("A3", [2, 3, 4]))
        return edited(path, f'"{cell}"><v>.', f'"{cell}" {damage}')

    assert rows_of(damaged("C3")) == [[1, 7], [2, 3]]
    assert (
        "row 3, column B (y): the cell is damaged" in error_of(PROGRAM, data=damaged("B3")).message
    )


def test_a_panic_of_the_library_is_located(written, monkeypatch):
    monkeypatch.setattr(special_cells, "time_formats", lambda _: {})
    assert rows_of(written(formatted("C2", -1e300, "[h]:mm"))) == [[1, 7]]
    path = written(formatted("B2", -1e300, "[h]:mm"))
    assert "row 2, column B (y): the cell is damaged" in error_of(PROGRAM, data=path).message


@pytest.mark.parametrize("damage", [("</sheetData>.*", ""), ("</v></c></row></s", "</row></s")])
def test_broken_xml_loses_no_rows_in_silence(damage, written):
    path = edited(written(lambda book, sheet: None), *damage)
    assert "sheet Sheet1 is damaged" in error_of(PROGRAM, data=path).message


@pytest.mark.parametrize(
    "change",
    [
        ("<sheetData>", "<sheetData>"),
        (r' r="\w+"', ""),
        (r'<c (r="\w+")([^>]*)>', r"<c\2 \1>"),
        (r"<(/?)(?=\w)", r"<\1x:"),
        ('"', "'"),
        ("><(?!/v)", ">\n <"),
    ],
)
def test_small_blocks_of_any_writers_xml_give_the_same_rows(change, written, monkeypatch):
    def fill(book, sheet):
        for row in range(1, 30):
            sheet.write_row(row, 0, [row, 0, "=1/0"])
            sheet.write(row, 1, -row / 1440, book.add_format({"num_format": "h:mm"}))

    monkeypatch.setattr("clpgenet.data.workbook.archive._PIECE_BYTES", 200)
    assert rows_of(edited(written(fill), *change)) == [[n, -n] for n in range(1, 30)]


def test_formatted_empty_rows_neither_hide_a_sheets_size_nor_add_to_it(book):
    def change(sheet, last):
        sheet.cell(last, 1, 2)
        sheet.cell(2, 1_000, "note")
        for row in range(90_000, 93_000):
            sheet.cell(row, 2_000).number_format = "0.0"

    too_large = book({"t": [["x"], [1]]}, change=partial(change, last=82_000))
    assert "spans more than" in error_of(PROGRAM, data=too_large).message
    within = book({"t": [["x"], [1]]}, change=partial(change, last=29_000))
    assert rows_of(within) == [[1, 7], [2, 7]]


def test_calamine_is_never_given_much_at_once(written, monkeypatch):
    def fill(book, sheet):
        sheet.write_column("A2", range(300))
        sheet.write(0, 99, "note")

    def measured(*arguments):
        for patch in calamine.patches(*arguments):
            sizes.append(sum(map(len, patch.rows)))
            yield patch

    sizes = []
    monkeypatch.setattr("clpgenet.data.workbook.archive._PIECE_BYTES", 4_000)
    monkeypatch.setattr(worksheet, "_MOST_CELLS_AT_ONCE", 1_000)
    monkeypatch.setattr(worksheet, "patches", measured)
    assert [x for x, _ in rows_of(written(fill))] == list(range(300))
    assert (max(sizes), sum(sizes)) == (100, 400)
