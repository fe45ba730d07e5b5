"""`diffn`: no two rectangles share any area."""

from collections.abc import Sequence
from itertools import combinations

from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.base import GlobalConstraint, check_room, plain
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth
from clpgenet.model.intset import NATURAL


class Diffn(GlobalConstraint):
    """The operands are the xs, the ys, the widths and the heights. No size may be negative."""

    __slots__ = ()

    @property
    def rectangle_count(self) -> int:
        return len(self.operands) // 4

    def apply(self, values: Sequence[int]) -> int:
        n = self.rectangle_count
        if min(values[2 * n :], default=0) < 0:
            return 0
        solid = sorted(box for box in (tuple(values[i::n]) for i in range(n)) if box[2] and box[3])
        for place, (x, y, width, height) in enumerate(solid):
            for other_x, other_y, _, other_height in solid[place + 1 :]:
                if other_x >= x + width:
                    break
                if y < other_y + other_height and other_y < y + height:
                    return 0
        return 1

    def decompose(self) -> Truth:
        n = self.rectangle_count
        conditions = [logic.within(x, NATURAL) for x in self.operands[2 * n :] if x.low < 0]
        for first, second in combinations([self.operands[i::n] for i in range(n)], 2):
            ways = [
                logic.compare("<=", size, 0) for size in (*first[2:], *second[2:]) if size.low <= 0
            ]
            for axis in range(2):
                for before, after in ((first, second), (second, first)):
                    end = arithmetic.total([plain(before[axis]), plain(before[2 + axis])])
                    ways.append(logic.compare("<=", end, plain(after[axis])))
            conditions.append(logic.disjunction(ways))
        return logic.conjunction(conditions)


def diffn(
    xs: Sequence[Integer],
    ys: Sequence[Integer],
    widths: Sequence[Integer],
    heights: Sequence[Integer],
) -> Truth:
    arguments = [*xs, *ys, *widths, *heights]
    check_room(arguments, len(xs))
    return Diffn(arithmetic.as_expressions(arguments)).decided_early(arguments)


SIGNATURE = Signature(
    diffn,
    [Argument("xs", Kind.INTEGERS)]
    + [Argument(name, Kind.INTEGERS, "xs") for name in ("ys", "widths", "heights")],
)
