"""Races solvers on jobs of real size, and scores them against the best known.

With PARTS, only the instances whose FAMILY/NAME holds one of them are run. The exit code is 1 if an
answer is wrong.
"""

import json
import sys
import tempfile
from collections.abc import Iterator, Mapping
from itertools import tee
from pathlib import Path

import click

from benchmarks.field.instances import LIST, Instance, read_instances, read_parameters, variants_of
from benchmarks.field.scoring import HEADINGS, Score, judged, summary
from benchmarks.field.solvers import Ours, Peer
from benchmarks.measure import EXISTING, SCRIPTS, print_table


def _with_variants(solvers: Mapping[str, Ours | Peer], family: str) -> dict[str, Ours | Peer]:
    return dict(solvers) | {
        f"{name} {label}": solver._replace(variant=file)
        for name, solver in solvers.items()
        if isinstance(solver, Ours)
        for label, file in variants_of(family).items()
    }


def _scores(
    instance: Instance, data: Path, solvers: Mapping[str, Ours | Peer], seconds: float
) -> Iterator[Score]:
    parameters = read_parameters(instance.file_in(data))
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "parameters.json")
        file.write_text(json.dumps(parameters))
        for name, solver in solvers.items():
            yield judged(instance, parameters, name, solver.run(instance.family, file, seconds))
    for name, cost in instance.recorded.items():
        if name not in solvers:
            yield Score(instance, name, cost)


@click.command(help=__doc__, context_settings={"show_default": True})
@click.option("--data", type=EXISTING, required=True, help="The folder of FAMILY/NAME.json.")
@click.option("--list", "listing", type=EXISTING, default=LIST, help="The instances.")
@click.option("--who", default="auto", help="To run now: our solvers, and peer.")
@click.option("--bin", "scripts", type=EXISTING, default=SCRIPTS, help="Where clpgenet is.")
@click.option("--seconds", type=click.FloatRange(min=0.001), default=20, help="For each run.")
@click.option("--seed", type=int, default=0, help="For our solvers.")
@click.option("--first/--no-first", default=True, help="Run again, to time the first solution.")
@click.option("--variants", is_flag=True, help="Also run the models in models/variants.")
@click.argument("parts", nargs=-1)
def main(
    data: Path,
    listing: Path,
    who: str,
    scripts: Path,
    seconds: float,
    seed: int,
    first: bool,
    variants: bool,
    parts: tuple[str, ...],
) -> None:
    instances = [i for i in read_instances(listing) if any(p in str(i) for p in parts or [""])]
    if not instances:
        raise click.UsageError("no instance in the list has such a name")
    if missing := [i.file_in(data) for i in instances if not i.file_in(data).is_file()]:
        raise click.UsageError(f"{missing[0]} is missing")
    solvers: dict[str, Ours | Peer] = {
        name: Peer() if name == "peer" else Ours(name, scripts, seed, first)
        for name in who.split(",")
    }
    fields = [_with_variants(solvers, i.family) if variants else solvers for i in instances]
    races = zip(instances, fields, strict=True)
    coming, kept = tee(own for i, field in races for own in _scores(i, data, field, seconds))
    print_table(HEADINGS, (score.cells() for score in coming))
    scores = list(kept)
    print(*summary(scores), sep="\n")
    if wrong := [score.instance for score in scores if score.fault]:
        print("WRONG:", *wrong)
        sys.exit(1)


if __name__ == "__main__":
    main()
