"""One file for each global constraint: its definition, its decomposition, and how it is called.

`name.py` is called as `name(...)`, in the way that its `SIGNATURE` says. A file that only serves
others starts with `_`. Files are found by name and imported at their first use, so that a program
pays only for the constraints that it has.
"""

import os
from functools import cache
from importlib import import_module

from clpgenet.model.constraints.signature import Signature

_FRAMEWORK = ("base", "signature")


@cache
def constraint_names() -> tuple[str, ...]:
    files = [name for folder in __path__ for name in os.listdir(folder)]  # noqa: PTH208
    stems = {name.removesuffix(".py") for name in files if name.endswith(".py")}
    return tuple(sorted(s for s in stems - {*_FRAMEWORK} if s.isidentifier() and s[0] != "_"))


def signature_of(name: str) -> Signature:
    return import_module(f"{__name__}.{name}").SIGNATURE
