"""Reads the tasks of the global constraints that state resources."""

from collections.abc import Sequence
from typing import NamedTuple

from clpgenet.model.arithmetic import as_expression
from clpgenet.model.constraints.cumulative import Cumulative
from clpgenet.model.constraints.diffn import Diffn
from clpgenet.model.expressions import Constant, Element, Expression, Linear, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import UNARY
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.choices import column
from clpgenet.structure.schedules.lags import Lag, Total, opened
from clpgenet.structure.schedules.times import likeliest_time

_MOST_ROWS = 200


class Demand(NamedTuple):
    """One task's part in a `cumulative`. It begins at `time + offset`."""

    time: Expression
    offset: Lag
    duration: Expression
    use: Expression

    @property
    def nodes(self) -> list[Expression]:
        return [*(node for node, _ in self.offset.terms), self.duration, self.use]


def demands_of(cumulative: Cumulative, domains: Sequence[IntSet]) -> list[Demand]:
    n, operands, found = cumulative.task_count, cumulative.operands, []
    for start, duration, use in zip(operands[:n], operands[n:], operands[2 * n :], strict=False):
        sizes = [domains[x.index] if type(x) is Variable else x for x in (duration, use)]
        if min(x.low for x in sizes) == min(x.high for x in sizes) == 0:
            continue
        total = opened([(_when_present(start, duration, use, domains), 1)])
        time = likeliest_time(total, 1)
        if type(time) is not Variable:  # each fixed task gets a time of its own
            time, total = Constant(total.constant), Total(total.terms, 0)
        found.append(Demand(time, total.without(time), duration, use))
    return found


def _when_present(
    start: Expression, duration: Expression, use: Expression, domains: Sequence[IntSet]
) -> Expression:
    """An optional task's start may be something else, such as 0, while it is absent."""
    if type(start) is not Element or type(selector := start.operands[0]) is not Variable:
        return start
    items, domain = start.operands[1:], domains[selector.index]
    if domain.size > len(items) or {*scope(duration, 1), *scope(use, 1)} != {selector}:
        return start
    values = list(domain)
    sizes = [column(x, {selector: values}, len(values)) for x in (duration, use)]
    places = [value - start.first for value, *own in zip(values, *sizes, strict=True) if all(own)]
    present = {items[min(max(place, 0), len(items) - 1)] for place in places}
    return present.pop() if len(present) == 1 else start


def rows_of(diffn: Diffn, domains: Sequence[IntSet], deadline: Deadline) -> list[Cumulative]:
    """A Gantt chart, whose rectangles are all one row high, is a machine for each row."""
    n = diffn.rectangle_count
    xs, ys, widths, heights = (diffn.operands[k * n : (k + 1) * n] for k in range(4))
    if not all(x.low == x.high == 1 for x in heights):
        xs, ys, widths, heights = ys, xs, heights, widths
    if not all(x.low == x.high == 1 for x in heights) or any(
        y.high - y.low > _MOST_ROWS for y in ys
    ):
        return []
    rows: dict[int, list[tuple[Expression, ...]]] = {}
    for x, y, width in zip(xs, ys, widths, strict=True):
        deadline.check()
        for row in domains[y.index] if type(y) is Variable else range(y.low, y.high + 1):
            rows.setdefault(row, []).append((x, width, Linear(UNARY, (y,), IntSet.of([row]))))
    return [
        Cumulative((*(x for own in zip(*tasks, strict=True) for x in own), as_expression(1)))
        for tasks in rows.values()
    ]
