"""`circuit`: the operands, numbered from `first`, each name the next in one cycle through all."""

from collections.abc import Hashable, Sequence

from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expressions, element
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth
from clpgenet.model.intset import IntSet


class Circuit(GlobalConstraint):
    __slots__ = ("first",)
    first: int

    @property
    def parameters(self) -> Hashable:
        return self.first

    def apply(self, values: Sequence[int]) -> int:
        seen, node = set(), 0
        while 0 <= node < len(values) and node not in seen:
            seen.add(node)
            node = values[node] - self.first
        return int(node == 0 and len(seen) == len(values))

    def decompose(self) -> Truth:
        """A walk from the first node comes back after as many steps as there are nodes."""
        nodes = IntSet.between(self.first, self.first + len(self.operands) - 1)
        conditions = [logic.within(x, nodes) for x in self.operands]
        here = self.operands[0]
        for _ in self.operands[1:]:
            conditions.append(logic.compare("!=", here, self.first))
            here = element(here, self.operands, self.first)
        return logic.conjunction([*conditions, logic.compare("=", here, self.first)])


def circuit(successors: Sequence[Integer], first: int) -> Truth:
    formula = Circuit(as_expressions(successors))
    formula.first = first
    return formula.decided_early(successors)


SIGNATURE = Signature(circuit, [Argument("xs", Kind.INTEGERS), Argument("xs", Kind.FIRST_INDEX)])
