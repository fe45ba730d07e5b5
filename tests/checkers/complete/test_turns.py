"""Cores, halving and symmetry get further, and change no answer."""

from random import Random

import pytest

import clpgenet
from clpgenet.checkers.complete.bounds.core_guided import CoreGuided
from clpgenet.checkers.complete.symmetry.ordered_search import Symmetric
from clpgenet.search import search as improving
from tests.support import families
from tests.support.eagerness import everything_early
from tests.support.generator import Generator
from tests.support.harness import assert_agrees
from tests.support.searches import finish, search_of

FAMILIES = [families.schedule, families.colouring, families.tour, families.knapsack]
FAMILIES += [families.tables, families.elements, families.counts, families.reified_globals]
# On a ring of 13, those one or two apart differ, which takes four colours.
RING = "forall i in 0..12, k in 1..2: x[i] != x[(i + k) mod 13]"


def calls_of(monkeypatch, kind, method):
    calls, original = [], getattr(kind, method)
    monkeypatch.setattr(kind, method, lambda *a: calls.append(a) or original(*a))
    return calls


@pytest.mark.parametrize("family", FAMILIES)
def test_everything_at_once_keeps_the_optimum(family, audit, monkeypatch):
    text = family(Random(1), 4).minimised()
    best = finish(search_of(text))[-1:]
    audit.known += [found.assignment for found in best]
    everything_early(monkeypatch)
    search = search_of(text)
    assert [found.objective for found in finish(search)[-1:]] == [x.objective for x in best]
    assert search.outcome.complete


def test_everything_at_once_agrees_with_brute_force(monkeypatch):
    everything_early(monkeypatch)
    for seed in range(150):
        assert_agrees(Generator(Random(seed), variables=4).whole_program(seed % 3 > 0), "lcg")


@pytest.mark.too_large_to_audit
def test_cores_add_up_separate_penalties(monkeypatch):
    """Each triangle has an edge whose ends are alike, and no relaxation is there to say so."""
    text = """var x[1..40, 0..2] in 0..1;
        minimize sum((1 + t mod 3) * (x[t, i] = x[t, (i + 1) mod 3]) for t in 1..40, i in 0..2);"""
    everything_early(monkeypatch, relaxation=False, slice_of_work=20_000)
    cores = calls_of(monkeypatch, CoreGuided, "_take_up")
    result = clpgenet.solve(text, solver="lcg")
    assert (result.status, result.objective) == ("optimal", sum(1 + t % 3 for t in range(1, 41)))
    assert len(cores) >= 40


@pytest.mark.too_large_to_audit
def test_a_cost_that_creeps_is_halved():
    text = "var x, y in 0..1000000000; x * y >= 10000000000; minimize max(x, y);"
    result = clpgenet.solve(text, solver="lcg")
    assert (result.status, result.objective) == ("optimal", 100_000)
    assert len(result.solutions) < 100


@pytest.mark.too_large_to_audit
def test_interchangeable_values_are_tried_once(monkeypatch):
    text = "var p[1..14] in 1..13; forall i in 1..14, j in i+1..14: p[i] != p[j] or p[1] != p[1];"
    everything_early(monkeypatch, relaxation=False, slice_of_work=2_000)
    result = clpgenet.solve(text, solver="lcg")
    assert result.status == "unsat"
    assert result.stats["failures"] < 5_000


def test_a_listing_has_every_symmetric_copy(monkeypatch):
    text = "var x[0..6] in 1..3; forall i in 0..6: x[i] != x[(i + 1) mod 7];"
    everything_early(monkeypatch)
    turns = calls_of(monkeypatch, Symmetric, "advance")
    result = clpgenet.solve(text, solver="lcg", all_solutions=True)
    assert (len(result.solutions), result.complete) == (2**7 - 2, True)
    assert turns


def test_a_later_entry_may_break_the_symmetry(monkeypatch):
    everything_early(monkeypatch)
    turns, session = calls_of(monkeypatch, Symmetric, "advance"), clpgenet.Session(solver="lcg")
    session.add(f"var x[0..12] in 1..4; {RING}")
    assert session.solve().status == "sat"
    assert turns
    for colours in ([4, 3, 2], [2, 4, 1], [3, 1, 4]):
        session.add("; ".join(f"x[{i}] = {colour}" for i, colour in enumerate(colours)))
        assert session.solve().solutions[0]["x"][:3] == colours
        session.undo()


def test_an_explanation_owes_nothing_to_symmetry(monkeypatch):
    everything_early(monkeypatch)
    text = "var x[1..4] in 1..3;\nforall i in 1..4, j in i+1..4: x[i] != x[j];\nx[1] = 3;"
    result = clpgenet.solve(text, explain=True, workers=1)
    assert ([goal["line"] for goal in result.conflict], result.conflict_minimal) == ([2] * 6, True)


@pytest.mark.too_large_to_audit
def test_a_first_schedule_is_built_in_one_descent(monkeypatch):
    """However much work that takes, and with the task that has most to follow it first."""
    everything_early(monkeypatch)
    text = """var s[1..60] in 0..500; var end in 0..500;
        cumulative(s, [2 for i in 1..60], [1 for i in 1..60], 2);
        forall i in 32..60: s[i - 1] + 2 <= s[i];
        forall i in 1..60: s[i] + 2 <= end;
        minimize end;"""
    result = clpgenet.solve(text, solver="lcg", max_solutions=1)
    assert (result.objective, result.stats["failures"]) == (60, 0)


def test_cores_take_nothing_from_a_probe_that_is_then_undone(monkeypatch):
    """The sums that they make there would be gone, and their variables given to others."""
    everything_early(monkeypatch, relaxation=False)
    monkeypatch.setattr(improving, "_STEPS_BEFORE_LEAPING", 0)
    depths, take_up = {}, CoreGuided._take_up

    def noted(cores, core):
        depths.setdefault(cores, set()).add(len(search.store.marks))
        take_up(cores, core)

    monkeypatch.setattr(CoreGuided, "_take_up", noted)
    for size in range(8, 16):
        search = search_of(
            f"""var x[1..{size}, 0..2] in 0..1;
            minimize sum(t * (x[t, i] = x[t, (i + 1) mod 3]) for t in 1..{size}, i in 0..2);"""
        )
        assert finish(search)[-1].objective == size * (size + 1) // 2
    assert {len(own) for own in depths.values()} == {1}


def test_probing_finds_the_bounds_that_fail_at_once(audit):
    search = search_of("var x, y in 0..100; var b in 0..1; b = 1 or x < 50; b = 0 or x + y < 30;")
    finish(search, 1)
    search.checker.engine.probe(100_000)
    assert search.checker.domain(search.store.variables[0]).high == 49
    assert audit.seen["learned"]
