"""Variables that an equation defines: `guided` computes them, and answers stay the same."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import clpgenet
from clpgenet.source.deadline import Deadline
from clpgenet.structure.computed import Computed
from tests.support.generator import Generator, Piece, false_if_undefined
from tests.support.harness import assert_agrees, model_of, planted_graph, seeded

RANDOMS = st.randoms(use_true_random=True)


def computed(text):
    chosen = Computed()
    chosen.choose(model_of("var x, y in 0..3;" + text).goals, (), Deadline())
    return [variable.name for variable in chosen.values]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("var s in 0..6; x + y = s;", ["s"]),
        ("var s in 0..1; s = abs(x - y);", ["s"]),
        ("var b in 0..1; x < y <-> b = 0;", ["b"]),
        ("var s in 0..6; var t in 0..40; t = s * s; s = x + y;", ["s", "t"]),
        ("var z in 0..3; x + y = z;", []),
        ("var s in 0..9; s = x + 1;", []),
        ("var s in 0..9; 2 * s = x + y;", []),
        ("var s in 0..9; s = s * x;", []),
        ("var s, t in 0..9; s = t * x; t = s * y;", []),
        ("var s in 0..6; s = x + y; alldifferent([s, x, y]);", []),
    ],
)
def test_what_is_computed(text, names):
    assert computed(text) == names


def test_a_long_sum_that_many_constraints_read_is_searched():
    text = "var z[1..1000] in 0..1; var s in 0..999; s = sum(z); forall i in 1..{}: z[i] <= s;"
    assert (computed(text.format(10)), computed(text.format(1000))) == (["s"], [])


def definitions(generator):
    """Two more variables, the second of which may depend on the first."""
    random, term = generator.random, generator.term(1)
    generator.domains["s"] = sorted(random.sample(range(-4, 7), 8))
    yield false_if_undefined(f"s = {term.text}", lambda v: v["s"] == term.value(v))
    condition, on = generator.formula(1), random.choice([-1, 2])
    generator.domains["flag"] = [-1, 2]
    yield Piece(
        f"flag = {on} <-> {condition.text}", lambda v: (v["flag"] == on) == condition.value(v)
    )


@pytest.mark.parametrize("solver", ["guided", "fd"])
@seeded(150)
@given(random=RANDOMS, sense=st.sampled_from([None, "minimize", "maximize"]))
def test_definitions_agree_with_brute_force(solver, random, sense):
    generator = Generator(random, variables=2)
    goals = [*definitions(generator), generator.formula(1)]
    random.shuffle(goals)
    program = generator.program(goals, sense and (sense, generator.term(1)))
    assert_agrees(program, solver, max_cycles=500, check=random.choice([None, "each"]))


def test_a_definition_is_narrowed_and_taken_back():
    session = clpgenet.Session(solver="guided")
    for entry in ["var x, y in 1..9; var s in 0..99", "s = x * y", "s > 80"]:
        session.add(entry)
        result = session.solve()
    assert result.solutions == [{"x": 9, "y": 9, "s": 81}]
    session.undo()
    session.undo()
    session.add("s = 97 + x - y; s > 98; y > 6")
    assert session.solve().solutions == [{"x": 9, "y": 7, "s": 99}]


def test_a_named_cost_does_not_hold_the_search_back():
    text = """param nodes; param k; param edges; param m = len(edges);
        var x[1..nodes] in 1..k; var cut[1..m] in 0..1; var total in 0..m;
        forall i in 1..m: cut[i] = 1 <-> x[edges[i, 1]] != x[edges[i, 2]];
        total = sum(cut); maximize total;"""
    graph = planted_graph(Random(0), 60, 2, 300)
    assert clpgenet.solve(text, graph, solver="guided", max_cycles=3000).objective == 300
