import json
import signal

import pytest

from tests.release import observations as seen
from tests.release.observations import FROZEN, recorded
from tests.support.commands import answer, clpgenet, run, start

RELEASED, KEYS = recorded("commands"), recorded("keys")
SUM = "param a; param b; var x, y in 1..9; x + y = a + b;"
SHARED = "-D a=2 --seed 5 --cycles 50 --max-cycles 5000 --check end --workers 1"
SHORT, LONG = f"{SHARED} -d b.json -t 60", f"{SHARED} --data b.json --time-limit 60"
ENDLESS = "var x[1..30] in 1..9;"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "sum.clp").write_text(SUM)
    (tmp_path / "b.json").write_text('{"b": 3}')
    return tmp_path


@pytest.mark.parametrize("command", seen.COMMANDS)
def test_the_help_lists_every_flag(command):
    assert set(RELEASED["flags"][command]) <= set(seen.flags(command))


@pytest.mark.parametrize("script", ["clpgenet", "fzn-clpgenet"])
def test_the_version(script):
    assert run(script, "--version").stdout.split()[0] == script


@pytest.mark.parametrize(
    ("flags", "count"),
    [
        (f"{SHORT} -s lazy -a --explain --stats", 4),
        (f"{LONG} --solver lazy --all -n 3 --trace --plot run.svg", 3),
    ],
)
def test_solving_flags(flags, count, folder):
    done = clpgenet("sum.clp", *flags.split(), "--json", cwd=folder)
    result = json.loads(done.stdout)
    assert [solution["x"] + solution["y"] for solution in result["solutions"]] == [5] * count
    assert (result["stats"]["solver"], result["stats"]["seed"]) == ("lazy", 5)
    assert (folder / "run.svg").exists() == ("--plot" in flags)
    assert bool(done.stderr) or "--trace" not in flags


def test_piped_text():
    text = "enum C = {red, blue}; var c in C; var x[1..2] in 1..2; x[1] < x[2]; c > red;"
    assert clpgenet("-", stdin=text).stdout == "c = blue\nx = [1, 2]\nsat\n"


@pytest.mark.parametrize("flags", [f"{SHORT} -s lazy", f"{LONG} --solver lazy"])
def test_repl_flags(flags, folder):
    done = clpgenet("repl", "sum.clp", *flags.split(), stdin="x = 1\n:set", cwd=folder)
    settings = {"solver lazy", "seed 5", "cycles 50", "max_cycles 5000", "check end", "workers 1"}
    assert {"  x = 1, y = 4", *settings} <= set(done.stdout.splitlines())


@pytest.mark.parametrize(
    ("flags", "count"),
    [
        (f"{SHORT} -s fd -a --jobs 1", 4),
        (f"{LONG} --solvers fd --all -n 3 --csv runs.csv --plot runs.svg", 3),
    ],
)
def test_comparing_flags(flags, count, folder):
    runs = answer("compare", "sum.clp", "--runs", 2, "--sweep", "b=3", *flags.split(), cwd=folder)
    found = [(row["solver"], row["seed"], row["solutions"]) for row in runs["runs"]]
    assert sorted(found) == [("fd", 5, count), ("fd", 6, count)]
    assert len(list(folder.glob("runs.*"))) == (2 if "--csv" in flags else 0)


@pytest.mark.parametrize(
    ("flags", "count"),
    [("--all-solutions -i -f -s -v -p 2 -r 5 -t 60000", 4), ("-n 3 -s -r 5 --checker lazy", 3)],
)
def test_flatzinc_flags(flags, count):
    done = run("fzn-clpgenet", *flags.split(), FROZEN / "flatzinc" / "queens.fzn")
    assert (done.returncode, done.stdout.count("----------")) == (0, count)
    for statistic in ("seed=5", f"nSolutions={count}", "initTime=", "solveTime="):
        assert f"%%%mzn-stat: {statistic}" in done.stdout


@pytest.mark.parametrize(
    ("command", "text", "code"),
    [
        ("clpgenet -", "var x in 1..2;", 0),
        ("clpgenet -", "var x in 1..2; maximize x;", 0),
        ("clpgenet -", "var x in 1..2; x > 2;", 1),
        ("clpgenet -", "var x in", 2),
        ("clpgenet --no-such-flag", "", 2),
        ("clpgenet - -s genet --max-cycles 9", "var x, y in 1..2; x < y; y < x;", 3),
        ("clpgenet repl", "var x in 1..2; x > 2; y", 0),
        ("clpgenet compare absent.clp", "", 2),
        ("fzn-clpgenet -", "var float: x; solve satisfy;", 2),
    ],
)
def test_exit_codes(command, text, code, tmp_path):
    assert run(*command.split(), stdin=text, cwd=tmp_path).returncode == code


@pytest.mark.parametrize("code", [130, 141])
def test_exit_codes_of_an_interrupt_and_a_closed_pipe(code, tmp_path):
    (tmp_path / "endless.clp").write_text(ENDLESS)
    with start("clpgenet", tmp_path / "endless.clp", "-a", "-t", 60) as process:
        process.stdout.readline()
        if code == 130:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert process.wait() == code


def test_the_repl_lists_its_commands_and_settings():
    assert set(RELEASED["repl"]) <= set(seen.repl_commands())
    assert set(RELEASED["settings"]) <= set(seen.repl_settings())


def test_every_repl_command_does_its_work(folder):
    dialogue = [
        (":data b.json", "b"),
        (":load sum.clp", "sat"),
        (":push", "pushed"),
        ("x > 3", "x = 4, y = 1"),
        (":solve", "y = 1"),
        (":next", "no more"),
        (":domains x", "x in [4]"),
        ("y > 1", "unsat"),
        (":why", "y > 1"),
        (":undo", "x = 4, y = 1"),
        (":pop", "sat"),
        (":all", "4 solutions"),
        (":list", "x + y = a + b"),
        (":stats", "checks"),
        (":solver lazy", "solver lazy"),
        (":set seed 3", "seed 3"),
        (":compare fd", "fd"),
        (":trace on", "trace on"),
        (":save saved.clp", "saved"),
        (":reset", "empty"),
        (":help", ":quit"),
        (":quit", ""),
    ]
    assert set(RELEASED["repl"]) <= {entry.split()[0] for entry, _ in dialogue}
    typed = "\n".join([*(entry for entry, _ in dialogue), "var after in 1..2"])
    done = clpgenet("-D", "a=2", stdin=typed, cwd=folder)
    rest = done.stdout
    for entry, reply in dialogue:
        assert reply in rest, entry
        rest = rest[rest.index(reply) + len(reply) :]
    assert (done.returncode, "error" in done.stderr, "after" in rest) == (0, False, False)


def test_the_keys_of_an_answer():
    for part, keys in seen.answer_keys().items():
        assert set(KEYS["solve"][part]) <= set(keys), part


def test_the_keys_of_a_comparison(tmp_path):
    found = seen.comparison_keys(tmp_path)
    for part, keys in KEYS["compare"].items():
        assert set(keys) <= set(found[part]), part
    assert found["csv"][: len(KEYS["compare"]["csv"])] == KEYS["compare"]["csv"]


@pytest.mark.parametrize("solver", seen.SOLVERS)
def test_the_keys_of_a_solvers_statistics(solver):
    assert set(KEYS["stats"][solver]) <= set(seen.stats_keys(solver))
