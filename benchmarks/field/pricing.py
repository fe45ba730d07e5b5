"""Moves priced a second by `auto`, beside plain annealers written in C for one family each."""

import json
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import click

from benchmarks.field.instances import LIST, MODELS, read_instances, read_parameters
from benchmarks.measure import EXISTING, SCRIPTS, installed, print_table, run_process

_FAMILIES = ("roster", "courses", "layout")


def _our_rate(family: str, data: Path, seconds: float) -> float:
    """In millions. Loading counts, and so does the time that goes to other searches."""
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(read_parameters(data), file)
        file.flush()
        command = [*installed(SCRIPTS, "clpgenet"), MODELS / f"{family}.clp", "-d", file.name]
        stats = json.loads(run_process([*command, "--json", "-t", seconds]).output)["stats"]
    return stats.get("priced", 0) / stats["solve_seconds"] / 1e6


def _rows(data: Path, annealers: Path, seconds: float) -> Iterator[list[str]]:
    instances = {instance.name: instance for instance in read_instances(LIST)}
    for family in _FAMILIES:
        output = run_process([sys.executable, "-B", annealers, family, seconds]).output
        for name, rate in re.findall(rf"(?m)^{family} (\S+) .* ([\d.]+) million", output):
            ours = _our_rate(family, instances[name].file_in(data), seconds)
            yield [f"{family}/{name}", rate, f"{ours:.1f}", f"{ours / float(rate):.2f}"]


@click.command(help=__doc__, context_settings={"show_default": True})
@click.option("--data", type=EXISTING, required=True, help="The folder of FAMILY/NAME.json.")
@click.option(
    "--annealers",
    type=EXISTING,
    required=True,
    help="A script that takes FAMILY SECONDS, and prints `FAMILY NAME ... N million` for each.",
)
@click.option("--seconds", type=click.FloatRange(min=0.001), default=10, help="For each run.")
def main(data: Path, annealers: Path, seconds: float) -> None:
    headings = ["instance", "plain annealer (millions)", "auto (millions)", "ratio"]
    print_table(headings, _rows(data, annealers, seconds))


if __name__ == "__main__":
    main()
