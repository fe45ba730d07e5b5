"""A small constraint logic programming language, solved by GENET with lazy arc consistency.

>>> import clpgenet
>>> clpgenet.solve("var x, y in 1..2; x < y;").solutions
[{'x': 1, 'y': 2}]
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.3.0"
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
    from clpgenet.api.registry import register_checker
    from clpgenet.api.result import Result
    from clpgenet.api.session import Session
    from clpgenet.api.solve import solutions, solve, solve_file
    from clpgenet.search.options import Options
    from clpgenet.search.protocol import Checker, Request, Verdict
    from clpgenet.search.store import Store
    from clpgenet.source.errors import ClpError
else:
    # Each name is imported at its first use, so that `clpgenet --version` loads no solver.
    _HOMES = {
        "api.solve": ("solutions", "solve", "solve_file"),
        "search.protocol": ("Checker", "Request", "Verdict"),
        "api.registry": ("register_checker",),
        "source.errors": ("ClpError",),
        "search.options": ("Options",),
        "api.result": ("Result",),
        "search.store": ("Store",),
        "api.session": ("Session",),
    }

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"clpgenet.{module}"), name)
        raise AttributeError(f"module 'clpgenet' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
