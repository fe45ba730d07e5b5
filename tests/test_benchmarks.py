"""The benchmarks' own checks and models are sound. Nothing here is timed."""

import shutil
from math import inf

import pytest

import clpgenet
from benchmarks import contestants, front_end, generate, optimisation, peers, release
from benchmarks.instances import IS_SOLUTION, Instance
from benchmarks.measure import SCRIPTS, Finished, installed, run_process
from tests.support.harness import program

SMALL = {
    "coloring": generate.coloring(12, 3, 30),
    "hypercoloring": generate.hypercoloring(10, 3, 15, 10),
    "queens": {"n": 6},
    "queens_pairs": {"n": 6},
    "rlfap": generate.rlfap(6, 6),
    "latin": generate.latin(5, 10),
    "carseq": generate.carseq(12, 0.6),
    "hamiltonian_cycle": generate.hamiltonian_cycle(8, 4),
    "jobshop": generate.jobshop(3, 3),
}


def all_ones(value):
    return [all_ones(item) for item in value] if isinstance(value, list) else 1


@pytest.mark.parametrize("family", SMALL)
def test_a_check_tells_a_solution_from_none(family):
    solution = clpgenet.solve(program(family), SMALL[family]).solutions[-1]
    assert IS_SOLUTION[family](SMALL[family], solution)
    assert not IS_SOLUTION[family](SMALL[family], {k: all_ones(v) for k, v in solution.items()})


@pytest.mark.parametrize("family", SMALL)
def test_the_peers_models_state_the_same_problem(family, tmp_path):
    if not shutil.which("fzn-gecode"):
        pytest.skip("needs MiniZinc and Gecode (Debian: minizinc and flatzinc)")
    instance = Instance(family, family, None, SMALL[family])
    params = contestants.write_data(instance, tmp_path)
    expected = clpgenet.solve(program(family), params)
    for solver in (contestants.cpsat(1), contestants.gecode(1)):
        _, answer = solver(instance, tmp_path, 0)
        assert answer["status"] == expected.status
        assert answer["solutions"][-1].get("makespan") == expected.objective
        assert IS_SOLUTION[family](params, answer["solutions"][-1])


@pytest.mark.parametrize(
    ("first", "expected"),
    [
        (Finished(0.1, 0, '{"makespan": 7}\n----------\n', 0), (0.2, "optimal")),
        (Finished(0.1, 0, "=====UNKNOWN=====\n", 0), (0.2, "optimal")),
        (Finished(20.1, 0, '{"makespan": 7}\n----------\n', 0), (20.1, "sat")),
    ],
)
def test_gecode_runs_again_if_it_ends_early_without_a_verdict(
    first, expected, monkeypatch, tmp_path
):
    runs = iter([first, Finished(0.2, 0, '{"makespan": 7}\n----------\n==========\n', 0)])
    monkeypatch.setattr(contestants, "run_process", lambda *_: next(runs))
    seconds, answer = contestants.gecode(2)(Instance("ft", "jobshop", None, {}), tmp_path, 0)
    assert (seconds, answer["status"]) == expected


@pytest.mark.parametrize("case", list(optimisation.cases())[:-2], ids=lambda case: case.name)
def test_the_optimisation_models_have_solutions(case):
    assert next(clpgenet.solutions(case.program.read_text(), case.params), None)


def test_solvers_take_turns_until_their_medians_are_known():
    order = []

    def solver(name, status):
        def run(instance, folder, seed):
            order.append(f"{name}{seed}")
            return 1.0 + seed, {"status": status, "solutions": []}

        return run

    solvers = [solver("a", "unsat"), solver("b", "unknown")]
    medians = peers.median_attempts(solvers, Instance("none", "queens", None, {}, "unsat"), 3)
    assert [done.seconds for done in medians] == [2.0, inf]
    assert order == ["a0", "b0", "a1", "b1", "a2"]


def test_another_installation_is_not_handed_this_checkout(tmp_path, monkeypatch):
    (tmp_path / "clpgenet").write_text('#!/bin/sh\necho "[$PYTHONPATH] $MARK"\n')
    (tmp_path / "clpgenet").chmod(0o755)
    monkeypatch.setenv("PYTHONPATH", "here")
    assert run_process(installed(tmp_path, "clpgenet", MARK=1)).output == "[] 1\n"


def test_two_installations_side_by_side():
    sides = [installed(SCRIPTS, "clpgenet")] * 2
    queens = [Instance("six", "queens", None, SMALL["queens"])]
    rows = [*release.move_rows(sides, queens, 100, 1), *release.auto_rows(sides, queens, 1)]
    assert [row[0] for row in rows[:4]] == ["`genet`, six", "`lazy`, six", "`guided`, six", "six"]
    assert rows[4] == ["**answered, of 1**", "1", "1", "1.00"]


def test_the_front_end_is_measured_up_to_the_search(tmp_path):
    path = tmp_path / "small.fzn"
    path.write_text(front_end.flat_schedule(12))
    pythons = [installed(SCRIPTS, "python")] * 2
    rows = list(front_end.rows(pythons, [(path, "network"), (path, "complete")], 1))
    assert [row[1] for row in rows] == ["network", "complete", ""]
    assert {len(row) for row in rows} == {len(front_end.HEADINGS)}
