"""Chooses the next decision: the fewest values for the most weight, among variables and `or`s."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.beliefs import Beliefs
from cython.cimports.clpgenet.checkers.fd.branching import Disjunction, DisjunctionRecord
from cython.cimports.clpgenet.checkers.fd.records import Decision, watched
from cython.cimports.clpgenet.kernel.domains import Domains
from cython.cimports.clpgenet.kernel.layout import (
    INFINITY,
    Flag,
    Int,
    Var,
    Vars,
    as_item,
    as_pointer,
    contains,
    gap_between,
    is_fixed,
    next_live,
    value_at,
)
from cython.cimports.libc.stdlib import free

# A domain with more values than this is split in two, and waits until the `or`s are decided.
_SMALL_DOMAIN = cython.declare(Int, 100)
_MOST_BELIEFS = cython.declare(Int, 200_000)
_MOST_TASKS_SCANNED = cython.declare(Int, 10_000)
# How many open candidates one choice looks at, so that a huge model is not quadratic.
_WINDOW = cython.declare(Int, 3000)
# A candidate that is left this many windows behind goes next, or every scan would start from it.
_STRAGGLING = cython.declare(Int, 4)
_FIRST_WINDOW = cython.declare(Int, 200)  # until a restart shows that the choice matters


@cython.cfunc
@cython.nogil
@cython.inline
def _is_open(disjunction: Disjunction) -> Flag:
    for index in range(disjunction.count):
        if disjunction.alternatives[index].low == 1:
            return False
    return disjunction.truth.high == 1


class Brancher:
    """Each list has a trailed count of its leading candidates that are finished with."""

    def __init__(self, domains: Domains) -> None:
        self.domains = domains
        self.fixed_variables = self.closed_disjunctions = self.exclusions = 0
        self.disjunctions_first = self.follows_phases = True
        self.shuffles = self.believes = self.has_solution = False
        self.run_began = self.belief_credit = 0
        self.beliefs = Beliefs(domains)

    def __dealloc__(self) -> None:
        free(self.variables.items)
        free(self.disjunctions.items)

    def add_variable(self, id: Int) -> None:
        self.domains.extend(cython.address(self.variables), as_item(self.domains.at(id)))

    def add_disjunction(
        self, truth: Int, alternatives: list[int], sample: list[int], excess: int | None
    ) -> None:
        record = cython.cast(
            Disjunction, self.domains.allocate(1, cython.sizeof(DisjunctionRecord))
        )
        record.truth = self.domains.at(truth)
        record.alternatives, record.count = self.as_domains(alternatives), len(alternatives)
        record.sample, record.sample_size = self.as_domains(sample), len(sample)
        record.is_exclusion, record.excess = excess is not None, excess or 0
        self.domains.store(cython.address(self.exclusions), self.exclusions + record.is_exclusion)
        self.domains.extend(cython.address(self.disjunctions), as_item(record))

    def as_domains(self, ids: Sequence[int]) -> Vars:
        xs = cython.cast(Vars, self.domains.allocate(len(ids), cython.sizeof(Var)))
        for index, id in enumerate(ids):
            xs[index] = self.domains.at(id)
        return xs

    def restart(self) -> cython.void:
        """Vary the strategy, since none suits every model. Beliefs get two thirds of the work
        until there is a solution to follow, as they know nothing of an objective."""
        spent, self.run_began = self.domains.work - self.run_began, self.domains.work
        self.belief_credit += -spent if self.believes else 2 * spent
        self.believes = self.belief_credit > 0 and 0 < self.beliefs.size <= _MOST_BELIEFS
        self.believes &= not self.has_solution
        self.shuffles = True
        if self.believes:
            self.beliefs.reset()
        else:
            self.disjunctions_first = not self.disjunctions_first

    def choose(self) -> Decision:
        """A decision with a NULL variable means that all are fixed."""
        if self.believes:
            decision = self.beliefs.likeliest()
            if decision.x != cython.NULL:
                return decision
        if self.last_conflict != cython.NULL and not is_fixed(self.last_conflict):
            return self.choose_value(self.last_conflict)
        self.last_conflict = cython.NULL
        x: Var = cython.NULL
        if self.exclusions > 0 and not (self.shuffles or self.has_solution):
            x = self.earliest_task()
            if x != cython.NULL:
                return Decision(x, x.low, x.low, 0, False)
        if not self.disjunctions_first:
            x = self.best_variable()
            if x != cython.NULL and x.size <= _SMALL_DOMAIN:
                return self.choose_value(x)
        disjunction = self.best_disjunction()
        if disjunction != cython.NULL:
            return self.choose_alternative(disjunction)
        if self.disjunctions_first:
            x = self.best_variable()
        return Decision(cython.NULL, 0, 0, 0, False) if x == cython.NULL else self.choose_value(x)

    def earliest_task(self) -> Var:
        """For a first schedule, in one decision a task, where ordering them takes one a pair."""
        best: Var = cython.NULL
        for index in range(min(self.variables.size, _MOST_TASKS_SCANNED)):
            x = cython.cast(Var, as_pointer(self.variables.items[index]))
            if not watched(x).is_task or is_fixed(x):
                continue
            if (
                best == cython.NULL
                or x.low < best.low
                or (x.low == best.low and x.high < best.high)
            ):
                best = x
        self.domains.work += 2 * min(self.variables.size, _MOST_TASKS_SCANNED)
        return best

    def window(self) -> Int:
        small: Flag = self.variables.size + self.disjunctions.size <= _WINDOW
        return _WINDOW if small or self.shuffles else _FIRST_WINDOW

    def best_variable(self) -> Var:
        items, seen, window = self.variables.items, 0, self.window()
        done: Int = self.fixed_variables
        best: Var = cython.NULL
        best_size, best_weight = 1.0, 0.0
        ties: Int = 0
        for index in range(done, self.variables.size):
            x = cython.cast(Var, as_pointer(items[index]))
            if is_fixed(x):
                done += index == done
                continue
            if index - done > _STRAGGLING * window:
                best = cython.cast(Var, as_pointer(items[done]))
                break
            mine, theirs = x.size * best_weight, best_size * watched(x).weight
            ties = 1 if mine < theirs else ties + (mine == theirs)
            if mine < theirs or (
                mine == theirs and self.shuffles and self.domains.below(ties) == 0
            ):
                best, best_size, best_weight = x, x.size, watched(x).weight
            seen += 1
            if seen == window:
                break
        self.domains.work += 3 * seen
        self.domains.store(cython.address(self.fixed_variables), done)
        return best

    def best_disjunction(self) -> Disjunction:
        """Among those that must hold and do not yet."""
        items, seen, window = self.disjunctions.items, 0, self.window()
        done: Int = self.closed_disjunctions
        best: Disjunction = cython.NULL
        first: Disjunction = cython.NULL
        best_score, first_index = 0.0, 0
        for index in range(done, self.disjunctions.size):
            disjunction = cython.cast(Disjunction, as_pointer(items[index]))
            self.domains.work += 3
            if not _is_open(disjunction):
                done += index == done
                continue
            if disjunction.truth.low == 0:
                continue
            if first == cython.NULL:
                first, first_index = disjunction, index
            elif index - first_index > _STRAGGLING * window:
                best = first
                break
            size, weight = 1.0, 1.0
            for member in range(disjunction.sample_size):
                size += disjunction.sample[member].size
                weight += watched(disjunction.sample[member]).weight
            if best == cython.NULL or size / weight < best_score:
                best, best_score = disjunction, size / weight
            seen += 1
            if seen == window:
                break
        self.domains.work += 8 * seen
        self.domains.store(cython.address(self.closed_disjunctions), done)
        return best

    def choose_alternative(self, disjunction: Disjunction) -> Decision:
        """One that held in the best solution, or else the first that is open. Of two orders of
        tasks, the one that leaves more slack comes first."""
        chosen: Var = cython.NULL
        for index in range(disjunction.count):
            x = disjunction.alternatives[index]
            if x.high == 0:
                continue
            if self.follows_phases and watched(x).has_phase and watched(x).phase == 1:
                return Decision(x, 1, 1, 0, False)
            if chosen == cython.NULL:
                chosen = x
        if disjunction.is_exclusion:
            x, y = disjunction.sample[0], disjunction.sample[1]
            chosen = disjunction.alternatives[
                1 if y.high - x.low - disjunction.excess < x.high - y.low else 0
            ]
        return Decision(chosen, 1, 1, 0, False)

    def choose_value(self, x: Var) -> Decision:
        record = watched(x)
        cost = record.cost
        if cost != cython.NULL and not is_fixed(cost) and cost.bits != cython.NULL:
            value = cost.high if watched(cost).lean > 0 else cost.low
            return Decision(cost, value, value, 0, False)
        if x.size > _SMALL_DOMAIN or x.bits == cython.NULL:
            middle: Int = x.low + cython.cast(Int, gap_between(x.low, x.high) >> 1)
            if record.lean > 0:
                return Decision(x, middle + 1, INFINITY, 0, False)
            return Decision(x, -INFINITY, middle, 0, False)
        if self.follows_phases and record.has_phase and contains(x, record.phase):
            value = record.phase
        elif record.lean == 0 and self.shuffles:
            value = value_at(x, next_live(x, x.first + self.domains.below(x.last - x.first + 1)))
        else:
            value = x.high if record.lean > 0 else x.low
        return Decision(x, value, value, 0, False)
