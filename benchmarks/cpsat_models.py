"""Each family as one would write it for CP-SAT. Usage: FAMILY DATA.json WORKERS SEED SECONDS."""

import json
import sys
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import CpModel, Domain

Params = dict[str, Any]


def coloring(m: CpModel, p: Params) -> Params:
    color = [m.new_int_var(1, p["k"], "") for _ in range(p["nodes"])]
    for u, v in p["edges"]:
        if u != v:
            m.add(color[u - 1] != color[v - 1])
    for a, b, c, d in p.get("hyperarcs", []):
        first = m.new_bool_var("")
        m.add(color[a - 1] != color[b - 1]).only_enforce_if(first)
        m.add(color[c - 1] != color[d - 1]).only_enforce_if(~first)
    return {"color": color}


def queens(m: CpModel, p: Params) -> Params:
    q = [m.new_int_var(1, p["n"], "") for _ in range(p["n"])]
    for way in (0, 1, -1):
        m.add_all_different(row + way * column for column, row in enumerate(q))
    return {"q": q}


def queens_pairs(m: CpModel, p: Params) -> Params:
    q = [m.new_int_var(1, p["n"], "") for _ in range(p["n"])]
    for i, j in combinations(range(p["n"]), 2):
        for way in (0, 1, -1):
            m.add(q[i] != q[j] + way * (j - i))
    return {"q": q}


def rlfap(m: CpModel, p: Params) -> Params:
    f = [m.new_int_var_from_domain(Domain.from_values(p["bands"][b - 1]), "") for b in p["band"]]
    for i, j, gap in p["exact"]:
        m.add_linear_expression_in_domain(f[i - 1] - f[j - 1], Domain.from_values([-gap, gap]))
    for i, j, gap in p["apart"]:
        m.add_linear_expression_in_domain(f[i - 1] - f[j - 1], Domain(-gap, gap).complement())
    return {"f": f}


def latin(m: CpModel, p: Params) -> Params:
    cell = [[m.new_int_var(v or 1, v or p["N"], "") for v in row] for row in p["start"]]
    for line in [*cell, *zip(*cell, strict=True)]:
        m.add_all_different(line)
    return {"cell": cell}


def carseq(m: CpModel, p: Params) -> Params:
    cars, classes = sum(p["demand"]), range(len(p["demand"]))
    holds = [[m.new_bool_var("") for _ in classes] for _ in range(cars)]
    for row in holds:
        m.add_exactly_one(row)
    for c in classes:
        m.add(sum(row[c] for row in holds) == p["demand"][c])
    for o, size in enumerate(p["window"]):
        fitted = [m.new_bool_var("") for _ in holds]
        for row, has in zip(holds, fitted, strict=True):
            m.add(has == sum(row[c] for c in classes if p["needs"][c][o]))
        for first in range(cars - size + 1):
            m.add(sum(fitted[first : first + size]) <= p["capacity"][o])
    return {"slot": [sum((c + 1) * row[c] for c in classes) for row in holds]}


def hamiltonian_cycle(m: CpModel, p: Params) -> Params:
    arcs = [(a - 1, b - 1, m.new_bool_var("")) for u, v in p["edges"] for a, b in ((u, v), (v, u))]
    m.add_circuit(arcs)
    following: list[Any] = [0] * p["nodes"]
    for a, b, used in arcs:
        following[a] += (b + 1) * used
    return {"next": following}


def jobshop(m: CpModel, p: Params) -> Params:
    horizon = sum(map(sum, p["duration"]))
    start = [[m.new_int_var(0, horizon, "") for _ in job] for job in p["duration"]]
    makespan = m.new_int_var(0, horizon, "")
    machines: dict[int, list[Any]] = {}
    for starts, durations, route in zip(start, p["duration"], p["machine"], strict=True):
        for (s, then), d, machine in zip(
            pairwise([*starts, makespan]), durations, route, strict=True
        ):
            m.add(s + d <= then)
            machines.setdefault(machine, []).append(m.new_fixed_size_interval_var(s, d, ""))
    for intervals in machines.values():
        m.add_no_overlap(intervals)
    m.minimize(makespan)
    return {"start": start, "makespan": makespan}


def project(m: CpModel, p: Params) -> Params:
    duration = p["duration"]
    start = [m.new_int_var(0, sum(duration), "") for _ in duration]
    makespan = m.new_int_var(0, sum(duration), "")
    tasks = [m.new_fixed_size_interval_var(s, d, "") for s, d in zip(start, duration, strict=True)]
    for a, b in p["precedes"]:
        m.add(tasks[a - 1].end_expr() <= start[b - 1])
    for task in tasks:
        m.add(task.end_expr() <= makespan)
    for uses, capacity in zip(p["use"], p["capacity"], strict=True):
        m.add_cumulative(tasks, uses, capacity)
    m.minimize(makespan)
    return {"start": start, "makespan": makespan}


_FAMILIES = (coloring, queens, queens_pairs, rlfap, latin, carseq, hamiltonian_cycle, jobshop)
MODELS = {family.__name__: family for family in _FAMILIES} | {
    "hypercoloring": coloring,
    "project": project,
}


def main(family: str, data: str, workers: str, seed: str, seconds: str) -> None:
    model, solver = CpModel(), cp_model.CpSolver()
    shown = MODELS[family](model, json.loads(Path(data).read_text()))
    solver.parameters.num_workers, solver.parameters.random_seed = int(workers), int(seed)
    solver.parameters.max_time_in_seconds = float(seconds)
    status = solver.solve(model)

    def read(x: Any) -> Any:
        return [read(item) for item in x] if isinstance(x, list) else solver.value(x)

    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    verdict = "sat" if found else "unsat" if status == cp_model.INFEASIBLE else "unknown"
    if status == cp_model.OPTIMAL and model.has_objective():
        verdict = "optimal"
    solutions = [{name: read(x) for name, x in shown.items()}] if found else []
    objective = round(solver.objective_value) if found and model.has_objective() else None
    print(json.dumps({"status": verdict, "solutions": solutions, "objective": objective}))


if __name__ == "__main__":
    main(*sys.argv[1:])
