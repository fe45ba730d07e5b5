"""The local searches, the most specialised first. Each is imported only when it is tried."""

from collections.abc import Iterator
from importlib import import_module

from clpgenet.checkers.guided.local_search import MakeSearch

# Each module has a `make_search`. The last takes any model.
_MODULES = ("routes.making", "schedules.making", "annealing.making")


def search_makers() -> Iterator[MakeSearch]:
    for name in _MODULES:
        yield import_module(f"{__package__}.{name}").make_search
