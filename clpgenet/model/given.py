"""Parameter values as data readers hand them to a front end."""

from typing import Any, NamedTuple

from clpgenet.source.places import Source, Span


class Given(NamedTuple):
    """A value not yet checked, since only the names that a program declares matter.

    A `required` name must be declared: it was typed for this program, unlike a data file's.
    """

    value: Any
    span: Span | None = None
    required: bool = False


class Indexed(NamedTuple):
    """A list whose indices start at `first`."""

    first: int
    items: list[Any]


class Formulated(NamedTuple):
    """A constant expression, as `-D` takes."""

    source: Source
