"""A program with its data, as text, from which a model can be compiled anywhere."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from clpgenet.data import parse_data
from clpgenet.model.given import Given
from clpgenet.model.model import Model
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source


def warn_in_python(message: str) -> None:
    warnings.warn(message, stacklevel=2)


def given_values(
    data: Sequence[Source],
    params: Mapping[str, Any],
    deadline: Deadline,
    warn: Callable[[str], None],
    declared: Sequence[str] = (),
) -> dict[str, Given]:
    """Later data files win over earlier ones, and `params` over them all."""
    given: dict[str, Given] = {}
    for source in data:
        values = parse_data(source, deadline, warn)
        if declared and values.keys().isdisjoint(declared):  # defaults would hide the mistake
            warn(f"warning: {source.name} has none of the parameters {', '.join(declared)}")
        given |= values
    if not isinstance(params, Mapping):
        raise ClpError(f"params must be a dict from names to values, not {type(params).__name__}")
    return given | {str(name): Given(value, required=True) for name, value in params.items()}


class Problem(NamedTuple):
    program: Source
    data: Sequence[Source] = ()
    params: Mapping[str, Any] = {}
    flatzinc: bool = False  # whatever the file is called
    free_search: bool = True  # whether a search may depart from FlatZinc's annotations

    @property
    def is_flatzinc(self) -> bool:
        return self.flatzinc or self.program.name.lower().endswith(".fzn")

    def compile(
        self, deadline: Deadline, warn: Callable[[str], None], *, annotate: bool = False
    ) -> Model:
        """With `annotate`, the goals carry their origins."""
        if self.is_flatzinc:
            from clpgenet.flatzinc.compiler import compile_flatzinc

            if self.params or self.data:
                raise ClpError(f"{self.program.name} is FlatZinc, which takes no parameters")
            return compile_flatzinc(
                self.program, deadline, annotate=annotate, free_search=self.free_search
            )
        from clpgenet.language.compiler import Compiler, check_given, parameter_names
        from clpgenet.language.parser import parse

        statements = parse(self.program, deadline)
        if not statements:
            warn(f"warning: {self.program.name} has no statements")
        given = given_values(self.data, self.params, deadline, warn, parameter_names(statements))
        check_given(given, statements)
        return Compiler(annotate=annotate).add(statements, given, deadline, warn)
