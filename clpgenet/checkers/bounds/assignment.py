"""The least cost of giving each row a column of its own."""

from collections.abc import Callable, Generator, Sequence

import numpy as np

from clpgenet.checkers.bounds.loops import match_row
from clpgenet.checkers.bounds.steps import Step, divided_up
from clpgenet.structure.tabulation import Mask, Numbers

_FORBIDDEN = 1 << 56  # above any cost, and the lowest that a price may be


def assign(
    costs: Numbers,
    allowed: Mask,
    constant: int,
    divisor: int = 1,
    plain_costs: Callable[[], Sequence[Sequence[int]]] | None = None,
) -> Generator[Step, None, Numbers]:
    """Bounds `constant + cost / divisor`, and returns the columns' prices. The bound follows from
    those, whatever they are, so long as none is positive.

    There are no more rows than columns, and no cost is beyond 2^54. `plain_costs` works them out
    again for the recount.
    """
    costs = np.ascontiguousarray(np.where(allowed, costs, _FORBIDDEN))
    count, size = costs.shape
    prices, owners = np.zeros(size, np.int64), np.full(size, -1, np.int64)
    scratch = np.zeros((3, size), np.int64)
    for row in range(count):
        yield Step(match_row(costs, row, prices, owners, scratch) + 5_000)
        prices.clip(-_FORBIDDEN, 0, out=prices)

    def recount() -> int:
        worth = prices.tolist()
        assert max(worth) <= 0
        total = sum(worth)
        for row, is_open in zip((plain_costs or costs.tolist)(), allowed.tolist(), strict=True):
            total += min((row[j] - worth[j] for j in range(size) if is_open[j]), default=2**100)
        return constant + divided_up(total, divisor)

    least = sum(prices.tolist()) + sum((costs - prices).min(axis=1).tolist())
    yield Step(costs.size, constant + divided_up(least, divisor), recount)
    return prices
