"""What each propagator enforces, in plain Python.

A definition takes a `Box` and the constructor's arguments after the agenda. If the class has an
`add`, the arguments of its calls follow, one tuple each. It returns whether the constraint is
broken at every point of the box. That must be exact when the box is one point. On a larger one it
may say False when in doubt, and is then asked about each half.
"""

from functools import cache
from itertools import product

from clpgenet.checkers.complete.bounds.relaxation.exact import ExactRows
from clpgenet.checkers.complete.propagators.at_most_one import AtMostOne
from clpgenet.checkers.complete.propagators.circuit import Circuit, StronglyConnected
from clpgenet.checkers.complete.propagators.cumulative import Energy, TimeTable
from clpgenet.checkers.complete.propagators.distinct_bounds import DistinctBounds
from clpgenet.checkers.complete.propagators.edge_finding import EdgeFinding
from clpgenet.checkers.complete.propagators.element import Element
from clpgenet.checkers.complete.propagators.encoding import Encoding
from clpgenet.checkers.complete.propagators.linear import Linear
from clpgenet.checkers.complete.propagators.matching import Matching
from clpgenet.checkers.complete.propagators.maximum import Maximum
from clpgenet.checkers.complete.propagators.operation import Operation
from clpgenet.checkers.complete.propagators.precedences import Precedences
from clpgenet.checkers.complete.propagators.separations import Separations
from clpgenet.checkers.complete.propagators.table import Table
from clpgenet.model.expressions import OPERATORS

DEFINITIONS = {}


def defines(propagator_class):
    return lambda is_broken: DEFINITIONS.setdefault(propagator_class, is_broken)


@defines(Linear)
def _sum_is_too_large(box, terms, limit, condition):
    return box.holds(condition) and sum(weight * box[side] for weight, side in terms) > limit


@defines(Precedences)
def _target_is_too_early(box, source, *edges):
    return any(
        box.holds(condition) and box[source] + gap > box.high((target, 0))
        for gap, target, condition in edges
    )


@defines(Separations)
def _difference_is_in_a_band(box, own, *bands):
    box.decode()
    least, most = box.bounds((own, 0))
    return box.is_empty() or any(
        box.holds(condition) and low <= box[other] - most and box.high((other, -least)) <= high
        for other, low, high, condition in bands
    )


@defines(Encoding)
def _no_value_fits_its_literal(box, side, values, literals):
    low, high = box.bounds((side, 0))
    choices = list(zip(values, literals, strict=True))
    chosen = [choice for choice in choices if box.holds(choice[1])]
    return len(chosen) > 1 or not any(
        low <= value <= high and not box.fails(literal) for value, literal in chosen or choices
    )


@defines(AtMostOne)
def _two_are_true(box, literals, condition):
    return box.holds(condition) and sum(map(box.holds, literals)) > 1


@defines(DistinctBounds)
def _two_are_equal(box, members, condition):
    fixed = [low for low, high in map(box.bounds, members) if low == high]
    return box.holds(condition) and len(set(fixed)) < len(fixed)


@defines(Maximum)
def _result_is_above_every_item(box, result, items):
    return box.low(result) > max(map(box.high, items))


@defines(Element)
def _no_chosen_item_is_low_enough(box, result, choices, items):
    return all(
        box.fails(choice) or box.low(item) > box.high(result)
        for choice, item in zip(choices, items, strict=True)
    )


@defines(Table)
def _no_row_is_live(box, condition, *columns):
    rows = set(range(len(columns[0][1].by_row)))
    for view, cells, literals in columns:
        values = sorted(set(cells.by_row))
        if literals is None:
            left = {value for value in values if box.low(view) <= value <= box.high(view)}
        else:
            choices = list(zip(values, literals, strict=True))
            chosen = [choice for choice in choices if box.holds(choice[1])]
            left = {value for value, literal in chosen or choices if not box.fails(literal)}
            left = set() if len(chosen) > 1 else left
        rows = {row for row in rows if cells.by_row[row] in left}
    return box.holds(condition) and not rows


@defines(Operation)
def _result_is_out_of_reach(box, operator, left, right, result):
    low, high = box.bounds(result)
    parts = product(_by_sign(*box.bounds(left)), _by_sign(*box.bounds(right)))
    return all(most < low or high < least for least, most in (_reach(operator, *p) for p in parts))


def _by_sign(low, high):
    parts = [(low, min(high, -1)), (max(low, 0), min(high, 0)), (max(low, 1), high)]
    return [(first, last) for first, last in parts if first <= last]


def _reach(operator, a, b):
    """Bounds on the results. Each operand keeps its sign."""
    if operator == "+":
        return a[0] + b[0], a[1] + b[1]
    if operator in ("mod", "rem") and b != (0, 0):
        quotient = OPERATORS["div" if operator == "mod" else "quot"]
        if b[0] < b[1] or quotient(a[0], b[0]) != quotient(a[1], b[0]):
            size = max(map(abs, b)) - 1
            if operator == "rem" or (a[0] < 0) == (b[0] < 0):
                size = min(size, max(map(abs, a)))
            return (-size, 0) if (b if operator == "mod" else a)[0] < 0 else (0, size)
    # A power of a negative number turns on its exponent's parity.
    rights = {*b, max(b[0], b[1] - 1)}
    results = [OPERATORS[operator](x, y) for x in a for y in rights]
    return min(results), max(results)


@defines(Matching)
def _members_cannot_all_be_matched(box, arcs, width, condition):
    options, holders = [], {}
    for own in arcs:
        taken = [target for target, literal in own if box.holds(literal)]
        left = taken or [target for target, literal in own if not box.fails(literal)]
        options.append([] if len(taken) > 1 else left)

    def place(member, tried):
        for target in sorted(options[member], key=holders.__contains__):
            if target not in tried:
                tried.add(target)
                if target not in holders or place(holders[target], tried):
                    holders[target] = member
                    return True
        return False

    return box.holds(condition) and not all(place(member, set()) for member in range(len(arcs)))


def _reached(successors, start):
    """In one step or more."""
    reached, waiting = set(), [start]
    while waiting:
        new = set(successors[waiting.pop()]) - reached
        reached |= new
        waiting += new
    return reached


@defines(Circuit)
def _has_a_short_cycle(box, arcs, loops, condition):
    taken = [[target for target, literal in own if box.holds(literal)] for own in arcs]
    return box.holds(condition) and any(
        node in (cycle := _reached(taken, node))
        and any(box.fails(loop) for other, loop in enumerate(loops) if other not in cycle)
        for node in range(len(arcs))
    )


@defines(StronglyConnected)
def _some_node_is_cut_off(box, arcs, loops, condition):
    visited = {node for node, loop in enumerate(loops) if box.fails(loop)}
    left = [[target for target, literal in own if not box.fails(literal)] for own in arcs]
    return box.holds(condition) and any(visited - _reached(left, node) - {node} for node in visited)


@defines(EdgeFinding)
def _tasks_must_overlap(box, starts, durations, condition):
    tasks = [(*box.bounds(x), duration) for x, duration in zip(starts, durations, strict=True)]

    @cache
    def can_run(left, now):
        """`left` is in order of deadline."""
        for release in {max(now, earliest) for earliest, _, _ in left}:
            end = release
            for earliest, latest, duration in left:
                if max(now, earliest) >= release:
                    if end > latest:
                        return False
                    end += duration
        return not left or any(
            can_run(left[:first] + left[first + 1 :], max(now, earliest) + duration)
            for first, (earliest, _, duration) in enumerate(left)
        )

    # Any tasks that cannot run will do, and a few are much quicker to try than all.
    tasks.sort(key=lambda task: task[1] + task[2])
    return box.holds(condition) and any(
        not can_run(tuple(task for task in tasks[:count] if task[0] >= release), release)
        for count in range(2, len(tasks) + 1)
        for release in sorted({task[0] for task in tasks[:count]}, reverse=True)
    )


@defines(TimeTable)
def _some_time_is_overloaded(box, tasks, capacity, condition):
    """Either the tasks that surely run overload it, or one of them cannot miss such a stretch."""
    sizes = [(*box.bounds(x), max(box.low(d), 0), max(box.low(use), 0)) for x, d, use in tasks]
    room = box.high(capacity)

    def load(time, without):
        return sum(u for n, (a, b, d, u) in enumerate(sizes) if n != without and b <= time < a + d)

    def has_no_place(own):
        earliest, latest, duration, use = sizes[own]
        starts = {earliest} | {a + d for a, _, d, _ in sizes if earliest < a + d <= latest}
        return duration > 0 and all(
            any(
                load(time, own) + use > room
                for time in {start} | {b for _, b, _, _ in sizes if start < b < start + duration}
            )
            for start in starts
        )

    return box.holds(condition) and any(map(has_no_place, range(len(sizes))))


@defines(Energy)
def _some_window_is_overloaded(box, tasks, capacity, condition):
    sizes = [(*box.bounds(x), max(box.low(d), 0), max(box.low(use), 0)) for x, d, use in tasks]
    return box.holds(condition) and any(
        sum(d * u for a, b, d, u in sizes if begin <= a and b + d <= end)
        > box.high(capacity) * (end - begin)
        for begin in {a for a, _, _, _ in sizes}
        for end in {b + d for _, b, d, _ in sizes}
        if begin < end
    )


@defines(ExactRows)
def _a_row_is_out_of_reach(box, sides, *rows):
    """A row has two ends. The sums of rows, which the auditor has added up itself, have one."""

    def least(terms, sign):
        return sum(abs(weight) * box[side ^ (sign * weight < 0)] for weight, side in terms)

    return any(
        least(terms, 1) > ends[-1] or (len(ends) == 2 and -least(terms, -1) < ends[0])
        for terms, *ends in reversed(rows)
    )
