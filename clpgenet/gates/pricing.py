"""Prices moves for any local search: the change in cost, plus that in the weighted violations."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.gates.base import (
    UNIT_STRAIN,
    Gate,
    Gates,
    arity_of,
    computed_value,
    new_wires,
    operands_of,
    strain_of,
)
from cython.cimports.clpgenet.gates.flat.evaluator import Change, Changes, Random
from cython.cimports.clpgenet.kernel.arena import Arena, zero_smalls
from cython.cimports.clpgenet.kernel.random_numbers import random_below
from cython.cimports.clpgenet.kernel.trail import Trail
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints, Real, Small
from cython.cimports.clpgenet.kernel.work import Work

from clpgenet.gates.flat.layout import lay_out
from clpgenet.gates.flat.netlist import UnsuitedError
from clpgenet.gates.flat.translation import Translation
from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.intset import IntSet
from clpgenet.source.deadline import Deadline

# The stages of pricing, the cheapest first.
_RULES = cython.declare(Small, 1)
_COSTS = cython.declare(Small, 2)
_GATES = cython.declare(Small, 3)
_FULL_PRICE_INTERVAL = cython.declare(Int, 64)  # of moves cut short, to learn what they could gain
_GAIN_MEMORY = cython.declare(Real, 0.95)  # over one reweighing
_GATE_WEIGHT = cython.declare(Int, 64)  # the least. They are integers, and must rise by fractions
_HEAVIEST_GATE = cython.declare(Int, 1 << 20)


class Pricing:
    """Call `propose` for each change, then `price`, and then `commit` or `cancel`.

    Each variable starts at its least value. Making one raises `UnsuitedError` if a variable or
    the cost is too large for 64 bits to hold its changes.
    """

    def __init__(
        self,
        domains: Sequence[IntSet],
        constraints: Sequence[Formula],
        cost: Expression | None,
        deadline: Deadline,
    ) -> None:
        arena = self.arena = Arena()
        count = self.variable_count = len(domains)
        self.values = arena.copy([domain.low for domain in domains])
        self.proposed, self.places = arena.zeros(count), zero_smalls(arena, count)
        self.changes = cython.cast(Changes, arena.allocate(count, cython.sizeof(Change)))
        self.hardness = self.cost_weight = 1

        rules, unsuited = Translation(domains, deadline, decomposes=False), []
        for constraint in constraints:
            deadline.check()
            try:
                rules.require(constraint)
            except UnsuitedError:
                unsuited.append(constraint)
        self.rules = lay_out(rules.netlist, None, deadline)
        del rules
        self._wire(domains, unsuited, deadline)

        costs = Translation(domains, deadline, decomposes=True)
        form = costs.form(cost) if cost else (0, ())
        self.costs = lay_out(costs.netlist, costs.netlist.add_total(form), deadline)
        self.constant = form[0]
        self.total = self.costs.nodes + self.costs.node_count - 1
        self.reset(self.values)

    def _wire(
        self, domains: Sequence[IntSet], constraints: Sequence[Formula], deadline: Deadline
    ) -> None:
        self.gates = Gates(Trail(Work()), self.arena)
        self.leaves = new_wires(self.arena, len(domains))
        self.violations = new_wires(self.arena, len(constraints))
        if not constraints:
            return
        from clpgenet.gates.wiring import Wiring

        def leaf(variable: Variable) -> Gate:
            domain = domains[variable.index]
            made: Gate = Gate(domain.low, domain.low, domain.high)
            made.output.gate, made.output.variable = (
                cython.cast(cython.p_void, made),
                variable.index,
            )
            self.leaves[variable.index] = cython.address(made.output)
            return made

        self.wiring = Wiring(self.gates, leaf)
        for constraint in constraints:
            deadline.check()
            gate: Gate = self.wiring.gate(constraint)
            if gate.output.weight == 0:
                gate.output.weight = _GATE_WEIGHT
                self.gates.strain += _GATE_WEIGHT * strain_of(gate.output.value)
                self.violations[self.violation_count] = cython.address(gate.output)
                self.violation_count += 1

    def reset(self, values: Ints) -> cython.int:
        """Give every variable a value. No move may be under way."""
        for variable in range(self.variable_count):
            self.values[variable] = self.proposed[variable] = values[variable]
            if self.leaves[variable] != cython.NULL:
                self.gates.assign(self.leaves[variable], values[variable])
        self.rules.reset(values)
        self.costs.reset(values)
        self.finish()

    def reads(self, variable: Int) -> Flag:
        has_leaf: Flag = self.leaves[variable] != cython.NULL
        return has_leaf or self.rules.is_read(variable) or self.costs.is_read(variable)

    def propose(self, variable: Int, value: Int) -> cython.void:
        """The value must be within the bounds of the variable's domain."""
        if self.places[variable] == 0:
            if value == self.values[variable]:
                return
            self.change_count += 1
            self.places[variable] = self.change_count
        self.changes[self.places[variable] - 1] = Change(variable, value)
        self.proposed[variable] = value

    def price(self, limit: Real) -> Real:
        """It stops, with some price above the limit, once a move is unlikely to come in under it.
        Such a move must be cancelled."""
        self.stage = _RULES
        price = self.hardness * self.rules.price(self.changes, self.change_count)
        # What the gates could gain.
        relief = self.hardness * self.gates.strain / (_GATE_WEIGHT * UNIT_STRAIN)
        if price - relief - self.cost_weight * self.greatest_gain > limit:
            self.cut_short += 1
            if self.cut_short % _FULL_PRICE_INTERVAL != 0:
                return price
        self.stage = _COSTS
        self.costs.price(self.changes, self.change_count)
        self.greatest_gain = max(self.greatest_gain, -cython.cast(Real, self.total.change))
        price += self.cost_weight * self.total.change
        if self.violation_count == 0 or price - relief > limit:
            return price
        self.stage = _GATES
        return price + self.hardness * self.price_gates(self.proposed)

    def price_gates(self, values: Ints) -> Real:
        """Unlike flat gates, these have to make the changes."""
        before = self.gates.strain
        for change in self.changes[: self.change_count]:
            if self.leaves[change.variable] != cython.NULL:
                self.gates.publish(self.leaves[change.variable], values[change.variable])
        while self.gates.waiting > 0:
            wire = self.gates.take_scheduled()
            self.gates.publish(wire, computed_value(wire))
        return cython.cast(Real, self.gates.strain - before) / (_GATE_WEIGHT * UNIT_STRAIN)

    def cost_change(self) -> Int:
        """Of the proposed changes, before they are priced, whatever they break."""
        self.costs.price(self.changes, self.change_count)
        change = self.total.change
        self.costs.cancel()
        return change

    def commit(self) -> cython.int:
        """It need not have been priced."""
        if self.stage < _RULES:
            self.rules.price(self.changes, self.change_count)
        if self.stage < _COSTS:
            self.costs.price(self.changes, self.change_count)
        if self.stage < _GATES and self.violation_count > 0:
            self.price_gates(self.proposed)
        self.rules.commit()
        self.costs.commit()
        for change in self.changes[: self.change_count]:
            self.values[change.variable] = change.value
        self.finish()

    def cancel(self) -> cython.void:
        if self.stage >= _RULES:
            self.rules.cancel()
        if self.stage >= _COSTS:
            self.costs.cancel()
        if self.stage >= _GATES:
            self.price_gates(self.values)
        self.finish()

    def finish(self) -> cython.void:
        for change in self.changes[: self.change_count]:
            self.places[change.variable] = 0
            self.proposed[change.variable] = self.values[change.variable]
        self.change_count = self.stage = 0
        self.cost = self.constant + self.total.value
        self.broken = self.rules.broken.size + (self.gates.strain > 0)
        self.work = self.rules.work + self.costs.work + self.gates.work.done

    def reweigh(self, rise: Real = 0.1, decay: Real = 0.01) -> cython.int:
        """Between moves: each broken constraint gains `rise` times its least weight, and each
        other loses the part `decay` of its weight, down to the least."""
        self.rules.reweigh(rise, decay)
        self.greatest_gain *= _GAIN_MEMORY
        self.gates.work.done += 3 * self.violation_count
        for wire in self.violations[: self.violation_count]:
            if wire.value > 0:
                step = min(1 + cython.cast(Int, rise * _GATE_WEIGHT), _HEAVIEST_GATE - wire.weight)
                wire.weight += step
                self.gates.strain += step * strain_of(wire.value)
            else:
                wire.weight = max(cython.cast(Int, wire.weight * (1 - decay)), _GATE_WEIGHT)

    def culprit(self, random: Random) -> Int:
        """A variable of a broken constraint, at random. It may be -1."""
        broken = self.rules.broken
        chosen = random_below(random, broken.size + (self.gates.strain > 0))
        if chosen < broken.size:
            return self.rules.variable_under(self.rules.nodes + broken.items[chosen], random)
        if self.violation_count == 0:
            return -1
        first = random_below(random, self.violation_count)
        wire = self.violations[first]
        for step in range(self.violation_count):
            wire = self.violations[(first + step) % self.violation_count]
            self.gates.work.done += 2
            if wire.value > 0:
                break
        while arity_of(wire) > 0:
            wire = operands_of(wire)[random_below(random, arity_of(wire))]
        return wire.variable if self.leaves[wire.variable] == wire else -1

    def audit(self) -> cython.int:
        """Between moves: hold what the moves were priced at to evaluation from scratch."""
        if not (self.rules.is_consistent() and self.costs.is_consistent()):
            raise AssertionError("a move was priced wrongly")

    def try_move(self, changes: dict[int, int], *, keep: bool) -> float:
        """From Python: the price of these changes."""
        for variable, value in changes.items():
            self.propose(variable, value)
        price = self.price(float("inf"))
        if keep:
            self.commit()
        else:
            self.cancel()
        self.audit()
        return price
