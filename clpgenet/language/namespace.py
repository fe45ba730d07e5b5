"""The names a program has declared, and the rule calls it has expanded."""

from collections.abc import Callable, Hashable
from typing import NamedTuple

from clpgenet.language.allowance import Allowance
from clpgenet.language.syntax import Clause, Name
from clpgenet.language.values import Partial, Selected, Value, first_index
from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.traversal import fold
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span


class Declaration(NamedTuple):
    value: Value
    span: Span


class Namespace:
    def __init__(self) -> None:
        self.declared: dict[str, Declaration] = {}
        self.enums: dict[str, list[str]] = {}
        self.rules: dict[str, list[Clause]] = {}
        self.rule_bodies: dict[str, Callable[[list[Value]], Value]] = {}
        self.calls: dict[Hashable, Value] = {}
        self.expanded: set[str] = set()
        self.negated: dict[Expression, Formula] = {}
        self._numbers: dict[Expression, Hashable] = {}
        self._structures: dict[Hashable, int] = {}
        self._lists: dict[int, tuple[Value, Hashable]] = {}
        self.start(Deadline())

    def start(self, deadline: Deadline) -> None:
        """Begin a new text, with new allowances."""
        self.deadline = deadline
        self.call_depth = 0
        self.allowance = Allowance()

    def declare(self, name: Name, value: Value) -> None:
        self.check_free(name)
        self.declared[name.text] = Declaration(value, name.span)

    def check_free(self, name: Name) -> None:
        if earlier := self.declared.get(name.text):
            message = f"`{name.text}` is already declared, on line {earlier.span.line}"
            raise ClpError(message, name.span)

    def forget_expansions(self) -> None:
        self.rule_bodies.clear()
        self.calls.clear()

    def key(self, value: Value) -> Hashable:
        """Equal for two arguments that are built alike."""
        if type(value) in (int, Variable):
            return value
        if isinstance(value, Expression):
            return ("expression", fold(value, self._number, self._numbers))
        if isinstance(value, list):
            # A large list is passed down a recursion again and again; look into it once.
            if id(value) not in self._lists:
                structure = (first_index(value), *[self.key(item) for item in value])
                self._lists[id(value)] = (value, ("list", self._intern(structure)))
            return self._lists[id(value)][1]
        if isinstance(value, Partial | Selected | tuple):
            return (type(value), *[self.key(part) for part in value])
        kind: type = type(value)
        return (kind, value)

    def _number(self, node: Expression, operands: list[Hashable]) -> Hashable:
        if type(node) is Variable:
            return node
        kind: type = type(node)
        return self._intern((kind, node.parameters, *operands))

    def _intern(self, structure: tuple[object, ...]) -> int:
        return self._structures.setdefault(structure, len(self._structures))
