"""Delivery rounds, stated in many ways, on data that is made up from a seed."""

import math
from random import Random

_DATA = """
param vans; param capacity; param demand; param distance; param opens; param closes; param prize;
param n = len(demand); param day = closes[1];
var next[1..n] in 1..n;
"""
_LENGTH = "sum(distance[s, next[s]] for s in 1..n)"
_SHORTEST = f"minimize {_LENGTH};"
_LOADS = """
var load[1..n] in 0..capacity;
forall s in 1..vans: load[s] = 0;
forall s in 1..n: next[s] <= vans or load[s] + demand[next[s]] <= load[next[s]];
"""
_VANS = """
var van[1..n] in 1..vans;
forall s in 1..vans: van[s] = s;
forall s in 1..n: next[s] > vans -> van[next[s]] = van[s];
"""
_TIMES = "var t[1..n] in 0..day; forall s in 1..vans: t[s] = 0;"
_DRIVES = "forall s in 1..n: next[s] <= vans or t[s] + distance[s, next[s]] <= t[next[s]];"
_HOURS = "forall s in 1..n: opens[s] <= t[s] <= closes[s];"
_ROUND = f"circuit(next); {_LOADS}"

# The search's own prices cover the whole of these.
RECOGNISED = {
    "tour": f"circuit(next); {_SHORTEST}",
    "one way": "circuit(next);"
    "minimize sum(distance[s, next[s]] + s * next[s] * next[s] mod 17 for s in 1..n);",
    "sparse": "circuit(next); forall s in 1..n: (3 * s + next[s] * next[s]) mod 4 != 0"
    f" or next[s] = s mod n + 1; {_SHORTEST}",
    "arc by arc": "circuit(next);"
    "minimize sum(distance[a, b] * (next[a] = b) for a in 1..n, b in 1..n);",
    "short enough": f"circuit(next); {_LENGTH} <= 100 + 30 * n;",
    "loads": _ROUND + _SHORTEST,
    "vans at a price": _ROUND + f"minimize {_LENGTH} + 40 * sum(next[s] > vans for s in 1..vans);",
    "a fixed arc": _ROUND + f"next[n] = n - 1; {_SHORTEST}",
    "loads in pairs": f"""circuit(next); var load[1..n] in 0..capacity;
        forall s in 1..n: load[s] >= demand[s];
        forall a in 1..n, b in vans+1..n: next[a] = b -> load[b] >= load[a] + demand[b];
        {_SHORTEST}""",
    "room left": f"""circuit(next); var room[1..n] in 0..capacity;
        forall s in 1..n: next[s] <= vans or room[next[s]] <= room[s] - demand[next[s]];
        {_SHORTEST}""",
    "unloading": f"""circuit(next); var aboard[1..n] in 0..capacity;
        forall s in 1..n: next[s] <= vans or aboard[next[s]] = aboard[s] - demand[next[s]];
        {_SHORTEST}""",
    "both ways": f"""circuit(next); var aboard[1..n] in 0..12;
        param change = [demand[s] * (1 - 2 * (s mod 2)) for s in 1..n];
        forall s in 1..n: next[s] <= vans or aboard[next[s]] = aboard[s] + change[next[s]];
        {_SHORTEST}""",
    "predecessors": """circuit(next); var last[1..n] in 1..n; inverse(next, last);
        var load[1..n] in 0..capacity; forall s in 1..vans: load[s] = 0;
        forall s in vans+1..n: load[s] = load[last[s]] + demand[s];
        minimize sum(distance[last[s], s] for s in 1..n);""",
    "windows": f"""{_ROUND} {_TIMES} {_HOURS}
        forall s in 1..n: if next[s] <= vans then t[s] + distance[s, next[s]] <= day
                          else t[s] + distance[s, next[s]] <= t[next[s]];
        {_SHORTEST}""",
    "an appointment": f"{_ROUND} {_TIMES} {_HOURS} {_DRIVES} t[n] = closes[n]; {_SHORTEST}",
    "holes": f"""{_ROUND} {_TIMES} {_DRIVES}
        forall s in vans+1..n: t[s] <= closes[s] and (t[s] + 7 * s) mod 60 < 25; {_SHORTEST}""",
    "the later of two": f"""{_ROUND} {_TIMES} forall s in 1..n: t[s] <= closes[s];
        forall s in 1..n: next[s] > vans ->
            t[next[s]] = max(t[s] + distance[s, next[s]], opens[next[s]]);
        {_SHORTEST}""",
    "waiting to leave": f"""{_ROUND} {_TIMES} forall s in 1..n: t[s] <= closes[s];
        forall s in 1..n: next[s] > vans ->
            t[next[s]] = max(t[s], opens[s]) + distance[s, next[s]];
        {_SHORTEST}""",
    "arriving and leaving": f"""{_ROUND} {_TIMES} {_HOURS} var arrives[1..n] in 0..2*day;
        forall s in vans+1..n: t[s] >= arrives[s] + 3;
        forall s in 1..n: arrives[next[s]] = t[s] + distance[s, next[s]];
        {_SHORTEST}""",
    "reloading": f"""{_ROUND} var t[1..n] in 0..2*day;
        forall s in vans+1..n: t[s] <= 2 * closes[s] + 100;
        forall s in 1..n: next[s] = 1 or t[s] + distance[s, next[s]] <= t[next[s]];
        {_SHORTEST}""",
    "skills": _ROUND + _VANS + f"forall s in vans+1..n: van[s] != s mod 4; {_SHORTEST}",
    "vans differ": _ROUND + _VANS + "param holds = [capacity - 3 * v for v in 0..vans-1];"
    f"forall s in 1..n: load[s] <= holds[van[s]]; {_SHORTEST}",
    "loads by van": f"""circuit(next); {_VANS}
        forall v in 1..vans: sum(demand[s] * (van[s] = v) for s in 1..n) <= capacity + 1 - v;
        {_SHORTEST}""",
    "prizes": f"subcircuit(next);minimize {_LENGTH} + sum(prize[s] * (next[s] = s) for s in 1..n);",
    "a budget": f"""subcircuit(next); next[1] != 1; {_LENGTH} <= 100 + 5 * n;
        maximize sum(prize[s] * (next[s] != s) for s in 1..n);""",
    "a team": f"""subcircuit(next); forall s in 1..vans: next[s] != s; {_TIMES} {_DRIVES}
        forall s in 1..n: next[s] <= vans -> t[s] + distance[s, next[s]] <= 130;
        forall s in vans+1..n: next[s] != s -> t[s] >= opens[s] div 4;
        maximize sum(prize[s] * (next[s] != s) for s in 1..n);""",
    "starts and ends": """
        param m = n + vans; param at = [if s <= n then s else 1 for s in 1..m];
        param apart = [[distance[at[a], at[b]] for b in 1..m] for a in 1..m];
        var after[1..m] in 1..m; var last[1..m] in 1..m;
        var van[1..m] in 1..vans; var load[1..m] in 0..capacity;
        circuit(after); circuit(last); forall s in 1..n: next[s] = 1;
        forall s in 1..m: after[last[s]] = s and last[after[s]] = s;
        forall v in 1..vans: after[n + v] = v mod vans + 1 and van[v] = v and van[n + v] = v;
        forall v in 1..vans: load[v] = 0 and load[n + v] <= capacity + 2 - 2 * v;
        forall s in 1..n: van[after[s]] = van[s] and load[s] + demand[s] = load[after[s]];
        minimize sum(apart[s, after[s]] for s in 1..n);""",
    "two tours": "var other[0..n-1] in 0..n-1; circuit(next); circuit(other);"
    f"minimize {_LENGTH} + sum(distance[s + 1, other[s] + 1] * (1 + s mod 3) for s in 0..n-1);",
}

_PLACES = """var place[1..n] in 0..n; forall s in 1..vans: place[s] = 0;
    forall s in 1..n: next[s] <= vans or place[next[s]] = place[s] + 1;"""
_PLACES_IN_TOUR = """var place[1..n] in 1..n; place[1] = 1;
    forall s in 1..n: next[s] = 1 or place[next[s]] = place[s] + 1;"""

# These leave something to the gates.
WITH_SIDES = {
    "a tour in order": f"circuit(next); {_PLACES_IN_TOUR}"
    f"place[n] < place[n - 1]; place[n - 1] < place[n - 2]; {_SHORTEST}",
    "together": _ROUND + _VANS + f"van[n] = van[n - 1]; van[n - 2] != van[n - 3]; {_SHORTEST}",
    "one variable for two": f"""{_ROUND} var own[1..n-1] in 1..vans;
        let van[s in 1..n] = own[min(s, n - 1)]; forall s in 1..vans: van[s] = s;
        forall s in 1..n: next[s] > vans -> van[next[s]] = van[s]; {_SHORTEST}""",
    "fetch and deliver": f"""{_ROUND} {_VANS} {_PLACES}
        forall s in vans+1..n-1 where (s - vans) mod 2 = 1:
            van[s] = van[s + 1] and place[s] < place[s + 1];
        {_SHORTEST}""",
    "places through depots": _ROUND + _PLACES_IN_TOUR + f"place[n] + 2 < place[n - 1]; {_SHORTEST}",
    "lateness": f"""{_ROUND} {_TIMES} {_DRIVES} var late[vans+1..n] in 0..day;
        forall s in vans+1..n: late[s] >= t[s] - opens[s]; minimize {_LENGTH} + 2 * sum(late);""",
    "the longest round": f"""circuit(next); {_TIMES} var back[1..vans] in 0..2*day; {_DRIVES}
        forall s in 1..n: next[s] <= vans -> back[next[s]] >= t[s] + distance[s, next[s]];
        minimize max(back);""",
    "still to go": """circuit(next); var left[1..n] in 0..2*day;
        forall s in 1..n: left[s] >= distance[s, next[s]]
                                    + (if next[s] <= vans then 0 else left[next[s]]);
        minimize max(left[s] for s in 1..vans);""",
    "rates": _ROUND + _VANS + "minimize sum((1 + van[s]) * distance[s, next[s]] for s in 1..n);",
    "another decision": f"""{_ROUND} var extra in 0..9;
        forall s in 1..n: load[s] * 2 <= capacity + 7 * extra mod 30;
        minimize {_LENGTH} + extra * extra;""",
    "one of each": f"""subcircuit(next); next[1] != 1;
        forall s in 2..n-1 where s mod 2 = 0: (next[s] = s) + (next[s + 1] = s + 1) = 1;
        {_SHORTEST}""",
}


def program(name):
    return _DATA + (RECOGNISED | WITH_SIDES)[name]


def odd_program(seed):
    """Something accumulates, by rules that need make no sense."""
    random = Random(seed)
    pick, small = random.choice, lambda: random.randint(0, 9)
    low = pick([0, 0, -20, 3])
    here = pick(["x[s]", "x[s]", "x[s]", "y[s]", f"max(x[s], {small()})", f"min(x[s], 2{small()})"])
    step = pick(["demand[s]", "demand[next[s]]", "distance[s, next[s]] div 9", "0", "1", "s - 5"])
    value = f"{here} {pick('++-')} ({step})"
    value = pick([value, value, value, f"max({value}, demand[next[s]])", f"min({value}, 25)"])
    value = pick([value] * 7 + ["x[s]"])
    link = f"x[next[s]] {pick(['>=', '>=', '=', '=', '<='])} {value}"
    skip = pick(["next[s] <= vans", "next[s] = 1", "s <= vans", "next[s] <= vans or next[s] = s"])
    extras = [
        f"forall s in 1..vans: x[s] = {pick([0, 3, 20])};",
        "forall s in 1..vans: x[s] = s + 2;",
        f"forall s in 1..n: next[s] <= vans -> x[s] {pick(['<=', '>=', '='])} 1{small()};",
        f"forall s in 1..vans: x[next[s]] {pick(['<=', '>=', '='])} {small()} + 3;",
        f"forall s in 1..n: x[next[s]] {pick(['<= 20 +', '>= -3 +'])} demand[s];",
        f"forall s in 1..n: next[s] != s -> x[s] {pick(['<= 25 -', '>= -3 +'])} demand[next[s]];",
        f"forall s in 1..n: next[s] = s -> x[s] {pick(['<=', '>=', '='])} {small()};",
        f"forall s in vans+1..n: (x[s] + s) mod 5 != {small() % 5};",
        f"forall s in vans+1..n: y[s] {pick(['>=', '>=', '<='])} x[s] + {small() - 3};",
        f"x[n] {pick(['=', '<=', '>='])} 1{small()};",
        f"x[n] + {small()} <= x[n - 1];",
        f"next[n] = {pick(['n - 1', '1'])};",
        f"next[n] = n - 1 -> x[{pick(['n', 'n - 1', 'n - 2'])}] >= 1{small()};",
        f"forall s in 1..n: next[s] <= vans or x[next[s]] <= x[s] + {small()};",
        "forall s in 1..n: y[s] <= [20, 30, 12, 25][min(max(x[s], 1), 4)];",
    ]
    cost = pick(["", "", " + sum(x)", " + max(y)", " - x[n]", " + 50 * count(next, 1)"])
    return f"""{_DATA} var x[1..n] in {low}..{pick([4, 30, 60])}; var y[1..n] in {low}..40;
        {pick(["circuit", "circuit", "subcircuit"])}(next); forall s in 1..n: {skip} or {link};
        {" ".join(random.sample(extras, random.randint(0, 4)))}
        minimize {_LENGTH} + sum(prize[s] * (next[s] = s) for s in 1..n){cost};"""


def data(seed, customers, vans):
    """Stops 1..vans are the depot."""
    random = Random(seed)
    points = [(50, 50)] * vans
    points += [(random.randrange(100), random.randrange(100)) for _ in range(customers)]
    opens = [random.randrange(200) for _ in range(customers)]
    demand = [random.randint(1, 9) for _ in range(customers)]
    return {
        "vans": vans,
        "capacity": sum(demand) // vans + 2 * vans + 1,
        "demand": [0] * vans + demand,
        "distance": [[round(math.dist(a, b)) for b in points] for a in points],
        "opens": [0] * vans + opens,
        "closes": [600] * vans + [start + random.randint(100, 200) for start in opens],
        "prize": [0] * vans + [random.randint(5, 60) for _ in range(customers)],
    }
