"""The non-linear operators in C, on values and on intervals.

Nothing here overflows: the compiler has checked each expression over its variables' whole domains.
"""

import cython
from cython.cimports.clpgenet.kernel.operators import Interval
from cython.cimports.clpgenet.kernel.types import INFINITY, Int, Ints

NAMES = ("*", "div", "mod", "quot", "rem", "^", "abs")
TIMES = cython.declare(Int, 0)
DIV = cython.declare(Int, 1)
MOD = cython.declare(Int, 2)
QUOT = cython.declare(Int, 3)
REM = cython.declare(Int, 4)
POWER = cython.declare(Int, 5)
ABS = cython.declare(Int, 6)


def apply(operator: Int, a: Int, b: Int) -> Int:
    if operator == TIMES:
        return a * b
    if operator == ABS:
        return max(a, -a)
    if operator == POWER:
        return _power(a, b)
    if b == 0:
        return 0
    quotient, remainder = a // b, a % b  # C's, which round toward zero
    if operator == QUOT:
        return quotient
    if operator == REM:
        return remainder
    if remainder != 0 and (remainder < 0) != (b < 0):
        quotient, remainder = quotient - 1, remainder + b
    return quotient if operator == DIV else remainder


@cython.cfunc
@cython.nogil
def _power(base: Int, exponent: Int) -> Int:
    result: Int = exponent >= 0
    while exponent > 0:
        if exponent & 1:
            result *= base
        exponent >>= 1
        if exponent > 0:
            base *= base
    return result


def image(operator: Int, a_low: Int, a_high: Int, b_low: Int, b_high: Int) -> Interval:
    """Bounds on the result, which are exact when both operands are fixed."""
    if operator == MOD or operator == REM:  # noqa: SIM109
        return _remainders(operator, a_low, a_high, b_low, b_high)
    # The other operators take their extremes at the ends of a range or next to zero.
    lefts = cython.declare(Int[6])
    rights = cython.declare(Int[6])
    left_count, right_count = _corners(a_low, a_high, lefts), _corners(b_low, b_high, rights)
    bounds = Interval(INFINITY, -INFINITY)
    for i in range(left_count):
        for j in range(right_count):
            result = apply(operator, lefts[i], rights[j])
            bounds.low, bounds.high = min(bounds.low, result), max(bounds.high, result)
    return bounds


@cython.cfunc
@cython.nogil
def _corners(low: Int, high: Int, corners: Ints) -> Int:
    corners[0], corners[1], corners[2] = low, high, high - 1  # both parities of an exponent
    count: Int = 1 + (low < high) + (low < high - 1)
    for near_zero in range(-1, 2):
        if low < near_zero < high - 1:
            corners[count] = near_zero
            count += 1
    return count


@cython.cfunc
@cython.nogil
def _remainders(operator: Int, a_low: Int, a_high: Int, b_low: Int, b_high: Int) -> Interval:
    division = DIV if operator == MOD else QUOT
    if b_low == b_high and apply(division, a_low, b_low) == apply(division, a_high, b_low):
        return Interval(apply(operator, a_low, b_low), apply(operator, a_high, b_low))
    if operator == MOD:
        tallest = min(b_high - 1, a_high) if a_low >= 0 else b_high - 1
        return Interval(min(b_low + 1, 0), max(tallest, 0))
    largest = max(b_high, -b_low, 1) - 1
    return Interval(max(min(a_low, 0), -largest), min(max(a_high, 0), largest))
