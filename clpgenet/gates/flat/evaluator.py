"""Prices a move on flat gates, and then makes it or forgets it.

Pricing changes no node's `value`. It leaves a `change` in each node that it touches, level by
level, so that a node is worked out once and after all its inputs.
"""

import cython
from cython.cimports.clpgenet.gates.flat.evaluator import (
    CONSTRAINT,
    ELEMENT,
    MAXIMUM,
    MEMBERSHIP,
    OPERATION,
    SLOT,
    SUM,
    VARIABLE,
    Changes,
    Node,
    Random,
    Wires,
    touch,
    value_of,
    violation_at,
)
from cython.cimports.clpgenet.kernel.arena import Arena
from cython.cimports.clpgenet.kernel.arrays import append_small
from cython.cimports.clpgenet.kernel.operators import apply
from cython.cimports.clpgenet.kernel.random_numbers import random_below
from cython.cimports.clpgenet.kernel.spans import Spans, is_member, span_reaching
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ints, Real, Word, gap_between
from cython.cimports.libc.stdlib import free

_WORST = cython.declare(Int, 1 << 40)  # of a distance
_HEAVIEST = cython.declare(Real, 1e6)  # in units


class Evaluator:
    """`layout.py` makes one."""

    def __init__(self) -> None:
        self.arena = Arena()

    def __dealloc__(self) -> None:
        free(self.broken.items)
        free(self.raised.items)

    def reset(self, values: Ints) -> cython.int:
        """Evaluate everything from scratch."""
        for number in range(self.node_count):
            node = self.nodes + number
            self.work += 10 + 3 * node.wires.input_count
            if node.kind == VARIABLE:
                node.value = self.present[number] = values[number]
            elif node.kind == SLOT:
                node.value, self.constraints[number].holders = self.constraints[number].constants, 0
            else:
                node.value = _computed(node)
        for number in range(self.node_count):
            node = self.nodes + number
            for zero in node.wires.slots[: node.wires.slot_count]:
                self.nodes[zero + node.value].value += 1
                self.constraints[zero + node.value].holders += number
        for number in range(self.node_count):
            if self.nodes[number].kind >= CONSTRAINT:
                self.review(self.nodes + number)

    def price(self, changes: Changes, count: Int) -> Real:
        """The rise in the weighted violations. No variable may come twice."""
        for change in changes[:count]:
            node = self.nodes + change.variable
            if change.value != node.value:
                touch(node, change.value - node.value)
                self.spread(node, node.value, change.value)
                if node.wires.pairs_count > 0:
                    self.spread_to_pairs(node.wires, node.value, change.value)
                self.present[change.variable] = change.value
        last = self.levels + self.level_count - 1
        for depth in range(1, self.level_count - 1):
            level = self.levels + depth
            for node in level.touched[: level.size]:
                if node.kind != SUM:
                    node.change = _computed(node) - node.value
                    self.work += 3 * node.wires.input_count * (node.kind != ELEMENT)
                if node.change != 0:
                    self.spread(node, node.value, node.value + node.change)
            self.work += 2 + 6 * level.size
        rise: Real = 0
        for node in last.touched[: last.size]:
            after = violation_at(node, node.value + node.change)
            rise += node.weight * (after - violation_at(node, node.value))
        self.work += 10 * count + 4 * last.size
        return rise

    def spread(self, source: Node, old: Int, new: Int) -> cython.void:
        wires = source.wires
        if wires.starts != cython.NULL:
            starts = wires.starts + (old - wires.least)
            for index in range(starts[0], starts[1]):
                touch(wires.by_value[index].target, -wires.by_value[index].amount)
            starts = wires.starts + (new - wires.least)
            for index in range(starts[0], starts[1]):
                touch(wires.by_value[index].target, wires.by_value[index].amount)
        for zero in wires.slots[: wires.slot_count]:
            touch(self.nodes + (zero + old), -1)
            touch(self.nodes + (zero + new), 1)
        for edge in wires.linear[: wires.linear_count]:
            touch(edge.target, edge.amount * (new - old))
        for tabled in wires.tabled[: wires.tabled_count]:
            rise = tabled.table[new + tabled.shift] - tabled.table[old + tabled.shift]
            touch(tabled.target, tabled.coefficient * rise)
        self.work += 8 + wires.linear_count + 2 * wires.tabled_count

    def spread_to_pairs(self, wires: Wires, old: Int, new: Int) -> cython.void:
        present = self.present
        for index in range(wires.pairs_count):
            pairs = wires.pairs + index
            table, stride = pairs.table, pairs.partner_stride
            before, after = pairs.shift + pairs.stride * old, pairs.shift + pairs.stride * new
            rise: Int = 0
            for partner in pairs.partners[: pairs.count]:
                offset = stride * present[partner.variable]
                rise += partner.coefficient * (table[after + offset] - table[before + offset])
            if rise != 0:
                touch(pairs.target, rise)
            self.work += 3 + pairs.count

    def cancel(self) -> cython.void:
        for node in self.levels.touched[: self.levels.size]:
            self.present[node - self.nodes] = node.value
        for depth in range(self.level_count):
            level = self.levels + depth
            for node in level.touched[: level.size]:
                node.change = node.is_touched = 0
            level.size = 0

    def commit(self) -> cython.int:
        for depth in range(self.level_count):
            level = self.levels + depth
            for node in level.touched[: level.size]:
                old = node.value
                node.value, node.change, node.is_touched = old + node.change, 0, 0
                if node.kind < CONSTRAINT:
                    for zero in node.wires.slots[: node.wires.slot_count]:
                        self.constraints[zero + old].holders -= node - self.nodes
                        self.constraints[zero + node.value].holders += node - self.nodes
                elif (violation_at(node, old) > 0) != (violation_at(node, node.value) > 0):
                    self.review(node)
            self.work += 3 * level.size
            level.size = 0

    def review(self, constraint: Node) -> cython.int:
        """Keep the list of the broken true."""
        number = constraint - self.nodes
        place = self.constraints[number].place
        if violation_at(constraint, constraint.value) > 0:
            if place == 0:
                append_small(self.broken, number)
                self.constraints[number].place = self.broken.size
        elif place > 0:
            self.broken.size -= 1
            moved = self.broken.items[place - 1] = self.broken.items[self.broken.size]
            self.constraints[moved].place, self.constraints[number].place = place, 0

    def reweigh(self, rise: Real, decay: Real) -> cython.int:
        """GENET's learning: what is broken gains `rise` units. Then what holds loses a part of
        what it has gained."""
        for number in self.broken.items[: self.broken.size]:
            node, own = self.nodes + number, self.constraints + number
            node.weight = min(node.weight + rise * own.unit, _HEAVIEST * own.unit)
            if not own.is_raised:
                own.is_raised = True
                append_small(self.raised, number)
        self.work += 5 * (self.broken.size + self.raised.size)
        for index in range(self.raised.size - 1, -1, -1):
            number = self.raised.items[index]
            node, own = self.nodes + number, self.constraints + number
            if own.place == 0:
                node.weight -= decay * node.weight
                if node.weight <= own.unit:
                    node.weight, own.is_raised = own.unit, False
                    self.raised.size -= 1
                    self.raised.items[index] = self.raised.items[self.raised.size]

    def variable_under(self, node: Node, random: Random) -> Int:
        """One that the node depends on, at random. It may be -1."""
        while node.kind != VARIABLE:
            wires = node.wires
            if wires.input_count == 0:
                return -1
            chosen = wires.inputs + random_below(random, wires.input_count)
            if node.kind == SLOT:
                # One of those that have its value.
                for _ in range(wires.input_count):
                    if chosen.source.value + chosen.shift == wires.least:
                        break
                    chosen = wires.inputs + (chosen - wires.inputs + 1) % wires.input_count
                    self.work += 3
            elif node.kind == ELEMENT and chosen != wires.inputs:
                chosen = wires.inputs + random_below(random, 2) * (1 + value_of(wires.inputs))
            node = chosen.source
            self.work += 10
        return node - self.nodes

    def neighbour_of(self, variable: Int, random: Random) -> Int:
        """A variable that feeds the same node as this one, at random. It may be -1."""
        node = self.nodes + variable
        own = node.wires
        by_value: Int = 0
        if own.starts != cython.NULL:
            by_value = own.starts[node.high - own.least + 1]
        count = own.slot_count + own.linear_count + own.tabled_count + own.pairs_count + by_value
        if count == 0:
            return -1
        index = random_below(random, count)
        if index < own.slot_count:
            members = self.nodes[own.slots[index] + node.value].wires
            reader = members.inputs[random_below(random, members.input_count)].source
        elif (index := index - own.slot_count) < own.linear_count:
            reader = own.linear[index].target
        elif (index := index - own.linear_count) < own.tabled_count:
            reader = own.tabled[index].target
        elif (index := index - own.tabled_count) < own.pairs_count:
            return own.pairs[index].partners.variable
        else:
            reader = own.by_value[index - own.pairs_count].target
        return self.variable_under(reader, random)

    def is_read(self, variable: Int) -> Flag:
        own = self.nodes[variable].wires
        count = own.linear_count + own.tabled_count + own.pairs_count + own.slot_count
        return count > 0 or own.starts != cython.NULL

    def is_consistent(self) -> Flag:
        """Whether what has been kept up to date is what evaluation from scratch gives."""
        fed = [n for n in range(self.node_count) if self.nodes[n].level != cython.NULL]
        kept = [(self.nodes[n].value, self.constraints[n].holders) for n in fed], self.broken.size
        work = self.work
        self.reset(self.present)
        self.work = work
        fresh = [(self.nodes[n].value, self.constraints[n].holders) for n in fed], self.broken.size
        return kept == fresh


@cython.cfunc
@cython.nogil
def _computed(node: Node) -> Int:
    wires = node.wires
    inputs = wires.inputs
    result: Int = 0
    if node.kind == MAXIMUM:
        result = value_of(inputs)
        for slot in range(1, wires.input_count):
            result = max(result, value_of(inputs + slot))
        return result
    if node.kind == SUM or node.kind == CONSTRAINT:
        for slot in range(wires.input_count):
            result += value_of(inputs + slot)
        return result
    if node.kind == ELEMENT:
        return value_of(inputs + 1 + value_of(inputs))
    if node.kind == OPERATION:
        return apply(wires.operator, value_of(inputs), value_of(inputs + 1))
    if node.kind == MEMBERSHIP:
        return is_member(wires.allowed, value_of(inputs))
    return _distance(wires.allowed, value_of(inputs))


@cython.cfunc
@cython.nogil
def _distance(allowed: Spans, value: Int) -> Int:
    index = span_reaching(allowed, value)
    distance: Word = _WORST
    if index < allowed.size:
        distance = min(distance, gap_between(value, max(value, allowed.items[index].low)))
    if index > 0:
        distance = min(distance, gap_between(allowed.items[index - 1].high, value))
    return distance
