import random
from itertools import pairwise, permutations

import pytest

import clpgenet
from clpgenet.checkers.complete.bounds.tours import labels
from clpgenet.checkers.complete.bounds.tours.labels import Labelling
from clpgenet.checkers.complete.bounds.tours.reading import Round
from tests.support.eagerness import everything_early

HEAD = """param n; param opens; param closes; param delay; param cost;
    var next[1..n] in 1..n; var t[1..n] in -50..200; circuit(next);
    forall i in 1..n: opens[i] <= t[i] <= closes[i];"""
TIMINGS = [
    "forall i in 1..n: next[i] = 1 or t[i] + delay[i, next[i]] <= t[next[i]];",
    "forall i in 1..n, j in 2..n: next[i] != j or t[j] - t[i] >= delay[i, j];",
    """var at[1..n] in -50..200;
    forall i in 1..n: at[i] = t[next[i]] and (next[i] = 1 or at[i] >= t[i] + delay[i, next[i]]);""",
]
TOTAL = "sum(cost[i, next[i]] for i in 1..n)"
AIMS = [f"minimize {TOTAL};", f"var z in -999..999; z = {TOTAL}; maximize 7 - 2 * z;"]


def instance(rng, n):
    def matrix(low, high):
        return [[rng.randint(low, high) for _ in range(n)] for _ in range(n)]

    opens = [0] + [rng.randint(0, 25) for _ in range(n - 1)]
    closes = [start + rng.randint(5, 30) for start in opens]
    return {
        "n": n,
        "opens": opens,
        "closes": closes,
        "delay": matrix(-1, 12),
        "cost": matrix(-5, 30),
    }


def tours(data):
    """Each that keeps to the windows, as its cost and its arcs."""
    for order in permutations(range(1, data["n"])):
        arcs, time = list(pairwise([0, *order, 0])), data["opens"][0]
        for start, end in arcs[:-1]:
            time = max(time + data["delay"][start][end], data["opens"][end])
            if time > data["closes"][end]:
                break
        else:
            yield sum(data["cost"][start][end] for start, end in arcs), sorted(arcs)


def labelled(data, limit):
    arcs = list(permutations(range(data["n"]), 2))
    delays = {(i, j): data["delay"][i][j] for i, j in arcs if j}
    costs = {(i, j): data["cost"][i][j] for i, j in arcs}
    windows = list(zip(data["opens"], data["closes"], strict=True))
    labelling = Labelling(Round(dict.fromkeys(arcs), windows, delays, costs, 0), limit)
    list(labelling.steps())
    return labelling


@pytest.mark.parametrize("seed", range(60))
def test_labels_give_the_cheapest_tour(seed):
    rng = random.Random(seed)
    data, limit = instance(rng, rng.randint(4, 7)), rng.choice([40, 999])
    within = [tour for tour in tours(data) if tour[0] <= limit]
    labelling = labelled(data, limit)
    assert labelling.bound == min([cost for cost, _ in within], default=limit + 1)
    assert (labelling.bound, sorted(labelling.tour)) in within or not (within or labelling.tour)


def test_too_many_labels_prove_nothing(monkeypatch):
    monkeypatch.setattr(labels, "MOST_LABELS", 3)
    assert labelled(instance(random.Random(1), 7), 999).has_given_up


@pytest.mark.parametrize("extra", ["", "next[2] != 3 and next[3] != 4 or next[1] = 5;"])
@pytest.mark.parametrize("aim", AIMS)
@pytest.mark.parametrize("timing", TIMINGS)
def test_the_bound_is_true_however_the_round_is_written(timing, aim, extra, monkeypatch):
    everything_early(monkeypatch)
    begun, steps = [], Labelling.steps
    monkeypatch.setattr(Labelling, "steps", lambda self: begun.append(self) or steps(self))
    for seed in range(8):
        data = instance(random.Random(seed), 6)
        costs = [
            cost
            for cost, arcs in tours(data)
            if not extra or (0, 4) in arcs or not {(1, 2), (2, 3)} & set(arcs)
        ]
        best = min(costs, default=None)
        best = 7 - 2 * best if costs and "maximize" in aim else best
        result = clpgenet.solve(HEAD + timing + extra + aim, data, solver="lcg")
        assert (result.status, result.objective) == ("optimal" if costs else "unsat", best)
    assert begun
