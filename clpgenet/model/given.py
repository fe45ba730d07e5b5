"""Parameter values as data readers hand them to a front end."""

from collections.abc import Callable
from typing import Any, NamedTuple

from clpgenet.model.enums import Enum
from clpgenet.source.places import Source, Span

Warn = Callable[[str], None]


class Given(NamedTuple):
    """A value not yet checked, since only the names that a program declares matter.

    A `required` name must be declared: it was typed for this program, unlike a data file's.
    `if_unused` is a warning for a program that does not declare it.
    """

    value: Any
    span: Span | None = None
    required: bool = False
    if_unused: str | None = None


# Gives the program's constant of a name, or only a member if the flag is set; else None.
Lookup = Callable[[str, bool], Any]


class Deferred(NamedTuple):
    """A value that is worked out only if it is wanted, and may use the program's constants."""

    evaluate: Callable[[Lookup], Any]


def evaluated(value: Any, lookup: Lookup = lambda _name, _members_only: None) -> Any:
    return value.evaluate(lookup) if type(value) is Deferred else value


class MemberInterval(NamedTuple):
    enum: Enum
    numbers: range


class Indexed(NamedTuple):
    """A list whose indices start at `first`, and may be members of an enum."""

    first: int
    items: list[Any]
    enum: Enum | None = None


class Formulated(NamedTuple):
    """A constant expression, as `-D` takes."""

    source: Source
