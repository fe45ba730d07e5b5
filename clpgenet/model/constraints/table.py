"""`table`: the operands' values are one of the rows."""

from collections.abc import Hashable, Iterable, Sequence

from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expressions
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth


class Table(GlobalConstraint):
    __slots__ = ("rows",)
    rows: frozenset[tuple[int, ...]]

    @property
    def parameters(self) -> Hashable:
        return self.rows

    def apply(self, values: Sequence[int]) -> int:
        return int(tuple(values) in self.rows)

    def decompose(self) -> Truth:
        return logic.disjunction(
            logic.conjunction(
                logic.compare("=", x, cell) for x, cell in zip(self.operands, row, strict=True)
            )
            for row in sorted(self.rows)
        )


def table(values: Sequence[Integer], rows: Iterable[tuple[int, ...]]) -> Truth:
    formula = Table(as_expressions(values))
    formula.rows = frozenset(rows)
    return formula.decided_early(values)


SIGNATURE = Signature(table, [Argument("xs", Kind.INTEGERS), Argument("rows", Kind.ROWS, "xs")])
