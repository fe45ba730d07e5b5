"""Finds a minimal set of conflicting goals: a refutation's core, shrunk by Junker's QuickXplain."""

from collections.abc import Callable, Sequence
from typing import Any

from clpgenet.model.expressions import Formula
from clpgenet.model.model import Model
from clpgenet.model.traversal import scope
from clpgenet.search.search import Search, Status
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.places import Origin, described


class Explanation:
    """Of a model that is known to be unsatisfiable, and whose goals carry their origins.

    `goals` is at every moment the smallest set shown to conflict, so `shrink` may be cut short.
    """

    def __init__(
        self, model: Model, search: Search, find_core: Callable[[Deadline], list[int] | None]
    ) -> None:
        """`search` is new, and its checker is complete. `find_core` may give the numbers of some
        goals that conflict."""
        self._model, self._search, self._find_core = model, search, find_core
        self._chosen = list(range(len(model.goals)))
        self.minimal = False

    def describe(self) -> list[dict[str, Any]]:
        origins = [self._model.goals[number].origin for number in sorted(self._chosen)]
        return described([origin for origin in origins if origin] + self._grounds())

    def _grounds(self) -> list[Origin]:
        """The further constraints that the chosen goals rest on, though they may not need all."""
        goals, grounds = [self._model.goals[n] for n in self._chosen], self._model.grounds
        nodes = [node for goal in goals for node in (goal, *scope(goal))] if grounds else []
        found = {own.span.start: own for node in nodes for own in grounds.get(node, ())}
        named = {goal.origin.span.start for goal in goals if goal.origin}
        return [found[start] for start in sorted(found.keys() - named)]

    def shrink(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._search.add(Model(self._model.variables))
        self._assumed: list[Sequence[int]] = []
        try:
            self._chosen = self._find_core(deadline) or self._chosen
            self._chosen = self._needed(self._chosen)
        except OutOfTimeError:
            return
        self.minimal = not self._grounds()

    def _needed(self, candidates: list[int]) -> list[int]:
        """The assumed goals can hold, and cannot with all the candidates. Which are to blame?"""
        if len(candidates) == 1:
            return candidates
        first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        from_second = self._needed_beside(first, second)
        return self._needed_beside(from_second, first) + from_second

    def _needed_beside(self, assumed: list[int], candidates: list[int]) -> list[int]:
        goals: list[Formula] = [self._model.goals[number] for number in assumed]
        self._search.add(Model(goals=goals))
        self._assumed.append(assumed)
        needed = [] if assumed and self._conflicts() else self._needed(candidates)
        self._assumed.pop()
        self._search.remove()
        return needed

    def _conflicts(self) -> bool:
        list(self._search.run(self._deadline))
        status = self._search.outcome.status
        if status is Status.UNKNOWN:
            raise OutOfTimeError
        if status is Status.UNSAT and sum(map(len, self._assumed)) < len(self._chosen):
            self._chosen = [number for part in self._assumed for number in part]
        return status is Status.UNSAT
