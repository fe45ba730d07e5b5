"""Keeps a compiled engine in step with the store. GENET's family and `fd` both build on this."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from clpgenet.kernel.relation import Relation
from clpgenet.kernel.relations import MODERATE, Relations
from clpgenet.model.expressions import Expression, Formula, Linear, Sum, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import DIFFERENCE, UNARY
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

# Units of work between two looks at the clock: a few milliseconds.
SLICE = 2_000_000
FAILED, DONE, PAUSED = range(3)


class _Level(NamedTuple):
    engine_mark: Any
    sizes: list[int]


class CompiledChecker(Checker):
    """The engine catches up with the store only when it is asked to check.

    A variable enters the engine at its first use, with the domain it has by then, and leaves when
    the store backtracks past that use.
    """

    def __init__(self, store: Store, options: Options, engine: Any, most_cells: int) -> None:
        super().__init__(store, options)
        self.engine = engine
        self.ids: dict[Variable, int] = {}
        self._universes: dict[int, IntSet] = {}
        self._relations = Relations(most_cells)
        # Tables that only grow, and are cut back to their earlier size on backtracking.
        self._growing: list[dict[Any, Any] | list[Any]] = [self.ids, self._universes]
        self._levels: list[_Level] = []
        self._domains: dict[Variable, IntSet] = {}
        self._constraints_seen = 0
        self._narrowings_seen = 0
        self._deadline = Deadline()

    @property
    def backlog(self) -> int:
        """How many of the store's constraints the engine has yet to load."""
        return len(self.store.constraints) - self._constraints_seen

    def catch_up(self, deadline: Deadline) -> None:
        store, self._deadline = self.store, deadline
        while len(self._levels) < len(store.marks):
            self._load(*store.marks[len(self._levels)])
            self.propagate(deadline)
            self._levels.append(_Level(self.engine.mark(), list(map(len, self._growing))))
        self._load(len(store.constraints), len(store.narrowings))

    def propagate(self, deadline: Deadline) -> bool:
        """Draw the consequences of what is loaded. False if the engine has failed."""
        while (outcome := self.engine.propagate(SLICE)) == PAUSED:
            deadline.check()
        return bool(outcome == DONE)

    def backtrack(self, depth: int) -> None:
        if depth >= len(self._levels):
            return
        self._constraints_seen, narrowings = self.store.marks[depth]
        for narrowing in reversed(self.store.narrowings[narrowings : self._narrowings_seen]):
            self._domains[narrowing.variable] = narrowing.before
        self._narrowings_seen = narrowings
        level = self._levels[depth]
        del self._levels[depth:]
        self.engine.roll_back(level.engine_mark)
        for table, size in zip(self._growing, level.sizes, strict=True):
            if isinstance(table, list):
                del table[size:]
            while isinstance(table, dict) and len(table) > size:
                table.popitem()

    def domain(self, variable: Variable) -> IntSet:
        posted = self.store.domain(variable)
        return (
            posted & self.engine.live_values(self.ids[variable]) if variable in self.ids else posted
        )

    def id_of(self, variable: Variable) -> int:
        known = self.ids.get(variable)
        if known is None:
            domain = self.posted_domain(variable)
            enumerated = self._should_enumerate(variable, domain.size)
            hull = IntSet(((domain.low, domain.high),)) if len(domain.spans) > 1 else domain
            # A domain with few gaps is kept as a range with holes, which is quicker to index.
            universe = domain if enumerated and 2 * domain.size < hull.size else hull
            known = self.ids[variable] = self._add_variable(variable, universe, enumerated)
            if enumerated:
                self._universes[known] = universe
            if universe != domain:
                self._restrict(variable, domain)
        return known

    def posted_domain(self, variable: Variable) -> IntSet:
        """The variable's domain in as much of the store as has been loaded."""
        return self._domains.get(variable, variable.domain)

    def _load(self, constraints: int, narrowings: int) -> None:
        store = self.store
        if constraints == self._constraints_seen and narrowings == self._narrowings_seen:
            return
        self._before_loading()
        while self._narrowings_seen < narrowings:
            variable, _, after = store.narrowings[self._narrowings_seen]
            self._domains[variable] = after
            self._narrowings_seen += 1
            self._narrow(variable, after)
        post, check = self._post, self._deadline.check
        for number in range(self._constraints_seen, constraints):
            post(store.constraints[number])
            self._constraints_seen = number + 1
            check()

    def _narrow(self, variable: Variable, domain: IntSet) -> None:
        if variable in self.ids:
            self._restrict(variable, domain)

    def _restrict(self, variable: Variable, domain: IntSet) -> None:
        self.engine.restrict(self.ids[variable], domain)
        self.engine.set_posted_size(self.ids[variable], domain.size)
        if len(domain.spans) > 1 and self.ids[variable] not in self._universes:
            self._post_general(Linear(UNARY, (variable,), domain))

    def _connect(self, x: int, y: int, relation: Relation) -> None:
        """Conjoin a relation with what is already posted on the two variables."""
        earlier = self.engine.relation(x, y)
        if earlier is not None:
            universes = self._universes
            relation = self._relations.both(earlier, relation, universes.get(x), universes.get(y))
        if relation is not earlier:
            self.engine.connect(x, y, relation)

    def _connect_by_matrix(self, constraint: Formula, variables: Sequence[Variable]) -> bool:
        x, y = map(self.id_of, variables)
        if x not in self._universes or y not in self._universes:
            return False
        universes = self._universes[x], self._universes[y]
        relation = self._relations.matrix(constraint, variables, universes)
        if relation is not None:
            self._connect(x, y, relation)
        return relation is not None

    def _before_loading(self) -> None:
        """A hook: the engine is about to be given more."""

    def _should_enumerate(self, variable: Variable, size: int) -> bool:
        raise NotImplementedError

    def _add_variable(self, variable: Variable, universe: IntSet, enumerated: bool) -> int:
        raise NotImplementedError

    def _post(self, constraint: Formula) -> None:
        raise NotImplementedError

    def _post_general(self, constraint: Formula) -> None:
        """Post a constraint in the way that works for all."""
        raise NotImplementedError


def is_moderate(expression: Expression) -> bool:
    return expression.low >= -MODERATE and expression.high <= MODERATE


def is_difference(formula: Expression) -> bool:
    """Whether this is `x - y in S` on operands for which bands of differences cannot overflow."""
    if type(formula) is not Linear or formula.coefficients != DIFFERENCE:
        return False
    x, y = formula.operands
    return is_moderate(x) and is_moderate(y)


def as_shifted(expression: Expression) -> tuple[Expression, int]:
    """An expression as `inner + offset`."""
    if type(expression) is Sum and expression.coefficients == UNARY:
        return expression.operands[0], expression.offset
    return expression, 0
