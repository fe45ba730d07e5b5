"""Tells which variables are times, from the tasks on resources and what is compared with them."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator

from clpgenet.model.expressions import Expression, Maximum, Variable
from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.lags import Total, opened


def likeliest_time(
    total: Total, sign: int, known: Container[Expression] = (), barred: Container[Expression] = ()
) -> Expression | None:
    """Among the terms of this weight: a known time, or else the one with the widest range."""
    terms = [
        x
        for x, weight in total.terms.items()
        if weight == sign and type(x) in (Variable, Maximum) and x not in barred
    ]
    return max(terms, key=lambda x: (x in known, x.high - x.low), default=None)


def times_among(
    starts: Iterable[Expression],
    barred: Container[Expression],
    comparisons: Iterable[Total],
    cost: Total,
    deadline: Deadline,
) -> dict[Expression, None]:
    """The starts, and whatever a chain of comparisons and of `max` links to them."""
    times = dict.fromkeys(starts)
    links: defaultdict[Expression, list[Expression]] = defaultdict(list)
    maxima = [x for x in cost.terms if type(x) is Maximum]

    def link(one: Expression | None, other: Expression | None) -> None:
        if one and other:
            links[one].append(other)
            links[other].append(one)

    for total in comparisons:
        deadline.check()
        link(*(likeliest_time(total, sign, times, barred) for sign in (1, -1)))
        maxima += [x for x in total.terms if type(x) is Maximum]
    seen = set()
    for maximum in maxima:
        deadline.check()
        for total in operand_totals(maximum) if maximum not in seen else ():
            time = likeliest_time(total, 1, times, barred)
            link(maximum, time)
            maxima += [time] if type(time) is Maximum else []
        seen.add(maximum)
    reached = list(times)
    for time in reached:
        for other in links[time]:
            if other not in times:
                times[other] = None
                reached.append(other)
    return times


def operand_totals(maximum: Expression) -> Iterator[Total]:
    return (opened([(operand, 1)]) for operand in maximum.operands)
