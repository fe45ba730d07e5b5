"""`binpacking`: each item goes in a bin, whose load is the sum of its items' sizes."""

from collections.abc import Hashable, Sequence

from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.base import GlobalConstraint, check_room
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth
from clpgenet.model.intset import IntSet


class BinPacking(GlobalConstraint):
    """The operands are each item's bin, and then the loads of the bins from `first` on."""

    __slots__ = ("first", "sizes")
    first: int
    sizes: tuple[int, ...]

    @property
    def parameters(self) -> Hashable:
        return self.first, self.sizes

    def apply(self, values: Sequence[int]) -> int:
        missing = dict(enumerate(values[len(self.sizes) :], self.first))
        for chosen, size in zip(values, self.sizes, strict=False):
            if chosen not in missing:
                return 0
            missing[chosen] -= size
        return int(not any(missing.values()))

    def decompose(self) -> Truth:
        bins, loads = self.operands[: len(self.sizes)], self.operands[len(self.sizes) :]
        indices = IntSet.between(self.first, self.first + len(loads) - 1)
        conditions = [logic.within(x, indices) for x in bins]
        for index, load in enumerate(loads, self.first):
            inside = [logic.compare("=", x, index) for x in bins]
            total = arithmetic.weighted_sum(zip(self.sizes, inside, strict=True))
            conditions.append(logic.compare("=", load, total))
        # It follows from the rest, but no propagator of one load can see it.
        conditions.append(logic.compare("=", arithmetic.total(loads), sum(self.sizes)))
        return logic.conjunction(conditions)


def binpacking(
    bins: Sequence[Integer], sizes: Sequence[int], loads: Sequence[Integer], first: int
) -> Truth:
    check_room([*sizes, *loads], len(sizes) + len(loads))
    formula = BinPacking(arithmetic.as_expressions([*bins, *loads]))
    formula.first, formula.sizes = first, tuple(sizes)
    return formula.decided_early([*bins, *loads])


SIGNATURE = Signature(
    binpacking,
    [
        Argument("bins", Kind.INTEGERS),
        Argument("sizes", Kind.CONSTANTS, "bins"),
        Argument("loads", Kind.INTEGERS),
        Argument("loads", Kind.FIRST_INDEX),
    ],
)
