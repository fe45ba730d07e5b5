"""Finds a store's symmetry, and says how long the constraints that break it stay valid."""

from collections.abc import Sequence
from contextlib import suppress

from clpgenet.checkers.complete.symmetry.budget import Budget, OutOfStepsError
from clpgenet.checkers.complete.symmetry.encoding import Encoding
from clpgenet.checkers.complete.symmetry.graph import Swap
from clpgenet.checkers.complete.symmetry.ordering import Ordering
from clpgenet.checkers.complete.symmetry.sorts import signless_sum
from clpgenet.checkers.complete.symmetry.swaps import find_swaps
from clpgenet.model.expressions import Absolute, Expression, Formula, Linear, Sum, Variable
from clpgenet.model.logic import as_formula
from clpgenet.model.model import Objective
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

_MOST_STEPS = 620_000
_MOST_NODES_TO_INSPECT = 10_000


class Symmetry:
    """If the store has a solution, one with the same objective value satisfies `constraints`."""

    def __init__(
        self, constraints: list[Formula], affected: frozenset[Variable], objective: Objective | None
    ) -> None:
        self.constraints = constraints
        self._affected = affected
        # The objective, and what `logic.within` may peel it down to. No swap changes their values.
        self._steady: list[Expression] = [objective.expression] if objective else []
        while self._steady and _is_wrapper(self._steady[-1]):
            self._steady.append(self._steady[-1].operands[0])

    def survives(self, constraints: Sequence[Formula], narrowed: Sequence[Variable]) -> bool:
        """Whether that still holds with these constraints added and these variables narrowed.

        False when in doubt.
        """
        waiting: list[Expression] = [*narrowed, *constraints]
        seen = set(self._steady)
        for node in waiting:
            if node in self._affected or len(waiting) > _MOST_NODES_TO_INSPECT:
                return False
            if node not in seen and not self._restates_objective(node):
                seen.add(node)
                waiting += node.operands
        return True

    def _restates_objective(self, node: Expression) -> bool:
        """Whether it is a comparison of the objective, written out on the objective's terms."""
        if type(node) is not Linear or not self._steady:
            return False
        core = self._steady[-1]
        if inner := signless_sum(core):
            return _is_multiple(node, inner) and node.allowed == node.allowed.preimage(-1)
        if type(core) is Linear:
            same_sum = (node.operands, node.coefficients) == (core.operands, core.coefficients)
            return same_sum and node.allowed in (core.allowed, ~core.allowed)
        return type(core) is Sum and _is_multiple(node, core)


def _is_wrapper(node: Expression) -> bool:
    return type(node) in (Absolute, Sum) and len(node.operands) == 1 and not signless_sum(node)


def _is_multiple(node: Linear, total: Sum) -> bool:
    if node.operands != total.operands:
        return False
    pairs = list(zip(node.coefficients, total.coefficients, strict=True))
    return all(pairs[0][1] and mine * pairs[0][1] == its * pairs[0][0] for mine, its in pairs)


def find_symmetry(store: Store, objective: Objective | None, deadline: Deadline) -> Symmetry | None:
    """None if no symmetry is found. On a large model it stops early, with what it has."""
    budget = Budget(_MOST_STEPS, deadline)
    swaps: list[Swap] = []
    with suppress(OutOfStepsError):
        encoding = Encoding(store, objective, budget)
        for swap in find_swaps(encoding, store, budget):
            swaps.append(swap)
    if not swaps:
        return None
    ordering = Ordering(encoding, swaps)
    constraints: list[Formula] = []
    for swap in swaps:
        deadline.check()
        constraints += map(as_formula, ordering.constraints(swap))
    return Symmetry(constraints, ordering.affected, objective) if constraints else None
