"""Reads, compiles and loads one file, and prints the CPU seconds of each step and the peak memory.

Usage: python -P loading_probe.py FILE network|complete

It stops where the search would begin. No option does that, so it reaches inside, and it knows both
this checkout and the first release. It imports nothing else from the checkout.
"""

import gc
import json
import os
import resource
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from time import process_time
from typing import Any

_IS_FIRST_RELEASE = find_spec("clpgenet.source") is None
# Where each name is now, and where it was.
_HOMES = {
    "Run": ("api.run", "run"),
    "Problem": ("api.problem", "problem"),
    "Options": ("search.options", "options"),
    "Source": ("source.places", "text"),
}
# Loaded first, so that imports and parse tables are not counted.
_WARM_UPS = {
    ".clp": "var x, y in 1..3; x != y;",
    ".fzn": "var 1..3: x; var 1..3: y; constraint int_ne(x, y); solve satisfy;",
}


class _LoadedError(Exception):
    """Raised in place of the search."""


def _stop(*_: object) -> None:
    raise _LoadedError


def _module(name: str) -> Any:
    return import_module(f"clpgenet.{name}")


def _stop_the_network() -> str:
    if _IS_FIRST_RELEASE:
        checker = _module("checkers.genet.checker").GenetChecker
        checker.check = lambda self, request: _stop(self.catch_up(request.deadline))
    else:
        checker = _module("checkers.genet.checker").NetworkChecker
        checker.check = lambda self, request: _stop(self.follower.catch_up(request.deadline))
    return "guided"


def _stop_the_complete_engine() -> str:
    """As `auto` runs it, with each `or` as a constraint."""
    if _IS_FIRST_RELEASE:
        checker = _module("checkers.fd.checker").FdChecker
        checker.takes_disjunctions, checker._label = True, _stop
        return "fd"
    _module("checkers.complete.checker").CompleteChecker._search = _stop
    return "lcg"


def _measure(name: str, text: str, solver: str) -> dict[str, float]:
    """The cycle collector is handled as the command line handles it."""
    run_of, problem_of, options_of, source_of = (
        getattr(_module(homes[_IS_FIRST_RELEASE]), kind) for kind, homes in _HOMES.items()
    )
    gc.disable()
    started = process_time()
    run = run_of(problem_of(source_of(name, text)), options_of(solver=solver))
    run.compile()
    compiled = process_time()
    gc.freeze()
    gc.enable()
    try:
        next(run.solutions(), None)
    except _LoadedError:
        return {"compile": compiled - started, "load": process_time() - compiled}
    sys.exit(f"{name} was settled before it was loaded")


def main(file: str, engine: str) -> None:
    solver = {"network": _stop_the_network, "complete": _stop_the_complete_engine}[engine]()
    path = Path(file)
    _measure(path.name, _WARM_UPS[path.suffix], solver)
    figures = _measure(path.name, path.read_text(), solver)
    figures["megabytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps(figures), flush=True)
    os._exit(0)  # freeing a large model takes a while


if __name__ == "__main__":
    main(*sys.argv[1:])
