"""What all the pictures share. matplotlib is imported only once one is asked for."""

import warnings
from collections.abc import Sequence
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clpgenet.report.files import check_format, write_files
from clpgenet.source.printable import printable_lines

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<>"


def check_picture_format(path: str) -> None:
    check_format(path, (".png", ".svg", ".pdf"))


def new_figure(width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=120, layout="constrained")


def save_figure(figure: "Figure", path: str, inputs: Sequence[str]) -> None:
    content = BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(content, format=Path(path).suffix[1:].lower())
    write_files({Path(path): content.getvalue()}, inputs)


def style(number: int) -> dict[str, Any]:
    return {"color": COLOURS[number % len(COLOURS)], "marker": _MARKERS[number % len(_MARKERS)]}


def literal(text: str) -> str:
    """Keeps matplotlib from reading a name as mathematics, or writing one that breaks an SVG."""
    return printable_lines(text).replace("$", r"\$")
