"""The symmetry found is real: ordering it away loses no value of the objective."""

from collections import ChainMap
from itertools import permutations, product
from random import Random

import pytest

from clpgenet import Store
from clpgenet.checkers.complete.symmetry import breaking
from clpgenet.checkers.complete.symmetry.breaking import find_symmetry
from clpgenet.checkers.complete.symmetry.budget import Budget
from clpgenet.checkers.complete.symmetry.encoding import Encoding
from clpgenet.checkers.complete.symmetry.swaps import find_swaps
from clpgenet.model import logic
from clpgenet.model.evaluation import Evaluation
from clpgenet.search.search import better_than
from clpgenet.source.deadline import Deadline, OutOfTimeError
from tests.support.harness import model_of


def store_of(model, goals=None):
    store = Store()
    store.variables += model.variables
    for goal in logic.conjuncts(model.goals if goals is None else goals):
        store.post(goal)
    return store


def detect(program):
    model = model_of(program)
    store = store_of(model)
    return store, model.objective, find_symmetry(store, model.objective, Deadline())


def satisfying(constraints, evaluations):
    return [e for e in evaluations if all(map(e.value, constraints))]


def solutions(store):
    assignments = product(*(store.domain(x) for x in store.variables))
    return satisfying(store.constraints, map(Evaluation, assignments))


def assert_nothing_is_lost(found, objective, symmetry):
    def reached(evaluations):
        return {e.value(objective.expression) if objective else 0 for e in evaluations}

    assert reached(satisfying(symmetry.constraints, found)) == reached(found)


PATH = "var x[1..3] in 1..3; x[1] != x[2]; x[2] != x[3]; x[1] != x[3];"
PACKING = """var put[1..2, 1..3] in 0..1; var used[1..3] in 0..1; param w = [2, 3];
forall i in 1..2: sum(put[i]) = 1;
forall b in 1..3: sum(w[i] * put[i, b] for i in 1..2) <= 4 * used[b];"""


@pytest.mark.parametrize(
    ("program", "before", "after"),
    [
        (PATH, 6, 1),
        ("var x[1..3] in 1..4; alldifferent(x);", 24, 1),
        ("var x[1..3] in 0..4; sum(x) = 4;", 15, 4),
        ("var x[1..3] in 0..4; x[1] + x[2] + 2 * x[3] = 4;", 9, 6),
        ("var x[1..3] in 0..4; sum(x) = 4; x[3] != 2;", 12, 7),
        ("var x[1..3] in 0..4; sum(x) = 4; minimize x[1] + x[2] + 2 * x[3];", 15, 9),
        ("var x[1..2] in 0..3; sum(x) = 3; minimize abs(x[1] - x[2]);", 4, 2),
        ("var x[1..2] in 0..3; x[1] = 0 or x[2] != 0; x[1] != x[2];", 9, 2),
        (PACKING + "minimize sum(used);", 12, 2),
        (PACKING + "minimize sum(used) + used[3];", 12, 6),
        ("var b[1..2] in 1..3; var l[1..3] in 0..4; binpacking(b, [2, 3], l);", 6, 1),
        ("var i in 1..3; var a[1..3] in 0..1; a[i] = 1; sum(a) = 1;", 3, 1),
        ("var x[1..2] in 1..3; table(x, [[1, 2], [2, 1], [3, 3]]);", 3, 2),
        ("var s[1..3] in 0..4; disjunctive(s, [2, 2, 2]);", 6, 1),
    ],
)
def test_solutions_left(program, before, after):
    store, objective, symmetry = detect(program)
    found = solutions(store)
    assert (len(found), len(satisfying(symmetry.constraints, found))) == (before, after)
    assert_nothing_is_lost(found, objective, symmetry)


@pytest.mark.parametrize(
    "program",
    [
        "var x[1..2] in 1..3; x[1] < x[2];",
        "var x[1..2] in 1..3; x[1] != x[2] + 1;",
        "var x[1..2] in 1..3; x[1] + 2 * x[2] <= 6;",
        "var x[1..2] in 1..3; sum(x) <= 5; x[1] != 2;",
        "var x[1..2] in 1..3; x[1] != x[2]; minimize x[1] + 2 * x[2];",
        "var x[1..2] in 1..3; x[1] != x[2]; minimize x[1];",
        "var x[1..2] in 1..3; minimize abs(x[1] - x[2] + 1);",
        "var x[1..2] in 1..3; table(x, [[1, 2], [2, 3], [3, 3]]);",
        "var x[1..2] in 1..3; x[1] != 1 or x[2] = 1; minimize abs(x[1] - x[2]);",
        "var s[1..2] in 0..4; disjunctive(s, [2, 3]);",
    ],
)
def test_a_near_miss_has_none(program):
    assert detect(program)[2] is None


def roster(staff):
    return f"""enum S = {{off, early, late, night}}; var r[1..{staff}, 1..28] in S;
    forall d in 1..28, s in early..night: exactly(4, [r[p, d] for p in 1..{staff}], [s]);
    forall p in 1..{staff}, d in 1..23: exists k in 0..5: r[p, d+k] = off;
    forall p in 1..{staff}, d in 1..27:
        (r[p, d] = night -> r[p, d+1] in [night, off]) and (r[p, d] = late -> r[p, d+1] != early);
    forall p in 1..{staff}, d in 1..26: r[p, d] = night and r[p, d+1] = off -> r[p, d+2] = off;
    minimize max(sum(r[p, d] != off for d in 1..28) for p in 1..{staff});"""


LARGE_PACKING = """var put[1..30, 1..30] in 0..1; var used[1..30] in 0..1;
forall i in 1..30: sum(put[i]) = 1;
forall b in 1..30: sum((20 + i mod 20) * put[i, b] for i in 1..30) <= 100 * used[b];
minimize sum(used);"""
COLOURING = """var x[1..125] in 1..17;
forall i in 1..125, j in 1..i-1 where (i * i * j + 7 * j * j + i) mod 101 < 50: x[i] != x[j];"""


@pytest.mark.parametrize(
    ("program", "count"), [(roster(20), 19), (LARGE_PACKING, 29 + 10), (COLOURING, 16 * 125)]
)
def test_everyday_sizes_are_ordered_in_full(program, count):
    assert len(detect(program)[2].constraints) == count


def test_it_stops_with_what_it_has_when_the_steps_run_out(monkeypatch):
    counts = set()
    for steps in range(0, 3000, 50):
        monkeypatch.setattr(breaking, "_MOST_STEPS", steps)
        symmetry = detect("var x[1..8] in 0..4; sum(x) = 4;")[2]
        counts.add(len(symmetry.constraints) if symmetry else 0)
    assert {0, 7} < counts


def test_it_honours_the_deadline():
    with pytest.raises(OutOfTimeError):
        find_symmetry(store_of(model_of(PATH)), None, Deadline(0))


GOALS = [
    "{a} != {b}",
    "{a} = {b} or {c} = {u}",
    "{a} = {u} -> {b} != {v}",
    "{a} in [{u}, {v}] or {p} = 1",
    "{a} = {u} -> y[{u}] = 1",
    "y[{a}] >= y[{b}]",
    "y[{a}] = {p}",
    "alldifferent([{a}, {b}, {u}]) or {c} = {u}",
    "atmost(1, [{a}, {b}, {u}], [{v}])",
    "2 * ({a} = {u}) + ({b} = {u}) <= 1 + y[{u}]",
    "table([{a}, {b}], [[{u}, {v}], [{v}, {u}], [{u}, {u}]]) or {c} = {v}",
    "binpacking([{a}, {b}], [1, 1], y)",
    "{p} + {q} >= 1",
    "{p} != {q} or {a} = {b}",
    "{a} <= {b} or {c} = {u}",
    "{a} + {b} != 4",
    "abs({a} - {b}) <= 1",
    "cumulative([{a}, {b}, {c}], [1, 1, 2], [1, 1, 1], 2)",
    "diffn([{a}, {b}], [{p}, {q}], [1, 2], [1, 1])",
    "{a} != {u}",
]
OBJECTIVES = [
    "sum(y)",
    "y[1] + y[2]",
    "2 * y[1] + 2 * y[2] + 1",
    "y[1] + 2 * y[2]",
    "abs(y[1] - y[2])",
    "3 * abs(x[1] - x[2]) + 1",
    "abs(x[1] + x[2] - 5)",
    "nvalue(x)",
    "count(x, 1)",
    "max(x)",
    "x[1]",
    "(x[1] = 1) + 0",
    "(x[1] = x[2]) + 0",
]


def random_program(random):
    """Goals closed under permutations of rows, of values or of both, and sometimes one off."""

    def some_permutations():
        size = random.choice([1, 2, 3, 3])
        return [(*order, *range(size + 1, 4)) for order in permutations(range(1, size + 1))]

    def instance(goal, rows, values, flags):
        names = dict(zip("abc", (f"x[{i}]" for i in rows), strict=True))
        names.update(zip("pq", (f"y[{i}]" for i in flags), strict=False))
        return goal.format(**names, u=values[0], v=values[1]) + ";"

    def stray():
        return instance(random.choice(GOALS), *(random.sample([1, 2, 3], 3) for _ in range(3)))

    group = list(product(some_permutations(), some_permutations()))
    flags_follow = random.randrange(2)
    goals = []
    for goal in random.sample(GOALS, random.randint(1, 2)):
        places = [random.sample(range(3), 3) for _ in range(3)]
        for pair in group:
            orders = zip((*pair, pair[flags_follow]), places, strict=True)
            goals.append(instance(goal, *([order[i] for i in at] for order, at in orders)))
    goals = list(dict.fromkeys(goals))
    if random.random() < 0.4:
        goals[random.randrange(len(goals))] = random.choice(["", stray()])
    aim = f"{random.choice(['minimize', 'maximize'])} {random.choice(OBJECTIVES)};"
    declared = "var x[1..3] in 1..3; var y[1..3] in 0..1;"
    return declared + "".join(goals), stray(), aim * (random.random() < 0.7)


@pytest.mark.parametrize("seed", range(3))
def test_random_programs_keep_every_objective_value(seed):
    random, symmetric, survived = Random(seed), 0, 0
    for _ in range(100):
        program, later, aim = random_program(random)
        model, count = model_of(program + later + aim), len(model_of(program).goals)
        store, objective = store_of(model, model.goals[:count]), model.objective
        if not (symmetry := find_symmetry(store, objective, Deadline())):
            continue
        symmetric += 1
        found = solutions(store)
        assert_nothing_is_lost(found, objective, symmetry)
        bounds = [better_than(objective, random.randint(0, 3), 1)] if objective else []
        for goal in [*bounds, *model.goals[count:]]:
            posted, narrowed = len(store.constraints), len(store.narrowings)
            store.post(goal)
            variables = [narrowing.variable for narrowing in store.narrowings[narrowed:]]
            if not symmetry.survives(store.constraints[posted:], variables):
                assert goal not in bounds
                break
            if len(store.constraints) > posted or variables:
                survived += goal not in bounds
                found = satisfying([goal], found)
                assert_nothing_is_lost(found, objective, symmetry)
    assert symmetric > 40
    assert survived


def involutions(leaves):
    if not leaves:
        yield {}
        return
    first, *rest = leaves
    yield from involutions(rest)
    for other in rest:
        for swap in involutions([leaf for leaf in rest if leaf != other]):
            yield swap | {first: other, other: first}


def image(assignment, swap, encoding):
    leaves = {named: leaf for leaf, named in encoding.values.items()}
    moved = list(assignment)
    for leaf, x in enumerate(encoding.variables):
        value = assignment[x.index]
        if sort := encoding.sorts.get(x):
            own = leaves[sort, value]
            value = encoding.values[swap.get(own, own)][1]
        moved[encoding.variables[swap.get(leaf, leaf)].index] = value
    return tuple(moved)


def judged_swaps(program):
    """For each swap that the graph accepts, guessed or not: whether it is truly a symmetry."""
    model = model_of(program)
    store, budget = store_of(model), Budget(10**9, Deadline())
    encoding = Encoding(store, model.objective, budget)
    graph, alike = encoding.graph, {}
    for leaf in range(graph.leaf_count):
        alike.setdefault(graph.labels[leaf], []).append(leaf)
    candidates = (dict(ChainMap(*own)) for own in product(*map(involutions, alike.values())))
    swaps = [swap for swap in candidates if swap and graph.is_symmetry(swap)]
    assert all(swap in swaps for swap in find_swaps(encoding, store, budget))
    costs = {}
    for point in product(*map(store.domain, store.variables)) if swaps else ():
        if all(map((evaluation := Evaluation(point)).value, store.constraints)):
            costs[point] = model.objective and evaluation.value(model.objective.expression)
    return [
        {image(p, swap, encoding): cost for p, cost in costs.items()} == costs for swap in swaps
    ]


# Each is one detail away from having more symmetry, which the encoding must not lose.
NEAR_MISSES = [
    f"var x[1..3] in 1..3; var y[1..3] in 0..1; {goals};"
    for goals in [
        "x[1] + 2 * x[2] + 2 * x[3] <= 9",
        "x[1] < x[2]; x[3] < x[2]",
        "x[1] + y[1] <= 2; x[2] + y[2] <= 3",
        "x[1] - y[1] != 1; y[2] - x[2] != 1",
        "abs(x[1] - 2 * x[2]) = 1",
        "abs(x[1] - 2 * y[1]) = 1; abs(x[2] - 2 * y[2]) = 2",
        "x[1] + y[1] <= 2; x[2] + y[2] >= -2",
        "abs(x[1] + x[2] - x[3]) = 1",
        "abs(x[1] - y[1]) = 1; abs(x[2] - y[2]) = 2",
        "x[1] != x[2]; x[1] != 1; x[3] = x[2]",
        "x[1] = 1 or y[1] = 1; x[1] != 2 or y[1] = 1",
        "x[1] div x[2] = 1",
        "x[1] * y[1] = 1; x[2] ^ y[2] = 1; x[3] div (y[3] + 1) = 1",
        "min(x[1], y[1]) + max(x[2], y[2]) = 2",
        "max(x[1] + 1, x[2] + 2) = 4",
        "count(x, 1) = 1; count(x, 2) <= 1",
        "alldifferent([x[1], x[2], 3])",
        "y[x[1]] = 1; y[1] >= y[2]",
        "[4, 4, 5][x[1]] + y[1] = 5",
        "table([x[1], x[2]], [[1, 2], [2, 3], [3, 1]])",
        "table([x[1], y[1]], [[1, 0], [2, 0], [3, 1]]); y[1] + y[2] = 1",
        "binpacking([x[1], x[2]], [1, 0], y)",
        "cumulative(x, [1, 1, 2], [1, 1, 1], 1 + y[1])",
        "cumulative([x[1], x[2]], [2, 1], [1, 2], 2)",
        "diffn([x[1], x[2]], [y[1], y[2]], [1, 2], [2, 1])",
        "lex_less([x[1], y[1]], [x[2], y[2]])",
        "circuit(x)",
        "alldifferent(x); minimize x[1]",
        "sum(y) = 1; minimize 2 * y[1] + 2 * y[2] + y[3]",
        "sum(y) = 1; minimize abs(y[1] - y[2] + 1)",
    ]
]


@pytest.mark.parametrize("program", NEAR_MISSES)
def test_an_accepted_swap_maps_the_solutions_onto_themselves_at_equal_cost(program):
    assert all(judged_swaps(program))


def test_so_it_does_in_random_programs():
    random = Random(3)
    programs = [random_program(random) for _ in range(60)]
    verdicts = [own for program, _, aim in programs for own in judged_swaps(program + aim)]
    assert all(verdicts)
    assert len(verdicts) > 100


@pytest.mark.parametrize(
    ("method", "fault"),
    [
        ("_in_order", lambda self, children: list(children)),
        ("_weighted", lambda self, weights, children: list(children)),
        ("_keyed", lambda self, sort, cells: list(cells.values())),
        ("_set", lambda self, sort, values: self.graph.vertex("set", [])),
        ("_rows", lambda self, node: self.graph.vertex("rows", [])),
    ],
)
def test_a_fault_in_the_encoding_would_be_noticed(method, fault, monkeypatch):
    monkeypatch.setattr(Encoding, method, fault)
    assert not all(own for program in NEAR_MISSES for own in judged_swaps(program))
