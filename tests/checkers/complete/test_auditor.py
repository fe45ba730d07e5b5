"""The auditor refuses what is wrong, and has a definition for everything."""

import importlib
import itertools
import pkgutil
from random import Random

import pytest

from clpgenet.checkers.complete import loaded_store, propagators
from clpgenet.checkers.complete.bounds.relaxation.exact import ExactRows
from clpgenet.checkers.complete.bounds.relaxation.solver import Solver
from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.pairs import TRUE, at_least
from clpgenet.checkers.complete.propagators.at_most_one import AtMostOne
from clpgenet.checkers.complete.propagators.base import Propagator
from clpgenet.checkers.complete.propagators.linear import Linear
from clpgenet.checkers.complete.propagators.operation import Operation
from clpgenet.model.expressions import OPERATORS
from clpgenet.search.follower import SLICE
from clpgenet.source.deadline import Deadline
from tests.support import families
from tests.support.audit.auditor import Auditor, Findings, RefusalError
from tests.support.audit.boxes import Box, counterexample, negation
from tests.support.audit.definitions import DEFINITIONS
from tests.support.audit.examples import EXAMPLES
from tests.support.eagerness import everything_early
from tests.support.harness import program
from tests.support.searches import assignments, finish, search_of

KNAPSACK = families.knapsack(Random(0), 4).minimised()


def tamper(monkeypatch, notification, change, known=()):
    """Auditors are given `change(*arguments)` in place of one kind of notification."""

    def changed(self, *arguments):
        getattr(Auditor, notification)(self, *change(*arguments))

    misled = type("Misled", (Auditor,), {notification: changed})
    monkeypatch.setattr(loaded_store, "new_auditor", lambda own: misled(Findings(list(known)), own))


def test_every_propagator_has_a_definition_and_an_example():
    names = [module.name for module in pkgutil.iter_modules(propagators.__path__)]
    modules = [importlib.import_module(f"{propagators.__name__}.{name}") for name in names]
    classes = {x for module in modules for x in vars(module).values() if isinstance(x, type)}
    kinds = {kind for kind in classes if issubclass(kind, Propagator)} - {Propagator}
    assert kinds == set(DEFINITIONS) - {ExactRows}  # which test_relaxation.py reaches
    assert {kind.__name__ for kind in kinds} == set(EXAMPLES)


def test_a_propagator_without_a_definition_is_refused(monkeypatch):
    monkeypatch.delitem(DEFINITIONS, AtMostOne)
    with pytest.raises(RefusalError, match="AtMostOne has no definition"):
        AtMostOne(Engine(0, True, Auditor(Findings())).agenda, [], TRUE)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_reason_that_lacks_a_literal_is_refused(name, monkeypatch):
    def shortened(propagator, literal, reason, *rest):
        return propagator, literal, reason[type(propagator).__name__ == name :], *rest

    tamper(monkeypatch, "inferred", shortened)
    with pytest.raises(RefusalError, match=f"does not follow from .*{name}"):
        finish(search_of(EXAMPLES[name]))


def test_a_clause_that_is_misquoted_as_a_reason_is_refused(monkeypatch):
    tamper(monkeypatch, "inferred", lambda by, x, why, *rest: (by, x, why[by is None :], *rest))
    with pytest.raises(RefusalError, match="no clause"):
        finish(search_of(KNAPSACK))


def test_a_reason_is_held_to_its_moment_its_bounds_and_its_scope():
    auditor = Auditor(Findings())
    engine = Engine(0, True, auditor)
    x, y, z = (engine.add_variable(0, 10**12) for _ in range(3))
    linear = Linear(engine.agenda, [(2, x), (3, y), (1, z)], 6 * 10**12, TRUE)
    tight = Linear(engine.agenda, [(2, x), (3, y), (1, z)], 100, (x, 7))
    engine.propagate(SLICE)
    engine.mark()
    engine.add_clause([(x, 20)])
    engine.add_clause([(z, 30)])
    engine.propagate(SLICE)
    auditor.inferred(tight, (y + 1, -20), [(x, 20)], 1, 0)
    auditor.inferred(tight, (y + 1, -10), [(x, 20)], 2, 1)
    for wrong, fault in [
        ((tight, (y + 1, -20), [(x, 20)], 0, 0), "not true when given"),
        ((tight, (y + 1, -19), [(x, 20)], 1, 0), "does not follow"),
        ((tight, (y + 1, -20), [(x, 18)], 1, 0), "does not follow"),
        ((tight, (y + 1, -10), [(x, 20)], 2, 0), "does not follow"),
        ((linear, (y + 1, -20), [(x, 20)], 1, 0), "does not follow"),
    ]:
        with pytest.raises(RefusalError, match=fault):
            auditor.inferred(*wrong)


def test_a_learned_clause_that_lacks_a_literal_is_refused(monkeypatch):
    tamper(monkeypatch, "learned", lambda clause, scope: (clause[1:], scope))
    with pytest.raises(RefusalError, match="from the reasons given"):
        finish(search_of(KNAPSACK))


@pytest.mark.parametrize("knows", [False, True])
def test_a_learned_clause_that_claims_too_old_a_scope_is_refused(knows, monkeypatch):
    """What rests on the objective's bound excludes the solutions that came before it."""
    goals, cost = families.tour(Random(0), 5)
    text = f"{goals} var cost in 0..999; {cost} <= cost; minimize cost;"
    known = assignments(text, "lcg") if knows else []
    if knows:
        monkeypatch.setattr(Box, "is_empty", lambda box: True)  # leaves only the solutions to tell
    tamper(monkeypatch, "learned", lambda clause, scope: (clause, max(scope - 1, 0)), known)
    with pytest.raises(RefusalError, match="known solution" if knows else "does not follow in"):
        finish(search_of(text))


def test_a_nogood_that_excludes_a_solution_is_refused(monkeypatch):
    text = program("queens")
    known = assignments(text, "fd")[-1:]
    tamper(monkeypatch, "recorded", lambda nogood: ([negation(nogood[0])],), known)
    with pytest.raises(RefusalError, match="excludes a known solution"):
        finish(search_of(text, "fd"))


def test_a_derived_inequality_that_excludes_a_solution_is_refused(monkeypatch):
    text = families.knapsack(Random(0), 7).minimised()
    best = finish(search_of(text))[-1]

    def too_strong(solver, *_):
        solver._engine.add_clause([at_least(solver._cost, best.objective + 1)])

    everything_early(monkeypatch, assumptions=False)
    monkeypatch.setattr(Solver, "solve_root", too_strong)
    monkeypatch.setattr(
        loaded_store, "new_auditor", lambda x: Auditor(Findings([best.assignment]), x)
    )
    with pytest.raises(RefusalError, match="loaded or derived"):
        finish(search_of(text))


def test_a_solution_counts_until_it_has_been_listed(audit):
    audit.known += assignments(program("queens"), "fd")[::23]
    assert len(finish(search_of(program("queens")))) == 92
    assert audit.seen["witnessed"] > 0


def test_a_solution_may_become_known_after_it_has_been_listed(audit):
    listing = search_of(program("queens")).run(Deadline(), None)
    audit.known += [found.assignment for found in itertools.islice(listing, 2)]
    assert len(list(listing)) == 90


def test_a_cycle_that_lacks_a_literal_is_refused(monkeypatch):
    tamper(monkeypatch, "refuted_cycle", lambda steps, nogood: (steps, nogood[-1:]))
    text = "var x, y in 0..10^9; var b in 0..1; b = 1 or x < y; b = 1 or y < x;"
    with pytest.raises(RefusalError, match="the cycle stops"):
        finish(search_of(text), 1)


@pytest.mark.parametrize("operator", OPERATORS)
def test_reasoning_on_an_operation_agrees_with_enumeration(operator):
    random = Random(0)
    for _ in range(500):
        ranges = [sorted(random.choices(range(-7, 8), k=2)) for _ in range(3)]
        lows = [end for low, high in ranges for end in (low, -high)]
        points = itertools.product(*(range(low, high + 1) for low, high in ranges))
        found = counterexample(
            Box(lows.__getitem__),
            lambda box: DEFINITIONS[Operation](box, operator, (0, 0), (2, 0), (4, 0)),
        )
        assert (found is not None) == any(OPERATORS[operator](a, b) == c for a, b, c in points)
