"""The global constraints' propagators, audited, against their decompositions under CP-SAT."""

from random import Random

import pytest

import clpgenet
from clpgenet.checkers.complete.propagators.circuit import Circuit, StronglyConnected
from clpgenet.checkers.complete.propagators.cumulative import Energy, TimeTable
from tests.support.harness import count


def numbers(random, size, low, high):
    return [random.randint(low, high) for _ in range(size)]


def project(random, n=9):
    links = [sorted(random.sample(range(1, n + 1), 2)) for _ in range(n // 3)]
    return f"""param d = {numbers(random, n, 1, 6)}; var s[1..{n}] in 0..{6 * n};
        cumulative(s, d, {numbers(random, n, 0, 4)}, 6);
        cumulative(s, d, {numbers(random, n, 1, 5)}, 7);
        forall (a, b) in {links}: s[a] + d[a] <= s[b];
        minimize max(s[i] + d[i] for i in 1..{n});"""


def elastic_project(random, n=4):
    """Durations, uses and the capacity are variables, and a task may be left out."""
    return f"""param work = {numbers(random, n, 3, 9)}; var s[1..{n}] in 0..7;
        var d[1..{n}] in 0..4; var u[1..{n}] in 0..3; var room in 0..6;
        cumulative(s, d, u, room); forall i in 1..{n}: s[i] + d[i] <= 8;
        maximize sum(min(d[i] * u[i], work[i]) for i in 1..{n}) - 5 * room;"""


def machine(random, n=6):
    return f"""param due = {numbers(random, n, 3, 14)}; var s[1..{n}] in 0..14;
        var d[1..{n}] in 0..4; disjunctive(s, d); forall i in 1..{n}: s[i] + d[i] <= due[i];
        param worth = {numbers(random, n, 1, 9)}; maximize sum(worth[i] * d[i] for i in 1..{n});"""


def strip(random, n=6):
    return f"""param w = {numbers(random, n, 1, 4)}; param h = {numbers(random, n, 1, 4)};
        var x[1..{n}] in 0..5; var y[1..{n}] in 0..20; diffn(x, y, w, h);
        forall i in 1..{n}: x[i] + w[i] <= 6; minimize max(y[i] + h[i] for i in 1..{n});"""


def prizes(random, n=7):
    gains = [[0 if i == j else random.randint(-9, 6) for j in range(n)] for i in range(n)]
    return f"""param gain = {gains}; var s[1..{n}] in 1..{n}; subcircuit(s); s[1] != 1;
        var b in 0..1; forall i in 1..3: b = 1 or s[i] <= 3;
        maximize sum(gain[i, s[i]] for i in 1..{n}) - 3 * b;"""


def shifts(random, n=12):
    moves = [
        (q, v, random.randint(1, 5))
        for q in range(1, 6)
        for v in (1, 2, 3)
        if random.random() < 0.8
    ]
    return f"""param cost = {[numbers(random, 3, 0, 9) for _ in range(n)]};
        var x[1..{n}] in 1..3; regular(x, {moves}, 1, [2, 3, 4]); count(x, 1) = 4;
        minimize sum(cost[i, x[i]] for i in 1..{n});"""


def pairing(random, n=6):
    return f"""param cost = {[numbers(random, n, 0, 9) for _ in range(n)]};
        var x[1..{n}], y[1..{n}] in 1..{n}; inverse(x, y); lex_less(x, y);
        minimize sum(cost[i, x[i]] + abs(y[i] - i) for i in 1..{n});"""


@pytest.mark.parametrize(
    ("family", "propagators"),
    [
        (project, [TimeTable, Energy]),
        (elastic_project, [TimeTable]),
        (machine, []),
        (strip, [TimeTable]),
        (prizes, [Circuit, StronglyConnected]),
        (shifts, []),
        (pairing, []),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_optima_agree_with_cpsat(family, propagators, audit):
    for seed in range(3):
        text = family(Random(seed))
        ours, theirs = (clpgenet.solve(text, solver=solver) for solver in ("lcg", "cpsat"))
        assert (ours.status, ours.objective) == (theirs.status, theirs.objective), text
    assert all(audit.seen[kind] for kind in propagators)


@pytest.mark.parametrize("solver", ["fd", "lcg"])
def test_counts(solver):
    assert count("var s[1..6] in 1..6; subcircuit(s);", solver) == 1 + 15 + 40 + 90 + 144 + 120
    assert count("var x[1..5], y[1..5] in 0..9; inverse(x, y);", solver) == 120
    no_two_ones = "regular(x, [(0, 0, 0), (0, 1, 1), (1, 0, 0)], 0, 0..1)"
    assert count(f"var x[1..10] in 0..1; {no_two_ones};", solver) == 144
    assert count(f"var x[1..10] in 0..1; holds({no_two_ones} or x[1] = 1);", solver) == 89 + 512


def test_a_truth_value_may_be_an_operand_of_a_reified_constraint():
    assert count("var x, y, t in 0..1; alldifferent([x < y, x]) <-> t = 1; t = 1;", "lcg") == 3


def test_too_much_work_for_the_time_is_seen_at_once():
    text = "var s[1..30] in 0..17; cumulative(s, [3 for i in 1..30], [2 for i in 1..30], 8);"
    result = clpgenet.solve(text, solver="lcg")
    assert (result.status, result.stats["decisions"]) == ("unsat", 0)
