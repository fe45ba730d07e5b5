"""Core-guided search, by the method called OLL, for an objective that adds up penalties.

It assumes that each penalty is at its least. A refutation shows a few of them, its core, that
cannot all be. Their sum becomes a penalty of its own, with a higher least value: the bound rises.
"""

from collections import defaultdict
from collections.abc import Mapping

from clpgenet.checkers.complete.loaded_store import LoadedStore
from clpgenet.checkers.complete.loading.pairs import MODERATE, View, at_least, at_most
from clpgenet.model.expressions import Count, Expression, Sum, Variable
from clpgenet.model.intset import NATURAL
from clpgenet.model.model import Objective
from clpgenet.search.follower import DONE, FAILED, PAUSED, SLICE
from clpgenet.source.deadline import Deadline

_FEWEST_PENALTIES = 3
_CORE_WORK = 30_000  # to take up a core, and 300 for each assumption
_CONFLICTS_A_STRATUM = 1_000  # without a core, before lighter penalties are assumed too
_LEAST_PROGRESS = 0.1  # of the gap, in a turn, for it to keep its share


class CoreGuided:
    """At all times `cost = offset + sum(weight * side)` over `_weights`."""

    def __init__(self, loaded: LoadedStore, objective: Objective, deadline: Deadline) -> None:
        self._engine, self._loader = loaded.engine, loaded.loader
        self._cost = loaded.heuristics.cost(objective)
        self._weights: dict[int, int] = {}
        self._offset = 0
        self._read(objective, loaded.heuristics.definitions, deadline)
        size = sum(
            w * max(map(abs, self._engine.bounds((side, 0)))) for side, w in self._weights.items()
        )
        is_moderate = size + abs(self._offset) < MODERATE // 16
        self.is_over = len(self._weights) < _FEWEST_PENALTIES or not is_moderate
        self._least_weight = max(self._weights.values(), default=0)  # lighter ones wait their turn
        self._assumed: dict[tuple[int, int], int] = {}
        self._bound_before = self._bound = self._engine.bounds(self._cost)[0]
        self._has_changed, self._assumed_at = False, 0

    def _read(
        self, objective: Objective, definitions: Mapping[Variable, Expression], deadline: Deadline
    ) -> None:
        """A term that comes up again is left whole, in case of cycles."""
        weights: defaultdict[int, int] = defaultdict(int)
        waiting, opened = [(-1 if objective.maximize else 1, objective.expression)], set()
        for weight, term in waiting:
            deadline.check()
            is_new = term not in opened
            opened.add(term)
            parts: list[tuple[int, View]] = []
            if is_new and type(term) is Sum:
                self._offset += weight * term.offset
                waiting += [
                    (weight * k, x) for k, x in zip(term.coefficients, term.operands, strict=True)
                ]
            elif is_new and type(term) is Variable and term in definitions:
                waiting.append((weight, definitions[term]))
            else:
                parts = (
                    self._loader.counted(term)
                    if type(term) is Count
                    else [(1, self._loader.view(term))]
                )
            for _, (side, offset) in parts:
                self._offset += weight * offset
                weights[side & ~1] += -weight if side & 1 else weight
        self._weights = {side + (w < 0): abs(w) for side, w in weights.items() if w and side}

    def advance(self) -> int:
        """One slice. FAILED only if there is no solution."""
        engine = self._engine
        if not engine.is_assuming:
            self._assume()
        outcome = PAUSED if self.is_over else engine.run(SLICE)
        if outcome == FAILED and not engine.has_failed:
            core = [literal for literal in engine.core() if literal in self._assumed]
            is_whole = core and len(core) == len(engine.core())
            engine.assume([])
            self._take_up(core if is_whole else list(self._assumed))
            return PAUSED
        # Near the optimum there is no solution to show that the heavy ones have no core left.
        is_stuck = engine.search.conflicts > self._assumed_at + _CONFLICTS_A_STRATUM
        if outcome == DONE:
            self._lighten()
        elif outcome == PAUSED and is_stuck and self._least_weight > min(self._weights.values()):
            self._lighten()
            engine.assume([])
        return outcome

    def _assume(self) -> None:
        self._engine.stop()
        bounds = {side: self._engine.bounds((side, 0)) for side in self._weights}
        left = {side: low for side, (low, high) in bounds.items() if low < high}
        self._least_weight = min(
            self._least_weight, max(map(self._weights.__getitem__, left), default=0)
        )
        heavy = [side for side in left if self._weights[side] >= self._least_weight]
        self._assumed = {at_most((side, 0), left[side]): left[side] for side in heavy}
        self._engine.assume(list(self._assumed))
        self._assumed_at = self._engine.search.conflicts
        self._engine.charge(_CORE_WORK + 300 * len(bounds))
        self.is_over = not heavy

    def _lighten(self) -> None:
        lighter = [weight for weight in self._weights.values() if weight < self._least_weight]
        self._least_weight = min(max(lighter, default=1), self._least_weight // 2 or 1)

    def _take_up(self, core: list[tuple[int, int]]) -> None:
        weights, sides = self._weights, list(dict.fromkeys(side ^ 1 for side, _ in core))
        total = self._loader.terms.total([(1, (side, 0)) for side in sides], 0)
        self._engine.add_clause(
            [at_least(total, sum(map(self._assumed.__getitem__, set(core))) + 1)]
        )
        if len(sides) > 1:
            share = min(map(weights.__getitem__, sides))
            for side in sides:
                weights[side] -= share
                if not weights[side]:
                    del weights[side]
            weights[total[0]] = weights.get(total[0], 0) + share
            self._offset += share * total[1]
            self._has_changed = True
        lows = [weight * self._engine.bounds((side, 0))[0] for side, weight in weights.items()]
        self._bound = self._offset + sum(lows)
        self._engine.add_clause([at_least(self._cost, self._bound)])

    def end_turn(self) -> bool:
        """Returns whether it has paid."""
        if self._has_changed:  # this lets a bound on the cost limit the new sums
            terms = [(-weight, (side, 0)) for side, weight in self._weights.items()]
            self._loader.inequalities.within(
                [(1, (self._cost[0], self._cost[1] - self._offset)), *terms], NATURAL
            )
        low, high = self._engine.bounds(self._cost)
        gained, self._bound_before = self._bound - self._bound_before, self._bound
        self._has_changed = False
        return gained > _LEAST_PROGRESS * (high - self._bound + gained) and self._bound >= low
