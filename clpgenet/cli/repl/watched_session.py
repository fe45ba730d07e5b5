"""A session with what the REPL shows beyond the public API."""

from clpgenet.api.live_program import LiveProgram
from clpgenet.api.session import Session
from clpgenet.cli.shared_options import warn
from clpgenet.cli.watchers import ProgressLine, Trace
from clpgenet.language.compiler import check_given
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.outputs import Shape
from clpgenet.search.observer import Observer
from clpgenet.search.search import Search
from clpgenet.source.places import Source


class WatchedSession(Session):
    tracing = False
    _progress: ProgressLine | None = None

    @property
    def names(self) -> list[str]:
        return self._program.names

    @property
    def shapes(self) -> dict[str, Shape]:
        return self._search.shapes

    @property
    def sources(self) -> list[Source]:
        return [entry.source for entry in self._program.entries]

    @property
    def entries(self) -> list[str]:
        return [source.text.strip() for source in self.sources]

    def check_params_are_declared(self) -> None:
        statements = [s for entry in self._program.entries for s in entry.statements]
        check_given(self._params, statements)

    def domains(self, time_limit: float) -> dict[Variable, IntSet] | None:
        """What consistency has left to each variable on the present branch; None if unsat."""
        self._changing()
        with self._searching(time_limit) as (search, deadline):
            list(search.run(deadline, optimize=False))
            if search.outcome.status == "unsat":
                return None
            declared = [x for x in search.store.variables if "#" not in x.name.partition("[")[0]]
            return {x: search.checker.domain(x) for x in declared}

    def trace(self, on: bool) -> None:
        if on and not self._program.annotate:  # a trace needs the goals' origins
            with self._interruptible(None) as deadline:
                program = self._program
                self._adopt(LiveProgram(program.entries, program.given, deadline, annotate=True))
        self.tracing = on

    def clear_progress(self) -> None:
        if self._progress:
            self._progress.clear()

    def _warn(self, message: str) -> None:
        warn(message)

    def _observe(self, search: Search) -> Observer:
        self._progress = ProgressLine(search)
        return Trace() if self.tracing else self._progress
