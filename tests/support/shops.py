"""Small scheduling models in many spellings, each with the methods that should take it."""

from random import Random

TABU, MACHINES, EVOLUTION, LISTS = "TabuSearch", "MachineAnnealing", "Evolution", "ListAnnealing"


def shop_data(seed, jobs=3, steps=3):
    random, n = Random(seed), jobs * steps

    def numbers(count, low, high):
        return [random.randint(low, high) for _ in range(count)]

    return {
        "n": n,
        "steps": steps,
        "on": [m for _ in range(jobs) for m in random.sample(range(1, steps + 1), steps)],
        "takes": numbers(n, 1, 7),
        "time": [numbers(steps, 1, 7) for _ in range(n)],
        "change": [numbers(n, 0, 6) for _ in range(n)],
        "use": [numbers(n, 0, 3) for _ in range(2)],
        "due": numbers(n, 5, 18),
    }


_HEAD = """
param n; param steps; param on; param takes; param time; param change; param use; param due;
var start[1..n] in 0..12 * n;
"""
_FIXED = _HEAD + "let ends[t in 1..n] = start[t] + takes[t];"
_CHOSEN = _HEAD + "var at[1..n] in 1..steps; let ends[t in 1..n] = start[t] + time[t, at[t]];"
_JOBS = "forall t in 1..n where t mod steps > 0: ends[t] <= start[t + 1];"
_MACHINES = """forall m in 1..steps: disjunctive(
    [start[t] for t in 1..n where on[t] = m], [takes[t] for t in 1..n where on[t] = m]);"""
_OPTIONAL = """forall m in 1..steps:
    disjunctive(start, [if at[t] = m then time[t, m] else 0 for t in 1..n]);"""
_PAIRS = "forall a in 1..n, b in a + 1..n"
_APART = "ends[a] <= start[b] or ends[b] <= start[a];"
_CHANGING = "ends[a] + change[a, b] <= start[b] or ends[b] + change[b, a] <= start[a];"
_SHARED = "forall r in 1..2: cumulative(start, takes, use[r], 4);"
_MAKESPAN = "minimize max(ends);"
_LATENESS = "minimize sum(t * max(0, ends[t] - due[t]) for t in 1..n where t mod steps = 0);"
JOB_SHOP = _FIXED + _JOBS + _MACHINES
_FLEXIBLE = _CHOSEN + _JOBS + _OPTIONAL
_PROJECT = _FIXED + _JOBS + _SHARED
_FLAGS = """var b[1..n, 1..steps] in 0..1; forall t in 1..n: sum(b[t]) = 1;"""

# Nothing in these is left for the general pricing.
RECOGNISED = {
    "job shop": (JOB_SHOP + _MAKESPAN, [TABU]),
    "named makespan": (
        JOB_SHOP + "var c in 0..999; forall t in 1..n: ends[t] <= c; maximize 5 - 2 * c;",
        [TABU],
    ),
    "named ends": (
        _HEAD
        + "var ends[1..n] in 0..999; forall t in 1..n: ends[t] = start[t] + takes[t];"
        + (_JOBS + _MACHINES + _MAKESPAN),
        [TABU],
    ),
    "or": (_FIXED + _JOBS + _PAIRS + " where on[a] = on[b]:" + _APART + _MAKESPAN, [TABU]),
    "a flag for each pair": (
        _FIXED
        + _JOBS
        + _PAIRS
        + """ where on[a] = on[b]: exists var first in 0..1:
            (first = 1 -> ends[a] <= start[b]) and (first = 0 -> ends[b] <= start[a]);"""
        + _MAKESPAN,
        [TABU],
    ),
    "release dates and deadlines": (
        JOB_SHOP + "start[1] >= 4; start[4] >= 2; ends[n] <= 22;" + _MAKESPAN,
        [TABU],
    ),
    "changeovers": (
        _FIXED + _JOBS + _PAIRS + " where on[a] = on[b]:" + _CHANGING + _MAKESPAN,
        [TABU, MACHINES],
    ),
    "calendar": (
        JOB_SHOP
        + "forall t in 1..n: exists d in 0..9: 12 * d <= start[t] and ends[t] <= 12 * d + 9;"
        + _MAKESPAN,
        [TABU, MACHINES],
    ),
    "maintenance": (
        _FIXED
        + _JOBS
        + """forall m in 1..steps: disjunctive([start[t] for t in 1..n where on[t] = m] ++ [6],
            [takes[t] for t in 1..n where on[t] = m] ++ [m]);"""
        + _MAKESPAN,
        [TABU, MACHINES],
    ),
    "lateness": (JOB_SHOP + _LATENESS, [MACHINES]),
    "named lateness": (
        JOB_SHOP
        + "var late[1..n] in 0..999; forall t in 1..n: late[t] >= ends[t] - due[t];"
        + "minimize sum(late);",
        [MACHINES],
    ),
    "flexible": (_FLEXIBLE + _MAKESPAN, [TABU]),
    "flexible, by or": (
        _CHOSEN + _JOBS + _PAIRS + ": at[a] != at[b] or " + _APART + _MAKESPAN,
        [TABU],
    ),
    "flexible, with changeovers": (
        _CHOSEN + _JOBS + _PAIRS + ": at[a] = at[b] -> (" + _CHANGING[:-1] + ");" + _LATENESS,
        [MACHINES],
    ),
    "flexible, by flags": (
        _HEAD
        + _FLAGS
        + "let ends[t in 1..n] = start[t] + sum(time[t, m] * b[t, m] for m in 1..steps);"
        + "forall m in 1..steps:"
        + "cumulative(start, [time[t, m] for t in 1..n], [b[t, m] for t in 1..n], 1);"
        + (_JOBS + _MAKESPAN),
        [TABU],
    ),
    "flexible, by flags and or": (
        _FIXED
        + _FLAGS.replace("b[", "is[")
        + (
            _JOBS
            + _PAIRS
            + ", m in 1..steps: is[a, m] = 0 or is[b, m] = 0 or "
            + _APART
            + _MAKESPAN
        ),
        [TABU],
    ),
    "flexible, by cases": (
        _CHOSEN
        + """var held[1..n, 1..steps] in 0..9; forall t in 1..n, m in 1..steps:
            (at[t] = m -> held[t, m] = time[t, m]) and (at[t] != m -> held[t, m] = 0);
        forall m in 1..steps: disjunctive(start, [held[t, m] for t in 1..n]);"""
        + (_JOBS + _MAKESPAN),
        [TABU],
    ),
    "flexible, by optional copies": (
        _CHOSEN
        + """var copy[1..n, 1..steps] in 0..12 * n;
        forall t in 1..n, m in 1..steps: at[t] = m -> copy[t, m] = start[t];
        forall m in 1..steps: cumulative([copy[t, m] for t in 1..n],
            [time[t, m] for t in 1..n], [at[t] = m for t in 1..n], 1);"""
        + (_JOBS + _MAKESPAN),
        [TABU],
    ),
    "flexible, as a chart": (
        _CHOSEN
        + "diffn(start, at, [time[t, at[t]] for t in 1..n], [1 for t in 1..n]);"
        + (_JOBS + _MAKESPAN),
        [TABU],
    ),
    "transport": (
        _FLEXIBLE
        + "forall t in 1..n where t mod steps > 0:"
        + "ends[t] + change[at[t], at[t + 1]] <= start[t + 1];"
        + _MAKESPAN,
        [TABU],
    ),
    "machines' own hours and prices": (
        _FLEXIBLE
        + "forall t in 1..n: at[t] = 1 -> (ends[t] <= 3 or start[t] >= 7);"
        + "minimize 3 * max(ends) + sum(at);",
        [MACHINES],
    ),
    "open shop": (
        _FIXED
        + (_PAIRS + " where on[a] = on[b] or (a - 1) div steps = (b - 1) div steps:" + _APART)
        + _MAKESPAN,
        [EVOLUTION],
    ),
    "project": (_PROJECT + _MAKESPAN, [EVOLUTION]),
    "project with a holiday": (
        _FIXED + _JOBS + "cumulative(start ++ [5], takes ++ [4], use[1] ++ [3], 4);" + _LATENESS,
        [EVOLUTION, LISTS],
    ),
    "modes": (
        _CHOSEN
        + _JOBS
        + "cumulative(start, [time[t, at[t]] for t in 1..n],"
        + "[6 - time[t, at[t]] div 2 for t in 1..n], 7);"
        + _MAKESPAN,
        [EVOLUTION],
    ),
    "bought capacity": (
        _FIXED
        + _JOBS
        + "var c in 1..9; cumulative(start, takes, use[1], c); minimize max(ends) + 3 * c;",
        [EVOLUTION, LISTS],
    ),
    "changeovers and a crew": (
        _PROJECT + _PAIRS + " where on[a] = on[b]:" + _CHANGING + _MAKESPAN,
        [LISTS],
    ),
    "maximal lags": (
        JOB_SHOP
        + "forall t in 1..n where t mod steps > 0: start[t + 1] <= ends[t] + 1;"
        + _MAKESPAN,
        [LISTS],
    ),
    "no waiting": (
        _FIXED + _JOBS.replace("<=", "=") + _MACHINES + _MAKESPAN,
        [EVOLUTION],
    ),
}

WITH_EXTRAS = {
    "a side constraint": (JOB_SHOP + "start[2] + start[5] >= 19;" + _MAKESPAN, [TABU, MACHINES]),
    "one more or": (
        JOB_SHOP + "cumulative([start[1], start[4]], [3, 3], [1, 1], 1);" + _MAKESPAN,
        [TABU, MACHINES, LISTS],
    ),
    "a limit on a machine": (
        _FLEXIBLE + "count(at, 1) <= 1; at[1] = at[n];" + _MAKESPAN,
        [TABU, MACHINES],
    ),
    "late jobs counted": (
        JOB_SHOP + "minimize sum(t * (ends[t] > due[t]) for t in 1..n);",
        [MACHINES],
    ),
    "earliness": (
        JOB_SHOP + "minimize sum(abs(ends[t] - due[t] - 9) for t in 1..n where t mod steps = 0);",
        [MACHINES],
    ),
    "another decision": (
        JOB_SHOP + "var x in [1, 2, 5, 9]; x * x + start[3] >= 30; minimize 2 * max(ends) + x;",
        [MACHINES],
    ),
    "a budget for modes": (
        _CHOSEN
        + _JOBS
        + "cumulative(start, [time[t, at[t]] for t in 1..n], use[1], 4); sum(at) <= n + 3;"
        + _MAKESPAN,
        [EVOLUTION, LISTS],
    ),
}


def line_data(seed, jobs=7, machines=3):
    random = Random(seed)
    time = [[random.randint(1, 20) for _ in range(machines)] for _ in range(jobs)]
    change = [[random.randint(1, 9) * (a != b) for a in range(jobs)] for b in range(jobs)]
    return {"n": jobs, "last": machines, "time": time, "change": change}


_LINE = """
param n; param last; param time; param change;
var order[1..n] in 1..n; var at[1..n, 1..last] in 0..100 * n * last;
let takes(k, m) = time[order[k], m];
let known(k, m) = if k < 1 or m < 1 or m > last then 0 else at[k, m];
"""
_EACH = "alldifferent(order); forall k in 1..n, m in 1..last:"
_END = "minimize at[n, last];"
FLOW_SHOP = _LINE + _EACH + "at[k, m] >= max(known(k - 1, m), known(k, m - 1)) + takes(k, m);"

LINES = {
    "max": FLOW_SHOP + _END,
    "equations": FLOW_SHOP.replace(">=", "=") + _END,
    "two inequalities": _LINE
    + _EACH
    + "at[k, m] >= known(k - 1, m) + takes(k, m) and at[k, m] >= known(k, m - 1) + takes(k, m);"
    + _END,
    "starts": _LINE
    + "alldifferent(order);"
    + "forall k in 2..n, m in 1..last: at[k - 1, m] + takes(k - 1, m) <= at[k, m];"
    + "forall k in 1..n, m in 2..last: at[k, m - 1] + takes(k, m - 1) <= at[k, m];"
    + "minimize at[n, last] + takes(n, last);",
    "equations with their own first row and column": _LINE
    + _EACH
    + """at[k, m] = takes(k, m) + if m = 1 then known(k - 1, 1) else if k = 1 then at[1, m - 1]
        else max(at[k - 1, m], at[k, m - 1]);"""
    + _END,
    "blocking": _LINE
    + _EACH
    + """at[k, m] >= max(known(k - 1, m + 1), known(k - 1, m) + takes(k, m),
        known(k, m - 1) + takes(k, m));"""
    + _END,
    "changeovers": _LINE
    + _EACH
    + """at[k, m] >= takes(k, m) + max(known(k, m - 1),
        if k = 1 then 0 else at[k - 1, m] + change[order[k - 1], order[k]]);"""
    + _END,
    "release dates": FLOW_SHOP
    + "forall k in 1..n: at[k, 1] >= 9 * change[order[k], 1] + takes(k, 1);"
    + _END,
    "side constraints": FLOW_SHOP
    + "var place[1..n] in 1..n; inverse(order, place);"
    + "place[1] < place[2]; place[3] = place[4] + 1;"
    + _END,
    "a barred place": FLOW_SHOP + "order[1] > 3; order[2] != 4; order[3] + order[4] = n;" + _END,
}
