"""Each of these fails with a version of its library below the floor in pyproject.toml."""

import openpyxl

import clpgenet
from tests.support import commands


def test_a_newer_error_value_in_an_unused_column_does_no_harm(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["x", "note"])
    book.active.append([3, "#SPILL!"])
    book.active["B2"].data_type = "e"
    book.save(tmp_path / "t.xlsx")
    result = clpgenet.solve("param t: {x}; let v = t.x; show v;", data=tmp_path / "t.xlsx")
    assert result.solutions == [{"v": [3]}]


def test_a_name_like_rich_text_is_written_as_it_is(tmp_path):
    program = 'enum E = {"<r>a & b</r>"}; var x in E;'
    commands.clpgenet("-", "-o", tmp_path / "a.xlsx", stdin=program)
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["summary"]["B2"].value == "<r>a & b</r>"
