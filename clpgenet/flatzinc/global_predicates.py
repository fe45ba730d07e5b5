"""The global constraints that mznlib/ passes on whole, read from FlatZinc's flat arrays."""

from collections.abc import Callable, Sequence, Sized
from functools import partial
from itertools import product

from clpgenet.model import arithmetic, logic
from clpgenet.model.constraints.alldifferent import all_different
from clpgenet.model.constraints.binpacking import binpacking
from clpgenet.model.constraints.circuit import circuit
from clpgenet.model.constraints.cumulative import cumulative
from clpgenet.model.constraints.diffn import diffn
from clpgenet.model.constraints.inverse import inverse
from clpgenet.model.constraints.lex_lesseq import lex_lesseq
from clpgenet.model.constraints.regular import regular
from clpgenet.model.constraints.subcircuit import subcircuit
from clpgenet.model.constraints.table import table
from clpgenet.model.expressions import Integer, Truth
from clpgenet.model.intset import IntSet
from clpgenet.source.errors import ClpError


def _of_one_length(count: int, build: Callable[..., Truth]) -> Callable[..., Truth]:
    """`build`, after a check on its first `count` arguments."""

    def checked(*arguments: Sized) -> Truth:
        lengths = [len(array) for array in arguments[:count]]
        if len(set(lengths)) > 1:
            raise ClpError(f"expected arrays of one length, found lengths {lengths}")
        return build(*arguments)

    return checked


def _table(xs: list[Integer], cells: list[int], rows: int) -> Truth:
    width = len(xs)
    if rows < 0 or len(cells) != rows * width:
        raise ClpError(f"expected {rows} rows of {width} values, found {len(cells)} values")
    columns = [cells[place::width] for place in range(width)]
    # In MiniZinc a table of no columns holds, even with no rows.
    return table(xs, zip(*columns, strict=True) if width else [()])


def _regular(
    xs: list[Integer], symbols: IntSet, cells: list[int], start: int, finals: IntSet
) -> Truth:
    """`cells` has a row for each state from 1, and 0 where there is no move."""
    if not 0 < symbols.size <= len(cells) or len(cells) % symbols.size:
        raise ClpError(f"expected rows of {symbols.size} states, found {len(cells)} states")
    places = product(range(1, len(cells) // symbols.size + 1), symbols.values())
    moves = [(*place, target) for place, target in zip(places, cells, strict=True) if target]
    return regular(xs, moves, start, finals)


def _within_capacities(
    bins: list[Integer], sizes: list[int], capacities: list[int], first: int
) -> Truth:
    """A load is its bin's contents, cut off at the capacity. So it needs no variable of its own."""
    loads = []
    for index, capacity in enumerate(capacities, first):
        inside = [logic.compare("=", x, index) for x in bins]
        contents = arithmetic.weighted_sum(zip(sizes, inside, strict=True))
        loads.append(arithmetic.minimum([contents, capacity]))
    return binpacking(bins, sizes, loads, first)


def _ordered(xs: Sequence[Integer], ys: Sequence[Integer], *, may_be_equal: bool) -> Truth:
    """If one array begins the other, the shorter comes first."""
    common = min(len(xs), len(ys))
    tie_holds = may_be_equal if len(xs) == len(ys) else len(xs) < len(ys)
    return lex_lesseq(xs[:common], ys[:common], may_be_equal=tie_holds)


# Each has a signature, in the letters of predicates.py, and a builder.
GLOBALS: dict[str, tuple[str, Callable[..., Truth]]] = {
    "all_different": ("I", all_different),
    "table": ("IKk", _table),
    "circuit": ("Ik", circuit),
    "subcircuit": ("Ik", subcircuit),
    "cumulative": ("IIIi", _of_one_length(3, cumulative)),
    "diffn": ("IIII", _of_one_length(4, diffn)),
    "bin_packing": ("IKIk", _of_one_length(2, binpacking)),
    "bin_packing_capa": ("IKKk", _of_one_length(2, _within_capacities)),
    "regular": ("IsKks", _regular),
    "inverse": ("IIkk", _of_one_length(2, inverse)),
    "lex_less": ("II", partial(_ordered, may_be_equal=False)),
    "lex_lesseq": ("II", partial(_ordered, may_be_equal=True)),
}
