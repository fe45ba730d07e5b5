"""Holds a solver to a program's known solutions."""

from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import clpgenet
from clpgenet.api.problem import Problem
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source

ROOT = Path(__file__).parents[2]
PROGRAMS = ROOT / "programs"
COMPLETE = ["fd", "lcg", "auto", "cpsat"]
PAPER = ["genet", "lazy", "full"]
SOLVERS = [*PAPER, "guided", *COMPLETE]
# Too hard to refute: `div 1` hides the clique.
PIGEONS = "var p[1..16] in 1..15; forall i in 1..16, j in i+1..16: p[i] div 1 != p[j];"


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def flattened(value):
    return tuple(x for item in value for x in flattened(item)) if type(value) is list else (value,)


def assert_agrees(known, solver, **options):
    """A complete solver must be exact. Any other may miss solutions, but never mislead."""
    options = {"max_cycles": 3000, "cycles": 100} | options
    result = clpgenet.solve(known.text, solver=solver, all_solutions=True, **options)
    found = [flattened(list(solution.values())) for solution in result.solutions]
    assert len(found) == len(set(found)), known.text
    assert set(found) <= known.solutions, known.text
    assert result.complete or solver not in COMPLETE, known.text
    if result.complete and (known.optimum is not None or "imize" in known.text):
        assert result.objective == known.optimum, known.text
    elif result.complete:
        assert set(found) == known.solutions, known.text
    assert (result.status == "unsat") == (result.complete and not known.solutions), known.text
    return result


def model_of(text, **params):
    return Problem(Source("test", text), params=params).compile(Deadline(), print)


def count(text, solver="fd", **params):
    result = clpgenet.solve(text, params, solver=solver, all_solutions=True)
    assert result.complete
    return len(result.solutions)


def error_of(text, **options):
    with pytest.raises(clpgenet.ClpError) as caught:
        clpgenet.solve(text, **options)
    return caught.value


def program(name):
    return (PROGRAMS / f"{name}.clp").read_text()


def planted_graph(random, nodes, colours, edges):
    """A random graph that can be coloured, since it is built around a hidden colouring."""
    pairs = [(u, v) for u, v in combinations(range(1, nodes + 1), 2) if (u - v) % colours]
    return {"nodes": nodes, "k": colours, "edges": random.sample(pairs, edges)}
