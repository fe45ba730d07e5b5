"""What all the plots share. matplotlib is imported only once a plot is asked for."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from clpgenet.api.registry import missing_extra
from clpgenet.source.errors import ClpError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = (".png", ".svg", ".pdf")
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<>"


def check_writable(path: str) -> None:
    """Fail before the runs, not after them."""
    if Path(path).is_dir() or not Path(path).parent.is_dir():
        raise ClpError(f"cannot write {path}: it is not a file in an existing folder")


def check_plot_path(path: str) -> None:
    if Path(path).suffix.lower() not in _FORMATS:
        raise ClpError(f"cannot tell the format of {path}; expected {', '.join(_FORMATS)}")
    check_writable(path)
    try:
        import matplotlib  # noqa: F401
    except ModuleNotFoundError:
        raise missing_extra("--plot", "matplotlib", "plot") from None


def new_figure(width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=120, layout="constrained")


def style(number: int) -> dict[str, Any]:
    return {"color": COLOURS[number % len(COLOURS)], "marker": _MARKERS[number % len(_MARKERS)]}


def literal(text: str) -> str:
    """Keeps matplotlib from reading a file's name as mathematics."""
    return text.replace("$", r"\$")
