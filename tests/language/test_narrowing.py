"""Earlier goals bound an expression that could otherwise leave 64 bits."""

import pytest

import clpgenet
from tests.support.harness import error_of

WIDE = f"var x, y in -{10**15}..{10**15};"


@pytest.mark.parametrize("solver", ["auto", "lcg", "fd"])
@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("var i in 0..100; i <= 20; 2^i = 1024;", [{"i": 10}]),
        ("var i, j in 0..100; j <= 3; i < j; 2^(i + j) = 32;", [{"i": 2, "j": 3}]),
        ("var i in 0..100; i in 3..5; 3^i = 5;", []),
        (WIDE + "1 <= x <= y <= 10; x * y = 7;", [{"x": 1, "y": 7}]),
        (WIDE + "x >= 0 and y >= 0; x + y <= 4; x * x * x + y * y = 12;", [{"x": 2, "y": 2}]),
        (WIDE + "x = 1; y in 1..2; 100000 * x = 50000 * y;", [{"x": 1, "y": 2}]),
    ],
)
def test_an_earlier_goal_bounds_a_later_one(program, expected, solver):
    result = clpgenet.solve(program, solver=solver, all_solutions=True)
    assert (result.solutions, result.complete) == (expected, True)


@pytest.mark.parametrize("solver", ["genet", "lazy", "full", "guided"])
def test_the_networks_take_it_too(solver):
    result = clpgenet.solve("var i in 0..100; i <= 20; 2^i = 1024;", solver=solver)
    assert result.solutions == [{"i": 10}]


@pytest.mark.parametrize("before", ["", "i <= 20 or i = 90;", "prefer(i <= 20);"])
def test_what_need_not_hold_bounds_nothing(before):
    assert "`i` is in 0..100" in error_of(f"var i in 0..100; {before} 2^i = 1024;").message


def test_an_explanation_keeps_the_goal_that_bounds():
    result = clpgenet.solve("var i in 0..100; i <= 20; 2^i > 2000000;", explain=True)
    assert [goal["text"] for goal in result.conflict] == ["i <= 20", "2^i > 2000000"]


def test_a_bound_that_was_undone_is_forgotten():
    session = clpgenet.Session()
    for entry in ("var i in 0..100;", "i <= 20;", "2^i > 4;"):
        session.add(entry)
    session.undo()
    session.undo()
    with pytest.raises(clpgenet.ClpError, match="64 bits"):
        session.add("2^i > 4;")
