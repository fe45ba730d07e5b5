"""`clpgenet FILE.clp`."""

import gc
from typing import Any

from clpgenet import __version__
from clpgenet.cli.declarations import UsageError, argument, as_command, option
from clpgenet.cli.shared_options import POSITIVE, shared_options, solver_option
from clpgenet.cli.streams import outlasting_the_reader

_EPILOG = """\b
Other commands, each with its own --help:
  clpgenet                       the REPL (also: clpgenet repl [FILE])
  clpgenet compare FILE...       run several solvers over several seeds
  clpgenet register-minizinc     make `minizinc --solver clpgenet` work

Exit codes: 0 a solution, 1 proved unsatisfiable, 2 an error, 3 unknown, 130 interrupted.
"""


@as_command(version=f"clpgenet {__version__}", epilog=_EPILOG)
@argument("file", required=False)
@solver_option
@shared_options
@option("--scheduler", metavar="ADDRESS", help="Run auto on the workers of this Dask cluster.")
@option("-a", "--all", "every", is_flag=True, help="Find all solutions.")
@option("-n", "most", type=POSITIVE, metavar="N", help="Find at most N solutions.")
@option("--explain", is_flag=True, help="If unsatisfiable, show the conflicting goals.")
@option("--trace", is_flag=True, help="Show the search as a tree on standard error.")
@option("--stats", is_flag=True, help="Show statistics.")
@option("--json", "as_json", is_flag=True, help="Print the answer as one JSON object.")
@option("-o", "--output", metavar="FILE", help="Write the answer as .xlsx, .csv, .tsv or .json.")
@option("--chart", metavar="FILE", help="Draw the solution, as .png, .svg or .pdf.")
@option("--start", metavar="FILE", help="Try the values of this earlier answer first.")
@option("--plot", metavar="FILE", help="Draw the run, as .png, .svg or .pdf.")
def command(
    file: str | None,
    definitions: tuple[str, ...],
    data: tuple[str, ...],
    scheduler: str | None,
    every: bool,
    most: int | None,
    explain: bool,
    trace: bool,
    stats: bool,
    as_json: bool,
    output: str | None,
    chart: str | None,
    start: str | None,
    plot: str | None,
    **settings: Any,
) -> int:
    """Solve the constraint program in FILE, or in standard input if FILE is -."""
    if file is None:
        from clpgenet.cli.commands import repl

        if every or most or explain or as_json or {plot, output, chart, start, scheduler} != {None}:
            raise UsageError("name a program, or - for standard input")
        gc.enable()
        return repl.start(None, definitions, data, settings, trace=trace)
    if scheduler is not None and (trace or plot):
        raise UsageError("--trace and --plot show a search on this machine, not with --scheduler")
    from clpgenet.cli.printed_run import Wanted, solve_and_print

    wanted = Wanted(every, most, explain, trace, stats, as_json, plot, output, chart, start)
    with outlasting_the_reader(bool(wanted.files)):
        return solve_and_print(file, definitions, data, settings, wanted, scheduler)
