"""The store as the complete engine holds it."""

from collections.abc import Sequence

from clpgenet.checkers.complete.branching.heuristics import Heuristics
from clpgenet.checkers.complete.core.auditing import Auditor
from clpgenet.checkers.complete.core.engine import Engine, Mark
from clpgenet.checkers.complete.loading.loader import Loader
from clpgenet.checkers.complete.loading.pairs import negation
from clpgenet.model.expressions import Formula, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import conjuncts
from clpgenet.search.follower import DONE, PAUSED, SLICE, Follower
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline
from clpgenet.structure.definitions import as_definition
from clpgenet.structure.unary_resources import (
    Exclusion,
    as_exclusion,
    unary_resources,
)


def new_auditor(loaded: "LoadedStore | None") -> Auditor | None:
    """None, except where a test puts its own here."""
    return None


class LoadedStore:
    """A variable enters the engine at its first use, with the domain it has by then, and leaves
    when the store backtracks past that use."""

    def __init__(self, store: Store, seed: int, *, learns: bool) -> None:
        self._store = store
        self.follower = Follower(store, self)
        self.engine = Engine(seed, learns, new_auditor(self))
        self.loader = Loader(self.engine, self.follower.domain)
        self.heuristics = Heuristics(store, self.engine, self.loader, learns=learns)
        self._exclusions: list[Exclusion] = []  # not yet searched for resources
        self.follower.cut_back([*self.loader.tables, *self.heuristics.tables, self._exclusions])

    def catch_up(self, deadline: Deadline) -> None:
        self.loader.poll(deadline)
        self.follower.catch_up(deadline)
        self._add_resources()

    def load_all_variables(self, deadline: Deadline) -> None:
        if len(self.loader.views) < len(self._store.variables):
            self.engine.stop()
            for variable in self._store.variables:
                self.loader.view(variable)
                deadline.check()

    def propagate(self, deadline: Deadline) -> bool:
        """Draw the consequences of what is loaded. False if it has no solution."""
        self.engine.stop()
        while (outcome := self.engine.propagate(SLICE)) == PAUSED:
            deadline.check()
        return outcome == DONE

    def values_left(self, variable: Variable) -> IntSet:
        self.engine.leave_neighbourhood()
        posted, view = self._store.domain(variable), self.loader.views.get(variable)
        return posted if view is None else posted & self.loader.variables.values(view)

    def count_removed(self) -> int:
        """The values that propagation has taken from the loaded variables, before any decision."""
        self.engine.leave_neighbourhood()
        variables, removed = self.loader.variables, 0
        for variable, view in self.loader.views.items():
            posted = self.follower.domain(variable)
            if variables.is_encoded(view):
                removed += max(posted.size - len(variables.choices(view)), 0)
            elif self.engine.bounds(view) != (posted.low, posted.high):
                removed += posted.size - (posted & variables.values(view)).size
        return removed

    def begin_loading(self, coming: Sequence[Formula], deadline: Deadline) -> None:
        self.engine.stop()
        self.engine.assume([])  # whoever made them must see whether they still stand

    def narrow(self, variable: Variable, domain: IntSet) -> None:
        if variable in self.loader.views:
            self.loader.variables.confine(self.loader.views[variable], domain)

    def post(self, constraint: Formula) -> None:
        for part in conjuncts([constraint], through_holds=True):
            if exclusion := as_exclusion(part):
                self._keep_apart(exclusion)
                continue
            self.loader.require(part)
            if definition := as_definition(part):
                self.heuristics.note(definition)

    def _keep_apart(self, exclusion: Exclusion) -> None:
        """The two orders exclude each other, so one Boolean tells which holds."""
        x, y = self.loader.view(exclusion.x), self.loader.view(exclusion.y)
        x_is_first = self.loader.variables.new_boolean()
        self.loader.inequalities.precede(x, exclusion.x_duration, y, x_is_first)
        self.loader.inequalities.precede(y, exclusion.y_duration, x, negation(x_is_first))
        self.loader.structures.starts.update({x: None, y: None})
        self._exclusions.append(exclusion)

    def _add_resources(self) -> None:
        if not self._exclusions:
            return
        for durations in unary_resources(self._exclusions):
            from clpgenet.checkers.complete.loading.scheduling import post_edge_finding

            starts = list(map(self.loader.view, durations))
            post_edge_finding(self.loader.posting, starts, list(durations.values()))
        self._exclusions.clear()

    def mark(self, deadline: Deadline) -> Mark:
        self._add_resources()
        self.propagate(deadline)
        return self.engine.mark()

    def roll_back(self, mark: Mark) -> None:
        self.engine.roll_back(mark)
