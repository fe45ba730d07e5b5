"""CP-SAT's models of rosters, timetables and layouts."""

from itertools import pairwise

from ortools.sat.python.cp_model import CpModel, IntVar

from benchmarks.field.instances import Parameters
from benchmarks.field.peers import Reader


def _contract(m: CpModel, p: Parameters, n: int, row: list[list[IntVar]]) -> None:
    days, shifts = range(p["days"]), range(len(p["minutes"]) + 1)
    off = [day[0] for day in row]
    for day in row:
        m.add_exactly_one(day)
    for s in {a for a, _ in p["cannot_follow"]}:
        for day, then in pairwise(row):
            m.add_at_most_one([day[s]] + [then[b] for a, b in p["cannot_follow"] if a == s])
    for s in shifts[1:]:
        m.add(sum(day[s] for day in row) <= p["most"][n][s - 1])
    minutes = sum(p["minutes"][s - 1] * day[s] for day in row for s in shifts[1:])
    m.add_linear_constraint(minutes, p["least_minutes"][n], p["most_minutes"][n])
    for d in range(p["days"] - p["longest_run"][n]):
        m.add_bool_or(off[d : d + p["longest_run"][n] + 1])
    for d in days[1:]:
        for e in days[d + 1 : d + p["shortest_run"][n]]:
            m.add_bool_or(off[d], ~off[d - 1], ~off[e])
        for e in days[d + 1 : d + p["shortest_rest"][n]]:
            m.add_bool_or(~off[d], off[d - 1], off[e])
    weekends = {d: m.new_bool_var("") for d in days[5::7]}
    for d, worked in weekends.items():
        m.add_bool_and(off[d : d + 2]).only_enforce_if(~worked)
    m.add(sum(weekends.values()) <= p["most_weekends"][n])


def roster(m: CpModel, p: Parameters) -> Reader:
    days, shifts = range(p["days"]), range(len(p["minutes"]) + 1)
    x = [[[m.new_bool_var("") for _ in shifts] for _ in days] for _ in p["most"]]
    for n, row in enumerate(x):
        _contract(m, p, n, row)
    for n, d in p["days_off"]:
        m.add(x[n - 1][d - 1][0] == 1)
    cost = [w * (1 - x[n - 1][d - 1][s]) for n, d, s, w in p["wants"]]
    cost += [w * x[n - 1][d - 1][s] for n, d, s, w in p["avoids"]]
    for d, s, need, under, over in p["cover"]:
        short, spare = m.new_int_var(0, need, ""), m.new_int_var(0, len(x), "")
        m.add(sum(row[d - 1][s] for row in x) + short - spare == need)
        cost.append(under * short + over * spare)
    m.minimize(sum(cost))
    return lambda v: {"work": [[[v(b) for b in day].index(1) for day in row] for row in x]}


def courses(m: CpModel, p: Parameters) -> Reader:
    every, rooms = range(1, len(p["students"]) + 1), range(len(p["seats"]))
    periods, per_day = range(p["days"] * p["per_day"]), p["per_day"]
    at = {(c, t): m.new_bool_var("") for c in every for t in periods}
    x = {(c, t, r): m.new_bool_var("") for c, t in at for r in rooms}
    cost = [max(0, p["students"][c - 1] - p["seats"][r]) * b for (c, _, r), b in x.items()]
    for (c, t), b in at.items():
        m.add(sum(x[c, t, r] for r in rooms) == b)
    for c, t in p["unavailable"]:
        m.add(at[c, t] == 0)
    for t in periods:
        for r in rooms:
            m.add_at_most_one(x[c, t, r] for c in every)
        for group in p["curricula"] + p["teachers"]:
            m.add_at_most_one(at[c, t] for c in group)
        for group in p["curricula"]:
            alone = m.new_bool_var("")
            beside = [u for u in (t - 1, t + 1) if u // per_day == t // per_day]
            m.add(alone >= sum(at[c, t] - sum(at[c, u] for u in beside) for c in group))
            cost.append(2 * alone)
    for c in every:
        m.add(sum(at[c, t] for t in periods) == p["course"].count(c))
        days = [m.new_bool_var("") for _ in range(p["days"])]
        used = [m.new_bool_var("") for _ in rooms]
        for d, day in enumerate(days):
            m.add_bool_or(
                at[c, t] for t in periods[d * per_day : (d + 1) * per_day]
            ).only_enforce_if(day)
        for r in rooms:
            m.add_bool_and(~x[c, t, r] for t in periods).only_enforce_if(~used[r])
        short = m.new_int_var(0, p["days"], "")
        m.add(short + sum(days) >= p["least_days"][c - 1])
        m.add_bool_or(used)
        cost.append(5 * short + sum(used) - 1)
    m.minimize(sum(cost))
    return lambda v: {
        "period": [t for (_, t, _), b in x.items() if v(b)],
        "room": [r + 1 for (_, _, r), b in x.items() if v(b)],
    }


def layout(m: CpModel, p: Parameters) -> Reader:
    n, cost = len(p["flow"]), []
    place = [m.new_int_var(0, n - 1, "") for _ in range(n)]
    far = max(map(max, p["distance"]))
    x = [[m.new_bool_var("") for _ in range(n)] for _ in range(n)]
    m.add_all_different(place)
    for variable, row in zip(place, x, strict=True):
        m.add_map_domain(variable, row)
    for a in range(n):
        share = m.new_int_var(0, far * sum(p["flow"][a]), "")
        for here in range(n):
            travel = sum(
                flow * p["distance"][here][there] * x[b][there]
                for b, flow in enumerate(p["flow"][a])
                if flow
                for there in range(n)
            )
            m.add(share >= travel).only_enforce_if(x[a][here])
        cost.append(share)
    m.minimize(sum(cost))
    return lambda v: {"place": [v(variable) + 1 for variable in place]}
