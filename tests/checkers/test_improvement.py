"""Neighbourhoods and the implied bound get further on a budget of work, and spoil no proof."""

import itertools
import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import clpgenet
from clpgenet.api.registry import new_search
from clpgenet.checkers.complete import checker
from clpgenet.search.observer import Observer
from clpgenet.search.options import Options
from clpgenet.source.deadline import Deadline
from tests.support.eagerness import everything_early
from tests.support.generator import Generator, Piece
from tests.support.harness import assert_agrees, model_of, program, seeded

TOUR = """param d; var s[1..len(d)] in 1..len(d); circuit(s);
    minimize sum(d[i, s[i]] for i in 1..len(d));"""
KNAPSACK = """param weight; param worth; param room; param n = len(weight);
    var x[1..n] in 0..1; var total in 0..sum(worth);
    sum(weight[i] * x[i] for i in 1..n) <= room;
    total = sum(worth[i] * x[i] for i in 1..n); maximize total;"""


def job_shop(source, jobs, machines):
    return {
        "machine": [source.sample(range(machines), machines) for _ in range(jobs)],
        "duration": [[source.randint(1, 99) for _ in range(machines)] for _ in range(jobs)],
    }


def length(d, order):
    return sum(d[a][b] for a, b in zip(order, [*order[1:], order[0]], strict=True))


@pytest.mark.parametrize("solver", ["fd", "lcg", "auto"])
@pytest.mark.parametrize("seed", range(4))
def test_tours_agree_with_brute_force(solver, seed):
    source = random.Random(seed)
    d = [[source.randint(1, 99) for _ in range(9)] for _ in range(9)]
    best = min(length(d, (0, *rest)) for rest in itertools.permutations(range(1, 9)))
    result = clpgenet.solve(TOUR, {"d": d}, solver=solver, seed=seed)
    assert (result.status, result.objective) == ("optimal", best)


@pytest.mark.parametrize("solver", ["fd", "lcg", "auto"])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.too_large_to_audit
def test_knapsacks_agree_with_dynamic_programming(solver, seed):
    source = random.Random(seed)
    weight, worth = ([source.randint(10, 99) for _ in range(60)] for _ in "12")
    best = [0] * 1600
    for w, value in zip(weight, worth, strict=True):
        best = [max(b, best[room - w] + value) if room >= w else b for room, b in enumerate(best)]
    params = {"weight": weight, "worth": worth, "room": 1599}
    result = clpgenet.solve(KNAPSACK, params, solver=solver, seed=seed)
    assert (result.status, result.objective) == ("optimal", best[-1])


@pytest.mark.parametrize("seed", range(4))
def test_job_shops_agree_with_cpsat(seed):
    params = job_shop(random.Random(seed), 7, 6)
    ours, theirs = (clpgenet.solve(program("jobshop"), params, solver=s) for s in ("auto", "cpsat"))
    assert (ours.status, ours.objective) == ("optimal", theirs.objective)


def on_a_budget(model, work):
    """A search by `fd`, and its solutions until it has done this much work."""
    search, deadline = new_search(Options(solver="fd")), Deadline()
    search.add(model)

    class Budget(Observer):
        def working(self):
            if search.checker.engine.work > work:
                deadline.expire()

    return search, search.run(deadline, None, Budget())


@pytest.mark.too_large_to_audit
def test_a_tour_of_50_is_untangled():
    """On a circle, the shortest tour goes round it."""
    source = random.Random(0)
    angles = [source.uniform(0, math.tau) for _ in range(50)]
    d = [[round(2000 * abs(math.sin((a - b) / 2))) for b in angles] for a in angles]
    shortest = length(d, sorted(range(50), key=angles.__getitem__))
    _, found = on_a_budget(model_of(TOUR, d=d), 1_000_000_000)
    assert any(solution.objective <= shortest for solution in found)


def test_neighbourhoods_that_fail_at_once_do_not_starve_the_proof():
    text = """var x[1..8] in 1..8; var cost in -10000000..200;
        x[4] = 8 or x[7] + x[6] < 0; x[2] + 1 <= x[7] or x[7] + 2 <= x[2]; circuit(x);
        x[1] < x[6] or x[8] = 8 or x[2] + x[1] > 0; cost = 8 * abs(x[5] - x[3]);
        x[3] < x[2] or x[6] = 8; x[3] + 2 <= x[7] or x[7] + 3 <= x[3]; minimize cost;"""
    search, found = on_a_budget(model_of(text), 100_000_000)
    assert (list(found)[-1].objective, search.outcome.complete) == (8, True)


def test_a_first_schedule_takes_a_decision_a_task():
    search = new_search(Options(solver="auto", workers=1))
    search.add(model_of(program("jobshop"), **job_shop(random.Random(0), 12, 5)))
    next(search.run(Deadline()))
    assert 0 < search.statistics()["decisions"] < 2 * 60  # there are 60 tasks, and 330 pairs


def linear_program(source):
    generator = Generator(source, variables=4)

    def weighted():
        terms = [(source.randint(-9, 9), name) for name in generator.domains]
        offset = source.randint(-5, 5)
        text = " + ".join(f"{k} * {name}" for k, name in terms) + f" + {offset}"
        return Piece(text, lambda v: sum(k * v[name] for k, name in terms) + offset)

    goals = [generator.compared(weighted(), generator.term(0)) for _ in range(source.randint(1, 3))]
    objective = weighted()
    if source.random() < 0.5:
        total, objective = objective, Piece("total", lambda v: v["total"])
        generator.domains["total"] = list(range(-12, 13))
        goals.append(Piece(f"total = {total.text}", lambda v: v["total"] == total.value(v)))
    return generator.program(goals, (source.choice(["minimize", "maximize"]), objective))


def test_the_implied_bound_holds_in_every_solution(audit, monkeypatch):
    everything_early(monkeypatch)
    for seed in range(150):
        known = linear_program(random.Random(seed))
        audit.known[:] = sorted(known.solutions)[:20]
        assert_agrees(known, "lcg")
    assert audit.seen["combination"] > 20


@pytest.mark.parametrize("solver", ["fd", "lcg", "auto"])
@seeded(100)
@given(source=st.randoms(use_true_random=True), linear=st.booleans())
def test_optima_with_every_step_taken_early(solver, source, linear):
    known = linear_program(source) if linear else Generator(source).whole_program(optimize=True)
    with pytest.MonkeyPatch.context() as patch:
        everything_early(patch)
        patch.setattr(checker, "_POLISHING_ROUNDS", 0)
        assert_agrees(known, solver, workers=1)


@pytest.mark.parametrize("solver", ["fd", "lcg", "auto"])
def test_an_earlier_runs_deadline_does_not_end_the_next(solver):
    search, deadline = new_search(Options(solver=solver)), Deadline()
    search.add(model_of("var x[1..3] in 1..3; alldifferent(x); maximize x[1] * x[2] + x[3];"))
    list(search.run(deadline, optimize=False))
    deadline.expire()
    assert list(search.run(Deadline(), None))[-1].objective == 7
