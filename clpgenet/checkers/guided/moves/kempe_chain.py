"""A Kempe chain: variables that clash in turn trade two values, such as two periods or colours."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import Move, offer
from cython.cimports.clpgenet.gates.flat.evaluator import SLOT, VARIABLE, Node, is_worsened
from cython.cimports.clpgenet.kernel.types import Flag, Int

_LONGEST = cython.declare(Int, 24)  # in variables. A longer one seldom pays for its pricing
_WIDEST_SCAN = cython.declare(Int, 64)  # of a constraint's inputs


@cython.final
@cython.cclass
class KempeChain(Move):
    """It grows by what pricing shows to be broken, so it does not matter how a clash is stated."""

    one: Int
    other: Int
    grid: Int

    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        self.one, self.other = self.pricing.values[variable], self.decisions.other_value(variable)
        self.grid = self.decisions.all[variable].grid
        self.pricing.propose(variable, self.other)
        constraints = self.rules.levels + self.rules.level_count - 1
        length: Int = 0
        is_possible: Flag = True
        while is_possible and length < self.pricing.change_count <= _LONGEST:
            length = self.pricing.change_count
            self.rules.price(self.pricing.changes, length)
            for node in constraints.touched[: constraints.size]:
                if is_possible and is_worsened(node):
                    is_possible = self.join_rivals(node)
            self.rules.cancel()
        return is_possible and 1 < length == self.pricing.change_count

    @cython.cfunc
    @cython.nogil
    def join_rivals(self, constraint: Node) -> Flag:
        """Returns whether any has joined, now or since the chain was last priced."""
        if constraint.kind == SLOT:
            own = self.rules.constraints + (constraint - self.rules.nodes)
            is_held: Flag = constraint.value == 1 and own.constants == 0
            return is_held and self.join(self.rules.nodes + own.holders, 1)
        return self.join(constraint, 2)

    @cython.cfunc
    @cython.nogil
    def join(self, node: Node, depth: Int) -> Flag:
        """Have the variables under this node, that have one of the two values, take the other."""
        if node.kind == VARIABLE:
            variable = node - self.rules.nodes
            if node.change != 0 or self.decisions.all[variable].grid != self.grid:
                return False
            if node.value != self.one and node.value != self.other:
                return False
            return offer(self.decisions, variable, self.one + self.other - node.value)
        has_joined: Flag = False
        if depth > 0 and node.wires.input_count <= _WIDEST_SCAN:
            self.rules.work += 3 * node.wires.input_count
            for part in range(node.wires.input_count):
                source = node.wires.inputs[part].source
                if source.kind <= VARIABLE:
                    has_joined |= self.join(source, depth - 1)
        return has_joined
