"""Lays a loaded model out for neighbourhood search."""

from collections.abc import Mapping, Sequence

from clpgenet.checkers.complete.branching.layout import Layout
from clpgenet.checkers.complete.loading.loader import Loader
from clpgenet.checkers.complete.loading.pairs import View
from clpgenet.model.expressions import Formula
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline

_MOST_SCOPES = 3_000  # a larger model is sampled
_MOST_VISITS = 50_000  # of variables, in finding them


def lay_out(
    loader: Loader, decided: Sequence[View], constraints: Sequence[Formula], deadline: Deadline
) -> Layout:
    members: list[View] = []
    shifts: list[int] = []
    for successors, first in loader.structures.circuits:
        shifts += [len(members) - first] * len(successors)
        members += successors
    in_circuits = {side >> 1 for side, _ in members}
    members += [(side & ~1, 0) for side, _ in decided if side >> 1 not in in_circuits]
    numbers = {side: n for n, (side, _) in enumerate(members) if side >> 1 not in in_circuits}
    orderings = []
    for condition, gap, before, after in loader.inequalities.orderings:
        if before & after & 1:
            before, after = after ^ 1, before ^ 1
        if before in numbers and after in numbers:
            orderings.append((condition, gap, numbers[before], numbers[after]))
    resources = []
    for tasks, capacity in loader.structures.resources:
        # The links between tasks go by the members' own values.
        own = [
            (numbers[start[0]], *sizes)
            for start, *sizes in tasks
            if start[0] in numbers and not start[1]
        ]
        if len(own) > 1:
            resources.append((own, capacity))
    by_variable = {side >> 1: number for number, (side, _) in enumerate(members) if side > 1}
    scopes = _scopes(loader, by_variable, constraints, deadline)
    return Layout(members, shifts, orderings, resources, scopes)  # type: ignore[arg-type]


def _scopes(
    loader: Loader, numbers: Mapping[int, int], constraints: Sequence[Formula], deadline: Deadline
) -> list[tuple[int, ...]]:
    """Those that tell some members from the rest."""
    found: dict[tuple[int, ...], None] = {}
    visits, stride = 0, 1 + len(constraints) // _MOST_SCOPES
    for constraint in constraints[::stride]:
        deadline.check()
        variables = scope(constraint, most=len(loader.views) // 2)
        visits += len(variables)
        if visits > _MOST_VISITS:
            break
        sides = [loader.views[x][0] >> 1 for x in variables if x in loader.views]
        members = sorted({numbers[side] for side in sides if side in numbers})
        if 1 < len(members) <= len(numbers) // 2 and len(variables) <= len(loader.views) // 2:
            found[tuple(members)] = None
    return list(found)
