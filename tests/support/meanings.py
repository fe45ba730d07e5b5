"""What the operators and global constraints mean, in plain Python."""

import itertools
import operator
from collections import Counter

COMPARISONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "div": operator.floordiv,
    "mod": operator.mod,
    "quot": lambda a, b: int(a / b),
    "rem": lambda a, b: a - b * int(a / b),
}


def is_circuit(successors):
    nodes = list(range(1, len(successors) + 1))
    if sorted(successors) != nodes:
        return False
    tour = itertools.accumulate(nodes, lambda node, _: successors[node - 1])
    return len(set(tour)) == len(nodes)


def is_subcircuit(successors):
    visited = [node for node, following in enumerate(successors, 1) if following != node]
    following = [successors[node - 1] for node in visited]
    return set(following) == set(visited) and is_circuit([visited.index(n) + 1 for n in following])


def fits(starts, durations, uses, capacity):
    loads = Counter()
    for start, duration, use in zip(starts, durations, uses, strict=True):
        loads.update(dict.fromkeys(range(start, start + duration), use))
    return min([*durations, *uses, capacity]) >= 0 and max(loads.values(), default=0) <= capacity


def share_no_cell(xs, ys, widths, heights):
    cells = [
        cell
        for x, y, width, height in zip(xs, ys, widths, heights, strict=True)
        for cell in itertools.product(range(x, x + width), range(y, y + height))
    ]
    return all(size >= 0 for size in widths + heights) and len(cells) == len(set(cells))


def is_packing(bins, sizes, loads):
    indices, items = range(1, len(loads) + 1), list(zip(bins, sizes, strict=True))
    contents = [sum(size for chosen, size in items if chosen == b) for b in indices]
    return set(bins) <= set(indices) and contents == loads


def accepts(word, moves, start, finals):
    states = {start}
    for letter in word:
        states = {to for state, value, to in moves if state in states and value == letter}
    return bool(states & set(finals))


def are_inverse(xs, ys):
    return set(enumerate(xs, 1)) == {(i, j) for j, i in enumerate(ys, 1)}


def comes_before(xs, ys):
    return any(xs[:i] == ys[:i] and xs[i] < ys[i] for i in range(len(xs)))
