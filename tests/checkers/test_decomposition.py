"""A global constraint that has no gate runs in the network through its decomposition."""

from itertools import pairwise, product

import pytest

from clpgenet import Options, Request, Store, Verdict
from clpgenet.api.registry import find_checker
from clpgenet.gates import wiring
from clpgenet.gates.terms import DistanceGate
from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expression
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.intset import IntSet
from clpgenet.source.deadline import Deadline
from tests.support.harness import PAPER, model_of

NETWORKS = [*PAPER, "guided"]


class Increasing(GlobalConstraint):
    """Its decomposition leaves out what the bounds decide, so it may be a bool."""

    def apply(self, values):
        return int(all(a < b for a, b in pairwise(values)))

    def decompose(self):
        return logic.conjunction(
            x.high < y.low or (x.low < y.high and logic.compare("<", x, y))
            for x, y in pairwise(self.operands)
        )


class Rising(GlobalConstraint):
    def apply(self, values):
        return Increasing(()).apply(values)

    def decompose(self):
        return Increasing(self.operands)


def solutions_found(solver, variables, constraint):
    """Forbids each solution in turn, until the checker finds no more."""
    store, found = Store(), set()
    store.variables += variables
    checker = find_checker(solver)(store, Options(solver))
    while store.post(constraint):
        if checker.check(Request(True, Deadline(), cycles=2000)) is not Verdict.SAT:
            break
        values = tuple(checker.assignment())
        assert values not in found
        found.add(values)
        differences = (logic.compare("!=", x, values[x.index]) for x in variables)
        constraint = logic.holds(logic.disjunction(differences))
    return found


def solutions(variables, constraint):
    assignments = product(*(x.domain.values() for x in variables))
    return {values for values in assignments if Evaluation(values).value(constraint)}


@pytest.mark.parametrize("solver", NETWORKS)
@pytest.mark.parametrize("kind", [Increasing, Rising])
@pytest.mark.parametrize("negated", [False, True])
@pytest.mark.parametrize(
    "declarations",
    [
        pytest.param("var a, b, c in 1..3;", id="general"),
        pytest.param("var a, b in 1..3;", id="binary"),
        pytest.param("var a, b in 1..2; var c in 5..6;", id="fewer variables"),
        pytest.param("var a in 1..2; var b in 3..4; var c in 5..6;", id="true"),
        pytest.param("var a in 3..4; var b, c in 1..2;", id="false"),
    ],
)
def test_a_constraint_with_no_gate_has_its_solutions(solver, kind, negated, declarations):
    variables = model_of(declarations).variables
    constraint = kind(tuple(variables))
    constraint = logic.negation(constraint) if negated else constraint
    assert solutions_found(solver, variables, constraint) == solutions(variables, constraint)


def test_the_store_applies_it_to_one_variable():
    store, (x,) = Store(), model_of("var x in 1..5;").variables
    assert store.post(Increasing((as_expression(2), x, as_expression(5))))
    assert store.domain(x) == IntSet.between(3, 4)


def test_a_registered_gate_takes_the_place_of_the_decomposition(monkeypatch):
    class SumIsFour(GlobalConstraint):
        def apply(self, values):
            return int(sum(values) == 4)

    def gate(gates, constraint):
        return DistanceGate(gates, [1] * len(constraint.operands), IntSet.of([4]))

    monkeypatch.setitem(wiring.GLOBAL_GATES, SumIsFour, gate)
    variables = model_of("var a, b, c in 1..2;").variables
    found = solutions_found("lazy", variables, SumIsFour(tuple(variables)))
    assert found == {(1, 1, 2), (1, 2, 1), (2, 1, 1)}
