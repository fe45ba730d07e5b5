"""Makes the search that suits a model's schedule. Only then are the compiled parts imported."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from clpgenet.checkers.guided.local_search import LocalSearch
from clpgenet.gates.flat.netlist import UnsuitedError
from clpgenet.model.overflow import TooLargeError
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.by_cases import with_cases
from clpgenet.structure.choices import with_choices
from clpgenet.structure.earliest import with_earliest_values
from clpgenet.structure.schedules.finder import find_schedule, may_have_resources
from clpgenet.structure.schedules.order_flags import with_order_flags
from clpgenet.structure.schedules.production_line import find_production_line, has_permutation
from clpgenet.structure.schedules.schedule import Schedule

if TYPE_CHECKING:
    from clpgenet.checkers.guided.schedules.search import Recipe

_MOST_OTHER_DECISIONS = 2  # for each task. With more, the schedule is a small part of the model
_LARGEST_PRICES = 2**62


def make_search(structure: Structure, seed: int, deadline: Deadline) -> LocalSearch | None:
    try:
        if schedule := structure.find(suitable_schedule, deadline):
            from clpgenet.checkers.guided.schedules.search import ScheduleSearch

            return ScheduleSearch(schedule, list(recipes(schedule, deadline)), seed, deadline)
        return _line_search(structure, seed, deadline)
    except (UnsuitedError, TooLargeError):
        return None


def suitable_schedule(structure: Structure, deadline: Deadline) -> Schedule | None:
    structure = with_order_flags(structure, deadline)
    if not structure.find(may_have_resources, deadline):
        return None
    structure = structure.find(with_choices, deadline).find(with_cases, deadline)
    schedule = structure.find(find_schedule, deadline)
    if schedule and _other_decisions(schedule):
        # Some may only have to be large enough, such as overtime. Times are computed in any case.
        simpler = structure.find(with_earliest_values, deadline).find(find_schedule, deadline)
        schedule = min(schedule, simpler or schedule, key=_other_decisions)
    if not schedule or _other_decisions(schedule) > _MOST_OTHER_DECISIONS * len(schedule.tasks):
        return None
    prices = sum(max(map(abs, price.values)) for price in schedule.prices)
    return schedule if prices < _LARGEST_PRICES else None


def _other_decisions(schedule: Schedule) -> int:
    structure, tasks = schedule.structure, schedule.tasks
    placed = {x for task in tasks for x in (task.time, *schedule.choices[task.choice].variables)}
    return sum(
        x not in placed and x not in structure.computed and structure.domains[x.index].size > 1
        for x in structure.variables
    )


def recipes(schedule: Schedule, deadline: Deadline) -> Iterator["Recipe"]:
    """A specialist where it applies, and annealing unless the specialist covers everything."""
    from clpgenet.checkers.guided.schedules.one_machine_each import on_one_machine_each
    from clpgenet.checkers.guided.schedules.packing import packed
    from clpgenet.checkers.guided.schedules.search import Recipe

    if on_machines := on_one_machine_each(schedule, deadline):
        from clpgenet.checkers.guided.schedules.machine_annealing import MachineAnnealing
        from clpgenet.checkers.guided.schedules.tabu import TabuSearch

        if _costs_one_start(on_machines):
            yield Recipe(on_machines, TabuSearch)
        if not _is_plain(on_machines):
            yield Recipe(on_machines, MachineAnnealing)
        if len(on_machines.other_constraints) == len(schedule.other_constraints):
            return
    from clpgenet.checkers.guided.schedules.evolution import Evolution
    from clpgenet.checkers.guided.schedules.list_annealing import ListAnnealing

    in_words, fields = packed(schedule, deadline)
    if schedule.can_be_justified and not on_machines:
        yield Recipe(in_words, partial(Evolution, fields))
    if on_machines or not _is_plain(schedule):
        yield Recipe(in_words, partial(ListAnnealing, fields))


def _costs_one_start(schedule: Schedule) -> bool:
    has_prices = any(min(price.values) < max(price.values) for price in schedule.prices)
    weighted = [task for task in schedule.tasks if task.weight]
    return len(weighted) <= 1 and not has_prices and not schedule.other_cost


def _is_plain(schedule: Schedule) -> bool:
    has_holes = any(len(mode.windows.spans) > 1 for task in schedule.tasks for mode in task.modes)
    has_extras = has_holes or schedule.other_constraints or _other_decisions(schedule)
    return _costs_one_start(schedule) and schedule.can_be_justified and not has_extras


def _line_search(structure: Structure, seed: int, deadline: Deadline) -> LocalSearch | None:
    if not structure.cost or not has_permutation(structure):
        return None
    structure = structure.find(with_choices, deadline).find(with_earliest_values, deadline)
    if not (line := structure.find(find_production_line, deadline)):
        return None
    from clpgenet.checkers.guided.schedules.iterated_greedy import IteratedGreedy

    search = IteratedGreedy(structure, line, seed, deadline)
    if not search.follows_cost():
        return None
    search.construct()
    return search
