"""A command line means the same whether or not Click reads it."""

import pytest

from clpgenet.cli.commands import flatzinc, repl, solve
from tests.support.commands import clpgenet
from tests.support.harness import PROGRAMS

PLAIN = [
    (solve, ""),
    (solve, "-"),
    (solve, "a.clp -s lazy --solver fd --seed -3 -t 1.5 --gap 2 --check end --workers 2"),
    (solve, "-D n=1 -D m=2 --data a.json -d b.dzn a.clp --max-cycles 9 --cycles 1"),
    (solve, "a.clp -a --all -n 3 --explain --trace --stats --json --plot --help"),
    (flatzinc, "a.fzn"),
    (flatzinc, "-a -i -f -s -v -n 0 -p 2 -r 7 -t 100 --checker lcg a.fzn"),
    (repl, "a.clp -s lazy"),
]
DOUBTFUL = ["-h", "--version", "-n", "-n 0", "-n x", "-t -1", "--check x", "-n3", "--seed=1", "b"]


@pytest.mark.parametrize(("module", "line"), PLAIN)
def test_a_plain_line_is_read_as_click_reads_it(module, line):
    context = module.command.for_click().make_context("name", line.split())
    assert module.command.read_plainly(line.split()) == context.params


@pytest.mark.parametrize(
    ("module", "line"), [(flatzinc, "-a"), *((solve, f"a.clp {rest}") for rest in DOUBTFUL)]
)
def test_a_doubtful_line_is_left_to_click(module, line):
    with pytest.raises(ValueError):
        module.command.read_plainly(line.split())


def test_a_plain_solve_does_not_import_click():
    done = clpgenet(PROGRAMS / "australia.clp", "-t", "60", PYTHONPROFILEIMPORTTIME="1")
    assert (done.returncode, "click" in done.stderr) == (0, False)
