"""How far from the best a solution may be."""

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from decimal import Decimal


class Gap(NamedTuple):
    """`distance / size`, in integers so that nothing is rounded."""

    distance: int
    size: int

    def is_within(self, percent: float) -> bool:
        from fractions import Fraction

        # Through its digits, since the float 0.3 is a little less than 3/10.
        return 100 * self.distance <= Fraction(str(percent)) * self.size

    def __str__(self) -> str:
        """Rounded up, so that only an optimum shows as 0%."""
        whole, hundredths = divmod(-(-10_000 * self.distance // self.size), 100)
        return f"{whole}.{hundredths:02}".rstrip("0").rstrip(".") + "%"


def gap_between(objective: "int | Decimal | None", bound: "int | Decimal | None") -> Gap | None:
    """|objective - bound| / |objective|.

    There is none while a better solution could take the objective from or across 0. A ratio would
    then grow as the solutions improve.
    """
    if objective is None or bound is None:
        return None
    if objective == bound:
        return Gap(0, 1)
    (a, b), (c, d) = objective.as_integer_ratio(), bound.as_integer_ratio()
    return None if a == 0 or a * c < 0 else Gap(abs(a * d - c * b), abs(a * d))
