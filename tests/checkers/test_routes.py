"""The search for routes reaches the proved optimum, and all that it reports is right."""

from functools import partial

import pytest

import clpgenet
from benchmarks.field.families import COSTS
from benchmarks.field.instances import MODELS, variants_of
from clpgenet.checkers.guided.routes.making import make_search
from clpgenet.model.intset import INFINITY
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.structure.routes.routing import find_routing
from tests.support import local_searches, rounds
from tests.support.searches import Polled

Case = partial(local_searches.Case, make_search)
NAMES = [*rounds.RECOGNISED, *rounds.WITH_SIDES]


def case_of(name, seed, customers, vans):
    return Case(rounds.program(name), rounds.data(seed, customers, vans))


def audit(case, search, steps=10, work=100_000):
    search.begin_round()
    for step in range(steps):
        search.advance(work, step / steps)
        search.audit()
    if search.best_cost < INFINITY:
        assert case.cost_of(search.solution()) == search.best_cost


@pytest.mark.parametrize("name", NAMES)
def test_a_round_is_recognised_and_priced_rightly(name):
    case = case_of(name, 1, 14, 3)
    search = case.search()
    rest = case.structure.find(find_routing, Deadline()).rest
    assert bool(rest.constraints or rest.cost) == (name in rounds.WITH_SIDES)
    assert search.other_decisions == (name == "another decision")
    audit(case, search)


@pytest.mark.parametrize("name", NAMES)
def test_a_round_is_solved(name):
    case = case_of(name, 0, 5, 2)
    best = case.cost_of(case.optimum())
    assert case.run(case.search(), best, rounds=12) == best


def test_odd_rules_are_never_misread():
    solved = 0
    for seed in range(60):
        case = Case(rounds.odd_program(seed), rounds.data(seed, 3 + seed % 4, 1 + seed % 3))
        if not case.is_refuted and (search := case.search()):
            audit(case, search, work=30_000)
            solved += search.best_cost < INFINITY
    assert solved > 20


@pytest.mark.parametrize(
    "rules",
    [
        "forall s in 1..n: next[s] <= vans -> x[s] <= 11;",
        "forall s in 1..n: next[s] <= vans -> x[s] >= 19;",
        "forall s in 1..vans: x[s] = 9 + s and x[next[s]] >= 9;",
        "x[n] = 16;",
    ],
)
@pytest.mark.parametrize("sign", "+-")
def test_an_equation_keeps_to_limits_at_both_ends_of_a_route(rules, sign):
    text = (
        rounds.program("tour")
        + f"""var x[1..n] in 0..30; {rules}
        forall s in 1..n: next[s] <= vans or x[next[s]] = x[s] {sign} (s - 4);"""
    )
    case = Case(text, rounds.data(0, 5, 2))
    best = case.cost_of(case.optimum())
    assert case.run(case.search(), best) == best


def test_kicks_find_the_tour_of_points_on_a_circle():
    """Its length is the number of points. Both kinds of matrix are tried."""
    ring = [[min((a - b) % 60, (b - a) % 60) for b in range(60)] for a in range(60)]
    one_way = [[(b - a) % 60 for b in range(60)] for a in range(60)]
    for apart in (ring, one_way):
        shuffled = [[apart[7 * a % 60][7 * b % 60] for b in range(60)] for a in range(60)]
        case = Case((MODELS / "tour.clp").read_text(), {"distance": shuffled})
        assert case.run(case.search(), 60) == 60


@pytest.mark.parametrize("name", ["windows", "prizes", "together", "another decision"])
def test_an_adopted_solution_is_kept(name):
    case = case_of(name, 0, 5, 2)
    search, solution = case.search(), case.optimum()
    search.adopt(solution, case.cost_of(solution))
    assert search.best_cost == case.cost_of(search.solution()) == case.cost_of(solution)
    audit(case, search)


def test_nothing_is_claimed_of_a_fleet_that_is_too_small():
    data = rounds.data(0, 8, 2)
    case = Case(rounds.program("loads"), data | {"capacity": (sum(data["demand"]) - 1) // 2})
    assert case.run(case.search(), rounds=5) == INFINITY


@pytest.mark.parametrize("name", ["tour", "windows", "fetch and deliver"])
def test_a_seed_repeats(name):
    case, runs = case_of(name, 2, 12, 3), []
    for _ in range(2):
        search = case.search(7)
        case.run(search, rounds=6)
        runs.append((search.best_cost, search.work, search.moves, search.priced))
    assert runs[0] == runs[1]


def test_reading_heeds_the_deadline():
    polls = []

    def poll():
        polls.append(None)
        if len(polls) > 50:
            raise OutOfTimeError

    with pytest.raises(OutOfTimeError):
        make_search(case_of("windows", 0, 30, 3).structure, 0, Polled(poll))


@pytest.mark.parametrize(
    "text",
    [
        "var x, y in 0..9; x + y = 7; minimize x * y;",
        "var next[1..3] in 1..3; circuit(next); var x[1..20] in 0..9; sum(x) mod 7 = next[1];",
        "var next[1..3] in 1..3; circuit([next[1], next[2] * next[3], next[3]]);",
    ],
)
def test_other_models_are_left_to_other_searches(text):
    assert Case(text, {}).search() is None


def test_guided_solves_a_round_with_side_constraints():
    data = {key: rounds.data(0, 60, 6)[key] for key in ("vans", "capacity", "demand", "distance")}
    text = variants_of("loads")["sides"].read_text()
    result = clpgenet.solve(text, data, solver="guided", max_solutions=1)
    assert COSTS["loads"](data, result.solutions[-1]) == result.objective
