# A schedule's parts as C holds them, and what is read off them most often.

from clpgenet.kernel.random_numbers cimport RandomNumbers
from clpgenet.kernel.types cimport *

cdef extern from *:
    const Int NEVER "(1LL << 61)"  # beyond every time

ctypedef RandomNumbers* Chance

cdef struct AmountData:
    Ints values
    Ints first  # the present options of its choices
    Ints second
    Int stride
ctypedef AmountData* Amount

cdef struct HoldData:
    Int begin
    Int end
    Ints changeovers  # from this to each place. NULL where there are none
    Int place
    Int resource
    Int use
ctypedef HoldData* Hold

cdef struct ModeData:
    Int earliest
    Int latest
    Ints windows  # the first and last time of each. NULL if there is just one
    Int window  # the offset in those of the one last used
    Hold holds
    Int hold_count
ctypedef ModeData* Mode

cdef struct ArcData:
    TaskData* other
    Int lag
    Amount amount
ctypedef ArcData* Arc
ctypedef Arc* Arcs

cdef struct TaskData:
    Int start
    Int tail  # the longest path from its start to a deadline, less that deadline
    Int ready  # its start and tail, were it on no resource
    Int remaining
    TaskData* previous  # on its machine
    TaskData* next
    Int gap  # from the previous one's start
    Int earliest  # its mode's, or later if it is held back
    Int latest
    Arc before
    Int before_count
    Arc after
    Int after_count
    Mode mode
    Int rank  # in the order
    Int mark
    HoldData hold  # on its machine
    Int option  # that put it there
    Arc maximal  # lags to tasks that come before it
    Int maximal_count
    Mode modes
    Int choice
    Int weight
    Int variable  # or -1
    Int held  # it is not to start before this
    Int kept_start  # in the last state that was accepted
ctypedef TaskData* Task
ctypedef Task* Tasks

cdef struct ChoiceData:
    Int option
    Int option_count
    Ints prices
    Ints variables
    Int variable_count
    Ints values  # a row for each option
    Tasks tasks
    Int task_count
    Arcs arcs  # whose lags depend on it
    Int arc_count
ctypedef ChoiceData* Choice

cdef inline Int value_of(Amount amount) noexcept nogil:
    return amount.values[amount.first[0] * amount.stride + amount.second[0]]

cdef inline Int gap_from(Hold one, Hold other) noexcept nogil:
    """The least time between their tasks' starts, on one machine and in this order."""
    cdef Int gap = one.end - other.begin
    return gap if one.changeovers == NULL else gap + one.changeovers[other.place]

cdef inline Int ready_time(Task task) noexcept nogil:
    cdef Int time = task.earliest, k
    for k in range(task.before_count):
        time = max(time, task.before[k].other.start + task.before[k].lag)
    return time

cdef inline Int remaining_time(Task task, Int latest) noexcept nogil:
    cdef Int time = -latest, k
    for k in range(task.after_count):
        time = max(time, task.after[k].other.tail + task.after[k].lag)
    return time

cdef inline Int next_allowed(Mode mode, Int time) noexcept nogil:
    """Past the last window, it is the time itself."""
    if mode.windows == NULL or time > mode.latest:
        return time
    cdef Int at = mode.window
    while time > mode.windows[at + 1]:
        at += 2
    while at > 0 and time <= mode.windows[at - 1]:
        at -= 2
    mode.window = at
    return max(time, mode.windows[at])
