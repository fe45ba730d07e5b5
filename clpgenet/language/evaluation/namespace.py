"""The names a program has declared, and the rule calls it has expanded."""

from collections.abc import Callable, Collection, Hashable, Sequence
from functools import partial
from typing import NamedTuple

from clpgenet.language.evaluation.expansion_limits import ExpansionLimits
from clpgenet.language.evaluation.generators import Code
from clpgenet.language.evaluation.variables import Variables
from clpgenet.language.parsing.syntax import Clause, Name, Node
from clpgenet.language.values.indexing import Indexer
from clpgenet.language.values.kinds import (
    Ambiguous,
    Array,
    MemberRange,
    Value,
    enum_of,
    first_index,
)
from clpgenet.language.values.narrowing import Narrowing
from clpgenet.model.enums import Enum, Member
from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.traversal import fold
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError, suggestion
from clpgenet.source.places import Span
from clpgenet.source.trampoline import Steps, complete, each


class Declaration(NamedTuple):
    value: Value
    span: Span


class _Mark(NamedTuple):
    declared: int
    enums: int
    variables: int
    rules: dict[str, list[Clause]]
    wishful: set[str]
    awaited: dict[str, Name]
    from_data: set[str]


class Namespace:
    def __init__(self) -> None:
        self.declared: dict[str, Declaration] = {}
        self.enums: dict[str, Enum] = {}
        self.members: dict[str, Member | Ambiguous] = {}
        self.awaited: dict[str, Name] = {}  # enums whose data has yet to come
        self.from_data: set[str] = set()  # parameters whose values came from outside
        self.variables, self.narrowing, self.indexer = Variables(), Narrowing(), Indexer()
        self.rules: dict[str, list[Clause]] = {}  # and functions
        self.rule_bodies: dict[str, Code] = {}
        self.calls: dict[Hashable, Value] = {}
        self.expanded: set[str] = set()
        self.negated: dict[Expression, Formula] = {}
        self.wishful: set[str] = set()  # `prefer`, and the rules that state wishes
        self.has_locals = False  # whether `exists var` stands anywhere
        self.local_scopes: dict[Expression, Span | None] = {}  # the `exists var` that each rests on
        self._numbers: dict[Expression, Hashable] = {}
        self._structures: dict[Hashable, int] = {}
        self._lists: dict[int, tuple[Value, Hashable]] = {}
        self.start(Deadline(), lambda _: None)

    def start(self, deadline: Deadline, warn: Callable[[str], None]) -> None:
        """Begin a new text, with the limits counted afresh."""
        self.deadline, self._warn = deadline, warn
        self.call_depth, self.defining = 0, ""  # the latest `let`
        self.expansion = ExpansionLimits()
        self.variables.start(deadline)
        self._warned: set[tuple[int, int, str]] = set()

    def mark(self) -> _Mark:
        sizes = len(self.declared), len(self.enums), self.variables.count
        return _Mark(
            *sizes, dict(self.rules), self.wishful, dict(self.awaited), set(self.from_data)
        )

    def roll_back(self, mark: _Mark) -> None:
        while len(self.declared) > mark.declared:
            self.declared.popitem()
        if len(self.enums) > mark.enums:
            self.enums, self.members = dict(list(self.enums.items())[: mark.enums]), {}
            for enum in self.enums.values():
                self._add_members(enum)
        self.variables.count, self.rules, self.wishful = mark.variables, mark.rules, mark.wishful
        self.awaited, self.from_data, self.indexer = mark.awaited, mark.from_data, Indexer()
        self.forget_expansions()

    def warn(self, span: Span, message: str) -> None:
        """Once for each place."""
        if (warning := (id(span.source), span.start, message)) not in self._warned:
            self._warned.add(warning)
            self._warn(span.describe("warning", message))

    def warn_of_data(self, warning: str) -> None:
        if (0, 0, warning) not in self._warned:
            self._warned.add((0, 0, warning))
            self._warn(warning)

    def warner(self, span: Span) -> Callable[[str], None]:
        return partial(self.warn, span)

    def declare(self, name: Name, value: Value) -> None:
        self.check_free(name)
        self.declared[name.text] = Declaration(value, name.span)

    def declare_enum(self, name: Name, members: Sequence[str]) -> Enum:
        enum = Enum(name.text, members)
        self.declare(name, MemberRange(enum, range(1, len(members) + 1)))
        self.enums[name.text] = enum
        self._add_members(enum)
        self.rule_bodies.clear()  # a name in one may now be shared
        return enum

    def _add_members(self, enum: Enum) -> None:
        for name, member in zip(enum.names, enum.members, strict=True):
            earlier = self.members.get(name)
            if earlier is None:
                self.members[name] = member
                continue
            sharing = (
                [*earlier.members, member] if isinstance(earlier, Ambiguous) else [earlier, member]
            )
            self.members[name] = Ambiguous(sharing)
            for own in sharing:
                own.is_shared = True

    def find_member(self, name: str) -> Member | Ambiguous | None:
        if name in self.members:
            return self.members[name]
        alike = [member for enum in self.enums.values() if (member := enum.find(name))]
        return Ambiguous(alike) if len(alike) > 1 else next(iter(alike), None)

    def member(self, name: str, span: Span) -> Member | Ambiguous:
        if member := self.find_member(name):
            return member
        hint = suggestion(name, self.members) or "; a quoted name is a member of an enum"
        raise ClpError(f'no enum declared so far has "{name}"{hint}', span)

    def states_wish(self, node: Node, scope: Collection[str]) -> bool:
        """Whether it is a call of `prefer`, or of a rule that states a wish."""
        if node.kind == "name" and node.detail in self.rules:
            is_hidden = node.detail in scope or node.detail in self.declared
            return node.detail in self.wishful and not is_hidden
        return node.kind == "call" and node.detail in self.wishful

    def check_free(self, name: Name) -> None:
        if earlier := self.declared.get(name.text) or self.awaited.get(name.text):
            message = f"`{name.text}` is already declared, on line {earlier.span.line}"
            raise ClpError(message, name.span)

    def forget_expansions(self) -> None:
        self.rule_bodies.clear()
        self.calls.clear()

    def key(self, value: Value) -> Hashable:
        """Equal for two arguments that are built alike."""
        return complete(self._key(value))

    def _key(self, value: Value) -> Hashable | Steps[Hashable]:
        if type(value) in (int, Variable):
            return value
        if isinstance(value, Expression):
            return ("expression", fold(value, self._number, self._numbers), enum_of(value))
        if type(value) is Member:
            return (value.enum, int(value))
        if isinstance(value, list | tuple):
            # A large list is passed down a recursion again and again; look into it once.
            known = self._lists.get(id(value))
            return known[1] if known else self._compound_key(value)
        kind: type = type(value)
        return (kind, value)

    def _compound_key(self, value: Value) -> Steps[Hashable]:
        indices = value.enum if isinstance(value, Array | MemberRange) else None
        parts = yield each(map(self._key, [*value, *getattr(value, "key", ())]))  # a row has one
        key = ("parts", self._intern((first_index(value), indices, type(value), *parts)))
        if isinstance(value, list):
            self._lists[id(value)] = (value, key)
        return key

    def _number(self, node: Expression, operands: list[Hashable]) -> Hashable:
        if type(node) is Variable:
            return node
        kind: type = type(node)
        return self._intern((kind, node.parameters, *operands))

    def _intern(self, structure: tuple[object, ...]) -> int:
        return self._structures.setdefault(structure, len(self._structures))
