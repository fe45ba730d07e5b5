"""Finds the schedule in a model."""

from collections import defaultdict
from collections.abc import Sequence

from clpgenet.model.arithmetic import as_expression, weighted_sum
from clpgenet.model.constraints.cumulative import Cumulative
from clpgenet.model.constraints.diffn import Diffn
from clpgenet.model.expressions import Constant, Expression, Formula, Maximum, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.traversal import fold, scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.schedules.choices import Choices
from clpgenet.structure.schedules.demands import Demand, demands_of, rows_of
from clpgenet.structure.schedules.lags import Lag, Total, alternatives, excesses, opened
from clpgenet.structure.schedules.order import followers, topological_order
from clpgenet.structure.schedules.pairs import Pairs, variables_of_tasks
from clpgenet.structure.schedules.schedule import (
    LATEST_TIME,
    NO_CHOICE,
    NO_LAG,
    ORIGIN,
    Amount,
    Hold,
    Mode,
    Precedence,
    Resource,
    Schedule,
    Task,
)
from clpgenet.structure.schedules.times import operand_totals, times_among
from clpgenet.structure.schedules.windows import windows_of
from clpgenet.structure.unary_resources import VaryingExclusion, as_varying_exclusion

_ALL_TIMES = IntSet.between(-LATEST_TIME, LATEST_TIME)


def may_have_resources(structure: Structure, deadline: Deadline) -> bool:
    for constraint in structure.constraints:
        deadline.check()
        if type(constraint) in (Cumulative, Diffn) or as_varying_exclusion(constraint):
            return True
    return False


def find_schedule(structure: Structure, deadline: Deadline) -> Schedule | None:
    """None unless it has a resource."""
    cumulatives, exclusions, others = [], {}, []
    for constraint in structure.constraints:
        deadline.check()
        if type(constraint) is Cumulative:
            cumulatives.append(constraint)
        elif type(constraint) is Diffn and (
            rows := rows_of(constraint, structure.domains, deadline)
        ):
            cumulatives += rows
        elif exclusion := as_varying_exclusion(constraint):
            exclusions[constraint] = exclusion
        else:
            others.append(constraint)
    if not cumulatives and not exclusions:
        return None
    return _Finder(structure, cumulatives, exclusions, others, deadline).schedule()


class _Finder:
    def __init__(
        self,
        structure: Structure,
        cumulatives: Sequence[Cumulative],
        exclusions: dict[Formula, VaryingExclusion],
        others: Sequence[Formula],
        deadline: Deadline,
    ) -> None:
        self._structure, self._deadline = structure, deadline
        self._demands = {
            cumulative: demands_of(cumulative, structure.domains) for cumulative in cumulatives
        }
        self._exclusions, self._others = exclusions, others
        self._cost = opened([(structure.cost, 1)] if structure.cost else [])
        self._find_times_and_choices()

        self._tasks: list[Task] = []
        self._numbers: dict[Expression, int | None] = {}
        self._holds: defaultdict[tuple[int, int], list[Hold]] = defaultdict(list)
        self._precedences: list[Precedence] = []
        self._resources: list[Resource] = []
        self._rest: list[Formula] = []
        self._add_task(Constant(0))

    def _find_times_and_choices(self) -> None:
        variables: dict[Expression, dict[Variable, None]] = {}  # that each task's modes depend on
        for demands in self._demands.values():
            for demand in demands:
                self._deadline.check()
                own = variables.setdefault(demand.time, {})
                own.update((x, None) for node in demand.nodes for x in scope(node))
        for exclusion in self._exclusions.values():
            for start in exclusion[:2]:
                if start not in variables:
                    variables[start] = {}
        claimed = {x for own in variables.values() for x in own}
        self._comparisons = {}
        for constraint in self._others:
            self._deadline.check()
            self._comparisons[constraint] = [
                (x, excesses(x) or []) for x in alternatives(constraint)
            ]
        sure = [
            total
            for parts in self._comparisons.values()
            if len(parts) == 1
            for total in parts[0][1]
        ]
        self._times = times_among(variables, claimed, sure, self._cost, self._deadline)

        choices = self._choices = Choices(
            self._structure, self._others, self._times, self._deadline
        )
        for time, x in variables_of_tasks(self._exclusions.values(), choices, self._deadline):
            variables[time][x] = None
            claimed.add(x)
        for own in variables.values():
            choices.gather(own, claimed)
        self._choice_of: dict[Expression, int] = {}
        for time, own in variables.items():
            if (behind := choices.behind(own)) and len(behind) == 1:
                self._choice_of[time] = behind[0]

    def schedule(self) -> Schedule | None:
        for time in self._times:
            self._deadline.check()
            fold(time, self._number, self._numbers, self._waited_for)
        for constraint in self._others:
            self._deadline.check()
            if not (self._add_precedences(constraint) or self._add_windows(constraint)):
                self._rest.append(constraint)
        order = topological_order(len(self._tasks), self._precedences, self._deadline)
        self._rest += [
            x for x, demands in self._demands.items() if not self._add_resource(x, demands)
        ]
        self._add_machines(order)
        if not self._resources:
            return None
        prices, other_cost = self._split_cost()
        places = {task: place for place, task in enumerate(order)}
        precedences = [
            x._replace(before=places[x.before], after=places[x.after]) for x in self._precedences
        ]
        return Schedule(
            self._structure,
            [self._with_holds(task) for task in order],
            self._choices.all,
            [x for x in precedences if x.before < x.after],
            [x for x in precedences if x.before > x.after],
            self._resources,
            prices,
            [x for x in self._rest if x not in self._choices.settled],
            other_cost,
        )

    def _add_task(self, time: Expression) -> int:
        choice = self._choice_of.get(time, NO_CHOICE)
        if type(time) is Variable:
            windows = self._structure.domains[time.index]
        else:
            windows = IntSet.between(time.low, time.low if type(time) is Constant else LATEST_TIME)
        modes = [Mode(windows & _ALL_TIMES, ())] * len(self._choices.all[choice].options)
        self._tasks.append(Task(time, choice, modes, max(self._cost.terms.get(time, 0), 0)))
        return len(self._tasks) - 1

    def _waited_for(self, time: Expression) -> list[Expression]:
        totals = operand_totals(time) if type(time) is Maximum else ()
        return [x for total in totals for x in total.terms if x in self._times]

    def _number(self, time: Expression, _: list[int | None]) -> int | None:
        """Make its task, unless it is a `max` of anything but times plus lags."""
        if type(time) is not Maximum:
            return self._add_task(time)
        waits = []
        for total in operand_totals(time):
            before = self._time_in(total, 1)
            if not (lag := self._choices.amount(total.without(before))):
                return None
            waits.append((self._numbers[before] or ORIGIN if before else ORIGIN, lag))
        if all(before == ORIGIN for before, _ in waits):
            return None
        task = self._add_task(time)
        self._precedences += [
            Precedence(before, task, lag, None)
            for before, lag in waits
            if before != ORIGIN or max(lag.values) > time.low
        ]
        return task

    def _time_in(self, total: Total, sign: int) -> Expression | None:
        terms = total.terms.items()
        return next((x for x, weight in terms if weight == sign and self._numbers.get(x)), None)

    def _add_precedences(self, constraint: Formula) -> bool:
        """It may be one of several alternatives, if the others depend on choices alone."""
        parts = self._comparisons[constraint]
        timed = [
            x for x in parts if any(self._numbers.get(y) for total in x[1] for y in total.terms)
        ]
        if len(timed) != 1:
            return False
        excuses = tuple([(part, NO_LAG) for part, _ in parts if part is not timed[0][0]])
        found = []
        for total in timed[0][1]:
            before, after = self._time_in(total, 1), self._time_in(total, -1)
            if not before or type(after) is not Variable:
                return False
            terms, constant = total.without(before, after)
            if abs(constant) > LATEST_TIME or not (
                lag := self._choices.amount(Lag(terms + excuses, constant))
            ):
                return False
            ends = self._numbers[before] or ORIGIN, self._numbers[after] or ORIGIN
            found.append(Precedence(*ends, lag, constraint))
        self._precedences += found
        return True

    def _add_windows(self, constraint: Formula) -> bool:
        (_, totals), *more = self._comparisons[constraint]
        time = self._time_in(totals[0], 1) if totals and not more else None
        if type(time) is not Maximum:
            time = next((x for x in self._choices.scope(constraint) if x in self._times), None)
        if not time or not (number := self._numbers[time]):
            return False
        task = self._tasks[number]
        if not (found := windows_of(constraint, time, task.choice, self._choices)):
            return False
        if type(time) is Maximum and (len(found[0].spans) > 1 or time.low not in found[0]):
            return False  # it cannot be made to wait
        task.modes[:] = [
            Mode(x.windows & own, ()) for x, own in zip(task.modes, found, strict=True)
        ]
        return True

    def _add_resource(self, cumulative: Cumulative, demands: list[Demand]) -> bool:
        choices, holds = self._choices, []
        capacity = choices.amount(Lag(((cumulative.operands[-1], 1),), 0))
        if not capacity or min(capacity.values) < 0:
            return False
        for demand in demands:
            self._deadline.check()
            task = self._numbers[demand.time] or ORIGIN
            choice = self._tasks[task].choice
            if choices.behind(demand.nodes) not in ([], [choice]):
                return False
            if not (offset := choices.amount(demand.offset)):
                return False
            sizes = [choices.values(x, choice) for x in (demand.duration, demand.use)]
            for option, (duration, use) in enumerate(zip(*sizes, strict=True)):
                begin = offset.values[option if offset.first else 0]
                if min(duration, use) < 0 or max(duration, use, -begin) > LATEST_TIME:
                    return False
                if duration and use:
                    holds.append(
                        (task, option, Hold(len(self._resources), begin, begin + duration, use))
                    )
        uses = [hold.use for _, _, hold in holds]
        is_machine = all(
            use <= min(capacity.values) and 2 * use > max(capacity.values) for use in uses
        )
        for task, option, hold in holds:
            self._holds[task, option].append(hold._replace(use=1) if is_machine else hold)
        capacity = Amount((1,)) if is_machine else capacity
        self._resources.append(Resource(capacity, is_machine, None, [cumulative]))
        return True

    def _add_machines(self, order: list[int]) -> None:
        if not self._exclusions:
            return
        pairs, numbers = Pairs(self._choices, self._choice_of), self._numbers
        for formula, exclusion in self._exclusions.items():
            self._deadline.check()
            if not pairs.add(formula, exclusion):
                self._rest.append(formula)
        later = followers(order, self._precedences)

        def are_ordered(x: Expression, y: Expression) -> bool:
            a, b = numbers[x] or ORIGIN, numbers[y] or ORIGIN
            return bool(later[a] >> b & 1 or later[b] >> a & 1)

        for machine, durations in pairs.machines(are_ordered, self._deadline):
            for place, ((start, option), duration) in enumerate(durations.items()):
                hold = Hold(len(self._resources), 0, duration, 1, place)
                self._holds[numbers[start] or ORIGIN, option].append(hold)
            self._resources.append(machine)

    def _with_holds(self, number: int) -> Task:
        task = self._tasks[number]
        task.modes[:] = [
            Mode(mode.windows, tuple(self._holds.get((number, option), ())))
            for option, mode in enumerate(task.modes)
        ]
        return task

    def _split_cost(self) -> tuple[list[Amount], Expression | None]:
        prices, others = [Amount((self._cost.constant,))], []
        for node, weight in self._cost.terms.items():
            self._deadline.check()
            if weight > 0 and self._numbers.get(node):
                continue
            behind = self._choices.behind([node])
            if behind is not None and len(behind) == 1:
                values = self._choices.values(node, behind[0])
                prices.append(Amount(tuple([weight * value for value in values]), behind[0]))
            else:
                others.append((weight, node))
        return prices, as_expression(weighted_sum(others)) if others else None
