"""`fzn-clpgenet`, which MiniZinc calls."""

import signal
from typing import TYPE_CHECKING

from clpgenet import __version__
from clpgenet.cli.declarations import AtLeast, argument, as_command, option
from clpgenet.cli.exit_codes import ERROR
from clpgenet.cli.shared_options import POSITIVE, warn
from clpgenet.search.options import Options
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

if TYPE_CHECKING:
    from clpgenet.api.run import Run

_STATISTICS = {"compile_seconds": "initTime", "solve_seconds": "solveTime", "decisions": "nodes"}


@as_command(version=f"fzn-clpgenet {__version__}")
@argument("file")
@option("-a", "--all-solutions", "every", is_flag=True, help="All, or each better, solution.")
@option("-n", "most", type=AtLeast(0), metavar="N", help="At most N; 0 for all.")
@option("-i", "intermediate", is_flag=True, help="Print each better solution.")
@option("-f", "free", is_flag=True, help="Free search: annotations are only a hint.")
@option("-s", "statistics", is_flag=True, help="Print statistics.")
@option("-v", "verbose", is_flag=True, help="Log to standard error.")
@option("-p", "workers", type=POSITIVE, metavar="N", help="Threads for auto.")
@option("-r", "seed", type=int, default=0, metavar="N", help="The random seed.")
@option("-t", "milliseconds", type=AtLeast(0), metavar="MS", help="A time limit.")
@option(
    "--clpgenet-solver",
    "--checker",  # MiniZinc 2.10 takes this one for its own
    "checker",
    default="auto",
    metavar="NAME",
    help="As clpgenet's --solver.",
)
def command(
    file: str,
    every: bool,
    most: int | None,
    intermediate: bool,
    free: bool,
    statistics: bool,
    verbose: bool,
    workers: int | None,
    seed: int,
    milliseconds: int | None,
    checker: str,
) -> int:
    """Solve the FlatZinc model in FILE.

    Without -f, `lcg` follows the search annotations. With it, and in `auto`, they are one strategy
    among others. `guided` uses them for its starting point, and other solvers ignore them.
    """
    deadline = Deadline(milliseconds / 1000 if milliseconds else None)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: deadline.expire())
    from clpgenet.api.problem import Problem
    from clpgenet.api.run import Run
    from clpgenet.cli.printed_run import read_and_compile

    try:
        options = Options(solver=checker, seed=seed, workers=workers)
        problem = Problem(Source(file, ""), flatzinc=True, free_search=free)
        run = Run(problem, options, deadline, warn)
        read_and_compile(run, file, (), {})
        if verbose:
            goals = sum(len(part.goals) for part in run.search.parts)
            warn(f"% {len(run.search.store.variables)} variables to search, and {goals} goals")
        _print_solutions(run, every or most == 0, most or None, intermediate, verbose)
    except ClpError as error:
        warn(str(error).partition("\n")[0])
        return ERROR
    if statistics:
        result = run.result([])
        stats = result.stats | {"nSolutions": run.search.outcome.found}
        known = {"objective": result.objective, "objectiveBound": result.bound}
        stats |= {name: value for name, value in known.items() if value is not None}
        for name, value in stats.items():
            shown = f'"{value}"' if isinstance(value, str) else value
            print(f"%%%mzn-stat: {_STATISTICS.get(name, name)}={shown}")
        print("%%%mzn-stat-end")
    return 0


def _print_solutions(
    run: "Run", every: bool, most: int | None, intermediate: bool, verbose: bool
) -> None:
    from clpgenet.cli import render
    from clpgenet.cli.backstop import WHILE_SEARCHING, Backstop
    from clpgenet.flatzinc import output

    outputs = [shown for part in run.search.parts for shown in part.outputs]
    each = every or intermediate or most is not None or run.search.objective is None
    best = None
    with Backstop(run, WHILE_SEARCHING) as backstop:
        for best in run.solutions(every, most):
            if verbose:
                warn(render.heading(run.search.outcome.found, run.search.outcome.objective))
            if each:
                print(output.solution_text(best, outputs), flush=True)
            backstop.delivered()
    if best is not None and not each:
        print(output.solution_text(best, outputs))
    outcome = run.search.outcome
    if outcome.limit == "bounds":
        print("% A variable has no bounds, so the search proves nothing. Give it a domain.")
    if outcome.complete:
        print(output.SEARCH_COMPLETE if outcome.found else output.UNSATISFIABLE)
    elif not outcome.found:
        print(output.UNKNOWN)
