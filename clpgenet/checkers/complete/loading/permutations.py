"""Posts `alldifferent`, and the constraints that are permutations with more to them."""

from collections import defaultdict
from collections.abc import Sequence

from clpgenet.checkers.complete.loading import variables as encodings
from clpgenet.checkers.complete.loading.pairs import FALSE, TRUE, Literal, View, negation
from clpgenet.checkers.complete.loading.posting import Posting
from clpgenet.checkers.complete.loading.variables import Choices
from clpgenet.checkers.complete.propagators.circuit import Circuit, StronglyConnected
from clpgenet.checkers.complete.propagators.distinct_bounds import DistinctBounds
from clpgenet.checkers.complete.propagators.matching import Matching
from clpgenet.model.constraints import circuit, inverse, subcircuit
from clpgenet.model.intset import IntSet

# Values of all the members of an `alldifferent`, and of one, as a multiple of `MOST_ENCODED`.
_MOST_DISTINCT_VALUES = 1_100_000
_WIDEST_DISTINCT = 4


def post_alldifferent(posting: Posting, _: object, xs: Sequence[View], when: Literal) -> None:
    if len(xs) < 2:
        return
    ranges, sizes = list(map(posting.bounds, xs)), list(map(posting.variables.size, xs))
    widest = max(_WIDEST_DISTINCT * encodings.MOST_ENCODED, len(xs))
    if max(high for _, high in ranges) - min(low for low, _ in ranges) + 1 < len(xs):
        posting.clause([negation(when)])
    elif max(sizes) > widest or sum(sizes) > _MOST_DISTINCT_VALUES:
        DistinctBounds(posting.agenda, xs, when)
    else:
        members = []
        for x in xs:
            posting.deadline.check()
            members.append(posting.variables.choices(x))
        _match(posting, xs, members, when)


def post_circuit(
    posting: Posting,
    node: circuit.Circuit | subcircuit.Subcircuit,
    xs: Sequence[View],
    when: Literal,
) -> None:
    members, may_loop = _indices(posting, xs, node.first, when), type(node) is subcircuit.Subcircuit
    loops = [choices.get(own, FALSE) for own, choices in enumerate(members, node.first)]
    if len(xs) > 1 and not may_loop:
        for loop in loops:
            posting.clause([negation(when), negation(loop)])
        loops = [FALSE] * len(xs)
    _match(posting, xs, members, when)
    arcs = [
        [(value - node.first, literal) for value, literal in choices.items() if value != own]
        for own, choices in enumerate(members, node.first)
    ]
    Circuit(posting.agenda, arcs, loops, when)
    StronglyConnected(posting.agenda, arcs, loops, when)
    if when == TRUE and not may_loop:
        posting.structures.circuits.append((xs, node.first))


def post_inverse(
    posting: Posting, node: inverse.Inverse, both: Sequence[View], when: Literal
) -> None:
    xs, ys = both[: len(both) // 2], both[len(both) // 2 :]
    forward = dict(enumerate(_indices(posting, xs, node.first_y, when), node.first_x))
    backward = dict(enumerate(_indices(posting, ys, node.first_x, when), node.first_y))
    for own, other in ((forward, backward), (backward, forward)):
        for index, choices in own.items():
            posting.deadline.check()
            for value, literal in choices.items():
                posting.clause([negation(when), negation(literal), other[value].get(index, FALSE)])
    if len(xs) > 2:
        _post_matching(posting, list(forward.values()), when)


def _indices(posting: Posting, xs: Sequence[View], first: int, when: Literal) -> list[Choices]:
    """Confine each to as many values as there are of them."""
    indices, members = IntSet.between(first, first + len(xs) - 1), []
    for x in xs:
        posting.variables.confine(x, indices, when)
        members.append(posting.choices_within(x, indices))
    return members


def _match(posting: Posting, xs: Sequence[View], members: Sequence[Choices], when: Literal) -> None:
    takers: defaultdict[int, list[Literal]] = defaultdict(list)
    for choices in members:
        for value, literal in choices.items():
            takers[value].append(literal)
    for literals in takers.values():
        posting.deadline.check()
        posting.inequalities.at_most_one(literals, when)
        if len(takers) == len(members):
            posting.clause([negation(when), *literals])
    if len(members) > 2:
        _post_matching(posting, members, when)
    if when == TRUE and len(takers) == len(members):
        posting.structures.permutations.append(dict(zip(xs, members, strict=True)))


def _post_matching(posting: Posting, members: Sequence[Choices], when: Literal) -> None:
    targets: dict[int, int] = {}
    arcs = [[(targets.setdefault(v, len(targets)), own[v]) for v in own] for own in members]
    Matching(posting.agenda, arcs, len(targets), when)
