"""A move's price, held to plain evaluation before and after it."""

from random import Random

import pytest

from clpgenet.gates.flat import netlist
from clpgenet.gates.pricing import Pricing
from clpgenet.model.evaluation import Evaluation
from clpgenet.source.deadline import Deadline
from tests.support import families
from tests.support.generator import Generator
from tests.support.harness import model_of

LAYOUT = """param flow; param distance; param n = len(flow); var place[1..n] in 1..n;
    alldifferent(place);
    minimize sum(flow[a, b] * distance[place[a], place[b]] for a in 1..n, b in 1..n);"""


def assert_prices_are_right(model, source, moves=40):
    domains, cost = [x.domain for x in model.variables], model.objective.expression
    pricing = Pricing(domains, model.goals, cost, Deadline())
    values = [domain.low for domain in domains]
    for _ in range(moves):
        changed = source.sample(range(len(values)), source.randint(1, min(3, len(values))))
        changes = {n: source.randint(*source.choice(domains[n].spans)) for n in changed}
        keep, before = source.random() < 0.6, (pricing.cost, pricing.broken)
        price = pricing.try_move(changes, keep=keep)
        if keep:
            values = [changes.get(n, value) for n, value in enumerate(values)]
        value_of = Evaluation(values).value
        assert pricing.cost == value_of(cost)
        assert (pricing.broken == 0) == all(map(value_of, model.goals))
        if keep and before[1] == pricing.broken == 0:
            assert price == pytest.approx(pricing.cost - before[0])


@pytest.mark.parametrize("tabulates", [True, False])
def test_random_programs(tabulates, monkeypatch):
    if not tabulates:
        monkeypatch.setattr(netlist, "_ALWAYS_TABULATED", 0)
        monkeypatch.setattr(netlist, "_MOST_CELLS", 0)
    for seed in range(60 * tabulates, 60 * tabulates + 60):
        model = model_of(Generator(Random(seed)).whole_program(True).text)
        if model.variables and model.objective:
            assert_prices_are_right(model, Random(seed))


@pytest.mark.parametrize("family", families.FAMILIES)
def test_a_model_of_each_kind(family):
    assert_prices_are_right(model_of(family(Random(0), 4).minimised()), Random(0), 200)


@pytest.mark.parametrize("is_symmetric", [True, False])
def test_look_ups_by_two_variables(is_symmetric):
    source = Random(1)
    flow, distance = ([[source.randint(0, 9) for _ in range(9)] for _ in range(9)] for _ in "12")
    if is_symmetric:
        distance = [[distance[min(a, b)][max(a, b)] for b in range(9)] for a in range(9)]
    assert_prices_are_right(model_of(LAYOUT, flow=flow, distance=distance), source, 200)


def test_wide_domains_and_a_long_maximum():
    text = """var x[1..30] in -1000000000..1000000000; var k in 0..31; alldifferent(x[1..3]);
        x[1] + 5 <= x[2] or x[2] + 7 <= x[1]; abs(x[3] - x[4]) > 1000;
        minimize max(x) - min(x) + x[5] * x[6] div 7 + (if k in 1..30 then x[k] else 0);"""
    assert_prices_are_right(model_of(text), Random(2), 300)


def test_tests_for_one_value_of_many():
    text = """var x[1..3] in 1..9; var y[1..3] in 0..99;
        let slot[i in 1..3] = 10 * x[i] + y[i] mod 3;
        forall s in 10..92: count(slot, s) <= 1; y[1] - y[2] != 4 or y[3] = 7;
        minimize sum(v * (count(y, v) + (2 * y[1] != v)) for v in -2..101);"""
    assert_prices_are_right(model_of(text), Random(3), 300)


def test_a_change_touches_only_the_counts_of_its_two_values():
    def work_of_a_move(values):
        text = f"""var x[1..20] in 1..{values}; forall v in 1..{values}: count(x, v) <= 2;
            minimize sum(count(x, v)^2 for v in 1..{values});"""
        model = model_of(text)
        domains = [x.domain for x in model.variables]
        pricing = Pricing(domains, model.goals, model.objective.expression, Deadline())
        before = pricing.work
        pricing.try_move({3: 4}, keep=True)
        return pricing.work - before

    assert work_of_a_move(200) == work_of_a_move(10)
