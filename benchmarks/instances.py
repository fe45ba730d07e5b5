"""The instances that the peers are run on, and a check of each family's solutions."""

from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import generate
from benchmarks.generate import Params
from clpgenet.data import parse_data
from clpgenet.model.given import evaluated
from clpgenet.source.deadline import Deadline
from clpgenet.source.decoding import read_source


class Instance(NamedTuple):
    """`family` names its program. `answer` is "sat", "unsat", the optimum, or None if not known."""

    name: str
    family: str
    file: Path | None
    params: Params
    answer: str | int | None = "sat"

    def all_params(self) -> Params:
        given = parse_data(read_source(self.file), Deadline(), print) if self.file else {}
        return {name: evaluated(value.value) for name, value in given.items()} | self.params


QUEENS = [
    Instance("queens, n=1000", "queens", None, {"n": 1000}),
    Instance("queens_pairs, n=200", "queens_pairs", None, {"n": 200}),
]


def colouring(data: Path, name: str, k: int, answer: str = "sat") -> Instance:
    return Instance(
        f"{name}, k={k}", "coloring", data / "coloring" / f"{name}.col", {"k": k}, answer
    )


def from_json(data: Path, family: str, name: str, answer: str | int = "sat") -> Instance:
    return Instance(f"{family} {name}", family, data / family / f"{name}.json", {}, answer)


def alb1000(data: Path) -> Instance:
    return Instance("alb1000", "hamiltonian_cycle", data / "hamiltonian" / "alb1000.hcp", {})


def public(data: Path) -> Iterator[Instance]:
    colours = {"le450_15c": 15, "le450_15a": 15, "DSJC125.5": 17, "DSJC250.5": 30}
    for name, k in (colours | {"flat300_20_0": 20, "school1": 14}).items():
        yield colouring(data, name, k)
    yield colouring(data, "myciel4", 4, "unsat")
    yield from_json(data, "hypercoloring", "h300")
    yield from QUEENS
    for name in ("11", "8-f10", "14-f27", "3-f11", "8-f11"):
        yield from_json(data, "rlfap", name, "unsat" if name.endswith("f11") else "sat")
    for name in ("h374-01", "h375-02"):
        yield Instance(f"latin {name}", "latin", data / "latin" / f"qwh-o30-{name}.dzn", {})
    for name in ("60_01", "90_01", "4_72"):
        yield from_json(data, "carseq", name)
    yield alb1000(data)
    for name, optimum in {"ft06": 55, "la01": 666, "ft10": 930}.items():
        yield from_json(data, "jobshop", name, optimum)


def generated() -> Iterator[Instance]:
    yield from QUEENS
    for family, params in [
        ("coloring", generate.coloring(300, 15, 20_000)),
        ("hypercoloring", generate.hypercoloring(300, 5, 1500, 1200)),
        ("rlfap", generate.rlfap(400, 4000)),
        ("latin", generate.latin(30, 380)),
        ("carseq", generate.carseq(200, 0.6)),
        ("hamiltonian_cycle", generate.hamiltonian_cycle(600, 700)),
        ("jobshop", generate.jobshop(10, 10)),
    ]:
        yield Instance(
            f"generated {family}", family, None, params, None if family == "jobshop" else "sat"
        )


def _is_colouring(p: Params, s: Any) -> bool:
    colour = [0, *s["color"]]
    arcs = [(u, v, u, v) for u, v in p["edges"] if u != v] + list(p.get("hyperarcs", []))
    in_range = len(colour) == p["nodes"] + 1 and set(colour[1:]) <= set(range(1, p["k"] + 1))
    return in_range and all(colour[a] != colour[b] or colour[c] != colour[d] for a, b, c, d in arcs)


def _is_queens(p: Params, s: Any) -> bool:
    diagonals = [{row + way * column for column, row in enumerate(s["q"])} for way in (1, -1)]
    return sorted(s["q"]) == list(range(1, p["n"] + 1)) and all(len(d) == p["n"] for d in diagonals)


def _is_assignment(p: Params, s: Any) -> bool:
    f = [0, *s["f"]]
    return (
        all(value in p["bands"][band - 1] for value, band in zip(s["f"], p["band"], strict=True))
        and all(abs(f[i] - f[j]) == gap for i, j, gap in p["exact"])
        and all(abs(f[i] - f[j]) > gap for i, j, gap in p["apart"])
    )


def _is_latin(p: Params, s: Any) -> bool:
    lines, order = [*s["cell"], *zip(*s["cell"], strict=True)], range(p["N"])
    kept = all(p["start"][r][c] in (0, s["cell"][r][c]) for r in order for c in order)
    return kept and all(sorted(line) == list(range(1, p["N"] + 1)) for line in lines)


def _is_sequence(p: Params, s: Any) -> bool:
    slot, wanted = s["slot"], [c for c, n in enumerate(p["demand"], 1) for _ in range(n)]
    return sorted(slot) == wanted and all(
        sum(p["needs"][c - 1][o] for c in slot[first : first + size]) <= p["capacity"][o]
        for o, size in enumerate(p["window"])
        for first in range(len(slot))
    )


def _is_cycle(p: Params, s: Any) -> bool:
    edges, seen, here = set(map(frozenset, p["edges"])), set(), 1
    while here not in seen and frozenset((here, s["next"][here - 1])) in edges:
        seen.add(here)
        here = s["next"][here - 1]
    return here == 1 and len(seen) == p["nodes"]


def _is_schedule(p: Params, s: Any) -> bool:
    jobs = zip(s["start"], p["duration"], p["machine"], strict=True)
    tasks = [(j, t, t + d, m) for j, job in enumerate(jobs) for t, d, m in zip(*job, strict=True)]
    return all(start >= 0 and end <= s["makespan"] for _, start, end, _ in tasks) and all(
        a[2] <= b[1] if a[0] == b[0] else a[3] != b[3] or a[2] <= b[1] or b[2] <= a[1]
        for a, b in combinations(tasks, 2)
    )


IS_SOLUTION: dict[str, Callable[[Params, Any], bool]] = {
    "coloring": _is_colouring,
    "hypercoloring": _is_colouring,
    "queens": _is_queens,
    "queens_pairs": _is_queens,
    "rlfap": _is_assignment,
    "latin": _is_latin,
    "carseq": _is_sequence,
    "hamiltonian_cycle": _is_cycle,
    "jobshop": _is_schedule,
}
