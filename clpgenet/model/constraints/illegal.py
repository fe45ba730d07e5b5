"""`illegal`: the operands' values are none of the rows."""

from collections.abc import Iterable, Sequence

from clpgenet.model import logic
from clpgenet.model.constraints import table
from clpgenet.model.constraints.signature import Signature
from clpgenet.model.expressions import Integer, Truth


def illegal(values: Sequence[Integer], rows: Iterable[tuple[int, ...]]) -> Truth:
    return logic.negation(table.table(values, rows))


SIGNATURE = Signature(illegal, table.SIGNATURE.arguments)
