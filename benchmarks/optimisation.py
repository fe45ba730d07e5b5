"""`auto` against `--solver cpsat` on generated optimisation problems, with a short time limit."""

import json
import tempfile
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import dist, inf
from pathlib import Path
from random import Random
from typing import NamedTuple

import click

from benchmarks import generate
from benchmarks.generate import Params
from benchmarks.measure import CLPGENET, PROGRAMS, ROOT, print_table, run_process

LIMIT = 10
SEEDS = 3
MODELS = ROOT / "benchmarks" / "models"


class Case(NamedTuple):
    name: str
    program: Path
    params: Params

    @property
    def sign(self) -> int:
        return -1 if "maximize" in self.program.read_text() else 1


class Score(NamedTuple):
    """The least is the best. `seconds` is infinite without a proof."""

    cost: float
    seconds: float


def cases() -> Iterator[Case]:
    random = Random(0)

    def numbers(count: int, most: int) -> list[int]:
        return [random.randint(1, most) for _ in range(count)]

    for items, dimensions in ((500, 1), (50, 5)):
        weight = [numbers(items, 1000) for _ in range(dimensions)]
        params: Params = {"weight": weight, "worth": numbers(items, 1000)}
        yield Case(f"knapsack, {items} x {dimensions}", MODELS / "knapsack.clp", params)
    for size in (30, 80):
        towns = [numbers(2, 1000) for _ in range(size)]
        distance = [[round(dist(a, b)) for b in towns] for a in towns]
        yield Case(f"tour, {size} towns", MODELS / "tour.clp", {"distance": distance})
    params = {"items": [random.sample(range(1, 501), 12) for _ in range(150)]}
    yield Case("set cover, 150 x 500", MODELS / "cover.clp", params | {"price": numbers(500, 100)})
    cost = [numbers(15, 100) for _ in range(50)]
    yield Case("warehouses, 50 x 15", MODELS / "warehouses.clp", {"cost": cost})
    edges = random.sample(list(combinations(range(1, 101), 2)), 500)
    yield Case("cut, 100 vertices", MODELS / "cut.clp", {"nodes": 100, "edges": edges})
    for jobs, machines in ((15, 15), (30, 10), (50, 20)):
        params = generate.jobshop(jobs, machines)
        yield Case(f"job shop, {jobs} x {machines}", PROGRAMS / "jobshop.clp", params)


def _score(case: Case, command: Sequence[object]) -> Score:
    done = run_process([*command, case.program, "--json", "-t", LIMIT])
    answer = json.loads(done.output)
    cost = inf if answer["objective"] is None else case.sign * answer["objective"]
    return Score(cost, done.seconds if answer["status"] == "optimal" else inf)


def median_scores(case: Case, commands: Sequence[Sequence[object]], seeds: int) -> list[Score]:
    """Each command is `clpgenet` with its solver's options. They take turns."""
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder) / "data.json"
        data.write_text(json.dumps(case.params))
        rounds = [
            [_score(case, [*command, "-d", data, "--seed", seed]) for command in commands]
            for seed in range(seeds)
        ]
    return [sorted(scores)[seeds // 2] for scores in zip(*rounds, strict=True)]


def row(case: Case, ours: Score, theirs: Score) -> list[str]:
    if any(a.seconds < inf and b.cost < a.cost for a, b in ((ours, theirs), (theirs, ours))):
        raise RuntimeError(f"{case.name}: a solution is better than the proved optimum")
    cells = [
        ("-" if cost == inf else f"{case.sign * cost}") + f", in {seconds:.2f} s" * (seconds < inf)
        for cost, seconds in (ours, theirs)
    ]
    return [case.name, "higher" if case.sign < 0 else "lower", *cells]


def _against_cpsat(case: Case) -> list[str]:
    settings = (("auto", 2), ("cpsat", 2), ("cpsat", 8))
    commands = [[CLPGENET, "-s", solver, "--workers", workers] for solver, workers in settings]
    ours, *theirs = median_scores(case, commands, SEEDS)
    return row(case, ours, min(theirs))


@click.command(help=__doc__)
def main() -> None:
    print_table(["instance", "better is", "auto", "cpsat"], map(_against_cpsat, cases()))


if __name__ == "__main__":
    main()
