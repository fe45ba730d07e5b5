"""Turns expressions into the engine's variables and propagators."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from clpgenet.checkers.compiled import as_shifted, is_difference, is_moderate
from clpgenet.checkers.fd.alldifferent import AllDifferent
from clpgenet.checkers.fd.arithmetic import Greatest, Operation
from clpgenet.checkers.fd.circuit import Circuit
from clpgenet.checkers.fd.element import Element
from clpgenet.checkers.fd.linear import Ordering, Sum, SumWithin
from clpgenet.checkers.fd.logical import Count, Junction
from clpgenet.checkers.fd.machines import as_exclusion
from clpgenet.checkers.fd.matching import Matching
from clpgenet.checkers.fd.resource import UnaryResource
from clpgenet.checkers.fd.table import Table
from clpgenet.kernel.operators import NAMES
from clpgenet.kernel.relations import MODERATE, Relations
from clpgenet.model import expressions as model
from clpgenet.model.constraints import alldifferent, circuit, table
from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.intset import BOOLEAN, INFINITY, ONE, IntSet
from clpgenet.model.logic import UNARY, unwrap
from clpgenet.model.traversal import fold, scope
from clpgenet.source.deadline import Deadline

# A domain with more values is an interval. Holes in longer ones would fill the trail.
MOST_ENUMERATED = 4096
_MOST_MATCHING_EDGES = 1_000_000
_SAMPLE = 4


class Loader:
    """Each expression gets a variable for its value, shared by those that are built alike.

    `tables` only grow, in order, so their owner can cut them back when it backtracks.
    """

    def __init__(self, engine: Any, id_of: Callable[[Variable], int], relations: Relations) -> None:
        self.deadline = Deadline()
        self._engine, self._id_of, self._relations = engine, id_of, relations
        self._true = engine.add_variable(ONE, True)
        self._built: dict[Expression, int] = {}
        self._alike: dict[Hashable, int] = {}
        self._propagators: list[object] = []
        self._sources: dict[int, set[int]] = {}
        self.tables: list[Any] = [self._built, self._alike, self._sources, self._propagators]

    def require(self, formula: Formula) -> None:
        self._define(formula, self._true, [self.id_of(part) for part in _parts(formula)])

    def add_machine(self, durations: dict[Variable, int]) -> None:
        starts = [self._id_of(task) for task in durations]
        resource = UnaryResource(self._engine, self._true, starts, list(durations.values()))
        self._propagators.append(resource)

    def id_of(self, expression: Expression) -> int:
        if type(expression) is Variable:
            return self._id_of(expression)
        return fold(expression, self._build, self._built, _parts)

    def _build(self, node: Expression, operands: list[int]) -> int:
        if type(node) is Variable:
            return self._id_of(node)
        if isinstance(node, Formula) and unwrap(node) is not node:
            return operands[0]
        offsets = _offsets(node) if type(node) is alldifferent.AllDifferent else ()
        key = (type(node), node.parameters, *operands, *offsets)
        if key not in self._alike:
            self.deadline.check()
            values = BOOLEAN if isinstance(node, Formula) else IntSet(((node.low, node.high),))
            result = self._engine.add_variable(values, node.high - node.low < MOST_ENUMERATED)
            self._define(node, result, operands)
            self._alike[key] = result
            self._note_sources(result, operands)
        return self._alike[key]

    def _note_sources(self, term: int, operands: list[int]) -> None:
        sources = {source for x in operands for source in self._sources.get(x, (x,))}
        if len(sources) <= 2:
            self._sources[term] = sources
            self._engine.set_sources(term, sorted(sources))

    def _define(self, node: Expression, result: int, xs: list[int]) -> None:
        engine, add = self._engine, self._propagators.append
        match node:
            case model.Linear():
                add(self._linear(node, result, xs))
            case model.And():
                add(Junction(engine, result, xs, 0))
            case model.Or():
                add(Junction(engine, result, xs, 1))
                self._offer_for_branching(node, result, xs)
            case model.Sum() if node.coefficients == UNARY and all(
                map(is_moderate, (node, *node.operands))
            ):
                shift = IntSet.of([node.offset])
                engine.connect(result, xs[0], self._relations.difference(shift))
            case model.Sum():
                add(Sum(engine, result, xs, node.coefficients, node.offset))
            case model.Count():
                add(Count(engine, result, xs, node.counted))
            case model.Operation():
                add(Operation(engine, result, xs[0], xs[1], NAMES.index(node.operator)))
            case model.Absolute():
                add(Operation(engine, result, xs[0], self._true, NAMES.index("abs")))
            case model.Minimum() | model.Maximum():
                add(Greatest(engine, result, xs, 1 if type(node) is model.Maximum else -1))
            case model.Element():
                add(Element(engine, result, xs, node.first))
            case table.Table():
                add(Table(engine, result, xs, sorted(node.rows)))
            case alldifferent.AllDifferent():
                self._alldifferent(result, xs, _offsets(node))
            case circuit.Circuit():
                self._circuit(result, xs, node.first)

    def _offer_for_branching(self, node: model.Or, result: int, xs: list[int]) -> None:
        tasks = as_exclusion(node)
        sample = [tasks.x, tasks.y] if tasks else scope(node, _SAMPLE - 1)
        excess = tasks.x_duration - tasks.y_duration if tasks else None
        self._engine.brancher.add_disjunction(result, xs, list(map(self._id_of, sample)), excess)

    def _linear(self, node: model.Linear, result: int, xs: list[int]) -> object:
        engine, spans = self._engine, node.allowed.spans
        if node.coefficients == UNARY:
            return Count(engine, result, xs, node.allowed)
        if is_difference(node) and len(spans) == 1 and xs[0] != xs[1]:
            low, high = spans[0]
            if low == -INFINITY and abs(high) <= MODERATE:
                return self._ordering(result, xs[0], xs[1], -high)
            if high == INFINITY and abs(low) <= MODERATE:
                return self._ordering(result, xs[1], xs[0], low)
        return SumWithin(engine, result, xs, node.coefficients, node.allowed)

    def _ordering(self, result: int, x: int, y: int, gap: int) -> object:
        self._engine.neighbourhoods.add_ordering(result, x, y, gap)
        return Ordering(self._engine, result, x, y, gap)

    def _alldifferent(self, result: int, xs: list[int], offsets: Sequence[int]) -> None:
        engine = self._engine
        self._propagators.append(AllDifferent(engine, result, xs, offsets))
        if len(xs) < 3 or not all(map(engine.is_enumerated, xs)):
            return
        bounds = [engine.bounds(x) for x in xs]
        lowest = min(low + offset for (low, _), offset in zip(bounds, offsets, strict=True))
        highest = max(high + offset for (_, high), offset in zip(bounds, offsets, strict=True))
        shifts, width = [offset - lowest for offset in offsets], highest - lowest + 1
        edges = sum(map(engine.size_of, xs))
        if edges < _MOST_MATCHING_EDGES and width <= 16 * edges and abs(lowest) <= MODERATE:
            self._propagators.append(Matching(engine, result, xs, shifts, width))
            if result == self._true and width == len(xs):
                engine.brancher.beliefs.add_permutation(xs, shifts)

    def _circuit(self, result: int, xs: list[int], first: int) -> None:
        distinct = result
        if result != self._true:
            distinct = self._engine.add_variable(BOOLEAN, True)
            implies = self._relations.difference(IntSet.between(-INFINITY, 0))
            self._engine.connect(result, distinct, implies)
        else:
            self._engine.neighbourhoods.add_circuit(xs, first)
        self._alldifferent(distinct, xs, [0] * len(xs))
        self._propagators.append(Circuit(self._engine, result, xs, first))


def _view(operand: Expression) -> tuple[Expression, int]:
    inner, offset = as_shifted(operand)
    return (inner, offset) if is_moderate(inner) and is_moderate(operand) else (operand, 0)


def _offsets(node: Expression) -> list[int]:
    return [_view(operand)[1] for operand in node.operands]


def _parts(node: Expression) -> Sequence[Expression]:
    """The operands that need a variable. `alldifferent` adds its constants itself."""
    if type(node) is alldifferent.AllDifferent:
        return [_view(operand)[0] for operand in node.operands]
    return node.operands
