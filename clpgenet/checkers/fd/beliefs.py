"""Estimates how likely each value is, by belief propagation over the permutations.

A permutation is an `alldifferent` with as many values as members, so each value is taken exactly
once. Where several cross, as in a Latin square, the likeliest value is a far better guess than the
smallest domain. The idea is from Pesant's counting-based search.
"""

from collections.abc import Sequence

import cython
from cython.cimports.clpgenet.checkers.fd.beliefs import Member, MemberRecord, Reals
from cython.cimports.clpgenet.checkers.fd.records import Decision, watched
from cython.cimports.clpgenet.kernel.domains import Domains
from cython.cimports.clpgenet.kernel.layout import (
    Int,
    Var,
    Word,
    as_item,
    as_pointer,
    is_fixed,
    make_room,
    next_live,
    random_word,
    value_at,
)
from cython.cimports.libc.stdlib import free

_ROUNDS = cython.declare(Int, 2)  # for each decision; they go on from the last one's estimates
# Runs differ by a random preference among values, and by noise in the choice of a variable.
_WIDEST_SPREAD = cython.declare(cython.double, 0.5)
_NOISE = cython.declare(cython.double, 0.05)
_TINY = cython.declare(cython.double, 1e-4)
_DAMPING = cython.declare(cython.double, 0.5)


class Beliefs:
    """`size` counts the values of all the members."""

    def __init__(self, domains: Domains) -> None:
        self.domains = domains
        self.size = 0

    def __dealloc__(self) -> None:
        free(self.variables.items)
        free(self.permutations.items)
        free(self.scratch.items)

    def add_permutation(self, ids: Sequence[int], shifts: Sequence[int]) -> None:
        domains = self.domains
        rivalry = cython.cast(Reals, domains.allocate(len(ids), cython.sizeof(cython.double)))
        domains.extend(cython.address(self.permutations), as_item(rivalry))
        domains.extend(cython.address(self.permutations), len(ids))
        for id, shift in zip(ids, shifts, strict=True):
            x = domains.at(id)
            if is_fixed(x):
                continue
            if not make_room(cython.address(self.scratch), x.count):
                raise MemoryError
            member = cython.cast(Member, domains.allocate(1, cython.sizeof(MemberRecord)))
            member.claims = cython.cast(
                Reals, domains.allocate(x.count, cython.sizeof(cython.double))
            )
            member.rivalry, member.shift = rivalry, shift
            member.next = cython.cast(Member, as_pointer(watched(x).permutations))
            if member.next == cython.NULL:
                domains.extend(cython.address(self.variables), as_item(x))
            domains.store(cython.address(watched(x).permutations), as_item(member))
            domains.store(cython.address(self.size), self.size + x.size)

    def likeliest(self) -> Decision:
        """The likeliest value of any open member."""
        self.total_claims()
        for _ in range(_ROUNDS):
            self.best, self.best_score = Decision(cython.NULL, 0, 0, 0, False), -1
            for index in range(self.variables.size):
                x = cython.cast(Var, as_pointer(self.variables.items[index]))
                if not is_fixed(x):
                    self.update(x)
        return self.best

    def reset(self) -> cython.void:
        """Deep in a failed branch the estimates harden, and would lead straight back there."""
        self.salt, self.spread = (
            self.domains.below(1 << 30),
            _WIDEST_SPREAD * self.domains.below(100) / 100,
        )
        for index in range(self.variables.size):
            x = cython.cast(Var, as_pointer(self.variables.items[index]))
            member = cython.cast(Member, as_pointer(watched(x).permutations))
            while member != cython.NULL:
                for position in range(x.count):
                    member.claims[position] = 1
                member = member.next

    def prior(self, x: Var, position: Int) -> cython.double:
        """A random preference that stays the same until the next reset."""
        state: Word = self.salt + x.id * 4099 + position
        return 1 + self.spread * (random_word(cython.address(state)) & 1023) / 1024

    def total_claims(self) -> cython.void:
        for index in range(0, self.permutations.size, 2):
            rivalry = cython.cast(Reals, as_pointer(self.permutations.items[index]))
            for slot in range(self.permutations.items[index + 1]):
                rivalry[slot] = 0
        for index in range(self.variables.size):
            x = cython.cast(Var, as_pointer(self.variables.items[index]))
            member = cython.cast(Member, as_pointer(watched(x).permutations))
            while member != cython.NULL and not is_fixed(x):
                position = x.first
                while position < x.count:
                    member.rivalry[value_at(x, position) + member.shift] += member.claims[position]
                    position = next_live(x, position + 1)
                member = member.next
        self.domains.work += 4 * self.variables.size

    def update(self, x: Var) -> cython.void:
        first = cython.cast(Member, as_pointer(watched(x).permutations))
        odds, total = cython.cast(Reals, self.scratch.items), 0.0
        position = likeliest = x.first
        while position < x.count:
            against, member = 1.0, first
            while member != cython.NULL:
                against *= _rivals(member, position, value_at(x, position))
                member = member.next
            odds[position] = self.prior(x, position) / max(against, 1e-100)
            total += odds[position]
            likeliest = position if odds[position] > odds[likeliest] else likeliest
            position = next_live(x, position + 1)
        score = odds[likeliest] / total + _NOISE * self.domains.below(1024) / 1024
        if score > self.best_score:
            value = value_at(x, likeliest)
            self.best, self.best_score = Decision(x, value, value, 0, False), score
        position = x.first
        while position < x.count:
            value, member = value_at(x, position), first
            share = odds[position] / max(total - odds[position], _TINY * total)
            while member != cython.NULL:
                claim = min(max(share * _rivals(member, position, value), _TINY), 1 / _TINY)
                change = (claim - member.claims[position]) * _DAMPING
                member.claims[position] += change
                member.rivalry[value + member.shift] += change
                member = member.next
                self.domains.work += 10
            position = next_live(x, position + 1)


@cython.cfunc
@cython.nogil
@cython.inline
def _rivals(member: Member, position: Int, value: Int) -> cython.double:
    return max(member.rivalry[value + member.shift] - member.claims[position], _TINY)
