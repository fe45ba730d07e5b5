"""Runs CP-SAT on a FILE flattened with cpsat_lib/, and prints its result as one line of JSON.

WORKERS is a number, or `ls` for its local search alone on one thread. Only CP-SAT's own solving is
timed and limited, so that the slowness of this reader does not count against it.
"""

import json
from pathlib import Path

import click
from ortools.sat.python.cp_model import CpSolver

from benchmarks.challenge.cpsat.reader import read_model
from benchmarks.challenge.results import Result

_STATUSES = {"OPTIMAL": "optimal", "FEASIBLE": "sat", "INFEASIBLE": "unsat", "UNKNOWN": "unknown"}


def solve(flatzinc: str, seconds: float, workers: str) -> Result:
    model, solver = read_model(flatzinc), CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.use_ls_only = workers == "ls"
    solver.parameters.num_workers = 1 if workers == "ls" else int(workers)
    status = _STATUSES.get(solver.status_name(solver.solve(model)), "error")
    if status not in ("optimal", "sat"):
        return Result(status, None, solver.wall_time)
    if not model.has_objective():
        return Result("sat", None, solver.wall_time)
    return Result(status, round(solver.objective_value), solver.wall_time)


@click.command(help=__doc__)
@click.argument("file", type=click.Path(exists=True, path_type=Path))
@click.argument("seconds", type=float)
@click.argument("workers")
def main(file: Path, seconds: float, workers: str) -> None:
    print(json.dumps(solve(file.read_text(), seconds, workers)._asdict()))


if __name__ == "__main__":
    main()
