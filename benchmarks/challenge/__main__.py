"""Races solvers on MiniZinc Challenge instances, and scores the first against the others.

With PARTS, only the folders whose names hold one of them are run. The exit code is 1 if two
answers contradict each other.
"""

import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from subprocess import TimeoutExpired

import click

from benchmarks.challenge.flattening import Flattener
from benchmarks.challenge.instances import LARGEST, LIST, Instance, read_instances
from benchmarks.challenge.results import Result
from benchmarks.challenge.scoring import Heat, contradictions, summary
from benchmarks.challenge.solvers import CpSat, Ours, solver_named
from benchmarks.measure import EXISTING, SCRIPTS


def _result(
    solver: Ours | CpSat, flattener: Flattener, instance: Instance, seconds: float
) -> Result:
    """A model that cannot be flattened for this solver is its loss, and the race goes on."""
    try:
        flat = flattener.flattened(instance)
    except (RuntimeError, TimeoutExpired) as error:
        return Result("error", None, seconds, " ".join(str(error).split())[-150:])
    return solver.run(flat, instance.goal, seconds)


def _heats(
    instances: Sequence[Instance],
    runners: Mapping[str, tuple[Ours | CpSat, Flattener]],
    columns: Sequence[str],
    seconds: float,
) -> Iterator[Heat]:
    for instance in instances:
        results = {
            name: _result(solver, flattener, instance, seconds)
            for name, (solver, flattener) in runners.items()
        }
        results |= {column: instance.recorded(column) for column in columns}
        cells = [f"{name}: {result}" for name, result in results.items()]
        print(instance.folder, instance.goal, *cells, sep=" | ", flush=True)
        yield Heat(instance.folder, instance.goal, results)


@click.command(help=__doc__, context_settings={"show_default": True})
@click.option("--archive", type=EXISTING, required=True, help="A clone of MiniZinc/mzn-challenge.")
@click.option("--list", "listing", type=EXISTING, default=LIST, help="The instances.")
@click.option("--largest", is_flag=True, help="Each family's largest, with no recorded column.")
@click.option("--who", default="auto", help="To run now: our solvers, cpsat, cpsat_local.")
@click.option("--recorded", default="cpsat,chuffed,released", help="Columns to score against.")
@click.option("--bin", "scripts", type=EXISTING, default=SCRIPTS, help="Where fzn-clpgenet is.")
@click.option("--minizinc", default="minizinc", help="The command that flattens.")
@click.option("--seconds", type=click.FloatRange(min=0.001), default=10, help="For each run.")
@click.option("--seed", type=int, default=0, help="For our solvers.")
@click.argument("parts", nargs=-1)
def main(
    archive: Path,
    listing: Path,
    largest: bool,
    who: str,
    recorded: str,
    scripts: Path,
    minizinc: str,
    seconds: float,
    seed: int,
    parts: tuple[str, ...],
) -> None:
    if largest:
        listing, recorded = LARGEST, ""
    instances = [i for i in read_instances(listing) if any(p in i.folder for p in parts or [""])]
    if not instances:
        raise click.UsageError("no folder in the list has such a name")
    solvers = {name: solver_named(name, scripts, seed) for name in who.split(",")}
    columns = [column for column in recorded.split(",") if column and column not in solvers]
    if missing := [column for column in columns if column not in instances[0].cells]:
        raise click.UsageError(f"the list has no column `{missing[0]}`")
    with tempfile.TemporaryDirectory() as home:
        runners = {
            name: (solver, Flattener(archive, minizinc, solver.configure(Path(home))))
            for name, solver in solvers.items()
        }
        heats = list(_heats(instances, runners, columns, seconds))
    print(*summary(heats, seconds), sep="\n")
    if wrong := contradictions(heats):
        print("CONTRADICTIONS:", *wrong)
        sys.exit(1)


if __name__ == "__main__":
    main()
