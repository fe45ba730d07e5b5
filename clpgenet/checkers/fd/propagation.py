"""Runs binary relations, nogoods and propagators to a common fixpoint.

Every removal goes through `Domains`, and every failure comes out of `react` or `execute`. Those
are the places where clause learning would record reasons and analyse a conflict.
"""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.nogoods import Nogoods
from cython.cimports.clpgenet.checkers.fd.records import WatchedRecord, watched
from cython.cimports.clpgenet.kernel.graph import Graph
from cython.cimports.clpgenet.kernel.layout import (
    BOUND,
    DONE,
    FAILED,
    FIXED,
    PAUSED,
    Flag,
    Int,
    Ref,
    Var,
    Vars,
    VectorPointer,
    Word,
    Words,
    as_item,
    as_pointer,
    bit,
    is_fixed,
    position_from,
)

from clpgenet.model.intset import IntSet

_PRIORITIES = cython.declare(Int, 3)


class Propagator:
    """Holds `result` equal to a function of `xs`. For a constraint, `result` is its truth value.

    A subclass removes values that are in no solution, and once all of `xs` are fixed it must fix
    `result`. It runs again after its own changes. Lower priorities, from 0 to 2, run first.
    """

    def attach(
        self, engine: "Propagation", result: Int, operands: Sequence[int], events: Int
    ) -> cython.int:
        self.domains, self.result, self.arity = engine, engine.at(result), len(operands)
        self.xs = cython.cast(Vars, engine.allocate(self.arity, cython.sizeof(Var)))
        engine.watch(self, self.result, events)
        for index, id in enumerate(operands):
            self.xs[index] = engine.at(id)
            engine.watch(self, self.xs[index], events)
        engine.enqueue(self)
        return 0

    def new_marks(self, x: Var) -> Words:
        """A bit for each position of x, to collect the supported ones in."""
        return cython.cast(Words, self.domains.allocate((x.count + 63) >> 6, cython.sizeof(Word)))

    def retire(self) -> cython.void:
        """Nothing can break this constraint until the search backtracks."""
        self.domains.store(cython.address(self.entailed), True)

    def decide(self, truth: Int) -> Flag:
        """The operands have settled the truth value for good."""
        self.retire()
        return self.domains.keep_between(self.result, truth, truth)

    def propagate(self) -> Flag:
        return True


def clear_marks(x: Var, marks: Words) -> cython.void:
    if x.bits != cython.NULL:
        for index in range(x.first >> 6, (x.last >> 6) + 1):
            marks[index] = 0


def mark_value(x: Var, marks: Words, value: Int) -> cython.void:
    """`value` must be live."""
    if x.bits != cython.NULL:
        position = position_from(x, value)
        marks[position >> 6] |= bit(position)


class Propagation(Graph):
    def __init__(self, seed: int) -> None:
        Graph.__init__(self, seed)
        self.record_size = cython.sizeof(WatchedRecord)
        self.nogoods = Nogoods(self)

    def add_variable(self, universe: IntSet, enumerated: Flag) -> int:
        x = self.new_domain(universe, enumerated)
        record = watched(x)
        self.adopt(cython.address(record.on_fixed.items))
        self.adopt(cython.address(record.on_bound.items))
        self.adopt(cython.address(record.on_hole.items))
        self.adopt(cython.address(record.nogoods.items))
        record.weight = 1
        return x.id

    def roll_back(self, mark: tuple[int, int, int, int]) -> None:
        self.clear_queues()
        self.nogoods.clear()
        Graph.roll_back(self, mark)

    def attach(self, pair: Int) -> cython.int:
        self.blame(self.pairs[pair].x)
        self.blame(self.pairs[pair].y)
        return 0

    def watch(self, propagator: Propagator, x: Var, events: Int) -> cython.int:
        if is_fixed(x):
            return 0
        record = watched(x)
        watchers = cython.address(record.on_hole)
        if events == FIXED:
            watchers = cython.address(record.on_fixed)
        elif events == BOUND:
            watchers = cython.address(record.on_bound)
        self.blame(x)
        return self.extend(watchers, as_item(cython.cast(Ref, propagator)))

    def enqueue(self, propagator: Propagator) -> cython.void:
        if propagator.queued or propagator.entailed:
            return
        priority = propagator.priority
        propagator.queued, propagator.next_queued = True, cython.NULL
        if self.first_queued[priority] == cython.NULL:
            self.first_queued[priority] = cython.cast(Ref, propagator)
        else:
            cython.cast(Propagator, self.last_queued[priority]).next_queued = cython.cast(
                Ref, propagator
            )
        self.last_queued[priority] = cython.cast(Ref, propagator)

    def dequeue(self) -> Ref:
        for priority in range(_PRIORITIES):
            propagator = self.first_queued[priority]
            if propagator != cython.NULL:
                self.first_queued[priority] = cython.cast(Propagator, propagator).next_queued
                cython.cast(Propagator, propagator).queued = False
                return propagator
        return cython.NULL

    def wake(self, watchers: VectorPointer) -> cython.void:
        self.work += 2 * watchers.size
        for index in range(watchers.size):
            self.enqueue(cython.cast(Propagator, as_pointer(watchers.items[index])))

    def clear_queues(self) -> cython.void:
        self.forget_changes()
        while self.dequeue() != cython.NULL:
            pass

    def blame(self, x: Var) -> cython.void:
        record = watched(x)
        record.weight += 1
        for index in range(2):
            if record.sources[index] != cython.NULL:
                watched(record.sources[index]).weight += 1

    def set_sources(self, id: Int, sources: Sequence[int]) -> None:
        """Branching weighs the model's variables, so they share the blame for a term on them."""
        for index, source in enumerate(sources):
            watched(self.at(id)).sources[index] = self.at(source)

    def propagate(self, work: Int) -> int:
        with cython.nogil:
            outcome = FAILED if self.failed else self.fixpoint(self.work + work)
        if self.exhausted:
            raise MemoryError
        if outcome == FAILED:
            self.fail()
        return outcome

    def fixpoint(self, work_limit: Int) -> Int:
        while self.work < work_limit:
            if self.first_changed != cython.NULL:
                consistent = self.react(self.take_changed())
            else:
                propagator = self.dequeue()
                if propagator == cython.NULL:
                    return DONE
                consistent = self.execute(cython.cast(Propagator, propagator))
            if not consistent:
                self.clear_queues()
                return FAILED
        return PAUSED

    def react(self, x: Var) -> Flag:
        events, x.events = x.events, 0
        record = watched(x)
        self.work += 4
        if not self.revise_neighbours(x, events):
            self.blame(x)
            self.blame(self.wiped_out)
            return False
        if events & FIXED:
            self.wake(cython.address(record.on_fixed))
        if events & BOUND:
            self.wake(cython.address(record.on_bound))
            if record.nogoods.size > 0 and not self.nogoods.propagate(x):
                self.blame(x)
                return False
        self.wake(cython.address(record.on_hole))
        return True

    def execute(self, propagator: Propagator) -> Flag:
        self.work += 6 + 3 * propagator.arity
        if propagator.entailed or propagator.propagate():
            return True
        for index in range(propagator.arity):
            self.blame(propagator.xs[index])
        return False
