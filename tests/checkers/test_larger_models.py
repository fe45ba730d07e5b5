"""Permutation models large enough for matching, beliefs and swaps, and extreme values."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

import clpgenet
from clpgenet.model.evaluation import Evaluation
from tests.support.generator import Program
from tests.support.harness import PAPER, assert_agrees, model_of, seeded
from tests.support.meanings import COMPARISONS, OPERATORS

RANDOMS = st.randoms(use_true_random=True)


def structured(random):
    n, first = random.randint(5, 7), random.randint(-1, 2)
    last = first + n - 1

    def x():
        return f"x[{random.randint(first, last)}]"

    def some():
        return f"[{', '.join(f'x[{i}]' for i in random.sample(range(first, last + 1), 3))}]"

    def values(count):
        return random.sample(range(first, last + 1), count)

    kinds = [
        lambda: "alldifferent(x)",
        lambda: "circuit(x)",
        lambda: f"alldifferent(x[i] + i for i in {first}..{last})",
        lambda: f"exactly({random.randint(1, 2)}, x, {values(1)})",
        lambda: f"atmost(1, {some()}, {values(3)})",
        lambda: f"{x()} in {values(4)}",
        lambda: f"x[{x()}] != {x()}",
        lambda: f"{x()} + 2 <= {x()} or {x()} + 1 <= {x()}",
        lambda: f"sum({some()}) = {x()} + {random.randint(2, 9)}",
        lambda: f"table({some()}, {[values(3) for _ in range(40)]})",
    ]
    goals = [random.choice(kinds[:2])(), *(random.choice(kinds)() for _ in range(4))]
    random.shuffle(goals)
    return f"var x[{first}..{last}] in {first}..{last}; {'; '.join(goals)};"


@seeded(60)
@given(random=RANDOMS)
def test_permutation_models(random):
    text = structured(random)
    listed = clpgenet.solve(text, solver="fd", all_solutions=True).solutions
    known = Program(text, {tuple(solution["x"]) for solution in listed}, None)
    model = model_of(text)
    permutations = itertools.permutations(model.variables[0].domain)
    assert known.solutions == {
        p for p in permutations if all(map(Evaluation(p).value, model.goals))
    }
    for solver in [*PAPER, "guided", "lcg", "auto"]:
        assert_agrees(known, solver, max_cycles=300)


@seeded(150)
@given(random=RANDOMS)
def test_values_near_the_ends_of_64_bits(random):
    def large():
        return random.choice([-1, 1]) * (
            2 ** random.choice([1, 31, 60, 61, 62, 63]) - random.randint(2, 4)
        )

    domains = [sorted({large() for _ in range(3)}) for _ in range(3)]
    sign, test = random.choice(["+", "-", "div", "mod"]), random.choice(list(COMPARISONS))
    declared = "".join(
        f"var {name} in {values};" for name, values in zip("xyz", domains, strict=True)
    )
    text = f"{declared} x {sign} y {test} z; x != y; alldifferent([x, z, 0]);"
    solutions = {
        (x, y, z)
        for x, y, z in itertools.product(*domains)
        if (y or sign in "+-")
        and COMPARISONS[test](OPERATORS[sign](x, y), z)
        and x not in (0, y, z)
        and z
    }
    try:
        for solver in [*PAPER, "guided", "fd", "lcg"]:
            assert_agrees(Program(text, solutions, None), solver, max_cycles=200)
    except clpgenet.ClpError as error:
        if "could leave 64 bits" not in error.message:
            pytest.fail(f"{text}: {error}")
