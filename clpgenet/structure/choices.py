"""Finds 0/1 variables of which one, or at most one, is 1: they are one variable in disguise."""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expression, weighted_sum
from clpgenet.model.expressions import Count, Expression, Formula, Linear, Variable
from clpgenet.model.intset import BOOLEAN, ONE, IntSet
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.grids import Grid

Place = tuple[int, tuple[int, ...]]  # the number of a grid, and coordinates in it


class _Group(NamedTuple):
    constraint: Formula
    flags: Sequence[Variable]
    is_exact: bool
    axes: tuple[int, ...]  # of their grid, along which they lie; none if they lie anyhow


def with_choices(structure: Structure, deadline: Deadline) -> Structure:
    """Each such group is computed from a new variable, which names the flag that is 1, or is 0.

    Groups that lie alike in a grid number their flags alike, and make a grid of their own.
    """
    found = []
    for constraint in structure.constraints:
        deadline.check()
        if flags := _exclusive_flags(constraint, structure.domains):
            found.append((constraint, *flags))
    if not found:
        return structure
    grids = structure.grids
    places = {
        cell: (number, grid.coordinates(place))
        for number, grid in enumerate(grids)
        for place, cell in enumerate(grid.cells)
        if cell and structure.domains[cell.index] == BOOLEAN
    }
    groups = [_Group(*own, _axes([places.get(x) for x in own[1]], grids)) for own in found]
    values: dict[Variable, Expression] = {}
    invented: dict[Variable, Expression] = {}
    settled = set()
    cells: dict[tuple[int, tuple[int, ...]], dict[tuple[int, ...], Variable]] = {}
    for group in sorted(groups, key=lambda own: (not own.is_exact, not own.axes, -len(own.flags))):
        deadline.check()
        if not (group.is_exact or group.axes) or not values.keys().isdisjoint(group.flags):
            continue
        names = _names(group, places, grids)
        domain = IntSet.of(names + [0] * (not group.is_exact))
        choice = Variable(len(structure.variables) + len(invented), "choice", domain)
        invented[choice] = as_expression(weighted_sum(zip(names, group.flags, strict=True)))
        for name, flag in zip(names, group.flags, strict=True):
            values[flag] = Linear(logic.UNARY, (choice,), IntSet.between(name, name))
        settled.add(group.constraint)
        if group.axes:
            number, coordinates = places[group.flags[0]]
            cells.setdefault((number, group.axes), {})[_without(coordinates, group.axes)] = choice
    result = structure.computing(values, settled, deadline, invented)
    result.grids = list(grids)
    for (number, axes), own in cells.items():
        sizes = _without(grids[number].sizes, axes)
        result.grids.append(Grid(sizes, [own.get(at) for at in product(*map(range, sizes))]))
    return result


def _exclusive_flags(
    constraint: Formula, domains: Sequence[IntSet]
) -> tuple[list[Variable], bool] | None:
    """And whether one of them must be 1."""
    if type(constraint) is not Linear or set(constraint.coefficients) != {1}:
        return None
    if 1 not in constraint.allowed or 2 in constraint.allowed:
        return None
    terms = constraint.operands
    if len(terms) == 1 and type(terms[0]) is Count and terms[0].counted & BOOLEAN == ONE:
        terms = terms[0].operands
    flags = []
    for term in terms:
        while type(term) is Linear and term.coefficients == logic.UNARY:
            if term.allowed & BOOLEAN != ONE:
                return None
            term = term.operands[0]
        if type(term) is not Variable or domains[term.index] & BOOLEAN != domains[term.index]:
            return None
        if domains[term.index].high:
            flags.append(term)
    is_free = all(domains[flag.index].low == 0 for flag in flags)
    if not is_free or len(set(flags)) != len(flags) or len(flags) < 2:
        return None
    if constraint.allowed & IntSet.between(2, len(flags)):
        return None
    return flags, 0 not in constraint.allowed


def _axes(places: Sequence[Place | None], grids: Sequence[Grid]) -> tuple[int, ...]:
    """Those along which the flags lie, if they fill most of such a slice of one grid."""
    known = [place for place in places if place]
    if len(known) < len(places) or len({number for number, _ in known}) > 1:
        return ()
    sizes = grids[known[0][0]].sizes
    axes = tuple([n for n in range(len(sizes)) if len({at[n] for _, at in known}) > 1])
    is_filled = len(axes) == 1 or 2 * len(known) > prod(sizes[axis] for axis in axes)
    return axes if is_filled else ()


def _names(group: _Group, places: dict[Variable, Place], grids: Sequence[Grid]) -> list[int]:
    if not group.axes:
        return list(range(1, len(group.flags) + 1))
    names = []
    for flag in group.flags:
        (number, coordinates), name = places[flag], 0
        for axis in group.axes:
            name = name * grids[number].sizes[axis] + coordinates[axis]
        names.append(name + 1)
    return names


def _without(numbers: tuple[int, ...], axes: tuple[int, ...]) -> tuple[int, ...]:
    return tuple([number for axis, number in enumerate(numbers) if axis not in axes])
