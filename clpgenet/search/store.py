"""The incremental store: what has been posted so far, and the moments to go back to."""

from collections.abc import Hashable, Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple

from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import And, Expression, Formula, Linear, Or, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import unwrap
from clpgenet.model.outputs import Output
from clpgenet.model.traversal import fold, scope, shape

# A constraint on one variable with more values than this is left to the checker.
_MOST_VALUES_TO_TRY = 100_000


class Narrowing(NamedTuple):
    variable: Variable
    before: IntSet
    after: IntSet


class Store:
    """The variables and the constraints posted so far. A checker reads it and never changes it.

    A constraint on one variable narrows that variable's domain, and is not in `constraints`.
    Between backtracks, `constraints` only grows at its end.
    """

    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.outputs: list[Output] = []  # they show which variables were declared together
        self.constraints: list[Formula] = []
        self.narrowings: list[Narrowing] = []
        self.marks: list[tuple[int, int]] = []
        self._domains: dict[Variable, IntSet] = {}
        self._tried: dict[Hashable, IntSet] = {}

    def domain(self, variable: Variable) -> IntSet:
        """The values left to a variable. Iterate over `.values()`; there is always at least one."""
        return self._domains.get(variable, variable.domain)

    def scope(self, constraint: Formula) -> list[Variable]:
        """The variables that a constraint mentions."""
        return scope(constraint)

    def holds(self, constraint: Formula, assignment: Sequence[int]) -> bool:
        """Whether the constraint is true when each variable `v` is `assignment[v.index]`."""
        return bool(Evaluation(assignment).value(constraint))

    def save(self) -> int:
        self.marks.append((len(self.constraints), len(self.narrowings)))
        return len(self.marks) - 1

    def restore(self, depth: int) -> None:
        """Go back to just before the `save` that returned `depth`."""
        constraints, narrowings = self.marks[depth]
        for variable, before, _ in reversed(self.narrowings[narrowings:]):
            self._domains[variable] = before
        del self.constraints[constraints:], self.narrowings[narrowings:], self.marks[depth:]

    def post(self, constraint: Formula) -> bool:
        """Add a constraint. Returns False, and adds nothing, if it is plainly false."""
        variables = scope(constraint, most=1)
        if len(variables) > 1:
            self.constraints.append(constraint)
            return True
        if not variables:
            return self.holds(constraint, ())
        variable = variables[0]
        before = self.domain(variable)
        if (after := self._satisfying(constraint, variable, before)) is not None:
            if after and after != before:
                self._domains[variable] = after
                self.narrowings.append(Narrowing(variable, before, after))
            return bool(after)
        self.constraints.append(constraint)
        return True

    def extend(self, constraints: Sequence[Formula]) -> None:
        """Post constraints that are known to have several variables each."""
        self.constraints += constraints

    def _satisfying(self, constraint: Formula, variable: Variable, domain: IntSet) -> IntSet | None:
        if (allowed := fold(constraint, _as_set, {}, _logical_parts)) is not None:
            return domain & allowed
        if domain.size > _MOST_VALUES_TO_TRY:
            return None
        key = (shape(constraint, [variable]), domain)
        if key not in self._tried:
            from clpgenet.gates.tabulate import tabulate

            cells = tabulate(constraint, [variable], [domain])
            kept = [value for value, cell in zip(domain.values(), cells, strict=True) if cell]
            self._tried[key] = IntSet.of(kept)
        return self._tried[key]


def _logical_parts(node: Expression) -> Sequence[Expression]:
    wrapper = isinstance(node, Formula) and unwrap(node) is not node
    return node.operands if wrapper or isinstance(node, And | Or) else ()


def _as_set(node: Expression, parts: list[IntSet | None]) -> IntSet | None:
    """The values that satisfy comparisons of one variable with constants, joined by and and or."""
    sets = [part for part in parts if part is not None]
    if len(sets) < len(parts):
        return None
    if type(node) is Or:
        return IntSet.joining(span for part in sets for span in part.spans)
    if sets:
        return reduce(and_, sets)
    if type(node) is Linear and node.coefficients == (1,) and type(node.operands[0]) is Variable:
        return node.allowed
    return None
