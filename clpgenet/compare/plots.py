"""A comparison in pictures: run-time distributions, and time against a swept parameter."""

from collections.abc import Sequence
from math import nan
from typing import Any

from clpgenet.compare.figures import literal, new_figure, style
from clpgenet.compare.runs import Row
from clpgenet.compare.summary import grouped, is_solved, spell_params, summarize


def plot_comparison(rows: Sequence[Row], path: str) -> None:
    programs = grouped(rows, "program")
    solvers = list(dict.fromkeys(row["solver"] for row in rows))
    columns = 2 if any(len(grouped(runs, "params")) > 1 for runs in programs) else 1
    figure = new_figure(6 * columns, 4 * len(programs))
    for runs, axes in zip(
        programs, figure.subplots(len(programs), columns, squeeze=False), strict=True
    ):
        instances = grouped(runs, "params")
        _distributions(axes[0], instances[-1], solvers)
        if len(instances) > 1:
            draw_sweep(axes[1], summarize(runs), solvers)
            axes[1].set_title(literal(f"{runs[0]['program']}: median and quartiles"))
        elif columns > 1:
            axes[1].set_visible(False)
    figure.savefig(path)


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
            label=f"{group[0]['solver']} ({len(times)} of {len(group)})",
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
        xs = [value[0] if numeric else ", ".join(map(str, value)) for value in values]
        middle, low, high = (
            [row[f"{name}_seconds"] or nan for row in group]
            for name in ("median", "lower_quartile", "upper_quartile")
        )
        axes.plot(xs, middle, label=group[0]["solver"], **look)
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
