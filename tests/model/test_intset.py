from hypothesis import given
from hypothesis import strategies as st

from clpgenet.model.intset import IntSet
from tests.support.harness import seeded

SETS = st.sets(st.integers(-12, 12))
WINDOW = range(-40, 41)


def members(integers):
    return {value for value in WINDOW if value in integers}


@seeded(200)
@given(SETS, SETS)
def test_operations_agree_with_python_sets(a, b):
    left, right = IntSet.of(a), IntSet.of(b)
    assert list(left.values()) == sorted(a)
    assert left.size == len(a)
    assert left & right == IntSet.of(a & b)
    assert left | right == IntSet.of(a | b)
    assert members(~left) == set(WINDOW) - a
    assert ~(~left) == left


@seeded(200)
@given(SETS, st.booleans(), st.integers(-4, 4).filter(bool), st.integers(-9, 9))
def test_preimage(values, unbounded, factor, offset):
    target = ~IntSet.of(values) if unbounded else IntSet.of(values)
    expected = {x for x in WINDOW if factor * x + offset in target}
    assert members(target.preimage(factor, offset)) == expected
