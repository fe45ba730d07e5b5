"""Finds the variables that are defined case by case, which is how MiniZinc flattens an `if`.

`machine = 1 -> takes = 4` and `machine != 1 -> takes = 0` make `takes` a look-up by `machine`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from clpgenet.model import arithmetic
from clpgenet.model.constraints.cumulative import Cumulative
from clpgenet.model.expressions import Expression, Formula, Linear, Or, Variable
from clpgenet.model.intset import ZERO, IntSet
from clpgenet.model.logic import DIFFERENCE, UNARY
from clpgenet.model.overflow import TooLargeError
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.schedules.choices import column

_MOST_CASES = 500  # values in the range of a selector
_MOST_PASSES = 4  # a selector may itself be defined by cases

Value = int | Variable


class _Case(NamedTuple):
    constraint: Formula
    when: IntSet  # the selector's values
    value: Value


def with_cases(structure: Structure, deadline: Deadline, *, is_exact: bool = False) -> Structure:
    """Unless it is exact, it also ties optional starts, which may lose solutions."""
    for _ in range(_MOST_PASSES):
        try:
            simpler = _one_pass(structure, deadline, is_exact)
        except TooLargeError:
            break
        if simpler is structure:
            break
        structure = simpler
    return structure


def _one_pass(structure: Structure, deadline: Deadline, is_exact: bool) -> Structure:
    cases: defaultdict[tuple[Variable, Variable], list[_Case]] = defaultdict(list)
    for constraint in structure.constraints:
        if type(constraint) is Or and len(constraint.operands) == 2:
            deadline.check()
            for variable, selector, case in _readings(constraint, structure.domains):
                cases[variable, selector].append(case)
    optional = set() if is_exact else _optional_starts(structure, cases, deadline)
    values: dict[Variable, Expression] = {}
    inputs: set[Variable] = set()
    settled = set()
    # The latest first, since what a compiler introduces follows what the user declared.
    for (variable, selector), own in sorted(cases.items(), key=lambda entry: -entry[0][0].index):
        deadline.check()
        chosen = {value: case.value for case in own for value in case.when}
        needed = {selector, *(x for x in chosen.values() if type(x) is Variable)}
        if len(needed) > 2:  # a task's start, by its optional copies. They follow from it instead
            continue
        is_whole = len(chosen) == structure.domains[selector.index].size
        if not is_whole and (variable not in optional or len(own) > 1):
            continue
        if variable in inputs or variable in values or any(x in values for x in needed):
            continue
        domain = structure.domains[selector.index]
        items = [chosen.get(x, own[0].value) for x in range(domain.low, domain.high + 1)]
        value = arithmetic.element(selector, items, domain.low) if len(set(items)) > 1 else items[0]
        values[variable] = arithmetic.as_expression(value)
        inputs |= needed
        settled |= {x.constraint for x in own if all(chosen[value] == x.value for value in x.when)}
    return structure.computing(values, settled, deadline)


def _readings(
    constraint: Formula, domains: Sequence[IntSet]
) -> Iterator[tuple[Variable, Variable, _Case]]:
    for test, result in (constraint.operands, constraint.operands[::-1]):
        if type(test) is not Linear or type(result) is not Linear or test.coefficients != UNARY:
            continue
        if (equated := _equated(result, domains)) and (found := _selecting(test, domains)):
            for variable, value in equated:
                if variable is not found[0]:
                    yield variable, found[0], _Case(constraint, found[1], value)


def _selecting(test: Linear, domains: Sequence[IntSet]) -> tuple[Variable, IntSet] | None:
    """The one variable under a test, and the values for which the test fails."""
    variables = scope(test, 1)
    if len(variables) != 1:
        return None
    domain = domains[variables[0].index]
    if domain.high - domain.low >= _MOST_CASES:
        return None
    if test.operands[0] is variables[0]:
        return variables[0], domain & ~test.allowed
    values = list(domain)
    holds = column(test, {variables[0]: values}, len(values))
    return variables[0], IntSet.of(x for x, own in zip(values, holds, strict=True) if not own)


def _equated(result: Linear, domains: Sequence[IntSet]) -> list[tuple[Variable, Value]]:
    x, y = (result.operands[0], result.operands[-1]) if result.operands else (None, None)
    if type(x) is not Variable or type(y) is not Variable:
        return []
    if result.coefficients == UNARY:
        left = domains[x.index] & result.allowed
        return [(x, left.low)] if left.size == 1 < domains[x.index].size else []
    is_equation = result.coefficients == DIFFERENCE and result.allowed == ZERO
    return [(x, y), (y, x)] if is_equation else []


def _optional_starts(
    structure: Structure, cases: dict[tuple[Variable, Variable], list[_Case]], deadline: Deadline
) -> set[Variable]:
    """The starts of tasks that nothing reads but their resources, and one case that equates them to
    another variable. They may as well always equal it."""
    resources = [x for x in structure.constraints if type(x) is Cumulative]
    starts = {x for own in resources for x in own.operands[: own.task_count]}
    found = {x for (x, _), own in cases.items() if x in starts and type(own[0].value) is Variable}
    readers: Counter[Variable] = Counter(scope(structure.cost) * 2 if structure.cost else ())
    for constraint in structure.constraints if found else ():
        deadline.check()
        if type(constraint) is not Cumulative:
            readers.update(scope(constraint))
    return {x for x in found if readers[x] == 1}
