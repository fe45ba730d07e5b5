"""Holds a solver to a program's known solutions."""

from pathlib import Path

from hypothesis import HealthCheck, settings

import clpgenet

ROOT = Path(__file__).parents[2]
PROGRAMS = ROOT / "programs"
COMPLETE = ["fd", "auto", "cpsat"]
PAPER = ["genet", "lazy", "full"]
SOLVERS = [*PAPER, "guided", *COMPLETE]


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def assert_agrees(program, solver, **options):
    """A complete solver must be exact. Any other may miss solutions, but never mislead."""
    options = {"max_cycles": 3000, "cycles": 100} | options
    result = clpgenet.solve(program.text, solver=solver, all_solutions=True, **options)
    found = [tuple(solution.values()) for solution in result.solutions]
    assert len(found) == len(set(found)), program.text
    assert set(found) <= program.solutions, program.text
    assert result.complete or solver not in COMPLETE, program.text
    if result.complete and "imize" in program.text:
        assert result.objective == program.optimum, program.text
    elif result.complete:
        assert set(found) == program.solutions, program.text
    assert (result.status == "unsat") == (result.complete and not program.solutions), program.text
    return result
