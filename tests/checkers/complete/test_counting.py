"""Bounds from counting: values in use, bins and counts of one list."""

from functools import cache
from itertools import product
from random import Random

import pytest

from clpgenet.checkers.complete.bounds.fewest_bins import fewest_bins
from clpgenet.checkers.complete.checker import CompleteChecker
from clpgenet.source.deadline import Deadline
from tests.support.eagerness import everything_early
from tests.support.searches import finish, finish_within, search_of


def fewest_by_trial(sizes, rooms):
    @cache
    def fewest(place, loads):
        if place == len(sizes):
            return sum(map(bool, loads))
        tries = [
            fewest(place + 1, (*loads[:k], loads[k] + sizes[place], *loads[k + 1 :]))
            for k in range(len(rooms))
            if loads[k] + sizes[place] <= rooms[k]
        ]
        return min(tries, default=10**9)

    return fewest(0, (0,) * len(rooms))


def test_no_packing_has_fewer_bins_than_the_bound():
    random, tight = Random(0), 0
    for _ in range(600):
        room = random.randint(1, 14)
        sizes = [random.randint(0, room) for _ in range(random.randint(0, 6))]
        rooms = [random.choice([room, room, random.randint(0, room)]) for _ in range(4)]
        bound, least = fewest_bins(sizes, rooms), fewest_by_trial(sizes, rooms)
        assert bound <= least
        tight += bound == least
    assert tight > 400


def random_program(random):
    """With the cost of each solution, by its `x`, and the sizes of the items."""
    lows = [random.randint(0, 1) for _ in range(5)]
    domains = [range(low, low + random.randint(2, 4)) for low in lows]
    sizes = [random.randint(1, 4) for _ in lows]
    rooms = [random.randint(3, 7) for _ in range(5)]
    text = "var x[1..5] in 0..4;" + "".join(
        f"x[{i}] in {own[0]}..{own[-1]};" for i, own in enumerate(domains, 1)
    )

    def load(x, value, weights=sizes):
        return sum(weight for own, weight in zip(x, weights, strict=True) if own == value)

    limit, fits = random.choice(
        [
            ("forall v in 0..4: count(x, v) <= 2;", lambda x, v: x.count(v) <= 2),
            ("forall v in 1..4: count(x, v) <= 1;", lambda x, v: v == 0 or x.count(v) <= 1),
            ("alldifferent(x[1..3]);", lambda x, v: x[:3].count(v) <= 1),
            (
                f"cumulative(x, [1, 1, 1, 1, 0], {sizes}, 5);",
                lambda x, v: load((*x[:4], 9), v) <= 5,
            ),
            (
                f"forall v in 0..4: sum({sizes}[i] * (x[i] = v) for i in 1..5) <= {rooms}[v + 1];",
                lambda x, v: load(x, v) <= rooms[v],
            ),
            (
                f"var l[0..4] in 0..{rooms[0]}; binpacking(x, {sizes}, l);",
                lambda x, v: load(x, v) <= rooms[0],
            ),
        ]
    )
    objective, cost = random.choice(
        [
            ("nvalue(x)", lambda x: len(set(x))),
            ("nvalue(x[1..3]) + nvalue(x[3..5])", lambda x: len(set(x[:3])) + len(set(x[2:]))),
            ("3 * nvalue(x) - nvalue(x[2..4])", lambda x: 3 * len(set(x)) - len(set(x[1:4]))),
            ("nvalue(x ++ [x[1] + 1, x[2], 2])", lambda x: len({*x, x[0] + 1, 2})),
            ("nvalue([x[1] + x[2], abs(x[3] - 2)])", lambda x: len({x[0] + x[1], abs(x[2] - 2)})),
            ("sum((exists y in x: y = v) for v in 1..3)", lambda x: len(set(x) & {1, 2, 3})),
            (
                "sum(count(x, v)^2 for v in 1..4)",
                lambda x: sum(x.count(v) ** 2 for v in range(1, 5)),
            ),
            ("x[1] + 9 * (nvalue(x) >= 3)", lambda x: x[0] + 9 * (len(set(x)) >= 3)),
        ]
    )
    costs = {x: cost(x) for x in product(*domains) if all(fits(x, v) for v in range(5))}
    return f"{text} {limit} minimize {objective};", costs, sizes


@pytest.mark.parametrize("seed", range(60))
def test_counting_agrees_with_brute_force(seed, audit, monkeypatch):
    text, costs, sizes = random_program(Random(seed))
    everything_early(monkeypatch, relaxation=False, assumptions=False)
    monkeypatch.setattr(CompleteChecker, "_is_descending", lambda _: False)
    for x in sorted(costs, key=costs.get)[:3]:
        loads = [
            sum(size for own, size in zip(x, sizes, strict=True) if own == v) for v in range(5)
        ]
        audit.known.append([*x, *(loads if "binpacking" in text else ())])
    search = search_of(text)
    finish(search)
    assert search.outcome.complete
    assert search.outcome.objective == min(costs.values(), default=None), text


@pytest.mark.parametrize("lists", ["x[1..3], x[4..6]", "x[1..4], x[3..6], [x[1]]", "x, x"])
def test_a_sum_of_penalties_is_never_bounded_below_nothing(lists):
    cost = f"sum(nvalue(y div 2 for y in own) - 1 for own in [{lists}])"
    text = f"var x[1..6] in 0..7; minimize x[1] + {cost};"
    search = search_of(text)
    next(search.run(Deadline(), None))
    assert search.checker.bound() == 0


ITEMS = "param size = [34 + i mod 9 for i in 1..41]; var b[1..41] in 1..30;"
PACKED = ITEMS + "var load[1..30] in 0..100; binpacking(b, size, load);"


@pytest.mark.too_large_to_audit
@pytest.mark.parametrize(
    "text",
    [
        PACKED + "minimize sum(load[k] > 0 for k in 1..30);",
        PACKED + "minimize nvalue(b);",
        PACKED + "minimize max(b);",
        ITEMS + "cumulative(b, [1 for _ in size], size, 100); minimize nvalue(b);",
        ITEMS + "forall k in 1..30: atmost(2, b, [k]); var n in 0..99; n = nvalue(b); minimize n;",
    ],
    ids=range(5),
)
def test_capacities_force_a_number_of_bins(text):
    assert finish_within(search_of(text), 50_000_000) == 21
