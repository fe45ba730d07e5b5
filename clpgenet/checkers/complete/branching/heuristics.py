"""Tells the branching what the model looks like: its advice, its structure and its objective."""

from collections import Counter
from collections.abc import Sequence

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading import variables as encodings
from clpgenet.checkers.complete.loading.loader import Loader
from clpgenet.checkers.complete.loading.pairs import TRUE, Literal, View, mirrored
from clpgenet.checkers.complete.role import Role
from clpgenet.model.expressions import Expression, Sum, Variable
from clpgenet.model.model import Objective
from clpgenet.model.strategy import Choice, Selection, Strategy
from clpgenet.model.traversal import scope
from clpgenet.search.follower import Table
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline
from clpgenet.structure.definitions import Definition

_PROMISING = 0  # in place of a `Choice`
_MOST_URGENT = 0  # in place of a `Selection`
_SMALL_DOMAIN = 100  # a wider one without an encoding is left to activity, which splits it
# Conflicts in the shortest runs.
_LEARNING_RUN = 100
_PLAIN_RUN = 20
_CONFLICTS_BEFORE_SCOPES = 1_000
_MOST_DISJUNCTIONS = 20_000  # each decision looks at them all
_MOST_BELIEFS = 200_000
_BY_VALUE = (Choice.MIDDLE, Choice.MEDIAN, Choice.RANDOM)


class Heuristics:
    def __init__(self, store: Store, engine: Engine, loader: Loader, *, learns: bool) -> None:
        self._store = store
        self._engine, self._loader, self._learns = engine, loader, learns
        engine.search.brancher.run_unit = _LEARNING_RUN if learns else _PLAIN_RUN
        self.strategy, self.role = Strategy(), Role()
        self.objective: Objective | None = None
        self.cost_view: View | None = None  # as of the latest update
        self.definitions: dict[Variable, Expression] = {}
        self._given: list[object] = []  # what each telling was based on
        self.tables: list[Table] = [self.definitions, self._given]
        self._told: object = None

    @property
    def is_free(self) -> bool:
        """Whether the search may go in any order that it likes. Without learning it stays plain."""
        return self._learns and (self.strategy.free or not self.strategy.stages)

    def note(self, definition: Definition) -> None:
        self.definitions.setdefault(*definition)

    def cost(self, objective: Objective) -> View:
        """What is to be least."""
        view = self._loader.view(objective.expression)
        return mirrored(view) if objective.maximize else view

    def update(self, deadline: Deadline) -> None:
        """Call this before a search, with every variable loaded."""
        if self._given and self._given[-1] is self._told and self._told == self._basis():
            return
        self._engine.stop()
        search, view = self._engine.search, self._loader.view
        costs = self._lean(self.objective, deadline) if self.objective else {}
        advice = [
            (self._candidates(terms, choice, deadline), selection, choice)
            for terms, selection, choice in self.strategy.stages
        ]
        for term, value in self.strategy.start if not search.brancher.has_solution else ():
            if term.low <= value <= term.high:
                self._engine.set_phase(view(term), value)
        decided = self._open(
            [v for x, v in self._loader.views.items() if x not in self.definitions]
        )
        variables = self._loader.variables
        small = [
            x for x in decided if variables.is_encoded(x) or variables.size(x) <= _SMALL_DOMAIN
        ]
        search.brancher.weighted.replace([(small, Selection.DOM_W_DEG, _PROMISING)], costs)
        # A first schedule takes one decision a task, where ordering them takes one a pair.
        opening = [(list(self._loader.structures.starts), _MOST_URGENT, Choice.MIN)]
        search.brancher.advised.replace(advice or opening, {})
        self._share_work(bool(advice), bool(small), self._tell_beliefs())
        self.cost_view = cost = self.objective and self.cost(self.objective)
        if cost:
            search.optimisation.set_cost(cost)
            advised = self._open([x for stage in advice for x in stage[0]])
            self._tell_neighbourhoods(advised or decided, cost, deadline)
        self._told = self._basis()
        self._given.append(self._told)

    def _basis(self) -> object:
        loader = self._loader
        sizes = (
            len(loader.views),
            len(loader.structures.permutations),
            len(loader.structures.disjunctions),
            len(loader.inequalities.orderings),
        )
        return (
            self.objective,
            self.strategy,
            sizes,
            len(loader.structures.resources),
            self._is_hard(),
        )

    def _open(self, views: Sequence[View]) -> list[View]:
        """One for each variable that is not fixed."""
        size = self._loader.variables.size
        return list({x[0] >> 1: x for x in views if size(x) > 1}.values())

    def _candidates(
        self, terms: Sequence[Expression], choice: Choice, deadline: Deadline
    ) -> list[View]:
        variables, views = self._loader.variables, []
        for term in terms:
            deadline.check()
            views.append(self._loader.view(term))
            if choice in _BY_VALUE and variables.size(views[-1]) <= encodings.MOST_ENCODED:
                variables.choices(views[-1])
        return views

    def _share_work(self, is_advised: bool, has_small: bool, believes: bool) -> None:
        search = self._engine.search
        if is_advised and not self.strategy.free:
            search.brancher.share_work(activity=0, advice=1, weight=0, belief=0)
            search.optimisation.eagerness = 0
            return
        search.optimisation.eagerness = self.role.eagerness
        search.brancher.share_work(
            activity=2 if self._learns or not has_small else 0,
            advice=self.role.advice * is_advised,
            weight=(0.3 if is_advised and self._learns else 1) * has_small,
            belief=(16 if self._learns else 2) * believes,
            top_down=(0 if is_advised else 3) * self._tell_disjunctions(),
        )

    def _lean(self, objective: Objective, deadline: Deadline) -> dict[int, int]:
        """Lean each term that the objective adds up. Returns, by variable, the side of a term that
        depends on it alone."""
        costs, seen = {}, set()
        waiting = [(objective.expression, not objective.maximize)]
        for term, is_cost in waiting:
            deadline.check()
            if term in seen:
                continue
            seen.add(term)
            side = self._loader.view(term)[0] ^ (not is_cost)
            self._engine.set_lean(side)
            if type(term) is Sum:
                parts = zip(term.operands, term.coefficients, strict=True)
                waiting += [(x, is_cost == (weight > 0)) for x, weight in parts]
            elif type(term) is not Variable and len(variables := scope(term, most=1)) == 1:
                costs[self._loader.view(variables[0])[0] >> 1] = side
            elif type(term) is Variable and term in self.definitions:
                waiting.append((self.definitions[term], is_cost))
        return costs

    def _tell_disjunctions(self) -> bool:
        """They are worth following only where they nest."""
        disjunctions = self._loader.structures.disjunctions
        nest = len(disjunctions) <= _MOST_DISJUNCTIONS and any(
            own != TRUE for own, _ in disjunctions
        )
        self._engine.search.brancher.disjunctions.replace(disjunctions if nest else ())
        return nest

    def _tell_beliefs(self) -> bool:
        """They help only where permutations cross."""
        permutations = self._loader.structures.permutations
        uses = Counter(side & ~1 for members in permutations for side, _ in members if side > 1)
        size = sum(len(own) for members in permutations for own in members.values())
        if max(uses.values(), default=0) < 2 or size > _MOST_BELIEFS:
            return False
        options: dict[int, dict[Literal, list[int]]] = {}
        places: dict[tuple[int, int], int] = {}
        for number, members in enumerate(permutations):
            for x, choices in members.items():
                if self._loader.variables.size(x) == 1:
                    continue
                left, own = self._loader.variables.choices(x), options.setdefault(x[0] & ~1, {})
                for value in choices.keys() & left.keys():
                    own.setdefault(left[value], []).append(
                        places.setdefault((number, value), len(places))
                    )
        self._engine.search.brancher.beliefs.replace(options, len(places))
        return bool(places)

    def _tell_neighbourhoods(self, decided: Sequence[View], cost: View, deadline: Deadline) -> None:
        from clpgenet.checkers.complete.branching.laying_out import lay_out

        members = [x for x in decided if x[0] >> 1 != cost[0] >> 1]
        constraints = self._store.constraints if self._is_hard() else ()
        layout = lay_out(self._loader, members, constraints, deadline)
        self._engine.search.optimisation.neighbourhoods.replace(layout)

    def _is_hard(self) -> bool:
        """Enough so to repay a walk over the constraints."""
        search = self._engine.search
        return search.optimisation.has_best and search.conflicts > _CONFLICTS_BEFORE_SCOPES
