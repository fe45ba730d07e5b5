"""Reads comparisons as sums that must not be positive."""

from collections.abc import Iterable
from typing import NamedTuple

from clpgenet.model.expressions import Constant, Expression, Formula, Linear, Minimum, Or, Sum
from clpgenet.model.intset import INFINITY
from clpgenet.model.logic import unwrap

_MOST_PARTS = 10_000  # shared parts could make an opened expression far larger than the model


class Lag(NamedTuple):
    """What is left of a sum once its times are taken out: weighted terms, plus a constant."""

    terms: tuple[tuple[Expression, int], ...]
    constant: int


class Total(NamedTuple):
    terms: dict[Expression, int]
    constant: int

    def without(self, *times: Expression | None) -> Lag:
        return Lag(
            tuple([term for term in self.terms.items() if term[0] not in times]), self.constant
        )


def opened(weighted: Iterable[tuple[Expression, int]], constant: int = 0) -> Total:
    """With the sums inside it taken apart."""
    terms: dict[Expression, int] = {}
    waiting = list(weighted)
    most = len(waiting) + _MOST_PARTS
    for node, weight in waiting:
        if type(node) is Constant:
            constant += weight * node.low
        elif type(node) is Sum and len(waiting) <= most:
            constant += weight * node.offset
            waiting += zip(node.operands, [weight * own for own in node.coefficients], strict=True)
        else:
            terms[node] = terms.get(node, 0) + weight
    return Total({node: weight for node, weight in terms.items() if weight}, constant)


def excesses(formula: Formula) -> list[Total] | None:
    """The formula holds exactly when none of them is above 0."""
    if type(formula) is not Linear or len(formula.allowed.spans) != 1:
        return None
    low, high = formula.allowed.spans[0]
    terms = list(zip(formula.operands, formula.coefficients, strict=True))
    waiting = [opened(terms, -high)] if high < INFINITY else []
    if low > -INFINITY:
        waiting.append(opened([(node, -weight) for node, weight in terms], low))
    found = []
    for total in waiting:
        least = [x for x, weight in total.terms.items() if type(x) is Minimum and weight == -1]
        if len(least) == 1 and len(waiting) < _MOST_PARTS:
            others = total.without(*least).terms
            waiting += [opened([*others, (x, -1)], total.constant) for x in least[0].operands]
        else:
            found.append(total)
    return found


def alternatives(formula: Formula) -> list[Formula]:
    """The formula with every `or` taken apart."""
    found, waiting, seen = [], [formula], set()
    while waiting:
        part = unwrap(waiting.pop())
        if part not in seen:
            seen.add(part)
            if type(part) is Or:
                waiting += reversed(part.operands)
            else:
                found.append(part)
    return found
