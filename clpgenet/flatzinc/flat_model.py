"""A FlatZinc file with its names resolved, before any expression is built."""

from collections.abc import Sequence
from typing import Any

from clpgenet.flatzinc.reader import Access, Call, Constraint, Declaration, Real, Solve, read_items
from clpgenet.model.intset import BOOLEAN, INFINITY, IntSet
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError, suggestion
from clpgenet.source.places import Source, Span

EVERY_INTEGER = IntSet.between(-INFINITY, INFINITY)


class Slot:
    """A FlatZinc variable. It becomes an expression if something defines it, else a variable."""

    __slots__ = ("definition", "depth", "domain", "name", "span", "value")

    def __init__(self, name: str, domain: IntSet, span: Span) -> None:
        self.name, self.domain, self.span = name, domain, span
        self.definition: Constraint | None = None
        self.value: Any = None
        self.depth = 0


def slots_in(arguments: Sequence[Any]) -> list[Slot]:
    items = [
        x for argument in arguments for x in (argument if type(argument) is list else [argument])
    ]
    return [item for item in items if type(item) is Slot]


class FlatModel:
    """Arguments hold integers, sets, slots, and lists of those."""

    def __init__(self, source: Source, deadline: Deadline) -> None:
        self.slots: list[Slot] = []
        self.constraints: list[Constraint] = []
        self.shown: list[tuple[Declaration, Any]] = []
        self.named: dict[str, Any] = {}
        solve = None
        for item in read_items(source, deadline):
            try:
                if solve is not None:
                    raise ClpError("nothing may follow the `solve` item")
                if type(item) is Constraint:
                    self._constrain(item._replace(arguments=self.resolve(item.arguments)))
                elif type(item) is Declaration:
                    self._declare(item)
                elif type(item) is Solve:
                    solve = item._replace(objective=self.resolve(item.objective))
            except ClpError as error:
                raise error.at(item.span) from None
        if solve is None:
            end = len(source.text.rstrip())
            raise ClpError("the `solve` item is missing", Span(source, end, end))
        self.solve = solve

    def _constrain(self, constraint: Constraint) -> None:
        if len(self.constraints) >= limits.CONSTRAINTS:
            raise ClpError(f"the model has more than {limits.CONSTRAINTS:,} constraints")
        self.constraints.append(constraint)

    def _declare(self, item: Declaration) -> None:
        if item.name in self.named:
            raise ClpError(f"`{item.name}` is already declared")
        domain = BOOLEAN if item.kind == "bool" else item.domain
        if item.value is not None:
            value = self.resolve(item.value)
            if item.is_array != (type(value) is list):
                raise ClpError(f"the value of `{item.name}` does not have its type")
            for member in (value if item.is_array else [value]) if item.is_variable else []:
                self._confine(member, domain, item)
        elif item.is_array or not item.is_variable:
            raise ClpError(f"`{item.name}` has no value")
        elif len(self.slots) >= limits.VARIABLES:
            raise ClpError(f"the model has more than {limits.VARIABLES:,} variables")
        else:
            value = Slot(item.name, EVERY_INTEGER if domain is None else domain, item.span)
            self.slots.append(value)
        self.named[item.name] = value
        for note in item.annotations:
            if note == "output_var" or (type(note) is Call and note.name == "output_array"):
                self.shown.append((item._replace(annotations=[note]), value))

    def _confine(self, member: Any, domain: IntSet | None, item: Declaration) -> None:
        if not isinstance(member, int | Slot):
            raise ClpError(f"the value of `{item.name}` does not have its type")
        if domain is not None and type(member) is Slot:
            member.domain &= domain
        elif domain is not None and isinstance(member, int) and member not in domain:
            self._constrain(Constraint("set_in", [member, domain], None, item.span))

    def resolve(self, value: Any) -> Any:
        kind = type(value)
        if kind is str:
            if value not in self.named:
                raise ClpError(
                    f"unknown name `{value}`{suggestion(value, list(self.named)[-999:])}"
                )
            return self.named[value]
        if kind is list:
            return [item if type(item) is int else self.resolve(item) for item in value]
        if kind is Access:
            array = self.resolve(value.array)
            if type(array) is not list or not 1 <= value.place <= len(array):
                raise ClpError(f"`{value.array}` has no element {value.place}")
            return array[value.place - 1]
        if kind is Real:
            raise ClpError(f"{value.text} is a float; clpgenet has integers and Booleans only")
        if kind is Call:
            raise ClpError(f"expected a value, found `{value.name[:40]}`")
        return value
