"""What must hold between two variables if an arc is taken, as one table for the whole model."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from clpgenet.model.intset import IntSet
from clpgenet.structure.routes.forms import NONE, Form, Need
from clpgenet.structure.routes.graph import LARGEST, Mask, Numbers

NEVER = -(1 << 56)  # below anything that a route adds up to


class Bounds(NamedTuple):
    """By a variable's index. There is one more cell, for `NONE`, whose value is 0."""

    low: Numbers
    high: Numbers

    @staticmethod
    def of(domains: Sequence[IntSet]) -> "Bounds":
        ends = np.array([*[(d.low, d.high) for d in domains], (0, 0)], np.int64)
        return Bounds(*ends.clip(-LARGEST, LARGEST).T.copy())

    def mirrored(self) -> "Bounds":
        return Bounds(-self.high, -self.low)


class Differences(NamedTuple):
    """Columns. If the arc from `tail` to `head` is taken, constraint number `source` needs
    `plus - minus >= gap`, unless `minus <= excuse`. Either variable may be `NONE`."""

    source: Numbers
    tail: Numbers
    head: Numbers
    plus: Numbers
    minus: Numbers
    gap: Numbers
    excuse: Numbers

    @staticmethod
    def joining(parts: Sequence["Differences"]) -> "Differences":
        nothing = [np.zeros(0, np.int64)] * len(Differences._fields)
        return Differences(*map(np.concatenate, zip(nothing, *parts, strict=True)))

    def where(self, rows: Mask) -> "Differences":
        if rows.all():
            return self
        places = np.flatnonzero(rows)
        return Differences(*[column[places] for column in self])

    def mirrored(self) -> "Differences":
        """For the variables' negatives. That cannot express an excuse, so the row must hold."""
        never = np.broadcast_to(NEVER, len(self.gap))
        return self._replace(plus=self.minus, minus=self.plus, excuse=never)

    def follow_from(self, bounds: Bounds) -> Mask:
        high = bounds.high[self.minus]
        return (bounds.low[self.plus] - high >= self.gap) | (high <= self.excuse)


def differences(
    source: int, tails: Numbers, heads: Numbers, needs: Sequence[Need], bounds: Bounds
) -> Iterator[Differences | None]:
    """None stands for whatever is no difference."""
    for cases, forms in needs:
        if not cases.any():
            continue
        plus, minus, fits = _signed(forms[0])
        gap, excuse = -forms[0].offset, np.full(len(cases), NEVER)
        if len(forms) == 2:  # as in `y <= max(x + gap, excuse)`
            other_plus, other_minus, other_fits = _signed(forms[1])
            swap = other_plus != NONE
            fits &= other_fits & (minus == other_minus) & (minus != NONE) & ~(swap & (plus != NONE))
            plus, gap = np.where(swap, other_plus, plus), np.where(swap, -forms[1].offset, gap)
            excuse = np.where(swap, forms[0].offset, forms[1].offset)
        if len(forms) > 2 or (cases & ~fits).any():
            yield None
        if len(forms) <= 2:
            rows = Differences(np.full(len(cases), source), tails, heads, plus, minus, gap, excuse)
            # Even one that the domains ensure is kept, if its variables change with the arc.
            telling = (plus != NONE) & (minus != NONE) & (_varies(plus) or _varies(minus))
            wanted = cases & fits
            if (wanted & ~telling).any():
                wanted &= telling | ~rows.follow_from(bounds)
            yield rows.where(wanted)


def _varies(variables: Numbers) -> bool:
    return bool((variables != variables[0]).any())


def _signed(form: Form) -> tuple[Numbers, Numbers, Mask]:
    """The variable that is added, the one that is taken away, and whether that is all."""
    plus = minus = np.full(len(form.offset), NONE)
    fits = np.ones(len(form.offset), bool)
    for k, x in form.terms:
        adds, takes = (k == 1) & (plus == NONE), (k == -1) & (minus == NONE)
        plus, minus = np.where(adds, x, plus), np.where(takes, x, minus)
        fits &= adds | takes | (k == 0)
    return plus, minus, fits
