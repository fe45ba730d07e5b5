"""The one rule that shares out time: by what each search has lately gained for its work."""

from collections.abc import Iterable
from dataclasses import dataclass

# The weight that full credit adds to a search's floor. Credit counts squared, so that one round
# without a gain, which may be bad luck, costs little time, and three cost nearly all.
_FULL_CREDIT = 8


@dataclass
class Share:
    """The search that has `used` least goes next."""

    credit: float = 0.0  # from 0 to 1
    used: float = 0.0  # seconds, each over the weight that it had then
    gain: float = 0.0  # in cost, since it was last judged
    seconds: float = 0.0  # likewise

    def charge(self, seconds: float, floor: float) -> None:
        self.seconds += seconds
        self.used += seconds / (floor + _FULL_CREDIT * self.credit**2)


def judge(shares: Iterable[Share]) -> None:
    """At the end of a round. Half of a search's credit is for that round, where the one that has
    gained most for its time gets all of it."""
    judged = [share for share in shares if share.seconds]
    best = max((share.gain / share.seconds for share in judged), default=0)
    for share in judged:
        share.credit = (share.credit + (share.gain / share.seconds / best if best else 0)) / 2
        share.gain = share.seconds = 0.0
