"""What the client believes, whatever arrives and whatever is lost. No cluster is needed."""

import pickle
from queue import SimpleQueue
from types import SimpleNamespace

import pytest

import clpgenet
from clpgenet.api.problem import Problem
from clpgenet.cluster import search
from clpgenet.cluster.member import Member
from clpgenet.cluster.messages import Candidate, Report, Stop, outline
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source
from tests.support.harness import PROGRAMS

LEAST = "var x in 0..9; x * x > 5; minimize x;"


def solution(value):
    return Report([Candidate(value, [value])], best=value, found=1)


def proof(best, found=1):
    return Report(best=best, bound=best, found=found, is_exhausted=True)


@pytest.fixture
def offers():
    return []


@pytest.fixture
def solve_from(monkeypatch, offers):
    """Solves with a team that gives these reports one at a time, and is then lost."""

    def solve(text, *reports, **arguments):
        coming = list(reports)

        def next_reports():
            if not coming:
                raise search.ClusterLostError("lost")
            return [coming.pop(0)]

        team = SimpleNamespace(has_crashed=False, reports=next_reports, deadline=Deadline())
        team.offer = lambda *offer: offers.append(offer)
        monkeypatch.setattr(search, "Cluster", lambda *_: SimpleNamespace(close=lambda: None))
        monkeypatch.setattr(search, "Team", lambda *_: team)
        return clpgenet.solve(text, scheduler="never used", **arguments)

    return solve


@pytest.mark.parametrize(("before", "status"), [([], "unknown"), ([(0, solution(5))], "sat")])
def test_a_proof_whose_solution_was_lost_is_only_a_bound(solve_from, before, status):
    with pytest.warns(match="lost"):
        result = solve_from(LEAST, *before, (1, proof(3)))
    assert (result.status, result.bound, result.limit) == (status, 3, "cluster")


def test_the_bound_of_one_member_proves_the_solution_of_another(solve_from):
    result = solve_from(LEAST, (0, Report(bound=3)), (1, Report(bound=1)), (1, solution(3)))
    assert (result.status, result.objective) == ("optimal", 3)


def test_the_gap_is_between_members(solve_from):
    result = solve_from(LEAST, (0, solution(4)), (1, Report(bound=3)), gap=25)
    assert (result.status, result.limit, result.bound) == ("sat", "gap", 3)


def test_a_listing_with_a_solution_missing_is_not_complete(solve_from):
    reports = [(0, Report([Candidate(None, [1])])), (0, proof(None, found=2))]
    with pytest.warns(match="lost"):
        result = solve_from("var x in 1..2;", *reports, all_solutions=True)
    assert (result.solutions, result.complete) == ([{"x": 1}], False)


@pytest.mark.parametrize(
    "reports",
    [
        [solution(1)],
        [solution(4), proof(5)],
        [solution(4), Report(bound=5)],
        [solution(4), proof(None, found=0)],
        [Report(bound=5), solution(4)],
    ],
)
def test_a_wrong_solution_or_a_refuted_proof_is_an_error(solve_from, reports):
    with pytest.raises(clpgenet.ClpError, match="at fault"):
        solve_from(LEAST, *enumerate(reports))


def test_only_a_member_that_is_behind_is_sent_the_best(solve_from, offers):
    solve_from(
        LEAST, (0, solution(4)), (0, Report(best=4)), (1, Report()), (1, solution(3)), (1, proof(3))
    )
    assert offers == [(1, Candidate(4, [4]))]


@pytest.mark.parametrize("role", range(5))
def test_every_role_proves_the_optimum_with_true_bounds(role, monkeypatch):
    monkeypatch.setattr("gc.freeze", lambda: None)
    problem, reports = Problem(Source("", (PROGRAMS / "jobshop.clp").read_text())), []
    model, options = problem.compile(Deadline(), print), clpgenet.Options(workers=1 + role % 2)
    orders = SimpleQueue()
    member = Member(pickle.dumps(problem.compile), outline(model), options, None, role)
    member.run(reports.append, orders.get)
    orders.put(Stop())
    assert (reports[-1].best, reports[-1].is_exhausted) == (15, True)
    assert max(report.bound or 0 for report in reports) == 15
