"""Iterated greedy search on a production line (Ruiz and Stuetzle).

A *trial* takes a few jobs out, puts each back at its best place, and then tries every job elsewhere
until none gains. The line only guides it: the model's own cost and constraints judge the result.
After a trial that breaks constraints come *careful* ones, in which they judge every single move.
"""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.guided.schedules.line import Line
from cython.cimports.clpgenet.checkers.guided.schedules.tasks import NEVER
from cython.cimports.clpgenet.gates.pricing import Pricing
from cython.cimports.clpgenet.kernel.random_numbers import random_below
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Ints, Real
from cython.cimports.libc.math import HUGE_VAL, log
from cython.cimports.libc.string import memcpy

from clpgenet.model.intset import IntSet
from clpgenet.model.logic import as_formula, within
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.schedules.production_line import ProductionLine

_TAKEN_OUT = cython.declare(Int, 4)
_TEMPERATURE = cython.declare(Real, 0.04)  # times the usual lag
_CAREFUL_TRIALS = cython.declare(Int, 8)
_PLACES_JUDGED = cython.declare(Int, 3)  # for one job, in a careful trial
_SAMPLES = 8  # of orders, on which the line is compared with the cost


@cython.final
@cython.cclass
class IteratedGreedy:
    structure: Structure
    line: Line
    pricing: Pricing  # it is at the kept order, or in a careful trial at the line's
    variables: Ints  # by place on the line
    first_job: Int  # the value that stands for job 0
    inverses: Ints  # by job; NULL if the model has none
    positions: Ints  # the value that they give to each place
    kept: Ints
    best: Ints
    out: Ints  # jobs that are to be put back, from the last
    out_count: Int
    turns: Ints  # the jobs, in the order in which they are tried elsewhere
    turn: Int
    idle: Int  # turns since one gained
    span: Int
    rise: Real  # of the pricing, over the kept order
    careful_trials: Int  # left, with this one
    shakes: Int  # left in a careful trial
    own_cost: Int
    adopted: Sequence[int]
    best_cost = cython.declare(Int, visibility="readonly")
    priced = cython.declare(Int, visibility="readonly")
    moves = cython.declare(Int, visibility="readonly")

    def __init__(
        self, structure: Structure, found: ProductionLine, seed: int, deadline: Deadline, /
    ) -> None:
        self.structure, self.line = structure, Line(found, seed, deadline)
        arena, count = self.line.arena, len(found.order)
        domains = list(structure.domains)
        constraints = [x for x in structure.constraints if x is not found.constraint]
        for x in found.order + found.places:
            if domains[x.index].size < count:
                constraints.append(as_formula(within(x, domains[x.index])))
                domains[x.index] = IntSet.between(x.low, x.high)
        self.pricing = Pricing(domains, constraints, structure.cost, deadline)
        self.pricing.hardness = 1 + self.line.usual_lag
        positions = range(count)[:: -1 if found.is_reversed else 1]
        self.variables = arena.copy([found.order[k].index for k in positions])
        self.first_job = found.order[0].low
        if found.places:
            self.inverses = arena.copy([x.index for x in found.places])
            self.positions = arena.copy([found.places[0].low + k for k in positions])
        self.kept, self.best = arena.copy(range(count)), arena.copy(range(count))
        self.turns, self.out = arena.copy(range(count)), arena.zeros(count)
        self.best_cost = self.own_cost = INFINITY

    def follows_cost(self) -> bool:
        """Whether most of the cost's changes are the line's."""
        costs, misses = [], []
        for _ in range(_SAMPLES):
            self.shuffle(self.kept)
            self.line.assign(self.kept)
            self.line.price_places(self.line.remove(0))
            self.line.assign(self.kept)
            self.propose()
            self.commit()
            costs.append(self.pricing.cost)
            misses.append(self.pricing.cost - self.line.spans[0])
        return 2 * (max(misses) - min(misses)) <= max(costs) - min(costs)

    def construct(self) -> None:
        """The first trial puts every job in, the longest first (Nawaz, Enscore and Ham)."""
        self.line.length = self.line.fresh_heads = self.line.fresh_tails = 0
        lengths = []
        for job in range(self.line.job_count):
            self.line.price_places(job)
            lengths.append((self.line.spans[0], job))
        for place, (_, shortest) in enumerate(sorted(lengths)):
            self.out[place] = shortest
        self.out_count = self.line.job_count

    @property
    def work(self) -> int:
        return self.line.work + self.pricing.work

    def begin_round(self) -> None:
        """It keeps one temperature, and so goes straight on."""

    def advance(self, work: Int, progress: Real, /) -> None:
        limit: Int = self.line.work + self.pricing.work + work
        with cython.nogil:
            while self.line.work + self.pricing.work < limit:
                self.step()

    def solution(self) -> Sequence[int]:
        if self.best_cost < self.own_cost:
            return self.adopted
        values = [self.pricing.values[x] for x in range(self.pricing.variable_count)]
        for place in range(self.line.job_count):
            values[self.variables[place]] = self.first_job + self.best[place]
            if self.inverses != cython.NULL:
                values[self.inverses[self.best[place]]] = self.positions[place]
        return self.structure.assignment(values)

    def adopt(self, assignment: Sequence[int], cost: int, /) -> None:
        self.adopted, self.best_cost, self.own_cost = list(assignment), cost, INFINITY
        values = self.structure.values(assignment)
        for variable, value in enumerate(values):
            if self.pricing.reads(variable):
                self.pricing.propose(variable, value)
        for place in range(self.line.job_count):
            self.kept[place] = values[self.variables[place]] - self.first_job
        self.line.assign(self.kept)
        self.propose()
        self.commit()
        self.begin_trial()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def step(self) -> cython.int:
        if self.out_count > 0:
            self.out_count -= 1
            self.put_back(self.out[self.out_count])
        elif self.shakes > 0:
            self.shakes -= 1
            self.shake()
        elif self.idle < self.line.job_count:
            self.turn = (self.turn + 1) % self.line.job_count
            self.idle += 1
            self.try_elsewhere(self.turns[self.turn])
        else:
            self.end_trial()
            self.begin_trial()

    @cython.cfunc
    @cython.nogil
    def begin_trial(self) -> cython.void:
        self.shuffle(self.turns)
        self.idle = self.out_count = self.shakes = 0
        self.rise = 0
        if self.careful_trials > 0:
            self.shakes = _TAKEN_OUT
            return
        for k in range(_TAKEN_OUT):
            self.out[k] = self.line.remove(self.below(self.line.length))
        self.out_count = _TAKEN_OUT

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def end_trial(self) -> cython.int:
        self.propose()
        self.rise += self.pricing.price(HUGE_VAL)
        self.commit()
        if self.careful_trials > 0:
            self.careful_trials -= self.pricing.broken == 0
        elif self.pricing.broken > 0:
            self.careful_trials = _CAREFUL_TRIALS
        chance = (1.0 + self.below(1 << 30)) / (1 << 30)
        if self.rise <= -_TEMPERATURE * self.line.usual_lag * log(chance):
            memcpy(self.kept, self.line.jobs, self.line.job_count * cython.sizeof(Int))
        else:
            self.line.assign(self.kept)
            self.propose()
            self.commit()
        self.pricing.reweigh(1, 0.01)

    @cython.cfunc
    @cython.nogil
    def put_back(self, job: Int) -> cython.void:
        self.line.price_places(job)
        self.priced += self.line.length + 1
        self.moves += 1
        place = self.line.best_place()
        self.span = self.line.spans[place]
        self.line.insert(place, job)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def try_elsewhere(self, job: Int) -> cython.int:
        former: Int = 0
        while self.line.jobs[former] != job:
            former += 1
        self.line.remove(former)
        if self.careful_trials == 0:
            span = self.span
            self.put_back(job)
            self.idle = 0 if self.span < span else self.idle
            return 0
        self.line.price_places(job)
        self.priced += self.line.length + 1
        span, self.line.spans[former] = self.line.spans[former], NEVER
        for _ in range(_PLACES_JUDGED):
            place = self.line.best_place()
            if self.line.spans[place] >= span:
                break
            if self.try_place(job, place, -1e-9):
                self.idle = 0
                return 0
            self.line.spans[place] = NEVER
        self.line.insert(former, job)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def shake(self) -> cython.int:
        """Move a job at random, unless that is much worse. This also mends what is broken."""
        former = self.below(self.line.length)
        if self.pricing.broken > 0:
            self.shakes += self.below(self.line.length) > 0
            culprit = self.pricing.culprit(cython.address(self.line.random))
            for place in range(self.line.length if self.below(2) else 0):
                inverse = (
                    -1 if self.inverses == cython.NULL else self.inverses[self.line.jobs[place]]
                )
                former = place if culprit == self.variables[place] or culprit == inverse else former
        job = self.line.remove(former)
        limit = 0 if self.pricing.broken > 0 else self.line.usual_lag
        if not self.try_place(job, self.below(self.line.job_count), limit):
            self.line.insert(former, job)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def try_place(self, job: Int, place: Int, limit: Real) -> Flag:
        self.line.insert(place, job)
        self.propose()
        rise = self.pricing.price(limit)
        if rise > limit:
            self.pricing.cancel()
            self.line.remove(place)
            return False
        self.rise += rise
        self.moves += 1
        self.commit()
        return True

    @cython.cfunc
    @cython.nogil
    def propose(self) -> cython.void:
        for place in range(self.line.job_count):
            job = self.line.jobs[place]
            self.pricing.propose(self.variables[place], self.first_job + job)
            if self.inverses != cython.NULL:
                self.pricing.propose(self.inverses[job], self.positions[place])
        self.line.work += 5 * self.line.job_count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def commit(self) -> cython.int:
        """Of the line's order."""
        self.pricing.commit()
        if self.pricing.broken == 0 and self.pricing.cost < self.best_cost:
            self.best_cost = self.own_cost = self.pricing.cost
            memcpy(self.best, self.line.jobs, self.line.job_count * cython.sizeof(Int))

    @cython.cfunc
    @cython.nogil
    def shuffle(self, jobs: Ints) -> cython.void:
        for k in range(1, self.line.job_count):
            other = self.below(k + 1)
            jobs[k], jobs[other] = jobs[other], jobs[k]

    @cython.cfunc
    @cython.nogil
    def below(self, bound: Int) -> Int:
        return random_below(cython.address(self.line.random), bound)
