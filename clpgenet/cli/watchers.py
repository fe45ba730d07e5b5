"""What is shown on standard error while a search runs: its trace, or a progress line."""

import sys
from collections.abc import Sequence
from time import monotonic

from clpgenet.model.expressions import Formula
from clpgenet.search.gap import gap_between
from clpgenet.search.observer import Observer
from clpgenet.search.protocol import Verdict
from clpgenet.search.search import Search
from clpgenet.source.places import Span
from clpgenet.source.printable import printable

_DEEPEST_INDENT = 40
_LONGEST_GOAL = 160


class Trace(Observer):
    def __init__(self) -> None:
        self._lines: dict[Span, int] = {}

    def posted(self, constraint: Formula, depth: int) -> None:
        self._write(depth, f"post {self._goal(constraint)}")

    def chose(self, disjunction: Formula, alternative: int, depth: int) -> None:
        choice = f"{alternative + 1} of {len(disjunction.operands)}"
        self._write(depth, f"try {choice} in {self._goal(disjunction)}")

    def judged(self, verdict: Verdict, depth: int) -> None:
        self._write(depth, f"check: {verdict}")

    def backtracked(self, disjunction: Formula, depth: int) -> None:
        self._write(depth, f"backtrack to {self._goal(disjunction)}")

    def _goal(self, formula: Formula) -> str:
        if formula.origin is None:
            return "that the next solution be new or better"
        span, text = formula.origin
        if span not in self._lines:
            self._lines[span] = span.line
        if len(text) > _LONGEST_GOAL:
            text = text[:_LONGEST_GOAL] + " ..."
        return f"{text}  (line {self._lines[span]})"

    def _write(self, depth: int, text: str) -> None:
        indent = "  " * min(depth, _DEEPEST_INDENT) + (f"[{depth}] " * (depth > _DEEPEST_INDENT))
        print(indent + printable(text), file=sys.stderr)


class ProgressLine(Observer):
    """One line that rewrites itself, on a terminal only, once a run has passed a second."""

    def __init__(self, search: Search) -> None:
        self.shows = sys.stderr.isatty()
        self._search = search
        self._started = monotonic()
        self._due = self._started + 1
        self._drawn = False

    def judged(self, verdict: Verdict, depth: int) -> None:
        self.working()

    def working(self) -> None:
        if not self.shows or (now := monotonic()) < self._due:
            return
        import shutil

        self._due, search = now + 0.1, self._search
        counts = search.checker.progress() | {"backtracks": search.driver.backtracks}
        best, bound = map(search.as_written, (search.outcome.objective, search.outcome.bound))
        parts = [f"{now - self._started:.1f} s"]
        parts += [] if best is None else [f"best objective {best:,}"]
        parts += [] if bound is None else [f"bound {bound:,}"]
        parts += [f"gap {gap}"] if (gap := gap_between(best, bound)) else []
        parts += [f"{name} {number:,}" for name, number in counts.items()]
        line = "   ".join(parts)[: shutil.get_terminal_size().columns - 1]
        print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)
        self._drawn = True

    def clear(self) -> None:
        if self._drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self._drawn = False


class Watchers(Observer):
    """Tells several observers."""

    def __init__(self, observers: Sequence[Observer]) -> None:
        self._observers = observers

    @staticmethod
    def of(observers: Sequence[Observer]) -> Observer | None:
        return Watchers(observers) if observers else None

    def posted(self, constraint: Formula, depth: int) -> None:
        for observer in self._observers:
            observer.posted(constraint, depth)

    def chose(self, disjunction: Formula, alternative: int, depth: int) -> None:
        for observer in self._observers:
            observer.chose(disjunction, alternative, depth)

    def judged(self, verdict: Verdict, depth: int) -> None:
        for observer in self._observers:
            observer.judged(verdict, depth)

    def backtracked(self, disjunction: Formula, depth: int) -> None:
        for observer in self._observers:
            observer.backtracked(disjunction, depth)

    def working(self) -> None:
        for observer in self._observers:
            observer.working()
