"""Lays a netlist out in memory, with each node's readers beside each other."""

from collections import defaultdict
from typing import Any

import cython
from cython.cimports.clpgenet.gates.flat.evaluator import (
    CONSTRAINT,
    SLOT,
    SUM,
    VARIABLE,
    Constraint,
    ConstraintRecord,
    Edge,
    EdgeRecord,
    Evaluator,
    Input,
    InputRecord,
    Level,
    LevelRecord,
    Node,
    NodeRecord,
    Nodes,
    Pairs,
    PairsRecord,
    Partner,
    PartnerRecord,
    TableEdge,
    TableEdgeRecord,
    Wires,
    WiresRecord,
)
from cython.cimports.clpgenet.kernel.arena import Arena, zero_smalls
from cython.cimports.clpgenet.kernel.spans import copy_spans
from cython.cimports.clpgenet.kernel.types import Int, Ints, Real, Ref
from cython.cimports.clpgenet.source.poller import Poller

from clpgenet.gates.flat.netlist import Netlist, UnsuitedError
from clpgenet.source.deadline import Deadline

_MOST_READERS_OF_A_PAIR = 2  # with more, keeping its sum is cheaper than adding it up for each


def lay_out(netlist: Netlist, kept: int | None, deadline: Deadline) -> Evaluator:
    """With the constraints, the node numbered `kept`, and what they need. The variables keep their
    numbers, and the rest their order."""
    layout = _Layout(netlist, kept, deadline)
    try:
        layout.place_nodes()
        layout.wire()
    except OverflowError:  # a coefficient or a shift, though the values fit
        raise UnsuitedError from None
    return layout.evaluator


@cython.final
@cython.cclass
class _Layout:
    """Its sources are numbered as in the netlist. A *pair* is a sum of two variables that is only
    looked up in tables. It is never kept up to date: its variables do the look-ups themselves."""

    evaluator: Evaluator
    arena: Arena
    netlist: Any
    poller: Poller
    live: list[int]
    pairs: set[int]
    numbers: Ints
    tables: Ints  # the address of each table's copy

    def __init__(self, netlist: Netlist, kept: int | None, deadline: Deadline) -> None:
        self.evaluator, self.netlist, self.poller = Evaluator(), netlist, Poller(deadline)
        self.arena = self.evaluator.arena
        nodes = netlist.nodes
        readers, needed = [0] * len(nodes), [False] * len(nodes)
        if kept is not None:
            needed[kept] = True
        inputs: Any = None
        for number in range(len(nodes) - 1, -1, -1):
            self.poller.poll()
            kind, own = nodes[number][:2]
            needed[number] |= kind == VARIABLE or kind >= CONSTRAINT
            if (needed[number] or readers[number]) and not (kind == SLOT and own is inputs):
                inputs = own
                for source, table, _, _ in inputs:
                    readers[source] += 1
                    needed[source] |= not table
        self.live = [n for n in range(len(nodes)) if needed[n] or readers[n]]
        self.pairs = {
            number
            for number in self.live
            if not needed[number] and readers[number] <= _MOST_READERS_OF_A_PAIR
            if nodes[number].kind == SUM and len(nodes[number].inputs) == 2
            if all(
                x < netlist.variable_count and not (table or shift)
                for x, table, shift, _ in nodes[number].inputs
            )
        }
        self.numbers = self.arena.zeros(len(nodes))
        self.tables = self.arena.zeros(len(netlist.tables))

    @cython.cfunc
    @cython.exceptval(-1)
    def place_nodes(self) -> cython.int:
        evaluator, count = self.evaluator, len(self.live)
        evaluator.node_count, evaluator.variable_count = count, self.netlist.variable_count
        evaluator.present = self.arena.zeros(evaluator.variable_count)
        evaluator.nodes = cython.cast(Node, self.arena.allocate(count, cython.sizeof(NodeRecord)))
        evaluator.constraints = cython.cast(
            Constraint, self.arena.allocate(count, cython.sizeof(ConstraintRecord))
        )
        wires = cython.cast(Wires, self.arena.allocate(count, cython.sizeof(WiresRecord)))
        depths = [0] * len(self.netlist.nodes)
        inputs: Any = None
        place: Int
        for place, number in enumerate(self.live):
            self.poller.poll()
            self.numbers[number] = place
            node, written = evaluator.nodes + place, self.netlist.nodes[number]
            node.wires, node.kind = wires + place, written.kind
            node.low, node.high, node.wires.least = written.low, written.high, written.low
            node.wires.input_count = len(written.inputs)
            if node.kind == SLOT and written.inputs is inputs:
                node.wires.inputs = wires[place - 1].inputs
            else:
                inputs = written.inputs
                node.wires.inputs = self.copy_inputs(inputs)
            self.add_detail(node, written)
            if VARIABLE != node.kind < CONSTRAINT and number not in self.pairs:
                depths[number] = 1 + max([depths[own[0]] for own in inputs], default=0)
        return self.make_levels(depths)

    @cython.cfunc
    @cython.exceptval(-1)
    def add_detail(self, node: Node, written: Any) -> cython.int:
        constraint = self.evaluator.constraints + (node - self.evaluator.nodes)
        if node.kind == SLOT:
            node.low, node.high, constraint.constants = 0, 1, written.detail
            node.weight = constraint.unit = 1
        elif node.kind == CONSTRAINT:
            node.weight = constraint.unit = 1 / self.usual_step(written.inputs)
        elif isinstance(written.detail, int):
            node.wires.operator = written.detail
        else:
            node.wires.allowed = copy_spans(self.arena, written.detail)
        return 0

    @cython.cfunc
    @cython.exceptval(-1)
    def usual_step(self, inputs: tuple[Any, ...]) -> Real:
        """By how much the change of one input moves a sum, so that minutes weigh as shifts do."""
        total: Real = 0
        count: Int = 0
        for _, table, _, coefficient in inputs:
            own = self.netlist.tables[table]
            total += abs(coefficient) * max(own.high - own.low, 1)
            count += coefficient != 0
        return total / count if count else 1

    @cython.cfunc
    @cython.exceptval(-1)
    def make_levels(self, depths: list[int]) -> cython.int:
        evaluator = self.evaluator
        count = evaluator.level_count = max(depths, default=0) + 2
        levels = cython.cast(Level, self.arena.allocate(count, cython.sizeof(LevelRecord)))
        evaluator.levels = levels
        for number in self.live:
            if number not in self.pairs:
                node = self.node(number)
                depth: Int = count - 1 if node.kind >= CONSTRAINT else depths[number]
                node.level = levels + depth
                node.level.size += 1
        for depth in range(count):
            # `touch` writes one place beyond.
            room = self.arena.allocate(levels[depth].size + 1, cython.sizeof(Node))
            levels[depth].touched, levels[depth].size = cython.cast(Nodes, room), 0
        return 0

    @cython.cfunc
    @cython.exceptval(-1)
    def wire(self) -> cython.int:
        nodes, tables = self.netlist.nodes, self.netlist.tables
        linear: dict[int, list[Any]] = {}
        tabled: dict[int, list[Any]] = {}
        by_value: dict[int, list[Any]] = {}
        pairs: dict[int, Any] = {}
        for target in self.live:
            self.poller.poll()
            kind: Int = self.node(target).kind
            if kind == SLOT or target in self.pairs:
                continue
            for source, table, shift, coefficient in nodes[target].inputs:
                if not coefficient:
                    continue
                if source in self.pairs:
                    for own, other in (nodes[source].inputs, nodes[source].inputs[::-1]):
                        runs = pairs.get(own[0]) or pairs.setdefault(own[0], defaultdict(list))
                        runs[target, table, shift, own[3], other[3]].append((other[0], coefficient))
                elif not table:
                    linear.setdefault(source, []).append((target, coefficient))
                elif (nonzero := tables[table].nonzero) is None:
                    tabled.setdefault(source, []).append((target, table, shift, coefficient))
                else:
                    edges = by_value.setdefault(source, [])
                    first = nodes[source].low + shift
                    for place, value in nonzero:
                        edges.append((place - first, target, coefficient * value))
        slots = defaultdict(list)
        for source, zero in self.netlist.members:
            least = nodes[source].low
            slots[source].append(self.node(zero + least) - self.evaluator.nodes - least)
        for source in self.live:
            self.poller.poll()
            wires = self.node(source).wires
            if source in by_value:
                self.add_by_value(wires, nodes[source], sorted(by_value.pop(source)))
            if source in linear:
                wires.linear, wires.linear_count = self.edges(linear[source]), len(linear[source])
            if source in tabled:
                self.add_tabled(wires, tabled.pop(source))
            if source in pairs:
                self.add_pairs(wires, pairs.pop(source))
            if source in slots:
                wires.slots, wires.slot_count = self.arena.copy(slots[source]), len(slots[source])
        return 0

    @cython.cfunc
    def node(self, number: Int) -> Node:
        return self.evaluator.nodes + self.numbers[number]

    @cython.cfunc
    @cython.exceptval(check=True)
    def table(self, number: Int) -> Ints:
        copies = cython.cast(cython.pointer(Ints), self.tables)
        if number != 0 and copies[number] == cython.NULL:
            copies[number] = self.arena.copy(self.netlist.tables[number].values)
        return copies[number]

    @cython.cfunc
    @cython.exceptval(check=True)
    def copy_inputs(self, inputs: tuple[Any, ...]) -> Input:
        copies = cython.cast(Input, self.arena.allocate(len(inputs), cython.sizeof(InputRecord)))
        for slot, (source, table, shift, coefficient) in enumerate(inputs):
            copies[slot] = InputRecord(self.node(source), self.table(table), shift, coefficient)
        return copies

    @cython.cfunc
    @cython.exceptval(check=True)
    def edges(self, listed: list[Any]) -> Edge:
        """Each ends with its target and its amount."""
        edges = cython.cast(Edge, self.arena.allocate(len(listed), cython.sizeof(EdgeRecord)))
        for slot, own in enumerate(listed):
            edges[slot] = EdgeRecord(self.node(own[-2]), own[-1])
        return edges

    @cython.cfunc
    @cython.exceptval(-1)
    def add_by_value(self, wires: Wires, source: Any, listed: list[Any]) -> cython.int:
        size: Int = source.high - source.low + 1
        wires.starts, wires.by_value = zero_smalls(self.arena, size + 1), self.edges(listed)
        place: Int
        for place, _, _ in listed:
            wires.starts[place + 1] += 1
        for place in range(size):
            wires.starts[place + 1] += wires.starts[place]
        return 0

    @cython.cfunc
    @cython.exceptval(-1)
    def add_tabled(self, wires: Wires, listed: list[Any]) -> cython.int:
        room: Ref = self.arena.allocate(len(listed), cython.sizeof(TableEdgeRecord))
        wires.tabled, wires.tabled_count = cython.cast(TableEdge, room), len(listed)
        for slot, (target, table, shift, coefficient) in enumerate(listed):
            edge = TableEdgeRecord(self.node(target), self.table(table), shift, coefficient)
            wires.tabled[slot] = edge
        return 0

    @cython.cfunc
    @cython.exceptval(-1)
    def add_pairs(self, wires: Wires, runs: Any) -> cython.int:
        room: Ref = self.arena.allocate(len(runs), cython.sizeof(PairsRecord))
        wires.pairs, wires.pairs_count = cython.cast(Pairs, room), len(runs)
        room = self.arena.allocate(sum(map(len, runs.values())), cython.sizeof(PartnerRecord))
        partners = cython.cast(Partner, room)
        slot: Int
        for slot, ((target, table, shift, stride, other), listed) in enumerate(runs.items()):
            wires.pairs[slot] = PairsRecord(
                self.node(target), self.table(table), shift, stride, other, partners, len(listed)
            )
            for variable, coefficient in listed:
                partners[0] = PartnerRecord(variable, coefficient)
                partners += 1
        return 0
