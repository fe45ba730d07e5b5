"""Every file in model/constraints/ against its own definition. A new one needs no edit here."""

import pytest

from clpgenet.model.constraints import constraint_names
from tests.support.declared import assert_decomposition_agrees, assert_solver_agrees
from tests.support.harness import SOLVERS, count


def test_the_released_constraints_are_found():
    assert {"alldifferent", "circuit", "illegal", "table"} <= set(constraint_names())


@pytest.mark.parametrize("constraint", constraint_names())
def test_the_decomposition(constraint):
    for seed in range(24):
        assert_decomposition_agrees(constraint, seed)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("constraint", constraint_names())
def test_a_solver(constraint, solver):
    for seed in range(3 if solver == "cpsat" else 8):
        assert_solver_agrees(constraint, solver, seed)


@pytest.mark.parametrize("goal", ["table([x, y], []) or x = 1", "x - x in [] or x = 1"])
def test_cpsat_takes_a_decomposition_that_is_plainly_false(goal):
    assert count(f"var x, y in 1..2; {goal};", "cpsat") == 2
