"""Finds what a model has that can be drawn: resources, rectangles and arrays."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from clpgenet.model.constraints.cumulative import Cumulative
from clpgenet.model.constraints.diffn import Diffn
from clpgenet.model.expressions import And, Expression, Formula, Or
from clpgenet.model.logic import unwrap
from clpgenet.model.model import Model, outputs_of
from clpgenet.model.outputs import Output, ValueOf
from clpgenet.model.traversal import scope
from clpgenet.source.errors import ClpError

_LONGEST_TITLE = 80


class Task(NamedTuple):
    """`identity` is the same on each resource that the task uses."""

    identity: object
    label: str
    start: int
    duration: int
    use: int


class Resource(NamedTuple):
    title: str
    capacity: int
    tasks: list[Task]


class Rectangle(NamedTuple):
    label: str
    x: int
    y: int
    width: int
    height: int


def drawable(goals: Sequence[Formula]) -> list[Cumulative | Diffn]:
    """Under `or` too. Those that a solution breaks were not chosen, and are left out later."""
    found, seen, waiting = [], set(), list(reversed(goals))
    while waiting:
        if (goal := unwrap(waiting.pop())) not in seen:
            seen.add(goal)
            if isinstance(goal, And | Or):
                waiting += reversed(goal.operands)
            elif isinstance(goal, Cumulative | Diffn):
                found.append(goal)
    return found


def arrays_of(parts: Sequence[Model]) -> list[Output]:
    outputs = [output for output in outputs_of(parts) if output.shape.axes]
    return [output for output in outputs if all(axis.labels for axis in output.shape.axes)]


def check_drawable(parts: Sequence[Model]) -> None:
    goals = [goal for part in parts for goal in part.goals]
    if not (drawable(goals) or arrays_of(parts)):
        problem = "it has no shown array, `cumulative`, `disjunctive` or `diffn`"
        raise ClpError(f"there is nothing to chart in this program: {problem}")


def resource_of(node: Cumulative, number: int, value_of: ValueOf) -> Resource:
    count, values = node.task_count, list(map(value_of, node.operands))
    tasks = [
        Task((_identity(start), values[count + n]), _label(start, n), *values[n:-1:count])
        for n, start in enumerate(node.operands[:count])
    ]
    return Resource(title_of(node, f"resource {number}"), values[-1], tasks)


def rectangles_of(node: Diffn, value_of: ValueOf) -> list[Rectangle]:
    count, values = node.rectangle_count, list(map(value_of, node.operands))
    return [Rectangle(_label(node.operands[n], n), *values[n::count]) for n in range(count)]


def title_of(node: Formula, otherwise: str) -> str:
    """The call as it was written, or just the one column of a table that it names."""
    text = node.origin.text if node.origin else otherwise
    if len(columns := set(re.findall(r"\]\.(\w+) for\b", text))) == 1:
        return str(columns.pop())
    return text if len(text) <= _LONGEST_TITLE else f"{text[:_LONGEST_TITLE]} ..."


def _identity(start: Expression) -> object:
    return (start.parameters, *start.operands) if start.operands else start


def _label(term: Expression, place: int) -> str:
    """From its variable: `hall` for `start[hall]`."""
    variables = scope(term, most=1)
    if len(variables) != 1:
        return str(place + 1)
    name, bracket, indices = variables[0].name.partition("[")
    return indices[:-1].replace('"', "") if bracket else name
