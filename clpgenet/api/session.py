"""An incremental store, as the REPL uses it."""

import os
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from time import perf_counter
from typing import Any, Unpack

from clpgenet.api.live_program import Entry, LiveProgram, parse_entry
from clpgenet.api.problem import given_values, overlaid, warn_in_python
from clpgenet.api.registry import new_search
from clpgenet.api.result import Result
from clpgenet.api.run import result_of, with_conflict
from clpgenet.api.solve import program_text
from clpgenet.data import load_data
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.model import Model
from clpgenet.model.outputs import Solution
from clpgenet.search.observer import Observer
from clpgenet.search.options import Options, Settings, options_from
from clpgenet.search.search import Found, Search
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.decoding import read_source
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source


class _Relayed(Deadline):
    """That of whichever call is under way, for a sheet that is read only when it is first used."""

    def __init__(self, session: "Session") -> None:
        super().__init__()
        self._session = session

    def check(self) -> None:
        self._session._deadline.check()


class Session:
    """A program built up an entry at a time.

    Earlier entries are not compiled again, and the checker keeps what it has learned. A call that
    raises leaves the entries as they were. `params` and the settings are those of `solve`; the time
    limit applies to each search. Use one session from one thread at a time, except for `stop`.
    """

    def __init__(
        self, params: Mapping[str, Any] | None = None, **settings: Unpack[Settings]
    ) -> None:
        self._options = options_from(settings)
        self._deadline = Deadline()
        self._stopped = False
        self._warned: set[str] = set()
        self._params = given_values((), params or {}, self._deadline, self._warn)
        self._compile_seconds = 0.0
        self._present: tuple[Result, Found] | None = None  # the latest solution that was given
        self._answer: tuple[Result, Found] | None = None  # while it satisfies all the entries
        self._listing: Generator[Found, None, None] | None = None  # for `next_solution`
        self._shown: set[tuple[int, ...]] = set()
        self._adopt(LiveProgram([], self._params, self._deadline))

    @property
    def options(self) -> Options:
        """The settings in force."""
        return self._options

    @property
    def text(self) -> str:
        """A program with the same solutions, which needs no data."""
        return self._program.text()

    def __len__(self) -> int:
        """How many entries there are."""
        return len(self._program.entries)

    def configure(self, **settings: Unpack[Settings]) -> None:
        """Change settings. Any but the time limit starts a new checker on the same store."""
        options = options_from(settings, self._options)
        if settings.keys() != {"time_limit"}:
            self._adopt(self._program, options)
        self._options = options

    def add(self, text: str) -> None:
        """Add statements as one entry. The last `;` may be left out."""
        self._add(program_text(text, f"<entry {len(self) + 1}>"))

    def load(self, path: str | os.PathLike[str]) -> None:
        """Add a file as one entry."""
        self._add(read_source(path))

    def load_data(self, path: str | os.PathLike[str]) -> list[str]:
        """Take parameters from a data file, for entries past and future. Returns their names."""
        with self._interruptible(None):
            values = given_values([load_data(path)], {}, _Relayed(self), self._warn)
            given = overlaid(overlaid(self._program.given, values), self._params)
            if self._program.is_affected_by(values):
                self._recompile(self._program.entries, given)
            self._program.given = given
        return list(values)

    def undo(self) -> None:
        """Take back the latest entry."""
        if not self._program.entries:
            raise ClpError("there is nothing to undo")
        self._changing()
        self._answer = self._present = None
        gone = f"{self._program.entries[-1].source.name}:"
        self._warned = {message for message in self._warned if not message.startswith(gone)}
        if self._program.can_pop:
            self._program.pop()
            self._search.remove()
        else:
            self._recompile(self._program.entries[:-1])

    def stop(self) -> None:
        """End the call under way, from a signal handler or another thread. It keeps its finds."""
        self._stopped = True
        self._deadline.expire()

    def solve(self, time_limit: float | None = None) -> Result:
        """A solution of the entries so far, or the best one if they have an objective."""
        self._changing()
        if self._answer is None:
            with self._searching(time_limit) as (search, deadline):
                most = None if search.objective else 1
                found = list(search.run(deadline, most, self._observe(search)))
                result = self._result([one.solution for one in found])
                search.reopen()
            self._present = (result, found[-1]) if found else None
            if not found or search.objective:
                return result
            self._answer = result, found[0]
        self._present = self._answer
        return self._answer[0]

    def next_solution(self, time_limit: float | None = None) -> Result:
        """A solution that has not been given since the entries last changed. Objectives aside.

        When `solutions` is empty, `complete` says whether there are no more.
        """
        with self._searching(time_limit) as (search, deadline):
            if self._listing is None:
                self._listing = search.run(deadline, None, self._observe(search), optimize=False)
            search.driver.deadline = deadline
            if self._answer is not None:
                self._shown.add(search.identity(self._answer[1].assignment))
            for found in self._listing:
                if (identity := search.identity(found.assignment)) not in self._shown:
                    self._shown.add(identity)
                    self._present = self._result([found.solution]), found
                    return self._present[0]
            result = self._result([])
            self._end_listing()
            return result

    def solve_all(
        self,
        on_solution: Callable[[Solution], object] | None = None,
        time_limit: float | None = None,
    ) -> Result:
        """Every solution; with an objective, ever better ones.

        If `on_solution` is given, each goes to it as it is found, and not into the result.
        """
        self._changing()
        kept: list[Solution] = []
        with self._searching(time_limit) as (search, deadline):
            for found in search.run(deadline, None, self._observe(search)):
                (on_solution or kept.append)(found.solution)
            result = self._result(kept)
            search.reopen()
        return result

    def explain(self, time_limit: float | None = None) -> Result:
        """Like `solve`, and if the entries are unsatisfiable, with the goals that conflict."""
        from clpgenet.api.explanations import new_explanation

        result = self.solve(time_limit)
        if result.status != "unsat":
            return result
        with self._interruptible(None) as deadline:
            program = LiveProgram(
                self._program.entries, self._program.given, deadline, annotate=True
            )
        failures = result.stats.get("failures", 0)
        explanation = new_explanation(program.parts[0], self._options, failures)
        with self._interruptible(time_limit or self._options.time_limit) as deadline:
            explanation.shrink(deadline)
        return with_conflict(result, explanation)

    def _warn(self, message: str) -> None:
        warn_in_python(message)

    def _warn_once(self, message: str) -> None:
        """Compiling the entries again repeats their warnings."""
        if message not in self._warned:
            self._warned.add(message)
            self._warn(message)

    def _observe(self, search: Search) -> Observer | None:
        return None

    def _add(self, source: Source) -> None:
        with self._interruptible(None) as deadline:
            started = perf_counter()
            entry = parse_entry(source, deadline)
            if self._program.can_append(entry):
                part = self._program.append(entry, deadline, self._warn_once)
                self._changing()
                self._search.add(part)
                self._present = None
                if not self._answer_survives(part):
                    self._answer = None
            else:
                self._recompile([*self._program.entries, entry])
            self._compile_seconds = perf_counter() - started

    def _answer_survives(self, part: Model) -> bool:
        """If so the next `solve` costs nothing, and the checker catches up when it is needed."""
        if self._answer is None or part.variables or part.outputs or part.shown or part.objective:
            return False
        return all(map(Evaluation(self._answer[1].assignment).value, part.goals))

    def _recompile(self, entries: list[Entry], given: Mapping[str, Any] | None = None) -> None:
        with self._interruptible(None) as deadline:
            given = self._program.given if given is None else given
            annotate = self._program.annotate
            self._adopt(LiveProgram(entries, given, deadline, self._warn_once, annotate=annotate))

    def _adopt(self, program: LiveProgram, options: Options | None = None) -> None:
        search = new_search(options or self._options)
        for part in program.parts:
            search.add(part)
        if getattr(self, "_program", None) is not program:
            self._present = None
        self._program, self._search = program, search
        self._answer, self._listing, self._shown = None, None, set()

    def _end_listing(self) -> None:
        if self._listing is not None:
            self._listing.close()
            self._listing = None
            self._search.reopen()

    def _changing(self) -> None:
        self._end_listing()
        self._shown = set()

    def _result(self, solutions: list[Solution]) -> Result:
        result = result_of(self._search, solutions, self._compile_seconds)
        return replace(result, limit="interrupt") if self._stopped and result.limit else result

    @contextmanager
    def _interruptible(self, seconds: float | None) -> Iterator[Deadline]:
        self._deadline, self._stopped = Deadline(seconds), False
        try:
            yield self._deadline
        except OutOfTimeError:
            raise ClpError("stopped; nothing was changed") from None

    @contextmanager
    def _searching(self, time_limit: float | None) -> Iterator[tuple[Search, Deadline]]:
        seconds = self._options.time_limit if time_limit is None else time_limit
        with self._interruptible(replace(self._options, time_limit=seconds).time_limit) as deadline:
            try:
                yield self._search, deadline
            except BaseException:
                self._adopt(self._program)  # the checker may have been left half-way
                raise
