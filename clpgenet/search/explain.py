"""Finds a minimal set of conflicting goals: a refutation's core, shrunk by Junker's QuickXplain."""

from collections.abc import Callable, Sequence
from typing import Any

from clpgenet.model.expressions import Formula
from clpgenet.model.model import Model
from clpgenet.model.traversal import scope
from clpgenet.search.search import Search, Status
from clpgenet.search.unclamped import can_hold, premises, weakened
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.places import Origin, described

# The numbers of the goals that were written as one, such as the links of `a < b < c`.
Written = list[int]


class Explanation:
    """Of a model that is known to be unsatisfiable, and whose goals carry their origins.

    The chosen goals are at every moment the fewest shown to conflict, so `shrink` may be cut short.
    """

    def __init__(
        self, model: Model, search: Search, find_core: Callable[[Model, Deadline], list[int] | None]
    ) -> None:
        """`search` is new, and its checker is complete. `find_core` may give the numbers of some
        goals that conflict."""
        self._model, self._search, self._find_core = model, search, find_core
        written: dict[int, Written] = {}
        for number, goal in enumerate(model.goals):
            written.setdefault(id(goal.origin or goal), []).append(number)
        self._chosen = list(written.values())
        self.minimal = False

    def describe(self) -> list[dict[str, Any]]:
        origins = [self._model.goals[own[0]].origin for own in sorted(self._chosen)]
        return described([origin for origin in origins if origin] + self._grounds())

    def _goals(self, chosen: Sequence[Written]) -> list[Formula]:
        return [self._model.goals[number] for own in chosen for number in own]

    def _grounds(self) -> list[Origin]:
        """The further constraints that the chosen goals rest on, though they may not need all."""
        goals, grounds = self._goals(self._chosen), self._model.grounds
        nodes = [node for goal in goals for node in (goal, *scope(goal))] if grounds else []
        found = {own.span.start: own for node in nodes for own in grounds.get(node, ())}
        named = {goal.origin.span.start for goal in goals if goal.origin}
        return [found[start] for start in sorted(found.keys() - named)]

    def shrink(self, deadline: Deadline) -> None:
        model, self._deadline = self._model, deadline
        self._search.add(Model(model.variables))
        self._assumed: list[Sequence[Written]] = []
        self._weakened: list[Formula] = []
        try:
            for goal in model.goals:
                deadline.check()
                self._weakened.append(weakened(goal, model.clamps))
            if core := set(self._find_core(model._replace(goals=self._weakened), deadline) or ()):
                self._chosen = [own for own in self._chosen if not core.isdisjoint(own)]
            self._chosen = self._needed(self._chosen)
            self.minimal = self._shrink_unclamped() and not self._grounds()
        except OutOfTimeError:
            return

    def _needed(self, candidates: list[Written]) -> list[Written]:
        """The assumed goals can hold, and cannot with all the candidates. Which are to blame?"""
        if len(candidates) == 1:
            return candidates
        first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        from_second = self._needed_beside(first, second)
        return self._needed_beside(from_second, first) + from_second

    def _needed_beside(self, assumed: list[Written], candidates: list[Written]) -> list[Written]:
        self._search.add(Model(goals=[self._weakened[n] for own in assumed for n in own]))
        self._assumed.append(assumed)
        if assumed and not self._is_satisfiable():
            needed, conflict = [], [own for part in self._assumed for own in part]
            self._chosen = min(self._chosen, conflict, key=len)
        else:
            needed = self._needed(candidates)
        self._assumed.pop()
        self._search.remove()
        return needed

    def _shrink_unclamped(self) -> bool:
        """Weakened goals may hold where the written ones cannot. True if none is left in doubt."""
        clamps, is_proved = self._model.clamps, True
        for dropped in self._chosen if clamps else ():
            rest = [own for own in self._chosen if own is not dropped]
            goals = self._goals(rest)
            if not (idle := [premise for goal in goals for premise in premises(goal, clamps)]):
                continue
            self._search.add(Model(goals=[*idle, *goals]))
            holds = self._is_satisfiable() or can_hold(goals, clamps, self._deadline)
            self._search.remove()
            is_proved &= holds is not None
            if holds is False:
                self._chosen = rest
        return is_proved

    def _is_satisfiable(self) -> bool:
        list(self._search.run(self._deadline))
        if self._search.outcome.status is Status.UNKNOWN:
            raise OutOfTimeError
        return self._search.outcome.status is not Status.UNSAT
