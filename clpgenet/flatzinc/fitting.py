"""Readings of one file with ever tighter bounds, for a model that could leave 64 bits."""

from collections.abc import Iterator
from typing import NamedTuple

from clpgenet.flatzinc.bounds import Causes, infer_bounds
from clpgenet.flatzinc.flat_model import FlatModel
from clpgenet.flatzinc.items import Slot
from clpgenet.model.intset import IntSet
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source

# How far a variable that has no bound is searched.
ASSUMED_BOUND = 2**31 - 1
_SMALLER_BOUNDS = [2**bits - 1 for bits in (31, 30, 26, 20, 15, 12, 10, 7, 5)]
_POWERS = IntSet.between(-(2**60), 2**60)


class Attempt(NamedTuple):
    """`reach` is for the variables that still have no bound. If it `is_clipped`, other bounds were
    assumed too, and solutions may be lost."""

    flat: FlatModel
    causes: Causes
    reach: int = ASSUMED_BOUND
    is_clipped: bool = False


def attempts(source: Source, deadline: Deadline) -> Iterator[Attempt]:
    """Compiling uses a reading up, so each is made afresh."""
    flat = FlatModel(source, deadline)
    unbounded = [slot for slot in flat.slots if not slot.domain.is_bounded]
    yield Attempt(flat, infer_bounds(flat, unbounded, deadline))
    yield _narrowed(source, deadline)
    for reach in _SMALLER_BOUNDS:
        attempt = _narrowed(source, deadline)
        is_clipped = _clip_powers(attempt.flat, deadline)
        is_last = all(slot.domain.is_bounded for slot in attempt.flat.slots)
        if is_clipped or reach < ASSUMED_BOUND:  # else it has been tried
            yield attempt._replace(reach=reach, is_clipped=is_clipped)
        if is_last:
            return


def names_in_arrays(flat: FlatModel) -> dict[str, str]:
    """MiniZinc calls the cells of an array by names of its own."""
    return {
        cell.name: f"{declaration.name}[{place}]"
        for declaration, cells in flat.shown
        for place, cell in enumerate(cells if declaration.is_array else (), 1)
        if type(cell) is Slot
    }


def _narrowed(source: Source, deadline: Deadline) -> Attempt:
    flat = FlatModel(source, deadline)
    return Attempt(flat, infer_bounds(flat, flat.slots, deadline))


def _clip_powers(flat: FlatModel, deadline: Deadline) -> bool:
    """No bound on its base makes a power with a variable exponent fit."""
    powers = [own.arguments for own in flat.constraints if own.name == "int_pow"]
    results = [own[2] for own in powers if [*map(type, own[1:])] == [Slot, Slot]]
    wide = [x for x in results if x.domain != x.domain & _POWERS and x.domain & _POWERS]
    for slot in wide:
        slot.domain &= _POWERS
    infer_bounds(flat, flat.slots if wide else (), deadline)
    return bool(wide)
