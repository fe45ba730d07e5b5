"""For a nest of `max` and sums over a permutation, such as the makespan of a flow shop.

A *path* takes one operand of each `max`. That leaves a sum which is never above the cost, and whose
least is an assignment problem. The first path is the longest when every term is at its mean: it
runs along the busiest machine, with a head and a tail. Its terms are then discounted, so that the
next path takes another machine.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from operator import mul

from clpgenet.checkers.bounds.assignment import assign
from clpgenet.checkers.bounds.steps import Step
from clpgenet.model.expressions import Expression, Maximum, Sum
from clpgenet.model.traversal import fold
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.arrangements import Arrangement, find_arrangements
from clpgenet.structure.choices import with_choices
from clpgenet.structure.earliest import with_earliest_values
from clpgenet.structure.schedules.lags import Total
from clpgenet.structure.tabulation import Numbers, least_sum

_PATHS = 6
_DISCOUNT = 0.1
_MOST_CELLS = 8_000_000  # of the terms' columns
_WORK_A_NODE = 1_000


def critical_path_bounds(structure: Structure, deadline: Deadline) -> Iterator[Step]:
    if not structure.find(find_arrangements, deadline):
        return iter(())
    structure = structure.find(with_choices, deadline).find(with_earliest_values, deadline)
    assert structure.cost
    nodes: dict[Expression, None] = {}
    fold(structure.cost, lambda node, parts: deadline.check(), nodes, _raising_operands)
    if not any(type(node) is Maximum for node in nodes):
        return iter(())
    nests = [
        _Nest(list(nodes), arrangement, deadline)
        for arrangement in structure.find(find_arrangements, deadline)
        if len(nodes) * len(arrangement.values) <= _MOST_CELLS
    ]
    return chain(*[nest.steps() for nest in nests if nest.singles])


def _raising_operands(node: Expression) -> Sequence[Expression]:
    if type(node) is Sum:
        return [x for x, weight in zip(node.operands, node.coefficients, strict=True) if weight > 0]
    return node.operands if type(node) is Maximum else ()


class _Nest:
    def __init__(self, nodes: list[Expression], arrangement: Arrangement, deadline: Deadline):
        """Each node comes after its operands, and the cost is last."""
        self._arrangement, self._cost = arrangement, nodes[-1]
        self._inner = [node for node in nodes if type(node) in (Sum, Maximum)]
        self._leaves = dict.fromkeys(x for node in self._inner for x in node.operands)
        self.singles: dict[Expression, tuple[int, Numbers]] = {}
        for node in self._inner:
            self._leaves.pop(node, None)
        for node in self._leaves:
            deadline.check()
            if single := arrangement.single(node):
                self.singles[node] = single

    def steps(self) -> Iterator[Step]:
        allowed = self._arrangement.allowed
        means = {x: float(own[allowed[at]].mean()) for x, (at, own) in self.singles.items()}
        for _ in range(_PATHS):
            terms, constant = self._longest_path(means)
            read = {x: terms.pop(x) for x in list(terms) if x in means}
            prices = self._arrangement.prices(read, Deadline())
            constant += prices.constant + least_sum(terms.items())
            yield Step(_WORK_A_NODE * (len(self._inner) + len(self._leaves)))
            yield from assign(prices.singles, allowed, constant)
            for x, weight in read.items():
                means[x] -= _DISCOUNT * abs(means[x]) * (1 if weight > 0 else -1)

    def _longest_path(self, means: Mapping[Expression, float]) -> Total:
        """The means only choose the path."""
        values = {node: means.get(node, node.low) for node in self._leaves}
        for node in self._inner:
            parts = [values[x] for x in node.operands]
            if type(node) is Sum:
                values[node] = sum(map(mul, node.coefficients, parts), node.offset)
            else:
                values[node] = max(parts)
        weights, terms, constant = Counter({self._cost: 1}), Counter[Expression](), 0
        for node in reversed(self._inner):
            if not (weight := weights.pop(node, 0)):
                continue
            if type(node) is Sum:
                constant += weight * node.offset
                for x, own in zip(node.operands, node.coefficients, strict=True):
                    (weights if own > 0 else terms)[x] += weight * own
            else:
                weights[max(node.operands, key=values.__getitem__)] += weight
        terms.update(weights)
        return Total(dict(terms), constant)
