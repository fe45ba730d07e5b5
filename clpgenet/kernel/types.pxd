# The C types that every compiled module shares, and arithmetic on them.

ctypedef long long Int
ctypedef unsigned long long Word
ctypedef bint Flag
ctypedef int Small
ctypedef double Real
ctypedef void* Ref
ctypedef Int* Ints
ctypedef Word* Words
ctypedef Small* Smalls
ctypedef Real* Reals

cdef extern from *:
    """
    #ifndef CLP_TYPES
    #define CLP_TYPES
    #define CLP_LARGEST_INT 0x7fffffffffffffffLL
    #endif
    """
    const Int INFINITY "CLP_LARGEST_INT"

cdef enum:  # how a stretch of work ended
    FAILED = 0
    DONE = 1
    PAUSED = 2

cdef inline Word gap_between(Int low, Int high) noexcept nogil:
    """`high - low`, which may need all 64 bits."""
    return <Word>high - <Word>low
