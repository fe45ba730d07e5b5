"""Reads a model as routes from depot to depot, and says what is left over."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expression, weighted_sum
from clpgenet.model.expressions import Formula, Variable
from clpgenet.model.intset import NATURAL, IntSet
from clpgenet.model.overflow import TooLargeError
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.earliest import with_earliest_values
from clpgenet.structure.routes.arcs import Arcs, Total
from clpgenet.structure.routes.chains import Chain, are_local, find_chains, find_homes, idle_values
from clpgenet.structure.routes.depots import find_depots, in_order
from clpgenet.structure.routes.differences import Bounds, Differences, differences
from clpgenet.structure.routes.fleets import Fleet
from clpgenet.structure.routes.forms import NONE, Cases, UnreadableError
from clpgenet.structure.routes.graph import Graph, Mask, Numbers
from clpgenet.structure.routes.labels import Label, is_label
from clpgenet.structure.routes.quantities import Quantity, Timing, read_quantities
from clpgenet.structure.routes.slots import Reading, Slot

_MOST_TOTALS = 4  # each is a matrix, and slows every insertion
_FEW_STOPS = 3


@dataclass
class Routing:
    """Route `r` goes from depot `heads[r]` to depot `tails[r]`, through nodes that it `permits`.

    Take routes that use only `allowed` arcs, where an arc from a node to itself leaves it out, and
    that keep to the quantities and the totals. If the variables in `slots` are read off them, every
    constraint holds but those of the `rest`. The cost is `constant`, plus `costs` of the arcs, plus
    that of the rest. The model may have other solutions, such as with its depots in another order.

    The rest may have some variables more than the model, which it makes equal to others.
    """

    allowed: Mask
    costs: Numbers
    constant: int
    heads: Numbers
    tails: Numbers
    permits: Mask
    quantities: list[Quantity]
    labels: list[Numbers]  # each has a value for each route
    totals: list[Total]
    slots: list[Slot]
    rest: Structure
    lookups: Numbers | None  # what the rest looks up for each arc


def find_routing(structure: Structure, deadline: Deadline) -> Routing | None:
    graph = Graph(structure)
    try:
        return _Finder(structure, graph, deadline).routing() if graph.rings else None
    except (UnreadableError, TooLargeError):  # the cost is too large
        return None


class _Finder:
    def __init__(self, structure: Structure, graph: Graph, deadline: Deadline) -> None:
        self._graph, self._deadline, self._cost = graph, deadline, structure.cost
        self._variables, self._domains = list(structure.variables), list(structure.domains)
        self._goals = [goal for goal in structure.constraints if goal not in graph.settled]
        self._arcs = Arcs(graph, self._domains, deadline)
        self._goals = [goal for goal in self._goals if not self._narrows_a_domain(goal)]
        self._separate_twins()
        self._bounds = Bounds.of(self._domains)
        # For each goal, how many of its rows are not yet sure to hold. One that is unread has more.
        self._owed = np.zeros(len(self._goals), np.int64)
        self._quantities: list[Quantity] = []
        self._label_values: list[Numbers] = []
        self._label_slots: list[list[Slot]] = []

    def routing(self) -> Routing | None:
        graph = self._graph
        graph.narrow()
        chains = self._read_chains()
        cost = self._arcs.sum([(1, self._cost)] if self._cost else [])
        labels = [Label(c, self._bounds, self._domains, self._moves) for c in chains if is_label(c)]
        readings = [self._read_quantities(chain) for chain in chains if not is_label(chain)]
        self._cut_into_routes([q for own, _, _ in readings for q in own], labels, cost.weights)
        readings += [self._read_quantities(each.chain) for each in labels if not self._take(each)]
        for reading in readings:
            self._take_quantities(*reading)
        slots = self._slots()
        rest, totals = self._what_is_left(slots)
        is_placed = self._permits.any(axis=0) | graph.allowed.diagonal()
        if not np.delete(is_placed, self._heads).all():
            return None
        rest_of_cost = as_expression(weighted_sum(cost.rest)) if cost.rest else None
        left = Structure(self._variables, self._domains, rest, rest_of_cost)
        given = [self._variables[slot.variable] for slot in slots]
        roots = [*rest, *(term for _, term in cost.rest)]
        return Routing(
            graph.allowed,
            cost.weights,
            cost.constant,
            self._heads,
            self._tails,
            self._permits,
            self._quantities,
            self._label_values,
            totals,
            slots,
            with_earliest_values(left, self._deadline, given),
            self._arcs.lookups_in(roots) if roots else None,
        )

    def _narrows_a_domain(self, goal: Formula) -> bool:
        """Computing variables away, or fixing them, leaves goals that are only limits on one."""
        self._deadline.check()
        if self._arcs.reader.keys_in(goal) or len(scope(goal, _FEW_STOPS)) > _FEW_STOPS:
            return False
        outcome = Cases(self._arcs.reader, None, np.zeros(1, int), NONE).outcome(goal)
        narrowed: dict[int, IntSet] = {}
        for _, (form, *others) in [need for need in outcome.needs if need.cases[0]]:
            terms = [(int(k[0]), int(x[0])) for k, x in form.terms if k[0]]
            if others or len(terms) != 1:
                return False
            ((k, x),) = terms
            narrowed[x] = narrowed.get(x, self._domains[x]) & NATURAL.preimage(
                k, int(form.offset[0])
            )
        if outcome.fails[0] or outcome.unread[0] or not all(narrowed.values()):
            return False
        for x, domain in narrowed.items():
            self._domains[x] = domain
        return True

    def _separate_twins(self) -> None:
        """MiniZinc makes one variable of `van[a]` and `van[b]` if they must be equal."""
        reader, twins = self._arcs.reader, {}
        sizes = set(map(len, self._graph.rings))
        for items in [items for items in reader.arrays if len(items) in sizes]:
            self._deadline.check()
            seen = set()
            for place, x in enumerate(items):
                if type(x) is not Variable or x in reader.keys or self._domains[x.index].size == 1:
                    continue
                if x in seen and (x.index, place) not in twins:
                    twin = Variable(len(self._variables), x.name, self._domains[x.index])
                    twins[x.index, place] = twin.index
                    self._variables.append(twin)
                    self._domains.append(twin.domain)
                    self._goals.append(logic.as_formula(logic.compare("=", x, twin)))
                seen.add(x)
        reader.twins, reader.arrays = twins, dict.fromkeys(reader.arrays)

    def _read_chains(self) -> list[Chain]:
        graph, parts, plain = self._graph, [], []
        for source, goal in enumerate(self._goals):
            keys = self._arcs.reader.keys_in(goal)
            if len(keys) == 1:
                parts += self._known(source, self._arcs.rows(source, goal, keys[0], self._bounds))
            else:
                self._owed[source] = 1
                plain += [source] * (not keys)
        graph.narrow()
        self._moves = graph.allowed & ~np.eye(graph.size, dtype=bool)
        rows = Differences.joining(parts)
        del parts
        homes = self._homes = find_homes(
            rows.where(self._moves[rows.tail, rows.head]), len(self._domains), graph.size
        )
        fixed = Differences.joining([part for s in plain for part in self._read_plain(s)])
        stays = fixed.where(fixed.tail == fixed.head)
        rows = Differences.joining([rows, fixed]) if len(fixed.gap) else rows
        rows = rows.where(graph.allowed[rows.tail, rows.head])
        for owing in (rows, stays):
            self._owed += np.bincount(owing.source, minlength=len(self._owed))
        self._deadline.check()
        is_local, is_loop = are_local(rows, homes), rows.tail == rows.head
        self._loops = rows.where(is_local & is_loop)
        return list(find_chains(rows.where(is_local & ~is_loop), stays, homes, graph.rings))

    def _read_plain(self, source: int) -> list[Differences]:
        """A goal with no chooser, on two variables of one node or of an arc that must be taken."""
        self._deadline.check()
        goal, allowed = self._goals[source], self._graph.allowed
        ends = [self._homes[x.index] for x in scope(goal, 2)]
        if len(ends) != 2 or NONE in ends:
            return []
        for tail, head in (ends, ends[::-1]):
            if tail == head or (allowed[tail, head] and allowed[tail].sum() == 1):
                outcome = Cases(self._arcs.reader, None, np.zeros(1, int), NONE).outcome(goal)
                self._owed[source] = outcome.fails[0] or outcome.unread[0]
                arc = np.array([tail]), np.array([head])
                return self._known(source, differences(source, *arc, outcome.needs, self._bounds))
        return []

    def _known(self, source: int, parts: Iterator[Differences | None]) -> list[Differences]:
        found = list(parts)
        self._owed[source] += sum(part is None for part in found)
        return [part for part in found if part is not None and len(part.gap)]

    def _read_quantities(self, chain: Chain) -> tuple[list[Quantity], Numbers, Mask]:
        self._deadline.check()
        return read_quantities(chain, self._bounds, self._domains, self._moves)

    def _cut_into_routes(
        self, quantities: Sequence[Quantity], labels: Sequence[Label], costs: Numbers
    ) -> None:
        graph = self._graph
        carried: list[Quantity | Label] = [*(q for q in quantities if q.can_be_late), *labels]
        carried = carried or [*quantities]
        depots = [find_depots(ring, carried, graph.allowed, costs) for ring in graph.rings]
        orders = [in_order(own, labels, self._moves, costs) for own in depots]
        self._heads = np.concatenate(orders)
        self._tails = np.concatenate([np.roll(order, -1) for order in orders])
        is_stop = ~np.isin(np.arange(graph.size), self._heads)
        rings = np.repeat(np.arange(len(orders)), [len(ring) for ring in graph.rings])
        is_open = np.any(self._moves[self._heads] & is_stop, axis=1)
        self._permits = (rings[self._heads, None] == rings) & is_stop & is_open[:, None]

    def _take(self, label: Label) -> bool:
        found = label.along(self._heads, self._tails, self._permits.any(axis=1))
        if found is None:
            return False
        self._permits &= found[1]
        self._label_values.append(found[0])
        self._label_slots.append(label.slots(self._heads))
        self._owed -= np.bincount(label.held, minlength=len(self._owed))
        return True

    def _take_quantities(self, quantities: list[Quantity], held: Numbers, closed: Mask) -> None:
        """One that goes on through a depot will do only if it cannot be late."""
        cuts = quantities[0].restarts[self._heads]
        is_harmless = quantities[0].timing == Timing.EARLIEST and not quantities[0].can_be_late
        if cuts.all() or (cuts.any() and is_harmless and len(self._graph.rings) == 1):
            self._quantities += quantities
            self._owed -= np.bincount(held, minlength=len(self._owed))
            self._graph.allowed &= ~(self._moves & closed)

    def _slots(self) -> list[Slot]:
        """It settles what must hold of the nodes that are left out."""
        carried = [
            slot._replace(source=source)
            for group in (self._label_slots, [quantity.slots for quantity in self._quantities])
            for source, own in enumerate(group)
            for slot in own
        ]
        known = [NONE, *(slot.variable for slot in carried)]
        loops = self._loops
        loops = loops.where(np.isin(loops.plus, known) & np.isin(loops.minus, known))
        idle, broken = idle_values(loops, self._bounds, self._domains)
        self._graph.allowed[loops.tail[broken], loops.tail[broken]] = False
        self._owed -= np.bincount(loops.source, minlength=len(self._owed))
        return [slot._replace(idle=int(idle[slot.variable])) for slot in carried] + [
            Slot(x.index, node, Reading.NEXT if is_successor else Reading.PREVIOUS, offset)
            for x, (node, offset, is_successor, _) in self._graph.choosers.items()
        ]

    def _what_is_left(self, slots: Sequence[Slot]) -> tuple[list[Formula], list[Total]]:
        allowed, fleets = self._graph.allowed, []
        for source, values in enumerate(self._label_values):
            own = {
                self._variables[slot.variable]: slot
                for slot in slots
                if slot.reading in (Reading.LABEL, Reading.ENDED_LABEL) and slot.source == source
            }
            routes = self._tails, self._permits, allowed.diagonal()
            fleets.append(Fleet(own, values, *routes, self._quantities, self._domains))
        rest: list[Formula] = []
        totals: list[Total] = []
        for source in np.flatnonzero(self._owed).tolist():
            self._deadline.check()
            goal = self._goals[source]
            may_be_total = len(totals) < _MOST_TOTALS and _is_wide(goal, self._arcs)
            if may_be_total and (total := self._arcs.total(goal)):
                least = total.weights.min(axis=1, where=allowed, initial=total.weights.max()).sum()
                most = total.weights.max(axis=1, where=allowed, initial=total.weights.min()).sum()
                totals += [total] * bool(least < total.low or most > total.high)
            elif not any(fleet.absorb(goal) for fleet in fleets):
                rest.append(goal)
        return rest, totals


def _is_wide(goal: Formula, arcs: Arcs) -> bool:
    """Whether it has more choosers than a side constraint on a few stops."""
    return len(arcs.reader.keys_in(goal)) > 1 and len(scope(goal, _FEW_STOPS)) > _FEW_STOPS
