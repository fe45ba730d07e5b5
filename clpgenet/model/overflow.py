"""The refusal of an expression that could leave 64 bits."""

from collections.abc import Iterable, Mapping

from clpgenet.model.expressions import Expression, Variable
from clpgenet.model.traversal import scope
from clpgenet.source.errors import ClpError

_MOST_NAMED = 3


class TooLargeError(ClpError):
    """Tighter bounds may mend it, so a front end can try again."""

    size = 0  # the most that the expression could be, either side of 0

    @classmethod
    def reaching(cls, size: int) -> "TooLargeError":
        error = cls("this expression could leave 64 bits; give its variables smaller domains")
        error.size = size
        return error

    def naming(self, operands: Iterable[object], names: Mapping[str, str] = {}) -> "TooLargeError":
        """The same, ending with the widest variables in the operands. `names` has better ones."""
        waiting, found = list(operands), set[Variable]()
        for operand in waiting:
            if isinstance(operand, list | tuple):
                waiting += operand
            elif isinstance(operand, Expression):
                found.update(scope(operand))
        widest = sorted(found, key=lambda x: (-max(-x.low, x.high), x.index))[:_MOST_NAMED]
        ranges = ", ".join(f"`{names.get(x.name, x.name)}` is in {x.low}..{x.high}" for x in widest)
        return TooLargeError(self.message + f" ({ranges})" * bool(widest), self.span)
