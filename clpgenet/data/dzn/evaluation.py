"""Evaluates an assignment, over the program's constants and the file's other names."""

import re
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from lark import Token, Tree

from clpgenet.data.dzn import operations, values
from clpgenet.data.dzn.parsing import INTEGERS, NAMES, parse
from clpgenet.data.numbers import decimal
from clpgenet.model.given import Indexed, Lookup
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span
from clpgenet.source.trampoline import Steps, complete, each

_Node = Tree[Token] | Token
_Bound = Mapping[str, Any]  # by a comprehension
_EVALUATING = object()
_ENUM = re.compile(r"\s*\{\s*[^\W\d]|\s*\{\s*'")


class Assignment(NamedTuple):
    name_span: Span
    value_span: Span
    fault: ClpError | None


def evaluate(
    name: str, assignments: Mapping[str, Assignment], deadline: Deadline, lookup: Lookup
) -> Any:
    try:
        return complete(_Evaluator(assignments, deadline, lookup).assigned(name))
    except RecursionError:
        raise ClpError(f"`{name}` is nested too deeply", assignments[name].name_span) from None


class _Evaluator:
    """Each method `_x` evaluates the rule `x` of grammar/dzn.lark, on the trampoline."""

    def __init__(
        self, assignments: Mapping[str, Assignment], deadline: Deadline, lookup: Lookup
    ) -> None:
        self._assignments, self._deadline, self._lookup = assignments, deadline, lookup
        self._known: dict[str, Any] = {}
        self._depth = self._steps = 0

    def assigned(self, name: str) -> Steps[Any]:
        own = self._assignments[name]
        if own.fault:
            raise ClpError(own.fault.message, own.fault.span)
        if self._known.get(name) is _EVALUATING:
            raise ClpError(f"`{name}` is defined by itself", own.name_span)
        if name not in self._known:
            self._known[name] = _EVALUATING
            try:
                self._known[name] = yield self.value(parse(own.value_span, self._deadline), {})
            except ClpError as error:
                if error.span is None:
                    raise ClpError(f"in `{name}`: {error.message}", own.name_span) from None
                raise
        return self._known[name]

    def value(self, node: _Node, bound: _Bound) -> Steps[Any]:
        if isinstance(node, Token):
            return (yield self._word(node, bound))
        self._depth += 1
        if self._depth > limits.NESTING:
            raise ClpError(f"this is nested more than {limits.NESTING:,} deep")
        result = yield getattr(self, f"_{node.data}")(node.children, bound)
        self._depth -= 1
        return result

    def values(self, nodes: Sequence[_Node], bound: _Bound) -> Steps[list[Any]]:
        items: list[Any] = []
        for node in nodes:
            if isinstance(node, Token) and node.type == INTEGERS:
                items += map(int, node.split(",")[1:])
            elif isinstance(node, Token) and node.type == NAMES:
                words = node.split(",")[1:]
                known = dict.fromkeys(words)
                for own in known:
                    known[own] = yield self._word(Token("NAME", own.strip()), bound)
                items += map(known.__getitem__, words)
            else:
                items.append((yield self.value(node, bound)))
        return items

    def _word(self, token: Token, bound: _Bound) -> Any:
        if token.type == "INTEGER" and token[1:2] in ("x", "o", "b"):
            return operations.number(int(token, 0))
        if token.type in ("INTEGER", "DECIMAL"):
            return decimal(token)
        name = str(token) if token.type == "NAME" else token[1:-1]
        if token.type == "STRING":
            return self._member(re.sub(r'\\(["\\])', r"\1", name))
        if token in ("true", "false"):
            return int(token == "true")
        if name in bound:
            return bound[name]
        if (known := self._lookup(name, False)) is not None:
            return known
        return self.assigned(name) if name in self._assignments else self._member(name)

    def _member(self, name: str) -> Any:
        return self._lookup(name, True) or name

    def _ordinal(self, value: Any) -> Steps[Any]:
        """A member of an enum that only the file has is known by its place there."""
        for name, own in self._assignments.items() if isinstance(value, str) else ():
            if _ENUM.match(own.value_span.source.text, own.value_span.start):
                is_ready = value in own.value_span.text and self._known.get(name) is not _EVALUATING
                if is_ready and value in (members := values.items_of((yield self.assigned(name)))):
                    return members.index(value) + 1
        return value

    def _binary(self, parts: Sequence[Any], bound: _Bound) -> Steps[Any]:
        sign, left = parts[1], (yield self.value(parts[0], bound))
        if sign.type in ("AND", "OR"):
            is_decided = bool(operations.integer(left)) == (sign.type == "OR")
            return left if is_decided else operations.integer((yield self.value(parts[2], bound)))
        left = yield self._ordinal(left)
        right = yield self._ordinal((yield self.value(parts[2], bound)))
        if sign.type != "DOTS":
            return operations.binary(str(sign), left, right)
        low = operations.integer(left) + sign.startswith("<")
        return values.interval(low, operations.integer(right) - sign.endswith("<"), [left, right])

    def _unary(self, parts: Sequence[Any], bound: _Bound) -> Steps[Any]:
        operand = yield self.value(parts[1], bound)
        if parts[0] == "not":
            return int(not operations.integer(operand))
        return operations.binary(str(parts[0]), 0, operand)

    def _access(self, parts: Sequence[_Node], bound: _Bound) -> Steps[Any]:
        array, *indices = yield self.values(parts, bound)
        for index in indices:
            array = values.element(array, (yield self._ordinal(index)))
        return array

    def _tuple(self, parts: Sequence[_Node], bound: _Bound) -> Steps[Any]:
        return tuple((yield self.values(parts, bound)))

    def _set(self, parts: Sequence[_Node], bound: _Bound) -> Steps[Any]:
        return values.set_of((yield self.values(parts, bound)))

    def _key(self, parts: Sequence[_Node], bound: _Bound) -> Steps[Any]:
        key = yield self.value(parts[0], bound)
        key = key if type(key) is tuple else (key,)
        if not all(isinstance(own, int | str) for own in key):
            raise ClpError("an index is an integer or a name")
        return key

    def _keyed(self, parts: Sequence[_Node], bound: _Bound) -> Steps[tuple[list[Any], list[Any]]]:
        """The indices that are written before colons, and the values."""
        keys = [own for own in parts if isinstance(own, Tree) and own.data == "key"]
        others = [own for own in parts if isinstance(own, Token) or own.data != "key"]
        return (yield self.values(keys, bound)), (yield self.values(others, bound))

    def _array(self, parts: Sequence[_Node], bound: _Bound) -> Steps[Any]:
        keys, items = yield self._keyed(parts, bound)
        if len(keys) == len(items):
            return values.from_keys(keys, items) if keys else items
        if len(keys) == 1 and len(keys[0]) == 1 and getattr(parts[0], "data", "") == "key":
            first = yield self._ordinal(keys[0][0])
            return Indexed(operations.integer(first), items, getattr(first, "enum", None))
        if keys:
            raise ClpError("give an index to every value, or only to the first")
        return items

    def _matrix(self, parts: Sequence[Any], bound: _Bound) -> Steps[Any]:
        rows = yield each(self._keyed(row.children, bound) for row in parts)
        across = rows.pop(0)[0] if rows and not rows[0][1] else []
        if len({len(items) for _, items in rows} | ({len(across)} - {0})) > 1:
            raise ClpError("the rows differ in length")
        if {len(keys) for keys, _ in rows} not in ({0}, {1}, set()):
            raise ClpError("give one index to every row, or to none")
        lines = [values.from_keys(across, items) if across else items for _, items in rows]
        down = [key for keys, _ in rows for key in keys]
        return values.from_keys(down, lines) if down else values.Matrix(lines)

    def _conditional(self, parts: Sequence[_Node], bound: _Bound) -> Steps[Any]:
        for condition, result in zip(parts[:-1:2], parts[1::2], strict=True):
            if operations.integer((yield self.value(condition, bound))):
                return (yield self.value(result, bound))
        return (yield self.value(parts[-1], bound))

    def _call(self, parts: Sequence[Any], bound: _Bound) -> Steps[Any]:
        return operations.call(str(parts[0]), (yield self.values(parts[1:], bound)))

    def _generator_call(self, parts: Sequence[Any], bound: _Bound) -> Steps[Any]:
        """The parser has taken `i, j in S` for arguments."""
        generators: list[list[Any]] = []
        names: list[Any] = []
        for part in parts[1:-1]:
            if isinstance(part, Tree) and part.data == "binary" and part.children[1] == "in":
                generators.append([*names, *part.children, None])
                names = []
            else:
                names.append(part)
        if names or not all(isinstance(name, Token) for own in generators for name in own[:-3]):
            raise ClpError(f"expected `{parts[0]}(i in S)(...)`")
        items = yield self._items(parts[-1], generators, bound)
        return operations.call(str(parts[0]), [items])

    def _comprehension(self, parts: Sequence[Any], bound: _Bound) -> Steps[Any]:
        generators = [own.children for own in parts[1].children]
        return (yield self._items(parts[0], generators, bound))

    def _set_comprehension(self, parts: Sequence[Any], bound: _Bound) -> Steps[Any]:
        return values.set_of((yield self._comprehension(parts, bound)))

    def _items(self, item: _Node, generators: Sequence[Any], bound: _Bound) -> Steps[list[Any]]:
        """The item's value under each binding."""
        if not generators:
            return [(yield self.value(item, bound))]
        found = []
        *names, _, source, condition = generators[0]
        items = values.cells_of((yield self.value(source, bound)))
        self._steps += len(items) ** len(names)
        if self._steps > limits.LIST_LENGTH:
            raise ClpError(f"this takes more than {limits.LIST_LENGTH:,} steps")
        for chosen in product(items, repeat=len(names)):
            self._deadline.check()
            inner = {**bound, **dict(zip(map(str, names), chosen, strict=True))}
            if condition is None or operations.integer((yield self.value(condition, inner))):
                found += yield self._items(item, generators[1:], inner)
        return found
