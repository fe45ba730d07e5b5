"""Simulated annealing from solution to solution, by compound moves.

The bounds on the objective are excused meanwhile, so it can go uphill. It claims nothing: what it
finds is a solution only when the network's own sweep finds no variable in conflict.
"""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, domain_of
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.checkers.guided.compound import CompoundMove
from cython.cimports.clpgenet.checkers.guided.proposals import (
    Move,
    at_random,
    neighbour_of,
    toward,
)
from cython.cimports.clpgenet.checkers.guided.snapshot import Snapshot
from cython.cimports.clpgenet.gates.base import Wire, operands_of
from cython.cimports.clpgenet.kernel.domains import contains
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Real
from cython.cimports.libc.math import exp, log

_FIRST_ROUND = cython.declare(Int, 2_000_000)  # in work. Each is a quarter longer than the last
# Temperatures are multiples of the usual rise, and these are their logarithms. An objective may
# have parts of very different sizes, so the rounds begin at each of several in turn.
_HOTTEST = cython.declare(Real, -0.5)
_HEAT_STEP = cython.declare(Real, 1.3)
_HEATS = cython.declare(Int, 4)
_COOLING = cython.declare(Real, 4.0)  # in one round
_REMEMBERED_RISES = cython.declare(Int, 200)
_MOVES_IN_A_CYCLE = cython.declare(Int, 16)  # so that a limit on the cycles ends annealing too


@cython.final
@cython.cclass
class Annealing:
    """It keeps its own assignments, so sweeps may use the network between its runs. It must not be
    used once the network has rolled back past its making."""

    network: Network
    compound: CompoundMove
    objective: Wire
    sign: Int  # the cost is the objective times this
    gauge: Int  # the id of the node that reads the objective. Those after it are bounds
    best: Snapshot
    present: Snapshot
    best_cost = cython.declare(Int, visibility="readonly")
    rounds = cython.declare(Int, visibility="readonly")
    round_length: Int
    round_done: Int
    heat: Real  # at the start of the round. The first has none
    log_rise: Real  # the running mean of the logarithms of what uphill moves would cost
    rises: Int
    tries: Int

    def __init__(self, network: Network, maximize: Flag, /) -> None:
        """The latest node has the objective as its one operand."""
        self.network, self.compound = network, CompoundMove(network)
        self.gauge = network.nodes.all.size - 1
        self.objective = operands_of(network.nodes.all.items[self.gauge].violation)[0]
        self.compound.objective, self.sign = self.objective, -1 if maximize else 1
        self.best, self.present = Snapshot(network), Snapshot(network)
        self.best_cost, self.round_length = INFINITY, _FIRST_ROUND

    def adopt(self) -> None:
        """Go on from the network's assignment, which breaks nothing but bounds on the objective."""
        nodes = self.network.nodes.all
        self.compound.fit_network()
        for node in nodes.items[: nodes.size]:
            if node.violated:
                self.compound.excuse(node)
        self.best.take()
        self.present.take()
        self.best_cost = self.cost()

    def show_best(self) -> bool:
        """Give the network the best assignment. Returns whether that meets the bounds too."""
        self.best.restore()
        clusters = self.network.clusters.all
        self.network.work.done += 4 * clusters.size
        for cluster in clusters.items[: clusters.size]:
            if self.network.in_conflict(cluster):
                return False
        return True

    def run(self, cycle_limit: Int, work: Int, /) -> None:
        """Until the cycles reach their limit, the round ends, or this much work is done."""
        nodes = self.network.nodes.all
        self.compound.fit_network()
        for node in nodes.items[self.gauge + 1 : nodes.size]:
            self.compound.excuse(node)
        self.present.restore()
        self.compound.swap_weights(1)
        with cython.nogil:
            self.anneal(cycle_limit, self.network.work.done + work)
        self.compound.swap_weights(-1)
        for node in nodes.items[: nodes.size]:
            self.network.nodes.review(node)
        if self.round_done >= self.round_length:
            self.begin_round()
        self.present.take()

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def begin_round(self) -> cython.int:
        """From the best assignment, or from the present one if that is as good."""
        if self.cost() > self.best_cost:
            self.best.restore()
        self.best.take()
        self.heat = exp(_HOTTEST - _HEAT_STEP * (_HEATS - 1 - self.rounds % _HEATS))
        self.rounds += 1
        self.round_done, self.round_length = 0, self.round_length + self.round_length // 4

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def anneal(self, cycle_limit: Int, work_limit: Int) -> cython.int:
        while self.round_done < self.round_length:
            began, usual_rise = self.network.work.done, exp(self.log_rise)
            if began >= work_limit or self.network.cycles >= cycle_limit:
                break
            progress = cython.cast(Real, self.round_done) / self.round_length
            self.compound.lean = self.sign / usual_rise
            self.try_move(usual_rise * self.heat * exp(-_COOLING * progress))
            self.round_done += self.network.work.done - began
            self.tries += 1
            if self.tries % _MOVES_IN_A_CYCLE == 0:
                self.network.cycles += 1
            if self.cost() < self.best_cost:
                self.best_cost = self.cost()
                self.best.take()
                # A round that is still finding better solutions goes on.
                self.round_done = min(self.round_done, self.round_length * 7 // 8)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def try_move(self, temperature: Real) -> cython.int:
        before = self.cost()
        self.network.work.done += 100
        if not self.open_move():
            return 0
        if not self.compound.mend():
            return self.compound.take_back()
        if self.cost() > before:
            rise = max(cython.cast(Real, self.cost()) - before, 1)
            self.rises = min(self.rises + 1, _REMEMBERED_RISES)
            self.log_rise += (log(rise) - self.log_rise) / self.rises
            if rise > -temperature * log((1.0 + self.network.random_below(1 << 30)) / (1 << 30)):
                return self.compound.take_back()
        self.network.moves += self.compound.left.size
        self.compound.finish()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def open_move(self) -> Flag:
        """Begin with a move that serves the objective, a random one, or a swap."""
        kind = self.network.random_below(5)
        if kind < 2:
            move = self.improving()
        else:
            cluster = self.network.cluster(self.network.random_below(self.best.values.size))
            if kind == 4 and self.swap(cluster, neighbour_of(self.network, cluster)):
                return True
            move = at_random(self.network, cluster)
        if not self.compound.may_take(move):
            return False
        self.compound.take(move)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def swap(self, one: Cluster, other: Cluster) -> Flag:
        a, b = one.value, other.value
        if a == b or not contains(domain_of(one), b) or not contains(domain_of(other), a):
            return False
        self.compound.take(Move(one, b))
        self.compound.take(Move(other, a))
        return True

    @cython.cfunc
    @cython.nogil
    def cost(self) -> Int:
        return self.sign * self.objective.value

    @cython.cfunc
    @cython.nogil
    def improving(self) -> Move:
        better = cython.cast(Real, self.objective.value) - self.sign
        far: Real = -self.sign * INFINITY
        low, high = min(better, far), max(better, far)
        return toward(self.network, self.objective, low, high, self.compound.left)
