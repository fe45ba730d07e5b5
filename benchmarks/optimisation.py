"""`auto` against CP-SAT on generated optimisation problems, with a short time limit.

CP-SAT gets the same program through `--solver cpsat`, but for the projects it has a native model.
"""

import json
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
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


Command = Sequence[object]
Runner = Callable[[Case, Path, int], Command]  # from a case, its data file and a seed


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


def projects() -> Iterator[Case]:
    for tasks in (30, 60, 120):
        yield Case(f"project, {tasks} tasks", MODELS / "project.clp", generate.project(tasks))


def _program(
    command: Sequence[object], seconds: float, case: Case, data: Path, seed: int
) -> Command:
    return [*command, "-d", data, "--seed", seed, case.program, "--json", "-t", seconds]


def _native(workers: int, seconds: float, case: Case, data: Path, seed: int) -> Command:
    script = [sys.executable, "-m", "benchmarks.cpsat_models"]
    return [*script, case.program.stem, data, workers, seed, seconds]


def _score(case: Case, command: Command) -> Score:
    done = run_process(command)
    answer = json.loads(done.output)
    cost = inf if answer["objective"] is None else case.sign * answer["objective"]
    return Score(cost, done.seconds if answer["status"] == "optimal" else inf)


def _race(case: Case, runners: Sequence[Runner], seeds: int) -> list[Score]:
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder) / "data.json"
        data.write_text(json.dumps(case.params))
        rounds = [
            [_score(case, runner(case, data, seed)) for runner in runners] for seed in range(seeds)
        ]
    return [sorted(scores)[seeds // 2] for scores in zip(*rounds, strict=True)]


def median_scores(case: Case, commands: Sequence[Command], seeds: int) -> list[Score]:
    """Each command is `clpgenet` with its solver's options. They take turns."""
    return _race(case, [partial(_program, command, LIMIT) for command in commands], seeds)


def row(case: Case, ours: Score, theirs: Score) -> list[str]:
    if any(a.seconds < inf and b.cost < a.cost for a, b in ((ours, theirs), (theirs, ours))):
        raise RuntimeError(f"{case.name}: a solution is better than the proved optimum")
    cells = [
        ("-" if cost == inf else f"{case.sign * cost}") + f", in {seconds:.2f} s" * (seconds < inf)
        for cost, seconds in (ours, theirs)
    ]
    return [case.name, "higher" if case.sign < 0 else "lower", *cells]


def _against_cpsat(case: Case, seeds: int, seconds: float, *, native: bool) -> list[str]:
    def through(solver: str, workers: int) -> Runner:
        return partial(_program, [CLPGENET, "-s", solver, "--workers", workers], seconds)

    peers = [partial(_native, n, seconds) if native else through("cpsat", n) for n in (2, 8)]
    ours, *theirs = _race(case, [through("auto", 2), *peers], seeds)
    return row(case, ours, min(theirs))


@click.command(help=__doc__, context_settings={"show_default": True})
@click.option("--only", default="", metavar="TEXT", help="Run the instances whose names hold it.")
@click.option("--seeds", type=click.IntRange(min=1), default=SEEDS, help="Runs for each median.")
@click.option("--seconds", type=click.FloatRange(min=0.001), default=LIMIT, help="For each run.")
def main(only: str, seeds: int, seconds: float) -> None:
    every = [(case, False) for case in cases()] + [(case, True) for case in projects()]
    chosen = [(case, native) for case, native in every if only in case.name]
    if not chosen:
        raise click.UsageError("no instance has such a name")
    rows = (_against_cpsat(case, seeds, seconds, native=native) for case, native in chosen)
    print_table(["instance", "better is", "auto", "cpsat"], rows)


if __name__ == "__main__":
    main()
