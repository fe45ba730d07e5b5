"""The constraint graph: domains joined by binary relations, and arc consistency on it.

The GENET network and the propagation engine both extend this class.
"""

import cython
from cython.cimports.clpgenet.kernel.domains import Domains
from cython.cimports.clpgenet.kernel.graph import Pair, PairPointer, rule_of
from cython.cimports.clpgenet.kernel.intmap import IntMap
from cython.cimports.clpgenet.kernel.layout import (
    BOUND,
    FAR,
    HOLE,
    Arc,
    Flag,
    Int,
    RulePointer,
    Var,
    as_item,
    as_pointer,
    has_holes,
    is_fixed,
    make_room,
    next_live,
    position_from,
    push,
    reserve,
    value_at,
)
from cython.cimports.clpgenet.kernel.relation import Relation, is_supported
from cython.cimports.libc.stdlib import free

Mark = tuple[int, int, int, int]


@cython.cfunc
@cython.nogil
def _key(x: Int, y: Int) -> Int:
    return min(x, y) * 0x7FFFFFFF + max(x, y)


@cython.cfunc
@cython.exceptval(-1, check=False)
def _add_arc(own: Var, other: Var, pair: Int) -> Int:
    arcs, capacity = cython.address(own.arcs), cython.address(own.arc_capacity)
    if not reserve(arcs, capacity, own.arc_count + 1, cython.sizeof(Arc)):
        raise MemoryError
    own.arcs[own.arc_count] = Arc(other, cython.NULL, cython.NULL, other.id, pair)
    own.arc_count += 1
    return own.arc_count - 1


class Graph(Domains):
    def __init__(self, seed: int = 0) -> None:
        Domains.__init__(self, seed)
        self.pair_numbers = IntMap(16)
        self.pair_count = 0

    def __dealloc__(self) -> None:
        free(self.pairs)
        free(self.replaced.items)

    def mark(self) -> Mark:
        """A moment to roll back to. Changes must have been propagated."""
        return self.save(), self.blocks.size, self.replaced.size, self.all.size

    def roll_back(self, mark: Mark) -> None:
        """Undo every variable, relation and removal since the mark."""
        cells, blocks, replaced, variables = mark
        while self.replaced.size > replaced:
            self.replaced.size -= 2
            number = self.replaced.items[self.replaced.size]
            item = self.replaced.items[self.replaced.size + 1]
            pair, earlier = self.pairs + number, cython.cast(RulePointer, as_pointer(item))
            self.detach(number, earlier)
            if earlier != cython.NULL:
                self.set_rule(pair, earlier)
                self.attach(number)
                continue
            pair.x.arc_count -= 1
            pair.y.arc_count -= 1
            self.pair_numbers.put(_key(pair.x.id, pair.y.id), 0)
            self.pair_count -= 1
        self.forget_changes()
        for id in range(variables, self.all.size):
            self.discard(self.at(id))
        self.restore(cells)
        self.release(blocks)

    def relation(self, x: Int, y: Int) -> Relation | None:
        """What is posted on these two variables, seen from the first."""
        number = self.pair_numbers.get(_key(x, y)) - 1
        if number < 0:
            return None
        rule = rule_of(self.pairs + number)
        if self.pairs[number].x.id != x:
            rule = rule.reverse
        return cython.cast(Relation, rule.relation)

    def connect(self, x: Int, y: Int, relation: Relation) -> None:
        """Set the relation between two variables. The caller keeps it alive."""
        if not make_room(cython.address(self.replaced), 2):
            raise MemoryError
        number = self.pair_numbers.get(_key(x, y)) - 1
        rule = cython.address(relation.rule)
        earlier: RulePointer = cython.NULL
        if number < 0:
            number = self.new_pair(self.at(x), self.at(y))
        else:
            earlier = rule_of(self.pairs + number)
            rule = rule if self.pairs[number].x.id == x else rule.reverse
            self.detach(number, rule)
        push(cython.address(self.replaced), number)
        push(cython.address(self.replaced), as_item(earlier))
        pair = self.pairs + number
        self.set_rule(pair, rule)
        self.attach(number)
        self.announce(pair.x, HOLE | BOUND)
        self.announce(pair.y, HOLE | BOUND)

    def new_pair(self, x: Var, y: Var) -> Int:
        number = self.pair_count
        capacity = cython.address(self.pair_capacity)
        if not reserve(cython.address(self.pairs), capacity, number + 1, cython.sizeof(Pair)):
            raise MemoryError
        self.pair_numbers.reserve(number + 1)
        self.pair_numbers.put(_key(x.id, y.id), number + 1)
        pair = self.pairs + number
        pair.x, pair.y, pair.listed, pair.learned = x, y, False, False
        pair.arc_of_x, pair.arc_of_y = _add_arc(x, y, number), _add_arc(y, x, number)
        self.pair_count += 1
        return number

    def set_rule(self, pair: PairPointer, rule: RulePointer) -> cython.void:
        pair.x.arcs[pair.arc_of_x].rule = rule
        pair.y.arcs[pair.arc_of_y].rule = rule.reverse
        self.store(cython.address(pair.x.exposure), max(pair.x.exposure, rule.reverse.reach))
        self.store(cython.address(pair.y.exposure), max(pair.y.exposure, rule.reach))

    def attach(self, pair: Int) -> cython.int:
        """A hook: the pair has been given a relation."""
        return 0

    def detach(self, pair: Int, successor: RulePointer) -> cython.void:
        """A hook: the pair's relation is about to give way to `successor`, which may be NULL."""

    def discard(self, x: Var) -> cython.void:
        """A hook: the variable is about to go."""

    def revise_neighbours(self, x: Var, events: Int) -> Flag:
        """Remove the neighbours' values that have no support left in x."""
        if x.size > x.exposure:
            return True
        self.work += 3 * x.arc_count
        for index in range(x.arc_count):
            rule, y = x.arcs[index].rule, x.arcs[index].other
            if x.size > rule.reverse.reach:
                continue
            if rule.bands == cython.NULL:
                consistent = self.revise_values(rule, x, y, y.first, y.last)
            elif rule.bands[0] > 1 or events & BOUND:
                consistent = self.revise_bands(rule, x, y)
            else:
                continue
            if not consistent:
                self.wiped_out = y
                return False
        return True

    def revise_bands(self, rule: RulePointer, x: Var, y: Var) -> Flag:
        bands = rule.bands
        for band in range(1, bands[0] + 1):
            low, high = bands[2 * band - 1], bands[2 * band]
            if low == -FAR and high < FAR:
                if not self.push_low(y, x, high + 1):
                    return False
            elif not self.remove_between(y, x.high + low, x.low + high):
                return False
        # That was all, unless x can straddle two bands or has gaps of its own between them.
        if bands[0] <= 1 or is_fixed(x) or y.bits == cython.NULL:
            return True
        convex: Flag = bands[0] == 2 and bands[1] == -FAR and bands[4] == FAR
        if convex and x.values == cython.NULL and not has_holes(x):
            return True
        for band in range(1, bands[0] + 1):
            first = position_from(y, x.low + bands[2 * band - 1])
            last = position_from(y, x.low + bands[2 * band] + 1) - 1
            if not self.revise_values(rule, x, y, first, last):
                return False
        return True

    def revise_values(self, rule: RulePointer, x: Var, y: Var, first: Int, last: Int) -> Flag:
        position = next_live(y, first)
        while position <= last:
            self.work += 8
            supported = is_supported(rule.reverse, y, position, x)
            if not supported and not self.remove(y, value_at(y, position)):
                return False
            position = next_live(y, position + 1)
        return True
