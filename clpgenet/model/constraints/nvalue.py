"""`nvalue`: how many different values a list has."""

from collections.abc import Sequence

from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Variable
from clpgenet.model.intset import IntSet

_VALUES_AN_ITEM = 4  # a literal for a value propagates better than one for a pair


def nvalue(xs: Sequence[Integer]) -> Integer:
    """The values that are taken, or the items that repeat no earlier one, whichever are fewer."""
    if (known := arithmetic.constants(xs)) is not None:
        return len(set(known))
    items = arithmetic.as_expressions(xs)
    domains = [x.domain if type(x) is Variable else IntSet.between(x.low, x.high) for x in items]
    values = IntSet.joining(span for domain in domains for span in domain.spans)
    if values.size <= _VALUES_AN_ITEM * len(items):
        takers = [[x for x, own in zip(items, domains, strict=True) if v in own] for v in values]
        counted = [
            logic.disjunction(logic.compare("=", x, value) for x in own)
            for value, own in zip(values, takers, strict=True)
        ]
    else:
        counted = [
            logic.conjunction(logic.differ(x, earlier) for earlier in items[:place])
            for place, x in enumerate(items)
        ]
    return arithmetic.total(counted)


SIGNATURE = Signature(nvalue, [Argument("xs", Kind.INTEGERS)], gives_integer=True)
