"""A file's variables and constraints. There are many, so each makes its span only when asked."""

from functools import lru_cache
from typing import Any

import cython

from clpgenet.model.intset import INFINITY, IntSet
from clpgenet.source.places import Source, Span

EVERY_INTEGER = IntSet.between(-INFINITY, INFINITY)
# With this many arguments, each is its relation's reified form, under a name without the suffix.
_REIFIED = {"array_bool_and": 2, "array_bool_or": 2, "bool_and": 3, "bool_or": 3, "bool_xor": 3}


@lru_cache(maxsize=1024)
def _split(name: str) -> tuple[str, str]:
    if name.endswith("_reif"):
        return name[:-5], "reif"
    return (name[:-4], "imp") if name.endswith("_imp") else (name, "")


class Constraint:
    """`control` is how a last argument controls `predicate`: "reif", "imp", or "" for none.

    `defines` is what its `defines_var` names. It `is_absorbed` once a slot's value stands for it.
    """

    def __init__(
        self, name: str, arguments: list[Any], defines: Any, source: Source, start: int, end: int
    ) -> None:
        self.name, self.arguments, self.defines = name, arguments, defines
        self._source, self._start, self._end = source, start, end
        self.is_absorbed = False
        self.predicate, self.control = _split(name)
        if not self.control and _REIFIED.get(name) == len(arguments):
            self.control = "reif"

    @property
    def span(self) -> Span:
        return Span(self._source, self._start, self._end)


class Slot:
    """A FlatZinc variable. It becomes an expression if something defines it, else a variable."""

    def __init__(self, name: str, domain: IntSet, source: Source, start: int, end: int) -> None:
        self.name, self.domain = name, domain
        self._source, self._start, self._end = source, start, end
        self.definition: Constraint | None = None
        self.value: Any = None
        self.depth = 0

    @property
    def span(self) -> Span:
        return Span(self._source, self._start, self._end)


def slots_in(arguments: list[Any]) -> list[Slot]:
    slots = []
    for argument in arguments:
        if type(argument) is Slot:
            slots.append(argument)
        elif type(argument) is list:
            for item in cython.cast(list, argument):
                if type(item) is Slot:
                    slots.append(item)
    return slots
