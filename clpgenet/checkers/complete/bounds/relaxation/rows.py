"""Reads what is linear in the engine's constraints, as rows over its variables."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.pairs import TRUE, Literal, View
from clpgenet.checkers.complete.loading.variables import Variables
from clpgenet.checkers.complete.propagators.at_most_one import AtMostOne
from clpgenet.checkers.complete.propagators.linear import Linear
from clpgenet.checkers.complete.propagators.precedences import Precedences
from clpgenet.model.intset import INFINITY
from clpgenet.source.deadline import Deadline

_MOST_VALUES_IN_A_BOUND = 64

Weighted = Iterable[tuple[int, int]]  # weights and sides


class Row(NamedTuple):
    """`lower <= sum(weight * variable) <= upper`, with each variable as its first side."""

    terms: tuple[tuple[int, int], ...]
    lower: int
    upper: int
    magnitude: int


class Rows:
    """`firm` rows are all given to the solver. `lazy` ones wait until its optimum breaks them."""

    def __init__(self, engine: Engine, variables: Variables, deadline: Deadline) -> None:
        self._variables = variables
        # Cuts are made later, perhaps in a newer scope, whose facts they must not rest on.
        self._lows = [engine.bounds((side, 0))[0] for side in range(2 * engine.variable_count)]
        self._truths: dict[Literal, tuple[list[tuple[int, int]], int] | None] = {}
        self._found: dict[tuple[tuple[int, int], ...], tuple[Row, bool]] = {}
        for side in variables.encoded_sides():
            deadline.check()
            self._read_encoding(side)
        for propagator in engine.agenda.propagators:
            deadline.check()
            self._read(propagator)
        for number, clause in enumerate(engine.stated_clauses()):
            if number % 256 == 0:
                deadline.check()
            self._read_clause(clause)

    @property
    def firm(self) -> list[Row]:
        return [row for row, is_firm in self._found.values() if is_firm]

    @property
    def lazy(self) -> list[Row]:
        return [row for row, is_firm in self._found.values() if not is_firm]

    def bounds(self, view: View) -> tuple[int, int]:
        """As they were when the rows were read."""
        low, high = self._bounds(view[0])
        return low + view[1], high + view[1]

    def sum_row(self, weighted: Sequence[tuple[int, View]], lower: int, upper: int) -> Row | None:
        offset = sum(weight * shift for weight, (_, shift) in weighted)
        return self._row([(weight, side) for weight, (side, _) in weighted], offset, lower, upper)

    def count_row(self, literals: Iterable[Literal], lower: int, upper: int) -> Row | None:
        """Between these many of the literals are true."""
        truths = list(map(self.truth, literals))
        known = [truth for truth in truths if truth is not None]
        terms, offset = [t for own, _ in known for t in own], sum(k for _, k in known)
        return self._row(terms, offset, lower, upper) if len(known) == len(truths) else None

    def truth(self, literal: Literal) -> tuple[list[tuple[int, int]], int] | None:
        """Terms and a constant that add up to 1 if it is true, and else to 0; if there are any.

        Ask for each literal of a later cut at once, while the scope is the same.
        """
        if literal not in self._truths:
            self._truths[literal] = self._new_truth(literal)
        return self._truths[literal]

    def _bounds(self, side: int) -> tuple[int, int]:
        return self._lows[side], -self._lows[side ^ 1]

    def _new_truth(self, literal: Literal) -> tuple[list[tuple[int, int]], int] | None:
        side, bound = literal
        low, high = self._bounds(side)
        if not low < bound <= high:
            return [], int(bound <= low)
        if high - low == 1:
            return [(1, side)], -low
        if not self._variables.is_encoded((side, 0)) or high - low > _MOST_VALUES_IN_A_BOUND:
            return None
        terms, offset = [], 0
        for value, own in self._variables.choices((side, 0)).items():
            if value >= bound:  # an encoding's literals are on Booleans
                terms.append((1, own[0]))
                offset += 1 - own[1]
        return terms, offset

    def _read_encoding(self, side: int) -> None:
        choices = self._variables.choices((side, 0))
        if len(choices) > 1:
            self.keep(self.count_row(choices.values(), 1, 1), is_firm=True)
            least = min(choices)
            terms = [(value - least, own[0]) for value, own in choices.items()]
            offset = least + sum((value - least) * (1 - own[1]) for value, own in choices.items())
            self.keep(self._row([*terms, (1, side ^ 1)], offset, 0, 0), is_firm=True)

    def _read(self, propagator: object) -> None:
        if isinstance(propagator, Linear):
            terms, limit, condition = propagator.describe()
            self._read_sum(terms, 0, limit, condition, is_firm=condition == TRUE)
        elif isinstance(propagator, Precedences):
            for source, gap, target, condition in propagator.describe():
                self._read_sum([(1, source), (1, target ^ 1)], gap, 0, condition, is_firm=False)
        elif isinstance(propagator, AtMostOne):
            literals, condition = propagator.describe()
            truths = [truth for truth in map(self.truth, literals) if truth is not None]
            terms, offset = [t for own, _ in truths for t in own], sum(k for _, k in truths)
            self._read_sum(terms, offset, 1, condition, is_firm=condition == TRUE)

    def _read_sum(
        self,
        terms: Sequence[tuple[int, int]],
        offset: int,
        limit: int,
        when: Literal,
        is_firm: bool,
    ) -> None:
        """A false condition lifts the limit to the most that the sum can be."""
        if when != TRUE:
            most = offset + sum(weight * self._bounds(side)[1] for weight, side in terms)
            if most <= limit or (truth := self.truth(when)) is None:
                return
            terms = [*terms, *((weight * (most - limit), side) for weight, side in truth[0])]
            offset, limit = offset + truth[1] * (most - limit), most
        self.keep(self._row(terms, offset, -INFINITY, limit), is_firm)

    def _read_clause(self, clause: Sequence[Literal]) -> None:
        """One literal may be a plain bound, which the others let go of."""
        bounds = [literal for literal in clause if self.truth(literal) is None]
        others = [literal for literal in clause if literal not in bounds] if bounds else clause
        row = self.count_row(others, 1, INFINITY) if not bounds else None
        if len(bounds) == 1:
            side, bound = bounds[0]
            fall = bound - self._bounds(side)[0]
            truths = [truth for truth in map(self.truth, others) if truth is not None]
            terms = [(fall * weight, own) for parts, _ in truths for weight, own in parts]
            row = self._row([(1, side), *terms], fall * sum(k for _, k in truths), bound, INFINITY)
        self.keep(row, is_firm=False)

    def _row(self, weighted: Weighted, offset: int, lower: int, upper: int) -> Row | None:
        """With its first weight positive, and None if the bounds already see to it."""
        weights: defaultdict[int, int] = defaultdict(int)
        for weight, side in weighted:
            weights[side & ~1] += -weight if side & 1 else weight
        terms, least, most, size = [], 0, 0, 1
        for side, weight in sorted(weights.items()):
            low, high = self._bounds(side)
            if low == high or weight == 0:
                offset += weight * low
                continue
            terms.append((weight, side))
            least, most = (
                least + min(weight * low, weight * high),
                most + max(weight * low, weight * high),
            )
            size += abs(weight) * max(-low, high)
        has_lower = lower != -INFINITY and -INFINITY < lower - offset < INFINITY
        has_upper = upper != INFINITY and -INFINITY < upper - offset < INFINITY
        lower = lower - offset if has_lower and lower - offset > least else -INFINITY
        upper = upper - offset if has_upper and upper - offset < most else INFINITY
        ends = [abs(end) for end in (lower, upper) if abs(end) != INFINITY]
        if not terms or not ends or max(abs(weight) for weight, _ in terms) >= INFINITY:
            return None
        if terms[0][0] < 0:
            terms, lower, upper = [(-weight, side) for weight, side in terms], -upper, -lower
        return Row(tuple(terms), lower, upper, min(max(size, *ends), INFINITY))

    def keep(self, row: Row | None, is_firm: bool) -> None:
        """Two on the same sum become one."""
        if row is None:
            return
        if row.terms in self._found:
            old, was_firm = self._found[row.terms]
            ends = max(old.lower, row.lower), min(old.upper, row.upper)
            if ends[0] > ends[1]:  # propagation will see to it
                return
            row, is_firm = (
                Row(row.terms, *ends, max(old.magnitude, row.magnitude)),
                is_firm or was_firm,
            )
        self._found[row.terms] = row, is_firm
