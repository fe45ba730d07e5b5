"""CP-SAT's models of the shops and the project."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from ortools.sat.python.cp_model import CpModel, Domain, IntVar

from benchmarks.field.families import flat, in_sequence
from benchmarks.field.instances import Parameters
from benchmarks.field.peers import Reader


def _timed(
    m: CpModel, duration: Sequence[int | IntVar], precedes: Iterable[tuple[int, int]], horizon: int
) -> list[IntVar]:
    """The starts of tasks whose last end is minimised."""
    start, end = [m.new_int_var(0, horizon, "") for _ in duration], m.new_int_var(0, horizon, "")
    for a, b in precedes:
        m.add(start[a - 1] + duration[a - 1] <= start[b - 1])
    for s, d in zip(start, duration, strict=True):
        m.add(s + d <= end)
    m.minimize(end)
    return start


def jobshop(m: CpModel, p: Parameters) -> Reader:
    steps, machine, duration = len(p["machine"][0]), flat(p["machine"]), flat(p["duration"])
    start = _timed(m, duration, in_sequence(len(machine), steps), sum(duration))
    for one in set(machine):
        m.add_no_overlap(
            m.new_fixed_size_interval_var(s, d, "")
            for s, d, its in zip(start, duration, machine, strict=True)
            if its == one
        )
    return lambda v: {
        "start": [[v(s) for s in start[at : at + steps]] for at in range(0, len(start), steps)]
    }


def flexible(m: CpModel, p: Parameters) -> Reader:
    uses = [{k: m.new_bool_var("") for k, d in enumerate(times) if d} for times in p["time"]]
    domains = [Domain.from_values([d for d in times if d]) for times in p["time"]]
    duration = [m.new_int_var_from_domain(own, "") for own in domains]
    start = _timed(m, duration, p["precedes"], sum(map(max, p["time"])))
    for times, choice, d in zip(p["time"], uses, duration, strict=True):
        m.add_exactly_one(choice.values())
        m.add(d == sum(times[k] * b for k, b in choice.items()))
    for k in range(len(p["time"][0])):
        m.add_no_overlap(
            m.new_optional_fixed_size_interval_var(s, times[k], choice[k], "")
            for s, times, choice in zip(start, p["time"], uses, strict=True)
            if k in choice
        )
    return lambda v: {
        "machine": [k + 1 for choice in uses for k, b in choice.items() if v(b)],
        "start": [v(s) for s in start],
    }


def project(m: CpModel, p: Parameters) -> Reader:
    start = _timed(m, p["duration"], p["precedes"], sum(p["duration"]))
    tasks = [
        m.new_fixed_size_interval_var(s, d, "") for s, d in zip(start, p["duration"], strict=True)
    ]
    for use, capacity in zip(p["use"], p["capacity"], strict=True):
        m.add_cumulative(tasks, use, capacity)
    return lambda v: {"start": [v(s) for s in start]}


def flowshop(m: CpModel, p: Parameters) -> Reader:
    jobs, n, duration = range(len(p["time"])), len(p["time"][0]), flat(p["time"])
    start = _timed(m, duration, in_sequence(len(duration), n), sum(duration))
    for k in range(n):
        m.add_no_overlap(
            m.new_fixed_size_interval_var(s, d, "")
            for s, d in zip(start[k::n], duration[k::n], strict=True)
        )
    for a, b in combinations(jobs, 2):
        first = m.new_bool_var("")
        for k in range(n):
            m.add(start[a * n + k] + duration[a * n + k] <= start[b * n + k]).only_enforce_if(first)
            m.add(start[b * n + k] + duration[b * n + k] <= start[a * n + k]).only_enforce_if(
                ~first
            )
    return lambda v: {"order": [j + 1 for j in sorted(jobs, key=lambda j: v(start[j * n]))]}
