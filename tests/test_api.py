import gc
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np
import pytest

import clpgenet
from tests.support.harness import PROGRAMS, error_of, program


def test_the_public_names_exist_and_are_documented():
    for name in clpgenet.__all__:
        assert getattr(clpgenet, name).__doc__


def test_kinds_of_parameter():
    text = "param a; param r; param m; param n; var x in r; x = a[2, 1] + m[1, 2] + n;"
    params = {"a": [[1], (2,)], "r": range(20), "m": np.array([[3, 4]]), "n": np.int32(5)}
    assert clpgenet.solve(text, params).solutions == [{"x": 11}]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"params": {"n": float("nan")}}, "`n` is nan"),
        ({"params": {"n": np.array([np.inf])}}, "`n[1]` is inf"),
        ({"params": [1]}, "params must be a dict"),
        ({"timelimit": 1}, "did you mean `time_limit`?"),
        ({"time_limit": float("nan")}, "time_limit must be"),
        ({"cycles": 0}, "cycles must be"),
        ({"check": "never"}, "check must be"),
        ({"max_solutions": 0}, "max_solutions must be"),
    ],
)
def test_bad_arguments(options, message):
    assert message in error_of("param n = 1;", **options).message


def test_solutions_are_lazy_and_say_when_they_are_all():
    many = clpgenet.solutions("var x[1..40] in 1..9;")
    assert len({str(solution) for solution in islice(many, 5)}) == 5
    assert not many.complete
    few = clpgenet.solutions("var x in 1..3;")
    assert sorted(solution["x"] for solution in few) == [1, 2, 3]
    assert few.complete


def test_solves_on_threads_do_not_disturb_each_other():
    def solve(seed):
        solver = ["lazy", "fd", "guided"][seed % 3]
        result = clpgenet.solve_file(
            PROGRAMS / "queens_pairs.clp", {"n": 30}, solver=solver, seed=seed
        )
        return result.solutions, result.stats["moves"]

    limit = sys.getrecursionlimit()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, range(12))) == [solve(seed) for seed in range(12)]
    assert (sys.getrecursionlimit(), gc.isenabled()) == (limit, True)


@pytest.mark.parametrize("solver", ["auto", "lazy"])
@pytest.mark.parametrize("path", sorted(PROGRAMS.glob("*.clp")), ids=lambda path: path.stem)
def test_every_example_runs_with_no_arguments(path, solver):
    assert clpgenet.solve_file(path, solver=solver, max_cycles=200_000).solutions


def test_the_puzzles_have_their_one_answer():
    money = clpgenet.solve(program("send_more"), all_solutions=True).solutions
    assert money == [dict(zip("sendmory", [9, 5, 6, 7, 1, 0, 8, 2], strict=True))]
    assert len(clpgenet.solve(program("sudoku"), all_solutions=True).solutions) == 1
