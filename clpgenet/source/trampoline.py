"""Recursion on a stack of our own, since Python's limit belongs to the host process.

A function that may recurse deeply is a generator. It writes each such call as `(yield f(x))`, and
its outermost caller writes `complete(f(x))`. Either gives back as it is whatever is no generator,
so `f` may also be a plain function.
"""

from collections.abc import Generator, Iterable
from types import GeneratorType
from typing import Any, TypeVar

import cython
from cython.cimports.clpgenet.source.trampoline import PyIter_Send
from cython.cimports.cpython.ref import Py_XDECREF, PyObject

from clpgenet.source.errors import ClpError

T = TypeVar("T")
Steps = Generator[Any, Any, T]


def complete(call: Any, /) -> Any:
    """The call's result. A `ClpError` passes up through the callers, which may give it a place."""
    result: cython.pointer[PyObject] = cython.NULL
    waiting: list[Any] = []
    value = call
    while True:
        if _is_steps(value):
            waiting.append(value)
            value = None
        elif not waiting:
            return value
        try:
            if not PyIter_Send(waiting[-1], value, cython.address(result)):
                waiting.pop()
        except ClpError as error:
            waiting.pop()
            value = _raised_in(waiting, error)
        else:
            value = cython.cast(object, result)
            Py_XDECREF(result)


def _raised_in(waiting: list[Any], error: Any, /) -> Any:
    """What the caller that handles the error yields or returns next."""
    while waiting:
        try:
            return waiting[-1].throw(error.with_traceback(None))
        except StopIteration as stop:
            waiting.pop()
            return stop.value
        except ClpError as again:
            waiting.pop()
            error = again
    raise error


def each(calls: Iterable[Any], /) -> Any:
    """`(yield each(f(x) for x in xs))` is the list of the results."""
    results = []
    for call in calls:
        results.append((yield call) if _is_steps(call) else call)
    return results


_INTERPRETED = cython.declare(object, GeneratorType)
_COMPILED = cython.declare(object, type(each(())))


@cython.cfunc
@cython.exceptval(-1, check=False)
def _is_steps(value: Any) -> cython.bint:
    return type(value) is _INTERPRETED or type(value) is _COMPILED
