"""The global constraints' violations and bounds in the network, against their definitions."""

from itertools import combinations, product
from random import Random

import pytest

import clpgenet
from clpgenet.checkers.genet.consistency import LazyConsistency
from clpgenet.checkers.genet.convergence import Engine
from clpgenet.checkers.genet.network import Network
from clpgenet.checkers.genet.relation_cache import RelationCache
from clpgenet.checkers.genet.rules import GenetRules
from clpgenet.gates.wiring import Wiring
from clpgenet.model.constraints import signature_of
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import LARGEST, IntSet
from clpgenet.search.follower import FAILED

WORST = 2**36
NAMES = ["cumulative", "diffn", "binpacking", "regular", "inverse", "subcircuit", "lex_less"]


class Wired:
    """One constraint in a network of its own."""

    def __init__(self, constraint, variables, values):
        self.engine = Engine(GenetRules(LazyConsistency(Network(0))))
        network = self.network = self.engine.network
        for x in variables:
            network.add_variable(x.domain, False, values[x.index])
        self.wiring = Wiring(network.gates, lambda x: network.new_leaf(x.index))
        self.gate = self.wiring.gate(constraint)
        self.engine.add_node(self.gate, [x.index for x in self.wiring.wired_scope(constraint)])

    def refutes(self, box):
        for index, (low, high) in box.items():
            self.network.restrict(index, IntSet.between(low, high))
        return self.engine.propagate(10**9) == FAILED


def variables_in(count, low, high):
    return [Variable(index, f"x{index}", IntSet.between(low, high)) for index in range(count)]


def drawn(name, random, variables, length):
    """Its operands may be constants, and may repeat."""

    def some(count):
        return [random.choice([*variables, *variables, 1, 2]) for _ in range(count)]

    def numbers(count, low, high):
        return [random.randint(low, high) for _ in range(count)]

    moves = [(*key, random.randrange(3)) for key in product(range(3), repeat=2)]
    arguments = {
        "cumulative": [some(length), some(length), some(length), *some(1)],
        "diffn": [some(length) for _ in range(4)],
        "binpacking": [some(length), numbers(length, -1, 2), some(2), random.randrange(2)],
        "regular": [some(length), random.sample(moves, 7), 0, IntSet.of(numbers(2, 0, 2))],
        "inverse": [some(length), some(length), *numbers(2, 0, 1)],
        "subcircuit": [some(length), random.randrange(2)],
        "lex_less": [some(length), some(length)],
    }[name]
    constraint = signature_of(name).build(*arguments)
    return drawn(name, random, variables, length) if isinstance(constraint, bool) else constraint


def walk(constraint, variables, random, choices, steps):
    """The values and the violation after each of some random changes, checked on the way."""
    values = [random.choice(choices) for _ in variables]
    wired, index = Wired(constraint, variables, values), 0
    for _ in range(steps):
        index = random.choice([index, random.randrange(len(variables))])
        values[index] = random.choice(choices)
        wired.engine.set_value(index, values[index])
        violation = wired.gate.value
        assert violation == Wired(constraint, variables, values).gate.value
        assert 0 <= violation <= WORST
        assert (violation == 0) == bool(Evaluation(values).value(constraint))
        yield values, violation


@pytest.mark.parametrize("name", NAMES)
def test_a_violation_is_zero_when_the_definition_holds(name):
    outcomes = set()
    for seed in range(80):
        random, length = Random(seed), 1 + seed % 5
        variables = variables_in(2 * length, -1, 4)
        constraint = drawn(name, random, variables, length)
        steps = walk(constraint, variables, random, [-1, 4, *range(min(length + 1, 5))], 30)
        outcomes |= {violation == 0 for _, violation in steps}
    assert outcomes == {False, True}


@pytest.mark.parametrize("name", NAMES)
def test_the_largest_arguments_do_not_overflow(name):
    huge = LARGEST if name in ("regular", "inverse", "subcircuit") else LARGEST // 22
    for seed in range(20):
        random, variables = Random(seed), variables_in(8, -huge, huge)
        constraint = drawn(name, random, variables, 4)
        assert list(walk(constraint, variables, random, [-huge, 0, 1, huge // 2, huge], 30))


def test_cumulative_is_violated_by_its_overload_over_time():
    random, starts = Random(0), variables_in(60, 0, 80)
    durations, uses = ([random.randint(0, 9) for _ in starts] for _ in range(2))
    constraint = signature_of("cumulative").build(starts, durations, uses, 12)
    for values, violation in walk(constraint, starts, random, range(81), 150):
        tasks = list(zip(values, durations, uses, strict=True))
        loads = [sum(use for at, span, use in tasks if at <= t < at + span) for t in range(90)]
        assert violation == sum(max(load - 12, 0) for load in loads)


def test_diffn_is_violated_by_the_area_that_pairs_share():
    random, places = Random(0), variables_in(12, 0, 5)
    constraint = signature_of("diffn").build(places[:6], places[6:], [3] * 6, [2] * 6)
    for values, violation in walk(constraint, places, random, range(6), 100):
        corners = zip(values[:6], values[6:], strict=True)
        cells = [set(product(range(x, x + 3), range(y, y + 2))) for x, y in corners]
        assert violation == sum(len(a & b) for a, b in combinations(cells, 2))


def test_regular_is_violated_by_the_fewest_changes():
    random, xs = Random(0), variables_in(7, 0, 2)
    moves = [(0, 0, 0), (0, 1, 1), (1, 1, 2), (2, 0, 0), (2, 2, 1)]
    constraint = signature_of("regular").build(xs, moves, 0, IntSet.of([2]))
    words = [word for word in product(range(3), repeat=7) if constraint.apply(word)]
    for values, violation in walk(constraint, xs, random, range(3), 200):
        assert violation == min(sum(map(int.__ne__, word, values)) for word in words)


@pytest.mark.parametrize("name", NAMES)
def test_a_bound_refutes_no_solution_and_survives_backtracking(name):
    refutations = 0
    for seed in range(40):
        random, variables = Random(seed), variables_in(4, -1, 3)
        constraint = drawn(name, random, variables, 2 + seed % 2)
        solutions = [v for v in product(range(-1, 4), repeat=4) if Evaluation(v).value(constraint)]
        wired, box, undo = Wired(constraint, variables, [0] * 4), {}, []
        for _ in range(40):
            undo.append((wired.engine.mark(), box))
            index = random.randrange(4)
            ends = sorted(random.randint(*box.get(index, (-1, 3))) for _ in range(2))
            box = box | {index: tuple(ends)}
            refuted = wired.refutes(box)
            assert refuted == Wired(constraint, variables, [0] * 4).refutes(box)
            if refuted:
                refutations += bool(solutions)
                for values in solutions:
                    assert not all(low <= values[i] <= high for i, (low, high) in box.items())
            if refuted or random.random() < 0.2:
                depth = random.randrange(len(undo))
                (mark, box), undo = undo[depth], undo[:depth]
                wired.engine.roll_back(mark)
    assert refutations > 0


MODERATE = {
    "project": """var s[1..60] in 0..100;
        forall r in 1..2: cumulative(s, [1 + i * 7 mod 9 for i in 1..60],
            [1 + (i * r) mod 4 for i in 1..60], 9);
        forall i in 1..50: s[i] + 1 + i * 7 mod 9 <= s[i + 10];""",
    "wide horizon": """var s[1..50] in 0..1000000000;
        disjunctive(s, [(15 + i mod 9) * 1000000 for i in 1..50]);""",
    "wide shifted starts": """var s[1..50] in 0..1000000000;
        disjunctive([s[i] + 7 for i in 1..50], [(15 + i mod 9) * 1000000 for i in 1..50]);""",
    "wide rectangles": """var x[1..40], y[1..40] in 0..30000000;
        diffn(x, y, [(2 + i mod 5) * 1000000 for i in 1..40],
            [(2 + i * 3 mod 7) * 1000000 for i in 1..40]);""",
    "bins": """var b[1..60] in 1..15; var load[1..15] in 0..163;
        binpacking(b, [20 + i * 17 mod 39 for i in 1..60], load);""",
    "limited loads": """var b[1..60] in 1..15; var load[1..15] in 0..1000; max(load) <= 170;
        binpacking(b, [20 + i * 17 mod 39 for i in 1..60], load);""",
    "many bins": """var b[1..400] in 1..100; var load[1..100] in 0..168;
        binpacking(b, [20 + i * 17 mod 39 for i in 1..400], load);""",
    "roster": """var x[1..8, 1..28] in 0..1;
        forall n in 1..8: regular(x[n],
            [(0, 0, 0), (0, 1, 1), (1, 1, 2), (2, 1, 3), (2, 0, 4), (3, 0, 4), (4, 0, 0)], 0, 0..4);
        forall d in 1..28: sum(x[n, d] for n in 1..8) = 4;""",
    "inverse": """var x[1..140], y[1..140] in 1..140; inverse(x, y);
        forall i in 1..139: x[i] + y[i + 1] != 140 and x[i] != i;""",
    "subcircuit": """var x[1..150] in 1..150; subcircuit(x);
        forall i in 1..75: x[2 * i] != 2 * i;""",
    "ordering": """var x[1..20, 1..8] in 0..1;
        forall i in 1..19: lex_less(x[i], x[i + 1]); forall i in 1..20: sum(x[i]) = 4;""",
}


@pytest.mark.parametrize("name", MODERATE)
def test_guided_solves_a_moderate_instance(name):
    assert clpgenet.solve(MODERATE[name], solver="guided", max_cycles=5000).status == "sat"


def test_tabulation_is_charged_for_a_decomposition():
    class Disguised(GlobalConstraint):
        def decompose(self):
            return signature_of("lex_less").build(self.operands * 40, self.operands[::-1] * 40)

    pair = variables_in(2, 0, 9)
    domains, cache = [x.domain for x in pair], RelationCache(100)
    assert cache.matrix(signature_of("lex_less").build(pair[:1], pair[1:]), pair, domains)
    assert cache.matrix(Disguised(tuple(pair)), pair, domains) is None
