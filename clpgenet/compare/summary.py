"""Medians over the seeds, and the answers that contradict each other."""

from collections.abc import Iterable, Sequence
from math import ceil, floor, inf
from statistics import median

from clpgenet.compare.runs import Row

COUNTS = ("cycles", "checks", "backtracks", "removed")


def is_solved(row: Row) -> bool:
    return row["status"] in ("sat", "optimal", "unsat") and row["limit"] in (None, "gap")


def grouped(rows: Iterable[Row], *fields: str) -> list[list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(repr([row[field] for field in fields]), []).append(row)
    return list(groups.values())


def spell_params(row: Row) -> str:
    return " ".join(f"{name}={value}" for name, value in row["params"].items())


def summarize(rows: Sequence[Row]) -> list[Row]:
    """A row for each program, sweep value and solver.

    An unsolved run counts as taking forever, so a time is None where it depends on one.
    The counts are medians over every run that did not fail, solved or not.
    """
    return [_summary(group) for group in grouped(rows, "program", "params", "solver")]


def _summary(runs: list[Row]) -> Row:
    times = sorted(row["stats"]["solve_seconds"] if is_solved(row) else inf for row in runs)
    measured = [row["stats"] for row in runs if row["stats"]]
    objectives = [row["objective"] for row in runs if row["objective"] is not None]
    best = max if any(row["sense"] == "maximize" for row in runs) else min
    return {field: runs[0][field] for field in ("program", "params", "solver")} | {
        "runs": len(runs),
        "solved": sum(map(is_solved, runs)),
        "failed": len(runs) - len(measured),
        "unsat": sum(row["status"] == "unsat" for row in runs),
        "median_seconds": _quantile(times, 0.5),
        "lower_quartile_seconds": _quantile(times, 0.25),
        "upper_quartile_seconds": _quantile(times, 0.75),
        **{
            name: median(stats[name] for stats in measured) if measured else None
            for name in ("compile_seconds", *COUNTS)
        },
        "best_objective": best(objectives, default=None),
    }


def _quantile(ordered: Sequence[float], fraction: float) -> float | None:
    place = fraction * (len(ordered) - 1)
    low, high = ordered[floor(place)], ordered[ceil(place)]
    return None if high == inf else round(low + (high - low) * (place % 1), 6)


def disagreements(rows: Sequence[Row]) -> list[str]:
    """One line for each instance on which some solver must be wrong."""
    found = []
    for runs in grouped(rows, "program", "params"):
        proofs = [row for row in runs if row["complete"]]
        pairs = ((proof, other) for proof in proofs for other in runs if _refutes(other, proof))
        if pair := next(pairs, None):
            instance = f"{runs[0]['program']} {spell_params(runs[0])}".strip()
            found.append(f"{instance}: {_claim(pair[0])}, but {_claim(pair[1])}")
    return found


def _refutes(run: Row, proof: Row) -> bool:
    if proof["status"] != "optimal":
        return bool(run["solutions"] > proof["solutions"])
    if run["objective"] is None:
        return False
    sign = 1 if proof["sense"] == "maximize" else -1
    return bool(sign * run["objective"] > sign * proof["objective"])


def _claim(row: Row) -> str:
    who = f"{row['solver']} (seed {row['seed']})"
    if row["status"] == "unsat":
        return f"{who} says unsat"
    if row["objective"] is not None:
        kind = "the optimum is" if row["complete"] else "it has a solution with objective"
        return f"{who} says {kind} {row['objective']}"
    count = "a solution" if row["solutions"] == 1 else f"{row['solutions']} solutions"
    return f"{who} found {'only ' if row['complete'] else ''}{count}"
