"""A small constraint logic programming language, solved by GENET with lazy arc consistency.

>>> import clpgenet
>>> clpgenet.solve("var x, y in 1..2; x < y;").solutions
[{'x': 1, 'y': 2}]
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "Checker",
    "ClpError",
    "Options",
    "Request",
    "Result",
    "Session",
    "Store",
    "Verdict",
    "register_checker",
    "solutions",
    "solve",
    "solve_file",
]

if TYPE_CHECKING:
    from clpgenet.api import solutions, solve, solve_file
    from clpgenet.checkers.protocol import Checker, Request, Verdict
    from clpgenet.checkers.registry import register_checker
    from clpgenet.model.source import ClpError
    from clpgenet.options import Options
    from clpgenet.result import Result
    from clpgenet.search.store import Store
    from clpgenet.session import Session
else:
    # Each name is imported at its first use, so that `clpgenet --version` loads no solver.
    _HOMES = {
        "api": ("solutions", "solve", "solve_file"),
        "checkers.protocol": ("Checker", "Request", "Verdict"),
        "checkers.registry": ("register_checker",),
        "model.source": ("ClpError",),
        "options": ("Options",),
        "result": ("Result",),
        "search.store": ("Store",),
        "session": ("Session",),
    }

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"clpgenet.{module}"), name)
        raise AttributeError(f"module 'clpgenet' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
