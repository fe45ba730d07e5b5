"""No unexpected error exits with the code of an answer."""

import subprocess

import pytest

from tests.support import commands
from tests.support.plugins import install_plugins

PROGRAM = "var x, y in 1..2; x < y;"
FLATZINC = "var 1..2: x :: output_var; var 1..2: y; constraint int_lt(x, y); solve satisfy;"
COMMANDS = {
    "clpgenet - -s": PROGRAM,
    "clpgenet repl -s": PROGRAM,
    "clpgenet compare - --runs 1 -s": PROGRAM,
    "fzn-clpgenet - --checker": FLATZINC,
}


@pytest.fixture(scope="module")
def plugins(tmp_path_factory):
    return install_plugins(tmp_path_factory.mktemp("plugins"))


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("solver", "cause"),
    [
        ("raiser", "no luck"),
        ("panicker", "PanicException"),
        ("quitter", "SystemExit"),
        ("native", "a library ended the process"),
    ],
)
def test_a_crash_is_an_error(command, solver, cause, plugins):
    done = commands.run(*command.split(), solver, stdin=COMMANDS[command], **plugins)
    assert (done.returncode, cause in done.stderr) == (2, True)


def test_a_crash_on_another_thread(plugins):
    done = commands.clpgenet("-", "-s", "threaded", stdin=PROGRAM, **plugins)
    assert (done.returncode, "ZeroDivisionError" in done.stderr) == (2, True)


def test_a_broken_library(tmp_path):
    (tmp_path / "lark.py").write_text("raise ImportError('half installed')")
    done = commands.clpgenet("-", stdin=PROGRAM, PYTHONPATH=str(tmp_path))
    assert (done.returncode, "half installed" in done.stderr) == (2, True)


def test_the_repl_keeps_its_entries(plugins, tmp_path):
    typed = f"{PROGRAM}\n:save a.clp\n:solver fd\n:solve"
    done = commands.clpgenet("-s", "panicker", stdin=typed, cwd=tmp_path, **plugins)
    assert (done.returncode, (tmp_path / "a.clp").read_text().strip()) == (2, PROGRAM)
    assert done.stdout.endswith("x = 1\n  y = 2\n")


@pytest.mark.parametrize(
    ("words", "text", "code"),
    [
        ("- >/dev/full", "false;", 2),
        ("- >/dev/full 2>/dev/full", PROGRAM, 2),
        ("- 2>/dev/full", "var", 2),
        ("- 2>&-", "var", 2),
        ("- >&-", PROGRAM, 0),
        ("<&-", "", 0),
        (">/dev/full", PROGRAM, 2),
        ("--version >/dev/full", "", 2),
        ("compare - -s fd --runs 1 >/dev/full", PROGRAM, 2),
    ],
)
def test_a_stream_that_is_full_or_closed(words, text, code):
    line = f"'{commands.SCRIPTS}/clpgenet' {words}"
    done = subprocess.run(line, shell=True, input=text, text=True, capture_output=True)
    assert (done.returncode, "Traceback" in done.stderr) == (code, False)
