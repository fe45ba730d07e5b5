"""How `guided` starts and improves, held to budgets of cycles rather than of time."""

import itertools
import random
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import clpgenet
from clpgenet.checkers.guided.checker import SweepingChecker
from clpgenet.checkers.portfolio import descent_worker as descent
from clpgenet.checkers.portfolio import team
from clpgenet.checkers.portfolio.guided import GuidedChecker
from clpgenet.checkers.portfolio.network_worker import NetworkWorker
from clpgenet.search.options import Options
from clpgenet.search.search import Search
from clpgenet.source.deadline import Deadline
from tests.support import families
from tests.support.generator import Generator
from tests.support.harness import assert_agrees, model_of, seeded

TOUR = """param d; var s[1..len(d)] in 1..len(d); circuit(s);
    minimize sum(d[i, s[i]] for i in 1..len(d));"""
ASSIGNMENT = """param d; param n = len(d); var x[1..n], y[1..n] in 1..n; inverse(x, y);
    minimize sum(d[i, x[i]] for i in 1..n);"""
# No variable can move alone, and each table has one row for each value of either variable.
CHAIN = """param rows; param n = len(rows); var x[1..n+1] in 1..40;
    forall i in 1..n: table([x[i], x[i+1]], rows[i]);"""


def search_of(text, params, cycles, seed=0, **keywords):
    options = Options(solver="guided", max_cycles=cycles, seed=seed)
    search = Search(options, partial(GuidedChecker, **keywords))
    search.add(model_of(text, **params))
    return search


def objectives(search):
    return [found.objective for found in search.run(Deadline(), None)]


@pytest.fixture
def annealing_alone(monkeypatch):
    monkeypatch.setattr(NetworkWorker, "is_ready", lambda own: not own.job.incumbent.exists)


def ring(size):
    """Cities round a ring, in a random order. The best tour has the length `size`."""
    places = random.Random(1).sample(range(size), size)
    return {"d": [[min((a - b) % size, (b - a) % size) for b in places] for a in places]}


def chain(length):
    source = random.Random(2)
    images = [source.sample(range(1, 41), 40) for _ in range(length)]
    return {"rows": [[[a, b] for a, b in enumerate(image, 1)] for image in images]}


def test_its_moves_keep_a_circuit_whole(annealing_alone):
    assert objectives(search_of(TOUR, ring(16), 800, descends=False))[-1] == 16


def test_its_moves_keep_an_inverse_whole(annealing_alone):
    source = random.Random(0)
    d = [[source.randint(1, 99) for _ in range(7)] for _ in range(7)]
    best = min(sum(d[i][j] for i, j in enumerate(p)) for p in itertools.permutations(range(7)))
    assert objectives(search_of(ASSIGNMENT, {"d": d}, 1000, descends=False))[-1] == best


def test_an_ejection_chain_runs_the_length_of_a_chain(annealing_alone):
    assert objectives(search_of(CHAIN + "maximize x[1];", chain(30), 3000))[-1] == 40


def test_an_ejection_chain_pushes_tasks_along_a_wide_horizon(annealing_alone):
    text = """var s[1..20] in 0..1000000; forall i in 1..19: s[i] + 1000 * i <= s[i+1];
        minimize sum(abs(s[i] - 500000) for i in [1, 20]) + abs(s[10] - 400000);"""
    assert objectives(search_of(text, {}, 8000))[-1] == 190_000


def test_a_seed_repeats_exactly():
    source = random.Random(0)
    params = {"d": [[source.randint(1, 999) for _ in range(30)] for _ in range(30)]}
    first, second, other = (search_of(TOUR, params, 1500, seed) for seed in (3, 3, 4))
    assert objectives(first) == objectives(second) != objectives(other)
    assert first.statistics() == second.statistics()


def test_a_limit_on_the_cycles_ends_annealing_without_a_claim(annealing_alone):
    search = search_of(TOUR, ring(40), 50)
    assert objectives(search)
    assert (search.outcome.status, search.outcome.limit) == ("sat", "max_cycles")
    assert search.checker.cycles <= 52


def test_the_descent_gives_a_start_where_the_sweeps_find_none():
    text = CHAIN + "x[1] + x[2] + x[3] > 3; minimize x[1];"
    assert objectives(search_of(text, chain(60), 5))
    assert not objectives(search_of(text, chain(60), 5, descends=False))


def test_the_descent_passes_on_no_refutation(monkeypatch):
    verdicts, check = [], descent.LcgChecker.check

    def noted(self, request):
        verdicts.append(check(self, request))
        return verdicts[-1]

    monkeypatch.setattr(descent.LcgChecker, "check", noted)
    text = "var p[1..4] in 1..3; alldifferent(p); minimize p[1]; sum(p) != 5;"
    assert clpgenet.solve(text, solver="guided", max_cycles=100).status == "unknown"
    assert verdicts == ["unsat"]


def test_it_follows_a_solution_that_it_is_given_before_loading():
    params = chain(60)
    start = [7]
    for rows in params["rows"]:
        start.append(rows[start[-1] - 1][1])
    search = Search(Options(solver="guided", max_cycles=2), SweepingChecker)
    search.add(model_of(CHAIN, **params))
    aim = search.checker.aim
    search.checker.aim = lambda objective: (aim(objective), search.checker.follow(start))
    assert next(search.run(Deadline())).assignment == start


def test_a_session_may_optimise_again_after_its_store_has_changed():
    session = clpgenet.Session(solver="guided", max_cycles=300)
    session.add("var x[1..5] in 0..9; sum(x) = 20; maximize 5 * x[1] + 3 * x[2] + 2 * x[3];")
    assert session.solve().objective == 76
    session.add("var y in 0..4; x[1] <= y;")
    assert session.solve().objective == 61


@seeded(100)
@given(random=st.randoms(use_true_random=True))
def test_short_turns_spoil_no_answer(random):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(team, "SLICE", 500)
        assert_agrees(Generator(random).whole_program(True), "guided")


@pytest.mark.parametrize("family", families.FAMILIES)
def test_it_reaches_the_optimum_of_a_small_model_of_each_kind(family):
    text = family(random.Random(0), 4).minimised()
    best = clpgenet.solve(text, solver="lcg").objective
    assert clpgenet.solve(text, solver="guided", max_cycles=4000).objective == best
