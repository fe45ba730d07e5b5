"""Answers in words, for people."""

from collections.abc import Mapping
from typing import Any

from clpgenet.api.result import Result
from clpgenet.model.outputs import Solution
from clpgenet.report import tables
from clpgenet.search.gap import gap_between
from clpgenet.search.options import DEFAULT_MAX_CYCLES, Options
from clpgenet.source.printable import printable


def spell(value: Any) -> str:
    return str(value) if type(value) is int else printable(tables.spell(value))


def heading(number: int, objective: object) -> str:
    remark = "" if objective is None else f", objective {spell(objective)}"
    return f"% solution {number}{remark}"


def solution(values: Solution, *, compact: bool = False) -> list[str]:
    """With `compact`, on one line unless there is a matrix."""
    lines = [line for name, value in values.items() for line in _variable(name, value)]
    return [", ".join(lines)] if compact and len(lines) == len(values) else lines


def _variable(name: str, value: Any) -> list[str]:
    is_grid = isinstance(value, list) and value and all(isinstance(row, list) for row in value)
    if not is_grid or not value[0]:
        return [f"{name} = {spell(value)}"]
    return [f"{name} =", *_grids(value, _widest(value))]


def _widest(value: Any) -> int:
    return max(map(_widest, value), default=0) if isinstance(value, list) else len(spell(value))


def _grids(rows: list[Any], width: int) -> list[str]:
    """A matrix as a grid; with more dimensions, grids with blank lines between."""
    if rows and rows[0] and all(isinstance(cell, list) for row in rows for cell in row):
        return [line for block in rows for line in ["", *_grids(block, width)]][1:]
    return ["  " + " ".join(spell(cell).rjust(width) for cell in row) for row in rows]


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def verdict(result: Result, found: int, options: Options, listing: bool) -> str:
    """The closing line. `listing` says that several solutions were asked for."""
    if result.status == "unsat":
        return "unsat: no solution exists"
    if result.status == "optimal":
        return f"optimal: objective {spell(result.objective)}"
    cause, advice = _ending(result.limit, options)
    if result.status == "unknown":
        return f"unknown: {cause}, with no solution and no proof{advice}{bound_remark(result)}"
    if result.objective is not None:
        ending = f"{cause}{advice}{bound_remark(result)}"
        return f"sat: objective {spell(result.objective)}, not proved optimal: {ending}"
    if not listing:
        return "sat"
    if result.complete:
        return f"sat: {count(found, 'solution')}, and there are no more"
    return f"sat: {count(found, 'solution')}, and there may be more: {cause}{advice}"


def chart_title(result: Result) -> str:
    if result.objective is None:
        return "a solution"
    proved = "optimal" if result.status == "optimal" else "not proved optimal"
    return f"objective {spell(result.objective)}, {proved}"


def bound_remark(result: Result) -> str:
    """For the end of an unproved optimisation's closing line."""
    if result.bound is None:
        return ""
    gap = gap_between(result.objective, result.bound)
    return f" (bound {spell(result.bound)}" + (f", gap {gap})" if gap else ")")


def _ending(limit: str | None, options: Options) -> tuple[str, str]:
    proving = "or --solver auto, which can prove that there is none"
    if limit == "bounds":
        return "the assumed range of a variable without bounds ran out", "; give it a domain"
    if limit == "interrupt":
        return "interrupted", ""
    if limit == "cluster":
        return "the cluster was lost", ""
    if limit == "gap":
        return "the gap is within --gap", ""
    if limit == "time_limit":
        other = "" if options.solver == "auto" else ", or --solver auto"
        return f"the time limit of {options.time_limit:g} s ran out", f"; try a longer one{other}"
    if limit == "max_cycles":
        cycles = count(options.max_cycles or DEFAULT_MAX_CYCLES, "cycle")
        return f"the limit of {cycles} ran out", f"; try a higher --max-cycles, {proving}"
    if limit == "cycles":
        cause = f"{options.solver} gave up on a branch (--cycles is {options.cycles:,})"
        return cause, f"; try a higher --cycles, {proving}"
    return "stopped as asked", ""


def statistics(stats: Mapping[str, Any]) -> str:
    def show(value: Any) -> str:
        if isinstance(value, float):
            return f"{value:.3f}"
        return f"{value:,}" if isinstance(value, int) else str(value)

    if stats.get("priced") and stats["solve_seconds"]:
        stats = {**stats, "priced_a_second": round(stats["priced"] / stats["solve_seconds"])}
    return "".join(
        f"{name.replace('_', ' '):<16}{show(value):>14}\n" for name, value in stats.items()
    )
