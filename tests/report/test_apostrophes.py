"""Text in a CSV file is never evaluated by a spreadsheet, and comes back as it was."""

import csv
import re
from io import StringIO

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import clpgenet
from clpgenet.report.delimited import csv_bytes
from clpgenet.source.apostrophes import guarded, unguarded
from tests.support import commands

TEXTS = st.text("a1e=+-@';,\t\n\r \"].", max_size=9)
NAMES = ["007", "=Ann", "Mar 3", "a;=1+1", "'t Hooft", "'90", "true"]


@given(TEXTS)
def test_guarding_can_be_undone(text):
    assert unguarded(guarded(text)) == text


@given(TEXTS)
@example("a;=1+1")
@example("a\n-1+1")
def test_no_separator_makes_a_formula(text):
    for written in ",\t":
        content = csv_bytes([[text, text], ["x", text]], written).decode("utf-8-sig")
        for expected in ",;\t":
            for row in csv.reader(StringIO(content, newline=""), delimiter=expected):
                assert not any(re.match(r" *([=+@]|-[\d.]*[-+@=a])", cell) for cell in row)


@pytest.mark.parametrize("text", ["Ann Lee", "O'Neill", "a;b", "m[1, -2] = 3", "rock,'n roll"])
def test_harmless_text_is_left_alone(text):
    assert guarded(text) == unguarded(text) == text


@pytest.mark.parametrize("suffix", [".csv", ".tsv"])
def test_a_written_table_supplies_the_enum_that_it_came_from(suffix, tmp_path):
    path = tmp_path / f"x{suffix}"
    members = ", ".join(f'"{name}"' for name in NAMES)
    commands.clpgenet("-", "-o", path, stdin=f"enum E = {{{members}}}; var x[E] in 2..2;")
    program = "enum E; param x[E]; param y[E]; let z[e in E] = x[e] * y[e]; show z;"
    result = clpgenet.solve(program, {"y": dict.fromkeys(NAMES, 3)}, data=path)
    assert result.as_json()["indices"]["z"] == [NAMES]
    assert result.solutions == [{"z": [6] * len(NAMES)}]


def test_a_names_own_apostrophe_stays(tmp_path):
    (tmp_path / "x.csv").write_text("name,x\n't Hooft,1\n'90,2\n")
    program = """enum E = {"'90", "'t Hooft"}; param x[E]; let y = x; show y;"""
    assert clpgenet.solve(program, data=tmp_path / "x.csv").solutions == [{"y": [2, 1]}]


def test_a_start_finds_a_name_with_an_apostrophe(tmp_path):
    program = """enum E = {a, "'t Hooft", "007", b}; var x, y in E;"""
    goal = """x = "'t Hooft"; y = "007";"""
    commands.clpgenet("-", "-o", tmp_path / "a.csv", stdin=program + goal)
    result = clpgenet.solve(program, start=tmp_path / "a.csv", solver="lcg")
    assert result.solutions == [{"x": "'t Hooft", "y": "007"}]
