"""Finds, among a sum's terms, those that count the values that a list takes, as `nvalue`'s do."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from clpgenet.checkers.complete.loading.pairs import View, at_least
from clpgenet.checkers.complete.loading.posting import Posting, ValuesInUse
from clpgenet.model.expressions import Expression, Linear, Or, Term
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import UNARY

Item = tuple[tuple[int, ...], tuple[Expression, ...]]  # a weighted sum, most often of one term

_complement = lru_cache(maxsize=4096)(IntSet.__invert__)


class _Run(NamedTuple):
    """Terms in a row with one weight. Each holds if any of its items is in its set. A `covered`
    item is always in one of its sets."""

    start: int
    tests: list[dict[Item, IntSet]]
    covered: list[Item]


def regrouped(
    posting: Posting,
    weighted: Sequence[tuple[int, View]],
    terms: Sequence[Expression],
    handle_of: Callable[[Expression], View],
) -> list[tuple[int, View]]:
    """The same sum, where terms of which one must hold are added up first, to 1 or more."""

    def bounds(x: Expression) -> tuple[int, int]:
        return posting.bounds(handle_of(x)) if isinstance(x, Term) else (0, 1)

    def values_of(item: Item) -> IntSet:
        if _is_plain(item):
            return posting.variables.values(handle_of(item[1][0]))
        ends = [sorted(k * end for end in bounds(x)) for k, x in zip(*item, strict=True)]
        return IntSet(((sum(low for low, _ in ends), sum(high for _, high in ends)),))

    sums, done = [], 0
    for start, tests, covered in _runs([weight for weight, _ in weighted], terms, values_of):
        posting.deadline.check()
        flags = [(1, flag) for _, flag in weighted[start : start + len(tests)]]
        total = posting.terms.total(flags, 0)
        posting.clause([at_least(total, 1)])
        plain = {handle_of(item[1][0]): item for item in covered if _is_plain(item)}
        posting.structures.values_in_use.append(ValuesInUse(_takers(tests, plain), total))
        sums += [*weighted[done:start], (weighted[start][0], total)]
        done = start + len(tests)
    return [*sums, *weighted[done:]]


def _is_plain(item: Item) -> bool:
    return item[0] == UNARY and isinstance(item[1][0], Term)


def _takers(
    tests: Sequence[Mapping[Item, IntSet]], items: Mapping[View, Item]
) -> list[dict[View, int]]:
    """Of the items that each test asks for one value at most."""
    several = {item for own in tests for item, values in own.items() if values.size != 1}
    views = {item: view for view, item in items.items() if item not in several}
    return [{views[x]: values.low for x, values in own.items() if x in views} for own in tests]


def _runs(
    weights: Sequence[int], terms: Sequence[Expression], values_of: Callable[[Item], IntSet]
) -> Iterator[_Run]:
    run, left = _Run(0, [], []), dict[Item, IntSet]()
    for place, term in enumerate([*terms, None]):
        parts = term.operands if type(term) is Or else [term]
        tests = {(x.coefficients, x.operands): x.allowed for x in parts if type(x) is Linear}
        is_done = run.covered and not any(map(left.get, tests))
        if not (tests and run.tests) or is_done or weights[place] != weights[run.start]:
            if run.covered and len(run.tests) > 1:
                yield run
            run, left = _Run(place, [], []), {}
        if tests:
            run.tests.append(tests)
        for item, values in tests.items():
            before = left[item] if item in left else values_of(item)
            left[item] = before & _complement(values)
            if before and not left[item]:
                run.covered.append(item)
