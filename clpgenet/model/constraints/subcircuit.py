"""`subcircuit`: the operands that do not name themselves form one cycle, or there are none."""

from collections.abc import Hashable, Sequence

from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.alldifferent import all_different
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth
from clpgenet.model.intset import IntSet


class Subcircuit(GlobalConstraint):
    """The operands are numbered from `first`, and each names the next."""

    __slots__ = ("first",)
    first: int

    @property
    def parameters(self) -> Hashable:
        return self.first

    def apply(self, values: Sequence[int]) -> int:
        unvisited = {node: value for node, value in enumerate(values, self.first) if value != node}
        start = node = min(unvisited, default=self.first)
        while node in unvisited:
            node = unvisited.pop(node)
        return int(node == start and not unvisited)

    def decompose(self) -> Truth:
        """In a permutation, a walk from the first node on the cycle does not come back early."""
        xs, last = self.operands, self.first + len(self.operands) - 1
        nodes = IntSet.between(self.first, last)
        conditions = [all_different(xs), *(logic.within(x, nodes) for x in xs)]
        visited = [logic.compare("!=", x, node) for node, x in enumerate(xs, self.first)]
        length = arithmetic.total(visited)
        start = arithmetic.minimum(
            [
                arithmetic.weighted_sum([(1, last), (node - last, is_visited)])
                for node, is_visited in enumerate(visited, self.first)
            ]
        )
        here = arithmetic.as_expression(start)
        for steps in range(1, len(xs)):
            here = arithmetic.element(here, xs, self.first)
            is_away = logic.differ(here, arithmetic.as_expression(start))
            conditions.append(logic.disjunction([logic.compare("<=", length, steps), is_away]))
        return logic.conjunction(conditions)


def subcircuit(successors: Sequence[Integer], first: int) -> Truth:
    formula = Subcircuit(arithmetic.as_expressions(successors))
    formula.first = first
    return formula.decided_early(successors)


SIGNATURE = Signature(subcircuit, [Argument("xs", Kind.INTEGERS), Argument("xs", Kind.FIRST_INDEX)])
