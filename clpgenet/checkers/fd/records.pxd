from clpgenet.kernel.layout cimport *

cdef struct WatchedRecord:
    Domain domain
    Vector on_fixed  # propagators
    Vector on_bound
    Vector on_hole
    Vector nogoods  # watches, of three integers each
    double weight  # its constraints, and the failures it has taken part in
    Domain* sources[2]  # for a term on one or two of the model's variables, those
    Int phase  # its value in the best solution, if `has_phase`
    Flag has_phase
    Int lean  # 1 if the objective wants it high, -1 if low
    Domain* cost  # the term of the objective that depends on it alone, if there is one
    Int is_result  # an equation defines it
    Int is_task  # it is ordered against others
    Int freed_in  # the latest round of `Neighbourhoods` that left it free
    Int permutations  # the first of its records in `Beliefs`
    Int size_before_labelling

# The decision `x in low..high`, or once that has been explored, its opposite.
cdef struct Decision:
    Var x
    Int low
    Int high
    Int mark
    Flag refuted

ctypedef WatchedRecord* Watched
ctypedef Decision* Decisions

cdef inline Watched watched(Var x) noexcept nogil:
    return <Watched>x
