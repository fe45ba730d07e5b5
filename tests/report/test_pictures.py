"""What each picture holds, read back from its SVG."""

import html
import re

import pytest

from clpgenet.api.registry import new_search
from clpgenet.compare.plots import plot_comparison
from clpgenet.compare.progress_plot import ProgressPlot
from clpgenet.report.charts.chart import chart_of
from clpgenet.report.figures import save_figure
from clpgenet.search.options import Options
from clpgenet.source.deadline import Deadline
from tests.support import commands
from tests.support.harness import model_of
from tests.support.searches import finish, search_of

TASKS = 'enum T = {dig, "pour $5"}; var s[T] in 0..9;'


def texts(path):
    """matplotlib draws each text as outlines, with the text in a comment."""
    return set(map(html.unescape, re.findall(r"<!-- (.*?) -->", path.read_text())))


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        (
            f"{TASKS} cumulative(s, [2, 3], [2, 2], 3);",
            {"dig", "pour $5", "resource 1 (capacity 3)"},
        ),
        (
            f"{TASKS} disjunctive(s, [2, 3]); disjunctive([s[dig], 7], [2, 1]);",
            {"dig", "resource 2"},
        ),
        (f"{TASKS} var y[T] in 0..3; diffn(s, y, [2, 3], [4, 4]);", {"dig", "diffn"}),
        ("enum D = {mon, tue}; var r[1..2, D] in D; r[1, mon] = tue;", {"r", "mon", "tue"}),
        ("enum G = {ann}; var seat[G] in 7..7;", {"seat", "ann", "7"}),
    ],
)
def test_a_chart_has_its_labels(program, expected, tmp_path):
    search = search_of(program)
    chart = chart_of(search.parts, finish(search, 1)[0].assignment, "title")
    save_figure(chart, str(tmp_path / "c.svg"), ())
    assert expected | {"title"} <= texts(tmp_path / "c.svg")


def test_a_resource_that_was_not_chosen_is_not_drawn(tmp_path):
    choice = "cumulative(s, [9, 9], [3, 3], 2) or cumulative(s, [2, 3], [2, 2], 4);"
    done = commands.clpgenet("-", "--chart", tmp_path / "c.svg", stdin=f"{TASKS} {choice}")
    titles = {text for text in texts(tmp_path / "c.svg") if "capacity" in text}
    assert (done.stderr, titles) == ("", {"cumulative(s, [2, 3], [2, 2], 4) (capacity 4)"})


def test_nothing_to_chart_is_said_before_the_search(tmp_path):
    done = commands.clpgenet("-", "--chart", tmp_path / "c.png", stdin="var x in 1..2;")
    assert (done.returncode, done.stdout, "nothing to chart" in done.stderr) == (2, "", True)


@pytest.mark.parametrize("solver", ["auto", "lcg"])
def test_a_plot_has_the_objective_and_its_bound(solver, tmp_path):
    search = new_search(Options(solver=solver))
    search.add(model_of("var x, y in 1..9; x + y <= 11; maximize 0.5 * x * y;"))
    plot = ProgressPlot(search, str(tmp_path / "p.svg"), "run")
    list(search.run(Deadline(), None, plot))
    plot.save(())
    assert {"objective (15)", "bound (15)", "run, optimal"} <= texts(tmp_path / "p.svg")


def test_a_comparison_with_no_proof_shows_its_objectives(tmp_path):
    run = {
        "program": "p",
        "params": {},
        "status": "sat",
        "limit": "time_limit",
        "sense": "minimize",
    }
    run["stats"] = {"solve_seconds": 1.0}
    rows = [run | {"solver": solver, "objective": 7 + n} for n in range(2) for solver in "ab"]
    plot_comparison(rows, str(tmp_path / "p.svg"), ())
    assert "objective reached (lower is better)" in texts(tmp_path / "p.svg")
    assert "runs solved (%)" not in texts(tmp_path / "p.svg")
