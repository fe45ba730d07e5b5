"""Loads the store into a network, giving each constraint the quickest form that fits it."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, TypeGuard

from clpgenet.checkers.genet.convergence import Engine
from clpgenet.checkers.genet.relation_cache import MODERATE, RelationCache
from clpgenet.gates.base import Gate
from clpgenet.gates.wiring import Wiring
from clpgenet.kernel.relation import Relation
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.expressions import Constant, Expression, Formula, Linear, Sum, Variable
from clpgenet.model.intset import LARGEST, IntSet
from clpgenet.model.logic import DIFFERENCE, UNARY, unwrap
from clpgenet.model.traversal import scope
from clpgenet.search.follower import PAUSED, SLICE, Follower
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError

_MOST_MATRIX_CELLS = 1 << 22
_ADVICE = "narrow the domains, or use `--solver auto`"


class Encoding(Protocol):
    """The choices that loading leaves open. What is refused becomes a general constraint."""

    def enumerates(self, variable: Variable, size: int) -> bool:
        """Whether the variable gets a node for each of its values."""

    def connects(self, x: int, y: int, difference: Relation) -> bool:
        """Whether a constraint on the difference of two variables becomes connections."""

    def tabulates(self, variables: Sequence[Variable]) -> bool:
        """Whether any other constraint on two variables may."""


class DirectEncoding:
    """The paper's: a node for every value, and a connection for every forbidden pair."""

    def __init__(self, solver: str) -> None:
        self._solver = solver

    def enumerates(self, variable: Variable, size: int) -> bool:
        if size > limits.NETWORK_DOMAIN:
            raise ClpError(
                f"`{variable.name}` has {size:,} values, and `{self._solver}` needs a node "
                f"for each, up to {limits.NETWORK_DOMAIN:,}; {_ADVICE}",
                variable.span,
            )
        return True

    def connects(self, x: int, y: int, difference: Relation) -> bool:
        return True

    def tabulates(self, variables: Sequence[Variable]) -> bool:
        return True


class Mark(NamedTuple):
    engine: int
    variables: int


class Loader:
    """A reader of the store. A variable enters the network at its first use, with the domain it
    has by then, and leaves when the store backtracks past that use."""

    def __init__(self, engine: Engine, encoding: Encoding) -> None:
        self.engine, self._network, self._encoding = engine, engine.network, encoding
        self.ids: dict[Variable, int] = {}
        self.universes: dict[int, IntSet] = {}  # of the variables that are enumerated
        self.earlier_values: dict[Variable, int] = {}  # of those that have left
        self._moderate_ids: dict[Expression, int] = {}  # of those that a difference has used
        self._relations = RelationCache(_MOST_MATRIX_CELLS)
        self._last_allowed: IntSet | None = None
        self._last_difference: Relation
        self._wiring = Wiring(self._network.gates, self._leaf)

    def attach(self, follower: Follower) -> None:
        """This follower will do the loading, perhaps through another reader."""
        self.posted_domain = follower.domain
        follower.cut_back([self.ids, self._moderate_ids, self.universes])
        follower.cut_back([self._wiring.built, self._wiring.alike])

    def begin_loading(self, coming: Sequence[Formula], deadline: Deadline) -> None:
        pass

    def narrow(self, variable: Variable, domain: IntSet) -> None:
        if (id := self.ids.get(variable)) is not None:
            self._network.restrict(id, domain)
            if len(domain.spans) > 1 and id not in self.universes:
                self.post_general(Linear(UNARY, (variable,), domain))

    def post(self, constraint: Formula) -> None:
        posted = self.post_difference(constraint)
        if posted is None:
            constraint = unwrap(constraint)
            posted = self.post_binary(constraint) or self.post_alldifferent(constraint)
        if not posted:
            self.post_general(constraint)

    def mark(self, deadline: Deadline) -> Mark:
        while self.engine.propagate(SLICE) == PAUSED:
            deadline.check()
        return Mark(self.engine.mark(), len(self.ids))

    def roll_back(self, mark: Mark) -> None:
        for variable, id in reversed(self.ids.items()):
            if id < mark.variables:
                break
            self.earlier_values[variable] = self.engine.value(id)
        self.engine.roll_back(mark.engine)

    def post_binary(self, constraint: Formula) -> bool:
        """As connections, if it is on two variables and they are not too many."""
        posted = self.post_difference(constraint)
        if posted is None:
            posted = self._connect_by_matrix(constraint)
            if self._network.stored_inputs > limits.NETWORK_NODES:
                raise _too_many_nodes(constraint)
        return posted

    def post_difference(self, constraint: Formula) -> bool | None:
        """Whether `x - y in S` became connections; None for any other constraint.

        Most of a large model comes this way, so it makes few calls.
        """
        if type(constraint) is not Linear or constraint.coefficients != DIFFERENCE:
            return None
        first, second = constraint.operands
        x, y = self._moderate_ids.get(first), self._moderate_ids.get(second)
        if x is None or y is None:
            if not (_is_moderate(first) and _is_moderate(second)):
                return None
            x = self._moderate_ids[first] = self._id_of(first)
            y = self._moderate_ids[second] = self._id_of(second)
        if constraint.allowed is not self._last_allowed:
            self._last_difference = self._relations.difference(constraint.allowed)
            self._last_allowed = constraint.allowed
        if not self._encoding.connects(x, y, self._last_difference):
            return False
        self._connect(x, y, self._last_difference)
        if self._network.stored_inputs > limits.NETWORK_NODES:
            raise _too_many_nodes(constraint)
        return True

    def post_alldifferent(self, constraint: Formula) -> bool:
        """As a count for each value, if the members are distinct variables plus constants."""
        if type(constraint) is not AllDifferent:
            return False
        taken = [x.low for x in constraint.operands if type(x) is Constant]
        views = [_as_shifted(x) for x in constraint.operands if type(x) is not Constant]
        offsets = {x: offset for x, offset in views if type(x) is Variable}
        if len(offsets) < len(views) or len(set(taken)) < len(taken):
            return False
        members = [self._id_of(variable) for variable in offsets]
        if not all(id in self.universes for id in members):
            return False
        universes = [(self.universes[self.ids[x]], offset) for x, offset in offsets.items()]
        lowest = min([universe.low + offset for universe, offset in universes] + taken)
        width = max([universe.high + offset for universe, offset in universes] + taken) - lowest + 1
        shifts = [offset - lowest for offset in offsets.values()]
        values = sum(universe.size for universe, _ in universes)
        if width > min(64 * values, 4 * limits.NETWORK_DOMAIN) or max(map(abs, shifts)) > LARGEST:
            return False
        self.engine.add_alldifferent(members, shifts, [value - lowest for value in taken], width)
        return True

    def post_general(self, constraint: Formula) -> None:
        """As a node, which works for every constraint."""
        violation = self._wiring.gate(constraint)
        self.engine.add_node(violation, [self.ids[x] for x in self._wiring.wired_scope(constraint)])

    def _id_of(self, variable: Variable) -> int:
        id = self.ids.get(variable)
        if id is None:
            domain = self.posted_domain(variable)
            enumerated = self._encoding.enumerates(variable, domain.size)
            hull = IntSet(((domain.low, domain.high),)) if len(domain.spans) > 1 else domain
            # A domain with few gaps is kept as a range with holes, which is quicker to index.
            universe = domain if enumerated and 2 * domain.size < hull.size else hull
            value = self.earlier_values.get(variable)
            id = self.ids[variable] = self._network.add_variable(universe, enumerated, value)
            if enumerated:
                self.universes[id] = universe
            if universe is not domain and universe != domain:
                self.narrow(variable, domain)
        return id

    def _leaf(self, variable: Variable) -> Gate:
        id = self._id_of(variable)  # which may itself post a node, and so make the leaf
        return self._wiring.built.get(variable) or self._network.new_leaf(id)

    def _connect(self, x: int, y: int, relation: Relation) -> None:
        """Conjoin a relation with what is already posted on the two variables."""
        earlier = self._network.relation(x, y)
        if earlier is not None:
            universes = self.universes
            relation = self._relations.both(earlier, relation, universes.get(x), universes.get(y))
        if relation is not earlier:
            self._network.connect(x, y, relation)

    def _connect_by_matrix(self, constraint: Formula) -> bool:
        variables = scope(constraint, most=2)
        if len(variables) != 2 or not self._encoding.tabulates(variables):
            return False
        x, y = map(self._id_of, variables)
        if x not in self.universes or y not in self.universes:
            return False
        universes = self.universes[x], self.universes[y]
        relation = self._relations.matrix(constraint, variables, universes)
        if relation is not None:
            self._connect(x, y, relation)
        return relation is not None


def _is_moderate(x: Expression) -> TypeGuard[Variable]:
    """Whether it is a variable, and bands of its differences from another such cannot overflow."""
    return type(x) is Variable and x.low >= -MODERATE and x.high <= MODERATE


def _too_many_nodes(constraint: Formula) -> ClpError:
    message = f"the network has more than {limits.NETWORK_NODES:,} nodes; {_ADVICE}"
    return ClpError(message, scope(constraint, most=0)[0].span)


def _as_shifted(expression: Expression) -> tuple[Expression, int]:
    """An expression as `inner + offset`."""
    if type(expression) is Sum and expression.coefficients == UNARY:
        return expression.operands[0], expression.offset
    return expression, 0
