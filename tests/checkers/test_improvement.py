"""Neighbourhood search finds good solutions within a budget of work, and spoils no proof."""

import itertools
import math
import random

import pytest

import clpgenet
from benchmarks import generate
from clpgenet.deadline import Deadline
from clpgenet.options import Options
from clpgenet.search.observer import Observer
from clpgenet.search.search import Search
from tests.support.harness import model_of, program

TOUR = """param d; var s[1..len(d)] in 1..len(d); circuit(s);
    minimize sum(d[i, s[i]] for i in 1..len(d));"""
KNAPSACK = """param weight; param worth; param room; param n = len(weight);
    var x[1..n] in 0..1; var total in 0..sum(worth);
    sum(weight[i] * x[i] for i in 1..n) <= room;
    total = sum(worth[i] * x[i] for i in 1..n); maximize total;"""


def length(d, order):
    return sum(d[a][b] for a, b in zip(order, [*order[1:], order[0]], strict=True))


@pytest.mark.parametrize("solver", ["fd", "auto"])
@pytest.mark.parametrize("seed", range(4))
def test_tours_agree_with_brute_force(solver, seed):
    source = random.Random(seed)
    d = [[source.randint(1, 99) for _ in range(9)] for _ in range(9)]
    best = min(length(d, (0, *rest)) for rest in itertools.permutations(range(1, 9)))
    result = clpgenet.solve(TOUR, {"d": d}, solver=solver, seed=seed)
    assert (result.status, result.objective) == ("optimal", best)


@pytest.mark.parametrize("solver", ["fd", "auto"])
@pytest.mark.parametrize("seed", range(4))
def test_knapsacks_agree_with_dynamic_programming(solver, seed):
    source = random.Random(seed)
    weight, worth = ([source.randint(10, 99) for _ in range(22)] for _ in "12")
    best = [0] * 600
    for w, value in zip(weight, worth, strict=True):
        best = [max(b, best[room - w] + value) if room >= w else b for room, b in enumerate(best)]
    params = {"weight": weight, "worth": worth, "room": 599}
    result = clpgenet.solve(KNAPSACK, params, solver=solver, seed=seed)
    assert (result.status, result.objective) == ("optimal", best[-1])


@pytest.mark.parametrize("seed", range(4))
def test_job_shops_agree_with_cpsat(seed):
    source = random.Random(seed)
    params = {
        "machine": [source.sample(range(6), 6) for _ in range(7)],
        "duration": [[source.randint(1, 99) for _ in range(6)] for _ in range(7)],
    }
    ours, theirs = (clpgenet.solve(program("jobshop"), params, solver=s) for s in ("auto", "cpsat"))
    assert (ours.status, ours.objective) == ("optimal", theirs.objective)


def test_a_tour_of_50_is_untangled():
    """On a circle, the shortest tour goes round it."""
    source = random.Random(0)
    angles = [source.uniform(0, math.tau) for _ in range(50)]
    d = [[round(2000 * abs(math.sin((a - b) / 2))) for b in angles] for a in angles]
    shortest = length(d, sorted(range(50), key=angles.__getitem__))
    search, deadline = Search(Options(solver="fd")), Deadline()
    search.add(model_of(TOUR, d=d))

    class Budget(Observer):
        def working(self):
            if search.checker.engine.work > 1_000_000_000:
                deadline.expire()

    assert any(found.objective <= shortest for found in search.run(deadline, None, Budget()))


def test_a_first_schedule_takes_a_decision_a_task():
    search = Search(Options(solver="auto", workers=1))
    search.add(model_of(program("jobshop"), **generate.jobshop(12, 5)))
    next(search.run(Deadline()))
    assert 0 < search.statistics()["decisions"] < 2 * 60  # there are 60 tasks, and 330 pairs
