"""A time limit may fall anywhere in the loading, and the next search goes on from there."""

from itertools import count
from random import Random

import pytest

from clpgenet.source.deadline import OutOfTimeError
from tests.support import families
from tests.support.generator import Generator
from tests.support.searches import Polled, finish, search_of


def interrupt_often(search, random, longest):
    """Returns how many tries the first solution, or the refutation, took."""
    for tries in count(1):
        polls = iter(range(random.randint(1, longest + tries // 20)))

        def poll(polls=polls):
            if next(polls, None) is None:
                raise OutOfTimeError

        list(search.run(Polled(poll), 1, optimize=False))
        if search.outcome.limit is None:
            return tries


@pytest.mark.parametrize("family", families.FAMILIES)
def test_the_optimum_is_the_same(family):
    text = family(Random(4), 4).minimised()
    search = search_of(text)
    assert interrupt_often(search, Random(0), 6) > 1
    assert finish(search)[-1].objective == finish(search_of(text))[-1].objective


@pytest.mark.parametrize("solver", ["fd", "lcg"])
def test_the_solutions_are_the_same(solver):
    for seed in range(80):
        random = Random(seed)
        program = Generator(random, variables=3).whole_program()
        search = search_of(program.text, solver)
        interrupt_often(search, random, 3)
        assert {tuple(found.assignment) for found in finish(search)} == program.solutions
