"""Simulated annealing over the routes' moves, with weights that rise on whatever stays broken."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.guided.routes.exchanges import exchange
from cython.cimports.clpgenet.checkers.guided.routes.lists import (
    Routes,
    length_of,
    mark,
    may_visit,
    overrun,
    uniform,
)
from cython.cimports.clpgenet.checkers.guided.routes.readings import Readings
from cython.cimports.clpgenet.checkers.guided.routes.recreate import Recreate
from cython.cimports.clpgenet.checkers.guided.routes.ruin import Ruin
from cython.cimports.clpgenet.checkers.guided.routes.sides import Sides
from cython.cimports.clpgenet.checkers.guided.routes.tour import Tour
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Ints, Real
from cython.cimports.libc.math import HUGE_VAL, exp, log, pow, sqrt
from cython.cimports.libc.string import memcpy

from clpgenet.checkers.guided.routes.terrain import Terrain
from clpgenet.model.evaluation import Evaluation
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.routes.slots import Reading

# Temperatures are multiples of what an uphill move usually costs.
_HOTTEST = cython.declare(Real, 0.7)
_COLDEST = cython.declare(Real, 0.02)
_AMPLE_WORK = cython.declare(Real, 3e6)  # a stop: a round with less begins cooler
_KICK_HEAT = cython.declare(Real, 0.5)  # a kick is followed by a descent, so it needs less
_REMEMBERED_RISES = cython.declare(Int, 1000)

# Weights move slowly: quick swings make and unmake whole routes, which spoils the packing.
_MOVES_BETWEEN_WEIGHINGS = cython.declare(Int, 32)
_WEIGHT_RISE = cython.declare(Real, 0.002)
_PATIENCE = cython.declare(Real, 30)  # in weighings: with no solution for longer, weights rise fast
_STEEPEST_RISE = cython.declare(Real, 0.5)
_WEIGHT_FALL = cython.declare(Real, 0.002)
_WEIGHT_RANGE = cython.declare(Real, 1e7)  # either way from the length of a short arc

_EXCHANGES = cython.declare(Int, 2)  # for each ruin
_VARIABLE_CHANGES = cython.declare(Int, 8)
_BATCH = cython.declare(Int, 500_000)  # in work: how long one kind of move has the tour


@cython.final
@cython.cclass
class RouteSearch:
    structure: Structure
    terrain: object
    routes: Routes
    sides: Sides
    ruin: Ruin
    recreate: Recreate
    tour: Tour
    finished: Readings  # of routes of its own, on which the best is worked out in full
    waiting: Int  # how many of the ruin's stops the construction has yet to put in
    is_adopted: Flag

    best_cost = cython.declare(Int, visibility="readonly")
    best_next: Ints
    best_values: Ints  # of the free variables
    constant: Int
    priced = cython.declare(Int, visibility="readonly")
    moves = cython.declare(Int, visibility="readonly")

    usual: Real
    round_began: Int  # in work
    round_work: Real  # an estimate
    heat: Real
    log_rise: Real  # the running mean of the logarithms of what uphill moves would cost
    rises: Int
    ruins: Int
    broken_weighings: Int
    # Before the move that is being made:
    energy: Real
    worth: Real
    could_gain: Flag

    def __init__(
        self, structure: Structure, terrain: Terrain, seed: int, deadline: Deadline, /
    ) -> None:
        self.structure, self.terrain, self.usual = structure, terrain, terrain.usual
        routes = self.routes = Routes(terrain, seed % 2**64)
        self.sides = Sides(routes, terrain, deadline)
        self.ruin, self.recreate = Ruin(routes, self.sides), Recreate(routes, self.sides)
        self.tour = None if terrain.sources is None else Tour(routes, terrain.sources)
        deadline.check()
        self.finished = Readings(Routes(terrain, 0), terrain, terrain.routing.slots)
        self.best_cost, self.constant = INFINITY, terrain.routing.constant
        self.best_next = routes.arena.zeros(routes.size)
        self.best_values = routes.arena.zeros(self.sides.free_count)
        self.log_rise = log(self.usual)
        self.set_weights(routes.forbidden)
        for node in routes.stops[: routes.stop_count]:
            mark(cython.address(self.ruin.removed), node)
        self.waiting = routes.stop_count
        self.recreate.arrange(self.ruin.removed.items, self.waiting)

    @property
    def work(self) -> int:
        return self.routes.work

    @property
    def other_decisions(self) -> int:
        return self.sides.free_count

    def begin_round(self) -> None:
        if self.best_cost < INFINITY and not self.is_adopted:
            self.go_to(self.best_next, self.best_values)
        self.is_adopted, self.round_began = False, self.routes.work

    def advance(self, work: Int, progress: Real) -> None:
        limit = self.routes.work + work
        if progress > 0:
            self.round_work = (self.routes.work - self.round_began) / progress
        ampleness = min(self.round_work / (_AMPLE_WORK * self.routes.stop_count), 1)
        hottest = max(_HOTTEST * sqrt(ampleness), _COLDEST)
        self.heat = hottest * pow(_COLDEST / hottest, progress)
        with cython.nogil:
            while self.routes.work < limit:
                if self.waiting > 0:
                    self.construct()
                elif self.tour is not None and self.is_turn_of_kicks():
                    self.kick_tour(min(limit, (self.routes.work // _BATCH + 1) * _BATCH))
                else:
                    self.move()

    def solution(self) -> Sequence[int]:
        self.finished.routes.load(self.best_next)
        self.finished.update()
        rest = self.terrain.routing.rest
        values = [self.finished.values[x] for x in range(len(rest.variables))]
        for place in range(self.sides.free_count):
            values[self.sides.free[place]] = self.best_values[place]
        return self.structure.assignment(rest.assignment(values)[: len(self.structure.variables)])

    def adopt(self, assignment: Sequence[int], cost: int) -> None:
        """With its depots in our order it may be worse, or broken. It is still a good start."""
        routes, routing = self.routes, self.terrain.routing
        values = self.structure.values(assignment)
        following = routing.allowed.argmax(axis=1).tolist()
        for slot in routing.slots:
            if slot.reading == Reading.NEXT:
                following[slot.node] = values[slot.variable] - slot.shift
        visited = set()
        for route in range(routes.route_count):
            node = following[routes.heads[route]]
            while not routes.is_depot[node]:
                if node in visited or not may_visit(routes, route, node):
                    return
                visited.add(node)
                node = following[node]
        if not routing.allowed.diagonal()[list(set(self.terrain.stops.tolist()) - visited)].all():
            return
        free = [self.sides.free[place] for place in range(self.sides.free_count)]
        chosen = [values[x] if x < len(values) else self.sides.readings.values[x] for x in free]
        start = routes.arena.mark()
        self.go_to(routes.arena.copy(following), routes.arena.copy(chosen))
        routes.arena.release(start)
        if self.waiting > 0:
            self.set_weights(self.usual)
        self.waiting, self.is_adopted = 0, True
        self.note_best()

    def audit(self) -> None:
        """Hold what the moves have kept up to evaluation from scratch."""
        routes, fresh, routing = self.routes, self.finished.routes, self.terrain.routing
        fresh.load(routes.next)
        self.finished.update()
        is_right = (fresh.length, fresh.cost) == (routes.length, routes.cost)
        for place in range(routes.limited_count):
            is_right &= fresh.quantities[place].excess == routes.quantities[place].excess
        values = [self.sides.readings.values[x] for x in range(len(routing.rest.domains))]
        for slot in routing.slots:
            values[slot.variable] = self.finished.values[slot.variable]
        if routes.is_feasible() and self.waiting == 0:
            evaluation = Evaluation(routing.rest.assignment(values))
            holds = all(map(evaluation.value, self.structure.constraints))
            if self.sides.pricing.broken == 0:
                cost = evaluation.value(self.structure.cost) if self.structure.cost else 0
                is_right &= holds and cost == self.cost()
            else:
                is_right &= not all(map(evaluation.value, routing.rest.constraints))
        if not is_right:
            raise AssertionError("a move was priced wrongly")

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def go_to(self, following: Ints, values: Ints) -> cython.int:
        self.routes.load(following)
        for place in range(self.sides.free_count):
            self.sides.readings.values[self.sides.free[place]] = values[place]
            self.sides.pricing.propose(self.sides.free[place], values[place])
        self.sides.update()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def construct(self) -> cython.int:
        node = self.ruin.removed.items[self.routes.stop_count - self.waiting]
        is_optional = self.routes.is_optional[node]
        self.recreate.insert(node, length_of(self.routes, node, node) if is_optional else HUGE_VAL)
        self.routes.keep()
        self.waiting -= 1
        if self.waiting == 0:
            self.set_weights(self.usual)
            self.sides.update()
            self.note_best()
            if self.tour is not None and self.is_plain():
                for node in range(self.routes.size):
                    mark(cython.address(self.tour.active), node)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def move(self) -> cython.int:
        self.open()
        self.ruin.ruin()
        self.recreate.recreate(self.ruin.removed.items, self.ruin.removed.size)
        self.judge(self.threshold(), True)
        for _ in range(_EXCHANGES):
            limit = self.threshold()
            self.open()
            if exchange(self.routes, limit + self.routes.penalty() + self.could_gain * self.usual):
                self.judge(limit, False)
        for _ in range(_VARIABLE_CHANGES if self.sides.free_count > 0 else 0):
            self.priced += 1
            if self.sides.change_variable(self.threshold()):
                self.moves += 1
                self.note_best()
        self.ruins += 1
        if self.ruins % _MOVES_BETWEEN_WEIGHINGS == 0:
            self.reweigh()

    @cython.cfunc
    @cython.nogil
    def is_plain(self) -> Flag:
        """Whether nothing counts but the length."""
        return self.sides.is_empty and self.routes.limited_count + self.routes.total_count == 0

    @cython.cfunc
    @cython.nogil
    def is_turn_of_kicks(self) -> Flag:
        return self.is_plain() or self.routes.work // _BATCH % 2 == 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def kick_tour(self, work_limit: Int) -> cython.int:
        """A plain tour is written to the routes only at the end, or if it is the best yet."""
        self.tour.read()
        is_plain, record = self.is_plain(), self.routes.length
        while True:
            if self.tour.active.size == 0:
                self.tour.kick()
            self.tour.descend(_BATCH)
            rise, limit = self.tour.length - self.tour.kept_length, _KICK_HEAT * self.threshold()
            is_kept: Flag = rise <= limit
            if is_plain:
                self.note_rise(rise)
            if is_kept and (self.tour.length < record if is_plain else rise != 0):
                record = self.tour.length
                self.open()
                self.tour.write()
                is_kept = self.judge(HUGE_VAL if is_plain else limit, False)
            else:
                self.priced += 1
                is_kept = is_kept and is_plain
                self.moves += is_kept
            if is_kept:
                self.tour.keep()
            else:
                self.tour.undo()
            if self.routes.work >= work_limit:
                break
        self.tour.write()
        self.routes.refresh()
        self.routes.keep()
        self.sides.update()

    @cython.cfunc
    @cython.nogil
    def threshold(self) -> Real:
        self.routes.work += 30
        return -self.heat * exp(self.log_rise) * log(uniform(self.routes))

    @cython.cfunc
    @cython.nogil
    def open(self) -> cython.void:
        self.sides.begin()
        self.energy, self.worth = self.routes.length + self.routes.penalty(), self.whole_length()
        self.could_gain = self.sides.can_gain()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def judge(self, limit: Real, sets_scale: Flag) -> Flag:
        """Keep the move or undo it. The gates are asked only if it has a chance."""
        self.priced += 1
        self.routes.refresh()
        rise = self.routes.length + self.routes.penalty() - self.energy
        if self.could_gain or rise <= limit:
            self.sides.update()
            rise += self.sides.level
        if sets_scale and self.routes.forbidden_count == 0:
            self.note_rise(self.whole_length() - self.worth)
        if rise > limit:
            self.sides.undo()
            return False
        self.routes.keep()
        self.moves += 1
        self.note_best()
        return True

    @cython.cfunc
    @cython.nogil
    def whole_length(self) -> Real:
        return self.routes.length + self.sides.scale * self.sides.pricing.cost

    @cython.cfunc
    @cython.nogil
    def cost(self) -> Int:
        return self.constant + self.routes.cost + self.sides.pricing.cost

    @cython.cfunc
    @cython.nogil
    def note_rise(self, rise: Real) -> cython.void:
        if rise >= 1:
            self.rises = min(self.rises + 1, _REMEMBERED_RISES)
            self.log_rise += (log(rise) - self.log_rise) / self.rises

    @cython.cfunc
    @cython.nogil
    def note_best(self) -> cython.void:
        is_solution: Flag = self.sides.pricing.broken == 0 and self.routes.is_feasible()
        if is_solution:
            self.broken_weighings = 0
        if is_solution and self.cost() < self.best_cost:
            self.best_cost = self.cost()
            memcpy(self.best_next, self.routes.next, self.routes.size * cython.sizeof(Int))
            for place in range(self.sides.free_count):
                self.best_values[place] = self.sides.readings.values[self.sides.free[place]]
            self.routes.work += self.routes.size // 4 + self.sides.free_count

    @cython.cfunc
    @cython.nogil
    def set_weights(self, weight: Real) -> cython.void:
        self.routes.forbidden_weight = weight
        for place in range(self.routes.limited_count):
            self.routes.quantities[place].weight = weight
        for place in range(self.routes.total_count):
            self.routes.totals[place].weight = weight
        self.sides.pricing.hardness = weight / self.sides.scale

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reweigh(self) -> cython.int:
        is_broken: Flag = self.routes.forbidden_count > 0
        self.routes.forbidden_weight = self.adjusted(self.routes.forbidden_weight, is_broken)
        for place in range(self.routes.limited_count):
            quantity = self.routes.quantities + place
            quantity.weight = self.adjusted(quantity.weight, quantity.excess > 0)
        for place in range(self.routes.total_count):
            total = self.routes.totals + place
            total.weight = self.adjusted(total.weight, overrun(total, total.value) > 0)
        if not self.sides.is_empty:
            weight = self.sides.pricing.hardness * self.sides.scale
            weight = self.adjusted(weight, self.sides.pricing.broken > 0)
            self.sides.pricing.hardness = weight / self.sides.scale
            self.sides.pricing.reweigh()
        self.broken_weighings += 1

    @cython.cfunc
    @cython.nogil
    def adjusted(self, weight: Real, is_broken: Flag) -> Real:
        patience = _PATIENCE if self.best_cost < INFINITY else 1
        rise = min(_WEIGHT_RISE * (1 + self.broken_weighings / patience) ** 2, _STEEPEST_RISE)
        weight *= 1 + rise if is_broken else 1 - _WEIGHT_FALL
        return min(max(weight, self.usual / _WEIGHT_RANGE), self.routes.forbidden * _WEIGHT_RANGE)
