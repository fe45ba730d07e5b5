"""Finds an `alldifferent` that a model states only in pairs, such as a clique in a graph."""

from collections.abc import Callable, Iterable
from functools import reduce
from operator import or_

from clpgenet.model.expressions import Formula, Linear, Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.logic import DIFFERENCE
from clpgenet.source.deadline import Deadline

_MOST_SEEDS = 200
_MOST_STEPS = 200_000
_MOST_CLIQUES = 10


def tight_cliques(
    constraints: Iterable[Formula], domain: Callable[[Variable], IntSet], deadline: Deadline
) -> list[list[Variable]]:
    """Groups that must all differ and have no value to spare, the largest first. Greedy."""
    rivals: dict[int, set[int]] = {}
    variables: dict[int, Variable] = {}
    for constraint in constraints:
        deadline.check()
        if type(constraint) is Linear and constraint.coefficients == DIFFERENCE:
            x, y = constraint.operands
            if type(x) is Variable and type(y) is Variable and 0 not in constraint.allowed:
                variables[x.index], variables[y.index] = x, y
                rivals.setdefault(x.index, set()).add(y.index)
                rivals.setdefault(y.index, set()).add(x.index)
    found, steps = set(), 0
    for seed in sorted(rivals, key=lambda index: -len(rivals[index]))[:_MOST_SEEDS]:
        clique, candidates = [seed], rivals[seed]
        while candidates and steps < _MOST_STEPS:
            deadline.check()
            steps += sum(min(len(candidates), len(rivals[other])) for other in candidates) // 16
            clique.append(max((len(rivals[other] & candidates), other) for other in candidates)[1])
            candidates = candidates & rivals[clique[-1]]
        if 2 < len(clique) >= reduce(or_, (domain(variables[index]) for index in clique)).size:
            found.add(tuple(sorted(clique)))
    largest = sorted(found, key=lambda clique: (-len(clique), clique))[:_MOST_CLIQUES]
    return [[variables[index] for index in clique] for clique in largest]
