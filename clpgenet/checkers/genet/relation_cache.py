"""Makes each distinct binary relation once."""

from collections.abc import Hashable, Sequence
from typing import Any

from clpgenet.kernel.relation import Relation, difference_relation, matrix_relation
from clpgenet.model.expressions import Constant, Formula, Lookup, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.traversal import shape

# Differences of values within this fit in 64 bits with room to spare.
MODERATE = 2**61 - 1
# Gate updates that tabulating may take in all; constraints beyond it are not given a matrix.
_TABULATION_BUDGET = 200_000_000


def _size(steps: Sequence[Any]) -> int:
    """Of a `shape`. Each different constant in its look-ups counts as a node."""
    arrays = [parameters[0].distinct for kind, parameters, *_ in steps if kind is Lookup]
    if not arrays:
        return len(steps)
    *others, largest = sorted(arrays, key=len)
    constants = {parameters for kind, parameters, *_ in steps if kind is Constant}
    more = constants.union(*[own for own in others if own is not largest]) - largest
    return len(steps) - len(constants) + len(largest) + len(more)


class RelationCache:
    def __init__(self, most_cells: int) -> None:
        self._most_cells = most_cells
        self._budget = _TABULATION_BUDGET
        self._differences: dict[IntSet, Relation] = {}
        self._made: dict[Hashable, Relation] = {}

    def difference(self, allowed: IntSet) -> Relation:
        """`x - y in allowed`, seen from x. Both variables must be `MODERATE`."""
        relation = self._differences.get(allowed)
        if relation is None:
            relation = self._differences[allowed] = difference_relation(allowed)
        return relation

    def matrix(
        self, constraint: Formula, variables: Sequence[Variable], universes: Sequence[IntSet]
    ) -> Relation | None:
        """The constraint over the variables' possible values, unless that is too much work."""
        from clpgenet.gates.tabulate import tabulate
        from clpgenet.gates.wiring import hidden_steps

        rows, columns = universes[0].size, universes[1].size
        if rows * columns > self._most_cells:
            return None
        steps = shape(constraint, variables)
        key, cost = (steps, *universes), rows * columns * _size(steps)
        affordable = min(self._budget, 8 * self._most_cells)
        if key in self._made or cost > affordable:
            return self._made.get(key)
        cost += rows * columns * hidden_steps(constraint)
        if cost <= affordable:
            self._budget -= cost
            cells = tabulate(constraint, variables, universes)
            self._made[key] = matrix_relation(cells, rows, columns)
        return self._made.get(key)

    def both(self, a: Relation, b: Relation, own: IntSet | None, other: IntSet | None) -> Relation:
        """The conjunction of two relations on variables with these possible values."""
        banded = a.allowed is not None and b.allowed is not None
        key = (a, b) if banded else (a, b, own, other)
        if key not in self._made:
            if a.allowed is not None and b.allowed is not None:
                self._made[key] = self.difference(a.allowed & b.allowed)
            else:
                assert own is not None and other is not None  # as one relation is a matrix
                common = int.from_bytes(a.cells(own, other)) & int.from_bytes(b.cells(own, other))
                cells = common.to_bytes(own.size * other.size)
                self._made[key] = matrix_relation(cells, own.size, other.size)
        return self._made[key]
