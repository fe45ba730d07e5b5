"""The four office jobs, and how long a large table takes to load."""

import csv
import json
import shlex
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random
from statistics import median

import click
from xlsxwriter import Workbook

from benchmarks.measure import PROGRAMS, SCRIPTS, installed, print_table, run_process, use_two_cores

# From CP-SAT, on models of its own.
OPTIMA = {"roster": 5880.68, "project": 60, "deliveries": 119.3, "seating": 63}
_LOADER = "enum Kind = {a, b, c}; param orders: {kind: Kind, day, price, at}; len(orders) > 0;"


def arguments_of(job: str) -> list[str]:
    """Those of the command on the program's first line."""
    line = (PROGRAMS / job / f"{job}.clp").read_text("utf-8").partition("\n")[0]
    return shlex.split(line.partition("clpgenet ")[2])


def _job_row(job: str, seeds: int) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copytree(PROGRAMS / job, Path(folder) / job))
        words = [copy / word if "." in word else word for word in arguments_of(job)]
        command = [*installed(SCRIPTS, "clpgenet"), *words, "--json", "-t", 60]
        runs = [run_process([*command, "--seed", seed]) for seed in range(seeds)]
    answers = [json.loads(run.output) for run in runs]
    proved = [answer["objective"] for answer in answers if answer["status"] == "optimal"]
    if set(proved) - {OPTIMA[job]}:
        raise click.ClickException(f"the answer to {job} is wrong")
    times = [run.seconds for run in runs]
    return [
        job,
        OPTIMA[job],
        f"{len(proved)} of {seeds}",
        f"{median(times):.2f}",
        f"{max(times):.2f}",
    ]


def _orders(count: int) -> Iterator[list[object]]:
    random = Random(0)
    yield ["kind", "day", "price", "at"]
    for _ in range(count):
        time = f"{random.randrange(24):02}:{random.randrange(60):02}"
        yield [random.choice("abc"), random.randint(1, 365), random.randrange(10**5) / 100, time]


def _loading_seconds(suffix: str, count: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        program, data = Path(folder) / "load.clp", Path(folder) / f"orders{suffix}"
        program.write_text(_LOADER)
        if suffix == ".csv":
            with data.open("w", newline="") as file:
                csv.writer(file).writerows(_orders(count))
        else:
            with Workbook(data, {"constant_memory": True}) as book:
                sheet = book.add_worksheet()
                for number, row in enumerate(_orders(count)):
                    sheet.write_row(number, 0, row)
        done = run_process([*installed(SCRIPTS, "clpgenet"), program, "-d", data, "--json"])
    return float(json.loads(done.output)["stats"]["compile_seconds"])


def _loading_row(suffix: str, rows: int) -> list[object]:
    small, large = (_loading_seconds(suffix, count) for count in (rows, 10 * rows))
    return [suffix, f"{small:.2f}", f"{large:.2f}", f"{large / small:.1f}"]


@click.command()
@click.option("--seeds", type=click.IntRange(min=0), default=3, show_default=True)
@click.option("--rows", type=click.IntRange(min=0), default=100_000, show_default=True)
def main(seeds: int, rows: int) -> None:
    """It fails on a wrong answer. 0 leaves a part out."""
    use_two_cores()
    if seeds:
        headings = ["job", "optimum", "proved", "median (s)", "longest (s)"]
        print_table(headings, (_job_row(job, seeds) for job in OPTIMA))
    if rows:
        headings = ["format", f"{rows:,} rows (s)", "ten times that (s)", "ratio"]
        print_table(headings, (_loading_row(suffix, rows) for suffix in (".csv", ".xlsx")))


if __name__ == "__main__":
    main()
