"""A session with what the REPL shows beyond the public API."""

import os
from typing import Any

from clpgenet.api.live_program import Entry, LiveProgram
from clpgenet.api.result import Result
from clpgenet.api.session import Session
from clpgenet.cli.shared_options import formulated, warn
from clpgenet.cli.watchers import ProgressLine, Trace
from clpgenet.data import parameter_and_file
from clpgenet.language.compiler import check_given
from clpgenet.language.evaluation.translator import TRUTH_KINDS
from clpgenet.language.parsing.parser import parse_expression
from clpgenet.language.parsing.syntax import Node
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Variable
from clpgenet.model.given import Given
from clpgenet.model.intset import IntSet
from clpgenet.model.model import Model
from clpgenet.model.outputs import Output, Reading, Shape
from clpgenet.model.traversal import scope
from clpgenet.search.observer import Observer
from clpgenet.search.search import Found, Search
from clpgenet.source.decoding import clean_source
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source


class WatchedSession(Session):
    tracing = False
    data_files: tuple[str, ...] = ()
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
    def inputs(self) -> list[str]:
        return [*self.data_files, *(source.name for source in self.sources)]

    @property
    def entries(self) -> list[str]:
        return [source.text.strip() for source in self.sources]

    @property
    def present(self) -> tuple[Result, Found]:
        if self._present is None:
            raise ClpError("there is no solution at present; :solve looks for one")
        return self._present

    def load_data(self, path: str | os.PathLike[str]) -> list[str]:
        self.data_files += (parameter_and_file(path)[1],)
        return super().load_data(path)

    def change_parameter(self, name: str, text: str) -> None:
        """As an entry, so that `undo` takes it back."""
        change = {name: Given(formulated(name, text, ":param"), required=True)}
        entries = self._program.entries
        check_given(change, [statement for entry in entries for statement in entry.statements])
        source = Source(f"<entry {len(self) + 1}>", f":param {name} {text}")
        self._recompile([*entries, Entry(source, [], change)])

    def question(self, text: str) -> Output | None:
        """What the text asks for, if it is an expression and no goal."""
        try:
            node = parse_expression(clean_source(text, f"<entry {len(self) + 1}>"))
            is_goal = node.kind in TRUTH_KINDS or self._program.is_rule_call(node)
            output = None if is_goal else self._output(node, text)
        except ClpError:  # adding it will say what is wrong
            return None
        return (
            None if output and type(output.value) is Reading and output.value.is_truth else output
        )

    def output_for(self, text: str) -> Output:
        return self._output(parse_expression(clean_source(text, ":show")), text)

    def _output(self, node: Node, name: str) -> Output:
        with self._interruptible(None) as deadline:
            return self._program.output_for(node, name, deadline)

    def value_of(self, output: Output) -> Any:
        """In the present solution. A constant needs none."""
        is_constant = not any(scope(own, most=1) for own in output.expressions())
        return output.under(Evaluation(() if is_constant else self.present[1].assignment).value)

    def annotated_parts(self) -> list[Model]:
        """With the goals' origins, unless compiling again would number the variables otherwise."""
        program = self._program
        if program.annotate or any(part.has_local_variables for part in program.parts):
            return program.parts
        with self._interruptible(None) as deadline:
            return LiveProgram(program.entries, program.given, deadline, annotate=True).parts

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
