"""A C library may end the process by itself, as OpenBLAS does with 1 when memory runs out."""

import cython
from cython.cimports.libc.stdio import fputs, stderr
from cython.cimports.libc.stdlib import _exit, atexit

_code = cython.declare(cython.int, 0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _override() -> cython.void:
    if _code:
        fputs(b"error: a library ended the process; it may have run out of memory\n", stderr)
        _exit(_code)


def override_exits(code: int) -> None:
    """From now on, C's `exit` gives this code. With 0, it gives its own again."""
    global _code
    _code = code


atexit(_override)
