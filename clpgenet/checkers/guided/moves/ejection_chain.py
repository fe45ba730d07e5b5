"""An ejection chain: a change, and then changes that mend what it breaks, one after another."""

import cython
from cython.cimports.clpgenet.checkers.guided.moves.base import Move, allows, below
from cython.cimports.clpgenet.gates.flat.evaluator import Change, Changes, Node, is_worsened
from cython.cimports.clpgenet.kernel.types import Flag, Int, Real
from cython.cimports.libc.stdlib import llabs

# In steps. Those that are forced, as the only flaw is surely mended, count toward the longest only.
_USUAL_LENGTH = cython.declare(Int, 3)
_LONGEST = cython.declare(Int, 100)
_TRIES = cython.declare(Int, 4)  # for each step
_MOST_SCANNED = cython.declare(Int, 64)  # values, to find one that mends a constraint


@cython.final
@cython.cclass
class EjectionChain(Move):
    flaw_count: Int
    is_mending: Flag  # whether the latest change that `mend` gave is known to

    @cython.cfunc
    @cython.nogil
    def propose(self, variable: Int) -> Flag:
        self.pricing.propose(variable, self.decisions.other_value(variable))
        tries = cython.declare(Change[4])
        steps_left = _USUAL_LENGTH
        while steps_left < _LONGEST and below(self.decisions, 3) == 0:
            steps_left *= 2
        while steps_left > 0 and self.pricing.change_count < _LONGEST:
            self.rules.price(self.pricing.changes, self.pricing.change_count)
            flaw = self.flaw()
            count: Int = 0
            is_forced: Flag = False
            for _ in range(_TRIES if flaw != cython.NULL else 0):
                tries[count] = self.mend(flaw)
                is_forced = (
                    self.is_mending and self.flaw_count == 1 and below(self.decisions, 32) > 0
                )
                if is_forced:
                    tries[0], count = tries[count], 1
                    break
                count += tries[count].variable >= 0
            self.rules.cancel()
            if count == 0:
                break
            best = self.cheapest(tries, count)
            self.pricing.propose(best.variable, best.value)
            steps_left -= not is_forced
        return self.pricing.change_count > 1

    @cython.cfunc
    @cython.nogil
    def flaw(self) -> Node:
        """One of the constraints that the changes make worse, at random."""
        constraints = self.rules.levels + self.rules.level_count - 1
        chosen: Node = cython.NULL
        self.flaw_count = 0
        for node in constraints.touched[: constraints.size]:
            if is_worsened(node):
                self.flaw_count += 1
                chosen = node if below(self.decisions, self.flaw_count) == 0 else chosen
        return chosen

    @cython.cfunc
    @cython.nogil
    def mend(self, flaw: Node) -> Change:
        """For a variable under the flaw that has not changed; -1 if none is found."""
        self.is_mending = False
        for _ in range(_TRIES):
            variable = self.rules.variable_under(flaw, cython.address(self.decisions.random))
            if variable >= 0 and self.pricing.places[variable] == 0:
                break
        else:
            return Change(-1, 0)
        present, value = self.pricing.values[variable], self.mending_value(flaw, variable)
        self.is_mending = value != present and allows(self.decisions, variable, value)
        if not self.is_mending:
            # What another has left is often free.
            left = self.pricing.changes[below(self.decisions, self.pricing.change_count)].variable
            value = self.pricing.values[left]
            if below(self.decisions, 2) or not allows(self.decisions, variable, value):
                value = self.decisions.other_value(variable)
        return Change(variable if value != present else -1, value)

    @cython.cfunc
    @cython.nogil
    def mending_value(self, flaw: Node, variable: Int) -> Int:
        """One that puts the flaw right, if the variable feeds it directly; else its present one."""
        wires, own = self.rules.nodes[variable].wires, self.decisions.all + variable
        present, total = self.pricing.values[variable], flaw.value + flaw.change
        wanted = min(max(total, flaw.low), flaw.high) - total
        self.rules.work += wires.linear_count + wires.pairs_count
        for edge in wires.linear[: wires.linear_count]:
            if edge.target == flaw:
                steps = (llabs(wanted) - 1) // llabs(edge.amount) + 1
                steps = steps if (wanted > 0) == (edge.amount > 0) else -steps
                return present + min(max(steps, own.low - present), own.high - present)
        for pairs in wires.pairs[: wires.pairs_count]:
            if pairs.target == flaw:
                partner = pairs.partners[0]
                row = pairs.shift + pairs.partner_stride * self.pricing.proposed[partner.variable]
                before, span = pairs.table[row + pairs.stride * present], own.high - own.low + 1
                first = below(self.decisions, span)
                for step in range(min(span, _MOST_SCANNED)):
                    value = own.low + (first + step) % span
                    rise = partner.coefficient * (pairs.table[row + pairs.stride * value] - before)
                    self.rules.work += 3
                    if flaw.low <= total + rise <= flaw.high:
                        return value
        return present

    @cython.cfunc
    @cython.nogil
    def cheapest(self, tries: Changes, count: Int) -> Change:
        length, best = self.pricing.change_count, tries[0]
        least: Real = 0
        for index in range(count if count > 1 else 0):
            self.pricing.changes[length] = tries[index]
            price = self.rules.price(self.pricing.changes, length + 1)
            self.rules.cancel()
            if index == 0 or price < least:
                best, least = tries[index], price
        return best
