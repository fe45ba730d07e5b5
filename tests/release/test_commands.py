import json
import signal

import pytest

from tests.release import observations as seen
from tests.release.observations import FROZEN, recorded
from tests.support.commands import answer, clpgenet, run, start

RELEASED = recorded("commands")
COMMANDS = [recorded("commands", release) for release in seen.RELEASES]
KEYS = [recorded("keys", release) for release in seen.RELEASES]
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
    assert {flag for then in COMMANDS for flag in then["flags"][command]} <= set(
        seen.flags(command)
    )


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
    [
        ("--all-solutions -i -f -s -v -p 2 -r 5 -t 60000", 4),
        ("-n 3 -s -r 5 --checker lazy", 3),
        ("-n 3 -s -r 5 --clpgenet-solver lcg", 3),
    ],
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
    assert {name for then in COMMANDS for name in then["repl"]} <= set(seen.repl_commands())
    assert {line for then in COMMANDS for line in then["settings"]} <= set(seen.repl_settings())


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


def test_the_repl_answers_questions_and_writes_files(folder):
    typed = "param n = 2; var x[1..2] in n..n\n:param n 7\nsum(x)\n:show x\n:set gap 5"
    done = clpgenet(stdin=f"{typed}\n:output a.json\n:chart a.svg", cwd=folder)
    assert {"  x = [7, 7]", "14", "index  x", "gap 5"} <= set(done.stdout.splitlines())
    assert json.loads((folder / "a.json").read_text())["solutions"] == [{"x": [7, 7]}]
    assert (done.returncode, done.stderr, (folder / "a.svg").exists()) == (0, "", True)


def test_a_gap_and_a_chart(folder):
    flags = ["-s", "lazy", "--gap", 5, "--chart", "a.svg", "--output", "a.tsv"]
    result = answer(
        "-", *flags, stdin="var x[1..2] in 100..104; x[1] != x[2]; minimize sum(x);", cwd=folder
    )
    assert (result["status"], result["limit"], result["bound"]) == ("sat", "gap", 200)
    assert (folder / "a.svg").read_text().startswith("<?xml")
    assert (folder / "a.tsv").read_text("utf-8-sig").startswith("index\tx\n")


def test_the_keys_of_an_answer():
    for part, keys in seen.answer_keys().items():
        assert {key for then in KEYS for key in then["solve"].get(part, ())} <= set(keys), part


def test_the_keys_of_a_comparison(tmp_path):
    found = seen.comparison_keys(tmp_path)
    for then in KEYS:
        for part, keys in then["compare"].items():
            assert set(keys) <= set(found[part]), part
        assert found["csv"][: len(then["compare"]["csv"])] == then["compare"]["csv"]


@pytest.mark.parametrize("solver", KEYS[-1]["stats"])
def test_the_keys_of_a_solvers_statistics(solver):
    released = {key for then in KEYS for key in then["stats"].get(solver, ())}
    assert released <= set(seen.stats_keys(solver))
