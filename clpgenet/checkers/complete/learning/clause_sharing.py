"""Passes short learned clauses among the complete searches of one store.

Each engine numbers its variables in its own way, so a clause travels in the model's terms. A
half-reified literal goes as its formula. That is sound: every solution of the store satisfies an
engine with each such literal set to its formula's truth, and so satisfies what the engine learns.
"""

from collections import deque
from enum import Enum, auto
from typing import NamedTuple

from clpgenet.checkers.complete.loaded_store import LoadedStore
from clpgenet.checkers.complete.loading.pairs import Literal, at_least, negation
from clpgenet.model.expressions import Expression, Term
from clpgenet.model.intset import INFINITY

_MOST_WAITING = 5_000  # for a search that is paused


class _Relation(Enum):
    IS_TRUE = auto()
    AT_LEAST = auto()
    EQUALS = auto()


class _Statement(NamedTuple):
    expression: Expression
    relation: _Relation
    value: int
    holds: bool


class Board:
    """What is posted here holds of the store as it is, so `clear` it when that backtracks."""

    def __init__(self) -> None:
        self.inboxes: list[deque[list[_Statement]]] = []

    def clear(self) -> None:
        for inbox in self.inboxes:
            inbox.clear()


class Exchange:
    """One search's part in the sharing."""

    def __init__(self, loaded: LoadedStore, board: Board) -> None:
        self._loaded, self._board = loaded, board
        self._inbox: deque[list[_Statement]] = deque(maxlen=_MOST_WAITING)
        board.inboxes.append(self._inbox)
        self._terms: dict[int, tuple[Expression, int]] = {}  # by side, with what is added to it
        self._booleans: dict[Literal, _Statement] = {}
        self._named: list[int] = []  # the engine's size at each naming
        self._floor = -INFINITY
        loaded.follower.cut_back([self._terms, self._booleans, self._named])

    def trade(self) -> None:
        """Call this between slices, with the whole store loaded."""
        engine = self._loaded.engine
        if len(self._board.inboxes) < 2:
            return
        engine.search.mailbox.is_open = True
        if not self._named or engine.variable_count > 2 * self._named[-1]:
            self._name_literals()
        for clause in engine.search.mailbox.collect() + self._new_floor():
            self._send(clause)
        while self._inbox:
            self._receive(self._inbox.popleft())

    def _new_floor(self) -> list[list[Literal]]:
        """The bound on the cost, which often comes from no clause."""
        floor, cost = (
            self._loaded.engine.search.optimisation.floor,
            self._loaded.heuristics.cost_view,
        )
        is_new, self._floor = floor > self._floor, floor
        return [[at_least(cost, floor)]] if cost and is_new else []

    def _send(self, clause: list[Literal]) -> None:
        statements = []
        for literal in clause:
            if (statement := self._statement(literal)) is None:
                return
            statements.append(statement)
        for inbox in self._board.inboxes:
            if inbox is not self._inbox:
                inbox.append(statements)

    def _receive(self, statements: list[_Statement]) -> None:
        clause = []
        for statement in statements:
            literal = self._literal(statement)
            if literal is None or (literal[0] < 2 and literal[1] <= 0):
                return
            if literal[0] >= 2:
                clause.append(literal)
        self._loaded.engine.receive_clause(clause)

    def _name_literals(self) -> None:
        loader = self._loaded.loader
        for expression, handle in (*loader.views.items(), *loader.handles.items()):
            if handle[0] < 2:
                continue
            if not isinstance(expression, Term):
                self._name(handle, _Statement(expression, _Relation.IS_TRUE, 1, True))
            elif handle[0] not in self._terms:
                self._terms[handle[0]] = expression, handle[1]
                if loader.variables.is_encoded(handle):
                    for value, literal in loader.variables.choices(handle).items():
                        self._name(literal, _Statement(expression, _Relation.EQUALS, value, True))
        self._named.append(self._loaded.engine.variable_count)

    def _name(self, literal: Literal, statement: _Statement) -> None:
        self._booleans.setdefault(literal, statement)

    def _statement(self, literal: Literal) -> _Statement | None:
        for own, holds in ((literal, True), (negation(literal), False)):
            if term := self._terms.get(own[0]):
                return _Statement(term[0], _Relation.AT_LEAST, own[1] + term[1], holds)
            if named := self._booleans.get(own):
                return named if holds else _Statement(*named[:3], False)
        return None

    def _literal(self, statement: _Statement) -> Literal | None:
        """None unless the engine has one already."""
        loader, (expression, relation, value, holds) = self._loaded.loader, statement
        literal = loader.views.get(expression) or loader.handles.get(expression)
        if literal is None:
            return None
        if relation is _Relation.AT_LEAST:
            literal = at_least(literal, value)
        elif relation is _Relation.EQUALS:
            if not loader.variables.is_encoded(literal):
                return None
            literal = loader.variables.equals(literal, value)
        return literal if holds else negation(literal)
