"""The answers that 0.2.0 wrote still open, and are still written in the same form."""

import json

import openpyxl
import pytest

from tests.release.observations import frozen
from tests.support.commands import answer, clpgenet

ANSWERS = frozen("0.2.0") / "answers"
STORED = json.loads((ANSWERS / "plan.json").read_text())


def write(path):
    assert clpgenet("plan.clp", "-o", path, cwd=ANSWERS).returncode == 0
    return path


def test_a_workbook_has_the_same_cells(tmp_path):
    paths = ANSWERS / "plan.xlsx", write(tmp_path / "plan.xlsx")
    then, now = ({s.title: list(s.values) for s in openpyxl.load_workbook(p)} for p in paths)
    assert [title for title in now if title in then] == list(then)
    for title, rows in then.items():
        assert now[title][: len(rows)] == rows


def test_csv_files_have_the_same_lines(tmp_path):
    write(tmp_path / "plan.csv")
    for path in ANSWERS.glob("*.csv"):
        assert (tmp_path / path.name).read_bytes().startswith(path.read_bytes())


def test_json_has_the_same_values(tmp_path):
    now = json.loads(write(tmp_path / "plan.json").read_text())
    assert now["solutions"][-1] == STORED["solutions"][-1]
    for key in STORED.keys() - {"solutions", "stats", "broken"}:
        assert now[key] == STORED[key]
    for wish, then in zip(now["broken"], STORED["broken"], strict=True):
        assert then.items() <= wish.items()


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv", "plan.json"])
def test_an_answer_serves_as_a_start(name):
    started = answer("plan.clp", "-D", "free=1", "--start", name, cwd=ANSWERS)
    assert started["solutions"] == STORED["solutions"][-1:]


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])
def test_an_answer_serves_as_data(name):
    text = """enum Nurse = {"007", "Zoë", "=Ann"}; param roster[nurse: Nurse]: {pay};
    let pay = roster.pay; show pay;"""
    read = answer("-", "-d", f"roster={name}", stdin=text, cwd=ANSWERS)
    assert read["solutions"] == [{"pay": [9.25, 0, 9.25]}]
