"""A resource's load over time: a skip list of the times at which it changes.

Neighbouring steps always differ in load, so there are at most two for a task, whatever the horizon.
"""

import cython
from cython.cimports.clpgenet.gates.base import Gates, scaled_area
from cython.cimports.clpgenet.gates.constraints.profile import (
    MOST_LEVELS,
    Block,
    Blocks,
    Step,
    StepRecord,
    Steps,
)
from cython.cimports.clpgenet.kernel.types import INFINITY, Flag, Int, Real

_MOST_STEPS_SEARCHED = cython.declare(Int, 1024)


class Profile:
    """`overload` is the area above the capacity, times `scale`, rounded up at each step."""

    def __init__(self, gates: Gates, tasks: Int, scale: Real, /) -> None:
        arena, count = gates.arena, 2 * tasks + 4
        self.work, self.scale = gates.work, scale
        self.capacity: Int = 0
        self.overload: Int = 0
        self.blocks = cython.cast(Blocks, arena.allocate(tasks, cython.sizeof(Block)))
        steps = cython.cast(Step, arena.allocate(count, cython.sizeof(StepRecord)))
        links = cython.cast(Steps, arena.allocate(2 * (count + MOST_LEVELS), cython.sizeof(Steps)))
        self.path = cython.cast(Steps, arena.allocate(MOST_LEVELS, cython.sizeof(Steps)))
        self.spare: Step = cython.NULL
        levels: Int = 1
        while levels < MOST_LEVELS and 1 << (2 * levels) < count:
            levels += 1
        index: Int
        for index in range(count - 1, -1, -1):
            step = steps + index
            step.height, step.next = 1, links
            while step.height < levels and index % (1 << (2 * step.height)) == 0:
                step.height += 1
            links += step.height
            if index > 1:
                step.next[0], self.spare = self.spare, step
        # The two ends, which are never removed. Nothing follows a link out of the last.
        self.first, last = steps, steps + 1
        self.first.time, last.time, last.previous = -INFINITY, INFINITY, self.first
        for level in range(levels):
            self.first.next[level] = last

    def place(self, task: Int, block: Block) -> cython.void:
        old = self.blocks[task]
        if block.end <= block.start or block.use <= 0:
            block = Block(0, 0, 0)
        if block.start != old.start or block.end != old.end or block.use != old.use:
            self.add(old, -1)
            self.add(block, 1)
            self.blocks[task] = block

    def set_capacity(self, capacity: Int) -> cython.void:
        """A negative one is taken as 0."""
        if max(capacity, 0) != self.capacity:
            self.capacity, step = max(capacity, 0), self.first
            while step.time != INFINITY:
                self.price(step)
                step = step.next[0]

    def fits(self, task: Int) -> Flag:
        block = self.blocks[task]
        step = self.seek(block.start + 1)
        while block.use > 0 and step.time < block.end:
            self.work.done += 1
            if step.overload > 0:
                return False
            step = step.next[0]
        return True

    def distance_to_fit(self, task: Int, direction: Int) -> Int:
        """How far the task must slide to lie under the capacity. A long search gives up, with the
        distance so far."""
        block = self.blocks[task]
        if not 0 < block.use <= self.capacity:
            return 0
        self.add(block, -1)
        step = self.seek(block.start + 1 if direction > 0 else block.end)
        shift: Int = 0
        for _ in range(_MOST_STEPS_SEARCHED):
            self.work.done += 2
            end = step.next[0].time
            if step.load + block.use > self.capacity:
                shift = end - block.start if direction > 0 else step.time - block.end
            if end >= block.end + shift if direction > 0 else step.time <= block.start + shift:
                break
            step = step.next[0] if direction > 0 else step.previous
        self.add(block, 1)
        return shift * direction

    def add(self, block: Block, sign: Int) -> cython.void:
        if block.use == 0:
            return
        last = self.split(block.end)
        step = first = self.split(block.start)
        while step != last:
            step.load += sign * block.use
            self.price(step)
            step = step.next[0]
        self.merge_if_level(first)
        self.merge_if_level(last)

    def seek(self, time: Int) -> Step:
        """The last step that begins before this time."""
        step = self.first
        self.work.done += 4 * step.height
        for level in range(self.first.height - 1, -1, -1):
            while step.next[level].time < time:
                step = step.next[level]
            self.path[level] = step
        return step

    def split(self, time: Int) -> Step:
        """The step that begins at this time, which is made if there is none."""
        before = self.seek(time)
        after = before.next[0]
        if after.time == time:
            return after
        step = self.spare
        self.spare = step.next[0]
        step.time, step.load, step.overload = time, before.load, 0
        step.previous, after.previous = before, step
        for level in range(step.height):
            step.next[level] = self.path[level].next[level]
            self.path[level].next[level] = step
        self.price(before)
        self.price(step)
        return step

    def merge_if_level(self, step: Step) -> cython.void:
        before = step.previous
        if before.load != step.load:
            return
        self.path[0] = before
        if step.height > 1:
            self.seek(step.time)
        for level in range(step.height):
            self.path[level].next[level] = step.next[level]
        step.next[0].previous = before
        step.next[0], self.spare = self.spare, step
        self.overload -= step.overload
        self.price(before)

    def price(self, step: Step) -> cython.void:
        overload: Int = 0
        if step.load > self.capacity:
            length = step.next[0].time - step.time
            overload = scaled_area(length, step.load - self.capacity, self.scale)
        self.overload += overload - step.overload
        step.overload = overload
        self.work.done += 2
