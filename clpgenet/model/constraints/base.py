"""What every global constraint gives."""

from collections.abc import Sequence

from clpgenet.model.arithmetic import as_expressions, check_bounds
from clpgenet.model.expressions import Constant, Expression, Formula, Integer, Truth


class GlobalConstraint(Formula):
    """`apply` is its definition. An engine with no speed-up for it runs `decompose` instead."""

    __slots__ = ()

    def decompose(self) -> Truth:
        """The same truth in simpler nodes. It has no variables of its own, so it can be negated."""
        raise NotImplementedError

    def decided_early(self, arguments: Sequence[Integer]) -> Truth:
        """Its truth value if the arguments are all constants, and otherwise itself."""
        if all(isinstance(argument, int) for argument in arguments):
            return bool(self.apply([operand.low for operand in self.operands]))
        return self


def plain(operand: Expression) -> Integer:
    """A constant as a Python integer, which the builders fold."""
    return operand.low if type(operand) is Constant else operand


def check_room(values: Sequence[Integer], added_up: int = 0) -> None:
    """Refuse, while there is a place to name, values too large for an engine to add a few of them
    and `added_up` more."""
    largest = max([max(-x.low, x.high) for x in as_expressions(values)], default=0)
    check_bounds(0, largest * (16 + added_up))
