"""Raises a Lagrangian bound by moving its multipliers along subgradients.

Floating point only steers. The multipliers are rounded to integers before they are tried, and any
integers give a true bound.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from clpgenet.checkers.bounds.steps import Step
from clpgenet.structure.tabulation import Numbers

Reals = NDArray[np.float64]

_MOST_ROUNDS = 1_500
_MOMENTUM, _MEMORY = 0.8, 0.98  # of the subgradients' mean, and of their mean square
_LAST_STRIDE = 0.003  # as a part of the first


def ascend(
    trial: Callable[[Numbers], tuple[Step, Numbers]],
    start: Numbers,
    strides: Reals | float,
    limits: tuple[Numbers | int, Numbers | int],
    work: int,
) -> Iterator[Step]:
    """`trial` gives a bound and a subgradient. Each multiplier moves by up to about its stride, as
    in Kingma and Ba's Adam, and the strides shrink so as to use up the work."""
    place = start.astype(np.float64)
    mean, square = np.zeros_like(place), np.zeros_like(place)
    done, rounds = 0, 1
    while done < rounds:
        step, slope = trial(np.rint(place).astype(np.int64).clip(*limits))
        yield step
        if not slope.any():
            return
        done, rounds = done + 1, min(work // step.work, _MOST_ROUNDS, 30 * len(place))
        mean += (1 - _MOMENTUM) * (slope - mean)
        square += max(1 - _MEMORY, 1 / done) * (np.square(slope.astype(np.float64)) - square)
        shrunk = _LAST_STRIDE ** (done / max(rounds, 1))
        place = (place + shrunk * strides * mean / np.sqrt(square + 1e-9)).clip(*limits)
