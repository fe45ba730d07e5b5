import pytest

import clpgenet
from clpgenet import Verdict
from clpgenet.search.observer import Observer
from clpgenet.source.deadline import Deadline
from tests.support.harness import PAPER, SOLVERS, program
from tests.support.searches import search_of

CHOICES = "var a, b, c in 1..9; a < b; b < c; a + 9 < c or a + 8 = c; b != a + 1;"
HARD = "var p[1..4] in 1..3; forall i in 1..4, j in i+1..4: p[i] != p[j];"


def recording(requests):
    """A checker that objects to nothing until the branch is whole, and then gives up."""

    class Recorder(clpgenet.Checker):
        stochastic = True

        def check(self, request):
            requests.append((len(self.store.constraints), request.final, request.cycles))
            return Verdict.UNKNOWN if request.final else Verdict.CONSISTENT

    clpgenet.register_checker("recorder", Recorder)


@pytest.mark.parametrize(
    ("check", "sizes"),
    [(None, [1, 2, 3, 4, 4, 3, 4, 4]), ("choice", [2, 4, 4]), ("end", [4, 4])],
)
def test_when_the_checker_is_asked(check, sizes):
    requests = []
    recording(requests)
    result = clpgenet.solve(CHOICES, solver="recorder", check=check)
    assert [size for size, _, _ in requests] == sizes
    assert (result.status, result.limit, result.stats["backtracks"]) == ("unknown", "cycles", 1)


def test_a_check_with_no_choice_open_may_use_the_whole_budget():
    requests = []
    recording(requests)
    clpgenet.solve(CHOICES, solver="recorder", check="choice", cycles=7, max_cycles=500)
    assert [cycles for _, _, cycles in requests] == [500, 7, 500]


def test_without_a_choice_point_there_is_one_check():
    assert clpgenet.solve(program("queens_pairs"), solver="lazy").stats["checks"] == 1


@pytest.mark.parametrize("solver", [*PAPER, "fd"])
def test_alternatives_are_tried_left_to_right(solver):
    text = "var x in 1..9; r(a) :- a > 9; r(a) :- exists v in [7, 3]: a = v; r(x) or x = 1;"
    result = clpgenet.solve(text, solver=solver, all_solutions=True, max_cycles=10_000, cycles=10)
    assert [solution["x"] for solution in result.solutions] == [7, 3, 1]


@pytest.mark.parametrize("solver", PAPER)
def test_one_unknown_branch_makes_the_result_unknown(solver):
    text = HARD.replace("forall", "(forall").replace("p[j];", "p[j]) or p[1] > 5;")
    result = clpgenet.solve(text, solver=solver, cycles=20)
    assert (result.status, result.complete, result.limit) == ("unknown", False, "cycles")


def test_the_cycle_limit_is_exact_and_the_last_cycle_counts():
    assert clpgenet.solve(HARD, solver="genet", max_cycles=50).stats["cycles"] == 50
    needed = clpgenet.solve(program("chain"), solver="genet").stats["cycles"]
    statuses = [
        clpgenet.solve(program("chain"), solver="genet", max_cycles=limit).status
        for limit in (needed - 1, needed)
    ]
    assert statuses == ["unknown", "sat"]


def test_a_satisfied_constraint_costs_no_move():
    first = "var x, y in 1..9; x < y;"
    before, after = (
        clpgenet.solve(text, solver="lazy", check="each") for text in (first, first + "x != y;")
    )
    assert (after.solutions, after.stats["moves"]) == (before.solutions, before.stats["moves"])


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_seed_repeats(solver):
    first, second = (
        clpgenet.solve(program("queens"), {"n": 12}, solver=solver, seed=4, workers=1) for _ in "12"
    )
    assert first.solutions == second.solutions


@pytest.mark.parametrize("solver", SOLVERS)
def test_optimal_comes_only_with_a_proof(solver):
    text = HARD.replace("1..3", "1..6") + "minimize max(p);"
    result = clpgenet.solve(text, solver=solver, max_cycles=5000)
    objectives = [max(solution["p"]) for solution in result.solutions]
    assert objectives == sorted(set(objectives), reverse=True)
    assert result.objective == objectives[-1] == 4
    assert result.status == ("optimal" if solver in ("fd", "lcg", "auto", "cpsat") else "sat")


@pytest.mark.parametrize("solver", SOLVERS)
def test_no_time_gives_unknown(solver):
    result = clpgenet.solve(HARD, solver=solver, time_limit=0)
    assert (result.status, result.limit) == ("unknown", "time_limit")


def test_a_long_run_of_goals_is_posted_and_shown_in_order():
    text = """var x[0..3000] in 1..9;
        forall i in 1..3000: x[i] != x[i - 1] and (i mod 700 > 0 or x[i] + x[i] > 4);"""
    search, observer, shown = search_of(text, "lazy"), Observer(), []
    observer.posted = lambda constraint, depth: shown.append(constraint)
    assert len(list(search.run(Deadline(), 1, observer))) == 1
    assert shown == list(search.parts[0].goals)
    assert search.store.constraints == [goal for goal in shown if len(goal.operands) == 2]
    assert len(search.store.narrowings) == 4
