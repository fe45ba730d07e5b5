"""The bounds from a model's structure: never above the optimum, and close where they should be."""

from random import Random

import pytest

from clpgenet.checkers.bounds import ascent, kinds
from clpgenet.checkers.bounds.steps import Step
from clpgenet.checkers.portfolio import bound_worker
from clpgenet.checkers.portfolio.complete_worker import CompleteWorker
from clpgenet.model.arithmetic import as_expression, weighted_sum
from clpgenet.model.intset import INFINITY
from clpgenet.model.logic import conjuncts
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.structure.reading import read
from tests.support import bounded
from tests.support.generator import Generator
from tests.support.harness import model_of
from tests.support.searches import Polled, finish, search_of


def structure_of(model):
    store = Store()
    store.variables += model.variables
    for goal in conjuncts(model.goals):
        if not store.post(goal):
            return None
    cost = weighted_sum([(-1 if model.objective.maximize else 1, model.objective.expression)])
    domains = [store.domain(x) for x in model.variables]
    cost = as_expression(cost)
    return read(model.variables, domains, store.constraints, cost, Deadline(), model.outputs)


def best_bound(structure, chosen=kinds.KINDS):
    """Each kind's best is recounted."""
    best = -INFINITY
    for kind in chosen:
        step = max(kind(structure, Deadline()), key=lambda own: own.bound, default=Step(0))
        assert step.recount() >= step.bound
        best = max(best, step.bound)
    return best


def searched_cost(text, model):
    found = finish(search_of(text, "lcg"))
    return found[-1].objective * (-1 if model.objective.maximize else 1) if found else None


@pytest.mark.parametrize("size", [None, 5], ids=["brute force", "complete search"])
@pytest.mark.parametrize(
    "family", [bounded.layout, bounded.line, bounded.rounds, bounded.schedule, bounded.roster]
)
def test_no_bound_is_above_the_optimum(family, size, monkeypatch):
    monkeypatch.setattr(ascent, "_MOST_ROUNDS", 60)
    gains = 0
    for seed in range(10):
        text = family(Random(seed), size) if size else family(Random(seed))
        model = model_of(text)
        if structure := structure_of(model):
            least = searched_cost(text, model) if size else bounded.least_cost(model)
            bound = best_bound(structure)
            assert least is None or bound <= least, text
            gains += least is not None and bound > structure.cost.low
    assert gains >= 2


def test_no_bound_is_above_the_optimum_of_any_program(monkeypatch):
    monkeypatch.setattr(ascent, "_MOST_ROUNDS", 30)
    bounded_count = 0
    for seed in range(60):
        known = Generator(Random(seed)).whole_program(optimize=True)
        if known.optimum is not None and (model := model_of(known.text)).objective:
            bound = best_bound(structure_of(model))
            assert bound <= known.optimum * (-1 if model.objective.maximize else 1), known.text
            bounded_count += bound > -INFINITY
    assert bounded_count >= 1


RING = [[min(7 * (a - b) % 30, 7 * (b - a) % 30) for b in range(30)] for a in range(30)]
TOUR = f"""param d = {RING}; var next[1..30] in 1..30; circuit(next);
    minimize sum(d[s, next[s]] for s in 1..30);"""
SHOP = """var s[1..12, 1..2] in 0..200; forall j in 1..12: s[j, 1] + 2 <= s[j, 2];
    disjunctive(s[.., 1], [2 for j in 1..12]); disjunctive(s[.., 2], [j for j in 1..12]);"""
MAKESPAN = "max(s[j, 2] + j for j in 1..12)"
CLOSE = {
    "a tour": (TOUR, 30),
    "a tour of two": ("var x[1..2] in 1..2; circuit(x); minimize 3 * x[1] + x[2];", 7),
    "vans that drive out and back": (
        """param d = [[if (a <= 5) = (b <= 5) then 0 else 50 for b in 1..15] for a in 1..15];
        var next[1..15] in 1..15; var load[1..15] in 0..7; circuit(next);
        forall s in 1..15: next[s] <= 5 or load[s] + 2 <= load[next[s]];
        forall s in 1..5: load[s] = 0; minimize sum(d[s, next[s]] for s in 1..15);""",
        300,
    ),
    "a machine with a head": (f"{SHOP} minimize {MAKESPAN};", 80),
    "alternative machines": (
        """var m[1..12] in 1..2; var s[1..12] in 0..99; param t = [2, 4];
        forall k in 1..2: disjunctive(s, [if m[j] = k then t[k] else 0 for j in 1..12]);
        minimize max(s[j] + t[m[j]] for j in 1..12);""",
        16,
    ),
    "a flow shop": (
        """param t = [[j, 20, 9 - j] for j in 1..8]; var o[1..8] in 1..8; alldifferent(o);
        var e[0..8, 0..3] in 0..999; minimize e[8, 3];
        forall k in 1..8, m in 1..3: max(e[k - 1, m], e[k, m - 1]) + t[o[k], m] <= e[k, m];""",
        162,
    ),
    "a star on a line": (
        "var p[1..9] in 1..9; alldifferent(p); minimize sum(abs(p[1] - p[b]) for b in 2..9);",
        14,
    ),
    "shifts that the contracts cannot cover": (
        """var w[1..4, 1..12] in 0..1;
        forall n in 1..4, d in 1..10: w[n, d] = 0 or w[n, d + 1] = 0 or w[n, d + 2] = 0;
        minimize sum(10 * max(0, 3 - count(w[.., d], 1)) for d in 1..12);""",
        40,
    ),
}


@pytest.mark.parametrize("name", CLOSE)
def test_each_argument_gives_its_bound(name):
    text, bound = CLOSE[name]
    assert best_bound(structure_of(model_of(text))) == bound


def test_tasks_that_only_start_in_order_may_overlap():
    model = model_of(
        """var s[1..3] in 0..20; s[1] <= s[3]; minimize max(s) + 5;
        forall a in [1, 3]: s[a] + 5 <= s[2] or s[2] + 5 <= s[a];"""
    )
    assert best_bound(structure_of(model)) <= bounded.least_cost(model) == 10


def test_times_beyond_the_horizon_of_a_schedule_count():
    text = "var s[1..3] in -2^45..9; disjunctive(s, [1, 1, 1]); minimize max(s);"
    assert best_bound(structure_of(model_of(text))) <= 2 - 2**45


@pytest.mark.parametrize("name", CLOSE)
def test_reading_may_be_stopped_and_begun_again(name):
    text, bound = CLOSE[name]
    structure, polls = structure_of(model_of(text)), []

    def poll():
        polls.append(None)
        if len(polls).bit_count() == 1:
            raise OutOfTimeError

    def patient(kind):
        while True:
            try:
                return kind(structure, Polled(poll))
            except OutOfTimeError:
                continue

    assert max(step.bound for kind in kinds.KINDS for step in patient(kind)) == bound


@pytest.fixture
def no_complete_search(monkeypatch):
    monkeypatch.setattr(CompleteWorker, "is_ready", lambda own: False)
    monkeypatch.setattr(bound_worker, "_LONGEST_DELAY", 0.02)
    monkeypatch.setattr(bound_worker, "_IS_AUDITED", True)


@pytest.mark.usefixtures("no_complete_search")
@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize(("aim", "best"), [("minimize", 80), ("maximize 100 -", 20)])
def test_a_bound_that_meets_the_incumbent_proves_it(aim, best, workers):
    search = search_of(f"{SHOP} {aim} {MAKESPAN};", "auto", workers=workers)
    assert finish(search)[-1].objective == search.outcome.bound == best
    assert search.outcome.complete


@pytest.mark.usefixtures("no_complete_search")
def test_the_bound_reaches_the_gap_and_one_worker_repeats():
    runs = []
    for _ in range(2):
        search = search_of(CLOSE["a star on a line"][0], "auto", workers=1, gap=35)
        runs.append(([found.assignment for found in finish(search)], search.statistics()))
        assert (search.outcome.limit, search.outcome.bound) == ("gap", 14)
    assert runs[0] == runs[1]


@pytest.mark.usefixtures("no_complete_search")
def test_a_bound_that_fails_its_recount_is_an_error(monkeypatch):
    monkeypatch.setattr(kinds, "KINDS", [lambda *_: iter([Step(1, 29, lambda: 28)])])
    with pytest.raises(AssertionError, match="fails its recount"):
        finish(search_of(TOUR, "auto", workers=1))
