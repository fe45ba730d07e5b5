"""`cumulative`: at no time do the running tasks use more than the capacity."""

from collections.abc import Sequence

from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.base import GlobalConstraint, check_room, plain
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth
from clpgenet.model.intset import NATURAL


class Cumulative(GlobalConstraint):
    """A task runs from its start up to, and not including, its start plus its duration.

    The operands are the starts, the durations, the uses and the capacity. None but a start may be
    negative.
    """

    __slots__ = ()

    @property
    def task_count(self) -> int:
        return len(self.operands) // 3

    def apply(self, values: Sequence[int]) -> int:
        n = self.task_count
        if min(values[n:]) < 0:
            return 0
        changes = []
        for start, duration, use in zip(
            values[:n], values[n : 2 * n], values[2 * n :], strict=False
        ):
            changes += [(start, use), (start + duration, -use)]
        load = 0
        for _, change in sorted(changes):  # at one time, ends come before starts
            load += change
            if load > values[-1]:
                return 0
        return 1

    def decompose(self) -> Truth:
        """The load rises only where a task starts."""
        n, operands = self.task_count, self.operands
        starts, durations, uses = (
            list(map(plain, operands[k * n : (k + 1) * n])) for k in range(3)
        )
        ends = [arithmetic.total(pair) for pair in zip(starts, durations, strict=True)]
        conditions = [logic.within(x, NATURAL) for x in operands[n:] if x.low < 0]
        for time in starts:
            running = [
                logic.conjunction([logic.compare("<=", start, time), logic.compare("<", time, end)])
                for start, end in zip(starts, ends, strict=True)
            ]
            shares = [arithmetic.operation("*", *pair) for pair in zip(uses, running, strict=True)]
            conditions.append(logic.compare("<=", arithmetic.total(shares), plain(operands[-1])))
        return logic.conjunction(conditions)


def cumulative(
    starts: Sequence[Integer],
    durations: Sequence[Integer],
    uses: Sequence[Integer],
    capacity: Integer,
) -> Truth:
    arguments = [*starts, *durations, *uses, capacity]
    check_room([*starts, *durations])
    check_room([*uses, capacity], len(uses))
    return Cumulative(arithmetic.as_expressions(arguments)).decided_early(arguments)


SIGNATURE = Signature(
    cumulative,
    [
        Argument("starts", Kind.INTEGERS),
        Argument("durations", Kind.INTEGERS, "starts"),
        Argument("uses", Kind.INTEGERS, "starts"),
        Argument("capacity", Kind.INTEGER),
    ],
)
