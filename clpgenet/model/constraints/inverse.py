"""`inverse`: `xs[i] = j` exactly when `ys[j] = i`, and every value is an index of the other."""

from collections.abc import Hashable, Sequence

from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth
from clpgenet.model.intset import IntSet


class Inverse(GlobalConstraint):
    """The operands are the xs, indexed from `first_x`, and as many ys, from `first_y`."""

    __slots__ = ("first_x", "first_y")
    first_x: int
    first_y: int

    @property
    def parameters(self) -> Hashable:
        return self.first_x, self.first_y

    def apply(self, values: Sequence[int]) -> int:
        n = len(values) // 2
        ys = dict(enumerate(values[n:], self.first_y))
        return int(all(ys.get(j) == i for i, j in enumerate(values[:n], self.first_x)))

    def decompose(self) -> Truth:
        """If each x leads to a y that leads back, the xs differ, and so reach every y."""
        n = len(self.operands) // 2
        ys, indices = self.operands[n:], IntSet.between(self.first_y, self.first_y + n - 1)
        conditions = []
        for i, x in enumerate(self.operands[:n], self.first_x):
            conditions.append(logic.within(x, indices))
            conditions.append(logic.compare("=", arithmetic.element(x, ys, self.first_y), i))
        return logic.conjunction(conditions)


def inverse(xs: Sequence[Integer], ys: Sequence[Integer], first_x: int, first_y: int) -> Truth:
    formula = Inverse(arithmetic.as_expressions([*xs, *ys]))
    formula.first_x, formula.first_y = first_x, first_y
    return formula.decided_early([*xs, *ys])


SIGNATURE = Signature(
    inverse,
    [
        Argument("xs", Kind.INTEGERS),
        Argument("ys", Kind.INTEGERS, "xs"),
        Argument("xs", Kind.FIRST_INDEX),
        Argument("ys", Kind.FIRST_INDEX),
    ],
)
