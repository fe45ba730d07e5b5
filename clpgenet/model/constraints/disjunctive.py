"""`disjunctive`: no two tasks run at once."""

from collections.abc import Sequence

from clpgenet.model.constraints.cumulative import cumulative
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth


def disjunctive(starts: Sequence[Integer], durations: Sequence[Integer]) -> Truth:
    return cumulative(starts, durations, [1] * len(starts), 1)


SIGNATURE = Signature(
    disjunctive, [Argument("starts", Kind.INTEGERS), Argument("durations", Kind.INTEGERS, "starts")]
)
