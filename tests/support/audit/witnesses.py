"""Extends a known solution of the store to all of the engine's variables."""

from bisect import bisect_right

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.pairs import at_least, at_most
from clpgenet.model.evaluation import Evaluation
from clpgenet.search.follower import DONE
from tests.support.audit.boxes import Box

_MOST_WORK = 10**9


def last_scope_satisfied(store, assignment):
    """Of the scopes whose constraints and narrowings all hold of it; -1 if none."""
    if len(assignment) < len(store.variables):
        return -1
    if any(assignment[x.index] not in x.domain for x in store.variables):
        return -1
    truths = (
        map(Evaluation(assignment).value, store.constraints),
        (assignment[x.index] in after for x, _, after in store.narrowings),
    )
    scope = len(store.marks)
    for kind, own in enumerate(truths):
        broken = next((place for place, truth in enumerate(own) if not truth), None)
        if broken is not None:
            scope = min(scope, bisect_right([mark[kind] for mark in store.marks], broken) - 1)
    return scope


def extension(variables, clauses, constraints, values):
    """A box of one point that gives these views their values, or None.

    A second engine finds it, with learning off. It is not trusted: the caller checks the point.
    """
    engine = Engine(0, False)
    engine.search.brancher.share_work(activity=1, advice=0, weight=0, belief=0)
    for low, high in variables[1:]:
        engine.add_variable(low, high)
    for constraint in constraints:
        propagator = constraint.kind(engine.agenda, *constraint.arguments)
        for arguments in constraint.additions:
            propagator.add(*arguments)
    for clause in clauses:
        engine.add_clause(clause)
    for view, value in values:
        engine.add_clause([at_least(view, value)])
        engine.add_clause([at_most(view, value)])
    if engine.run(_MOST_WORK) != DONE:
        return None
    lows = [engine.value((side, 0)) for side in range(2 * len(variables))]
    return Box(lows.__getitem__)
