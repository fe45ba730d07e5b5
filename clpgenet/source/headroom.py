"""Interpreter settings for building a large, deep model."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from clpgenet.source import limits

# Python frames that one rule call may use. Since 3.11 they take no C stack.
_FRAMES_PER_CALL = 20

_lock = Lock()
_users = 0
_usual = (0, True)


@contextmanager
def headroom() -> Iterator[None]:
    """Allow deep recursion, and pause the cycle collector, which would rescan the growing model.

    Both settings belong to the process, so the last thread to leave puts them back.
    """
    global _users, _usual
    with _lock:
        if _users == 0:
            _usual = (sys.getrecursionlimit(), gc.isenabled())
            sys.setrecursionlimit(max(_usual[0], limits.RECURSION * _FRAMES_PER_CALL))
            gc.disable()
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if _users == 0:
                sys.setrecursionlimit(_usual[0])
                if _usual[1]:
                    gc.enable()
