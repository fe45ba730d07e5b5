"""`regular`: a deterministic automaton accepts the operands' values."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.signature import Argument, Kind, Signature
from clpgenet.model.expressions import Integer, Truth
from clpgenet.model.intset import IntSet
from clpgenet.source.errors import ClpError


class Regular(GlobalConstraint):
    """`moves` gives the next state for a state and a value. With none, the automaton rejects."""

    __slots__ = ("finals", "moves", "start")
    moves: Mapping[tuple[int, int], int]
    start: int
    finals: IntSet

    @property
    def parameters(self) -> Hashable:
        return frozenset(self.moves.items()), self.start, self.finals

    def apply(self, values: Sequence[int]) -> int:
        state = self.start
        for value in values:
            if (state, value) not in self.moves:
                return 0
            state = self.moves[state, value]
        return int(state in self.finals)

    def decompose(self) -> Truth:
        """Each state is looked up from the one before. States and values are numbered from 1, and
        0 stands for any other."""
        states = _numbered([self.start, *self.moves.values()])
        symbols = _numbered(value for _, value in self.moves)
        width = len(symbols) + 1
        cells = [0] * (width * (len(states) + 1))
        for (state, value), following in self.moves.items():
            if state in states:
                cells[states[state] * width + symbols[value]] = states[following]
        table, here = arithmetic.Options(cells), arithmetic.as_expression(1)
        for x in self.operands:
            symbol = [(number, logic.compare("=", x, value)) for value, number in symbols.items()]
            place = arithmetic.as_expression(arithmetic.weighted_sum([(width, here), *symbol]))
            here = table.element(place, 0)
        return logic.within(
            here, IntSet.of(n for state, n in states.items() if state in self.finals)
        )


def _numbered(items: Iterable[int]) -> dict[int, int]:
    return {item: number for number, item in enumerate(dict.fromkeys(items), 1)}


def regular(
    values: Sequence[Integer], moves: Iterable[tuple[int, ...]], start: int, finals: IntSet
) -> Truth:
    following: dict[tuple[int, int], int] = {}
    for state, value, target in moves:
        if following.setdefault((state, value), target) != target:
            raise ClpError(
                f"state {state} has two moves for the value {value}: "
                f"to {following[state, value]} and to {target}"
            )
    formula = Regular(arithmetic.as_expressions(values))
    formula.moves, formula.start, formula.finals = following, start, finals
    return formula.decided_early(values)


SIGNATURE = Signature(
    regular,
    [
        Argument("xs", Kind.INTEGERS),
        Argument("moves", Kind.ROWS, 3),
        Argument("start", Kind.CONSTANT),
        Argument("finals", Kind.SET),
    ],
)
