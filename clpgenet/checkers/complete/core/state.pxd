cimport cython

from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef enum:  # the kinds of cause
    DECISION = 0  # or an assumption, or a fact at the root
    BRANCH = 1  # it follows from the decisions so far, for no reason that is on record
    CLAUSE = 2  # `index` is the clause
    STORED = 3  # the reason is `detail` literals of `State.reasons`, from `index` on
    LAZY = 4  # the propagator gives the reason when asked; `index` and `detail` are its own

cdef struct Cause:
    Ref propagator
    Small kind
    Small index
    Small detail

# A side's lower bound has risen from `old` to `bound`.
cdef struct Event:
    Int old
    Int bound
    Cause cause
    Small side
    Small previous  # the event before it on this side, or -1
    Small level

cdef struct Side:
    Int root_low
    Small root_scope  # the scope on which `root_low` rests
    Small latest  # its latest event, or -1

cdef struct Level:
    Literal decision
    Small first_event
    Small first_reason

cdef struct EventArray:
    Event* items
    int size
    int capacity

cdef struct SideArray:
    Side* items
    int size
    int capacity

cdef struct LevelArray:
    Level* items
    int size
    int capacity

cdef extern from *:
    int append_event "CLP_APPEND"(EventArray array, Event item) except -1 nogil
    int append_side "CLP_APPEND"(SideArray array, Side item) except -1 nogil
    int append_level "CLP_APPEND"(LevelArray array, Level item) except -1 nogil

@cython.final
cdef class State:
    cdef IntArray lows
    cdef SideArray sides
    cdef EventArray events
    cdef LevelArray levels
    cdef LiteralArray reasons
    cdef Small level
    cdef Small root
    cdef Small propagated
    cdef Literal failed_literal
    cdef Cause failed_cause
    cdef Int work
    cdef Int steps_back  # along the sides' events, since the latest conflict

    cdef Small add_variable(self, Int low, Int high) except -1
    cdef Flag enforce(self, Literal literal, Cause cause) except -1 nogil
    cdef int open_level(self, Literal decision) except -1 nogil
    cdef void undo_to(self, Small events) noexcept nogil

cdef inline Cause plain_cause(Small kind) noexcept nogil:
    return Cause(NULL, kind, 0, 0)

cdef inline Flag is_true(State state, Literal literal) noexcept nogil:
    return state.lows.items[literal.side] >= literal.bound

cdef inline Flag is_false(State state, Literal literal) noexcept nogil:
    return -state.lows.items[literal.side ^ 1] < literal.bound

cdef inline Flag is_true_at_root(State state, Literal literal) noexcept nogil:
    return state.sides.items[literal.side].root_low >= literal.bound

cdef inline Int low_of(State state, View view) noexcept nogil:
    return state.lows.items[view.side] + view.offset

cdef inline Int high_of(State state, View view) noexcept nogil:
    return view.offset - state.lows.items[view.side ^ 1]

cdef inline Word width_of(State state, Small side) noexcept nogil:
    """The upper bound less the lower, so 0 for a variable that is fixed."""
    return gap_between(state.lows.items[side], -state.lows.items[side ^ 1])

cdef inline Int low_before(State state, Small side, Small moment) noexcept nogil:
    """The lower bound as it was when there had been `moment` events."""
    cdef Int low = state.lows.items[side]
    cdef Small event = state.sides.items[side].latest
    while event >= moment:
        low = state.events.items[event].old
        event = state.events.items[event].previous
        state.steps_back += 1
    return low

cdef inline Flag was_true(State state, Literal literal, Small moment) noexcept nogil:
    return is_true(state, literal) and low_before(state, literal.side, moment) >= literal.bound

cdef inline Small event_of(State state, Literal literal) noexcept nogil:
    """The event that made a true literal so, or -1 if it always was."""
    cdef Small event = state.sides.items[literal.side].latest
    while event >= 0 and state.events.items[event].old >= literal.bound:
        event = state.events.items[event].previous
        state.steps_back += 1
    return event
