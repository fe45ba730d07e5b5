"""Packs resources into the words of `profiles.pxd`."""

from collections import Counter, defaultdict
from itertools import pairwise
from typing import NamedTuple

from clpgenet.source.deadline import Deadline
from clpgenet.structure.schedules.schedule import Amount, Hold, Mode, Resource, Schedule

_WORD_BITS = 63


class Field(NamedTuple):
    word: int
    shift: int
    bits: int  # below the guard
    capacity: Amount


def packed(schedule: Schedule, deadline: Deadline) -> tuple[Schedule, list[Field]]:
    """Its resources are now words, and a mode's holds on one of them do not overlap."""
    most = [max(resource.capacity.values) for resource in schedule.resources]
    for task in schedule.tasks:
        deadline.check()
        for mode in task.modes:
            uses: Counter[int] = Counter()
            for hold in mode.holds:
                uses[hold.resource] += hold.use
                most[hold.resource] = max(most[hold.resource], uses[hold.resource])
    words: list[Resource] = []
    fields, shared, taken = [], 0, _WORD_BITS
    for resource, largest in zip(schedule.resources, most, strict=True):
        bits = largest.bit_length()
        if resource.is_machine:  # its few tasks are better off alone
            fields.append(Field(len(words), 0, bits, resource.capacity))
            words.append(resource)
            continue
        if taken + bits + 1 > _WORD_BITS:
            shared, taken = len(words), 0
            words.append(resource)
        fields.append(Field(shared, taken, bits, resource.capacity))
        taken += bits + 1
    tasks = []
    for task in schedule.tasks:
        deadline.check()
        modes = [Mode(x.windows, _packed_holds(x.holds, fields, words)) for x in task.modes]
        tasks.append(task._replace(modes=modes))
    return schedule._replace(tasks=tasks, resources=words), fields


def _packed_holds(
    holds: tuple[Hold, ...], fields: list[Field], words: list[Resource]
) -> tuple[Hold, ...]:
    """The one that ends last comes last."""
    changes: defaultdict[int, Counter[int]] = defaultdict(Counter)
    found = []
    for hold in holds:
        word, shift, _, _ = fields[hold.resource]
        if words[word].changeovers:
            found.append(hold._replace(resource=word))
        else:
            changes[word][hold.begin] += hold.use << shift
            changes[word][hold.end] -= hold.use << shift
    for word, own in changes.items():
        use = 0
        for begin, end in pairwise(sorted(own)):
            if use := use + own[begin]:
                found.append(Hold(word, begin, end, use))
    return tuple(sorted(found, key=lambda hold: hold.end))
