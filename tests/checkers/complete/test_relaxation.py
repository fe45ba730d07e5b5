"""The linear relaxation counts where clauses cannot, and no proof rests on what HiGHS says."""

import subprocess
import sys
from math import dist, inf, nan
from random import Random

import pytest

import clpgenet
from clpgenet.checkers.complete.bounds.relaxation.highs import Ending, LinearProgram
from clpgenet.checkers.complete.bounds.relaxation.solver import Solver
from tests.support import families
from tests.support.eagerness import everything_early
from tests.support.searches import finish, search_of

STAFF = "var x[1..17] in 0..3;"
SHORTAGES = [
    STAFF + "atleast(7, x, [1]); atleast(7, x, [2]); atleast(4, x, [3]);",
    STAFF + "forall s in 0..3: count(x, s) <= 4;",
    STAFF + "forall s in 0..3: sum(x[p] = s for p in 1..17) <= 4;",
    """var hours[1..9, 1..7] in 0..10;
    forall p in 1..9: sum(hours[p]) <= 38;
    forall d in 1..7: sum(hours[p, d] for p in 1..9) >= 49;""",
    "var b[1..21] in 1..5; forall k in 1..5: sum((3 + i mod 2) * (b[i] = k) for i in 1..21) <= 14;",
]


def tour(random, n):
    towns = [(random.randint(0, 99), random.randint(0, 99)) for _ in range(n)]
    return f"""param d = {[[round(dist(a, b)) for b in towns] for a in towns]};
        var s[1..{n}] in 1..{n}; circuit(s); minimize sum(d[i, s[i]] for i in 1..{n});"""


def cover(random, n):
    items = [random.sample(range(1, n + 1), 3) for _ in range(2 * n)]
    return f"""param price = {[random.randint(5, 9) for _ in range(n)]}; var buy[1..{n}] in 0..1;
        forall sets in {items}: sum(buy[s] for s in sets) >= 1;
        minimize sum(price[s] * buy[s] for s in 1..{n});"""


def knapsack(random, n):
    return families.knapsack(random, n).minimised()


@pytest.mark.too_large_to_audit
@pytest.mark.parametrize("text", SHORTAGES, ids=range(len(SHORTAGES)))
def test_a_shortage_is_counted(text, monkeypatch):
    everything_early(monkeypatch, assumptions=False, slice_of_work=10_000)
    result = clpgenet.solve(text, solver="lcg")
    assert result.status == "unsat"
    assert result.stats["failures"] < 2_000


@pytest.mark.parametrize(("family", "n"), [(tour, 11), (cover, 24), (knapsack, 4)])
def test_no_row_cut_or_sum_of_rows_excludes_the_optimum(family, n, audit, monkeypatch):
    texts = [family(Random(seed), n) for seed in range(2)]
    optima = [finish(search_of(text))[-1] for text in texts]
    everything_early(monkeypatch, assumptions=False)
    for text, best in zip(texts, optima, strict=True):
        audit.known[:] = [best.assignment]
        assert finish(search_of(text))[-1].objective == best.objective
    assert audit.seen["combination"] > 0


@pytest.mark.too_large_to_audit
def test_a_cut_found_in_a_neighbourhood_holds_outside_it(monkeypatch):
    separate, cuts = Solver._separate, []

    def watched(solver, point):
        before = set(solver._cut)
        found = separate(solver, point)
        if solver._engine.search.is_in_neighbourhood:
            cuts.extend((solver, row) for row in solver._cut - before)
        return found

    everything_early(monkeypatch, assumptions=False, slice_of_work=200_000)
    monkeypatch.setattr(Solver, "_separate", watched)
    for seed in range(3):
        finish(search_of(tour(Random(seed), 45)))
    assert cuts
    assert all(row.lower == 1 and len(row.terms) > 8 for _, row in cuts)


def _raise(*_):
    raise RuntimeError("out of order")


def _noise(scale):
    solution, random = LinearProgram.solution, Random(0)

    def noisy(program):
        return [[scale * random.uniform(-1, 1) for _ in part] for part in solution(program)]

    return noisy


@pytest.mark.parametrize(
    ("method", "nonsense"),
    [
        ("__init__", _raise),
        ("add_rows", _raise),
        ("solve", _raise),
        ("solve", lambda *_: Ending.INFEASIBLE),
        ("solve", lambda *_: Ending.CUT_OFF),
        ("solve", lambda *_: Ending.UNFINISHED),
        ("solution", lambda _: ([], [])),
        *[("solution", _noise(scale)) for scale in (1, 1e-300, 1e300, inf, nan)],
    ],
)
def test_the_answer_survives_a_faulty_solver(method, nonsense, monkeypatch):
    texts = [tour(Random(0), 9), cover(Random(0), 20)]
    expected = [clpgenet.solve(text, solver="lcg").objective for text in texts]
    everything_early(monkeypatch)
    monkeypatch.setattr(LinearProgram, method, nonsense)
    results = [clpgenet.solve(text, solver="lcg") for text in texts]
    assert [(r.status, r.objective) for r in results] == [("optimal", best) for best in expected]


@pytest.mark.too_large_to_audit
def test_an_undone_entry_takes_its_rows_with_it():
    session = clpgenet.Session(solver="lcg")
    session.add(STAFF + "atleast(7, x, [1]); atleast(7, x, [2])")
    for least, status in ((4, "unsat"), (3, "sat"), (4, "unsat")):
        session.add(f"atleast({least}, x, [3])")
        assert session.solve().status == status
        session.undo()


@pytest.mark.too_large_to_audit
def test_a_shortage_is_explained_by_what_asks_and_what_limits():
    text = """var on[1..6, 1..14] in 0..1;
        forall d in 1..14: sum(on[p, d] for p in 1..6) >= 4;
        forall p in 1..6: sum(on[p]) <= 9;
        forall p in 1..6, d in 1..8: sum(on[p, d + k] for k in 0..6) <= 6;"""
    result = clpgenet.solve(text, explain=True)
    assert result.conflict_minimal
    assert [goal["line"] for goal in result.conflict] == [2] * 14 + [3] * 6


@pytest.mark.parametrize("order", [("lcg", "cpsat"), ("cpsat", "lcg")], ids="-".join)
def test_highs_and_or_tools_share_a_process(order):
    script = f"""import sys, clpgenet
clpgenet.solve("var x[1..9] in 0..9; sum(x) = 40; minimize x[1];")
assert "highspy" not in sys.modules and "numpy" not in sys.modules
statuses = [clpgenet.solve({SHORTAGES[0]!r}, solver=s).status for s in {order}]
print(statuses, "highspy" in sys.modules)"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout == "['unsat', 'unsat'] True\n"
