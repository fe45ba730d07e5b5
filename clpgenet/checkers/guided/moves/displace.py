"""Gives a member of an `alldifferent` another value, and its old one to whoever had that."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import Move, below, offer
from cython.cimports.clpgenet.gates.flat.evaluator import SUM, VARIABLE, Node, passed_through
from cython.cimports.clpgenet.kernel.types import Flag, Int


@cython.final
@cython.cclass
class Displace(Move):
    """A member may be a sum of a few variables, such as `period * rooms + room`."""

    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        old = self.pricing.values
        member = self.member_of(variable)
        if member == cython.NULL:
            return False
        self.pricing.propose(variable, self.decisions.other_value(variable))
        wires = member.wires
        slot = wires.slots[below(self.decisions, wires.slot_count)]
        if member.kind == VARIABLE:
            slot += self.pricing.proposed[variable]
        moves_whole: Flag = wires.input_count > 1 and below(self.decisions, 3) == 0
        for part in range(wires.input_count):
            own = wires.inputs[part].source - self.rules.nodes
            if moves_whole and own != variable:
                self.pricing.propose(own, self.decisions.any_value(own))
            slot += passed_through(wires.inputs + part, self.pricing.proposed[own])
        if self.rules.nodes[slot].value != 1 or self.rules.constraints[slot].constants > 0:
            return True
        holder = self.rules.nodes + self.rules.constraints[slot].holders
        if holder == member or holder.kind != member.kind:
            return True
        if holder.kind == VARIABLE:
            return offer(self.decisions, holder - self.rules.nodes, old[variable])
        if not _is_item(holder) or holder.wires.input_count != wires.input_count:
            return False
        for part in range(wires.input_count):
            other = holder.wires.inputs[part].source - self.rules.nodes
            if not offer(self.decisions, other, old[wires.inputs[part].source - self.rules.nodes]):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def member_of(self, variable: Int) -> Node:
        """A sum that it is in, or else itself."""
        node = self.rules.nodes + variable
        if node.wires.linear_count > 0:
            reader = node.wires.linear[below(self.decisions, node.wires.linear_count)].target
            if reader.wires.slot_count > 0 and _is_item(reader):
                return reader
        return node if node.wires.slot_count > 0 else cython.NULL


@cython.cfunc
@cython.nogil
def _is_item(node: Node) -> Flag:
    for part in range(node.wires.input_count):
        if node.wires.inputs[part].source.kind != VARIABLE:
            return False
    return node.kind == SUM
