"""A program that grows and shrinks an entry at a time, compiling each entry once."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from clpgenet.api.problem import overlaid
from clpgenet.language.compiler import Compiler
from clpgenet.language.evaluation.builtins import BUILTINS
from clpgenet.language.evaluation.wish_placement import PREFER
from clpgenet.language.parsing import syntax
from clpgenet.language.parsing.parser import UnfinishedError, parse
from clpgenet.language.statements.declarations import data_names
from clpgenet.language.statements.parameters import find_given
from clpgenet.language.values.spelling import literal
from clpgenet.model.given import Given
from clpgenet.model.model import Model
from clpgenet.model.names import quoted
from clpgenet.model.outputs import Output
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source


class Entry(NamedTuple):
    """`changes` are new values for parameters, which hold for every entry while this one stands."""

    source: Source
    statements: Sequence[syntax.Statement]
    changes: Mapping[str, Given] = {}


def parse_entry(source: Source, deadline: Deadline) -> Entry:
    return Entry(source, parse(source, deadline, closed=False))


class LiveProgram:
    """`parts` are the compiled entries. Entries given at the start form one part between them."""

    def __init__(
        self,
        entries: Sequence[Entry],
        given: Mapping[str, Given],
        deadline: Deadline,
        warn: Callable[[str], None] = lambda _: None,
        *,
        annotate: bool = False,
    ) -> None:
        self.entries, self.given, self.annotate = list(entries), given, annotate
        self._compiler = Compiler(annotate=annotate)
        statements = [statement for entry in entries for statement in entry.statements]
        self.parts: list[Model] = [self._compiler.add(statements, self._values(), deadline, warn)]

    def _values(self) -> Mapping[str, Given]:
        return reduce(overlaid, [entry.changes for entry in self.entries], self.given)

    def is_affected_by(self, values: Mapping[str, Given]) -> bool:
        declared = data_names([own for entry in self.entries for own in entry.statements])
        return any(find_given(values, name, declared) for name in declared)

    def is_rule_call(self, node: syntax.Node) -> bool:
        clauses = self._compiler.names.rules.get(node.detail) if node.kind == "call" else None
        return bool(clauses and not clauses[0].is_function)

    def output_for(self, node: syntax.Node, name: str, deadline: Deadline) -> Output:
        """An expression, as `show` would give it. Nothing is added."""
        own = syntax.Name("?", node.span)
        part = self._compiler.add([syntax.Let(own, node), syntax.Show([own])], {}, deadline)
        self._compiler.undo()
        return part.shown[0]._replace(name=name)

    @property
    def names(self) -> list[str]:
        return [*self._compiler.names.declared, *self._compiler.names.rules]

    def can_append(self, entry: Entry) -> bool:
        """False if the entry changes a rule that is in use, and so the meaning of earlier goals."""
        heads = [s.name.text for s in entry.statements if isinstance(s, syntax.Clause)]
        names = self._compiler.names
        in_use = names.expanded, names.members, BUILTINS, [PREFER]
        return not any(name in own for name in heads for own in in_use)

    def append(self, entry: Entry, deadline: Deadline, warn: Callable[[str], None]) -> Model:
        self.parts.append(self._compiler.add(entry.statements, self._values(), deadline, warn))
        self.entries.append(entry)
        return self.parts[-1]

    @property
    def can_pop(self) -> bool:
        return len(self.parts) > 1

    def pop(self) -> None:
        self._compiler.undo()
        self.parts.pop()
        self.entries.pop()

    def text(self) -> str:
        """The entries as a file, with the values that came from outside written in."""
        return "".join(
            self._entry_text(entry) + "\n" for entry in self.entries if not entry.changes
        )

    def _entry_text(self, entry: Entry) -> str:
        text, names = entry.source.text, self._compiler.names
        for statement in reversed(entry.statements):
            if isinstance(statement, syntax.Parameter) and statement.name.text in names.from_data:
                start = statement.head_end
                end = statement.default.span.end if statement.default else start
                value = literal(names.declared[statement.name.text].value)
            elif isinstance(statement, syntax.Enumeration) and statement.members is None:
                if statement.name.text not in names.enums:
                    continue
                start = end = statement.name.span.end
                value = f"{{{', '.join(map(quoted, names.enums[statement.name.text].names))}}}"
            else:
                continue
            text = f"{text[:start]} = {value}{text[end:]}"
        text = text.strip()
        try:
            parse(Source("", text), Deadline())
        except UnfinishedError:
            text += "\n;" if "%" in text.rpartition("\n")[2] else ";"
        return text
