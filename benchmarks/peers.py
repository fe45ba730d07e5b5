"""`auto` against OR-Tools CP-SAT and Gecode, on two cores, by whole-process time."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from math import inf
from pathlib import Path
from statistics import geometric_mean

import click

from benchmarks.contestants import (
    CAP,
    Attempt,
    Contestant,
    attempt,
    auto,
    cpsat,
    gecode,
    write_data,
)
from benchmarks.instances import Instance, generated, public
from benchmarks.measure import print_table, use_two_cores

# A solver with several configurations is given the better one on each instance.
SOLVERS: dict[str, list[Contestant]] = {
    "auto": [auto],
    "CP-SAT": [cpsat(2), cpsat(8)],
    "Gecode": [gecode(2)],
}


def median_attempts(solvers: Sequence[Contestant], instance: Instance, seeds: int) -> list[Attempt]:
    """They take turns. Once most of a solver's seeds have missed, so has its median: it stops."""
    attempts: list[list[Attempt]] = [[] for _ in solvers]
    with tempfile.TemporaryDirectory() as folder:
        params = write_data(instance, Path(folder))
        for seed in range(seeds):
            for solver, own in zip(solvers, attempts, strict=True):
                if sum(done.seconds == inf for done in own) <= seeds // 2:
                    own.append(attempt(solver, instance, params, Path(folder), seed))
    return [sorted(own, key=_rank)[seeds // 2] for own in attempts]


def median_attempt(solver: Contestant, instance: Instance, seeds: int) -> Attempt:
    return median_attempts([solver], instance, seeds)[0]


def _rank(done: Attempt) -> tuple[float, float]:
    return done.seconds, done.objective or inf


def cell(done: Attempt) -> str:
    if done.seconds < inf:
        return f"{done.seconds:.2f}"
    return "-" if done.objective is None else f"- (reached {done.objective})"


def _rows(instances: Iterable[Instance], names: Sequence[str], seeds: int) -> Iterator[list[str]]:
    times: list[list[float]] = []
    for instance in instances:
        best = [
            min((median_attempt(solver, instance, seeds) for solver in SOLVERS[name]), key=_rank)
            for name in names
        ]
        times.append([done.seconds for done in best])
        yield [instance.name + " (unsat)" * (instance.answer == "unsat"), *map(cell, best)]
    yield [
        f"**answered, of {len(times)}**",
        *(str(sum(t < inf for t in c)) for c in zip(*times, strict=True)),
    ]
    yield ["**geometric mean, a miss as 20 s**", *_means(times)]
    if "CP-SAT" in names and (easy := [row for row in times if row[names.index("CP-SAT")] < inf]):
        yield ["**the same, where CP-SAT answers**", *_means(easy)]


def _means(times: list[list[float]]) -> list[str]:
    return [
        f"{geometric_mean(min(t, CAP) for t in column):.2f}" for column in zip(*times, strict=True)
    ]


@click.command(help=__doc__)
@click.option("--data", type=click.Path(exists=True, path_type=Path), help="The public instances.")
@click.option("--seeds", type=click.IntRange(min=1), default=3, help="An odd number (3).")
@click.option("--only", default="", help="Just the instances with this in their name.")
@click.option("--solver", "names", multiple=True, type=click.Choice(list(SOLVERS)))
def main(data: Path | None, seeds: int, only: str, names: tuple[str, ...]) -> None:
    use_two_cores()
    instances = [i for i in (public(data.resolve()) if data else generated()) if only in i.name]
    names = names or tuple(SOLVERS)
    print_table(["instance", *names], _rows(instances, names, seeds))


if __name__ == "__main__":
    main()
