"""Nothing walks a shared expression as a tree. Each here has billions of paths."""

import pytest

import clpgenet
from clpgenet.source.deadline import Deadline
from clpgenet.structure.cases import Cases
from tests.support.harness import model_of

DECLARED = "var next[1..5] in 1..5; var y[1..3] in 0..5; circuit(next);"
SHARED = {
    "min": """let f(l, i) = if l = 0 then y[i] + next[1]
        else min(f(l - 1, j) for j in 1..3 where j != i); f(40, 1) >= 5;""",
    "sum": "let f(l) = if l = 0 then y[1] + next[1] else max(f(l - 1), f(l - 1) - 1); f(40) >= 5;",
    "and": "r(l, i) :- if l = 0 then y[i] < next[1] else r(l - 1, 1) and r(l - 1, 2); r(40, 1);",
    "held and": """r(l, i) :- if l = 0 then y[i] < next[1] else r(l - 1, 1) and r(l - 1, 2);
        y[3] = 9 or holds(r(40, 1));""",
    "or": """r(l, i) :- if l = 0 then y[i] < next[1] else r(l - 1, 1) or r(l - 1, 2);
        holds(r(40, 1));""",
    "held at each level": """r(l, i) :- if l = 0 then y[i] < next[1]
        else holds(r(l - 1, 1) and r(l - 1, 2)); r(40, 1);""",
}


@pytest.mark.parametrize("solver", ["lazy", "guided", "lcg", "cpsat"])
@pytest.mark.parametrize("form", SHARED)
def test_every_solver_answers(form, solver):
    text = f"{DECLARED} {SHARED[form]}"
    assert clpgenet.solve(text, solver=solver, workers=1, time_limit=20).status == "sat"


def test_a_conflict_is_explained():
    text = f"{DECLARED} {SHARED['held at each level']} y[1] > next[1];"
    result = clpgenet.solve(text, explain=True, time_limit=20)
    assert (len(result.conflict), result.conflict_minimal) == (2, True)


def test_the_cases_of_a_circuit_are_read():
    model = model_of("""var next[1..5] in 1..5; var y in 0..9;
        let f(l, i) = if l = 0 then i + next[1] else min(f(l - 1, j) for j in 1..20 where j != i);
        y >= f(8, 1);""")
    successors, y = model.variables[:5], model.variables[5]
    cases = Cases(successors, {}, Deadline(20))
    for value in (2, 3):
        ((form, _),) = cases.facts(model.goals[0], {successors[0]: value})
        assert form == ({y: 1}, -1 - value)
