"""The five tables of section 5 of Stuckey and Tam's "Extending GENET with lazy arc consistency"."""

from collections.abc import Callable, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import click

from benchmarks import generate
from benchmarks.measure import PROGRAMS, print_table
from clpgenet.api.problem import Problem
from clpgenet.compare.plots import draw_sweep
from clpgenet.compare.processes import on_processes
from clpgenet.compare.runs import Row, Task
from clpgenet.compare.summary import disagreements, summarize
from clpgenet.report.figures import new_figure
from clpgenet.search.options import Options
from clpgenet.source.decoding import read_source

SOLVERS = ["fd", "genet", "lazy", "full"]
SIZES = (10, 20, 30, 40, 50)


class Experiment(NamedTuple):
    """`published` has a row for each size, in the order of `SOLVERS`, with ECLiPSe for `fd`."""

    title: str
    setting: Callable[[int, int], tuple[Problem, dict[str, Any]]]
    bracketed: str | None
    published: Sequence[Sequence[str]]


def _problem(name: str, params: dict[str, Any], *data: str) -> Problem:
    sources = [read_source(PROGRAMS / "data" / file) for file in data]
    return Problem(read_source(PROGRAMS / f"{name}.clp"), sources, params)


def _path(n: int, seed: int) -> tuple[Problem, dict[str, Any]]:
    graph = {10: [], 20: ["dodecahedron.col"], 30: ["tutte_coxeter.col"]}[n]
    return _problem("hamiltonian_path", {}, *graph), {"cycles": 1000 if n == 30 else 100}


def _hyper(n: int, seed: int) -> tuple[Problem, dict[str, Any]]:
    k = {10: 3, 20: 4}.get(n, 5)
    return _problem("hypercoloring", generate.hypercoloring(n, k, 2 * n, 3 * n, seed)), {}


def _rows(text: str) -> list[list[str]]:
    return [[cell.strip() for cell in line.split(",")] for line in text.strip().splitlines()]


EXPERIMENTS = [
    Experiment(
        "The chain, domain n + 1",
        lambda n, seed: (_problem("chain", {"n": n}), {}),
        "removed",
        _rows("""
            , 0.455, 0.080 [58.5], 0.270 [110]
            , 37.14, 1.995 [283], 5.905 [420]
            , 304.1, 12.78 [643], 41.87 [930]
            , 1767, 57.35 [1199], 161.9 [1640]
            , 8938, 188.7 [2024], 508.9 [2550]"""),
    ),
    Experiment(
        "The chain, domain 2n",
        lambda n, seed: (_problem("chain", {"n": n, "size": 2 * n}), {}),
        "removed",
        _rows("""
            , 0.610, 0.340 [33.5], 0.450 [110]
            , 32.44, 10.69 [156], 14.14 [420]
            , 267.8, 123.1 [431], 408.1 [930]
            , 1749.76, 562.3 [869.5], 1667 [1640]
            , 9632, 2232 [1528], 5019 [2550]"""),
    ),
    Experiment(
        "Queens, checked once",
        lambda n, seed: (_problem("queens_pairs", {"n": n}), {"check": "end"}),
        None,
        _rows("""
            , 0.145, 0.160, 0.190
            , 2.025, 2.025, 2.270
            , 9.655, 11.14, 12.53
            , 31.58, 29.98, 34.34
            , 72.57, 72.11, 79.46"""),
    ),
    Experiment(
        "Queens, checked after each constraint",
        lambda n, seed: (_problem("queens_pairs", {"n": n}), {"check": "each"}),
        None,
        _rows("""
            , 0.280, 0.250, 0.600
            , 3.945, 4.015, 27.80
            , 25.36, 24.46, 308.9
            , 93.33, 97.24, 1793
            , 268.0, 259.0, 7045"""),
    ),
    Experiment(
        "Hamiltonian paths",
        _path,
        "removed",
        _rows("""
            0.220, 4.195, 0.460 [54.5], 0.855 [90]
            339.0, 58.27, 31.75 [119.5], 63.99 [380]
            over 10 h, 5493, 2687 [469], 3084 [870]"""),
    ),
    Experiment(
        "Disjunctive colouring",
        _hyper,
        "backtracks",
        _rows("""
            41.22 [6428], 1.580 [4], 1.820 [4], 1.580 [4]
            1514 [65535], 0.690 [1], 0.770 [1], 0.740 [1]
            0.090 [0], 0.115 [0], 0.120 [0], 0.220 [0]
            0.120 [0], 0.145 [0], 0.155 [0], 0.270 [0]
            0.180 [0], 0.200 [0], 0.225 [0], 0.390 [0]"""),
    ),
]


def _run(experiment: Experiment, runs: int, seconds: float) -> list[Row]:
    tasks = []
    # The solvers take turns, so that drift in the machine's speed affects all alike.
    for n, seed, solver in product(SIZES[: len(experiment.published)], range(runs), SOLVERS):
        problem, settings = experiment.setting(n, seed)
        tasks.append(Task(problem, {"n": n}, Options(solver, seed, seconds, **settings)))
    rows = [row for _, row in on_processes(tasks, 1)]
    if faults := disagreements(rows) + [row["error"] for row in rows if row["error"]]:
        raise RuntimeError(faults)
    return summarize(rows)


def _cell(row: Row, count: str | None) -> str:
    text = "-" if row["median_seconds"] is None else f"{row['median_seconds'] * 1e3:.3g}"
    if count and (row[count] or count == "backtracks"):
        text += f" [{row[count]:g}]"
    return text if row["solved"] == row["runs"] else f"{text} ({row['solved']} solved)"


@click.command(help=__doc__)
@click.option("--runs", type=click.IntRange(min=1), default=10, help="Seeds for each cell (10).")
@click.option("--time-limit", default=5.0, help="Seconds for each run (5).")
@click.option("--plot", type=click.Path(path_type=Path), help="Draw our times into this file.")
def main(runs: int, time_limit: float, plot: Path | None) -> None:
    summaries = [_run(experiment, runs, time_limit) for experiment in EXPERIMENTS]
    for experiment, summary in zip(EXPERIMENTS, summaries, strict=True):
        note = f"\n\nIn brackets: {experiment.bracketed}." if experiment.bracketed else ""
        print(f"### {experiment.title}{note}\n")
        theirs = slice(0 if experiment.published[0][0] else 1, None)
        names = [f"{name}, 1996 (s)" for name in ("ECLiPSe", "GENET", "LAZY", "FULL")][theirs]
        rows = [
            [
                n,
                *(_cell(row, experiment.bracketed) for row in summary if row["params"]["n"] == n),
                *old[theirs],
            ]
            for n, old in zip(SIZES, experiment.published, strict=False)
        ]
        print_table(["n", *(f"`{solver}` (ms)" for solver in SOLVERS), *names], rows)
    if plot:
        figure = new_figure(13, 7.5)
        for axes, experiment, summary in zip(
            figure.subplots(2, 3).flat, EXPERIMENTS, summaries, strict=True
        ):
            draw_sweep(axes, summary, SOLVERS)
            axes.set_title(experiment.title)
        figure.savefig(plot, dpi=90)


if __name__ == "__main__":
    main()
