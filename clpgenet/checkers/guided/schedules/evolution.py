"""A population of serial schedules, for resources that several tasks share at once.

A child keeps one stretch of time from one parent, and takes the order of the tasks before and after
it from the other (Valls, Ballestin and Quintanilla). It is then justified. A member competes first
with those that are like it, and what counts as alike narrows through a round.
"""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.evolution import Member, MemberData
from cython.cimports.clpgenet.checkers.guided.schedules.graph import Graph
from cython.cimports.clpgenet.checkers.guided.schedules.serial import SerialScheduler
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import NEVER
from cython.cimports.clpgenet.checkers.guided.schedules.timetable import Timetable
from cython.cimports.clpgenet.kernel.types import Flag, Int, Real
from cython.cimports.libc.math import HUGE_VAL, sqrt

from clpgenet.checkers.guided.schedules.packing import Field
from clpgenet.structure.schedules.schedule import Schedule

_GROWING = cython.declare(Real, 0.1)  # the part of a round in which strangers may join
_FEWEST_MEMBERS = cython.declare(Int, 8)
_MOST_MEMBERS = cython.declare(Int, 300)
_SIZE = cython.declare(Real, 0.2)  # times the root of the number of children in a round
_LIKENESS = cython.declare(Real, 0.3)  # at first, as a share of the distance between strangers
_MOST_MUTATIONS = cython.declare(Int, 2)


@cython.final
@cython.cclass
class Evolution:
    timetable: Timetable
    graph: Graph
    scheduler: SerialScheduler
    members: Member
    size: Int
    children: Int  # in this round
    spread: Real  # the usual distance between strangers
    alike: Real

    def __init__(
        self, fields: Sequence[Field], timetable: Timetable, schedule: Schedule, /
    ) -> None:
        self.timetable, self.graph = timetable, timetable.graph
        self.scheduler = SerialScheduler(self.graph, schedule, fields)
        arena = self.graph.arena
        self.members = cython.cast(Member, arena.allocate(_MOST_MEMBERS, cython.sizeof(MemberData)))
        for k in range(_MOST_MEMBERS):
            self.members[k].starts = arena.zeros(self.graph.count)
            self.members[k].options = arena.zeros(self.graph.choice_count)

    def restart(self) -> None:
        self.timetable.recall()
        self.schedule()
        self.store(self.members)
        self.size, self.children, self.spread = 1, 0, 0

    def advance(self, work: Int, progress: Real, /) -> None:
        limit: Int = self.timetable.work_done() + work
        wanted: Real = _FEWEST_MEMBERS
        if 0 < progress < _GROWING:
            wanted = min(wanted + _SIZE * sqrt(self.children / progress), _MOST_MEMBERS)
        with cython.nogil:
            while self.timetable.work_done() < limit:
                self.children += 1
                if self.size < wanted:
                    self.add_stranger()
                else:
                    self.alike = _LIKENESS * self.spread * max(1 - progress, 0.02)
                    self.breed()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add_stranger(self) -> cython.int:
        """The first member, with its starts and choices badly shaken."""
        first = self.members
        span = self.span(first)
        for number in range(self.graph.count):
            self.graph.tasks[number].start = first.starts[number] + self.graph.below(span // 2 + 2)
        for number in range(self.graph.choice_count):
            option = self.graph.below(self.graph.choices[number].option_count)
            self.graph.choose(number, first.options[number] if self.graph.below(4) else option)
        self.graph.sort_by_starts()
        self.schedule()
        self.spread += (
            self.distance(self.members + self.size - 1, HUGE_VAL) - self.spread
        ) / self.size
        self.store(self.members + self.size)
        self.size += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def breed(self) -> cython.int:
        father, mother = self.parent(), self.parent()
        span = self.span(father)
        count = self.graph.count
        one, other = father.starts[self.graph.below(count)], father.starts[self.graph.below(count)]
        begin, end = min(one, other), max(one, other)
        for number in range(count):
            task, start = self.graph.tasks + number, father.starts[number]
            side: Int = (start > end) - (start < begin)
            giver = father if side == 0 else mother
            task.start = giver.starts[number] + 4 * side * (span + 1)
            if task.choice > 0:
                self.graph.choose(task.choice, giver.options[task.choice])
        self.graph.work += 6 * count
        self.graph.sort_by_starts()
        self.mutate()
        self.schedule()
        self.admit()

    @cython.cfunc
    @cython.nogil
    def mutate(self) -> cython.void:
        for _ in range(self.graph.below(_MOST_MUTATIONS + 1)):
            choice = self.graph.below(self.graph.choice_count)
            self.graph.choose(choice, self.graph.below(self.graph.choices[choice].option_count))
            self.graph.shift(self.graph.tasks + self.graph.below(self.graph.count))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def schedule(self) -> cython.int:
        self.scheduler.forward()
        self.scheduler.justify()
        self.timetable.clashes = self.scheduler.forward()
        self.timetable.priced += 1
        self.timetable.settle()

    @cython.cfunc
    @cython.nogil
    def admit(self) -> cython.void:
        """In place of a like member or else the worst, unless that is better."""
        child = MemberData(
            cython.NULL, cython.NULL, self.timetable.kept_faults, self.timetable.kept_cost
        )
        rival = self.members
        for k in range(self.size):
            rival = self.members + k if _is_better(rival, self.members + k) else rival
        self.graph.work += 2 * self.size
        if _is_better(rival, cython.address(child)):
            return
        like: Member = cython.NULL
        for k in range(self.size):
            if self.distance(self.members + k, self.alike) <= self.alike:
                if _is_better(self.members + k, cython.address(child)):
                    return
                if like != cython.NULL:
                    like.faults = HUGE_VAL  # it is the next to go
                like = self.members + k
        self.store(rival if like == cython.NULL else like)

    @cython.cfunc
    @cython.nogil
    def parent(self) -> Member:
        one = self.members + self.graph.below(self.size)
        other = self.members + self.graph.below(self.size)
        return one if _is_better(one, other) else other

    @cython.cfunc
    @cython.nogil
    def distance(self, member: Member, enough: Real) -> Real:
        """From the present starts. It stops once it has more than enough."""
        total: Real = 0
        for number in range(self.graph.count):
            total += abs(self.graph.tasks[number].start - member.starts[number])
            self.graph.work += 2
            if total > enough:
                break
        return total

    @cython.cfunc
    @cython.nogil
    def span(self, member: Member) -> Int:
        """Of its starts, leaving out the origin's, which may be far from the rest."""
        first: Int = NEVER
        last: Int = -NEVER
        for start in member.starts[1 : self.graph.count]:
            first, last = min(first, start), max(last, start)
        return last - first

    @cython.cfunc
    @cython.nogil
    def store(self, member: Member) -> cython.void:
        member.faults, member.cost = self.timetable.kept_faults, self.timetable.kept_cost
        for number in range(self.graph.count):
            member.starts[number] = self.graph.tasks[number].start
        for number in range(self.graph.choice_count):
            member.options[number] = self.graph.choices[number].option
        self.graph.work += self.graph.count + self.graph.choice_count


@cython.cfunc
@cython.inline
@cython.nogil
def _is_better(one: Member, other: Member) -> Flag:
    return one.faults < other.faults or (one.faults == other.faults and one.cost < other.cost)
