"""What `guided` adds, held to budgets of cycles rather than of time."""

import random

import pytest

import clpgenet
from tests.support.harness import planted_graph, program


def solved(text, cycles, **params):
    result = clpgenet.solve(text, params, solver="guided", max_cycles=cycles)
    assert result.status == "sat"
    return result


def test_or_is_a_constraint_and_no_choice_point():
    stats = solved(program("hypercoloring"), 1000).stats
    assert (stats["checks"], stats["backtracks"]) == (1, 0)


def test_a_wide_domain_is_jumped_through():
    text = "var x, y, z in 0..2000000000; x + 123456789 = y; y + 3 * z = 1500000000; z > 1000;"
    assert solved(text, 10_000).stats["moves"] < 10_000


def test_swaps_sequence_cars():
    source = random.Random(3)
    capacity, window = [1, 2, 1, 2], [2, 3, 3, 5]
    line = []
    for _ in range(120):
        used = [sum(car[o] for car in line[1 - window[o] :]) for o in range(4)]
        line.append([int(used[o] < capacity[o] and source.random() < 0.7) for o in range(4)])
    needs = sorted(map(list, set(map(tuple, line))))
    params = {"demand": [line.count(car) for car in needs], "needs": needs}
    solved(program("carseq"), 20_000, capacity=capacity, window=window, **params)


def test_swaps_fill_a_magic_square():
    text = """param n; param s = n * (n * n + 1) div 2; var m[1..n, 1..n] in 1..n*n;
        alldifferent(m); forall i in 1..n: sum(m[i]) = s and sum(m[j, i] for j in 1..n) = s;"""
    solved(text, 20_000, n=6)
    solved(text, 300, n=20)


def test_many_queens():
    rows = solved(program("queens"), 1000, n=2000).solutions[0]["q"]
    assert len({row - column for column, row in enumerate(rows)}) == 2000


@pytest.mark.parametrize("workers", [1, 2])
def test_auto_takes_the_networks_answer_where_it_comes_first(workers):
    graph = planted_graph(random.Random(0), 200, 10, 4500)
    result = clpgenet.solve(program("coloring"), graph, workers=workers)
    assert result.status == "sat"
    assert result.stats["moves"] > 0


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.too_large_to_audit
def test_auto_takes_the_proof_where_the_network_has_none(workers):
    text = "var p[1..9] in 1..8; forall i in 1..9, j in i+1..9: p[i] != p[j];"
    result = clpgenet.solve(text, workers=workers, max_cycles=1)
    assert result.status == "unsat"
    assert result.stats["cycles"] > 1


def test_auto_with_one_worker_repeats_itself():
    graph = planted_graph(random.Random(1), 150, 8, 2400)
    first, second = (clpgenet.solve(program("coloring"), graph, workers=1, seed=5) for _ in "12")
    assert first.solutions == second.solutions
    assert first.stats["moves"] == second.stats["moves"] > 0


def test_auto_finishes_a_listing_even_when_the_network_is_always_first():
    text = "var x[1..2] in 1..3; forall i in 3..6000: x[1] != x[2] + i;"
    result = clpgenet.solve(text, all_solutions=True)
    assert (len(result.solutions), result.complete) == (9, True)
