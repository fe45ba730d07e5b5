"""`clpgenet compare`."""

import re
from typing import Any

from clpgenet.cli.declarations import UsageError, argument, as_command, option
from clpgenet.cli.exit_codes import ERROR, INTERRUPTED
from clpgenet.cli.shared_options import (
    POSITIVE,
    formulated,
    parse_definitions,
    shared_options,
    split_definition,
    warn,
)
from clpgenet.cli.streams import outlasting_the_reader
from clpgenet.data import load_data, parameter_and_file
from clpgenet.model.given import Formulated
from clpgenet.report.json_text import json_text
from clpgenet.search.options import options_from
from clpgenet.source.decoding import read_source
from clpgenet.source.errors import ClpError

_LONGEST_SWEEP = 10_000


@as_command()
@argument("files", nargs=-1, required=True)
@option("-s", "--solvers", metavar="A,B,C", help="The solvers (genet,lazy,full,fd).")
@option("--runs", type=POSITIVE, default=10, metavar="N", help="Seeds for each (10).")
@option("--sweep", "sweeps", multiple=True, metavar="NAME=A,B,C", help="Values to try in turn.")
@option("--jobs", type=POSITIVE, metavar="N", help="Local processes (1).")
@option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@shared_options
@option("-a", "--all", "every", is_flag=True, help="Each run finds all solutions.")
@option("-n", "most", type=POSITIVE, metavar="N", help="Each run finds at most N.")
@option("--csv", metavar="FILE", help="Write a line for each run.")
@option("--json", "as_json", is_flag=True, help="Print the runs and summary as JSON.")
@option("--plot", metavar="FILE", help="Draw the comparison, as .png, .svg or .pdf.")
def command(
    files: tuple[str, ...],
    solvers: str | None,
    runs: int,
    sweeps: tuple[str, ...],
    jobs: int | None,
    scheduler: str | None,
    definitions: tuple[str, ...],
    data: tuple[str, ...],
    every: bool,
    most: int | None,
    csv: str | None,
    as_json: bool,
    plot: str | None,
    **settings: Any,
) -> int:
    """Run several solvers over several seeds on .clp or .fzn FILES.

    Each run has 10 seconds unless --time-limit says otherwise. The exit code is 2 if two answers
    contradict each other, if a run crashes, or if a cluster loses runs.
    """
    from clpgenet.api.registry import check_scheduler
    from clpgenet.cli import comparison_view
    from clpgenet.compare import plan, plots, processes, spreadsheet, summary
    from clpgenet.compare.runs import is_breakdown
    from clpgenet.report.figures import check_picture_format
    from clpgenet.report.files import check_destinations

    if jobs and scheduler:
        raise UsageError("give --jobs or --scheduler, not both")
    if scheduler:
        check_scheduler(scheduler)
    if plot:
        check_picture_format(plot)
    inputs = [*files, *(parameter_and_file(path)[1] for path in data)]
    check_destinations(filter(None, (csv, plot)), inputs)
    values = {name: [value] for name, value in parse_definitions(definitions).items()}
    tasks = plan.plan(
        [read_source(file) for file in dict.fromkeys(files)],
        [load_data(file) for file in data],
        values | dict(map(_sweep, sweeps)),
        list(dict.fromkeys((solvers or "").replace(",", " ").split())) or plan.DEFAULT_SOLVERS,
        runs,
        options_from(settings),
        warn,
    )
    tasks = [task._replace(every=every, most=most) for task in tasks]
    if scheduler:
        from clpgenet.compare.cluster import on_cluster

        rows = comparison_view.gather(on_cluster(tasks, scheduler, warn), len(tasks))
    else:
        rows = comparison_view.gather(processes.on_processes(tasks, jobs or 1), len(tasks))
    with outlasting_the_reader(bool(csv or plot)):
        if as_json:
            print(json_text({"runs": rows, "summary": summary.summarize(rows)}))
        else:
            comparison_view.print_tables(rows)
        agreed = comparison_view.report_problems(rows, len(tasks))
        if csv and rows:
            spreadsheet.write_csv(rows, csv, inputs)
        if plot and rows:
            plots.plot_comparison(rows, plot, inputs)
    has_failed = any(is_breakdown(row) for row in rows)
    return ERROR if has_failed or not agreed else INTERRUPTED if len(rows) < len(tasks) else 0


def _sweep(sweep: str) -> tuple[str, list[Formulated]]:
    """Values are split at commas outside brackets and quotes; `8..12` stands for five values."""
    name, text = split_definition(sweep, "--sweep")
    pieces, depth = [""], 0
    for token in re.findall(r'(?s)"(?:\\.|[^"\\])*"|.', text):
        depth += (token in "([") - (token in ")]")
        if token == "," and depth == 0:
            pieces.append("")
        else:
            pieces[-1] += token
    values: list[str] = []
    for piece in filter(None, map(str.strip, pieces)):
        ends = re.fullmatch(r"(-?[0-9]{1,18})\.\.(-?[0-9]{1,18})", piece)
        numbers = range(int(ends[1]), int(ends[2]) + 1) if ends else None
        values += [piece] if numbers is None else map(str, numbers[: _LONGEST_SWEEP + 1])
    if not 1 <= len(values) <= _LONGEST_SWEEP:
        raise ClpError(f"`--sweep {name}` needs between 1 and {_LONGEST_SWEEP:,} values")
    return name, [formulated(name, value, "--sweep") for value in dict.fromkeys(values)]
