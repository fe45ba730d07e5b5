"""The REPL's replies, which are short."""

from itertools import islice
from typing import Any

from clpgenet.api.result import Result
from clpgenet.cli import render
from clpgenet.model.enums import Enum
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.names import spell_name
from clpgenet.model.outputs import Solution
from clpgenet.source.printable import printable

_MOST_NAMES = 12
_MOST_ITEMS = 12
_MOST_DOMAINS = 60
_WIDTH = 90


def verdict(result: Result, advice: str) -> str:
    """`advice` is what to do about a time limit."""
    if result.status == "unsat":
        return "unsat: no solution exists. :why shows the conflict; :undo takes the entry back."
    if result.status == "optimal":
        return f"optimal: objective {render.spell(result.objective)}"
    unproved = ending(result, advice) + render.bound_remark(result)
    if result.status == "unknown":
        return f"unknown: {unproved}"
    if result.objective is not None:
        return f"sat: objective {render.spell(result.objective)}, not proved optimal: {unproved}"
    return "sat"


def ending(result: Result, advice: str) -> str:
    if result.limit == "interrupt":
        return "interrupted; the store is kept"
    if result.limit == "gap":
        return "the gap is within `:set gap`"
    if result.limit == "time_limit":
        return f"time ran out; {advice}"
    option = "max_cycles" if result.limit == "max_cycles" else "cycles"
    return f"the checker gave up; try a higher `:set {option}`, or `:solver auto`"


def shortened(solution: Solution) -> list[str]:
    """Scalars share lines, and whatever is large is cut."""
    shown = {name: _clip(value) for name, value in islice(solution.items(), 4 * _MOST_NAMES)}
    lines: list[str] = []
    count, joinable = 0, False
    for name, value in shown.items():
        own = render.solution({name: value})
        scalar = not isinstance(value, list)
        if scalar and joinable and len(lines[-1]) + len(own[0]) < _WIDTH:
            lines[-1] += f", {own[0]}"
        elif len(lines) < _MOST_NAMES:
            lines += own if len(own) <= _MOST_ITEMS + 2 else [*own[: _MOST_ITEMS + 1], "  ..."]
        else:
            break
        count, joinable = count + 1, scalar
    if count < len(solution):
        lines.append(f"... and {len(solution) - count:,} more")
    if count < len(solution) or any("..." in line for line in lines):
        lines.append("(:solve shows it whole)")
    return lines


def first_few(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _MOST_ITEMS else [*lines[:_MOST_ITEMS], "  ... (:solve has all)"]


def _clip(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    items = [_clip(item) for item in value[:_MOST_ITEMS]]
    if len(value) > _MOST_ITEMS:
        more: Any = "..."
        first = items[0]
        while isinstance(first, list):
            more, first = [more], first[0] if first else None
        items.append(more)
    return items


def domains(left: dict[Variable, IntSet], names: list[str]) -> list[str]:
    """For the named variables or arrays, or else for the first so many of all."""
    if names:
        left = {x: values for x, values in left.items() if x.name.partition("[")[0] in names}
    shown = left.items() if names else islice(left.items(), _MOST_DOMAINS)
    lines = [printable(f"{x.name} in {_spell(values, x.enum)}") for x, values in shown]
    if len(lines) < len(left):
        lines.append(f"... and {len(left) - len(lines):,} more; `:domains NAME` shows one array")
    return lines or ["there are no such variables" if names else "there are no variables"]


def _spell(values: IntSet, enum: Enum | None) -> str:
    def end(number: int) -> str:
        return spell_name(enum.names[number - 1]) if enum else str(number)

    spans = [end(low) if low == high else f"{end(low)}..{end(high)}" for low, high in values.spans]
    if len(spans) == 1 and values.size > 1:
        return spans[0]
    return f"[{', '.join(spans if len(spans) <= _MOST_ITEMS else [*spans[:_MOST_ITEMS], '...'])}]"
