"""`count`: how many of a list equal a value."""

from collections.abc import Sequence

from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer
from clpgenet.model.intset import IntSet


def count(xs: Sequence[Integer], value: Integer) -> Integer:
    if isinstance(value, int):
        return arithmetic.count(xs, IntSet.of([value]))
    return arithmetic.total([logic.compare("=", x, value) for x in xs])


SIGNATURE = Signature(
    count, [Argument("xs", Kind.INTEGERS), Argument("v", Kind.INTEGER)], gives_integer=True
)
