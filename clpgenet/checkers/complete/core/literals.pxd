# The one kind of fact that the engine knows: `side >= bound`.
#
# - Variable v has two sides. Side 2v is the variable and side 2v + 1 is its negative, so an upper
#   bound is a lower bound on the other side.
# - A Boolean is a variable in 0..1, and `x = v` is a Boolean of its own.
# - Variable 0 is the constant 0. It gives the literals that are always true or false.
# - A bound lies in `1 - INFINITY..INFINITY`, so that every literal has a negation.
#
# Python passes a literal as `(side, bound)`, and a view as `(side, offset)`.

from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef struct Literal:
    Int bound
    Small side

# An integer that needs no variable of its own: `side + offset`.
cdef struct View:
    Int offset
    Small side

ctypedef Literal* Literals
ctypedef View* Views

cdef struct LiteralArray:
    Literal* items
    int size
    int capacity

cdef extern from *:
    int append_literal "CLP_APPEND"(LiteralArray array, Literal item) except -1 nogil

cdef inline Literal always() noexcept nogil:
    return Literal(0, 0)

cdef inline Literal never() noexcept nogil:
    return Literal(1, 0)

cdef inline Literal negation(Literal literal) noexcept nogil:
    return Literal(1 - literal.bound, literal.side ^ 1)

cdef inline Int bound_plus(Int bound, Int shift) noexcept nogil:
    """The sum, or the nearest bound that a literal may have."""
    if shift >= 0:
        return INFINITY if bound > INFINITY - shift else max(bound + shift, 1 - INFINITY)
    return 1 - INFINITY if bound < 1 - INFINITY - shift else bound + shift

cdef inline View mirrored(View view) noexcept nogil:
    return View(-view.offset, view.side ^ 1)

cdef inline Literal at_least(View view, Int value) noexcept nogil:
    return Literal(bound_plus(value, -view.offset), view.side)

cdef inline Literal at_most(View view, Int value) noexcept nogil:
    return at_least(mirrored(view), -value)

cdef inline Literal as_literal(tuple pair) except *:
    return Literal(pair[1], pair[0])

cdef inline View as_view(tuple pair) except *:
    return View(pair[1], pair[0])

cdef inline tuple as_pair(Literal literal):
    return literal.side, literal.bound
