"""Every solver against brute force, on generated constraints and whole programs."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clpgenet.checkers.complete.loading import variables
from clpgenet.checkers.guided import checker as guided_checker
from clpgenet.search import store
from tests.support.generator import CONSTRAINTS, TERMS, Generator, Piece
from tests.support.harness import SOLVERS, assert_agrees, seeded

RANDOMS = st.randoms(use_true_random=True)


def uses(generator, kind):
    """One constraint: plain, negated, and under `<->`."""
    made = getattr(generator, kind)(0)
    f = made if kind in CONSTRAINTS else generator.compared(made, generator.term(0))
    generator.domains["t"] = [0, 1]
    yield f
    yield Piece(f"not {f.text}", lambda v: not f.value(v))
    yield Piece(f"{f.text} <-> t = 1", lambda v: f.value(v) == (v["t"] == 1))


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("kind", CONSTRAINTS + TERMS)
@seeded(6)
@given(random=RANDOMS)
def test_each_constraint(kind, solver, random):
    generator = Generator(random, variables=2 if solver == "cpsat" else 3)
    for goal in uses(generator, kind):
        assert_agrees(generator.program([goal]), solver, max_cycles=500)


@pytest.mark.parametrize("solver", SOLVERS)
@seeded(120)
@given(
    random=RANDOMS, optimize=st.booleans(), check=st.sampled_from([None, "each", "choice", "end"])
)
def test_whole_programs(solver, random, optimize, check):
    program = Generator(random).whole_program(optimize)
    assert_agrees(program, solver, check=check, seed=random.randrange(99))


@pytest.mark.parametrize("solver", ["fd", "lcg", "guided", "auto"])
@seeded(120)
@given(random=RANDOMS, optimize=st.booleans())
def test_whole_programs_with_domains_treated_as_wide(solver, random, optimize):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(variables, "MOST_ENCODED", 0)
        patch.setattr(guided_checker, "_MOST_ENUMERATED", 2)
        patch.setattr(store, "_MOST_VALUES_TO_TRY", 2)
        assert_agrees(Generator(random).whole_program(optimize), solver)
