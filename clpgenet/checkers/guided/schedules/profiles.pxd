# What is free of some resources over time. Several share one word, each in a field of its own under
# a guard bit, so that one subtraction tests them all.

from libc.string cimport memmove

from clpgenet.checkers.guided.schedules.tasks cimport *
from clpgenet.kernel.types cimport *

cdef struct Step:
    Int time
    Int free  # until the next step

cdef struct ProfileData:
    Step* steps  # from -NEVER to NEVER
    Int count
    Int guards
    Int capacity  # with the guards
    Int cursor  # the step at which the latest search ended
    Int work
ctypedef ProfileData* Profile

cdef inline void clear(Profile profile) noexcept nogil:
    profile.steps[0], profile.steps[1] = Step(-NEVER, profile.capacity), Step(NEVER, 0)
    profile.count = 2

cdef inline Flag has_room(Profile profile, Int free, Int use) noexcept nogil:
    return (free - use) & profile.guards == profile.guards

cdef inline Int step_at(Profile profile, Int time) noexcept nogil:
    cdef Int first = 0, length = profile.count, half
    while length > 1:
        half = length >> 1
        first += half if profile.steps[first + half].time <= time else 0
        length -= half
    return first

cdef inline Int first_fit(Profile profile, Int time, Int length, Int use) noexcept nogil:
    """The use must be within the capacity."""
    cdef Int first = step_at(profile, time), at = first, found = first
    cdef Step* steps = profile.steps
    cdef Flag fits
    while steps[at].time < time + length:
        fits = has_room(profile, steps[at].free, use)
        at += 1
        found = found if fits else at
        time = time if fits else steps[at].time
    profile.cursor = found
    profile.work += 20 + 2 * (at - first)
    return time

cdef inline Int split(Profile profile, Int at, Int time) noexcept nogil:
    """The step that begins at this time, which lies in step `at`."""
    cdef Step* steps = profile.steps
    if steps[at].time == time:
        return at
    memmove(steps + at + 1, steps + at, (profile.count - at) * sizeof(Step))
    steps[at + 1].time = time
    profile.work += 8 + (profile.count - at) // 2
    profile.count += 1
    return at + 1

cdef inline void book(Profile profile, Int begin, Int end, Int use) noexcept nogil:
    cdef Step* steps = profile.steps
    cdef Int at = profile.cursor
    if at >= profile.count or steps[at].time != begin:
        at = split(profile, step_at(profile, begin), begin)
    while steps[at + 1].time < end:
        steps[at].free -= use
        at += 1
    if steps[at + 1].time > end:
        split(profile, at, end)
    steps[at].free -= use
    profile.work += 20

cdef inline void merge(Profile profile, Int time) noexcept nogil:
    """Drop the step that begins here, if nothing changes at it."""
    cdef Int at = step_at(profile, time)
    if profile.steps[at].time == time and profile.steps[at].free == profile.steps[at - 1].free:
        profile.count -= 1
        memmove(profile.steps + at, profile.steps + at + 1, (profile.count - at) * sizeof(Step))

cdef inline void unbook(Profile profile, Int begin, Int end, Int use) noexcept nogil:
    book(profile, begin, end, -use)
    merge(profile, begin)
    merge(profile, end)
    profile.work += 30
