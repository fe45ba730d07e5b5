"""What every global constraint gives."""

from collections.abc import Sequence

from clpgenet.model.expressions import Formula, Integer, Truth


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
