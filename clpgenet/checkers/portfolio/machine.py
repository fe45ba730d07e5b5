"""What this machine has room for."""

import os
from contextlib import suppress
from pathlib import Path

_MOST_BY_DEFAULT = 8
_MEMORY_FILES = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
# Of a complete search, with its learned clauses: in all, for each of its variables, and for each
# literal or term of its constraints.
_BASE_BYTES = 60 << 20
_BYTES_A_VARIABLE = 3_000
_BYTES_AN_ENTRY = 50


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def default_workers() -> int:
    return min(usable_cores(), _MOST_BY_DEFAULT)


def searches_that_fit(variables: int, entries: int) -> int:
    """How many complete searches of this size would take no more than a quarter of the memory."""
    each = _BASE_BYTES + _BYTES_A_VARIABLE * variables + _BYTES_AN_ENTRY * entries
    return memory_bytes() // 4 // each


def memory_bytes() -> int:
    """The machine's, or a container's limit if that is less."""
    try:
        limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    except (AttributeError, OSError, ValueError):
        limits = [4 << 30]
    for name in _MEMORY_FILES:
        with suppress(OSError, ValueError):
            limits.append(int(Path(name).read_text()))
    return min(limits)
