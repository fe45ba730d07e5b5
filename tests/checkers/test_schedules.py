"""The searches for schedules reach the proved optimum, and all that they report is right."""

from functools import partial

import pytest

from clpgenet.checkers.guided.schedules.making import make_search, suitable_schedule
from clpgenet.model.intset import INFINITY
from clpgenet.source.deadline import Deadline
from tests.support import local_searches, shops
from tests.support.random_shops import RandomShop

Case = partial(local_searches.Case, make_search)
SHOPS = shops.RECOGNISED | shops.WITH_EXTRAS


@pytest.mark.parametrize("name", SHOPS)
def test_a_shop_is_recognised(name):
    text, methods = SHOPS[name]
    case = Case(text, shops.shop_data(0))
    assert [type(method).__name__ for method in case.search().methods] == methods
    if name in shops.RECOGNISED:
        schedule = suitable_schedule(case.structure, Deadline())
        assert (schedule.other_constraints, schedule.other_cost) == ([], None)


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("name", SHOPS)
def test_a_shop_is_solved(name, seed):
    case = Case(SHOPS[name][0], shops.shop_data(seed))
    best = case.cost_of(case.optimum())
    assert case.run(case.search(seed), best) == best


def test_what_is_reported_of_a_random_shop_is_right():
    solved = 0
    for seed in range(150):
        case = Case(RandomShop(seed).text(), {})
        if not case.is_refuted and (search := case.search(seed)):
            solved += case.run(search, rounds=3) < INFINITY
    assert solved > 70


@pytest.mark.parametrize("name", shops.LINES)
def test_a_line_is_solved(name):
    case = Case(shops.LINES[name], shops.line_data(0))
    search, best = case.search(), case.cost_of(case.optimum())
    assert type(search).__name__ == "IteratedGreedy"
    assert case.run(search, best) == best


@pytest.mark.parametrize(
    ("text", "data"),
    [(SHOPS[name][0], shops.shop_data(2)) for name in ("flexible", "modes", "earliness")]
    + [(shops.LINES["side constraints"], shops.line_data(2))],
)
def test_an_adopted_solution_is_kept(text, data):
    case = Case(text, data)
    search, solution = case.search(), case.optimum()
    best = case.cost_of(solution)
    search.adopt(solution, best)
    assert case.run(search, rounds=2) == best


@pytest.mark.parametrize("name", ["changeovers", "project", "a side constraint"])
def test_deadlines_alone_are_met_or_nothing_is_claimed(name):
    text, data = SHOPS[name][0], shops.shop_data(3)
    case = Case(text, data)
    best = case.cost_of(case.optimum())
    for limit, cost in [(best, 0), (best - 1, INFINITY)]:
        case = Case(text.replace("minimize max(ends)", f"max(ends) <= {limit}"), data)
        assert case.run(case.search(), 0, rounds=6) == cost


@pytest.mark.parametrize("name", ["flexible", "lateness", "modes", "maximal lags"])
def test_a_seed_repeats(name):
    case, runs = Case(SHOPS[name][0], shops.shop_data(4, 5, 4)), []
    for _ in range(2):
        search = case.search(7)
        case.run(search, rounds=3)
        runs.append((search.solution(), search.work, search.moves, search.priced))
    assert runs[0] == runs[1]


@pytest.mark.parametrize(
    "text",
    [
        "var x, y in 0..9; x + y = 7; minimize x * y;",
        "var p[1..8] in 1..8; alldifferent(p); minimize max(p[k] * p[9 - k] for k in 1..4);",
        "var s[1..2] in 0..9; disjunctive(s, [2, 3]); var x[1..20] in 0..1; sum(x) mod 7 = s[1];",
    ],
)
def test_other_models_are_left_to_other_searches(text):
    assert Case(text, {}).search() is None


def test_a_line_whose_cost_is_a_sum_is_left_to_other_searches():
    text = shops.FLOW_SHOP + "minimize sum(at[k, last] for k in 1..n);"
    assert Case(text, shops.line_data(0, jobs=12)).search() is None
