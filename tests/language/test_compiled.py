"""Compiled code gives the models and errors that the generators give."""

import pytest

import clpgenet
from clpgenet.language.evaluation import loops
from clpgenet.language.evaluation.compiled import expressions as compiled
from clpgenet.language.statements import goals
from clpgenet.source.errors import ClpError

DECLARED = "var x[0..2] in 1..4; var big, small in -2^62..2^62; big = 0; small = 0;"
DECLARED += "enum E = {a, b}; var y[E] in [b];"
GOALS = [
    "forall i in 0..2, j in i+1..2: x[i] != x[j] and abs(x[i] - x[j]) != j - i;",
    "forall i in 0..2, j in 0..2: abs(x[i] - x[j]) <= 1;",
    "forall y in [x[0], 3, x[1] + 1]: abs(x[2] - y) > 1;",
    "forall y in [x[0], big]: abs(y - small) > 1;",
    "forall k in [1, true, x[0]]: abs(x[1] - x[2]) = k;",
    "forall (i, k) in [(0, 1), 1..2, (2, 3)] where i = 0 or k = 2: x[i] = k;",
    "forall (i, k) in [(0, 1), (1, 2, 3)]: x[i] = k;",
    "forall i in 0..2, j in 0..2: i + j < 3 and x[i] > j;",
    "forall i in 0..2 where x[i] = 1: true;",
    "x[x[0] - 2] in [i + 1 for i in 1..3 where i != 2];",
    "exists i in 0..2, j in 0..2 where i < j: x[i] = x[j] + 3;",
    "not (forall i in 0..2: i < 2 and x[i] = 1) <-> (exists i in 0..2: i = 1);",
    "(if x[0] > 2 then x[1] else if true then 1 else x[9]) = x[2];",
    "(if x[0] > 2 then x else 1) = x[2];",
    "forall a in [-7, 7], b in [-2, 2]: x[0] + a div b != x[1] + a mod b;",
    "x[0] = 1 mod 0;",
    "x[-1] = 1;",
    "x[3] = 1;",
    "x[0, 0] = 1;",
    "x[0] = 2^62 + 2^62;",
    "x[0] = 2^32 * 2^32;",
    "big + small + big > 2 * 3;",
    "forall e in E, k in [b, 1, x[0]]: y[e] != k or x[1] - y[b] + 1 = 2 * 1;",
]


def outcome(goal):
    try:
        found = clpgenet.solve(DECLARED + goal, all_solutions=True, solver="fd").solutions
    except ClpError as error:
        return str(error)
    return sorted(solution["x"] for solution in found)


@pytest.mark.parametrize("goal", GOALS)
def test_both_kinds_of_code_agree(goal, monkeypatch):
    expected = outcome(goal)
    for module in (compiled, loops, goals):
        monkeypatch.setattr(module, "are_compiled", lambda codes: False)
    assert outcome(goal) == expected
