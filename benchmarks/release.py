"""This checkout against another installation, by whole processes that take turns.

Each ratio is this checkout's figure over the other's, except the front end's speed-up.
"""

import json
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from math import inf
from pathlib import Path
from statistics import geometric_mean

import click

from benchmarks import front_end, generate, optimisation, peers
from benchmarks.contestants import CAP, auto_of, write_data
from benchmarks.instances import Instance, colouring, generated, public
from benchmarks.measure import (
    EXISTING,
    PROGRAMS,
    SCRIPTS,
    Finished,
    installed,
    medians,
    print_table,
    run_process,
    use_two_cores,
)

Command = Sequence[str]
Row = list[object]
_PARTS = ("moves", "start-up", "front-end", "auto")
_HEADINGS = ("this", "other", "ratio")
_STARTS_A_SEED = 7
_MOVING_SECONDS = 3  # ends a run whose cycles are slow


def _side(scripts: Path, cache: Path, name: str = "clpgenet") -> Command:
    """Each keeps its own parse tables and bytecode, so that both start equally warm."""
    caches = {"XDG_CACHE_HOME": cache, "PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
    return installed(scripts, name, **caches)


def _row(label: str, figures: Sequence[float], form: str) -> Row:
    ours, theirs = figures
    return [label, format(ours, form), format(theirs, form), _ratio(ours, theirs)]


def _ratio(ours: float, theirs: float) -> str:
    return f"{ours / theirs:.2f}" if theirs and inf not in (abs(ours), abs(theirs)) else "-"


def _answered(command: Sequence[object]) -> Finished:
    done = run_process(command)
    if done.code not in (0, 3):
        raise RuntimeError(f"no answer from {command}: {done.errors}")
    return done


def _endless(data: Path | None) -> Iterator[Instance]:
    """Too tight to be solved, so that a run spends its cycles and loading counts for little."""
    if data:
        yield colouring(data, "DSJC250.5", 26)
    else:
        graph = generate.coloring(250, 250, 15_600) | {"k": 26}
        yield Instance("a random graph, k=26", "coloring", None, graph)
    hypergraph = generate.hypercoloring(150, 5, 700, 600) | {"k": 3}
    yield Instance("a random hypergraph, k=3", "hypercoloring", None, hypergraph)


def _move_rate(command: Sequence[object], seed: int) -> float:
    stats = json.loads(_answered([*command, "--json", "--seed", seed]).output)["stats"]
    return stats["moves"] / stats["solve_seconds"]


def move_rows(
    sides: Sequence[Command], instances: Iterable[Instance], cycles: int, seeds: int
) -> Iterator[Row]:
    for instance in instances:
        with tempfile.TemporaryDirectory() as folder:
            write_data(instance, Path(folder))
            files = [PROGRAMS / f"{instance.family}.clp", "-d", Path(folder, "data.json")]
            for solver in ("genet", "lazy", "guided"):
                flags = [*files, "-s", solver, "--max-cycles", cycles, "-t", _MOVING_SECONDS]
                rates = [partial(_move_rate, [*side, *flags]) for side in sides]
                yield _row(f"`{solver}`, {instance.name}", medians(*rates, repeats=seeds), ",.0f")


def _start_up(side: Command, seed: int) -> float:
    return _answered([*side, PROGRAMS / "australia.clp", "--seed", seed]).seconds


def start_up_row(sides: Sequence[Command], repeats: int) -> Row:
    times = medians(*(partial(_start_up, side) for side in sides), repeats=repeats)
    return _row("australia.clp", times, ".3f")


def auto_rows(sides: Sequence[Command], instances: Iterable[Instance], seeds: int) -> Iterator[Row]:
    times = []
    for instance in instances:
        attempts = peers.median_attempts([auto_of(side) for side in sides], instance, seeds)
        times.append([done.seconds for done in attempts])
        yield [instance.name, *map(peers.cell, attempts), _ratio(*times[-1])]
    if columns := list(zip(*times, strict=True)):
        answered = [sum(seconds < inf for seconds in column) for column in columns]
        yield _row(f"**answered, of {len(times)}**", answered, "d")
        means = [geometric_mean(min(seconds, CAP) for seconds in column) for column in columns]
        yield _row(f"**geometric mean, a miss as {CAP:.0f} s**", means, ".2f")


def optimisation_row(sides: Sequence[Command], case: optimisation.Case, seeds: int) -> Row:
    commands = [[*side, "-s", "auto", "--workers", 2] for side in sides]
    ours, theirs = optimisation.median_scores(case, commands, seeds)
    ratios = _ratio(ours.cost, theirs.cost), _ratio(ours.seconds, theirs.seconds)
    return [*optimisation.row(case, ours, theirs), *ratios]


@click.command(help=__doc__)
@click.option("--other", type=EXISTING, required=True, help="The folder of the other `clpgenet`.")
@click.option("--data", type=EXISTING, help="The public instances; without it, generated ones.")
@click.option("--flat", type=EXISTING, help="For the front end: FlatZinc files that both can read.")
@click.option(
    "--part",
    "parts",
    multiple=True,
    type=click.Choice([*_PARTS, "optimisation"]),
    help=f"Just this part; repeatable ({', '.join(_PARTS)}).",
)
@click.option("--optimisation", "optimise", is_flag=True, help="Add the optimisation table.")
@click.option("--seeds", type=click.IntRange(min=1), default=3, help="An odd number (3).")
@click.option("--cycles", type=click.IntRange(min=1), default=100_000, help="For moves (100,000).")
@click.option("--only", default="", help="Just the instances with this in their name.")
def main(
    other: Path,
    data: Path | None,
    flat: Path | None,
    parts: tuple[str, ...],
    optimise: bool,
    seeds: int,
    cycles: int,
    only: str,
) -> None:
    use_two_cores()
    parts = parts or _PARTS
    with tempfile.TemporaryDirectory() as caches:
        places = [(SCRIPTS, Path(caches, "this")), (other, Path(caches, "other"))]
        sides = [_side(*place) for place in places]
        start_up_row(sides, 1)  # fills the caches
        if "moves" in parts:
            instances = [i for i in _endless(data) if only in i.name]
            print_table(["moves a second", *_HEADINGS], move_rows(sides, instances, cycles, seeds))
        if "start-up" in parts:
            row = start_up_row(sides, _STARTS_A_SEED * seeds)
            print_table(["seconds to start", *_HEADINGS], [row])
        if "front-end" in parts:
            pythons = [_side(*place, "python") for place in places]
            files = front_end.large_files(flat) if flat else front_end.generated(Path(caches))
            chosen = [(path, engine) for path, engine in files if only in path.name]
            print_table(front_end.HEADINGS, front_end.rows(pythons, chosen, seeds))
        if "auto" in parts:
            instances = [i for i in (public(data) if data else generated()) if only in i.name]
            print_table(["seconds for `auto`", *_HEADINGS], auto_rows(sides, instances, seeds))
        if optimise or "optimisation" in parts:
            cases = [case for case in optimisation.cases() if only in case.name]
            print_table(
                ["objective", "better is", "this", "other", "ratio", "ratio of times"],
                (optimisation_row(sides, case, seeds) for case in cases),
            )


if __name__ == "__main__":
    main()
