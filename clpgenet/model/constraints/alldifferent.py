"""`alldifferent`: no two operands are equal."""

from collections.abc import Sequence
from itertools import combinations

from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expressions
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth


class AllDifferent(GlobalConstraint):
    __slots__ = ()

    def apply(self, values: Sequence[int]) -> int:
        return int(len(set(values)) == len(values))

    def decompose(self) -> Truth:
        return logic.conjunction(logic.differ(x, y) for x, y in combinations(self.operands, 2))


def all_different(values: Sequence[Integer]) -> Truth:
    return AllDifferent(as_expressions(values)).decided_early(values)


SIGNATURE = Signature(all_different, [Argument("xs", Kind.INTEGERS)])
