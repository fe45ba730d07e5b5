"""Bounds that would count through a huge domain."""

from itertools import count

import pytest

from clpgenet.checkers.complete.core.inspection import Trail
from tests.support.searches import Polled, finish, finish_within, search_of

HUGE = "var x, y, z in -10^15..10^15; var b in 0..1;"
CYCLES = [
    ["x < y", "y < x"],
    ["2 * x < 3 * y", "3 * y < 2 * x"],
    ["x = abs(x) + 2"],
    ["x + z < y", "y < x", "z >= 0"],
    ["5 * x + 1 <= 7 * y", "7 * y <= 3 * z", "3 * z <= 5 * x"],
    ["max(x, z) < y", "y <= x"],
]


@pytest.mark.parametrize("solver", ["fd", "lcg"])
@pytest.mark.parametrize("goals", CYCLES, ids="; ".join)
def test_a_cycle_is_refuted_at_the_root(goals, solver, audit):
    search = search_of(HUGE + "".join(f"{goal};" for goal in goals), solver)
    assert (finish(search), search.outcome.status) == ([], "unsat")
    assert (search.checker.engine.search.decisions, audit.seen["cycle"]) == (0, 1)


@pytest.mark.parametrize("solver", ["fd", "lcg"])
@pytest.mark.parametrize("goals", CYCLES, ids="; ".join)
def test_a_cycle_is_refuted_under_a_decision(goals, solver, audit):
    audit.known.append([0, 0, 0, 1])
    wishes = "".join(f"b + ({goal}) >= 1;" for goal in goals)
    search = search_of(f"{HUGE} {wishes} minimize b;", solver)
    finish(search)
    assert (search.outcome.status, search.outcome.objective) == ("optimal", 1)
    assert audit.seen["cycle"] > 0


WIDE = "var x, y in 1..10^12;"
PRODUCTS = [
    WIDE + "var k in 1..3; k * x < x;",
    WIDE + "var k in 1..3; k * x > 3 * x;",
    WIDE + "var k in -3..-1; k * x > -x;",
    WIDE + "var k in 1..3; x div k > x;",
    WIDE + "var k in 3..3; k * x < k * y; y <= x;",
    "var x in -10^12..-1; var k in 2..4; x * k > 2 * x;",
    "var x in 1..10^9; var k in 1..1; x ^ k < x;",
    "var x, y in 1..10^9; x * y < x;",
]


@pytest.mark.parametrize("text", PRODUCTS)
def test_a_cycle_through_a_product_is_refuted_at_the_root(text, audit):
    search = search_of(text)
    assert (finish(search), search.outcome.status) == ([], "unsat")
    assert (search.checker.engine.search.decisions, audit.seen["cycle"]) == (0, 1)


@pytest.mark.parametrize("goals", [("x >= 0", "k * x < x"), ("x <= 0", "k * x > x")], ids=str)
def test_a_cycle_through_a_product_rests_on_the_sign_that_was_decided(goals, audit):
    wishes = "".join(f"b + ({goal}) >= 1;" for goal in goals)
    search = search_of(
        f"var x in -10^12..10^12; var k in 1..3; var b in 0..1; {wishes} minimize b;"
    )
    assert (finish(search)[-1].objective, audit.seen["cycle"] > 0) == (1, True)


@pytest.mark.too_large_to_audit
@pytest.mark.parametrize(
    ("text", "best"),
    [
        ("var x in -10^12..10^12; var k in 1..3; k * x < x; maximize x;", -1),
        ("var x in 1..10^12; var k in 1..100; k * x > 50 * x; minimize k;", 51),
        ("var x in 1..10^12; var k, j in 1..4; k * x < j * x; minimize j - k;", 1),
        ("var x in 1..10^9; var k in 0..2; x ^ k < x; maximize k;", 0),
    ],
)
def test_a_creep_through_a_product_is_left_to_branching(text, best):
    assert finish_within(search_of(text), 500_000_000) == best


@pytest.mark.too_large_to_audit
@pytest.mark.parametrize(
    ("goal", "holds"),
    [
        ("k * x >= 1000 * y", lambda k, x, y: k * x >= 1000 * y),
        ("k * -x <= -1000 * y", lambda k, x, y: k * -x <= -1000 * y),
        ("-k * x <= -1000 * y", lambda k, x, y: -k * x <= -1000 * y),
        ("k * y <= 999 * x", lambda k, x, y: k * y <= 999 * x),
        ("(1000 * y) div k <= x", lambda k, x, y: 1000 * y // k <= x),
        ("(999 * x) div k >= y", lambda k, x, y: 999 * x // k >= y),
        ("(-999 * x) div k <= -y", lambda k, x, y: -999 * x // k <= -y),
    ],
)
def test_a_long_creep_through_a_product_that_ends_is_not_refuted(goal, holds):
    least = next(x for x in count(1) if any(holds(k, x, x + 20) for k in range(998, 1002)))
    text = f"var x, y in 1..10^12; var k in 998..1001; y >= x + 20; {goal}; minimize x;"
    assert finish(search_of(text))[-1].objective == least


def test_a_long_creep_that_ends_is_not_refuted(audit):
    search = search_of("var x, y in 0..10^6; 1000 * y >= 999 * x + 3000; x >= y; minimize x;")
    assert finish(search)[-1].objective == 3000


@pytest.mark.too_large_to_audit
@pytest.mark.parametrize("solver", ["fd", "lcg"])
@pytest.mark.parametrize(("least", "status"), [(0, "sat"), (1, "unsat")], ids=["deep", "root"])
def test_a_creep_that_is_no_cycle_of_sums_keeps_the_trail_short(least, status, solver):
    """It takes twelve million events."""
    text = f"""var b in {least}..1; var x, y, z in 0..3000000;
        y < x; z < x; x <= max(y, z) + 9 * (1 - b); maximize b;"""
    search, lengths = search_of(text, solver), []
    trail = Trail(search.checker.engine.agenda)
    found = list(search.run(Polled(lambda: lengths.append(trail.now)), None))
    assert search.outcome.complete
    assert [one.objective for one in found] == ([0] if status == "sat" else [])
    assert 2**19 < max(lengths) < 2**21


@pytest.mark.too_large_to_audit
def test_a_conflict_after_a_long_creep_is_not_traced_back_through_it():
    """Each step of the analysis would walk all the later events again."""
    text = """var b in 0..1; var x, y, z in 0..100000;
        y < x; z < x; x <= max(y, z) + 9 * (1 - b); maximize b;"""
    search = search_of(text, "lcg")
    assert [one.objective for one in finish(search)] == [0]
    assert search.outcome.complete
    assert 5_000_000 < search.checker.engine.work < 200_000_000
