cimport cython

from clpgenet.kernel.arena cimport Arena
from clpgenet.kernel.arrays cimport *
from clpgenet.kernel.bit_words cimport highest_bit
from clpgenet.kernel.operators cimport Interval
from clpgenet.kernel.trail cimport Trail
from clpgenet.kernel.types cimport *
from clpgenet.kernel.work cimport Work

cdef enum:
    # The greatest violation is 2 to this power, so that weighted sums of them fit in 64 bits.
    VIOLATION_BITS = 36
    UNIT_STRAIN = 512  # of a violation of 1

# A gate that has this wire as one of its operands.
cdef struct Reader:
    WireRecord* output
    Int slot

cdef struct Readers:
    Reader* items
    int size
    int capacity

# The output of one gate.
cdef struct WireRecord:
    Ref gate
    Int value
    Int weight  # the sum of the weights of the posted constraints whose violation this is
    Int least  # the least value since its owner last reset this
    Small level  # above that of every operand
    Flag scheduled
    WireRecord* next_scheduled
    Readers readers
    Int low
    Int high
    Small variable  # of a leaf: its id

ctypedef WireRecord* Wire
ctypedef Wire* Wires

cdef struct WireArray:
    Wire* items
    int size
    int capacity

cdef extern from *:
    int append_reader "CLP_APPEND"(Readers array, Reader item) except -1 nogil
    int append_wire "CLP_APPEND"(WireArray array, Wire item) except -1 nogil

cdef class Gate:
    cdef WireRecord output
    cdef Wires operands
    cdef Int arity

    cdef int start(self) except -1
    cdef Flag notify(self, Int slot, Int old, Int new) noexcept nogil
    cdef Int compute(self) noexcept nogil
    cdef int notify_bounds(self, Trail trail, Int slot, Interval old, Interval new) except -1 nogil
    cdef Interval bound(self) noexcept nogil
    cdef Flag is_blameless(self, Int slot) noexcept nogil
    cdef Int escape(self, Int slot, Int direction) noexcept nogil

@cython.final
cdef class Gates:
    cdef Trail trail
    cdef Arena arena
    cdef Work work
    cdef WireArray levels  # for each level, the head of the list of scheduled wires
    cdef Int lowest_level
    cdef Int waiting
    cdef Int cost
    cdef Int strain
    cdef Flag refuted

    cdef void schedule(self, Wire wire) noexcept nogil
    cdef Wire take_scheduled(self) noexcept nogil
    cdef void publish(self, Wire wire, Int value) noexcept nogil
    cdef void assign(self, Wire leaf, Int value) noexcept nogil
    cdef int publish_bounds(self, Wire wire, Interval bounds) except -1 nogil
    cdef Flag narrow(self, Wire leaf, Int low, Int high) except -1 nogil
    cdef Flag supports(self, Wire leaf, Int value) except -1 nogil

cdef inline Int worst() noexcept nogil:
    return (<Int>1) << VIOLATION_BITS

cdef inline Int shortfall(Int value) noexcept nogil:
    """The violation of `value >= 0`."""
    return min(max(-value, 0), worst())

cdef inline Int strain_of(Int violation) noexcept nogil:
    """About its logarithm, so that constraints in different units can be compared."""
    if violation <= 0:
        return 0
    cdef Int power = highest_bit(violation)
    return (power + 1) * (UNIT_STRAIN // 2) + ((violation * (UNIT_STRAIN // 2)) >> power)

cdef inline Int scaled_area(Int width, Int height, Real scale) noexcept nogil:
    """Of positive sides. It is rounded up, so never 0, and is at most `worst()`."""
    cdef Real area = min(scale * width * height, <Real>worst())
    return <Int>area + (<Int>area < area)

cdef inline Interval bounds_of(Wire wire) noexcept nogil:
    return Interval(wire.low, wire.high)

cdef inline Wires new_wires(Arena arena, Int count) except NULL:
    return <Wires>arena.allocate(count, sizeof(Wire))

# From a wire to its gate's methods. Code without the GIL cannot hold the gate itself.

cdef inline Flag notify_reader(Reader reader, Int old, Int new) noexcept nogil:
    return (<Gate>reader.output.gate).notify(reader.slot, old, new)

cdef inline int notify_reader_of_bounds(
    Reader reader, Trail trail, Interval old, Interval new
) except -1 nogil:
    return (<Gate>reader.output.gate).notify_bounds(trail, reader.slot, old, new)

cdef inline Flag is_blameless_in(Reader reader) noexcept nogil:
    return (<Gate>reader.output.gate).is_blameless(reader.slot)

cdef inline Int escape_from(Reader reader, Int direction) noexcept nogil:
    return (<Gate>reader.output.gate).escape(reader.slot, direction)

cdef inline Wires operands_of(Wire wire) noexcept nogil:
    return (<Gate>wire.gate).operands

cdef inline Int arity_of(Wire wire) noexcept nogil:
    return (<Gate>wire.gate).arity

cdef inline Int computed_value(Wire wire) noexcept nogil:
    return (<Gate>wire.gate).compute()

cdef inline Interval computed_bounds(Wire wire) noexcept nogil:
    return (<Gate>wire.gate).bound()
