import re

import pytest

from clpgenet.cli import watchers
from tests.support.commands import answer, clpgenet, run
from tests.support.searches import finish, search_of

# The network proves nothing here, so the bound is that of the domains.
NEAR = "var x, y in 100..101; x != y; minimize x + y;"


def test_the_last_line_and_the_json():
    done = clpgenet("-", "-s", "genet", "--gap", 1, stdin=NEAR)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (
        0,
        "sat: objective 201, not proved optimal: the gap is within --gap (bound 200, gap 0.5%)",
    )
    result = answer("-", "-s", "genet", "--gap", 1, stdin=NEAR)
    assert (result["status"], result["limit"], result["bound"]) == ("sat", "gap", 200)


def test_the_last_line_with_no_solution():
    done = clpgenet("-", "-s", "genet", "--max-cycles", 9, stdin=f"{NEAR} x = y;")
    assert re.fullmatch(r"unknown: .* \(bound 200\)\n", done.stdout)


def test_a_bad_gap():
    done = clpgenet("-", "--gap", -1, stdin=NEAR)
    assert (done.returncode, "gap must be a percentage" in done.stderr) == (2, True)


def test_the_repl():
    done = clpgenet("-s", "genet", stdin=f":set gap 1\n{NEAR}\n:set gap wide\n:set gap none")
    lines = done.stdout.splitlines()
    assert (lines[0], lines[-1]) == ("gap 1", "gap none")
    assert lines[1].endswith("the gap is within `:set gap` (bound 200, gap 0.5%)")
    assert "gap must be a percentage" in done.stderr


def test_the_progress_line(monkeypatch, capsys):
    search = search_of(NEAR, "genet", gap=1)
    finish(search)
    monkeypatch.setattr(watchers, "monotonic", iter([0, 2]).__next__)
    monkeypatch.setenv("COLUMNS", "80")
    line = watchers.ProgressLine(search)
    line.shows = True
    line.working()
    assert "2.0 s   best objective 201   bound 200   gap 0.5%" in capsys.readouterr().err


def test_a_comparison_counts_a_reached_gap_as_solved(tmp_path):
    (tmp_path / "near.clp").write_text(NEAR)
    result = answer("compare", tmp_path / "near.clp", "-s", "genet", "--runs", 1, "--gap", 1)
    assert (result["runs"][0]["limit"], result["summary"][0]["solved"]) == ("gap", 1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("var 1..3: x; solve maximize x;", {"objective": "3", "objectiveBound": "3"}),
        ("var 1..3: x; solve satisfy;", {}),
        ("var 1..3: x; constraint int_lt(x, 1); solve minimize x;", {}),
        (
            "var int: x; constraint int_le(4, x); solve minimize x;",
            {"objective": "4", "objectiveBound": "4"},
        ),
        ("var 1..3: x; var int: y; constraint int_ne(x, y); solve minimize x;", {"objective": "1"}),
    ],
)
def test_flatzinc_statistics(text, expected):
    done = run("fzn-clpgenet", "-", "-s", stdin=text)
    assert dict(re.findall(r"mzn-stat: (objective\w*)=(.*)", done.stdout)) == expected
