"""Judges the starts that a search has computed, and keeps the best that it has seen."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.graph import Graph
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import NEVER, Task
from cython.cimports.clpgenet.checkers.guided.schedules.timetable import Watch, Watched
from cython.cimports.clpgenet.gates.pricing import Pricing
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Real, gap_between
from cython.cimports.libc.math import HUGE_VAL, exp, log

from clpgenet.model.expressions import Formula
from clpgenet.model.logic import as_formula, within
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.schedule import Schedule

_STRICTER = cython.declare(Real, 1.1)  # at each reweighing that finds a fault
_MILDER = cython.declare(Real, 0.97)  # and at each that finds none
_STRICTEST = cython.declare(Real, 1e9)  # times the least
_TRIES = cython.declare(Int, 8)  # to find a task that costs


class Timetable:
    """After a change to the graph and its starts, call `price`, and then `accept` or `reject`."""

    def __init__(self, schedule: Schedule, seed: int, deadline: Deadline) -> None:
        graph = self.graph = Graph(schedule, seed, deadline)
        weighted = [number for number, task in enumerate(schedule.tasks) if task.weight]
        self.weighted, self.weighted_count = graph.task_list(weighted), len(weighted)
        limited = _with_own_deadlines(schedule)
        self.limited, self.limited_count = graph.task_list(limited), len(limited)
        owned = {task.choice for task in schedule.tasks}
        loose = [k for k, x in enumerate(schedule.choices) if len(x.options) > 1 and k not in owned]
        self.loose, self.loose_count = graph.arena.copy(loose), len(loose)
        self.variable_count = len(schedule.structure.domains)
        self.least_strictness = max([task.weight for task in schedule.tasks]) or 1
        self.strictness = self.least_strictness * max(self.weighted_count, 2)
        self.varied_choice = self.varied_variable = -1
        if schedule.other_constraints or schedule.other_cost:
            self._watch(schedule, deadline)
        self.best.starts, self.best.held = (
            graph.arena.zeros(graph.count),
            graph.arena.zeros(graph.count),
        )
        self.best.options = graph.arena.zeros(graph.choice_count)
        self.best.values = graph.arena.zeros(self.variable_count)
        self.record(INFINITY, HUGE_VAL)

    def _watch(self, schedule: Schedule, deadline: Deadline) -> None:
        domains, arena = schedule.structure.domains, self.graph.arena
        self.pricing = Pricing(domains, _with_holes(schedule), schedule.other_cost, deadline)
        self.pricing.hardness, self.has_other_cost = self.strictness, bool(schedule.other_cost)
        read = [x for x in range(self.variable_count) if self.pricing.reads(x)]
        self.watched = cython.cast(Watch, arena.allocate(len(read), cython.sizeof(Watched)))
        self.watched_count, self.watch_of = len(read), arena.copy([-1] * len(domains))
        for place, variable in enumerate(read):
            domain = domains[variable]
            self.watched[place] = Watched(variable, domain.low, domain.high, cython.NULL, -1)
            self.watch_of[variable] = place
        for task in self.graph.order[: self.graph.count]:
            if task.variable >= 0 and self.watch_of[task.variable] >= 0:
                self.watched[self.watch_of[task.variable]].task = task
        for number, choice in enumerate(schedule.choices):
            for own in choice.variables:
                if self.watch_of[own.index] >= 0:
                    self.watched[self.watch_of[own.index]].choice = number

    @property
    def best_cost(self) -> int:
        return self.best.cost

    @property
    def work(self) -> int:
        return self.work_done()

    def work_done(self) -> Int:
        return self.graph.work + (0 if self.pricing is None else self.pricing.work)

    def best_values(self) -> list[int]:
        return [self.best.values[variable] for variable in range(self.variable_count)]

    def suggest(self, starts: Sequence[int], options: Sequence[int], values: Sequence[int]) -> None:
        """What the search is to go on from. It replaces the best, and claims to be no solution."""
        for number, start in enumerate(starts):
            self.best.starts[number], self.best.held[number] = start, -NEVER
        for number, option in enumerate(options):
            self.best.options[number] = option
        for number, value in enumerate(values):
            self.best.values[number] = value
        self.best.cost, self.best.faults = INFINITY, HUGE_VAL

    def follow(self, leader: "Timetable") -> None:
        """Suggest another's best, with the tasks that it holds back."""
        count = self.graph.count
        starts = [leader.best.starts[k] for k in range(count)]
        options = [leader.best.options[k] for k in range(self.graph.choice_count)]
        self.suggest(starts, options, leader.best_values())
        for number in range(count):
            self.best.held[number] = leader.best.held[number]

    def weigh(self) -> cython.void:
        cost: Int = self.graph.price
        score: Real = self.graph.price
        overrun: Real = self.clashes
        for task in self.weighted[: self.weighted_count]:
            cost += task.weight * task.start
            score += cython.cast(Real, task.weight) * task.start
        for task in self.limited[: self.limited_count]:
            overrun += max(task.start - task.latest, 0)
        self.cost, self.score, self.overrun = cost, score, overrun
        self.graph.work += 10 + 2 * (self.weighted_count + self.limited_count)

    def propose(self) -> cython.void:
        values = self.graph.values
        for watch in self.watched[: self.watched_count]:
            if watch.task != cython.NULL:
                values[watch.variable] = min(max(watch.task.start, watch.low), watch.high)
            self.pricing.propose(watch.variable, values[watch.variable])
        self.graph.work += 4 * self.watched_count

    def price(self, limit: Real) -> Real:
        """The rise since the last state that was accepted. Above the limit it may be inexact."""
        self.weigh()
        self.priced += 1
        rise = self.score - self.kept_score + self.strictness * (self.overrun - self.kept_overrun)
        self.other_rise = 0
        if self.pricing is not None and (
            rise <= limit or self.has_other_cost or self.pricing.broken
        ):
            self.propose()
            self.other_rise = self.pricing.price(limit - rise)
        return rise + self.other_rise

    def accept(self) -> cython.int:
        cost, faults = self.cost, self.overrun
        if self.pricing is not None:
            self.pricing.commit()
            cost += self.pricing.cost
            faults += self.pricing.broken
        self.kept_score, self.kept_overrun = self.score, self.overrun
        self.kept_cost, self.kept_faults = cost, faults
        self.held_task, self.varied_choice, self.varied_variable = cython.NULL, -1, -1
        self.moves += 1
        if faults < self.best.faults or (faults == 0 and cost < self.best.cost):
            self.record(cost if faults == 0 else INFINITY, faults)

    def reject(self) -> cython.void:
        if self.pricing is not None:
            self.pricing.cancel()
        self.unvary()

    def settle(self) -> cython.int:
        """Accept the present state, whatever it costs."""
        self.weigh()
        if self.pricing is not None:
            self.propose()
        self.accept()

    def is_sound(self) -> Flag:
        return self.kept_faults == 0

    def record(self, cost: Int, faults: Real) -> cython.void:
        self.best.cost, self.best.faults = cost, faults
        for variable in range(self.variable_count):
            self.best.values[variable] = self.graph.values[variable]
        for number in range(self.graph.count):
            task = self.graph.tasks + number
            self.best.starts[number], self.best.held[number] = task.start, task.held
            if task.variable >= 0:
                self.best.values[task.variable] = task.start
        for number in range(self.graph.choice_count):
            self.best.options[number] = self.graph.choices[number].option
        self.graph.work += self.variable_count + 3 * self.graph.count

    def recall(self) -> cython.void:
        """Go back to the best, with the tasks in order of their starts."""
        for variable in range(self.variable_count):
            self.graph.values[variable] = self.best.values[variable]
        for number in range(self.graph.count):
            task = self.graph.tasks + number
            task.start, task.held = self.best.starts[number], self.best.held[number]
        for number in range(self.graph.choice_count):
            self.graph.choose(number, self.best.options[number])
        self.graph.sort_by_starts()

    def reweigh(self) -> cython.int:
        strictness = self.strictness * (_MILDER if self.is_sound() else _STRICTER)
        self.strictness = min(
            max(strictness, self.least_strictness), self.least_strictness * _STRICTEST
        )
        if self.pricing is not None:
            self.pricing.hardness = self.strictness
            self.pricing.reweigh()

    def suspect(self) -> Watch:
        """A variable that the pricing reads, mostly of a broken constraint. It may be NULL."""
        if self.watched_count == 0:
            return cython.NULL
        if self.pricing.broken > 0 and self.graph.below(4) > 0:
            variable = self.pricing.culprit(cython.address(self.graph.random))
            if variable >= 0 and self.watch_of[variable] >= 0:
                return self.watched + self.watch_of[variable]
        return self.watched + self.graph.below(self.watched_count)

    def culprit(self) -> Task:
        """At random, a task that is overdue, in a broken constraint, or costs. It may be NULL."""
        if self.kept_overrun > 0 and self.graph.below(2):
            first = self.graph.below(self.limited_count)
            for k in range(self.limited_count):
                task = self.limited[(first + k) % self.limited_count]
                self.graph.work += 3
                if task.start > task.latest:
                    return task
        is_priced: Flag = self.watched_count > 0 and (
            self.has_other_cost or self.pricing.broken > 0
        )
        if is_priced and (self.weighted_count == 0 or self.graph.below(2)):
            watch = self.suspect()
            if watch.choice >= 0 and self.graph.choices[watch.choice].task_count > 0:
                return self.graph.choices[watch.choice].tasks[0]
            return watch.task
        for _ in range(min(self.weighted_count, _TRIES)):
            task = self.weighted[self.graph.below(self.weighted_count)]
            if task.start > task.earliest:
                return task
        return cython.NULL

    def vary(self) -> Flag:
        """Change what no order decides: a choice that no task has, some other variable, or how
        long a task is held back. Returns whether it did. `reject` takes it back."""
        if self.graph.below(self.loose_count + self.watched_count) < self.loose_count:
            choice = self.loose[self.graph.below(self.loose_count)]
        else:
            watch = self.suspect()
            if watch == cython.NULL:
                return False
            task, choice = watch.task, watch.choice
            if task != cython.NULL:
                time = task.start + self.stride(gap_between(watch.low, watch.high))
                if task.held > -NEVER and self.graph.below(4) == 0:
                    time = -NEVER
                elif time > task.latest or (time < task.start and task.held < task.start):
                    return False
                self.held_task, self.former = task, task.held
                self.graph.hold_back(task, time)
                return True
            if choice < 0:
                self.varied_variable, self.former = (
                    watch.variable,
                    self.graph.values[watch.variable],
                )
                step = self.stride(gap_between(watch.low, watch.high))
                self.graph.values[watch.variable] = min(
                    max(self.former + step, watch.low), watch.high
                )
                return True
            if self.graph.choices[choice].task_count > 0:
                return False
        own = self.graph.choices + choice
        self.varied_choice, self.former = choice, own.option
        self.graph.choose(choice, self.graph.below(own.option_count))
        return True

    def is_holding_back(self) -> Flag:
        """Such a move must pay for itself, or delays would pile up wherever they are free."""
        return self.held_task != cython.NULL and self.held_task.held > self.former

    def stride(self, span: Real) -> Int:
        """Either way, and as likely to be of one order of size as of another."""
        part = cython.cast(Real, self.graph.below(1024)) / 1024
        size = cython.cast(Int, exp(part * log(1.0 + min(span, NEVER))))
        return size if self.graph.below(2) else -size

    def unvary(self) -> cython.void:
        if self.held_task != cython.NULL:
            self.graph.hold_back(self.held_task, self.former)
        elif self.varied_choice >= 0:
            self.graph.choose(self.varied_choice, self.former)
        elif self.varied_variable >= 0:
            self.graph.values[self.varied_variable] = self.former
        self.held_task, self.varied_choice, self.varied_variable = cython.NULL, -1, -1


def _with_own_deadlines(schedule: Schedule) -> list[int]:
    latest = [[x.windows.high if x.windows else -1 for x in task.modes] for task in schedule.tasks]
    implied = {
        before
        for before, after, lag, _ in schedule.precedences
        if max(latest[after]) - min(lag.values) <= min(latest[before])
    }
    return [number for number in range(len(latest)) if number not in implied]


def _with_holes(schedule: Schedule) -> list[Formula]:
    """The other constraints, and the domains of the variables that are varied within bounds."""
    domains, others = schedule.structure.domains, schedule.other_constraints
    placed = {task.time for task in schedule.tasks}
    placed.update([x for choice in schedule.choices for x in choice.variables])
    roots = [*others, schedule.other_cost] if schedule.other_cost else others
    free = dict.fromkeys([x for root in roots for x in scope(root) if x not in placed])
    holed = [x for x in free if len(domains[x.index].spans) > 1]
    return others + [as_formula(within(x, domains[x.index])) for x in holed]
