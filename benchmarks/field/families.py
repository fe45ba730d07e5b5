"""Each family in plain Python: the cost of a solution, which must keep every hard rule."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, groupby, pairwise

from benchmarks.field.instances import Parameters, Solution

Resource = tuple[int, Sequence[int]]  # a capacity, and each task's use


class BrokenRuleError(Exception):
    pass


def _require(holds: bool, rule: str) -> None:
    if not holds:
        raise BrokenRuleError(rule)


def flat(rows: Iterable[Iterable[int]]) -> list[int]:
    return list(chain.from_iterable(rows))


def in_sequence(tasks: int, steps: int) -> list[tuple[int, int]]:
    """The precedences of jobs whose steps are numbered job by job."""
    return [(task, task + 1) for task in range(1, tasks) if task % steps]


def _check_contract(p: Parameters, n: int, row: list[int]) -> None:
    _require(all([a, b] not in p["cannot_follow"] for a, b in pairwise(row)), "order of shifts")
    _require(all(row.count(s) <= most for s, most in enumerate(p["most"][n], 1)), "most shifts")
    minutes = sum(p["minutes"][s - 1] for s in row if s)
    _require(p["least_minutes"][n] <= minutes <= p["most_minutes"][n], "minutes")
    runs = [(on, len(list(days))) for on, days in groupby(row, bool)]
    _require(all(length <= p["longest_run"][n] for on, length in runs if on), "longest run")
    for on, length in runs[1:-1]:
        _require(length >= p["shortest_run" if on else "shortest_rest"][n], "shortest run or rest")
    weekends = sum(any(row[d : d + 2]) for d in range(5, p["days"], 7))
    _require(weekends <= p["most_weekends"][n], "weekends")


def _roster(p: Parameters, solution: Solution) -> int:
    work = solution["work"]
    for n, row in enumerate(work):
        _check_contract(p, n, row)
    _require(not any(work[n - 1][d - 1] for n, d in p["days_off"]), "days off")
    present = Counter((d, s) for row in work for d, s in enumerate(row, 1))
    cost = sum(weight for n, d, s, weight in p["wants"] if work[n - 1][d - 1] != s)
    cost += sum(weight for n, d, s, weight in p["avoids"] if work[n - 1][d - 1] == s)
    for d, s, need, under, over in p["cover"]:
        cost += max(under * (need - present[d, s]), over * (present[d, s] - need))
    return cost


def _courses(p: Parameters, solution: Solution) -> int:
    period, room, course = solution["period"], solution["room"], p["course"]
    _require(len(set(zip(period, room, strict=True))) == len(period), "one lecture in a room")
    of = {c: [at for at, its in enumerate(course) if its == c] for c in set(course)}
    _require(all(period[at] != t for c, t in p["unavailable"] for at in of[c]), "availability")
    for group in p["curricula"] + p["teachers"]:
        taken = [period[at] for c in group for at in of[c]]
        _require(len(set(taken)) == len(taken), "one lecture at a time")
    seated = zip(course, room, strict=True)
    cost = sum(max(0, p["students"][c - 1] - p["seats"][r - 1]) for c, r in seated)
    for c, lectures in of.items():
        days = {period[at] // p["per_day"] for at in lectures}
        cost += 5 * max(0, p["least_days"][c - 1] - len(days))
        cost += len({room[at] for at in lectures}) - 1
    for group in p["curricula"]:
        busy = {divmod(period[at], p["per_day"]) for c in group for at in of[c]}
        cost += 2 * sum((d, h - 1) not in busy and (d, h + 1) not in busy for d, h in busy)
    return cost


def _rounds(p: Parameters, solution: Solution) -> int:
    following, order = solution["next"], [0]
    while (stop := following[order[-1]] - 1) and len(order) <= len(following):
        order.append(stop)
    _require(len(order) == len(p["distance"]), "one circuit")
    load = clock = 0
    for a, b in pairwise([*order, 0]) if "vans" in p else ():
        load += p["demand"][b]
        _require(load <= p["capacity"], "capacity")
        if "opens" in p:
            clock = max(clock + p["service"][a] + p["distance"][a][b], p["opens"][b])
            _require(clock <= p["closes"][b], "opening hours")
        if b < p["vans"]:
            load = clock = 0
    return sum(p["distance"][a][b - 1] for a, b in enumerate(following))


def _makespan(
    start: list[int],
    duration: list[int],
    precedes: Iterable[tuple[int, int]],
    resources: Iterable[Resource],
) -> int:
    ends = [s + d for s, d in zip(start, duration, strict=True)]
    _require(min(start) >= 0 and all(ends[a - 1] <= start[b - 1] for a, b in precedes), "order")
    for capacity, use in resources:
        held, changes = (
            0,
            [*zip(start, use, strict=True), *zip(ends, (-u for u in use), strict=True)],
        )
        for _, change in sorted(changes):
            held += change
            _require(held <= capacity, "capacity")
    return max(ends)


def _machines(machine: list[int]) -> list[Resource]:
    return [(1, [int(one == its) for its in machine]) for one in set(machine)]


def _jobshop(p: Parameters, solution: Solution) -> int:
    machine = flat(p["machine"])
    precedes = in_sequence(len(machine), len(p["machine"][0]))
    return _makespan(flat(solution["start"]), flat(p["duration"]), precedes, _machines(machine))


def _flexible(p: Parameters, solution: Solution) -> int:
    machine = solution["machine"]
    duration = [times[m - 1] for times, m in zip(p["time"], machine, strict=True)]
    _require(all(duration), "a machine that can do the task")
    return _makespan(solution["start"], duration, p["precedes"], _machines(machine))


def _project(p: Parameters, solution: Solution) -> int:
    resources = zip(p["capacity"], p["use"], strict=True)
    return _makespan(solution["start"], p["duration"], p["precedes"], resources)


def _flowshop(p: Parameters, solution: Solution) -> int:
    _require(sorted(solution["order"]) == list(range(1, len(p["time"]) + 1)), "each job once")
    free = [0] * len(p["time"][0])
    for job in solution["order"]:
        for m, takes in enumerate(p["time"][job - 1]):
            free[m] = max(free[m], free[m - 1] if m else 0) + takes
    return free[-1]


def _layout(p: Parameters, solution: Solution) -> int:
    place = solution["place"]
    _require(sorted(place) == list(range(1, len(p["flow"]) + 1)), "each place once")
    return sum(
        flow * p["distance"][a - 1][b - 1]
        for a, row in zip(place, p["flow"], strict=True)
        for b, flow in zip(place, row, strict=True)
    )


COSTS: dict[str, Callable[[Parameters, Solution], int]] = {
    "roster": _roster,
    "courses": _courses,
    "layout": _layout,
    "loads": _rounds,
    "windows": _rounds,
    "tour": _rounds,
    "jobshop": _jobshop,
    "flexible": _flexible,
    "project": _project,
    "flowshop": _flowshop,
}
