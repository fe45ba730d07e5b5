"""Keeps an engine's own copy of the store in step with it."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Protocol

import cython
from cython.cimports.clpgenet.source.poller import Poller

from clpgenet.model.expressions import Formula, Variable
from clpgenet.model.intset import IntSet
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline

# Units of an engine's work between two looks at the clock: a few milliseconds.
SLICE = 2_000_000
# How a stretch of work ended, as in kernel/types.pxd.
FAILED, DONE, PAUSED = range(3)

Table = dict[Any, Any] | list[Any]


class StoreReader(Protocol):
    def begin_loading(self, coming: Sequence[Formula], deadline: Deadline) -> None:
        """Narrowings, and then these constraints, are about to arrive."""

    def narrow(self, variable: Variable, domain: IntSet) -> None: ...

    def post(self, constraint: Formula) -> None:
        """If the deadline cuts this short, it is asked again."""

    def mark(self, deadline: Deadline) -> Any:
        """Draw the consequences of what is loaded, and return a moment to roll back to."""

    def roll_back(self, mark: Any) -> None: ...


class _Level(NamedTuple):
    mark: Any
    sizes: list[int]


@cython.final
@cython.cclass
class Follower:
    """The reader catches up only when it is asked to, so a branch that is never checked is
    never loaded."""

    _store: Store
    _reader: StoreReader
    _tables: list[Table]
    _levels: list[_Level]
    _domains: dict[Variable, IntSet]
    _constraints_seen: cython.Py_ssize_t
    _narrowings_seen: cython.Py_ssize_t

    def __init__(self, store: Store, reader: StoreReader) -> None:
        self._store, self._reader = store, reader
        self._tables, self._levels, self._domains = [], [], {}
        self._constraints_seen = self._narrowings_seen = 0

    def cut_back(self, tables: Iterable[Table]) -> None:
        """These only grow, at their ends. Each backtrack restores their earlier sizes."""
        self._tables += tables

    @property
    def backlog(self) -> Sequence[Formula]:
        """The constraints that are not yet loaded."""
        return self._store.constraints[self._constraints_seen :]

    def domain(self, variable: Variable) -> IntSet:
        """The variable's domain in as much of the store as has been loaded."""
        return self._domains.get(variable, variable.domain)

    def catch_up(self, deadline: Deadline) -> None:
        store = self._store
        while len(self._levels) < len(store.marks):
            constraints, narrowings = store.marks[len(self._levels)]
            self._load(constraints, narrowings, deadline)
            mark = self._reader.mark(deadline)
            self._levels.append(_Level(mark, [len(table) for table in self._tables]))
        self._load(len(store.constraints), len(store.narrowings), deadline)

    def backtrack(self, depth: int) -> None:
        """Call this before the store goes back to `store.marks[depth]`."""
        if depth >= len(self._levels):
            return
        self._constraints_seen, narrowings = self._store.marks[depth]
        for narrowing in reversed(self._store.narrowings[narrowings : self._narrowings_seen]):
            self._domains[narrowing.variable] = narrowing.before
        self._narrowings_seen = narrowings
        level = self._levels[depth]
        del self._levels[depth:]
        self._reader.roll_back(level.mark)
        for table, size in zip(self._tables, level.sizes, strict=True):
            _cut(table, size)

    @cython.cfunc
    def _load(self, constraints: int, narrowings: int, deadline: Deadline) -> None:
        if constraints == self._constraints_seen and narrowings == self._narrowings_seen:
            return
        store, reader = self._store, self._reader
        coming = store.constraints[self._constraints_seen : constraints]
        reader.begin_loading(coming, deadline)
        while self._narrowings_seen < narrowings:
            variable, _, after = store.narrowings[self._narrowings_seen]
            self._domains[variable] = after
            reader.narrow(variable, after)
            self._narrowings_seen += 1
        post, poller = reader.post, Poller(deadline)
        for constraint in coming:
            post(constraint)
            self._constraints_seen += 1
            poller.poll()


@cython.cfunc
def _cut(table: Table, size: cython.Py_ssize_t) -> None:
    if isinstance(table, list):
        del table[size:]
    else:
        while len(table) > size:
            table.popitem()
