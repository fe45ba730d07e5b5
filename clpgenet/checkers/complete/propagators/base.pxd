cimport cython

from clpgenet.checkers.complete.core.literals cimport *
from clpgenet.checkers.complete.core.state cimport *
from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.types cimport *

cdef enum:  # priorities
    QUICK = 0
    MODERATE = 1
    SLOW = 2
    PRIORITIES = 3

cdef enum:
    CONDITION = -1  # the slot under which a propagator hears of its condition

# A propagator's place in the queue.
cdef struct Ticket:
    Ticket* next
    Ref propagator
    Small priority
    Flag queued

cdef struct Subscription:
    Ref propagator
    Small slot

# A weighted sum of how far some lower bounds have risen, which the agenda keeps up to date.
# Its ticket is queued when the total passes `capacity`, or `comfortable` if the condition is true.
cdef struct Tally:
    Word total
    Word comfortable
    Word capacity
    Literal condition
    Ticket* ticket

cdef struct Counter:
    Tally* tally
    Word weight

cdef struct SubscriptionArray:
    Subscription* items
    int size
    int capacity

cdef struct CounterArray:
    Counter* items
    int size
    int capacity

# Most sides have one of each at most, which is kept here to save a visit to the arrays.
cdef struct Listeners:
    Subscription first_subscription
    Counter first_counter
    SubscriptionArray subscriptions
    CounterArray counters

cdef struct ListenersArray:
    Listeners* items
    int size
    int capacity

ctypedef Tally* TallyPointer
ctypedef Ticket* TicketPointer

cdef extern from *:
    int append_subscription "CLP_APPEND"(SubscriptionArray array, Subscription item) except -1 nogil
    int append_counter "CLP_APPEND"(CounterArray array, Counter item) except -1 nogil
    int append_listeners "CLP_APPEND"(ListenersArray array, Listeners item) except -1 nogil

@cython.final
cdef class Agenda:
    cdef State state
    cdef Arena arena
    cdef object auditor
    cdef readonly list propagators
    cdef ListenersArray listeners
    cdef SmallArray subscribed
    cdef SmallArray counted
    cdef RefArray encodings
    cdef Ticket* first[PRIORITIES]
    cdef Ticket* last[PRIORITIES]

    cdef int add_side(self) except -1
    cdef int count(self, TallyPointer tally, Small side, Word weight, Int origin) except -1
    cdef tuple mark(self)
    cdef int roll_back(self, tuple mark) except -1
    cdef Literals copy_literals(self, object pairs) except NULL
    cdef Views copy_views(self, object pairs) except NULL

cdef class Propagator:
    cdef State state
    cdef Agenda agenda
    cdef Ticket ticket
    cdef Literal condition
    cdef Small scope
    cdef Flag has_long_reasons
    cdef Int fruitless
    cdef Int resting

    cdef int start(self, Small priority, Literal condition) except -1
    cdef int subscribe(self, Small side, Small slot) except -1
    cdef int subscribe_bounds(self, Small side, Small slot) except -1
    cdef void withdraw(self) noexcept
    cdef Flag notify(self, Small slot, Int old, Int new) except -1 nogil
    cdef Flag propagate(self) except -1 nogil
    cdef Small explain(self, Literal literal, Cause cause, Small moment) except -1 nogil
    cdef Int gain(self, Cause cause, Small side, Int rise) noexcept nogil

cdef inline void enqueue(Agenda agenda, Ticket* ticket) noexcept nogil:
    if ticket.queued:
        return
    ticket.queued, ticket.next = True, NULL
    if agenda.first[ticket.priority] == NULL:
        agenda.first[ticket.priority] = ticket
    else:
        agenda.last[ticket.priority].next = ticket
    agenda.last[ticket.priority] = ticket

cdef inline void count_rise(Agenda agenda, Counter counter, Word rise) noexcept nogil:
    cdef Tally* tally = counter.tally
    tally.total += counter.weight * rise
    if tally.total > tally.comfortable and (
        is_true(agenda.state, tally.condition)
        or (tally.total > tally.capacity and not is_false(agenda.state, tally.condition))
    ):
        enqueue(agenda, tally.ticket)

cdef inline Ref dequeue(Agenda agenda) noexcept nogil:
    """The propagator that is next, or NULL."""
    cdef Ticket* ticket
    for priority in range(<int>PRIORITIES):
        ticket = agenda.first[priority]
        if ticket != NULL:
            agenda.first[priority], ticket.queued = ticket.next, False
            return ticket.propagator
    return NULL

cdef inline int wake(Propagator propagator) noexcept nogil:
    if is_true(propagator.state, propagator.condition):
        enqueue(propagator.agenda, &propagator.ticket)
    return True

cdef inline Flag infer(Propagator by, Literal literal, Small index, Small detail) except -1 nogil:
    """`explain` will be asked for the reason, if it is ever wanted."""
    return is_true(by.state, literal) or by.state.enforce(
        literal, Cause(<Ref>by, LAZY, index, detail)
    )

cdef inline int because(Propagator by, Literal literal) except -1 nogil:
    """Add a true literal to the reason that is being given."""
    return append_literal(by.state.reasons, literal)

cdef inline Cause stored_since(Propagator by, Small start) noexcept nogil:
    """The reason given since `State.reasons` had this size."""
    return Cause(<Ref>by, STORED, start, by.state.reasons.size - start)

cdef inline Flag conclude(Propagator by, Literal literal, Small start) except -1 nogil:
    return by.state.enforce(literal, stored_since(by, start))

# Code without the GIL cannot hold a Python object in a variable, so it keeps a `Ref` and calls these.

cdef inline Flag notify_at(Ref propagator, Small slot, Int old, Int new) except -1 nogil:
    return (<Propagator>propagator).notify(slot, old, new)

cdef inline Small explain_at(Literal literal, Cause cause, Small moment) except -1 nogil:
    return (<Propagator>cause.propagator).explain(literal, cause, moment)

cdef inline Int gain_at(Cause cause, Small side, Int rise) noexcept nogil:
    return (<Propagator>cause.propagator).gain(cause, side, rise)

cdef inline Small scope_at(Ref propagator) noexcept nogil:
    return (<Propagator>propagator).scope

cdef inline Literal condition_at(Ref propagator) noexcept nogil:
    return (<Propagator>propagator).condition

cdef inline Flag has_long_reasons_at(Ref propagator) noexcept nogil:
    return (<Propagator>propagator).has_long_reasons

cdef inline Flag run_at(Ref propagator) except -1 nogil:
    return run(<Propagator>propagator)

cdef inline Flag run(Propagator propagator) except -1 nogil:
    """A slow propagator is implied by others, so it may rest: ever longer while it finds nothing."""
    if not is_true(propagator.state, propagator.condition):
        return True
    if propagator.ticket.priority != SLOW:
        return propagator.propagate()
    if propagator.resting > 0:
        propagator.resting -= 1
        return True
    cdef Small events = propagator.state.events.size
    cdef Flag consistent = propagator.propagate()
    if consistent and propagator.state.events.size == events:
        propagator.fruitless += 1
    else:
        propagator.fruitless = 0
    propagator.resting = min(propagator.fruitless // 16, 256)
    return consistent
