"""Finds a checker by name. Each is imported only when it is asked for."""

from importlib import import_module
from typing import TYPE_CHECKING

from clpgenet.search.options import Options
from clpgenet.search.protocol import CheckerFactory
from clpgenet.search.search import Search
from clpgenet.source.errors import ClpError, missing_extra, suggestion

if TYPE_CHECKING:
    from importlib.metadata import EntryPoints

_BUILT_IN = {
    "auto": "portfolio.auto:AutoChecker",
    "genet": "genet.checker:genet_checker",
    "lazy": "genet.checker:lazy_checker",
    "full": "genet.checker:full_checker",
    "guided": "portfolio.guided:GuidedChecker",
    "fd": "complete.checker:FdChecker",
    "lcg": "complete.checker:LcgChecker",
    "cpsat": "cpsat.checker:CpSatChecker",
}
registered: dict[str, CheckerFactory] = {}


def register_checker(name: str, checker: CheckerFactory) -> None:
    """Make a subclass of `Checker` available as `solver=name` in this process."""
    if name in _BUILT_IN:
        raise ClpError(f"`{name}` is a built-in solver; choose another name")
    if not callable(checker):
        raise ClpError(f"expected a subclass of Checker, found {checker!r}")
    registered[name] = checker


def _installed() -> "EntryPoints":
    from importlib.metadata import entry_points

    return entry_points(group="clpgenet.checkers")


def checker_names() -> list[str]:
    return list(dict.fromkeys([*_BUILT_IN, *registered, *sorted(_installed().names)]))


def find_checker(name: str) -> CheckerFactory:
    if name in registered:
        return registered[name]
    if name in _BUILT_IN:
        module, _, attribute = _BUILT_IN[name].partition(":")
        try:
            return getattr(import_module(f"clpgenet.checkers.{module}"), attribute)
        except ModuleNotFoundError as error:
            if (error.name or "").startswith("ortools"):
                raise missing_extra("the solver `cpsat`", "OR-Tools", "cpsat") from None
            raise
    for entry_point in _installed().select(name=name):
        try:
            return entry_point.load()
        except Exception as error:
            raise ClpError(f"the plug-in `{name}` failed to load: {error!r}") from error
    names = checker_names()
    hint = suggestion(name, names) or f"; there are {', '.join(names)}"
    raise ClpError(f"unknown solver `{name}`{hint}")


def new_search(options: Options) -> Search:
    """A search by the checker that the options name."""
    return Search(options, find_checker(options.solver))


def check_scheduler(address: object) -> None:
    """Call this before importing what needs Dask."""
    if not isinstance(address, str) or not address.strip():
        raise ClpError(f"scheduler must be an address, such as tcp://HOST:8786, not {address!r}")
    try:
        import distributed  # noqa: F401
    except ImportError:
        raise missing_extra("--scheduler", "Dask", "cluster") from None
