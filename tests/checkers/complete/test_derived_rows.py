"""Rows and sums of rows that the relaxation derives, held to brute force."""

from itertools import product
from random import Random

import pytest

from clpgenet.checkers.complete.bounds.relaxation import gomory
from clpgenet.checkers.complete.bounds.relaxation.envelopes import envelop
from clpgenet.checkers.complete.bounds.relaxation.integer_sums import combination
from clpgenet.checkers.complete.bounds.relaxation.rows import Rows
from clpgenet.checkers.complete.bounds.relaxation.solver import Solver
from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.variables import Variables
from clpgenet.model.expressions import OPERATORS
from clpgenet.model.intset import INFINITY
from clpgenet.source.deadline import Deadline
from tests.support.eagerness import everything_early
from tests.support.searches import finish, finish_within, search_of


def rows_over(ranges):
    engine = Engine(0, True)
    sides = [engine.add_variable(*ends) for ends in ranges]
    return Rows(engine, Variables(engine), Deadline()), sides


def holds(row, point):
    return row.lower <= sum(weight * point[side] for weight, side in row.terms) <= row.upper


def random_system(random, size):
    """Some rows, and the whole points that satisfy them."""
    ranges = [(low := random.randint(-3, 2), low + random.randint(1, 4)) for _ in range(3)]
    rows, sides = rows_over(ranges)
    box = product(*(range(low, high + 1) for low, high in ranges))
    points = [dict(zip(sides, values, strict=True)) for values in box]
    inside, system = random.choice(points), []
    for _ in range(3):
        weighted = [(random.randint(-size, size), (side, 0)) for side in sides]
        value = sum(weight * inside[side] for weight, (side, _) in weighted)
        lower = random.choice([-INFINITY, value, value - random.randint(0, size)])
        upper = random.choice([INFINITY, value, value + random.randint(0, size)])
        system += filter(None, [rows.sum_row(weighted, lower, upper)])
    return rows, system, [point for point in points if all(holds(row, point) for row in system)]


def test_a_gomory_cut_is_true_whatever_the_multipliers(monkeypatch):
    monkeypatch.setattr(gomory, "_LEAST_DISTANCE", -1e9)
    random, cuts = Random(0), 0
    for _ in range(1_000):
        rows, system, points = random_system(random, 7)
        multiplied = [(random.randint(-9, 9) / random.randint(2, 7), row) for row in system]
        near = {side: random.uniform(-3, 6) for side in points[0]}
        if cut := gomory.gomory_cut(multiplied, rows, near):
            assert all(holds(cut, point) for point in points)
            cuts += 1
    assert cuts > 200


@pytest.mark.parametrize("size", [5, 10**17])
def test_a_sum_of_large_rows_is_true_and_fits(size):
    random, sums = Random(0), 0
    for _ in range(300):
        rows, system, points = random_system(random, size)
        multipliers = [random.uniform(-1, 1) * 10 ** random.randint(-9, 9) for _ in system]
        if found := combination(multipliers, system, rows):
            weights, limit = found.result
            assert all(sum(w * point[x] for x, w in weights.items()) <= limit for point in points)
            assert max(found.result.magnitude(rows), abs(limit)) < 2**62
            sums += 1
    assert sums > 200


def test_an_envelope_holds_of_every_value():
    random, checked = Random(0), 0
    for _ in range(600):
        ranges = [(low := random.randint(-4, 3), low + random.choice([0, 1, 5])) for _ in range(2)]
        rows, (x, y, z) = rows_over([*ranges, (-(10**12), 10**12)])
        a, b = ((random.choice([x, y]) + random.randint(0, 1), random.randint(-2, 2)) for _ in "ab")
        operator = random.choice(["*", "^", "+", "div"])
        envelop(rows, [(operator, a, b, (z, 0))], lambda _: random.randint(-9, 9))
        for values in product(*(range(low, high + 1) for low, high in ranges)):
            point = dict(zip((x, y), values, strict=True))
            left, right = (k + point[side & ~1] * (-1) ** side for side, k in (a, b))
            point[z] = left + right if operator == "+" else OPERATORS[operator](left, right)
            assert all(holds(row, point) for row in rows.firm + rows.lazy)
        checked += len(rows.firm + rows.lazy)
    assert checked > 400


def lots(demands):
    return f"""param d = {demands}; param n = len(d);
        var made[1..n] in 0..300; var on[1..n] in 0..1; var stock[0..n] in 0..600; stock[0] = 0;
        forall t in 1..n: stock[t] = stock[t - 1] + made[t] - d[t] and made[t] <= 300 * on[t];
        minimize sum(100 * on[t] + stock[t] for t in 1..n);"""


def test_gomorys_cuts_raise_the_bound_and_spare_the_optimum(audit, monkeypatch):
    text, solvers = lots([8, 36, 54, 4, 16, 31]), []
    best = finish(search_of(text))[-1]
    audit.known.append(best.assignment)
    everything_early(monkeypatch, assumptions=False, slice_of_work=1_000)
    solve_root = Solver.solve_root

    def unhurried(solver, _, deadline):
        solvers.append(solver)
        return solve_root(solver, INFINITY, deadline)

    monkeypatch.setattr(Solver, "solve_root", unhurried)
    assert finish(search_of(text))[-1].objective == best.objective
    assert any(own._gomory_rows and own._rounds.has_paid(best.objective) for own in solvers)


@pytest.mark.parametrize("unit", [10**12, 10**15, 10**16], ids="{:.0e}".format)
def test_large_rows_are_added_up_exactly(unit, audit, monkeypatch):
    rates = [unit * whole + rest for whole, rest in [(3, 1), (2, 7), (3, 0), (5, 2), (2, 9)]]
    everything_early(monkeypatch, assumptions=False, slice_of_work=30)
    audit.known.append([0, 9, 5, 0, 9])
    text = f"var h[1..5] in 0..9; sum(h) = 23; minimize sum({rates}[p] * h[p] for p in 1..5);"
    assert finish(search_of(text))[-1].objective == 9 * (rates[1] + rates[4]) + 5 * rates[2]
    assert audit.seen["rounding"] > 0


@pytest.mark.too_large_to_audit
@pytest.mark.parametrize(
    ("term", "cost"),
    [
        ("(h[e] - 10 * e)^2", lambda e, h: (h - 10 * e) ** 2),
        ("-h[e] * (400 + e - h[e])", lambda e, h: -h * (400 + e - h)),
        ("e * h[e]^3", lambda e, h: e * h**3),
    ],
)
def test_convex_costs_are_proved_by_their_tangents(term, cost):
    hours = dict.fromkeys(range(1, 13), 0)
    for _ in range(2003):
        hours[min(hours, key=lambda e: cost(e, hours[e] + 1) - cost(e, hours[e]))] += 1
    search = search_of(
        f"var h[1..12] in 0..999; sum(h) = 2003; minimize sum({term} for e in 1..12);"
    )
    assert finish_within(search, 600_000_000) == sum(map(cost, hours, hours.values()))
