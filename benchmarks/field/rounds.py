"""The rounds' extra cases: MiniZinc's spellings, the price of side constraints, and 2,000 stops."""

import json
import math
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

import click

from benchmarks.field.__main__ import main as race
from benchmarks.field.families import COSTS
from benchmarks.field.instances import LIST, MODELS, read_instances, read_parameters, variants_of
from benchmarks.measure import EXISTING, SCRIPTS, installed, print_table, run_process

_HEADINGS = ("instance", "model", "cost", "moves a second", "seconds", "peak MB")
_CAPACITY, _MOST_DEMAND = 100, 10
_LARGE_SECONDS = 10


def generated(customers: int) -> dict[str, object]:
    """Spread over a square around the depot, with a tenth more vans than the demand needs."""
    random = Random(0)
    points = [[random.randrange(1000), random.randrange(1000)] for _ in range(customers)]
    demand = [random.randint(1, _MOST_DEMAND) for _ in range(customers)]
    vans = math.ceil(1.1 * sum(demand) / _CAPACITY)
    data = {"points": [[500, 500], *points], "demand": [0, *demand]}
    return data | {"vans": vans, "capacity": _CAPACITY}


def measured(model: Path, data: Path, scratch: Path, options: Sequence[object]) -> list[str]:
    parameters, file = read_parameters(data), scratch / "parameters.json"
    file.write_text(json.dumps(parameters))
    command = [*installed(SCRIPTS, "clpgenet"), model, "-d", file, "--json", "--stats", *options]
    done = run_process(command)
    answer = json.loads(done.output)
    cost = COSTS["loads"](parameters, answer["solutions"][-1]) if answer["solutions"] else "-"
    priced = answer["stats"].get("priced", 0)
    speed = priced and priced / answer["stats"]["solve_seconds"]
    figures = f"{speed:,.0f}", f"{done.seconds:.1f}", f"{done.megabytes:.0f}"
    return [data.stem, model.stem, str(cost), *figures]


def _rows(data: Path, scratch: Path, seconds: float, stops: int) -> Iterator[list[str]]:
    plain = MODELS / "loads.clp"
    for instance in read_instances(LIST):
        for model in (plain, variants_of("loads")["sides"]) if instance.family == "loads" else ():
            options = ["-t", seconds, "--solver", "guided", "--workers", 1]
            yield measured(model, instance.file_in(data), scratch, options)
    large = scratch / f"{stops} stops.json"
    large.write_text(json.dumps(generated(stops)))
    yield measured(plain, large, scratch, ["-t", _LARGE_SECONDS])


@click.command(help=__doc__, context_settings={"show_default": True})
@click.option("--data", type=EXISTING, required=True, help="The folder of FAMILY/NAME.json.")
@click.option("--seconds", type=click.FloatRange(min=0.001), default=20, help="For each run.")
@click.option("--stops", type=click.IntRange(min=1), default=2000, help="Of the generated round.")
@click.option("--race/--no-race", "races", default=True, help="Race every spelling too.")
@click.pass_context
def main(context: click.Context, data: Path, seconds: float, stops: int, races: bool) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        print_table(_HEADINGS, _rows(data, Path(scratch), seconds, stops))
    if races:
        parts = ("loads/", "windows/", "tour/")
        context.invoke(race, data=data, seconds=seconds, variants=True, parts=parts)


if __name__ == "__main__":
    main()
