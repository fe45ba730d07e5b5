"""`ascending`: the operands differ, and each is at least its gap above the one before."""

from itertools import pairwise

from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expressions, total
from clpgenet.model.constraints.alldifferent import all_different
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.source.errors import ClpError


class Ascending(GlobalConstraint):
    __slots__ = ("gaps",)

    @property
    def parameters(self):
        return self.gaps

    def apply(self, values):
        steps = zip(pairwise(values), self.gaps[1:], strict=True)
        return int(len(set(values)) == len(values) and all(a + gap <= b for (a, b), gap in steps))

    def decompose(self):
        steps = zip(pairwise(self.operands), self.gaps[1:], strict=True)
        apart = [logic.compare("<=", total([a, gap]), b) for (a, b), gap in steps]
        return logic.conjunction([all_different(self.operands), *apart])


def ascending(values, gaps):
    if min(gaps, default=0) < 0:
        raise ClpError("a gap cannot be negative")
    formula = Ascending(as_expressions(values))
    formula.gaps = tuple(gaps)
    return formula.decided_early(values)


SIGNATURE = Signature(
    ascending, [Argument("xs", Kind.INTEGERS), Argument("gaps", Kind.CONSTANTS, "xs")]
)
