"""Puts tasks in an order that their precedences keep to."""

from collections.abc import Sequence

from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.schedule import Precedence


def topological_order(
    count: int, precedences: Sequence[Precedence], deadline: Deadline
) -> list[int]:
    """A cycle is broken where its lags are least, and never on the way into a `max`."""
    unmet: list[dict[int, Precedence]] = [{} for _ in range(count)]
    leaving: list[list[int]] = [[] for _ in range(count)]
    for number, precedence in enumerate(precedences):
        unmet[precedence.after][number] = precedence
        leaving[precedence.before].append(number)

    def pull(task: int) -> float:
        return max(max(x.lag.values) if x.formula else float("inf") for x in unmet[task].values())

    order = [task for task in range(count) if not unmet[task]]
    for place in range(count):
        deadline.check()
        if place == len(order):
            order.append(min((task for task in range(count) if unmet[task]), key=pull))
            unmet[order[-1]].clear()
        for number in leaving[order[place]]:
            after = precedences[number].after
            if unmet[after].pop(number, None) and not unmet[after]:
                order.append(after)
    return order


def followers(order: Sequence[int], precedences: Sequence[Precedence]) -> list[int]:
    """For each task, the bits of itself and of the tasks that always start after it."""
    places = {task: place for place, task in enumerate(order)}
    bits = [1 << task for task in range(len(order))]
    for before, after, lag, _ in sorted(precedences, key=lambda x: -places[x.before]):
        if places[before] < places[after] and min(lag.values) >= 0:
            bits[before] |= bits[after]
    return bits
