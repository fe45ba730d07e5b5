"""A comparison in pictures: run times, the objectives reached, and time against a sweep."""

from collections.abc import Callable, Sequence
from functools import partial
from math import nan
from typing import Any

from clpgenet.compare.runs import Row
from clpgenet.compare.summary import grouped, is_solved, spell_params, summarize
from clpgenet.report.figures import literal, new_figure, save_figure, style


def plot_comparison(rows: Sequence[Row], path: str, inputs: Sequence[str]) -> None:
    programs = grouped(rows, "program")
    solvers = list(dict.fromkeys(row["solver"] for row in rows))
    lines = [_panels(runs, solvers) for runs in programs]
    columns = max(map(len, lines))
    figure = new_figure(6 * columns, 4 * len(programs))
    for panels, line in zip(
        lines, figure.subplots(len(lines), columns, squeeze=False), strict=True
    ):
        for draw, axes in zip(panels, line, strict=False):
            draw(axes)
        for axes in line[len(panels) :]:
            axes.set_visible(False)
    save_figure(figure, path, inputs)


def _panels(runs: list[Row], solvers: list[str]) -> list[Callable[[Any], None]]:
    """Run times say nothing where no run was solved, and the objectives take their place."""
    instances = grouped(runs, "params")
    last = instances[-1]
    has_objectives = any(row["objective"] is not None for row in last)
    panels: list[Callable[[Any], None]] = []
    if any(map(is_solved, last)) or not has_objectives:
        panels.append(partial(_distributions, runs=last, solvers=solvers))
    if has_objectives:
        panels.append(partial(_objectives, runs=last, solvers=solvers))
    if len(instances) > 1:
        panels.append(partial(_sweep, runs=runs, solvers=solvers))
    return panels


def _sweep(axes: Any, runs: Sequence[Row], solvers: list[str]) -> None:
    draw_sweep(axes, summarize(runs), solvers)
    axes.set_title(literal(f"{runs[0]['program']}: median and quartiles"))


def _objectives(axes: Any, runs: Sequence[Row], solvers: list[str]) -> None:
    """A mark for each run that found a solution, filled if it was proved optimal."""
    groups, labels = grouped(runs, "solver"), []
    for place, group in enumerate(groups):
        look = style(solvers.index(group[0]["solver"]))
        reached = [row for row in group if row["objective"] is not None]
        for number, row in enumerate(reached):
            spread = 0.5 * ((number + 0.5) / len(reached) - 0.5)
            fill = "full" if row["status"] == "optimal" else "none"
            axes.plot(place + spread, float(row["objective"]), fillstyle=fill, **look)
        labels.append(literal(f"{group[0]['solver']}\n{len(reached)} of {len(group)}"))
    for fill, label in (("full", "proved optimal"), ("none", "not proved")):
        axes.plot([], [], "o", color="grey", fillstyle=fill, label=label)
    better = "higher" if any(row["sense"] == "maximize" for row in runs) else "lower"
    axes.set_xticks(range(len(groups)), labels)
    axes.set(xlim=(-0.5, len(groups) - 0.5), xlabel="runs with a solution")
    axes.set_ylabel(f"objective reached ({better} is better)")
    axes.ticklabel_format(axis="y", useOffset=False, style="plain")
    if all(isinstance(row["objective"] or 0, int) for row in runs):
        axes.yaxis.get_major_locator().set_params(integer=True)
    axes.set_title(literal(f"{runs[0]['program']} {spell_params(runs[0])}"))
    axes.grid(axis="y", alpha=0.3)
    axes.legend()


def _distributions(axes: Any, runs: Sequence[Row], solvers: list[str]) -> None:
    spent = [row["stats"]["solve_seconds"] for row in runs if row["stats"]]
    longest = max([*spent, 1e-6])
    for group in grouped(runs, "solver"):
        times = sorted(row["stats"]["solve_seconds"] for row in group if is_solved(row))
        shares = [100 * done / len(group) for done in range(len(times) + 1)]
        start = times[0] if times else max(min(spent, default=0), 1e-6)
        axes.step(
            [start, *times, longest * 1.2],
            [*shares, shares[-1]],
            where="post",
            label=literal(f"{group[0]['solver']} ({len(times)} of {len(group)})"),
            color=style(solvers.index(group[0]["solver"]))["color"],
        )
    axes.set(xscale="log", ylim=(-3, 103), xlabel="solve time (s)", ylabel="runs solved (%)")
    axes.set_title(literal(f"{runs[0]['program']} {spell_params(runs[0])}"))
    axes.grid(alpha=0.3)
    axes.legend()


def draw_sweep(axes: Any, summary: Sequence[Row], solvers: list[str]) -> None:
    """Where most runs were unsolved there is no median; a mark on the top edge says so."""
    swept = [name for name in summary[0]["params"] if len({s["params"][name] for s in summary}) > 1]
    numeric = len(swept) == 1 and all(isinstance(s["params"][swept[0]], int) for s in summary)
    for group in grouped(summary, "solver"):
        look = style(solvers.index(group[0]["solver"]))
        values = [[row["params"][name] for name in swept] for row in group]
        xs = [value[0] if numeric else literal(", ".join(map(str, value))) for value in values]
        middle, low, high = (
            [row[f"{name}_seconds"] or nan for row in group]
            for name in ("median", "lower_quartile", "upper_quartile")
        )
        axes.plot(xs, middle, label=literal(group[0]["solver"]), **look)
        axes.fill_between(xs, low, high, color=look["color"], alpha=0.15, linewidth=0)
        missed = [x for x, row in zip(xs, group, strict=True) if row["median_seconds"] is None]
        top = {"transform": axes.get_xaxis_transform(), "clip_on": False, "in_layout": False}
        axes.plot(missed, [1] * len(missed), linestyle="", fillstyle="none", **top, **look)
    if any(row["median_seconds"] is None for row in summary):
        axes.plot([], [], "o", color="grey", fillstyle="none", label="mostly unsolved")
    if any(row["median_seconds"] for row in summary):
        axes.set_yscale("log")
    if numeric:
        axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set(xlabel=", ".join(swept), ylabel="solve time (s)")
    axes.grid(alpha=0.3)
    axes.legend()
