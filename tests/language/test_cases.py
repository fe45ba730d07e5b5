"""The corners of the language, from cases.toml."""

import itertools
import re
import tomllib

import pytest

import clpgenet
from clpgenet.model.evaluation import Evaluation
from tests.support.generator import Program
from tests.support.harness import ROOT, SOLVERS, assert_agrees, error_of, model_of

CASES = tomllib.loads((ROOT / "tests" / "cases.toml").read_text())


def by_name(case):
    return case["name"]


def brute_force(text):
    model = model_of(text)
    assignments = itertools.product(*(variable.domain.values() for variable in model.variables))
    return {a for a in assignments if all(map(Evaluation(a).value, model.goals))}


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("case", CASES["case"], ids=by_name)
def test_solutions_are_true_ones(case, solver):
    solutions = brute_force(case["program"])
    assert len(solutions) == case["solutions"]
    known = Program(case["program"], solutions, case.get("objective"))
    result = assert_agrees(known, solver, max_cycles=20_000)
    assert bool(result.solutions) == bool(solutions)
    assert result.objective == case.get("objective")


@pytest.mark.parametrize("solver", ["fd", "lcg", "auto"])
def test_counts_without_the_objective(solver):
    (knapsack,) = [case for case in CASES["case"] if case["name"] == "a knapsack"]
    text = re.sub("maximize.*", "", knapsack["program"])
    result = clpgenet.solve(text, solver=solver, all_solutions=True)
    assert len(result.solutions) == knapsack["solutions"]


@pytest.mark.parametrize("case", CASES["error"], ids=by_name)
def test_errors_are_located(case):
    error = error_of(case["program"])
    assert error.line == case["line"]
    heading, line, caret = str(error).split("\n")
    assert heading.startswith(f"<program>:{case['line']}:{error.column}: error: ")
    assert line.strip() == case["program"].split("\n")[case["line"] - 1]
    assert caret.index("^") == 4 + error.column - 1
