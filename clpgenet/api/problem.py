"""A program with its data, as text, from which a model can be compiled anywhere."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from clpgenet.data import DataFile, parse_data
from clpgenet.model.given import Given
from clpgenet.model.model import Model
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source
from clpgenet.source.printable import printable_lines

if TYPE_CHECKING:
    from clpgenet.api.earlier_answer import Start


def warn_in_python(message: str) -> None:
    warnings.warn(printable_lines(message), stacklevel=2)


def given_values(
    data: Sequence[DataFile | Source],
    params: Mapping[str, Any],
    deadline: Deadline,
    warn: Callable[[str], None],
    declared: Sequence[str] = (),
) -> dict[str, Given]:
    """Later data files win over earlier ones, and `params` over them all."""
    given: dict[str, Given] = {}
    for source in data:
        values = parse_data(source, deadline, warn)
        # Defaults would hide the mistake.
        if declared and not any(_is_used(values, name) for name in declared):
            is_sheet = isinstance(source, DataFile) and source.is_spreadsheet
            advice = f"; to say which it is, write `-d NAME={source.name}`" * is_sheet
            warn(f"warning: {source.name} has none of the parameters {', '.join(declared)}{advice}")
        for name, own in values.items():
            if own.if_unused and own.span and declared and name not in declared:
                warn(own.span.describe("warning", own.if_unused))
        given = overlaid(given, values)
    if not isinstance(params, Mapping):
        raise ClpError(f"params must be a dict from names to values, not {type(params).__name__}")
    return overlaid(given, {str(name): Given(own, required=True) for name, own in params.items()})


def overlaid(earlier: Mapping[str, Given], later: Mapping[str, Given]) -> dict[str, Given]:
    """In order of arrival, which decides between sheets whose names are only alike."""
    return {name: own for name, own in earlier.items() if name not in later} | dict(later)


def _is_used(values: Mapping[str, Given], name: str) -> bool:
    from clpgenet.language.statements.parameters import find_given

    return find_given(values, name, ()) is not None


class Problem(NamedTuple):
    program: Source
    data: Sequence[DataFile | Source] = ()
    params: Mapping[str, Any] = {}
    flatzinc: bool = False  # whatever the file is called
    free_search: bool = True  # whether a search may depart from FlatZinc's annotations
    start: "Start | None" = None

    @property
    def is_flatzinc(self) -> bool:
        return self.flatzinc or self.program.name.lower().endswith(".fzn")

    def compile(
        self, deadline: Deadline, warn: Callable[[str], None], *, annotate: bool = False
    ) -> Model:
        """With `annotate`, the goals carry their origins."""
        model = self._translate(deadline, warn, annotate)
        if self.start is None:
            return model
        from clpgenet.api.earlier_answer import with_start

        return with_start(model, self.start, deadline, warn)

    def _translate(self, deadline: Deadline, warn: Callable[[str], None], annotate: bool) -> Model:
        if self.is_flatzinc:
            from clpgenet.flatzinc.compiler import compile_flatzinc

            if self.params or self.data:
                raise ClpError(f"{self.program.name} is FlatZinc, which takes no parameters")
            return compile_flatzinc(
                self.program, deadline, annotate=annotate, free_search=self.free_search
            )
        from clpgenet.language.compiler import Compiler, check_given
        from clpgenet.language.parsing.parser import parse
        from clpgenet.language.statements.declarations import data_names

        statements = parse(self.program, deadline)
        if not statements:
            warn(f"warning: {self.program.name} has no statements")
        given = given_values(self.data, self.params, deadline, warn, data_names(statements))
        check_given(given, statements)
        return Compiler(annotate=annotate).add(statements, given, deadline, warn)
