"""Whatever a command writes, it writes whole or not at all, and never over an input."""

import json
import os
import resource
import stat
import subprocess

import pytest

from tests.support import commands

FILES = {
    "m.clp": "param price: {p}; var x[1..2] in 1..9; x[1] < x[2]; maximize sum(x);",
    "price.csv": "p\n2\n",
    "old.csv": "before",
    "old.clp": "before",
    ".minizinc/solvers/clpgenet.msc": "before",
}
SOLVE = "m.clp -d price.csv -s fd"
COMPARE = f"compare {SOLVE} --runs 1"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / ".minizinc" / "solvers").mkdir(parents=True)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link.svg").symlink_to("price.csv")
    return tmp_path


def run(words, folder, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    variables = commands.environment(HOME=str(folder))
    command = [commands.SCRIPTS / "clpgenet", *words.split()]
    return subprocess.run(command, cwd=folder, env=variables, timeout=120, **options)


def contents(folder):
    paths = [path for path in folder.rglob("*") if path.is_file() and not path.is_symlink()]
    return {str(path.relative_to(folder)): path.read_text() for path in paths}


@pytest.mark.parametrize(
    "words",
    [
        f"{COMPARE} --csv price.csv",
        f"{COMPARE} --csv ./m.clp",
        f"{COMPARE} --plot link.svg",
        f"{COMPARE} --csv a.svg --plot a.svg",
        "compare m.clp -d price=~/price.csv --csv price.csv",
        f"{SOLVE} --chart link.svg",
        f"{SOLVE} --plot link.svg -t 0",
        f"{SOLVE} --chart a.svg --plot a.svg",
        f"{SOLVE} -o {'n' * 300}.csv",
    ],
)
def test_a_bad_destination_is_refused_before_the_search(words, folder):
    done = run(words, folder)
    assert (done.returncode, done.stdout, "cannot write" in done.stderr) == (2, "", True)
    assert contents(folder) == FILES


def test_standard_input_is_an_input(folder):
    with (folder / "m.clp").open() as program:
        done = run("compare - -d price.csv --csv m.clp", folder, stdin=program)
    assert (done.returncode, contents(folder)) == (2, FILES)


def test_the_repl_spares_its_data_but_saves_over_its_program(folder):
    typed = ":save price.csv\n:output price.csv\n:chart link.svg\nx[1] = 3\n:save m.clp"
    done = run("repl m.clp -d price=~/price.csv -s fd", folder, input=typed)
    assert done.stderr.count("one of this run's inputs") == 3
    assert (folder / "price.csv").read_text() == FILES["price.csv"]
    assert commands.answer(folder / "m.clp")["objective"] == 12


@pytest.mark.parametrize(
    "words",
    [f"{COMPARE} --csv old.csv", f"{SOLVE} -o old.csv", f"repl {SOLVE}", "register-minizinc"],
)
def test_a_failed_write_leaves_the_old_file(words, folder):
    def nearly_full():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

    done = run(words, folder, input=":save old.clp", preexec_fn=nearly_full)
    assert "cannot write" in done.stderr
    assert contents(folder) == FILES


@pytest.mark.parametrize(
    ("words", "names"),
    [
        (f"{SOLVE} -a --trace -o a.json --chart a.svg --plot b.svg", ["a.json", "a.svg", "b.svg"]),
        (f"{COMPARE} --csv a.csv --plot a.svg", ["a.csv", "a.svg"]),
        (f"{SOLVE} -a", []),
        (COMPARE, []),
    ],
)
def test_files_are_written_though_the_reader_has_gone(words, names, folder):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing) as pipe:
        assert run(words, folder, stdout=pipe, stderr=pipe).returncode == 141
    assert [name for name in names if not (folder / name).exists()] == []
    assert "a.json" not in names or json.loads((folder / "a.json").read_text())["objective"] == 17


def test_a_named_pipe_is_written_to_and_not_replaced(folder):
    os.mkfifo(folder / "pipe")
    with os.fdopen(os.open(folder / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        run(f"{COMPARE} --csv pipe", folder)
        assert b"m.clp,,fd,0,optimal" in pipe.read()
    assert stat.S_ISFIFO((folder / "pipe").stat().st_mode)


def test_standard_output_may_be_named(folder):
    with (folder / "old.csv").open("a") as log:
        run(f"{COMPARE} --csv /dev/stdout", folder, stdout=log)
    text = (folder / "old.csv").read_text()
    assert (text[:6], "median" in text, "m.clp,,fd,0,optimal" in text) == ("before", True, True)
