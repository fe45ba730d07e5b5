"""An earlier answer is tried first, and changes no verdict."""

from random import Random

import pytest

import clpgenet
from tests.support import commands
from tests.support.generator import Generator
from tests.support.harness import SOLVERS, assert_agrees, error_of

FREE = """enum Nurse; enum Shift = {off, early, "=late"}; param days = 3;
    var roster[Nurse, 1..days] in Shift; var desk[0..1] in 0..999; var boss in Nurse;
    desk[0] != desk[1]; let busy[n in Nurse] = days - count(roster[n], off);
    forall n in Nurse: busy[n] >= 1; show roster, busy, desk, boss;"""
PINNED = 'roster[bo, 2] = "=late"; roster[ann, 3] = early; desk[1] = 617; boss = bo;'
NURSES = {"Nurse": ["ann", "bo"]}


def earlier():
    return clpgenet.solve(FREE + PINNED, NURSES)


@pytest.mark.parametrize("solver", ["auto", "lcg", "fd", "guided", "cpsat"])
def test_an_answer_that_still_fits_is_the_first_solution(solver):
    old = earlier()
    for start in (old, old.solutions[-1]):
        new = clpgenet.solve(FREE, NURSES, solver=solver, start=start).solutions[0]
        assert new["roster"] == old.solutions[-1]["roster"]
        assert new == old.solutions[-1] or solver == "guided"


@pytest.mark.parametrize("name", ["old.json", "old.csv", "old.tsv", "old.xlsx"])
def test_a_file_is_matched_by_its_labels(name, tmp_path):
    commands.clpgenet("-", "-D", "Nurse=[ann, bo]", "-o", tmp_path / name, stdin=FREE + PINNED)
    changed = {"Nurse": ["cy", "Bo", "ann"], "days": 4}
    new = clpgenet.solve(FREE, changed, start=tmp_path / name).solutions[0]
    assert (new["roster"][1][1], new["roster"][2][2]) == ("=late", "early")
    assert (new["desk"][1], new["boss"]) == (617, "Bo")


def test_part_of_a_table_serves(tmp_path):
    (tmp_path / "part.csv").write_text("Nurse;3;9\nbo;early;off\ngone;off;\n")
    answer = commands.answer(
        "-", "-D", "Nurse=[ann, bo]", "--start", tmp_path / "part.csv", stdin=FREE
    )
    assert answer["solutions"][0]["roster"][1][2] == "early"


def test_only_what_no_longer_fits_is_given_up():
    text = "var x[1..30] in 0..999; alldifferent(x); x[1] + x[2] < 20;"
    old = [500 + 7 * n for n in range(30)]
    assert clpgenet.solve(text, start={"x": old}).solutions[0]["x"][2:] == old[2:]


@pytest.mark.filterwarnings("ignore:warning. the start has no value")
@pytest.mark.parametrize("solver", SOLVERS)
def test_any_start_leaves_the_verdict_alone(solver):
    for seed in range(40):
        random = Random(seed)
        generator = Generator(random)
        start = {name: random.choice([*values, 99]) for name, values in generator.domains.items()}
        assert_agrees(generator.whole_program(seed % 2 == 0), solver, start=start)


def test_a_start_that_is_of_no_use_is_reported(tmp_path):
    with pytest.warns(UserWarning, match="no value that fits"):
        clpgenet.solve("var x in 1..2;", start={"y": 1, "x": [None, {"a": 2}]})
    assert "cannot read" in error_of("var x in 1..2;", start=tmp_path / "none.json").message
