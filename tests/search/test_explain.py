import itertools

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import clpgenet
from clpgenet.api.explanations import new_explanation
from clpgenet.api.problem import Problem
from clpgenet.model.evaluation import Evaluation
from clpgenet.search.unclamped import can_hold
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source
from tests.support.generator import Generator
from tests.support.harness import model_of, program, seeded


def conflict(text, **params):
    result = clpgenet.solve(text, params, explain=True)
    assert result.conflict_minimal
    return [(goal["line"], goal["text"]) for goal in result.conflict]


def test_indices_are_filled_in():
    edges = [(1, 2), (3, 7), (2, 3), (7, 5), (5, 3), (4, 5)]
    found = conflict(program("coloring"), nodes=7, k=2, edges=edges)
    assert [text for _, text in found] == [
        f"color[{u}] != color[{v}]" for u, v in [(3, 7), (7, 5), (5, 3)]
    ]
    assert {program("coloring").split("\n")[line - 1][:6] for line, _ in found} == {"forall"}


def test_arithmetic_rules_negations_and_constants():
    assert conflict(program("chain"), n=2, size=2) == [(6, "x[0] < x[1]"), (6, "x[1] < x[2]")]
    text = "var x, y in 1..3;\nless(a, b) :- a < b;\nless(x, y);\nnot (y >= x);"
    assert conflict(text) == [(2, "x < y"), (4, "not (y >= x)")]
    assert conflict("var x in 1..3; x > 1;\nforall i in 1..5: i < 4;") == [(2, "4 < 4")]
    assert conflict("var y in 1..2; y > 1;\nvar x in 3..1;") == [(2, "x in 3..1")]


def test_a_satisfiable_program_has_no_conflict():
    assert clpgenet.solve("var x in 1..2;", explain=True).conflict is None


def test_out_of_time_gives_the_set_so_far():
    source = Source("test", "var x in 1..3; x > 0; x > 2; x < 2;")
    explanation = new_explanation(
        Problem(source).compile(Deadline(), print, annotate=True), clpgenet.Options()
    )
    explanation.shrink(Deadline(0))
    assert not explanation.minimal
    assert len(explanation.describe()) == 3


@seeded(60)
@given(random=st.randoms(use_true_random=True))
def test_the_conflict_is_minimal(random):
    generator = Generator(random, variables=3)
    goals = [random.choice([generator.difference, generator.linear])(0) for _ in range(6)]
    assume(not generator.program(goals).solutions)
    blamed = [goals[line - 4] for line, _ in conflict(generator.program(goals).text)]
    assert not generator.program(blamed).solutions
    for rest in itertools.combinations(blamed, len(blamed) - 1):
        assert generator.program(rest).solutions


WIDE = "var x, y in 0..10000000000; x <= 10; y <= 10;"


@pytest.mark.parametrize(
    ("text", "blamed"),
    [
        (WIDE + "x * y = -1;", ["x * y = -1"]),
        (WIDE + "x * x = 2;", ["x * x = 2"]),
        (WIDE + "x * y = 11;", ["x <= 10", "y <= 10", "x * y = 11"]),
        (WIDE + "x * y > 0; y = 0;", ["x * y > 0", "y = 0"]),
        (WIDE + "x * x + y * y < 100 * x - 2000;", ["x <= 10", "x * x + y * y < 100 * x - 2000"]),
        ("var i in 0..100; i <= 20; 2^i = 3;", ["2^i = 3"]),
        ("var i in 0..100; i <= 20; 2^i > 2000000;", ["i <= 20", "2^i > 2000000"]),
        ("var x in 0..9; x <= 3; 5 <= x <= 2;", ["5 <= x <= 2"]),
        ("var x, y in 0..9; 3 < x < y; y < 5;", ["3 < x < y", "y < 5"]),
    ],
)
def test_minimal_is_said_of_the_goals_as_they_were_written(text, blamed):
    assert [own for _, own in conflict(text)] == blamed


@pytest.mark.parametrize(
    ("bounds", "goal"),
    [(WIDE, "x * x = 2 * (y + 1) * (y + 1)"), ("var i in -99..99; 0 <= i <= 20;", "2^i = 0")],
)
def test_what_is_not_proved_minimal_is_not_called_so(bounds, goal):
    result = clpgenet.solve(f"{bounds} {goal};", explain=True)
    assert result.conflict[-1]["text"] == goal
    assert not result.conflict_minimal


@pytest.mark.parametrize("operator", ["*", "div", "mod", "^", "+", "-"])
def test_bisection_agrees_with_plain_evaluation(operator):
    for total, comparison in itertools.product(range(-9, 10, 3), ["=", "<", ">"]):
        goal = f"abs(min(x, 2) {operator} y) - (x {operator} max(y, -2)) * y {comparison} {total};"
        model = model_of(f"var x in -3..3; var y in [-3, -1, 0, 2, 3]; {goal}")
        points = map(Evaluation, itertools.product(*(x.domain for x in model.variables)))
        expected = any(all(map(point.value, model.goals)) for point in points)
        assert can_hold(model.goals, {}, Deadline()) is expected
