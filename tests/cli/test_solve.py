import json
import signal
import sys

import pexpect
import pytest

from tests.support.commands import SCRIPTS, answer, clpgenet, run, start
from tests.support.harness import PIGEONS, PROGRAMS, SOLVERS

ENDLESS = PIGEONS.replace("1..15", "1..40") + "minimize max(p);"


def test_text_output():
    text = """enum C = {red, blue}; var c in C; var q[1..2] in 1..2; var m[1..2, 0..1] in -5..10;
        c = blue; q[1] > q[2]; m[1, 0] = 10; m[1, 1] = 1; m[2, 0] = 2; m[2, 1] = -5;"""
    done = clpgenet("-", stdin=text)
    assert done.stdout == "c = blue\nq = [2, 1]\nm =\n  10  1\n   2 -5\nsat\n"
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("text", "arguments", "code", "last_line"),
    [
        ("var x in 1..3; maximize x;", [], 0, "optimal: objective 3"),
        ("var x in 1..3;", ["-a"], 0, "sat: 3 solutions, and there are no more"),
        ("var x in 1..3;", ["-n", 2], 0, "sat: 2 solutions, and there may be more"),
        ("var x, y in 1..2; x != y;", ["-a", "-s", "genet"], 0, "sat: 2 solutions, and there may"),
        ("var x in 1..3; x > 3;", [], 1, "unsat"),
        (PIGEONS, ["-s", "lazy", "--max-cycles", 9], 3, "unknown: the limit of 9 cycles ran out"),
        (PIGEONS, ["-t", 0.2], 3, "unknown: the time limit of 0.2 s ran out"),
        ("forall i in 1..9000, j in 1..9000: true;", ["-t", 0.3], 3, "unknown: the time limit"),
    ],
)
def test_endings(text, arguments, code, last_line):
    done = clpgenet("-", *arguments, stdin=text)
    assert done.stdout.splitlines()[-1].startswith(last_line)
    assert (done.returncode, done.stderr) == (code, "")


def test_json_has_the_contracts_fields():
    result = answer(
        PROGRAMS / "chain.clp", "-s", "full", "-D", "n=2", "-D", "size=n+1", "--seed", 3
    )
    stats = result.pop("stats")
    assert result == {
        "status": "sat",
        "complete": False,
        "objective": None,
        "bound": None,
        "solutions": [{"x": [1, 2, 3]}],
        "indices": {"x": [[0, 1, 2]]},
    }
    assert (
        stats.items()
        >= {"solver": "full", "seed": 3, "checks": 1, "backtracks": 0, "removed": 6}.items()
    )
    assert stats.keys() >= {"cycles", "moves", "compile_seconds", "solve_seconds"}


def test_explain():
    text = "var x[1..2] in 1..3;\nx[1] != 2;\nforall i in 1..2: x[i] < x[3 - i];"
    assert "  <stdin>:3: x[2] < x[1]\n" in clpgenet("-", "--explain", stdin=text).stdout
    conflict = answer("-", "--explain", stdin=text)["conflict"]
    assert [(goal["line"], goal["text"]) for goal in conflict] == [
        (3, "x[1] < x[2]"),
        (3, "x[2] < x[1]"),
    ]


def test_trace():
    done = clpgenet("-", "--trace", "-s", "lazy", stdin="var x, y in 1..2;\nx > y + 1\n or x < y;")
    assert done.stderr.splitlines() == [
        "try 1 of 2 in x > y + 1 or x < y  (line 2)",
        "  post x > y + 1  (line 2)",
        "  check: unsat",
        "backtrack to x > y + 1 or x < y  (line 2)",
        "try 2 of 2 in x > y + 1 or x < y  (line 2)",
        "  post x < y  (line 3)",
        "  check: sat",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.clp"], "cannot read missing.clp"),
        ([PROGRAMS], "cannot read"),
        ([PROGRAMS / "chain.clp", "-D", "sise=3"], "did you mean `size`?"),
        ([PROGRAMS / "chain.clp", "-D", "n"], "expected `-D NAME=VALUE`"),
        ([PROGRAMS / "chain.clp", "-D", "n=1+"], "-D n:1:3: error: expected an expression"),
        ([PROGRAMS / "chain.clp", "--cycles", "0"], "--cycles"),
        ([PROGRAMS / "chain.clp", "--solvr", "fd"], "--solver"),
        ([PROGRAMS / "chain.clp", "-s", "lazy", "--plot", "run.gif"], ".png, .svg, .pdf"),
    ],
)
def test_mistakes(arguments, message):
    done = clpgenet(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    "locale",
    [{"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}, {"PYTHONIOENCODING": "ascii"}],
)
def test_any_console_encoding(locale, tmp_path):
    path = tmp_path / "mon café.clp"
    path.write_text("param größe; var 数 in 1..größe; 数 ≥ größe;", encoding="utf-8")
    assert answer(path, "-D", "größe=2", **locale)["solutions"] == [{"数": 2}]
    assert clpgenet(path, "-D", "größe=2", **locale).stdout.endswith(" = 2\nsat\n")


def test_help_and_version_load_no_solver():
    for flag in ("--help", "--version"):
        done = clpgenet(flag, PYTHONPROFILEIMPORTTIME="1")
        assert "clpgenet" in done.stdout
        assert "click" in done.stderr
        assert not any(name in done.stderr for name in ("lark", "clpgenet.kernel", "rich"))
    assert run(sys.executable, "-m", "clpgenet", "--version").stdout.startswith("clpgenet 0.")


@pytest.mark.parametrize("solver", SOLVERS)
def test_ctrl_c_prints_the_best_so_far(solver):
    with start("clpgenet", "-", "-s", solver, "--max-cycles", 10**12) as process:
        process.stdin.write(ENDLESS)
        process.stdin.close()
        assert process.stdout.readline().startswith("% solution 1, objective")
        process.send_signal(signal.SIGINT)
        ending = process.stdout.read().splitlines()[-1]
        assert (process.wait(), process.stderr.read()) in [(130, ""), (0, "")]
    assert "not proved optimal: interrupted (bound " in ending or (solver, ending[:7]) == (
        "cpsat",
        "optimal",
    )


def test_ctrl_c_while_the_answer_is_printed_loses_nothing(monkeypatch):
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    with start("clpgenet", "-", "--json") as process:
        process.stdin.write("var x[1..50000] in 1000..1000;")  # more than a pipe holds
        process.stdin.close()
        text = process.stdout.read(1)
        process.send_signal(signal.SIGINT)
        assert json.loads(text + process.stdout.read())["status"] == "sat"


def test_a_time_limit_keeps_the_best_so_far_in_json():
    done = clpgenet("-", "-t", 2, "--json", stdin=ENDLESS)
    result = json.loads(done.stdout)
    assert done.stderr == ""  # no progress line in a pipe
    assert (result["status"], result["limit"]) == ("sat", "time_limit")
    assert result["objective"] == max(result["solutions"][-1]["p"])


def test_a_closed_pipe_ends_quietly():
    with start("clpgenet", "-", "--all") as process:
        process.stdin.write("var x[1..20] in 1..9;")
        process.stdin.close()
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (141, "")


def test_progress_shows_on_a_terminal(tmp_path):
    (tmp_path / "hard.clp").write_text(PIGEONS)
    terminal = pexpect.spawn(str(SCRIPTS / "clpgenet"), [str(tmp_path / "hard.clp")], timeout=60)
    terminal.expect(r"\r\d+\.\d s   violations \d+ .*backtracks 0")
    terminal.sendintr()
    terminal.expect("unknown: interrupted")
    assert terminal.wait() == 130


def test_a_run_is_plotted(tmp_path):
    done = clpgenet(PROGRAMS / "hamiltonian_path.clp", "-s", "lazy", "--plot", tmp_path / "run.svg")
    assert done.returncode == 0
    picture = (tmp_path / "run.svg").read_text()
    assert all(
        label in picture for label in ("violations", "live values", "cycles", "backtracks (10)")
    )
