"""Takes FAMILY PARAMETERS SECONDS, and prints a solution as JSON."""

import json
import sys
from pathlib import Path

from ortools.sat.python import cp_model

from benchmarks.field.instances import Parameters, Solution
from benchmarks.field.peers import assignment, scheduling

_CPSAT_WORKERS = 8
_CPSAT_MODELS = {
    "roster": assignment.roster,
    "courses": assignment.courses,
    "layout": assignment.layout,
    "jobshop": scheduling.jobshop,
    "flexible": scheduling.flexible,
    "project": scheduling.project,
    "flowshop": scheduling.flowshop,
}


def solve(family: str, parameters: Parameters, seconds: float) -> Solution | None:
    if family not in _CPSAT_MODELS:
        from benchmarks.field.peers import routing

        return routing.solve(parameters, seconds)
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    read = _CPSAT_MODELS[family](model, parameters)
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, _CPSAT_WORKERS
    is_solved = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return read(solver.value) if is_solved else None


if __name__ == "__main__":
    family, path, seconds = sys.argv[1:]
    print(json.dumps(solve(family, json.loads(Path(path).read_text()), float(seconds))))
