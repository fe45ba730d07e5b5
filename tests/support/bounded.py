"""Small random programs for each kind of bound, and their optima by brute force."""

from itertools import combinations

from clpgenet.model.evaluation import Evaluation
from clpgenet.model.logic import conjuncts
from clpgenet.model.traversal import scope


def least_cost(model):
    """By plain evaluation of every assignment that breaks nothing on the way; None if none does."""
    variables, objective = model.variables, model.objective
    due = [[] for _ in variables]
    for goal in conjuncts(model.goals):
        due[max([x.index for x in scope(goal)], default=0)].append(goal)
    priced = max([x.index for x in scope(objective.expression)], default=0)
    values, best = [x.low for x in variables], None

    def extend(depth, cost):
        nonlocal best
        if depth == len(variables):
            best = cost
            return
        for choice in variables[depth].domain:
            values[depth] = choice
            value = Evaluation(values).value
            if all(value(goal) for goal in due[depth]):
                if depth == priced:
                    cost = value(objective.expression) * (-1 if objective.maximize else 1)
                if depth < priced or best is None or cost < best:
                    extend(depth + 1, cost)

    extend(0, None)
    return best


def _numbers(random, count, low=0, high=9):
    return [random.randint(low, high) for _ in range(count)]


def _costs(random, rows, columns):
    """They may be negative, mostly 0, symmetric, or near the largest that is read."""
    low, high = random.choice([(0, 9), (1, 30), (-9, 9), (-9, 0), (0, 1), (0, 2), (0, 2**39)])
    matrix = [_numbers(random, columns, low, high) for _ in range(rows)]
    if rows == columns and random.random() < 0.5:
        return [[matrix[min(a, b)][max(a, b)] for b in range(rows)] for a in range(rows)]
    return matrix


def _some(random, texts, chance=0.25):
    return "\n".join(text for text in texts if random.random() < chance)


def _aim(random, cost, extras=()):
    cost += _some(random, extras)
    ways = ["minimize {};"] * 4 + [
        "maximize 7 - 2 * ({});",
        "minimize 3 * ({}) - 5;",
        "maximize {};",
    ]
    return random.choice(ways).format(cost)


def layout(random, n=4):
    places = n + random.choice([0, 0, 1])
    flow = [_numbers(random, n, random.choice([0, -3]), 4) for _ in range(n)]
    apart = random.choice(["d[p[a], p[b]]"] * 3 + ["abs(p[a] - p[b])", "(p[a] < p[b])"])
    pairs = random.choice(["true", "a < b", "f[a, b] != 0 or a = 1"])
    cost = f"sum(f[a, b] * {apart} for a in 1..{n}, b in 1..{n} where {pairs})"
    differ = random.choice(["alldifferent(p);"] * 3 + ["alldifferent([p[1], p[2], p[3], 2]);"])
    sides = ["p[1] != 2;", "p[2] < p[3];", "p[3] = 1;", "p[1] + z > 2;"]
    extras = [" + d[p[1], 2]", " - z", " - p[1] * p[2] * p[3]", " + z * p[2]", " - d[p[2], p[1]]"]
    extras += [" + p[1] div (p[2] + 1)", " - p[3] ^ 2"]
    return f"""param f = {flow}; param d = {_costs(random, places, places)};
        var p[1..{n}] in 1..{places}; var z in -1..1;
        {differ} {_some(random, sides)} {_aim(random, cost, extras)}"""


def line(random, n=4):
    machines = random.randint(1, 3)
    time = [_numbers(random, machines, random.choice([0, 1, -2]), 6) for _ in range(n)]
    cost = f"ends({n}, {machines})"
    sides = ["o[1] != 2;", "o[2] < o[3];", "o[3] = 1;"]
    extras = [" - max(o[1], o[2] + z)", " + ends(2, 1)", " - t[o[2], 1]", " + o[1] * o[2]", " - z"]
    wait = random.choice(["0", "0", "(o[k] > o[1])", "z"])
    cells = [
        f"let e{k}_{m} = max({f'e{k - 1}_{m}' if k > 1 else 0}, {f'e{k}_{m - 1}' if m > 1 else 0})"
        f" + t[o[{k}], {m}] + {wait.replace('k', str(k))};"
        for k in range(1, n + 1)
        for m in range(1, machines + 1)
    ]
    aim = _aim(random, cost, extras).replace(cost, f"e{n}_{machines}").replace("ends(2, 1)", "e2_1")
    return f"""param t = {time}; var o[1..{n}] in 1..{n + random.randint(0, 1)}; var z in -1..1;
        alldifferent(o); {" ".join(cells)} {_some(random, sides)} {aim}"""


def rounds(random, n=4):
    vans, room = random.randint(1, n // 2 + 1), random.randint(2, n - 1)
    demand = [0] * vans + _numbers(random, n - vans, random.choice([0, 1, 1, -1]), 3)
    every = f"forall s in 1..{n}:"
    empty = f"forall s in 1..{vans}: load[s] = 0;"
    stop = f"{every} next[s] <= {vans} or"
    loads = [
        f"{every} load[s] = 0;",
        f"{empty} {stop} load[s] + q[next[s]] <= load[next[s]];",
        f"{empty} {stop} load[s] + q[next[s]] = load[next[s]];",
        f"{stop} load[next[s]] <= load[s] - q[next[s]];",
        f"{stop} load[s] + q[s] <= load[next[s]];",
        f"{stop} z = 1 or load[s] + q[next[s]] <= load[next[s]];",
        f"{empty} {stop} max(load[s], q[s]) + (s + next[s]) mod 3 <= load[next[s]];",
        f"""{empty} {every} if next[s] <= {vans} then load[s] + q[s] <= {room}
            else load[s] + 1 + (s * next[s]) mod 2 <= load[next[s]];""",
        f"""forall a in 1..{n}, b in {vans + 1}..{n} where a + b != 7:
            next[a] = b -> load[b] >= load[a] + q[b];""",
    ]
    sides = ["next[1] != 3;", "next[2] < next[3];", f"next[{n}] = 2;", f"load[{n}] <= 2;"]
    sides += [f"load[{n - 1}] >= 2;", "next[2] + z != 4;"]
    extras = [" - z", " - next[1] * next[2]", f" + 5 * sum(next[s] > {vans} for s in 1..{vans})"]
    cost = f"sum(d[s, next[s]] for s in 1..{n})"
    return f"""param q = {demand}; param d = {_costs(random, n, n)};
        var next[1..{n}] in 1..{n}; var z in 0..1; var load[1..{n}] in 0..{room};
        {random.choice(["circuit"] * 6 + ["subcircuit"])}(next); {random.choice(loads)}
        {_some(random, sides, 0.12)} {_aim(random, cost, extras)}"""


def schedule(random, n=3):
    time = [_numbers(random, 2, random.choice([0, 1, 1]), 3) for _ in range(n)]
    length = random.choice(["t[{0}, m[{0}]]", "t[{0}, 1]"]).format
    every, pairs = f"for a in 1..{n}", list(combinations(range(1, n + 1), 2))
    ends = [f"s[{a}] + {length(a)}" for a in range(1, n + 1)]
    apart = [(a, b, f"{ends[a - 1]} <= s[{b}] or {ends[b - 1]} <= s[{a}]") for a, b in pairs]
    lengths = f"[{length('a')} {every}]"
    room = random.choice(["2", "1 + m[1]"])
    resources = [
        f"disjunctive(s, {lengths});",
        f"cumulative(s, {lengths}, {_numbers(random, n, 0, 2)}, {room});",
        f"cumulative([s[a] + a mod 2 {every}], {lengths}, m, 3);",
        f"forall k in 1..2: disjunctive(s, [if m[a] = k then t[a, k] else 0 {every}]);",
        " ".join(f"{text};" for _, _, text in apart),
        " ".join(f"{text};" for a, b, text in apart if b - a < 2 or b == 4) + " s[1] <= s[3];",
        " ".join(f"m[{a}] != m[{b}] or {text};" for a, b, text in apart),
        f"diffn(s, m, {lengths}, [1 {every}]);",
        f"disjunctive([if m[a] = 1 then s[a] else 0 {every}], [t[a, 1] * (m[a] = 1) {every}]);",
        # Variables that are defined by cases, wholly or in part.
        f"""var u in 0..3; m[1] != 1 or u = {time[0][0]}; m[1] != 2 or u = {time[0][1]};
            disjunctive(s, [if a = 1 then u else t[a, 1] {every}]);""",
        f"""var v in 0..2; m[1] != 1 or v = s[1];
            disjunctive([if a = 1 then v else s[a] {every}], [t[a, 2] {every}]);""",
    ]
    sides = [f"{ends[0]} <= s[2];", "s[2] - 2 <= s[3];", "s[1] + 1 <= s[3];", "s[3] <= s[1] + 2;"]
    sides += ["s[2] >= 2;", "m[1] != m[2];", f"m[2] = 1 or {ends[1]} <= s[3];", "s[1] != 0;"]
    costs = [f"max([{', '.join(ends)}])"] * 4 + [
        f"max({ends[0]}, {ends[2]})",
        " + ".join(ends),
        "max(s)",
    ]
    extras = [" - m[1]", " - s[2]", " + s[1]", " - m[1] * m[2]", " + max(0, s[3] - 2)"]
    first = random.choice([0, 0, -2])
    return f"""param t = {time}; var m[1..{n}] in 1..2; var s[1..{n}] in {first}..{first + 2 * n};
        {" ".join(random.sample(resources, random.choice([1, 1, 2])))}
        {_some(random, sides, 0.15)}
        {_aim(random, random.choice(costs), extras)}"""


def roster(random, days=4):
    staff, shifts = 2, random.choice([1, 2])
    row = f"forall n in 1..{staff}"
    rules = [
        f"{row}, d in 1..{days - 1}: illegal([w[n, d], w[n, d + 1]], [[{shifts}, 1]]);",
        f"{row}, d in 1..{days - 2}: exists e in d..d+2: w[n, e] = 0;",
        f"{row}, d in 2..{days - 1}: w[n, d] != 0 and w[n, d - 1] = 0 -> w[n, d + 1] != 0;",
        f"{row}: regular(w[n], [[1, 0, 1], [1, 1, 2], [2, 0, 1], [2, 2, 2], [1, 2, 1]], 1, [1]);",
        f"{row}: 1 <= sum(w[n]) <= 3;",
        f"{row}: w[n, 1] != w[n, {days}];",
        "w[1, 2] = 0;",
        "w[1, 1] = 0 or w[2, 2] = 0 or z = 1;",
        "w[1, 3] != w[2, 3];",
        f"forall d in 1..{days}: count(w[.., d], 1) <= 1;",
        f"sum(w[n, 1] != 0 or w[n, 3] != 0 for n in 1..{staff}) <= 1;",
        f"sum(c[n, d] * w[n, d] for n in 1..{staff}, d in 1..{days}) + w[1, 1] * w[2, 1] >= z;",
        "2 * w[1, 2] - 3 * w[2, 4] + w[2, 1] = z;",
    ]
    cover = random.choice(
        [
            "9 * max(0, need[d] - N) + max(0, N - need[d])",
            "abs(N - need[d])",
            "(N - need[d]) ^ 2",
            "max(N - 1, 2 * (need[d] - N))",
            "5 * (N != need[d])",
            "min(N, 1) * need[d]",
        ]
    ).replace("N", random.choice(["count(w[.., d], 1)", "sum(w[.., d])"]))
    extras = [f" + sum(c[n, d] * (w[n, d] = 1) for n in 1..{staff}, d in 1..{days})"] * 2
    extras += [" - z", " - w[1, 1] * w[2, 2]", " + 3 * (w[1, 2] != w[1, 4])", " - nvalue(w[2])"]
    return f"""param c = {_costs(random, staff, days)}; param need = {_numbers(random, days, 0, 3)};
        var w[1..{staff}, 1..{days}] in 0..{shifts}; var z in 0..1; {_some(random, rules)}
        {_aim(random, f"sum({cover} for d in 1..{days})", extras)}"""
