# Arrays that grow. Each is a struct of `items`, `size` and `capacity`, which starts as zeros, and
# whose owner frees `items`. Cython has no templates, so a module that declares a kind of array
# also names the two macros for it, as is done here for integers. Both raise MemoryError.

from clpgenet.kernel.types cimport *

cdef extern from *:
    """
    #ifndef CLP_ARRAYS
    #define CLP_ARRAYS
    CYTHON_UNUSED  /* a module may name the arrays and grow none */
    static int clp_grow(void *items_address, int *capacity, long long needed, size_t item_size) {
        void *items, *grown = NULL;
        needed += needed / 2 + 1;
        memcpy(&items, items_address, sizeof items);
        if (needed <= INT_MAX) grown = realloc(items, (size_t)needed * item_size);
        if (grown == NULL) {
            PyGILState_STATE gil = PyGILState_Ensure();
            PyErr_NoMemory();
            PyGILState_Release(gil);
            return -1;
        }
        memcpy(items_address, &grown, sizeof grown);
        *capacity = (int)needed;
        return 0;
    }
    #define CLP_RESERVE(array, needed) ((needed) <= (array).capacity ? 0 : \
        clp_grow(&(array).items, &(array).capacity, (needed), sizeof *(array).items))
    #define CLP_APPEND(array, item) (CLP_RESERVE(array, (array).size + 1) ? -1 : \
        ((array).items[(array).size] = (item), (array).size++, 0))
    #endif
    """

cdef struct IntArray:
    Int* items
    int size
    int capacity

cdef struct SmallArray:
    Small* items
    int size
    int capacity

cdef struct RefArray:
    Ref* items
    int size
    int capacity

# Being macros, these take the array itself and not its address.
cdef extern from *:
    int append_int "CLP_APPEND"(IntArray array, Int item) except -1 nogil
    int reserve_ints "CLP_RESERVE"(IntArray array, Int needed) except -1 nogil
    int append_small "CLP_APPEND"(SmallArray array, Small item) except -1 nogil
    int reserve_smalls "CLP_RESERVE"(SmallArray array, Int needed) except -1 nogil
    int append_ref "CLP_APPEND"(RefArray array, Ref item) except -1 nogil
