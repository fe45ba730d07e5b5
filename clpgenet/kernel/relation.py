"""What all the constraints on two variables allow: bands of differences, or a bit matrix."""

import cython
from cython.cimports.clpgenet.kernel.arena import Arena, zero_words
from cython.cimports.clpgenet.kernel.bit_words import bit
from cython.cimports.clpgenet.kernel.domains import (
    BOUND,
    Domains,
    Var,
    has_between,
    has_holes,
    is_fixed,
    live_between,
    next_live,
    position_from,
    value_at,
)
from cython.cimports.clpgenet.kernel.relation import FAR, RulePointer, is_matrix
from cython.cimports.clpgenet.kernel.spans import copy_spans, is_member
from cython.cimports.clpgenet.kernel.types import Flag, Int, Ref

from clpgenet.model.intset import IntSet


class Relation:
    """Seen from one variable, `own`; `reverse` is the view from the other."""

    def __cinit__(self) -> None:
        self.rule.relation = cython.cast(Ref, self)
        self.arena = Arena()
        self.allowed: IntSet | None = None  # the differences, unless it is a matrix

    def pair_with(self, reverse: "Relation") -> cython.void:
        self.reverse, reverse.reverse = reverse, self
        self.rule.reverse = cython.address(reverse.rule)
        reverse.rule.reverse = cython.address(self.rule)

    @property
    def reach(self) -> int:
        return self.rule.reach

    def cells(self, own: IntSet, other: IntSet, /) -> bytearray:
        """A byte for each pair of values, row by row: 1 where it is allowed."""
        rows: Int = own.size
        columns: Int = other.size
        own_values, other_values = list(own.values()), list(other.values())
        cells = bytearray(rows * columns)
        for row in range(rows):
            for column in range(columns):
                if is_matrix(cython.address(self.rule)):
                    word = self.rule.rows[row * self.rule.words + (column >> 6)]
                    allowed: Flag = word & bit(column) != 0
                else:
                    allowed = not is_member(self.rule.bands, other_values[column] - own_values[row])
                if allowed:
                    cells[row * columns + column] = 1
        return cells


def difference_relation(allowed: IntSet, /) -> Relation:
    """`own - other in allowed`, for variables that stay within a quarter of 64 bits."""
    relation = _bands(allowed)
    relation.pair_with(_bands(allowed.preimage(-1)))
    return relation


@cython.cfunc
def _bands(allowed: IntSet) -> Relation:
    forbidden = ~allowed.preimage(-1) & IntSet.between(-FAR, FAR)
    relation = Relation()
    relation.allowed = allowed
    relation.rule.bands = copy_spans(relation.arena, forbidden)
    relation.rule.reach = min(forbidden.size, FAR)
    relation.rule.single = relation.rule.reach == 1
    relation.rule.gap = relation.rule.bands.items[0].low if relation.rule.single else 0
    return relation


def matrix_relation(cells: bytes | bytearray, rows: Int, columns: Int, /) -> Relation:
    """From a byte for each pair of positions, row by row."""
    data = bytes(cells)
    relation = _matrix(data, rows, columns, columns, 1)
    relation.pair_with(_matrix(data, columns, rows, 1, columns))
    return relation


@cython.cfunc
def _matrix(data: bytes, rows: Int, columns: Int, row_step: Int, column_step: Int) -> Relation:
    cells: cython.p_const_char = data
    relation = Relation()
    rule = cython.address(relation.rule)
    rule.words = (columns + 63) >> 6
    rule.rows = zero_words(relation.arena, rows * rule.words)
    for row in range(rows):
        forbidden = columns
        for column in range(columns):
            if cells[row * row_step + column * column_step]:
                rule.rows[row * rule.words + (column >> 6)] |= bit(column)
                forbidden -= 1
        rule.reach = max(rule.reach, forbidden)
    return relation


def allows(rule: RulePointer, own: Var, position: Int, other: Var, other_position: Int) -> Flag:
    if is_matrix(rule):
        return rule.rows[position * rule.words + (other_position >> 6)] & bit(other_position) != 0
    difference = value_at(other, other_position) - value_at(own, position)
    return difference != rule.gap if rule.single else not is_member(rule.bands, difference)


def is_supported(rule: RulePointer, own: Var, position: Int, other: Var) -> Flag:
    """Whether any live value of the other variable goes with this one."""
    if is_matrix(rule):
        row = rule.rows + position * rule.words
        for index in range(other.first >> 6, (other.last >> 6) + 1):
            if row[index] & live_between(other, index, other.first, other.last) != 0:
                return True
        return False
    value, start = value_at(own, position), other.low
    for index in range(rule.bands.size):
        band = rule.bands.items[index]
        if has_between(other, start, value + band.low - 1):
            return True
        start = value + band.high + 1
    return start <= other.high


def revise(domains: Domains, rule: RulePointer, x: Var, y: Var, events: Int) -> Flag:
    """After these events on x, remove y's values that have no support. False if none is left."""
    if is_matrix(rule):
        return _revise_values(domains, rule, x, y, y.first, y.last)
    if rule.bands.size <= 1 and not events & BOUND:
        return True
    bands, count = rule.bands.items, rule.bands.size
    for index in range(count):
        low, high = bands[index].low, bands[index].high
        if low == -FAR and high < FAR:
            if not domains.push_low(y, x, high + 1):
                return False
        elif not domains.remove_between(y, x.high + low, x.low + high):
            return False
    # That was all, unless x can straddle two bands or has gaps of its own between them.
    if count <= 1 or is_fixed(x) or y.bits == cython.NULL:
        return True
    convex: Flag = count == 2 and bands[0].low == -FAR and bands[1].high == FAR
    if convex and x.values == cython.NULL and not has_holes(x):
        return True
    for index in range(count):
        first = position_from(y, x.low + bands[index].low)
        last = position_from(y, x.low + bands[index].high + 1) - 1
        if not _revise_values(domains, rule, x, y, first, last):
            return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _revise_values(
    domains: Domains, rule: RulePointer, x: Var, y: Var, first: Int, last: Int
) -> Flag:
    position = next_live(y, first)
    while position <= last:
        domains.work.done += 8
        supported = is_supported(rule.reverse, y, position, x)
        if not supported and not domains.remove(y, value_at(y, position)):
            return False
        position = next_live(y, position + 1)
    return True
