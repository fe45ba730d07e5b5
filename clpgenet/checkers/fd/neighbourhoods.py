"""Large neighbourhoods of the best solution: a few variables are freed, and the rest are held."""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.branching import Brancher
from cython.cimports.clpgenet.checkers.fd.neighbourhoods import (
    ALONG_CIRCUITS,
    BY_VALUE,
    IN_ORDER,
    KINDS,
    SCATTERED,
)
from cython.cimports.clpgenet.checkers.fd.records import watched
from cython.cimports.clpgenet.kernel.layout import (
    DONE,
    FAILED,
    PAUSED,
    Flag,
    Int,
    Ints,
    Var,
    Vars,
    VectorPointer,
    as_item,
    as_pointer,
    contains,
    push,
)
from cython.cimports.libc.stdlib import free, qsort

_FIRST_SIZE = cython.declare(cython.double, 10)
_GROWTH = cython.declare(cython.double, 1.1)
_MOST_STRETCHES = cython.declare(Int, 4)


@cython.cfunc
@cython.nogil
@cython.inline
def _variable(vector: VectorPointer, index: Int) -> Var:
    return cython.cast(Var, as_pointer(vector.items[index]))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _by_value(left: cython.p_const_void, right: cython.p_const_void) -> cython.int:
    x, y = cython.cast(Vars, left)[0], cython.cast(Vars, right)[0]
    if watched(x).phase != watched(y).phase:
        return -1 if watched(x).phase < watched(y).phase else 1
    return x.id - y.id


class Neighbourhoods:
    """The best solution is the variables' phases. Each kind of neighbourhood finds its own size,
    and gets work in proportion to its successes."""

    def __init__(self, brancher: Brancher) -> None:
        self.domains, self.variables = brancher.domains, cython.address(brancher.variables)
        self.kind = self.round = self.round_began = 0
        self.is_arranged = False
        for kind in range(KINDS):
            self.kinds[kind].size = _FIRST_SIZE

    def __dealloc__(self) -> None:
        free(self.orderings.items)
        free(self.circuits.items)
        for kind in range(KINDS):
            free(self.kinds[kind].order.items)

    def add_result(self, id: Int) -> None:
        """The variable follows from others, so holding it would hold them."""
        self.domains.store(cython.address(watched(self.domains.at(id)).is_result), True)

    def add_ordering(self, truth: Int, x: Int, y: Int, gap: Int) -> None:
        """`truth <-> x + gap <= y`. Tasks keep their order and not their times, to close up."""
        for id in (truth, x, y):
            self.domains.extend(cython.address(self.orderings), as_item(self.domains.at(id)))
        self.domains.extend(cython.address(self.orderings), gap)
        for id in (x, y):
            self.domains.store(cython.address(watched(self.domains.at(id)).is_task), True)

    def add_circuit(self, successors: Sequence[int], first: int) -> None:
        circuit = self.domains.copy([len(successors), first, *successors])
        self.domains.extend(cython.address(self.circuits), as_item(circuit))

    def arrange(self) -> cython.void:
        for kind in range(KINDS):
            order = cython.address(self.kinds[kind].order)
            order.size = 0
            if kind == ALONG_CIRCUITS:
                self.follow_circuits(order)
            elif self.domains.room(order, self.variables.size):
                for index in range(self.variables.size):
                    if not watched(_variable(self.variables, index)).is_result:
                        push(order, self.variables.items[index])
        order = cython.address(self.kinds[BY_VALUE].order)
        if order.size > 1:
            qsort(order.items, order.size, cython.sizeof(Int), _by_value)
        self.domains.work += 40 * self.variables.size
        self.is_arranged = True

    def follow_circuits(self, order: VectorPointer) -> cython.void:
        for index in range(self.circuits.size):
            circuit = cython.cast(Ints, as_pointer(self.circuits.items[index]))
            length, first, node = circuit[0], circuit[1], 0
            for _ in range(length if self.domains.room(order, length) else 0):
                x = self.domains.at(circuit[2 + node])
                push(order, as_item(x))
                node = min(max(watched(x).phase, first), first + length - 1) - first

    def choose(self) -> cython.void:
        """Free a few stretches of one kind's order."""
        self.round, self.round_began, self.kind = self.round + 1, self.domains.work, IN_ORDER
        if not self.is_arranged:
            self.arrange()
        for other in range(KINDS):
            a, b = self.kinds + other, self.kinds + self.kind
            if a.order.size > 0 and a.spent * (1 + b.successes) < b.spent * (1 + a.successes):
                self.kind = other
        order = cython.address(self.kinds[self.kind].order)
        size: Int = min(cython.cast(Int, self.kinds[self.kind].size), order.size)
        stretches: Int = size if self.kind == SCATTERED else 1 + self.domains.below(_MOST_STRETCHES)
        place: Int = 0
        for count in range(size):
            if count == 0 or count * stretches // size != (count - 1) * stretches // size:
                place = self.domains.below(order.size)
            watched(_variable(order, (place + count) % order.size)).freed_in = self.round

    def hold_the_rest(self) -> Flag:
        """False if that fails at once."""
        order = cython.address(self.kinds[IN_ORDER].order)
        self.domains.work += 4 * order.size + self.orderings.size
        for index in range(order.size):
            x = _variable(order, index)
            record = watched(x)
            if record.freed_in != self.round and not record.is_task and contains(x, record.phase):
                self.domains.keep_between(x, record.phase, record.phase)
        orderings = cython.address(self.orderings)
        for index in range(0, orderings.size, 4):
            truth, gap = _variable(orderings, index), orderings.items[index + 3]
            x, y = _variable(orderings, index + 1), _variable(orderings, index + 2)
            if watched(x).freed_in == self.round or watched(y).freed_in == self.round:
                continue
            holds: Int = watched(x).phase + gap <= watched(y).phase
            is_precedence: Flag = (gap if holds else 1 - gap) > 0
            if is_precedence and not self.domains.keep_between(truth, holds, holds):
                return False
        return True

    def judge(self, outcome: Int) -> cython.void:
        """DONE: it held a better solution. FAILED: it held none. PAUSED: too large to tell."""
        kind = self.kinds + self.kind
        kind.spent += self.domains.work - self.round_began
        kind.successes += outcome == DONE
        if outcome == FAILED:
            kind.size = min(kind.size * _GROWTH, 2.0 * kind.order.size)
        elif outcome == PAUSED:
            kind.size = max(kind.size / _GROWTH, 2.0)
