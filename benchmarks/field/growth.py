"""The time to compile, load and reach a first solution, on generated rosters of two sizes."""

import json
import tempfile
from functools import partial
from pathlib import Path
from random import Random

import click

from benchmarks.field.instances import MODELS, Parameters
from benchmarks.measure import SCRIPTS, installed, medians, print_table, run_process


def roster(staff: int, weeks: int, source: Random) -> Parameters:
    """Three shifts, none earlier than the day before's, and work on about 60% of the days."""
    days, people = 7 * weeks, range(1, staff + 1)

    def requests() -> list[list[int]]:
        dates = [(n, source.randint(1, days)) for n in people for _ in range(weeks)]
        return [[*date, source.randint(1, 3), source.randint(1, 3)] for date in dates]

    rules = {"longest_run": 5, "shortest_run": 2, "shortest_rest": 2, "most_weekends": weeks // 2}
    rules |= {"least_minutes": 1_800 * weeks, "most_minutes": 2_160 * weeks}
    return {name: [limit] * staff for name, limit in rules.items()} | {
        "days": days,
        "minutes": [480] * 3,
        "cannot_follow": [[2, 1], [3, 1], [3, 2]],
        "most": [[days, days, weeks]] * staff,
        "days_off": [[n, source.randint(1, days)] for n in people for _ in range(weeks // 2)],
        "wants": requests(),
        "avoids": requests(),
        "cover": [[d, s, staff // 5, 100, 1] for d in range(1, days + 1) for s in (1, 2, 3)],
    }


def _seconds(staff: int, weeks: int, seed: int) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "roster.json")
        file.write_text(json.dumps(roster(staff, weeks, Random(seed))))
        command = [*installed(SCRIPTS, "clpgenet"), MODELS / "roster.clp", "-d", file]
        stats = json.loads(run_process([*command, "--json", "-n", 1]).output)["stats"]
    return stats["compile_seconds"] + stats["solve_seconds"]


@click.command(help=__doc__, context_settings={"show_default": True})
@click.option("--staff", type=click.IntRange(min=5), default=40, help="In the smaller roster.")
@click.option("--weeks", type=click.IntRange(min=2), default=4, help="Likewise.")
@click.option("--seeds", type=click.IntRange(min=1), default=3)
def main(staff: int, weeks: int, seeds: int) -> None:
    sizes = [(staff, weeks), (5 * staff, 2 * weeks)]
    times = medians(*[partial(_seconds, *size) for size in sizes], repeats=seeds)
    rows = [
        [*size, f"{seconds:.2f}", f"{seconds / times[0]:.1f}"]
        for size, seconds in zip(sizes, times, strict=True)
    ]
    print_table(["staff", "weeks", "seconds", "ratio"], rows)


if __name__ == "__main__":
    main()
