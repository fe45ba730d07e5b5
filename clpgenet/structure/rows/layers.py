"""Joins the diagrams of a row into one graph, with a layer of arcs for each cell."""

from collections.abc import Sequence
from typing import NamedTuple

from clpgenet.source.deadline import Deadline
from clpgenet.structure.rows.diagrams import BROKEN, KEPT, Node

_MOST_STATES = 300  # before a cell. Beyond that, the rules under way are forgotten
_MOST_ARCS = 40_000  # in all the layers that differ

State = tuple[tuple[int, ...], tuple[int, ...]]  # the nodes of the rules under way, and the terms
START: tuple[State, ...] = (((), ()),)


class TooWideError(Exception):
    """The graph would be too large."""


class Layer(NamedTuple):
    """An arc has a state before, an option and a state after. An *option* is the place of the
    cell's value, and then the value of each term that ends here, in the order that they started."""

    number: int
    width: int  # how many states come before it
    arcs: list[tuple[int, int, int]]
    options: list[tuple[int, ...]]
    after: tuple[State, ...]


class Layers:
    """Rules repeat along a row and from row to row, so most layers are shared."""

    def __init__(self, nodes: Sequence[Node], deadline: Deadline) -> None:
        self.all: list[Layer] = []
        self._nodes, self._deadline, self._arcs = nodes, deadline, 0
        self._known: dict[object, Layer] = {}

    def following(
        self, states: tuple[State, ...], rules: frozenset[int], terms: tuple[int, ...], values: int
    ) -> Layer:
        """For a cell with so many values, at which these rules and terms start."""
        key = states, rules, terms, values
        if key not in self._known:
            self._deadline.check()
            moves = self._moves(states, rules - {KEPT}, terms, values)
            if len({after for _, _, after in moves}) > _MOST_STATES:
                moves = [(before, option, ((), after[1])) for before, option, after in moves]
            options = {x: n for n, x in enumerate(sorted({option for _, option, _ in moves}))}
            afters = {x: n for n, x in enumerate(sorted({after for _, _, after in moves}))}
            self._arcs += len(moves)
            if not moves or len(afters) > _MOST_STATES or self._arcs > _MOST_ARCS:
                raise TooWideError
            arcs = [(before, options[option], afters[after]) for before, option, after in moves]
            self._known[key] = Layer(len(self.all), len(states), arcs, list(options), tuple(afters))
            self.all.append(self._known[key])
        return self._known[key]

    def _moves(
        self, states: Sequence[State], rules: frozenset[int], terms: tuple[int, ...], values: int
    ) -> list[tuple[int, tuple[int, ...], State]]:
        nodes, moves = self._nodes, []
        for before, (old_rules, old_terms) in enumerate(() if BROKEN in rules else states):
            checks = [nodes[rule].children for rule in rules.union(old_rules)]
            readings = [nodes[term] for term in old_terms + terms]
            for value in range(values):
                left = {children[value] for children in checks} - {KEPT}
                if BROKEN not in left:
                    ended = [x.children[value] for x in readings if x.is_last]
                    going = [x.children[value] for x in readings if not x.is_last]
                    moves.append((before, (value, *ended), (tuple(sorted(left)), tuple(going))))
        return moves
