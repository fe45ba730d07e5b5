"""A FlatZinc file with its names resolved, before any expression is built."""

from typing import Any

import cython
from cython.cimports.clpgenet.flatzinc.items import Constraint, Slot

from clpgenet.flatzinc.items import EVERY_INTEGER
from clpgenet.flatzinc.reader import Access, Call, Declaration, Real, Solve, Statement, read_item
from clpgenet.flatzinc.scanner import Scanner
from clpgenet.model.intset import BOOLEAN, IntSet
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError, suggestion
from clpgenet.source.places import Source, Span


@cython.final
@cython.cclass
class FlatModel:
    """Arguments hold integers, sets, slots, and lists of those."""

    slots: list[Slot] = cython.declare(list, visibility="readonly")
    constraints: list[Constraint] = cython.declare(list, visibility="readonly")
    shown: list[tuple[Declaration, Any]] = cython.declare(list, visibility="readonly")
    named: dict[str, Any] = cython.declare(dict, visibility="readonly")
    solve: Any = cython.declare(object, visibility="readonly")
    _source: Source
    _deadline: Deadline
    _scanner: Scanner

    def __init__(self, source: Source, deadline: Deadline) -> None:
        self.slots, self.constraints, self.shown, self.named = [], [], [], {}
        self._source, self._deadline = source, deadline
        self._scanner = Scanner(source, self.named, deadline)
        self.solve = self._read_up_to_solve()
        following, _ = read_item(source, self._scanner.at, deadline)
        if following is not None:
            raise ClpError("nothing may follow the `solve` item", following.span)

    def _read_up_to_solve(self) -> Solve:
        scan = self._scanner.read_item
        while True:
            item = scan() or self._read_unusual()
            try:
                if type(item) is Constraint:
                    self._constrain(item)
                elif type(item) is Slot:
                    self._add_slot(item)
                elif type(item) is Declaration:
                    self._declare(item)
                else:
                    return item
            except ClpError as error:
                raise error.at(item.span) from None

    def _read_unusual(self) -> Any:
        """An item that the scanner has declined, resolved as it would have been there."""
        item, self._scanner.at = read_item(self._source, self._scanner.at, self._deadline)
        if item is None:
            end = len(self._source.text.rstrip())
            raise ClpError("the `solve` item is missing", Span(self._source, end, end))
        try:
            if isinstance(item, Statement):
                defines = item.defines and self.named.get(item.defines, item.defines)
                return Constraint(item.name, self.resolve(item.arguments), defines, *item.span)
            if isinstance(item, Solve):
                return item._replace(objective=self.resolve(item.objective))
            return (
                item if item.name in self.named else item._replace(value=self.resolve(item.value))
            )
        except ClpError as error:
            raise error.at(item.span) from None

    @cython.cfunc
    def _constrain(self, constraint: Constraint) -> None:
        if len(self.constraints) >= limits.CONSTRAINTS:
            raise ClpError(f"the model has more than {limits.CONSTRAINTS:,} constraints")
        self.constraints.append(constraint)

    @cython.cfunc
    def _add_slot(self, slot: Slot) -> None:
        if slot.name in self.named:
            raise ClpError(f"`{slot.name}` is already declared")
        if len(self.slots) >= limits.VARIABLES:
            raise ClpError(f"the model has more than {limits.VARIABLES:,} variables")
        self.slots.append(slot)
        self.named[slot.name] = slot

    def _declare(self, item: Declaration) -> None:
        if item.name in self.named:
            raise ClpError(f"`{item.name}` is already declared")
        domain, value = BOOLEAN if item.kind == "bool" else item.domain, item.value
        if value is not None:
            if item.is_array != (type(value) is list):
                raise ClpError(f"the value of `{item.name}` does not have its type")
            if item.is_variable:
                self._confine(value if item.is_array else [value], domain, item)
            self.named[item.name] = value
        elif item.is_array or not item.is_variable:
            raise ClpError(f"`{item.name}` has no value")
        else:
            value = Slot(item.name, EVERY_INTEGER if domain is None else domain, *item.span)
            self._add_slot(value)
        for note in item.annotations:
            if note == "output_var" or (type(note) is Call and note.name == "output_array"):
                self.shown.append((item._replace(annotations=[note]), value))

    def _confine(self, members: list[Any], domain: IntSet | None, item: Declaration) -> None:
        if not {int, bool, Slot}.issuperset(map(type, members)):
            raise ClpError(f"the value of `{item.name}` does not have its type")
        if domain is None:
            return
        for member in members:
            if type(member) is not Slot:
                if member not in domain:
                    self._constrain(Constraint("set_in", [member, domain], None, *item.span))
            elif member.domain is not domain:
                member.domain &= domain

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
