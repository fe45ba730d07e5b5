"""The settings of a run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf
from numbers import Integral, Real
from typing import Any, TypedDict

from clpgenet.source.errors import ClpError, suggestion

CHECK_MODES = ("each", "choice", "end")
DEFAULT_MAX_CYCLES = 1_000_000


@dataclass(frozen=True)
class Options:
    """The command line's options, under the same names. None leaves the choice to the solver."""

    solver: str = "auto"
    seed: int = 0
    time_limit: float | None = None
    cycles: int = 1_000
    max_cycles: int | None = None
    check: str | None = None
    workers: int | None = None
    gap: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.solver, str):
            raise ClpError(f"solver must be a name, not {self.solver!r}")
        if not isinstance(self.seed, Integral):
            raise ClpError(f"seed must be an integer, not {self.seed!r}")
        object.__setattr__(self, "seed", int(self.seed))
        for name in ("cycles", "max_cycles", "workers"):
            value = getattr(self, name)
            if value is None and name != "cycles":
                continue
            if not isinstance(value, Integral) or not 1 <= int(value) < 2**62:
                raise ClpError(f"{name} must be a positive integer, not {value!r}")
            object.__setattr__(self, name, int(value))
        seconds = self.time_limit
        if seconds is not None and not (isinstance(seconds, Real) and seconds >= 0):
            raise ClpError(f"time_limit must be a number of seconds, not {seconds!r}")
        gap = self.gap
        if gap is not None and (
            isinstance(gap, bool) or not (isinstance(gap, Real) and 0 <= gap < inf)
        ):
            raise ClpError(f"gap must be a percentage of 0 or more, such as 2.5, not {gap!r}")
        if self.check not in (None, *CHECK_MODES):
            raise ClpError(f"check must be one of {', '.join(CHECK_MODES)}, not {self.check!r}")


class Settings(TypedDict, total=False):
    """`Options` as keyword arguments."""

    solver: str
    seed: int
    time_limit: float | None
    cycles: int
    max_cycles: int | None
    check: str | None
    workers: int | None
    gap: float | None


def options_from(settings: Mapping[str, Any], base: Options | None = None) -> Options:
    known = Settings.__annotations__
    for name in settings.keys() - known:
        hint = suggestion(name, known) or f"; there are {', '.join(known)}"
        raise ClpError(f"unknown setting `{name}`{hint}")
    return replace(base or Options(), **settings)
