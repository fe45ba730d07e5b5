"""A program that grows and shrinks an entry at a time, compiling each entry once."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from clpgenet.language import syntax
from clpgenet.language.builtins import BUILTINS
from clpgenet.language.compiler import Compiler
from clpgenet.language.parser import UnfinishedError, parse
from clpgenet.language.spelling import literal
from clpgenet.language.wishes import PREFER
from clpgenet.model.given import Given
from clpgenet.model.model import Model
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source


class Entry(NamedTuple):
    source: Source
    statements: Sequence[syntax.Statement]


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
        self.parts: list[Model] = [self._compiler.add(statements, given, deadline, warn)]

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
        self.parts.append(self._compiler.add(entry.statements, self.given, deadline, warn))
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
        return "".join(self._entry_text(entry) + "\n" for entry in self.entries)

    def _entry_text(self, entry: Entry) -> str:
        text = entry.source.text
        for statement in reversed(entry.statements):
            if isinstance(statement, syntax.Parameter) and statement.name.text in self.given:
                name = statement.name
                end = (statement.default or name).span.end
                value = self._compiler.names.declared[name.text].value
                text = f"{text[: name.span.end]} = {literal(value)}{text[end:]}"
        text = text.strip()
        try:
            parse(Source("", text), Deadline())
        except UnfinishedError:
            text += "\n;" if "%" in text.rpartition("\n")[2] else ";"
        return text
