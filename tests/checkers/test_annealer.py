"""The annealer alone, on budgets of work, with its prices held to evaluation from scratch."""

from itertools import permutations
from random import Random

import pytest

import clpgenet
from benchmarks.field.families import COSTS
from benchmarks.field.growth import roster
from benchmarks.field.instances import MODELS
from clpgenet.checkers.guided.annealing import annealer
from clpgenet.checkers.guided.annealing.making import make_search
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.intset import INFINITY
from clpgenet.source.deadline import Deadline
from clpgenet.structure.reading import read
from tests.support.generator import Generator
from tests.support.harness import model_of, planted_graph

pytestmark = pytest.mark.too_large_to_audit


@pytest.fixture(autouse=True)
def audited(monkeypatch):
    monkeypatch.setattr(annealer, "_IS_AUDITED", True)


def annealed(text, work, steps=20, **params):
    """The objective that one round reaches, which is to be least, and the values shown."""
    model = model_of(text, **params)
    domains, cost = [x.domain for x in model.variables], model.objective.expression
    structure = read(model.variables, domains, model.goals, cost, Deadline(), model.outputs)
    search = make_search(structure, 0, Deadline())
    if search is None:
        return None, {}
    search.begin_round()
    for step in range(steps):
        search.advance(work // steps, step / steps)
    if search.best_cost == INFINITY:
        return None, {}
    values = search.solution()
    value_of = Evaluation(values).value
    assert all(value in x.domain for x, value in zip(model.variables, values, strict=True)), text
    assert all(map(value_of, model.goals)), text
    assert value_of(cost) == search.best_cost, text
    return search.best_cost, {own.name: own.under(value_of) for own in model.shown}


def test_what_it_finds_in_random_programs_is_a_solution():
    texts = [Generator(Random(seed)).whole_program(True).text for seed in range(80)]
    found = [annealed(text, 60_000, 3)[0] for text in texts if model_of(text).objective]
    assert sum(cost is not None for cost in found) > 20


def test_a_layout_reaches_the_optimum():
    source = Random(0)
    flow, distance = ([[source.randint(0, 9) for _ in range(7)] for _ in range(7)] for _ in "12")
    params = {"flow": flow, "distance": distance}
    best = min(COSTS["layout"](params, {"place": p}) for p in permutations(range(1, 8)))
    assert annealed((MODELS / "layout.clp").read_text(), 5_000_000, **params)[0] == best


def test_a_roster_is_as_good_with_flags_and_shortfalls_as_with_shifts():
    params = roster(10, 2, Random(1))
    plain, shown = annealed((MODELS / "roster.clp").read_text(), 60_000_000, **params)
    assert COSTS["roster"](params, shown) == plain
    flags, shown = annealed((MODELS / "variants/roster.flags.clp").read_text(), 10**8, **params)
    assert COSTS["roster"](params, shown) == flags
    assert abs(flags - plain) <= 210  # two shifts uncovered


@pytest.mark.parametrize("model", ["courses.clp", "variants/courses.pairs.clp"])
def test_a_full_timetable_reaches_the_optimum(model):
    """Every room is taken in every period, so no lecture can move alone."""
    params = {"days": 2, "per_day": 3, "seats": [20, 40], "unavailable": [[1, 0], [2, 5]]}
    params |= {"course": [1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 5, 5], "students": [35, 15, 30, 25, 10]}
    params |= {"least_days": [2] * 5, "curricula": [[1, 3], [2, 4]], "teachers": [[4, 5]]}
    best = clpgenet.solve((MODELS / "courses.clp").read_text(), params, solver="cpsat").objective
    assert annealed((MODELS / model).read_text(), 20_000_000, **params)[0] == best


def test_it_crosses_broken_ground_to_colour_a_graph():
    text = """param nodes; param k; param edges; var c[1..nodes] in 1..k;
        forall (a, b) in edges: c[a] != c[b]; minimize count(c, 1);"""
    assert annealed(text, 20_000_000, **planted_graph(Random(0), 60, 5, 500))[0] <= 12


def test_a_packing_moves_its_items_and_computes_its_loads():
    sizes = [13, 17, 20, 9, 21, 20, 11, 14, 25, 8, 12, 30]
    text = """param sizes; var bin[1..12] in 1..4; var load[1..4] in 0..200;
        binpacking(bin, sizes, load); minimize max(load);"""
    assert annealed(text, 10_000_000, sizes=sizes)[0] == 50


@pytest.mark.parametrize(
    "text",
    [
        "var x in -9223372036854775806..9223372036854775806; minimize x mod 3;",
        "var x in 0..1; var y in 0..3; minimize 9000000000000000000 * x - y;",
        "var x in 2000000000000000000..2000000000000000001; minimize (x mod 2) * 4000000000000;",
    ],
)
def test_values_near_64_bits_are_searched_rightly_or_left_to_others(text):
    assert annealed(text, 100_000)[0] in (None, clpgenet.solve(text, solver="lcg").objective)
