"""Shows a comparison: its progress, its tables, and anything that went wrong."""

import sys
from collections.abc import Sequence
from contextlib import closing

from rich import box
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.table import Table

from clpgenet.api.problem import Problem
from clpgenet.cli.shared_options import warn
from clpgenet.compare.plan import DEFAULT_SOLVERS, plan
from clpgenet.compare.processes import on_processes
from clpgenet.compare.runs import Row, Rows
from clpgenet.compare.summary import COUNTS, disagreements, grouped, spell_params, summarize
from clpgenet.search.options import Options
from clpgenet.source.printable import printable

_REPL_RUNS = 5


def gather(finishing: Rows, total: int) -> list[Row]:
    """The rows in the order of their tasks. After Ctrl-C, those that had finished."""
    rows: dict[int, Row] = {}
    bar = Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,  # its thread would not mix with forking
        redirect_stdout=False,
        redirect_stderr=False,
        disable=not sys.stderr.isatty(),
    )
    try:
        with bar, closing(finishing):
            runs = bar.add_task("runs", total=total)
            for number, row in finishing:
                rows[number] = row
                bar.update(runs, advance=1, refresh=True)
    except KeyboardInterrupt:
        pass
    return [rows[number] for number in sorted(rows)]


def print_tables(rows: Sequence[Row]) -> None:
    # Wider than any table, so that no figure is ever folded or cut.
    console = Console(markup=False, highlight=False, emoji=False, width=500)
    summaries = summarize(rows)
    for summary in grouped(summaries, "program"):
        lines = [_cells(row) for row in summary]
        headings = [heading for heading in lines[0] if any(line[heading] for line in lines)]
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for heading in headings:
            table.add_column(
                heading, justify="left" if heading in ("params", "solver") else "right"
            )
        for line in lines:
            table.add_row(*(printable(line[heading]) for heading in headings))
        with console.capture() as captured:  # at a closed pipe, Rich itself would exit with 1
            console.print(printable(summary[0]["program"]), style="bold")
            console.print(table)
        print(captured.get())
    if summaries:
        print("Times are in seconds; every figure is a median over the seeds.")
    if any(row["solved"] < row["runs"] for row in summaries):
        print("An unsolved run counts as endless, so `-` is a time that depends on one.")


def _cells(row: Row) -> dict[str, str]:
    spread = [_seconds(row[f"{side}_quartile_seconds"]) for side in ("lower", "upper")]
    notes = [f"{row[kind]} {kind}" for kind in ("unsat", "failed") if row[kind]]
    return {
        "params": spell_params(row),
        "solver": row["solver"],
        "solved": f"{row['solved']}/{row['runs']}",
        "solve": _seconds(row["median_seconds"]),
        "quartiles": "..".join(spread) if spread[0] != "-" else "-",
        "compile": _seconds(row["compile_seconds"]),
        **{name: "-" if row[name] is None else f"{row[name]:,.0f}" for name in COUNTS},
        "best": "" if row["best_objective"] is None else str(row["best_objective"]),
        "note": ", ".join(notes),
    }


def _seconds(value: float | None) -> str:
    return "-" if value is None else f"{value:.4f}" if value < 1 else f"{value:.2f}"


def report_problems(rows: Sequence[Row], planned: int) -> bool:
    """Returns whether the answers agree."""
    sys.stdout.flush()
    if len(rows) < planned:
        warn(f"interrupted: {len(rows)} of {planned} runs had finished")
    for runs in grouped([row for row in rows if row["error"]], "program", "solver", "error"):
        first = runs[0]
        warn(f"warning: {first['solver']} failed on {first['program']}: {first['error']}")
    contradictions = disagreements(rows)
    for line in contradictions:
        warn(f"error: THE SOLVERS DISAGREE on {line}")
    return not contradictions


def compare_in_repl(problem: Problem, solvers: Sequence[str], options: Options) -> list[Row]:
    tasks = plan([problem.program], (), {}, solvers or DEFAULT_SOLVERS, _REPL_RUNS, options, warn)
    rows = gather(on_processes(tasks, 1), len(tasks))
    print_tables(rows)
    report_problems(rows, len(tasks))
    return rows
