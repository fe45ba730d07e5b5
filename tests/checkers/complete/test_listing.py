"""All solutions, where clauses are learned between them."""

import itertools
from random import Random

import pytest

from tests.support import families
from tests.support.searches import assignments, finish, search_of


def listed_once_each(text):
    search = search_of(text)
    search.checker.engine.search.forgetting.room = 20
    found = [tuple(one.assignment) for one in finish(search)]
    assert search.outcome.complete
    # A repeat is not passed on, but costs a check. The first solution may come up twice.
    assert search.driver.checks <= len(found) + 2
    return sorted(found), search.checker.engine.search


@pytest.mark.parametrize("seed", range(8))
def test_overlapping_alternatives_give_no_repeats(seed):
    random = Random(seed)
    choices = [
        [(*random.sample(range(6), 3), random.randint(-2, 3)) for _ in range(3)] for _ in range(16)
    ]
    text = "var x[0..5] in 0..3;" + "".join(
        " or ".join(f"x[{a}] + x[{b}] <= x[{c}] + {k}" for a, b, c, k in choice) + ";"
        for choice in choices
    )
    assert listed_once_each(text)[0] == [
        x
        for x in itertools.product(range(4), repeat=6)
        if all(any(x[a] + x[b] <= x[c] + k for a, b, c, k in choice) for choice in choices)
    ]


@pytest.mark.parametrize(
    ("family", "slack"),
    [
        (families.tour, 30),
        (families.knapsack, 25),
        (families.elements, 20),
        (families.arithmetic, 12),
        (families.counts, 40),
        pytest.param(families.wide_with_holes, 8, marks=pytest.mark.too_large_to_audit),
        pytest.param(families.reified_globals, 0, marks=pytest.mark.too_large_to_audit),
    ],
)
def test_solutions_near_the_optimum_are_those_of_fd(family, slack):
    instance = family(Random(3), 4)
    text = instance.at_most(finish(search_of(instance.minimised()))[-1].objective + slack)
    found, inner = listed_once_each(text)
    assert found == sorted(set(map(tuple, assignments(text, "fd"))))
    assert min(len(found), inner.conflicts) > 1
