"""Posts `table` and `regular` as clauses: each value needs a row, or a move, to support it."""

from collections import defaultdict
from collections.abc import Sequence

from clpgenet.checkers.complete.loading import tables
from clpgenet.checkers.complete.loading.pairs import TRUE, Literal, View, negation
from clpgenet.checkers.complete.loading.posting import Posting
from clpgenet.checkers.complete.loading.variables import Choices
from clpgenet.model.constraints.regular import Regular
from clpgenet.model.constraints.table import Table
from clpgenet.model.intset import IntSet

# For each state of one layer, the values that lead to each state of the next.
_Layer = dict[int, dict[int, list[int]]]


def post_table(posting: Posting, node: Table, xs: Sequence[View], when: Literal) -> None:
    """With two columns, the rows need no literals."""
    rows, clause = sorted(node.rows), posting.clause
    if len(xs) > 2 and len(rows) > tables.MOST_ROWS_AS_CLAUSES:
        large, by_column = posting.terms.large_tables, list(zip(*rows, strict=True))
        if large.can_take(xs, min(map(min, by_column)), max(map(max, by_column))):
            large.post(xs, by_column, when)
            return
    columns = [
        _column(posting, x, IntSet.of({row[n] for row in rows}), when) for n, x in enumerate(xs)
    ]
    rows = [row for row in rows if all(map(dict.__contains__, columns, row))]
    if not rows:
        clause([negation(when)])
    if len(xs) < 2:
        return
    supports: list[defaultdict[int, list[Literal]]] = [defaultdict(list) for _ in columns]
    for number, row in enumerate(rows):
        if number % 1024 == 0:
            posting.deadline.check()
        cells = list(map(dict.__getitem__, columns, row))
        if len(xs) == 2:
            supports[0][row[0]].append(cells[1])
            supports[1][row[1]].append(cells[0])
            continue
        fits = posting.new_support(when)
        misfits = negation(fits)
        for cell, value, own in zip(cells, row, supports, strict=True):
            clause((misfits, cell))
            own[value].append(fits)
    for column, own in zip(columns, supports, strict=True):
        _require_support(posting, column, own, when)


def post_regular(posting: Posting, node: Regular, xs: Sequence[View], when: Literal) -> None:
    """The automaton is unrolled, with a literal for each state at each place, and for each step
    between two states that is not the only one out of the first."""
    alphabet, clause = IntSet.of({value for _, value in node.moves}), posting.clause
    columns = [_column(posting, x, alphabet, when) for x in xs]
    layers = _unroll(posting, node, columns)
    if layers is None:
        clause([negation(when)])
        return
    states = {node.start: TRUE}
    for column, layer in zip(columns, layers, strict=True):
        posting.deadline.check()
        entering: defaultdict[int, list[Literal]] = defaultdict(list)
        supports: defaultdict[int, list[Literal]] = defaultdict(list)
        for state, steps in layer.items():
            taken = [states[state] if len(steps) == 1 else posting.new_support(when) for _ in steps]
            if len(steps) > 1:
                clause([negation(when), negation(states[state]), *taken])
            for step, (target, values) in zip(taken, steps.items(), strict=True):
                clause([negation(step), states[state]])
                clause([negation(when), negation(step), *[column[value] for value in values]])
                entering[target].append(step)
                for value in values:
                    supports[value].append(step)
        _require_support(posting, column, supports, when)
        states = {target: _any_of(posting, steps, when) for target, steps in entering.items()}


def _any_of(posting: Posting, literals: Sequence[Literal], when: Literal) -> Literal:
    if len(literals) == 1:
        return literals[0]
    whole = posting.new_support(when)
    posting.variables.tie_all(negation(whole), [negation(literal) for literal in literals])
    return whole


def _unroll(posting: Posting, node: Regular, columns: Sequence[Choices]) -> list[_Layer] | None:
    """Just the moves on some accepted path; None if there is no such path."""
    moves: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for (state, value), target in node.moves.items():
        moves[state].append((value, target))
    reached = [{node.start}]
    for column in columns:
        posting.deadline.check()
        reached.append(
            {to for state in reached[-1] for value, to in moves[state] if value in column}
        )
    useful = {state for state in reached.pop() if state in node.finals}
    layers: list[_Layer] = []
    for column, states in zip(reversed(columns), reversed(reached), strict=True):
        posting.deadline.check()
        layers.append({})
        for state in sorted(states):
            for value, target in moves[state]:
                if target in useful and value in column:
                    layers[-1].setdefault(state, {}).setdefault(target, []).append(value)
        useful = set(layers[-1])
    return layers[::-1] if useful else None


def _column(posting: Posting, x: View, values: IntSet, when: Literal) -> Choices:
    choices = posting.choices_within(x, values)
    posting.variables.confine(x, values, when)
    return choices


def _require_support(
    posting: Posting, column: Choices, supports: defaultdict[int, list[Literal]], when: Literal
) -> None:
    for value, literal in column.items():
        posting.clause([negation(when), negation(literal), *supports[value]])
