"""Workers, clients and schedulers that die, or were never there."""

import json
import os
import signal
import socket
from contextlib import contextmanager
from functools import partial

import dask.config
import distributed
import pytest

import clpgenet
from tests.support.clusters import LoopbackCluster, is_running, wait_until
from tests.support.commands import answer, start
from tests.support.harness import PIGEONS, PROGRAMS

# 16 is soon found, and never proved the best.
ENDLESS = PIGEONS.replace("1..15", "1..30") + "minimize max(p);"
CHAIN = PROGRAMS / "chain.clp"


@pytest.fixture
def cluster(shared_cluster, monkeypatch):
    monkeypatch.setenv("DASK_CLPGENET__WORKER_WAIT", "0.2")
    monkeypatch.setenv("PYTHONPATH", str(shared_cluster.folder), prepend=os.pathsep)
    (shared_cluster.folder / "asleep").unlink(missing_ok=True)
    shared_cluster.wait_for_jobs(0)
    return shared_cluster


@pytest.fixture
def endless(tmp_path):
    (tmp_path / "endless.clp").write_text(ENDLESS)
    return tmp_path / "endless.clp"


@contextmanager
def client(*arguments):
    with start("clpgenet", *arguments) as process:
        try:
            yield process
        finally:
            process.kill()


def read_to_the_best(process):
    assert any(line.endswith("objective 16\n") for line in process.stdout)


def test_ctrl_c_stops_the_workers(cluster, endless):
    cluster.keep_workers(1)
    with client(endless, *cluster.flags) as process:
        read_to_the_best(process)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=120)
    assert (process.returncode, errors) == (130, "")
    assert "sat: objective 16, not proved optimal: interrupted" in output
    cluster.wait_for_jobs(0)


def test_a_killed_client_stops_the_workers(cluster, endless):
    cluster.keep_workers(1)
    with client(endless, *cluster.flags):
        (job,) = cluster.wait_for_jobs(1)
    wait_until(lambda: not is_running(job))


def test_workers_come_and_go_and_the_best_solution_stays(cluster, endless):
    cluster.keep_workers(1)
    with client(endless, *cluster.flags) as process:
        read_to_the_best(process)
        cluster.add_workers()
        jobs = cluster.wait_for_jobs(2)
        cluster.kill(cluster.workers[0])
        assert "has gone" in process.stderr.readline()
        assert process.poll() is None
        cluster.kill(*cluster.workers)
        output, errors = process.communicate(timeout=120)
    assert process.returncode == 0
    assert "sat: objective 16, not proved optimal: the cluster was lost (bound" in output
    assert errors.endswith(f"no worker of {cluster.address} is left\n")
    wait_until(lambda: not any(map(is_running, jobs)))


def test_no_worker_and_then_one_without_clpgenet(cluster):
    cluster.keep_workers(0)
    with dask.config.set({"clpgenet.worker-wait": 0.2}):
        with pytest.raises(clpgenet.ClpError, match="no worker has joined"):
            clpgenet.solve(PIGEONS, scheduler=cluster.address)
        (bare,) = cluster.add_workers(has_clpgenet=False)
    try:
        with pytest.raises(clpgenet.ClpError, match="has no clpgenet"):
            clpgenet.solve(PIGEONS, scheduler=cluster.address)
        cluster.add_workers()
        runs = answer("compare", CHAIN, "-s", "fd", "--runs", 3, *cluster.flags)["runs"]
        assert [run["status"] for run in runs] == ["sat"] * 3
    finally:
        cluster.kill(bare)


def test_a_killed_comparison_stops_its_run(cluster):
    cluster.keep_workers(1)
    with client("compare", CHAIN, "-s", "sleeper", "-t", 500, *cluster.flags):
        (job,) = cluster.wait_for_jobs(1)
    wait_until(lambda: not is_running(job))
    cluster.wait_for_jobs(0)


def test_a_comparison_that_loses_its_workers_keeps_its_rows(cluster):
    cluster.keep_workers(1)
    arguments = ["compare", CHAIN, "-s", "fd,sleeper", "--runs", 1, "-t", 500, "--json"]
    with client(*arguments, *cluster.flags) as process:
        wait_until((cluster.folder / "asleep").exists)
        cluster.kill(*cluster.workers)
        output, errors = process.communicate(timeout=120)
    assert [run["status"] for run in json.loads(output)["runs"]] == ["sat", "error"]
    assert process.returncode == 2
    assert f"no worker of {cluster.address} is left" in errors


def test_a_scheduler_that_dies_leaves_the_answer_unknown(tmp_path):
    (tmp_path / "pigeons.clp").write_text(PIGEONS)
    with LoopbackCluster(tmp_path) as cluster:
        cluster.add_workers()
        cluster.client.close()
        with client(tmp_path / "pigeons.clp", "--json", *cluster.flags) as process:
            (job,) = cluster.wait_for_jobs(1)
            cluster.scheduler.kill()
            output, errors = process.communicate(timeout=120)
        wait_until(lambda: not is_running(job))
    result = json.loads(output)
    assert (process.returncode, result["status"], result["limit"]) == (3, "unknown", "cluster")
    assert errors == f"warning: the scheduler at {cluster.address} has gone\n"


def test_an_unreachable_scheduler():
    with socket.socket() as held, dask.config.set({"distributed.comm.timeouts.connect": 0.2}):
        held.bind(("127.0.0.1", 0))  # ours, and not listening
        with pytest.raises(clpgenet.ClpError, match="cannot reach a Dask scheduler"):
            clpgenet.solve(PIGEONS, scheduler=f"127.0.0.1:{held.getsockname()[1]}")


@pytest.fixture
def older_dask(monkeypatch):
    versions = {"packages": {"distributed": "2001.1.0"}}
    monkeypatch.setattr("clpgenet.cluster.dask_versions.get_versions", lambda: versions)
    return f"has Dask {distributed.__version__}, and this client has 2001.1.0"


def refuse(*_, **__):
    raise TypeError("unexpected keyword argument")


def test_mixed_dask_versions_are_named_and_may_work(cluster, older_dask):
    cluster.keep_workers(1)
    with pytest.warns(match=older_dask) as caught:
        assert clpgenet.solve("var x in 1..2;", scheduler=cluster.address).status == "sat"
    assert {"scheduler", "worker"} <= {str(own.message).split()[2] for own in caught}


def test_mixed_dask_versions_that_do_no_work_are_an_error(cluster, older_dask, monkeypatch):
    cluster.keep_workers(1)
    monkeypatch.setattr("clpgenet.cluster.connection.portable_task", lambda: partial(divmod, 1))
    with pytest.warns(), pytest.raises(clpgenet.ClpError, match=older_dask):
        clpgenet.solve("var x in 1..2;", scheduler=cluster.address)
    monkeypatch.setattr("clpgenet.cluster.connection.Client", refuse)
    with pytest.raises(clpgenet.ClpError, match=f"the scheduler {older_dask}"):
        clpgenet.solve("var x in 1..2;", scheduler=cluster.address)


def test_a_search_that_crashes_everywhere_is_an_error(cluster, monkeypatch):
    cluster.keep_workers(1)
    monkeypatch.setattr("clpgenet.cluster.member.Member.run", staticmethod(divmod))
    with pytest.warns(match="died"), pytest.raises(clpgenet.ClpError, match="the search failed"):
        clpgenet.solve("var x in 1..2;", scheduler=cluster.address)
