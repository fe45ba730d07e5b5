"""The worked examples and figures of "Extending GENET with lazy arc consistency"."""

import random
from statistics import median

import pytest

import clpgenet
from clpgenet.api.registry import find_checker
from clpgenet.checkers.genet.inspection import inputs_of, learned_weight
from clpgenet.source.deadline import Deadline
from tests.support.harness import PAPER, PROGRAMS, model_of, planted_graph, program

V1, V2, V3 = range(3)


def figure_2(solver, *values):
    model, store = model_of("var v[1..3] in 1..3; v[1] < v[2]; v[2] < v[3];"), clpgenet.Store()
    store.variables += model.variables
    for goal in model.goals:
        store.post(goal)
    checker = find_checker(solver)(store, clpgenet.Options(solver))
    checker.follower.catch_up(Deadline())
    for id, value in enumerate(values):
        checker.engine.set_value(id, value)
    return checker.engine


def inputs(network, id):
    return list(inputs_of(network, id).values())


def live(network):
    return [list(network.live_values(id).values()) for id in (V1, V2, V3)]


def test_figure_2a_moves_v2_to_3():
    network = figure_2("genet", 2, 2, 1)
    assert inputs(network, V2) == [-2, -2, -1]
    assert not network.update_variable(V2)
    assert network.value(V2) == 3


def test_figure_2b_is_a_local_minimum_that_learning_leaves():
    network = figure_2("genet", 1, 3, 1)
    assert [inputs(network, id) for id in (V1, V2, V3)] == [[0, 0, -1], [-2, -1, -1], [-1, -1, -1]]
    assert all(network.update_variable(id) for id in (V1, V2, V3))
    network.learn_once()
    assert learned_weight(network, V2, 3, V3, 1) == -1
    assert [inputs(network, id) for id in (V2, V3)] == [[-2, -1, -2], [-2, -1, -1]]
    assert not network.update_variable(V2)
    assert network.value(V2) == 2


def test_arc_consistency_leaves_only_the_solution():
    network = figure_2("full")
    network.propagate(10**6)
    assert live(network) == [[1], [2], [3]]


def test_the_lazy_walk_through():
    network = figure_2("lazy", 2, 2, 1)
    network.update_variable(V2)
    assert network.value(V2) == 3
    assert [network.marked_value(id) for id in (V1, V2, V3)] == [None, None, 1]
    assert live(network) == [[1, 2, 3]] * 3
    network.update_variable(V3)
    assert inputs_of(network, V3) == {2: -1, 3: -1}
    assert network.value(V3) in (2, 3)
    assert [network.marked_value(id) for id in (V1, V2, V3)] == [None, 3, None]


def test_two_constraints_on_one_pair_are_one_connection():
    text = "var x, y in 1..2; x <= y; x >= y; x != y;"
    assert clpgenet.solve(text, solver="full").status == "unsat"


@pytest.mark.parametrize("n", [10, 20, 30, 40, 50])
def test_full_removes_n_times_n_plus_1_from_the_chain(n):
    for size in (n + 1, 2 * n):
        result = clpgenet.solve(program("chain"), {"n": n, "size": size}, solver="full")
        assert result.stats["removed"] == n * (n + 1)


# n, size, then the medians of a literal implementation: LAZY's removals, GENET's and LAZY's cycles.
@pytest.mark.parametrize(
    ("n", "size", "removed", "genet_cycles", "lazy_cycles"),
    [
        (10, 11, 55, 326, 21),
        (20, 21, 254, 6104, 127),
        (30, 31, 581, 24645, 309),
        (40, 41, 1040, 74388, 658),
        (50, 51, 1611, 205068, 974),
        (10, 20, 29, 182, 37),
        (20, 40, 204, 4760, 468),
        (30, 60, 489, 26661, 1197),
        (40, 80, 864, 75300, 2185),
        (50, 100, 1365, 161315, 3784),
    ],
)
def test_the_chain_is_near_a_literal_implementation(n, size, removed, genet_cycles, lazy_cycles):
    def medians(solver, seeds):
        params = {"n": n, "size": size}
        runs = [
            clpgenet.solve(program("chain"), params, solver=solver, seed=s) for s in range(seeds)
        ]
        assert {run.status for run in runs} == {"sat"}
        return [median(run.stats[name] for run in runs) for name in ("removed", "cycles")]

    tolerance = 0.6 if n == 10 else 0.3  # short runs vary most
    assert medians("lazy", 31) == pytest.approx([removed, lazy_cycles], rel=tolerance)
    none_removed, cycles = medians("genet", 31 if n < 30 else 5)
    assert none_removed == 0
    assert 0.4 < cycles / genet_cycles < 2.5  # its quartiles lie a factor of three apart


@pytest.mark.parametrize("solver", PAPER)
@pytest.mark.parametrize(("graph", "n"), [(None, 10), ("dodecahedron", 20)])
def test_hamiltonian_paths_through_choice_points(graph, n, solver):
    data = [PROGRAMS / "data" / f"{graph}.col"] if graph else []
    result = clpgenet.solve(program("hamiltonian_path"), data=data, solver=solver)
    assert sorted(result.solutions[0]["step"]) == list(range(1, n + 1))
    assert result.stats["backtracks"] > 0
    expected = {"genet": range(1), "lazy": range(1, n * (n - 1)), "full": [n * (n - 1)]}
    assert result.stats["removed"] in expected[solver]


@pytest.mark.parametrize("seed", range(5))
def test_a_failed_check_does_not_spoil_the_next(seed):
    """A wrong `unknown` would send GENET down branches that LAZY and FULL are spared."""
    jumps = [10, 7, 4, -4, -7, 10, -4, 7, -7, 4] * 2  # the dodecahedron
    edges = {
        tuple(sorted((i + 1, (i + step) % 20 + 1))) for i in range(20) for step in (1, jumps[i])
    }
    params = {"nodes": 20, "edges": sorted(edges)}
    runs = [clpgenet.solve(program("hamiltonian_path"), params, solver=s, seed=seed) for s in PAPER]
    assert len({run.stats["backtracks"] for run in runs}) == 1


@pytest.mark.parametrize("solver", PAPER)
def test_disjunctive_colouring(solver):
    source = random.Random(1)
    params = planted_graph(source, 20, 4, 50)
    good = planted_graph(source, 20, 4, 30)["edges"]
    params["hyperarcs"] = [(*source.sample(range(1, 21), 2), *pair) for pair in good]
    colour = clpgenet.solve(program("hypercoloring"), params, solver=solver).solutions[0]["color"]
    assert all(colour[u - 1] != colour[v - 1] for u, v in params["edges"])


@pytest.mark.parametrize("solver", PAPER)
def test_the_tight_problem_of_figure_1(solver):
    assert clpgenet.solve(program("tight"), solver=solver).solutions == [{"v": [2] * 5}]


def test_only_consistency_can_prove_unsat():
    text = "var x, y, z in 1..5; x < y; y < z; z < x;"
    statuses = [clpgenet.solve(text, solver=solver, max_cycles=500).status for solver in PAPER]
    assert statuses == ["unknown", "unsat", "unsat"]
    assert clpgenet.solve("var x in 1..5; x * x = 7;", solver="genet").status == "unsat"
