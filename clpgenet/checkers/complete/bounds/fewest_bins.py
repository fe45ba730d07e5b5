"""How many bins some items need, at the least."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate

_MOST_THRESHOLDS = 50
_MOST_STEPS = 10


def fewest_bins(sizes: Iterable[int], capacities: Iterable[int]) -> int:
    """More than there are, if all will not do. No size is negative."""
    counts = Counter(size for size in sizes if size)
    rooms = sorted((room for room in capacities if room > 0), reverse=True)
    total = sum(size * count for size, count in counts.items())
    fewest = bisect_left([0, *accumulate(rooms)], total)
    for resize in _resizings(counts, rooms[0]) if rooms else ():
        total = sum(resize(size) * count for size, count in counts.items())
        fewest = max(fewest, -(-total // resize(rooms[0])))
    return fewest


def _resizings(sizes: Iterable[int], room: int) -> Iterator[Callable[[int], int]]:
    """Dual feasible functions: items that fit in the room still do, once all are resized."""
    small = sorted(size for size in sizes if 2 * size <= room)
    for least in small[:: len(small) // _MOST_THRESHOLDS + 1]:
        yield partial(_without_small_items, room, least)
    for steps in range(1, _MOST_STEPS + 1):
        yield partial(_in_steps, room, steps)


def _without_small_items(room: int, least: int, size: int) -> int:
    """Martello and Toth's: an item that leaves room for none of the others fills its bin."""
    return room if size > room - least else size if size >= least else 0


def _in_steps(room: int, steps: int, size: int) -> int:
    """Fekete and Schepers's: at most `steps` items fit if each is over `room / (steps + 1)`."""
    whole, rest = divmod((steps + 1) * size, room)
    return whole * room if rest else size * steps
