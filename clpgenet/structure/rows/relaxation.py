"""Reads a model as rows and tallies. What cannot be read is dropped, or counted at its least."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.rows.diagrams import Diagrams, Part
from clpgenet.structure.rows.layers import START, Layer, Layers, TooWideError
from clpgenet.structure.rows.lines import Row, rows_of
from clpgenet.structure.rows.tallies import LARGEST, Tallies, Tally, Terms

Amounts = tuple[list[int], list[int]]  # options, and what each adds to a sum


class Relaxation(NamedTuple):
    """Every solution is a path through the layers that takes only open options, and keeps each
    tally's `amounts` to its limits. It costs at least `constant`, `costs` and the tallies' prices.

    Options are numbered on from layer to layer. The rows come one after another, with a single
    state between two.
    """

    path: list[Layer]
    is_open: list[bool]
    constant: int
    costs: Amounts
    tallies: list[Tally]
    amounts: list[Amounts]


def find_relaxation(structure: Structure, deadline: Deadline) -> Relaxation | None:
    assert structure.cost
    rows = list(rows_of(structure, deadline))
    diagrams = Diagrams(rows, deadline)
    tallies, rules = Tallies(diagrams, deadline), []
    tallies.add_cost(structure.cost)
    if not tallies.cost and not any(tally.prices for tally in tallies.all.values()):
        return None
    for constraint in structure.constraints:
        deadline.check()
        if rule := diagrams.part(constraint, is_rule=True):
            rules.append(rule)
        else:
            tallies.add_constraint(constraint)
    kept = [x for x in tallies.all.values() if x.prices or (x.low, x.high) != (x.least, x.most)]
    if not kept:
        return None
    terms = dict.fromkeys(part for own in (tallies.cost, *(x.terms for x in kept)) for part in own)
    path = _Path(structure, diagrams, deadline)
    try:
        path.lay(rows, rules, terms)
    except TooWideError:
        return None
    costs, *amounts = [path.amounts(own) for own in (tallies.cost, *(x.terms for x in kept))]
    return Relaxation(path.layers, path.is_open, tallies.constant, costs, kept, amounts)


class _Path:
    def __init__(self, structure: Structure, diagrams: Diagrams, deadline: Deadline) -> None:
        self.layers: list[Layer] = []
        self.is_open: list[bool] = []
        self._domains, self._nodes, self._deadline = structure.domains, diagrams.nodes, deadline
        self._shared = Layers(diagrams.nodes, deadline)
        self._values: dict[Part, list[tuple[int, int]]] = {}  # of a term, by option, unless 0

    def lay(self, rows: Sequence[Row], rules: Iterable[Part], terms: Iterable[Part]) -> None:
        starting_rules, starting_terms = _by_cell(rules), _by_cell(terms)
        for number, row in enumerate(rows):
            values, states, going = list(row.values), START, list[Part]()
            for cell, variable in enumerate(row.cells):
                self._deadline.check()
                own = starting_terms.get((number, cell), [])
                long = [part for part in own if not self._nodes[part.root].is_last]
                new_rules = frozenset([x.root for x in starting_rules.get((number, cell), ())])
                roots = tuple([part.root for part in long])
                layer = self._shared.following(states, new_rules, roots, len(values))
                is_last = [self._nodes[node].is_last for node in states[0][1]]
                ended = [part for part, ends in zip(going, is_last, strict=True) if ends]
                going = [part for part, ends in zip(going, is_last, strict=True) if not ends] + long
                self._add(
                    layer,
                    [values[x[0]] in self._domains[variable.index] for x in layer.options],
                    own,
                    ended,
                )
                states = layer.after

    def _add(
        self, layer: Layer, is_open: list[bool], starting: list[Part], ended: list[Part]
    ) -> None:
        first = len(self.is_open)
        options = [(first + n, x) for n, x in enumerate(layer.options) if is_open[n]]
        for part in starting:
            children, is_last = self._nodes[part.root]
            if is_last:
                self._values[part] = [(n, children[x[0]]) for n, x in options if children[x[0]]]
        for place, part in enumerate(ended, 1):
            self._values[part] = [(n, x[place]) for n, x in options if x[place]]
        self.layers.append(layer)
        self.is_open += is_open

    def amounts(self, terms: Terms) -> Amounts:
        """One beyond `LARGEST` is for values outside an earlier cell's domain."""
        self._deadline.check()
        options, amounts = [], []
        for part, weight in terms.items():
            for option, value in self._values[part]:
                if abs(value) <= LARGEST:
                    options.append(option)
                    amounts.append(weight * value)
        return options, amounts


def _by_cell(parts: Iterable[Part]) -> dict[tuple[int, int], list[Part]]:
    found = defaultdict(list)
    for part in parts:
        found[part.row, part.cell].append(part)
    return found
