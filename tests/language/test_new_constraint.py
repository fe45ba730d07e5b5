"""A file put into model/constraints/ is all that a new constraint takes."""

import sys
from pathlib import Path

import pytest

import clpgenet
from clpgenet.language.evaluation.builtins import BUILTINS
from clpgenet.model import constraints
from tests.support.declared import assert_decomposition_agrees, assert_solver_agrees
from tests.support.harness import SOLVERS, count, error_of

NEW = ["ascending", "tally"]


@pytest.fixture(autouse=True)
def _new_files(monkeypatch):
    folder = Path(__file__).with_name("new_constraints")
    monkeypatch.setattr(constraints, "__path__", [*constraints.__path__, str(folder)])
    constraints.constraint_names.cache_clear()
    yield
    constraints.constraint_names.cache_clear()


@pytest.mark.parametrize("name", NEW)
def test_the_harness_takes_it(name):
    for seed in range(8):
        assert_decomposition_agrees(name, seed)
    for solver in SOLVERS:
        for seed in range(4):
            assert_solver_agrees(name, solver, seed)


def test_the_harness_catches_a_wrong_decomposition(monkeypatch):
    kind = sys.modules[constraints.signature_of("ascending").build.__module__].Ascending
    monkeypatch.setattr(kind, "decompose", lambda self: True)
    with pytest.raises(AssertionError, match="ascending"):
        for seed in range(8):
            assert_decomposition_agrees("ascending", seed)


def test_it_means_what_its_file_says():
    assert count("var x[1..3] in 1..5; ascending(x, [0, 0, 2]);", "cpsat") == 4
    assert count("var x[1..2] in 0..2; tally(1, 2, [2 div x[1], x[2]], 1..2) = 3;", "cpsat") == 2


def test_its_file_is_not_imported_until_it_is_called(monkeypatch):
    module = f"{constraints.__name__}.tally"
    monkeypatch.delitem(sys.modules, module, raising=False)
    assert count("var x[1..2] in 1..2; alldifferent(x);") == 2
    assert "tally" in list(BUILTINS)
    assert module not in sys.modules


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("ascending(x)", "expected `ascending(xs, gaps)`, found 1 arguments"),
        ("ascending(x, [1, 2, 3])", "`gaps` has 3 values; expected 2, as `xs` has"),
        ("ascending(x, x)", "`gaps` must be constant, and this depends on a variable"),
        ("ascending(1, [1])", "expected a list or a range, found an integer"),
        ("ascending(x, [0, -1])", "a gap cannot be negative"),
        ("tally(x, 1, x, [1]) = 1", "expected an integer, found a list"),
        ("tally(1, x[1], x, [1]) = 1", "`weight` must be constant, and this depends on a variable"),
        ("tally(1, 1, x, x) = 1", "`values` must be constant, and this depends on a variable"),
        ("ascendng(x)", "unknown rule or built-in `ascendng`; did you mean `ascending`?"),
    ],
)
def test_a_bad_call_is_a_located_error(call, message):
    error = error_of(f"var x[1..2] in 1..3;\n  {call};")
    assert (error.message, error.line, error.column) == (message, 2, 3)


@pytest.mark.parametrize("name", [*NEW, *BUILTINS])
@pytest.mark.parametrize(
    "text",
    [
        "var @ in 1..3; @ > 1;",
        "var @[1..1] in 1..3; @[1] > 1;",
        "param @ = 2; var x in 1..@;",
        "enum E = {a, @}; var x in 1..@;",
        "var x in 1..3; forall @ in 1..1: x > @;",
        "var x in 1..3; @(x); @(a) :- a > 1;",
        "var x in 1..3; @(a, b, c, d, e) :- a > b; @(x, 1, 0, 0, 0);",
        "var x in 1..3; @ :- x > 1; @;",
    ],
)
def test_a_programs_own_name_wins(text, name):
    assert count(text.replace("@", name)) == 2


def test_a_variable_does_not_hide_the_call():
    assert count("var tally in 1..3; tally(0, 1, [tally], [1, 3]) = 1;") == 2


def test_a_later_rule_takes_its_place_in_a_session():
    session = clpgenet.Session(solver="cpsat")
    session.add("var x[1..2] in 1..2; ascending(x, [0, 0])")
    assert session.solve().solutions == [{"x": [1, 2]}]
    session.add("ascending(xs, gaps) :- xs[1] > xs[2]")
    assert session.solve().solutions == [{"x": [2, 1]}]
