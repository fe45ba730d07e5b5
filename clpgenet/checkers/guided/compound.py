"""A compound move: a change, and then the changes that mend whatever that breaks."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, Node, domain_of, slot_of
from cython.cimports.clpgenet.checkers.genet.network import Network
from cython.cimports.clpgenet.checkers.guided.compound import STAGES
from cython.cimports.clpgenet.checkers.guided.proposals import (
    Flaw,
    Move,
    append_flaw,
    append_move,
    mending,
)
from cython.cimports.clpgenet.gates.base import UNIT_STRAIN, computed_value
from cython.cimports.clpgenet.kernel.arrays import append_small
from cython.cimports.clpgenet.kernel.domains import position_from
from cython.cimports.clpgenet.kernel.types import DONE, FAILED, PAUSED, Flag, Int, Real, Small
from cython.cimports.libc.math import fabs, sqrt
from cython.cimports.libc.stdlib import free

# A node's standing.
_UNLISTED = cython.declare(Small, 0)
_LISTED = cython.declare(Small, 1)  # among the flaws
_EXCUSED = cython.declare(Small, 2)  # it may be broken

_FIRST_STAGE = cython.declare(Int, 4)  # in moves
_MOST_WORK = cython.declare(Int, 50_000_000)  # nothing interrupts a compound move
# For one step of mending. After the fewest, the first that does more good than harm is taken.
_FEWEST_PROPOSALS = cython.declare(Int, 3)
_MOST_PROPOSALS = cython.declare(Int, 18)
_FLAWS_IN_VIEW = cython.declare(Int, 64)
# Of every constraint. A node gains 1 each time that it is broken, until the compound move ends.
_WEIGHT = cython.declare(Int, 2)
_MOST_CLASHES = cython.declare(Int, 3)  # a stored input includes what the sweeps have learned


@cython.no_gc
@cython.cclass
class CompoundMove:
    """It leaves the network's list of violated nodes behind, so its owner must review them all
    before a sweep."""

    def __init__(self, network: Network, /) -> None:
        self.network = network
        for stage in range(STAGES):
            self.odds[stage] = 0.25

    def __dealloc__(self) -> None:
        free(self.left.items)
        free(self.flaws.items)
        free(self.headings.items)
        free(self.standings.items)

    def fit_network(self) -> cython.int:
        while self.headings.size < self.network.clusters.all.size:
            append_small(self.headings, 0)
        while self.standings.size < self.network.nodes.all.size:
            append_small(self.standings, _UNLISTED)

    def excuse(self, node: Node) -> cython.void:
        self.standings.items[node.id] = _EXCUSED

    def swap_weights(self, sign: Int) -> cython.void:
        """Give the gates the weights for compound moves (1), or the sweeps' own again (-1)."""
        nodes = self.network.nodes.all
        self.network.work.done += 2 * nodes.size
        for node in nodes.items[: nodes.size]:
            weight = 0 if self.standings.items[node.id] == _EXCUSED else _WEIGHT
            node.violation.weight += sign * (weight - node.weight)

    def may_take(self, move: Move) -> Flag:
        """A variable does not turn back, or two constraints would hand it to and fro."""
        if move.cluster == cython.NULL or move.value == move.cluster.value:
            return False
        heading = self.headings.items[move.cluster.domain.id]
        return heading == 0 or (heading > 0) == (move.value > move.cluster.value)

    def take(self, move: Move) -> cython.int:
        cluster = move.cluster
        append_move(self.left, Move(cluster, cluster.value))
        self.set_heading(cluster, 1 if move.value > cluster.value else -1)
        self.network.switch_node(cluster, move.value)
        if cluster.has_leaf:
            self.network.gates.assign(cluster.leaf, move.value)
        self.note_flaws(cluster)

    def note_flaws(self, cluster: Cluster) -> cython.int:
        self.network.work.done += 30 + 2 * cluster.nodes.size
        for membership in cluster.memberships.items[: cluster.memberships.size]:
            slot = cluster.value + membership.shift
            flaw = Flaw(cython.NULL, cython.NULL, membership.node, slot, cluster)
            if self.is_open(flaw):
                append_flaw(self.flaws, flaw)
        if cluster.inputs != cython.NULL and cluster.inputs[cluster.position] != 0:
            self.network.work.done += 5 * cluster.arcs.size
            for index in range(cluster.arcs.size):
                flaw = Flaw(cython.NULL, cluster.arcs.items + index, cython.NULL, 0, cluster)
                if self.is_open(flaw):
                    append_flaw(self.flaws, flaw)
        for node in cluster.nodes.items[: cluster.nodes.size]:
            if node.violation.value > 0 and self.standings.items[node.id] == _UNLISTED:
                append_flaw(self.flaws, Flaw(node, cython.NULL, cython.NULL, 0, cluster))
                self.standings.items[node.id] = _LISTED
                node.violation.weight += 1

    def is_open(self, flaw: Flaw) -> Flag:
        if flaw.node != cython.NULL:
            return flaw.node.violation.value > 0
        if flaw.arc != cython.NULL:
            return self.network.connections.is_violated(flaw.arc.pair)
        return flaw.crowded.slots[flaw.slot].count > 1

    def mend(self) -> Flag:
        """Returns whether no flaw is left. Some models need a hundred steps and some waste any
        beyond four, so each stage is entered the more often, the better it has been doing."""
        work_limit = self.network.work.done + _MOST_WORK
        for stage in range(STAGES):
            chance: Real = min(max(3 * sqrt(self.odds[stage]), 0.25), 0.95)
            if stage > 0 and self.network.random_below(1000) >= 1000 * chance:
                break
            outcome = self.mend_within(_FIRST_STAGE << stage, work_limit)
            self.odds[stage] += ((1.0 if outcome == DONE else 0.0) - self.odds[stage]) / 64
            if outcome != PAUSED:
                return outcome == DONE
        return False

    def mend_within(self, most_moves: Int, work_limit: Int) -> cython.int:
        while self.mended < self.flaws.size:
            flaw = self.flaws.items[self.mended]
            if not self.is_open(flaw):
                if flaw.node != cython.NULL:
                    self.standings.items[flaw.node.id] = _UNLISTED
                self.mended += 1
                continue
            if self.left.size >= most_moves:
                return PAUSED
            flaw = self.shallowest()
            move = self.best_mending(flaw)
            if move.cluster == cython.NULL and self.left.size > 1:
                # At a dead end, all but the first variable may turn back.
                for made in self.left.items[1 : self.left.size]:
                    if made.cluster != self.left.items[0].cluster:
                        self.set_heading(made.cluster, 0)
                move = self.best_mending(flaw)
            if move.cluster == cython.NULL or self.network.work.done > work_limit:
                return FAILED
            self.take(move)
        return DONE

    def shallowest(self) -> Flaw:
        """The oldest of the open flaws that have the fewest gates under them. The others often
        follow from those, as arrival times follow from a tour."""
        best, end = self.flaws.items[self.mended], self.mended + _FLAWS_IN_VIEW
        for flaw in self.flaws.items[self.mended + 1 : min(self.flaws.size, end)]:
            self.network.work.done += 2
            if _depth(flaw) < _depth(best) and self.is_open(flaw):
                best = flaw
        return best

    def best_mending(self, flaw: Flaw) -> Move:
        priced = cython.declare(Move[18])
        best, count = Move(cython.NULL, 0), 0
        least: Real = 0
        for attempt in range(_MOST_PROPOSALS):
            if attempt >= _FEWEST_PROPOSALS and least < 0:
                break
            move = mending(self.network, flaw, self.left, self.headings.items)
            is_new: Flag = self.may_take(move)
            for index in range(count):
                is_new &= priced[index].cluster != move.cluster or priced[index].value != move.value
            if is_new:
                price = self.price(move)
                if count == 0 or price < least:
                    best, least = move, price
                priced[count] = move
                count += 1
        return best

    def price(self, move: Move) -> Real:
        """The change in the weighted strain. The objective counts for less than one violation."""
        cluster = move.cluster
        clashes: Int = 0
        if cluster.inputs != cython.NULL:
            position = position_from(domain_of(cluster), move.value)
            clashes += min(-cluster.inputs[position], _MOST_CLASHES)
            clashes -= min(-cluster.inputs[cluster.position], _MOST_CLASHES)
        for membership in cluster.memberships.items[: cluster.memberships.size]:
            clashes += slot_of(membership, move.value).count + 1
            clashes -= slot_of(membership, cluster.value).count
        price: Real = clashes * _WEIGHT * UNIT_STRAIN
        if cluster.has_leaf:
            strain, before = self.network.gates.strain, self.objective.value
            self.network.gates.assign(cluster.leaf, move.value)
            loss = self.lean * (cython.cast(Real, self.objective.value) - before)
            price += self.network.gates.strain - strain + UNIT_STRAIN * loss / (1 + fabs(loss))
            self.network.gates.assign(cluster.leaf, cluster.value)
        return price

    def set_heading(self, cluster: Cluster, heading: Small) -> cython.void:
        self.headings.items[cluster.domain.id] = heading
        if cluster.has_leaf:
            cluster.leaf.heading = heading

    def take_back(self) -> cython.int:
        """The gates take in all the variables at once, so each is computed once."""
        for index in range(self.left.size - 1, -1, -1):
            move = self.left.items[index]
            self.network.switch_node(move.cluster, move.value)
            if move.cluster.has_leaf:
                self.network.gates.publish(move.cluster.leaf, move.value)
        while self.network.gates.waiting > 0:
            wire = self.network.gates.take_scheduled()
            self.network.gates.publish(wire, computed_value(wire))
        self.finish()

    def finish(self) -> cython.void:
        """Let what has been done stand, and be ready for the next."""
        for move in self.left.items[: self.left.size]:
            self.set_heading(move.cluster, 0)
        for flaw in self.flaws.items[: self.flaws.size]:
            if flaw.node != cython.NULL:
                self.standings.items[flaw.node.id] = _UNLISTED
                flaw.node.violation.weight -= 1
        self.left.size = self.flaws.size = self.mended = 0


@cython.cfunc
@cython.nogil
@cython.inline
def _depth(flaw: Flaw) -> Int:
    return 0 if flaw.node == cython.NULL else flaw.node.violation.level
