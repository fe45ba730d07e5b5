"""`lex_lesseq`: one list comes before another in dictionary order, or equals it."""

from collections.abc import Hashable, Sequence

from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.base import GlobalConstraint, check_room
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth


class Lexicographic(GlobalConstraint):
    """The operands are the two lists, which are of one length."""

    __slots__ = ("may_be_equal",)
    may_be_equal: bool

    @property
    def parameters(self) -> Hashable:
        return self.may_be_equal

    def apply(self, values: Sequence[int]) -> int:
        xs, ys = list(values[: len(values) // 2]), list(values[len(values) // 2 :])
        return int(xs < ys or (self.may_be_equal and xs == ys))

    def decompose(self) -> Truth:
        n = len(self.operands) // 2
        rest: Truth = self.may_be_equal
        for x, y in zip(reversed(self.operands[:n]), reversed(self.operands[n:]), strict=True):
            decides = logic.disjunction([logic.compare("<", x, y), rest])
            rest = logic.conjunction([logic.compare("<=", x, y), decides])
        return rest


def lex_lesseq(xs: Sequence[Integer], ys: Sequence[Integer], *, may_be_equal: bool = True) -> Truth:
    check_room([*xs, *ys])
    formula = Lexicographic(arithmetic.as_expressions([*xs, *ys]))
    formula.may_be_equal = may_be_equal
    return formula.decided_early([*xs, *ys])


SIGNATURE = Signature(
    lex_lesseq, [Argument("xs", Kind.INTEGERS), Argument("ys", Kind.INTEGERS, "xs")]
)
