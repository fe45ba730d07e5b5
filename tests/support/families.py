"""Seeded programs that are too large for brute force. `n` is about 5 for a small one."""

from itertools import combinations
from typing import NamedTuple


class Instance(NamedTuple):
    """Satisfiable goals, and a cost."""

    goals: str
    cost: str

    def minimised(self):
        return f"{self.goals}\nminimize {self.cost};"

    def at_most(self, limit):
        return f"{self.goals}\n{self.cost} <= {limit};"


def _numbers(random, count, low, high):
    return [random.randint(low, high) for _ in range(count)]


def _weighted(random, n, name="x", low=1, high=9):
    return " + ".join(f"{random.randint(low, high)} * {name}[{i}]" for i in range(1, n + 1))


def _some(random, n, count):
    return [f"x[{i}]" for i in random.sample(range(1, n + 1), count)]


def _goals(*lines):
    return "".join(f"{line};\n" for line in lines)


def schedule(random, n):
    steps = n - 1
    machines = [random.sample(range(steps), steps) for _ in range(n)]
    lengths = [_numbers(random, steps, 1, 20) for _ in range(n)]
    goals = _goals(
        f"param m = {machines}; param d = {lengths}",
        f"var s[1..{n}, 1..{steps}] in 0..sum(d); var span in 0..sum(d)",
        f"forall j in 1..{n}, k in 2..{steps}: s[j, k-1] + d[j, k-1] <= s[j, k]",
        f"forall j in 1..{n}: s[j, {steps}] + d[j, {steps}] <= span",
        f"forall i in 1..{n}, j in i+1..{n}, k in 1..{steps}, l in 1..{steps}"
        " where m[i, k] = m[j, l]: s[i, k] + d[i, k] <= s[j, l] or s[j, l] + d[j, l] <= s[i, k]",
    )
    return Instance(goals, "span")


def colouring(random, n):
    nodes = 3 * n
    edges = random.sample(list(combinations(range(1, nodes + 1), 2)), nodes * nodes // 6)
    apart = [
        f"x[{u}] != x[{v}]" if random.random() < 0.8 else f"abs(x[{u}] - x[{v}]) > 1"
        for u, v in edges
    ]
    return Instance(_goals(f"var x[1..{nodes}] in 1..{n + 4}", *apart), "max(x)")


def tour(random, n):
    nodes = 2 * n
    places = [(random.randrange(50), random.randrange(50)) for _ in range(nodes)]
    distances = [[abs(a - c) + abs(b - d) for c, d in places] for a, b in places]
    goals = _goals(f"param d = {distances}; var x[1..{nodes}] in 1..{nodes}", "circuit(x)")
    return Instance(goals, f"sum(d[i, x[i]] for i in 1..{nodes})")


def knapsack(random, n):
    items = 4 * n
    limits = [f"{_weighted(random, items, high=40)} <= {8 * items}" for _ in range(4)]
    goals = _goals(f"var x[1..{items}] in 0..{random.randint(1, 2)}", *limits)
    return Instance(goals, _weighted(random, items, low=-40, high=-10))


def tables(random, n):
    count, posted = 3 * n, []
    hidden = _numbers(random, count, 1, 5)
    for _ in range(count):
        columns = random.sample(range(count), random.choice([2, 3, 3]))
        rows = [tuple(_numbers(random, len(columns), 1, 5)) for _ in range(5 ** len(columns))]
        rows.append(tuple(hidden[column] for column in columns))
        posted.append(f"table([{', '.join(f'x[{c + 1}]' for c in columns)}], {rows})")
    return Instance(_goals(f"var x[1..{count}] in 1..5", *posted), _weighted(random, count))


def elements(random, n):
    count = n + 2
    goals = _goals(f"param w = {_numbers(random, count, 0, 30)}")
    goals += _goals(f"var x[1..{count}] in 1..{count}", "alldifferent(x)")
    costs = [
        f"abs(w[x[x[{i}]]] - {random.randint(0, 4)} * x[{random.randint(1, count)}])"
        for i in range(1, count + 1)
    ]
    return Instance(goals, " + ".join(costs))


def arithmetic(random, n):
    def term():
        a, b, c = _some(random, n, 3)
        operator = random.choice(["div", "mod", "quot", "rem"])
        return random.choice(
            [
                f"{a} * {b} - {c}",
                f"({a} * {b}) {operator} (abs({c}) + 1)",
                f"(9 * {a} + {b}) {operator} {random.choice([-7, 3, 5])} + {c}",
                f"{a} ^ 2 - min({b}, {c})",
                f"(20 * {a}) {operator} (2 * {b} + 1)",
            ]
        )

    misses = [f"abs({term()} - {random.randint(-9, 30)})" for _ in range(n + 2)]
    return Instance(_goals(f"var x[1..{n}] in -6..9"), " + ".join(misses))


def counts(random, n):
    count, posted = 3 * n, []
    hidden = _numbers(random, count, 1, 4)
    for _ in range(count):
        members, values = random.sample(range(count), 6), random.sample(range(1, 5), 2)
        listed = ", ".join(f"x[{member + 1}]" for member in members)
        found = sum(hidden[member] in values for member in members)
        kind = random.choice(["atmost", "atleast", "exactly"])
        posted.append(f"{kind}({found}, [{listed}], {values})")
    return Instance(_goals(f"var x[1..{count}] in 1..4", *posted), _weighted(random, count))


def wide_with_holes(random, n):
    count, posted = n + 2, []
    for i in range(1, count + 1):
        for start in random.sample(range(5, 60), 4):
            posted.append(f"x[{i}] < {start} or x[{i}] > {start + random.randint(0, 5)}")
        a, b, c = _some(random, count, 3)
        posted.append(f"{a} != {b} + {random.randint(-2, 2)}")
        posted.append(f"2 * {a} + {b} >= {c} + {random.randint(9, 60)} or {c} = {10**5 + i}")
        posted.append(f"abs({a} - {c}) > {random.randint(2, 9)}")
    goals = _goals(f"var x[1..{count}] in 0..1000000", "alldifferent(x)", *posted)
    return Instance(goals, _weighted(random, count))


def reified_globals(random, n):
    count = n + 1

    def wish():
        some = f"[{', '.join(_some(random, count, 4))}]"
        rows = [tuple(_numbers(random, 4, 1, count)) for _ in range(12)]
        a, b = _some(random, count, 2)
        return random.choice(
            [
                f"alldifferent({some})",
                f"not alldifferent({some})",
                f"table({some}, {rows})",
                f"exactly(2, {some}, {_numbers(random, 1, 1, count)})",
                f"circuit(x) and {a} < {b}",
                f"(alldifferent(x) <-> {a} + 2 = {b})",
            ]
        )

    wishes = [f"b[{i}] = 1 or {wish()}" for i in range(1, 3 * n + 1)]
    goals = _goals(f"var x[1..{count}] in 1..{count}; var b[1..{3 * n}] in 0..1", *wishes)
    return Instance(goals, _weighted(random, 3 * n, "b"))


FAMILIES = [
    schedule,
    colouring,
    tour,
    knapsack,
    tables,
    elements,
    arithmetic,
    counts,
    wide_with_holes,
    reified_globals,
]
