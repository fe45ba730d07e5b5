"""The paper's `network_converge`, in the engine that holds a network, its policy and its rules."""

import cython
from cython.cimports.clpgenet.checkers.genet.clusters import Cluster, domain_of
from cython.cimports.clpgenet.checkers.genet.rules import Rules
from cython.cimports.clpgenet.gates.base import Gate
from cython.cimports.clpgenet.kernel.domains import contains, is_live, value_at
from cython.cimports.clpgenet.kernel.types import DONE, FAILED, PAUSED, Flag, Int

from clpgenet.model.intset import IntSet


@cython.no_gc
@cython.cclass
class Engine:
    def __init__(self, rules: Rules, /) -> None:
        self.network, self.consistency, self.rules = rules.network, rules.consistency, rules
        self.converged = True

    def network_converge(self, cycle_limit: Int, work_limit: Int) -> cython.int:
        """Sweep until nothing changes, then learn. It can pause before any variable.

        A sweep visits only the active variables: any other has an input of 0, and would stay.
        """
        while not self.network.failed:
            if not self.is_settled():
                outcome = self.settle(work_limit)
                if outcome != DONE:
                    return outcome
            if self.network.cycles >= cycle_limit or self.network.work.done >= work_limit:
                return PAUSED
            cluster = self.network.clusters.next_active(self.cursor)
            if cluster != cython.NULL:
                self.converged &= self.visit(cluster)
                self.cursor = cluster.domain.id + 1
                continue
            at_local_minimum, self.converged, self.cursor = self.converged, True, 0
            if self.network.clusters.active_count == 0:
                self.network.cycles += 1
                self.network.history.keep_lessons()
                return DONE
            if at_local_minimum:
                self.network.cycles += 1
                self.rules.learn()
        return FAILED

    def visit(self, cluster: Cluster) -> Flag:
        self.network.work.done += 6
        if self.network.in_conflict(cluster):
            return self.rules.state_update(cluster)
        self.network.clusters.deactivate(cluster.domain.id)
        return True

    def is_settled(self) -> Flag:
        return (
            self.network.domains.first_changed == cython.NULL and not self.consistency.has_backlog
        )

    def settle(self, work_limit: Int) -> cython.int:
        """Tell the policy of each domain that has shrunk, until it has no more to do."""
        while not self.network.failed:
            if self.is_settled():
                return DONE
            if self.network.work.done >= work_limit:
                return PAUSED
            if self.network.domains.first_changed == cython.NULL:
                consistent = self.consistency.work_off_backlog()
            else:
                x = self.network.domains.take_changed()
                cluster, events, x.events = self.network.cluster(x.id), x.events, 0
                if not contains(x, cluster.value):
                    self.network.clusters.activate(x.id)
                consistent = self.consistency.domain_changed(cluster, events)
            if not consistent:
                self.network.fail()
        return FAILED

    def run(self, cycle_limit: Int, work: Int, /) -> int:
        """Go on until a solution, a proof, the cycles reaching their limit, or this much work."""
        with cython.nogil:
            outcome = self.network_converge(cycle_limit, self.network.work.done + work)
        return outcome

    def propagate(self, work: Int, /) -> int:
        with cython.nogil:
            outcome = self.settle(self.network.work.done + work)
        return outcome

    def add_node(self, violation: Gate, scope: list[int], /) -> None:
        """A general constraint, which with no variables is simply true or false."""
        if scope:
            node = self.network.nodes.add(cython.address(violation.output), scope)
            consistent = self.consistency.node_added(node)
        else:
            consistent = violation.output.value == 0
        if not consistent:
            self.network.fail()

    def add_alldifferent(
        self, members: list[int], shifts: list[int], constant_slots: list[int], width: Int, /
    ) -> None:
        """A member with the value v takes the slot `v + shift`. The constants are distinct."""
        node = self.network.alldifferents.add(members, shifts, constant_slots, width)
        if not self.consistency.alldifferent_added(node):
            self.network.fail()

    def mark(self) -> int:
        return self.network.mark()

    def roll_back(self, mark: Int, /) -> None:
        self.consistency.roll_back()
        self.network.roll_back(mark)

    def value(self, id: Int, /) -> int:
        return self.network.cluster(id).value

    def set_value(self, id: Int, value: Int, /) -> None:
        self.network.put(self.network.cluster(id), value)

    def live_values(self, id: Int, /) -> IntSet:
        x = domain_of(self.network.cluster(id))
        if x.bits == cython.NULL:
            return IntSet.between(x.low, x.high)
        return IntSet.of([value_at(x, p) for p in range(x.count) if is_live(x, p)])

    # To step through the paper's examples:

    def marked_value(self, id: Int, /) -> int | None:
        cluster = self.network.cluster(id)
        position = self.consistency.marked_position(cluster)
        return value_at(domain_of(cluster), position) if position >= 0 else None

    def update_variable(self, id: Int, /) -> bool:
        return self.visit(self.network.cluster(id))

    def learn_once(self) -> None:
        self.rules.learn()
