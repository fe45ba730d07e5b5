"""Bounds that are derived lose no solution, and bounds that are assumed prove nothing."""

import re
from itertools import product
from random import Random

import pytest

import clpgenet
from clpgenet.flatzinc.bounds import infer_bounds
from clpgenet.flatzinc.flat_model import FlatModel
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source
from tests.flatzinc.test_minizinc import BUILT_INS, answers, minizinc  # noqa: F401
from tests.flatzinc.test_minizinc import pytestmark as needs_gecode

COMPLETE, UNSATISFIABLE = "==========", "=====UNSATISFIABLE====="


@needs_gecode
@pytest.mark.parametrize(
    ("model", "expected", "ending"),
    [
        (
            r"var int: a; var int: b; constraint a > 0 /\ b > 0 /\ a*a + b*b = 25;",
            ["a = 3; b = 4;", "a = 4; b = 3;"],
            COMPLETE,
        ),
        ("var int: x; constraint x*x*x = 27;", ["x = 3;"], COMPLETE),
        ("var 0..100: i; constraint pow(2, i) = 1024;", ["i = 10;"], COMPLETE),
        (r"var int: x; constraint abs(x) <= 3 /\ x*x = 5;", [], UNSATISFIABLE),
        ("var int: x; var int: y; constraint x * y = 7;", 4, COMPLETE),
        (r"var int: x; constraint x div 10 = 4 /\ x mod 9 = 0;", ["x = 45;"], COMPLETE),
        (r"var int: x; constraint max(x, 2) = 2 /\ min(x, 5) >= 1;", 2, COMPLETE),
    ],
)
def test_bounds_come_through_the_built_ins(model, expected, ending, minizinc, tmp_path):  # noqa: F811
    (tmp_path / "m.mzn").write_text(model)
    found, marker = answers(minizinc("clpgenet", "-a", tmp_path / "m.mzn").stdout)
    found = sorted(" ".join(own.split()) for own in found)
    assert (len(found) if type(expected) is int else found, marker) == (expected, ending)


def solve(folder, declared, *calls, goal="satisfy", **options):
    lines = [f"var {domain}: {name} :: output_var;" for name, domain in declared.items()]
    lines += [f"constraint {call};" for call in calls]
    (folder / "m.fzn").write_text("\n".join([*lines, f"solve {goal};"]))
    return clpgenet.solve_file(folder / "m.fzn", **options)


def test_assumed_bounds_are_made_to_fit(tmp_path):
    calls = ["int_times(x, x, s)", "int_times(s, x, c)", "int_le(1000, c)"]
    (found,) = solve(tmp_path, dict.fromkeys("xsc", "int"), *calls).solutions
    assert found["x"] ** 3 == found["c"] >= 1000


def test_an_assumed_bound_on_a_power_proves_nothing(tmp_path):
    result = solve(tmp_path, {"i": "0..100", "p": "int"}, "int_pow(2, i, p)", goal="maximize i")
    assert (result.status, result.objective, result.bound) == ("sat", 60, None)
    calls = ["int_pow(2, i, p)", "int_mod(i, 70, 0)", "int_ne(i, 0)"]
    assert solve(tmp_path, {"i": "0..100", "p": "int"}, *calls).status == "unknown"


def test_a_refusal_names_the_variables(tmp_path):
    with pytest.raises(clpgenet.ClpError, match=r"64 bits.*`x` is in 0\.\.1099511627776"):
        solve(tmp_path, {"x": f"0..{2**40}", "y": f"0..{2**39}", "z": "int"}, "int_times(x, y, z)")


@pytest.mark.parametrize("call", [*BUILT_INS, "int_pow(x, y, z)", "int_times(x, x, z)"])
def test_derived_bounds_lose_no_solution(call, tmp_path):
    random = Random(call)
    for _ in range(12):
        ends = [sorted(random.choices(range(-9, 10), k=2)) for _ in "xyz"]
        declared = {name: f"{low}..{high}" for name, (low, high) in zip("xyz", ends, strict=True)}
        declared |= dict.fromkeys("abc", "bool")
        declared = {n: own for n, own in declared.items() if n in re.findall(r"\w+", call)}
        found = solve(tmp_path, declared, call, solver="fd", all_solutions=True).solutions
        flat = FlatModel(Source("m.fzn", (tmp_path / "m.fzn").read_text()), Deadline())
        infer_bounds(flat, flat.slots, Deadline())
        for solution, slot in product(found, flat.slots):
            value = solution[slot.name]
            assert {"false": 0, "true": 1}.get(value, value) in slot.domain, (declared, solution)


@pytest.mark.parametrize(
    "calls",
    [
        ["int_le(x, 3)", "int_le(5, x)"],
        ["int_abs(x, y)", "int_le(y, 3)", "int_times(x, x, 25)"],
        ["int_le(0, x)", "int_le(x, y)", "int_le(y, 1)", "int_ne(x, 0)", "int_ne(x, 1)"],
    ],
)
def test_a_conflict_names_the_constraints_that_gave_the_bounds(calls, tmp_path):
    declared = {"x": "int", "y": "int" if "y" in str(calls) else "1..1", "z": "0..9"}
    result = solve(tmp_path, declared, *calls, "int_le(z, 4)", explain=True)
    assert {goal["text"].rstrip(";") for goal in result.conflict} == set(calls)
