"""What all the constraints on two variables allow: bands of differences, or a bit matrix."""

import cython
from cython.cimports.clpgenet.kernel.layout import (
    FAR,
    Flag,
    Int,
    Ints,
    Ref,
    RulePointer,
    Var,
    Word,
    Words,
    bit,
    has_between,
    is_member,
    live_between,
    value_at,
)
from cython.cimports.libc.stdlib import calloc, free

from clpgenet.model.intset import IntSet


class Relation:
    """Seen from one variable, `own`; `reverse` is the view from the other."""

    def __cinit__(self) -> None:
        self.rule.relation = cython.cast(Ref, self)
        self.allowed: IntSet | None = None  # the differences, unless it is a matrix

    def __dealloc__(self) -> None:
        free(self.rule.bands)
        free(self.rule.rows)

    def pair_with(self, reverse: "Relation") -> cython.void:
        self.reverse, reverse.reverse = reverse, self
        self.rule.reverse = cython.address(reverse.rule)
        reverse.rule.reverse = cython.address(self.rule)

    @property
    def reach(self) -> int:
        return self.rule.reach

    def cells(self, own: IntSet, other: IntSet) -> bytearray:
        """A byte for each pair of values, row by row: 1 where it is allowed."""
        rows: Int = own.size
        columns: Int = other.size
        own_values, other_values = list(own.values()), list(other.values())
        cells = bytearray(rows * columns)
        for row in range(rows):
            for column in range(columns):
                if self.rule.bands == cython.NULL:
                    word = self.rule.rows[row * self.rule.words + (column >> 6)]
                    allowed: Flag = word & bit(column) != 0
                else:
                    allowed = not is_member(self.rule.bands, other_values[column] - own_values[row])
                if allowed:
                    cells[row * columns + column] = 1
        return cells


def difference_relation(allowed: IntSet) -> Relation:
    """`own - other in allowed`, for variables that stay within a quarter of 64 bits."""
    relation = _bands(allowed)
    relation.pair_with(_bands(allowed.preimage(-1)))
    return relation


@cython.cfunc
def _bands(allowed: IntSet) -> Relation:
    forbidden = ~allowed.preimage(-1) & IntSet.between(-FAR, FAR)
    relation = Relation()
    relation.allowed = allowed
    bands = cython.cast(Ints, calloc(1 + 2 * len(forbidden.spans), cython.sizeof(Int)))
    if bands == cython.NULL:
        raise MemoryError
    relation.rule.bands = bands
    for low, high in forbidden.spans:
        bands[0] += 1
        bands[2 * bands[0] - 1], bands[2 * bands[0]] = low, high
    relation.rule.reach = min(forbidden.size, FAR)
    relation.rule.single = relation.rule.reach == 1
    relation.rule.gap = bands[1] if relation.rule.single else 0
    return relation


def matrix_relation(cells: bytes | bytearray, rows: Int, columns: Int) -> Relation:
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
    rule.rows = cython.cast(Words, calloc(rows * rule.words, cython.sizeof(Word)))
    if rule.rows == cython.NULL:
        raise MemoryError
    for row in range(rows):
        forbidden = columns
        for column in range(columns):
            if cells[row * row_step + column * column_step]:
                rule.rows[row * rule.words + (column >> 6)] |= bit(column)
                forbidden -= 1
        rule.reach = max(rule.reach, forbidden)
    return relation


def allows(rule: RulePointer, own: Var, position: Int, other: Var, other_position: Int) -> Flag:
    if rule.bands == cython.NULL:
        return rule.rows[position * rule.words + (other_position >> 6)] & bit(other_position) != 0
    difference = value_at(other, other_position) - value_at(own, position)
    return difference != rule.gap if rule.single else not is_member(rule.bands, difference)


def is_supported(rule: RulePointer, own: Var, position: Int, other: Var) -> Flag:
    """Whether any live value of the other variable goes with this one."""
    if rule.bands == cython.NULL:
        row = rule.rows + position * rule.words
        for index in range(other.first >> 6, (other.last >> 6) + 1):
            if row[index] & live_between(other, index, other.first, other.last) != 0:
                return True
        return False
    value, start = value_at(own, position), other.low
    for band in range(1, rule.bands[0] + 1):
        if has_between(other, start, value + rule.bands[2 * band - 1] - 1):
            return True
        start = value + rule.bands[2 * band] + 1
    return start <= other.high
