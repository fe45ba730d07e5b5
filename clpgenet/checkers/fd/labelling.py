"""Depth-first search with restarts. It can pause anywhere and go on later."""

from collections.abc import Iterable

import cython
from cython.cimports.clpgenet.checkers.fd.branching import Brancher
from cython.cimports.clpgenet.checkers.fd.propagation import Propagation
from cython.cimports.clpgenet.checkers.fd.records import Decision, watched
from cython.cimports.clpgenet.kernel.layout import (
    DONE,
    FAILED,
    PAUSED,
    Flag,
    Int,
    Ints,
    Var,
    as_pointer,
    is_fixed,
    reserve,
)

_FIRST_RUN = cython.declare(cython.double, 30)  # failures before the first restart
_BELIEVING_RUN = cython.declare(cython.double, 15)  # a good guess needs no long search
_GROWTH = cython.declare(cython.double, 1.05)


class Labelling(Propagation):
    def __init__(self, seed: int) -> None:
        Propagation.__init__(self, seed)
        self.brancher = Brancher(self)
        self.adopt(cython.address(self.branch))
        self.depth = self.decisions = self.failures = self.restarts = self.failures_in_run = 0
        self.started = self.stumbled = self.confined = False
        self.run_length = _FIRST_RUN

    def run(self, work: Int) -> int:
        """DONE at a solution, FAILED when there is none left, PAUSED after this much work."""
        with cython.nogil:
            outcome = self.search(self.work + work)
        if self.exhausted:
            raise MemoryError
        return outcome

    def stop(self) -> None:
        """Leave the search, keeping its nogoods, so that constraints can be added."""
        self.return_to_root()

    def roll_back(self, mark: tuple[int, int, int, int]) -> None:
        self.started, self.stumbled, self.confined, self.depth = False, False, False, 0
        self.brancher.last_conflict = cython.NULL
        Propagation.roll_back(self, mark)

    def skip_solution(self) -> None:
        self.stumbled, self.failures_in_run = True, 0
        self.brancher.follows_phases = False

    def search(self, work_limit: Int) -> Int:
        while not self.failed and not self.exhausted:
            outcome = FAILED if self.stumbled else self.fixpoint(work_limit)
            if outcome == PAUSED:
                return PAUSED
            if outcome == FAILED:
                self.failures += 1
                self.failures_in_run += 1
                if not self.refute_latest():
                    self.end_run(FAILED)
            elif not self.started:
                self.begin_run()
            elif self.failures_in_run >= self.patience():
                self.end_run(PAUSED)
            else:
                mark = self.save()
                decision = self.brancher.choose()
                if decision.x == cython.NULL:
                    self.end_run(DONE)
                    return DONE
                decision.mark = mark
                self.stumbled = not self.descend(decision)
        return FAILED

    def begin_run(self) -> cython.void:
        self.started, self.root_mark = True, self.save()
        self.descent_began = self.work
        for id in range(self.all.size):
            watched(self.at(id)).size_before_labelling = self.at(id).size
        self.work += self.all.size

    def end_run(self, outcome: Int) -> cython.void:
        """DONE at a solution, FAILED with none left, PAUSED out of patience."""
        if outcome == DONE:
            self.save_phases()
            self.last_descent = self.work - self.descent_began + 1
        if self.confined:
            self.return_to_root()
        elif outcome == FAILED:
            self.return_to_root()
            self.store(cython.address(self.failed), True)
        elif outcome == PAUSED:
            self.restarts += 1
            self.run_length *= 1 if self.brancher.believes else _GROWTH
            self.return_to_root()
            self.brancher.restart()

    def patience(self) -> cython.double:
        return _BELIEVING_RUN if self.brancher.believes else self.run_length

    def descend(self, decision: Decision) -> Flag:
        branch, capacity = cython.address(self.branch), cython.address(self.capacity)
        if not reserve(branch, capacity, self.depth + 1, cython.sizeof(Decision)):
            self.exhausted = True
            return False
        self.branch[self.depth] = decision
        self.depth += 1
        self.decisions += 1
        return self.keep_between(decision.x, decision.low, decision.high)

    def refute_latest(self) -> Flag:
        """Take the opposite of the latest open decision. False if there is none."""
        while self.depth > 0 and self.branch[self.depth - 1].refuted:
            self.depth -= 1
        if self.depth == 0:
            return False
        decision = self.branch + self.depth - 1
        self.restore(decision.mark)
        decision.refuted = True
        self.brancher.last_conflict = decision.x
        self.stumbled = not self.remove_between(decision.x, decision.low, decision.high)
        return True

    def return_to_root(self) -> cython.void:
        if not self.started:
            return
        self.clear_queues()
        self.restore(self.root_mark)
        if not (self.confined or self.nogoods.record_branch(self.branch, self.depth)):
            self.store(cython.address(self.failed), True)
        self.started, self.stumbled, self.depth, self.failures_in_run = False, False, 0, 0
        self.confined = False
        self.brancher.last_conflict = cython.NULL

    def save_phases(self) -> cython.void:
        self.brancher.has_solution, self.brancher.believes = True, False
        self.work += self.all.size
        for id in range(self.all.size):
            x = self.at(id)
            watched(x).phase, watched(x).has_phase = x.low, is_fixed(x)

    def follow(self, values: Iterable[tuple[int, int]], work: Int) -> None:
        """Lean toward a solution that was found elsewhere, given as ids and values."""
        self.return_to_root()
        if self.failed or self.propagate(work) != DONE:
            return
        mark = self.save()
        fitting = all([self.keep_between(self.at(id), value, value) for id, value in values])  # noqa: C419
        if fitting and self.fixpoint(self.work + work) == DONE:
            self.save_phases()
        self.clear_queues()
        self.restore(mark)

    def value(self, id: Int) -> int:
        """In the latest solution."""
        return watched(self.at(id)).phase

    def removed(self) -> int:
        """The values that propagation took from the model's variables, before any decision."""
        total: int = 0
        for index in range(self.brancher.variables.size):
            x = cython.cast(Var, as_pointer(self.brancher.variables.items[index]))
            size = watched(x).size_before_labelling if self.started else x.size
            total += max(x.posted_size - size, 0)
        return total

    def set_lean(self, id: Int, lean: Int) -> None:
        watched(self.at(id)).lean = lean

    def set_cost(self, id: Int, cost: Int) -> None:
        self.remember(cython.cast(Ints, cython.address(watched(self.at(id)).cost)))
        watched(self.at(id)).cost = self.at(cost)
