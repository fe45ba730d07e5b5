"""Activity branching, also called VSIDS: the variable most often in recent conflicts goes next,
toward the value that it last had (its saved phase)."""

import cython
from cython.cimports.clpgenet.checkers.complete.branching.activity import (
    COMPUTED,
    FREE,
    SEARCHED,
    RecordStruct,
    append_record,
    record_of,
)
from cython.cimports.clpgenet.checkers.complete.core.literals import (
    Literal,
    LiteralArray,
    always,
    negation,
)
from cython.cimports.clpgenet.checkers.complete.core.state import State, width_of
from cython.cimports.clpgenet.kernel.arrays import reserve_smalls
from cython.cimports.clpgenet.kernel.types import (
    INFINITY,
    Flag,
    Int,
    Real,
    Small,
    Word,
    gap_between,
)
from cython.cimports.libc.stdlib import free

_DECAY = cython.declare(Real, 0.95)
# An integer has many literals, so it is in more conflicts than any one of them.
_INTEGER_SHARE = cython.declare(Real, 0.3)
_LARGEST_INCREMENT = cython.declare(Real, 1e100)
_WIDE = cython.declare(Word, 64)  # such a domain is halved, where it might else be counted through


class Activity:
    """Every open variable is in the heap, except a computed one with no pivot to split on."""

    def __init__(self, state: State) -> None:
        self.state, self.increment, self.conflicts, self.postpones_free = state, 1, 0, False

    def __dealloc__(self) -> None:
        free(self.records.items)
        free(self.heap.items)

    def add_variable(self, role: Small, owner: Small) -> cython.int:
        variable = self.records.size
        phase = min(
            max(0, self.state.lows.items[2 * variable]), -self.state.lows.items[2 * variable + 1]
        )
        append_record(
            self.records, RecordStruct(0, 1, phase, 0, -INFINITY, owner, -1, 0, role, 0, False)
        )
        reserve_smalls(self.heap, self.records.size)
        self.insert(variable)

    def roll_back(self, variables: Small) -> cython.void:
        for variable in range(variables, self.records.size):
            self.remove(variable)
        self.records.size = variables
        for variable in range(variables if self.postpones_free else 0):
            record = self.records.items + variable
            if record.role == FREE:
                self.remove(variable)
                record.role, record.activity = SEARCHED, 0
                self.insert(variable)
        self.postpones_free = False

    def insert(self, variable: Small) -> cython.void:
        if self.records.items[variable].place < 0:
            self.heap.size += 1
            self.sift_up(variable, self.heap.size - 1)

    def remove(self, variable: Small) -> cython.void:
        place = self.records.items[variable].place
        if place >= 0:
            self.heap.size -= 1
            last = self.heap.items[self.heap.size]
            if last != variable:
                self.sift_down(last, place)
                self.sift_up(last, self.records.items[last].place)
            self.records.items[variable].place = -1

    def sift_up(self, variable: Small, place: Small) -> cython.void:
        records, heap = self.records.items, self.heap.items
        while place > 0 and records[heap[(place - 1) >> 1]].activity < records[variable].activity:
            heap[place] = heap[(place - 1) >> 1]
            records[heap[place]].place = place
            place = (place - 1) >> 1
        heap[place], records[variable].place = variable, place

    def sift_down(self, variable: Small, place: Small) -> cython.void:
        records, heap = self.records.items, self.heap.items
        while 2 * place + 1 < self.heap.size:
            child: Small = 2 * place + 1
            if child + 1 < self.heap.size:
                child += records[heap[child + 1]].activity > records[heap[child]].activity
            if records[heap[child]].activity <= records[variable].activity:
                break
            heap[place] = heap[child]
            records[heap[place]].place = place
            place = child
        heap[place], records[variable].place = variable, place

    def bump(self, involved: LiteralArray, conflict_size: Small) -> cython.void:
        self.conflicts += 1
        sides = self.state.sides.items
        self.state.work += 8 * involved.size
        for index in range(involved.size):
            literal = involved.items[index]
            record = record_of(self, literal.side)
            if record.bumped_in == self.conflicts or (self.postpones_free and record.role == FREE):
                continue
            record.bumped_in = self.conflicts
            record.pivot = 1 - literal.bound if literal.side & 1 else literal.bound
            low, minus_high = sides[literal.side].root_low, sides[literal.side ^ 1].root_low
            record.activity += self.increment * (1 if low + 1 == -minus_high else _INTEGER_SHARE)
            self.records.items[record.owner].weight += index < conflict_size
            if record.place >= 0:
                self.sift_up(literal.side >> 1, record.place)
        self.increment /= _DECAY
        if self.increment > _LARGEST_INCREMENT:
            self.increment /= _LARGEST_INCREMENT
            for variable in range(self.records.size):
                self.records.items[variable].activity /= _LARGEST_INCREMENT

    def postpone_free(self) -> cython.void:
        """From now on, free Booleans come after every other variable."""
        self.postpones_free = True
        for variable in range(self.records.size):
            record = self.records.items + variable
            if record.role == FREE:
                record.activity = -_LARGEST_INCREMENT * _LARGEST_INCREMENT
                if record.place >= 0:
                    self.sift_down(variable, record.place)

    def before_undo(self, events: Small) -> cython.void:
        lows = self.state.lows.items
        self.state.work += 4 * (self.state.events.size - events)
        for index in range(events, self.state.events.size):
            side: Small = self.state.events.items[index].side & ~1
            record = record_of(self, side)
            record.phase = min(max(record.phase, lows[side]), -lows[side + 1])
            if record.place < 0:
                self.insert(side >> 1)

    def save_best(self) -> cython.void:
        self.state.work += 2 * self.records.size
        for variable in range(self.records.size):
            record = self.records.items + variable
            record.best = self.state.lows.items[2 * variable]
            record.has_best = width_of(self.state, 2 * variable) == 0

    def decide(self, follows_best: Flag) -> Literal:
        """`always` if every variable is fixed."""
        while self.heap.size > 0:
            decision = self.split(self.heap.items[0], follows_best)
            if decision.side != 0:
                return decision
            self.state.work += 10
            self.remove(self.heap.items[0])
        return always()

    def split(self, variable: Small, follows_best: Flag) -> Literal:
        record, side = self.records.items + variable, 2 * variable
        low, high, cut = self.state.lows.items[side], -self.state.lows.items[side + 1], record.pivot
        is_wide: Flag = gap_between(low, high) > _WIDE
        target = record.best if follows_best and record.has_best else record.phase
        if record.lean != 0 and (is_wide or not record.has_best):
            target = high if record.lean > 0 else low
        if low == high or (record.role == COMPUTED and not low < cut <= high):
            return always()
        if is_wide and (low <= cut <= low + 1 or high <= cut <= high + 1 or record.lean != 0):
            cut = high - cython.cast(Int, gap_between(low, high) >> 1)
        elif not low < cut <= high:
            cut = min(max(target, low + 1), high)
        return Literal(cut, side) if target >= cut else negation(Literal(cut, side))
