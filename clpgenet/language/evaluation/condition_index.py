"""Skips the items that a condition such as `where a = u or b = u` is sure to reject.

Without it, listing each vertex's neighbours from a list of edges takes vertices times edges.
"""

from collections.abc import Sequence

from clpgenet.language.parsing.syntax import Generator, Node
from clpgenet.language.values.kinds import Value
from clpgenet.model.enums import Member

_WORTH_INDEXING = 32


class ConditionIndex:
    """`tests` are the condition's alternatives: a column of the item equals an outer local name."""

    def __init__(self, tests: list[tuple[int, int]], width: int) -> None:
        self._tests, self._width = tests, width
        self._items: Sequence[Value] = ()
        self._places: dict[tuple[int, int], list[int]] | None = None
        self._uses = 0

    def candidates(self, items: Sequence[Value], frame: dict[int, Value]) -> Sequence[Value]:
        """The items that may pass, in order. The condition is still to be evaluated on them."""
        if items is not self._items:
            self._items, self._places, self._uses = items, None, 0
        self._uses += 1
        if self._uses == 2 and type(items) is list and len(items) > _WORTH_INDEXING:
            self._places = self._index(items)
        keys = [(column, frame[slot]) for column, slot in self._tests]
        if self._places is None or any(type(value) not in (int, Member) for _, value in keys):
            return items
        places = {place for key in keys for place in self._places.get(key, ())}
        return [items[place] for place in sorted(places)]

    def _index(self, items: list[Value]) -> dict[tuple[int, int], list[int]] | None:
        places: dict[tuple[int, int], list[int]] = {}
        columns = {column for column, _ in self._tests}
        for place, item in enumerate(items):
            if not isinstance(item, list) or len(item) != self._width:
                return None
            for column in columns:
                if type(item[column]) not in (int, Member):
                    return None
                places.setdefault((column, item[column]), []).append(place)
        return places


def plan_index(generator: Generator, outer: dict[str, int]) -> ConditionIndex | None:
    if generator.condition is None or not generator.unpacks:
        return None
    columns = {name.text: column for column, name in enumerate(generator.names)}
    condition = _bare(generator.condition)
    if condition.kind == "and":
        condition = _bare(condition.parts[0])
    tests = []
    for test in map(_bare, condition.parts if condition.kind == "or" else [condition]):
        if test.kind != "compare" or test.detail != ["="]:
            return None
        names = [part.detail for part in test.parts if part.kind == "name"]
        own = [name for name in names if name in columns]
        other = [name for name in names if name not in columns and name in outer]
        if len(own) != 1 or len(other) != 1 or own == ["_"]:
            return None
        tests.append((columns[own[0]], outer[other[0]]))
    return ConditionIndex(tests, len(generator.names))


def _bare(node: Node) -> Node:
    while node.kind == "group":
        node = node.parts[0]
    return node
