"""`lex_less`: one list comes before another in dictionary order."""

from collections.abc import Sequence

from clpgenet.model.constraints import lex_lesseq
from clpgenet.model.constraints.signature import Signature
from clpgenet.model.expressions import Integer, Truth


def lex_less(xs: Sequence[Integer], ys: Sequence[Integer]) -> Truth:
    return lex_lesseq.lex_lesseq(xs, ys, may_be_equal=False)


SIGNATURE = Signature(lex_less, lex_lesseq.SIGNATURE.arguments)
