"""Makes the engine's variables, and the literals for their values where something needs them."""

from collections.abc import Sequence
from itertools import pairwise

import cython
from cython.cimports.clpgenet.checkers.complete.core.literals import as_literal, as_pair, as_view
from cython.cimports.clpgenet.checkers.complete.core.state import is_true_at_root
from cython.cimports.clpgenet.checkers.complete.loading.pairs import (
    at_least,
    at_most,
    constant,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.propagators.encoding import (
    literal_at,
    position_from,
    value_at,
    values_of,
)
from cython.cimports.clpgenet.kernel.types import Int, Small, Word, gap_between

from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.pairs import FALSE, MODERATE, TRUE, Literal, View
from clpgenet.checkers.complete.propagators.encoding import Encoding
from clpgenet.model.intset import IntSet
from clpgenet.search.follower import Table

# A domain of up to this many values is encoded as soon as an inner one is singled out. A wider one
# gets literals for just those values.
MOST_ENCODED = 256
_POPULAR = 16  # with this many singled out, it is encoded up to this many times that size
_MODERATE = cython.declare(Int, MODERATE)

Choices = dict[int, Literal]  # from each value, in rising order, to the literal for it


class Variables:
    """A variable is encoded if it has a literal for each value. Bounds are those at the root."""

    def __init__(self, engine: Engine) -> None:
        self._engine, self._agenda = engine, engine.agenda
        self.clause, self._add_variable = engine.add_clause, engine.add_variable
        self._state = self._agenda.state
        # All by the variable's first side.
        self._with_holes: dict[int, IntSet] = {}
        self._encoded: list[int] = []
        self._singled_out: dict[tuple[int, int], Literal] = {}
        self._counts: dict[tuple[int, int], None] = {}  # 1, 2, ... as its values are singled out
        self._booleans: dict[Literal, Literal] = {}
        self.tables: list[Table] = [
            self._with_holes,
            self._encoded,
            self._singled_out,
            self._counts,
            self._booleans,
        ]

    def low(self, side: Small) -> Int:
        return self._state.sides.items[side].root_low

    def high(self, side: Small) -> Int:
        return -self._state.sides.items[side ^ 1].root_low

    def bounds(self, view: View) -> tuple[int, int]:
        own = as_view(view)
        return own.offset + self.low(own.side), own.offset + self.high(own.side)

    def is_true(self, literal: Literal) -> bool:
        return is_true_at_root(self._state, as_literal(literal))

    def is_false(self, literal: Literal) -> bool:
        own = as_literal(literal)
        return self.high(own.side) < own.bound

    def new_boolean(self) -> Literal:
        return self._add_variable(0, 1), 1

    def new_term(self, low: int, high: int) -> View:
        """A variable that the search need not fix, since propagation will."""
        return (self._add_variable(low, high, True), 0) if low < high else constant(low)

    def new_variable(self, domain: IntSet, *, is_computed: bool = False) -> View:
        side = self._add_variable(domain.low, domain.high, is_computed)
        if len(domain.spans) > 1:
            self._with_holes[side] = domain
            if 2 < domain.size <= MOST_ENCODED:
                self._encode_values(side, list(domain))
            else:
                self._skip_gaps((side, 0), domain, unless=FALSE)
        return side, 0

    def new_choice(self, choices: Choices) -> View:
        """A term whose value is the one whose literal is true. Exactly one must be."""
        values = list(choices)
        if len(values) <= 2:
            view = self.new_variable(IntSet.of(values), is_computed=True)
            self.tie(choices[values[-1]], at_least(view, values[-1]))
            return view
        side = self._add_variable(values[0], values[-1], True)
        self._encode(side, values, [self._on_boolean(literal) for literal in choices.values()])
        return side, 0

    def encoded_sides(self) -> list[int]:
        return list(self._encoded)

    def is_encoded(self, view: View) -> bool:
        return values_of(self._agenda, view[0]) != cython.NULL

    def is_moderate(self, view: View) -> bool:
        own = as_view(view)
        low, high = own.offset + self.low(own.side), own.offset + self.high(own.side)
        return low > -_MODERATE and high < _MODERATE

    def size(self, view: View) -> int:
        """At least as many values as it has."""
        side: Small = view[0]
        width: Word = gap_between(self.low(side), self.high(side)) + 1
        if self.is_encoded(view):
            return min(width, cython.cast(Word, values_of(self._agenda, side).count))
        domain = self._with_holes.get(side & ~1) if self._with_holes else None
        return width if domain is None else min(width, domain.size)

    def values(self, view: View) -> IntSet:
        """Those that propagation has left, as far as there are literals to tell."""
        if self.is_encoded(view):
            return IntSet.of(self.choices(view))
        if view[0] & ~1 not in self._with_holes:
            return IntSet((self.bounds(view),))
        own = IntSet((self.bounds((view[0] & ~1, 0)),)) & self._with_holes[view[0] & ~1]
        return own.preimage(-1, view[1]) if view[0] & 1 else own.preimage(1, -view[1])

    def choices(self, view: View) -> Choices:
        """The values left, and their literals. It encodes the variable, whatever its size."""
        return self._engine.choices(view) if self.encode(view) else self._choices_by_bounds(view)

    def encode(self, view: View) -> bool:
        """False, if it has so few values left that its bounds tell them apart."""
        if self.is_encoded(view):
            return True
        side = view[0] & ~1
        low, high = self.low(side), self.high(side)
        if gap_between(low, high) < 2:
            return False
        values = list(self.values((side, 0)) if side in self._with_holes else range(low, high + 1))
        if len(values) <= 2:
            return False
        self.clause([(side, values[0])])
        self.clause([(side ^ 1, -values[-1])])
        self._encode_values(side, values)
        return True

    def _choices_by_bounds(self, view: View) -> Choices:
        """With no values, its bounds are in a hole, and propagation is about to fail."""
        if view[0] & ~1 in self._with_holes:
            values = list(self.values(view))
        else:
            low, high = self.bounds(view)
            values = [low, high] if low < high else [low]
        if len(values) < 2:
            return dict.fromkeys(values, TRUE)
        return {values[0]: at_most(view, values[0]), values[1]: at_least(view, values[1])}

    def _encode_values(self, side: int, values: Sequence[int]) -> None:
        add, known = self._add_variable, self._singled_out.get
        literals = [known((side, value)) or (add(0, 1, False, side), 1) for value in values]
        self._encode(side, values, literals)

    def _encode(self, side: int, values: Sequence[int], literals: Sequence[Literal]) -> None:
        self._encoded.append(side)
        Encoding(self._agenda, side, values, literals)

    def _literal_for(self, view: View, value: int) -> Literal:
        """For `view = value`, on an encoded variable."""
        x, own = values_of(self._agenda, view[0]), value - view[1]
        if not value_at(x, 0) <= own <= value_at(x, x.count - 1):
            return FALSE
        position = position_from(x, own)
        return as_pair(literal_at(x, position)) if value_at(x, position) == own else FALSE

    def equals(self, view: View, value: int) -> Literal:
        if self.is_encoded(view):
            return self._literal_for(view, value)
        side, own = view[0] & ~1, view[1] - value if view[0] & 1 else value - view[1]
        low, high = self.bounds(view)
        if not low <= value <= high:
            return FALSE
        if value in (low, high):
            return at_most(view, low) if value == low else at_least(view, high)
        is_popular = (side, _POPULAR) in self._counts and self.size(view) <= _POPULAR * MOST_ENCODED
        if is_popular or self.size(view) <= MOST_ENCODED:
            return self.choices(view).get(value, FALSE)
        if (side, own) not in self._singled_out:
            literal = self._singled_out[side, own] = self._add_variable(0, 1, False, side), 1
            count = 1
            while count <= _POPULAR and (side, count) in self._counts:
                count += 1
            self._counts[side, count] = None
            self.tie_all(literal, [at_least(view, value), at_most(view, value)])
        return self._singled_out[side, own]

    def confine(self, view: View, allowed: IntSet, when: Literal = TRUE) -> None:
        """`when -> view in allowed`."""
        low, high = self.bounds(view)
        unless = negation(when)
        if len(allowed.spans) > 1:
            allowed &= IntSet(((low, high),))
        if not allowed:
            self.clause([unless])
            return
        least, most = allowed.low, allowed.high
        self.clause([unless, at_least(view, least)])
        self.clause([unless, at_most(view, most)])
        if len(allowed.spans) == 1:
            return
        if not self.is_encoded(view) and self.size(view) > MOST_ENCODED:
            self._skip_gaps(view, allowed, unless=unless)
            return
        kept = [unless]
        for value, literal in self.choices(view).items():
            if value in allowed:
                kept.append(literal)
            elif least < value < most:
                self.clause([unless, negation(literal)])
        if when != TRUE:
            self.clause(kept)

    def _skip_gaps(self, view: View, allowed: IntSet, unless: Literal) -> None:
        for (_, before), (after, _) in pairwise(allowed.spans):
            self.clause([unless, at_most(view, before), at_least(view, after)])

    def as_integer(self, literal: Literal) -> View:
        """1 if it is true, and else 0."""
        if self.is_true(literal) or self.is_false(literal):
            return constant(1 if self.is_true(literal) else 0)
        side, bound = self._on_boolean(literal)
        return side, 1 - bound

    def _on_boolean(self, literal: Literal) -> Literal:
        """The same truth, on a variable with just the two values on either side of it."""
        if self.bounds((literal[0], 1 - literal[1])) == (0, 1) and abs(literal[1]) < MODERATE:
            return literal
        if negation(literal) in self._booleans:
            return negation(self._booleans[negation(literal)])
        if literal not in self._booleans:
            self._booleans[literal] = self.new_boolean()
            self.tie(self._booleans[literal], literal)
        return self._booleans[literal]

    def signs_of(self, view: View, value: int) -> set[Literal]:
        """Literals that hold if it has this value, with any Boolean that was made for one."""
        literals = {self.equals(view, value), at_least(view, value), at_most(view, value)}
        known = self._booleans
        opposites = {negation(known[negation(x)]) for x in literals if negation(x) in known}
        return literals | opposites | {known[x] for x in literals if x in known}

    def tie(self, first: Literal, second: Literal) -> None:
        self.tie_all(first, [second])

    def tie_all(self, whole: Literal, parts: Sequence[Literal]) -> None:
        """`whole <-> and(parts)`."""
        unless = negation(whole)
        for part in parts:
            self.clause([unless, part])
        self.clause([whole] + [negation(part) for part in parts])

    def any_of(self, literals: Sequence[Literal]) -> Literal:
        if len(literals) == 1:
            return literals[0]
        whole = self.new_boolean()
        for literal in literals:
            self.clause([whole, negation(literal)])
        self.clause([negation(whole), *literals])
        return whole
