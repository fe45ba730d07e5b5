"""One solve on two workers, which do not see the client's files."""

import json
import pickle
import sys
from contextlib import closing

import pytest

import clpgenet
from clpgenet.api.problem import Problem
from clpgenet.cluster.connection import Cluster
from clpgenet.cluster.member import Member
from clpgenet.cluster.messages import Candidate, outline
from clpgenet.cluster.team import Team
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source
from tests.support import commands
from tests.support.harness import PIGEONS, PROGRAMS


@pytest.fixture
def cluster(shared_cluster):
    shared_cluster.keep_workers(2)
    return shared_cluster


def test_the_command_with_data_and_parameters(cluster):
    arguments = ["coloring.clp", "-d", "data/dodecahedron.col", "-D", "k=2", "--explain", "--json"]
    done = commands.clpgenet(*arguments, *cluster.flags, cwd=PROGRAMS)
    answer = json.loads(done.stdout)
    assert (done.returncode, done.stderr, answer["status"]) == (1, "", "unsat")
    assert answer["conflict_minimal"]
    assert answer["stats"]["members"] >= 1


def test_an_optimum_is_proved(cluster):
    remote = clpgenet.solve_file(PROGRAMS / "jobshop.clp", scheduler=cluster.address, workers=2)
    best = clpgenet.solve_file(PROGRAMS / "jobshop.clp").objective
    assert (remote.status, remote.objective, remote.bound) == ("optimal", best, best)
    assert remote.solutions[-1]["makespan"] == best


def test_each_member_takes_a_solution_that_it_could_not_find(cluster):
    text = "var x, y in 2..2000000000; var z in 0..1; maximize z;"
    problem = Problem(Source("", text + "z = 0 or x * y = 1000000007 * 1000000009;"))
    model, deadline, proved = problem.compile(Deadline(), print), Deadline(120), {}
    member = Member(pickle.dumps(problem.compile), outline(model), clpgenet.Options(), None)
    with closing(Cluster(cluster.address, deadline, pytest.fail)) as connection:
        team = Team(connection, member, deadline, pytest.fail)
        while len(proved) < 2:
            for number, report in team.reports():
                assert all(found.objective == 0 for found in report.solutions)
                team.offer(number, Candidate(1, [1000000007, 1000000009, 1]))
                proved |= {number: report.best} if report.is_exhausted else {}
    assert proved == {0: 1, 1: 1}


def test_every_solution_comes_once(cluster):
    text = (PROGRAMS / "queens.clp").read_text()
    params = {"n": 8}
    found = clpgenet.solutions(text, params, scheduler=cluster.address)
    params["n"] = 4  # too late to matter
    listed = list(map(str, found))
    assert (len(listed), len(set(listed)), found.complete) == (92, 92, True)


def test_some_solutions_prove_nothing(cluster):
    result = clpgenet.solve("var x in 1..9;", max_solutions=3, scheduler=cluster.address)
    assert (len(result.solutions), result.complete, result.limit) == (3, False, None)


def test_an_assumed_range_proves_nothing(cluster, tmp_path):
    path = tmp_path / "far.fzn"
    path.write_text(
        "var int: x :: output_var; constraint int_le_reif(x, 4000000000, false); solve satisfy;"
    )
    result = clpgenet.solve_file(path, scheduler=cluster.address)
    assert (result.status, result.limit) == ("unknown", "bounds")


def test_the_time_limit_stops_the_workers(cluster):
    result = clpgenet.solve(PIGEONS, time_limit=1.5, scheduler=cluster.address)
    assert (result.status, result.limit) == ("unknown", "time_limit")
    cluster.wait_for_jobs(0)


@pytest.mark.parametrize(
    ("name", "value", "fault"),
    [("VERSION", "9.9", "has clpgenet 0"), ("source_digest", str, "has a different build")],
)
def test_workers_with_another_clpgenet(cluster, monkeypatch, name, value, fault):
    monkeypatch.setattr(f"clpgenet.cluster.connection.{name}", value)
    with pytest.warns(match="left out"), pytest.raises(clpgenet.ClpError, match=fault):
        clpgenet.solve("var x in 1..2;", scheduler=cluster.address)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["-", "-s", "lazy"], "not `lazy`"), (["-", "--trace"], "--trace"), ([], "name a program")],
)
def test_what_a_cluster_cannot_do(arguments, message):
    done = commands.clpgenet(*arguments, "--scheduler", "never used")
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_without_dask_or_an_address(monkeypatch):
    with pytest.raises(clpgenet.ClpError, match="must be an address"):
        clpgenet.solve("true;", scheduler="")
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(clpgenet.ClpError, match=r"clpgenet\[cluster\]"):
        clpgenet.solve("true;", scheduler="never used")
