import csv
import os
import signal
import time

import pexpect
import pytest

from clpgenet.compare.summary import disagreements, summarize
from tests.support.clusters import LoopbackCluster
from tests.support.commands import SCRIPTS, answer, clpgenet, environment, start
from tests.support.harness import PROGRAMS
from tests.support.plugins import install_plugins

CHAIN, PATH = PROGRAMS / "chain.clp", PROGRAMS / "hamiltonian_path.clp"
SWEEP = ["compare", CHAIN, PATH, "--sweep", "n=4,6", "--runs", 3, "--solvers", "genet,lazy,fd,auto"]


def counts(comparison):
    return [
        row | {"stats": {name: n for name, n in row["stats"].items() if "seconds" not in name}}
        for row in comparison["runs"]
    ]


def test_a_table_for_each_program():
    lines = [
        line.split()
        for line in clpgenet("compare", CHAIN, PATH, "--sweep", "n=4..5").stdout.splitlines()
    ]
    headings = "params solver solved solve quartiles compile cycles checks backtracks removed"
    assert lines[1] == headings.split()
    assert [line[:3] + line[-1:] for line in lines if line[1:2] == ["full"]] == [
        ["n=4", "full", "10/10", "20"],
        ["n=5", "full", "10/10", "30"],
    ]
    assert [str(PATH)] in lines


def test_processes_give_the_same_counts():
    one = answer(*SWEEP)
    assert len(one["runs"]) == 3 * 4 * 3
    assert counts(one) == counts(answer(*SWEEP, "--jobs", 3))


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and one worker on loopback, in a folder of their own, with the test plug-ins."""
    with LoopbackCluster(tmp_path) as cluster:
        cluster.add_workers()
        cluster.client.close()
        yield cluster


def test_a_cluster_gives_the_same_counts_with_no_shared_disk(cluster):
    # Relative paths, which mean nothing in the worker's folder.
    arguments = ["compare", "coloring.clp", "-d", "data/dodecahedron.col", "--sweep", "k=3,4"]
    arguments += ["--runs", 2, "--solvers", "genet,lazy,fd,auto"]
    remote = answer(*arguments, *cluster.flags, cwd=PROGRAMS)
    assert counts(remote) == counts(answer(*arguments, cwd=PROGRAMS))
    assert {row["status"] for row in remote["runs"]} == {"sat"}


def test_a_lost_scheduler_leaves_failed_rows(cluster, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    with start("clpgenet", "compare", CHAIN, "--solvers", "sleeper", *cluster.flags) as process:
        wait_for_the_sleeper(tmp_path, process)
        cluster.scheduler.kill()
        output, errors = process.communicate()
    assert (process.returncode, "10 failed" in output) == (2, True)
    assert errors.count("\n") == 1
    assert "the cluster lost the run" in errors


def wait_for_the_sleeper(folder, process):
    while not (folder / "asleep").exists():
        assert process.poll() is None
        time.sleep(0.05)


@pytest.fixture(params=["processes", "cluster"])
def executor(request, tmp_path, monkeypatch):
    """The flags that choose it. The test plug-ins are installed."""
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    if request.param == "cluster":
        return request.getfixturevalue("cluster").flags
    install_plugins(tmp_path)
    return []


def row(seconds=1.0, **fields):
    stats = dict.fromkeys(["cycles", "checks", "backtracks", "removed", "compile_seconds"], 0)
    usual = {"program": "p", "params": {}, "solver": "a", "seed": 0, "status": "sat", "limit": None}
    usual |= {"objective": None, "sense": "minimize", "complete": False, "solutions": 1}
    return usual | {"stats": stats | {"solve_seconds": seconds}} | fields


def test_unsolved_runs_stay_in_the_median():
    missed = row(0.1, status="unknown", limit="max_cycles", solutions=0)
    (summary,) = summarize([row(1), row(2), missed])
    assert (summary["solved"], summary["median_seconds"], summary["upper_quartile_seconds"]) == (
        2,
        2,
        None,
    )
    assert summarize([row(1), missed, missed])[0]["median_seconds"] is None


def test_optima_that_contradict():
    proved = row(status="optimal", complete=True, objective=5)
    assert not disagreements([proved, row(objective=6, solutions=9), proved])
    assert disagreements([proved, row(objective=4)])
    assert disagreements([proved, proved | {"objective": 6}])


def test_a_disagreement_is_loud(tmp_path):
    done = clpgenet(
        "compare", CHAIN, "--solvers", "denier,fd", "--runs", 1, **install_plugins(tmp_path)
    )
    assert done.returncode == 2
    assert "DISAGREE" in done.stderr
    assert "denier (seed 0) says unsat, but fd (seed 0) found a solution" in done.stderr


def test_a_crash_is_a_failed_row(executor):
    arguments = ["compare", CHAIN, "--solvers", "crasher,raiser,sleeper,fd", "--runs", 1, "-t", 2]
    runs = answer(*arguments, *executor)["runs"]
    assert [run["status"] for run in runs] == ["error", "error", "error", "sat"]
    for run, reason in zip(
        runs, ["exit code 9", "no luck", "ignored the time limit"], strict=False
    ):
        assert reason in run["error"]


def test_ctrl_c_prints_what_has_finished(executor, tmp_path):
    arguments = ["compare", CHAIN, "--solvers", "fd,sleeper", "--runs", 2, *executor]
    with start("clpgenet", *arguments) as process:
        wait_for_the_sleeper(tmp_path, process)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate()
    # On a cluster, the second row may still be on its way.
    finished = 1 if executor and "1/1" in output else 2
    assert (process.returncode, errors) == (
        130,
        f"interrupted: {finished} of 4 runs had finished\n",
    )
    assert f"{finished}/{finished}" in output


def test_a_progress_bar_shows_on_a_terminal():
    arguments = ["compare", str(CHAIN), "--solvers", "fd", "--runs", "3"]
    terminal = pexpect.spawn(str(SCRIPTS / "clpgenet"), arguments, env=environment(TERM="xterm"))
    terminal.expect(r"runs .*2/3.*solved")
    assert terminal.wait() == 0


def test_csv_keeps_text_as_text(tmp_path):
    (tmp_path / "=1+1,é.clp").write_text("var x in -3..-1; minimize x;")
    clpgenet(
        "compare", "=1+1,é.clp", "--runs", 1, "--solvers", "fd", "--csv", "out.csv", cwd=tmp_path
    )
    (line,) = csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (line["program"], line["objective"], line["status"]) == ("'=1+1,é.clp", "-3", "optimal")


@pytest.mark.parametrize(
    ("suffix", "mark"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_plots(suffix, mark, tmp_path):
    done = clpgenet(*SWEEP, "--max-cycles", 30, "--plot", tmp_path / f"plot.{suffix}")
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / f"plot.{suffix}").read_bytes().startswith(mark)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--sweep", "sise=1,2"], "did you mean `size`?"),
        (["--sweep", "n=1,x"], "unknown name `x`"),
        (["--solvers", "lazy,fdd"], "did you mean `fd`?"),
        (["--csv", "no/such/folder.csv"], "cannot write"),
    ],
)
def test_mistakes_are_found_before_any_run(arguments, message):
    done = clpgenet("compare", CHAIN, *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
