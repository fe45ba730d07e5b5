"""Literals and views as Python holds them. literals.pxd says what they mean."""

import cython  # noqa: F401 (it is compiled)

from clpgenet.model.intset import INFINITY

Literal = tuple[int, int]  # side >= bound
View = tuple[int, int]  # side + offset

TRUE: Literal = (0, 0)
FALSE: Literal = (1, 1)
# Values within this can be added and subtracted a few at a time.
MODERATE = 2**60
_BOTTOM = -INFINITY


def negation(literal: Literal) -> Literal:
    return literal[0] ^ 1, 1 - literal[1]


def constant(value: int) -> View:
    return 0, value


def mirrored(view: View) -> View:
    return view[0] ^ 1, -view[1]


def shifted(view: View, offset: int) -> View:
    return view[0], view[1] + offset


def at_least(view: View, value: int) -> Literal:
    bound = value - view[1]
    if _BOTTOM < bound < INFINITY:
        return view[0], bound
    return FALSE if bound > 0 else TRUE


def at_most(view: View, value: int) -> Literal:
    return at_least((view[0] ^ 1, -view[1]), -value)
