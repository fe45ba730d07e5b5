"""Posts `cumulative` and `diffn`, and what holds tasks apart."""

from collections.abc import Sequence
from itertools import combinations

from clpgenet.checkers.complete.loading.pairs import (
    MODERATE,
    TRUE,
    Literal,
    View,
    at_least,
    at_most,
    constant,
    mirrored,
    negation,
    shifted,
)
from clpgenet.checkers.complete.loading.posting import Posting, Task
from clpgenet.checkers.complete.propagators.cumulative import Energy, TimeTable
from clpgenet.checkers.complete.propagators.edge_finding import EdgeFinding
from clpgenet.model.constraints.cumulative import Cumulative
from clpgenet.model.constraints.diffn import Diffn

# These take quadratic time, or space.
_MOST_ORDERED = 150
_MOST_FOR_ENERGY = 300
_FEWEST_FOR_EDGES = 4


def post_cumulative(posting: Posting, node: Cumulative, xs: Sequence[View], when: Literal) -> None:
    n = node.task_count
    _require_natural(posting, xs[n:], when)
    tasks = list(zip(xs[:n], xs[n : 2 * n], xs[2 * n : 3 * n], strict=True))
    tasks = [task for task in tasks if all(posting.bounds(size)[1] > 0 for size in task[1:])]
    capacity, room = xs[-1], posting.bounds(xs[-1])[1]
    for _, duration, use in tasks:
        posting.inequalities.precede(use, 0, capacity, _both(posting, when, at_least(duration, 1)))
    # No two of these can run together, if they run at all.
    large = [task for task in tasks if 2 * max(posting.bounds(task[2])[0], 1) > room]
    is_ordered = when == TRUE and len(large) <= _MOST_ORDERED and 2 * len(large) >= len(tasks)
    if is_ordered:
        for first, second in combinations(large, 2):
            posting.deadline.check()
            _keep_apart(posting, first, second)
    least = [(start, posting.bounds(d)[0], posting.bounds(use)[0]) for start, d, use in large]
    sure = [(start, duration) for start, duration, use in least if duration > 0 and use > 0]
    if _FEWEST_FOR_EDGES <= len(sure) <= _MOST_FOR_ENERGY:
        post_edge_finding(posting, [start for start, _ in sure], [d for _, d in sure], when)
    if not is_ordered or len(sure) < len(tasks):
        _post_profile(posting, tasks, capacity, when)
    if when == TRUE:
        posting.structures.resources.append((tasks, capacity))
        posting.structures.starts.update(dict.fromkeys(start for start, _, _ in tasks))


def post_diffn(posting: Posting, node: Diffn, xs: Sequence[View], when: Literal) -> None:
    """Each two lie apart along some axis, and along each axis they are tasks on a resource."""
    n, bounds = node.rectangle_count, posting.bounds
    _require_natural(posting, xs[2 * n :], when)
    boxes = [box for box in (xs[i::n] for i in range(n)) if min(bounds(x)[1] for x in box[2:]) > 0]
    extents = [[(box[k], _end(posting, box[k], box[2 + k])) for k in range(2)] for box in boxes]
    for first, second in combinations(range(len(boxes)), 2):
        posting.deadline.check()
        ways = [
            (a[1], b[0])
            for pair in zip(extents[first], extents[second], strict=True)
            for a, b in (pair, pair[::-1])
        ]
        if any(bounds(end)[1] <= bounds(begin)[0] for end, begin in ways):
            continue
        apart = [at_most(size, 0) for size in (*boxes[first][2:], *boxes[second][2:])]
        for end, begin in ways:
            if bounds(end)[0] <= bounds(begin)[1]:
                apart.append(posting.inequalities.new_free_boolean())
                posting.inequalities.precede(end, 0, begin, apart[-1])
        posting.clause([negation(when), *apart])
    for along, across in ((0, 1), (1, 0)) if len(boxes) > 2 else ():
        lowest = min(bounds(own[across][0])[0] for own in extents)
        room = max(bounds(own[across][1])[1] for own in extents) - lowest
        tasks = [(box[along], box[2 + along], box[2 + across]) for box in boxes]
        _post_profile(posting, tasks, constant(max(room, 0)), when)


def post_edge_finding(
    posting: Posting, starts: Sequence[View], durations: Sequence[int], when: Literal = TRUE
) -> None:
    """For tasks that other constraints already keep apart."""
    ends = [mirrored(shifted(x, duration)) for x, duration in zip(starts, durations, strict=True)]
    if sum(durations) < MODERATE:
        for views in (starts, ends):
            EdgeFinding(posting.agenda, views, durations, when)


def _post_profile(posting: Posting, tasks: Sequence[Task], capacity: View, when: Literal) -> None:
    bounds = posting.bounds
    if sum(bounds(use)[1] for _, _, use in tasks) <= bounds(capacity)[0] or len(tasks) < 2:
        return
    TimeTable(posting.agenda, tasks, capacity, when)
    horizon = max(bounds(s)[1] + bounds(d)[1] for s, d, _ in tasks) - min(
        bounds(t[0])[0] for t in tasks
    )
    energy = sum(bounds(duration)[1] * bounds(use)[1] for _, duration, use in tasks)
    if len(tasks) <= _MOST_FOR_ENERGY and max(energy, horizon * bounds(capacity)[1]) < MODERATE:
        Energy(posting.agenda, tasks, capacity, when)


def _keep_apart(posting: Posting, first: Task, second: Task) -> None:
    """One ends before the other starts, unless either takes no time or none of the resource."""
    idle = [at_most(size, 0) for size in (*first[1:], *second[1:]) if posting.bounds(size)[0] <= 0]
    key = (first[:2], second[:2], *idle)
    if key in posting.structures.ordered:
        return
    if idle:
        orders = [posting.inequalities.new_free_boolean() for _ in range(2)]
        posting.clause([*idle, *orders])
    else:
        orders = [order := posting.variables.new_boolean(), negation(order)]
    for (before, after), literal in zip(((first, second), (second, first)), orders, strict=True):
        posting.inequalities.precede(_end(posting, *before[:2]), 0, after[0], literal)
    posting.structures.ordered[key] = None


def _end(posting: Posting, start: View, duration: View) -> View:
    low, high = posting.bounds(duration)
    return (
        shifted(start, low) if low == high else posting.terms.total([(1, start), (1, duration)], 0)
    )


def _require_natural(posting: Posting, xs: Sequence[View], when: Literal) -> None:
    for x in xs:
        posting.clause([negation(when), at_least(x, 0)])


def _both(posting: Posting, first: Literal, second: Literal) -> Literal:
    if posting.is_true(first) or posting.is_true(second):
        return second if posting.is_true(first) else first
    return negation(posting.variables.any_of([negation(first), negation(second)]))
