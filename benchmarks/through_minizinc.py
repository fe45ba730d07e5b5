"""Solve time of the colouring and queens instances, written in MiniZinc and in .clp."""

import os
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import click

import clpgenet
from benchmarks.contestants import MODELS, write_data
from benchmarks.generate import Params
from benchmarks.instances import Instance, generated, public
from benchmarks.measure import CLPGENET, PROGRAMS, medians, print_table


def _solve_seconds(path: Path, params: Params, seed: int) -> float:
    result = clpgenet.solve_file(path, params, seed=seed, time_limit=20)
    return result.stats["solve_seconds"]


def _row(instance: Instance, folder: Path) -> list[str]:
    params, flat = write_data(instance, folder), folder / "model.fzn"
    files = [MODELS / f"{instance.family}.mzn", folder / "minizinc.json"]
    flatten = ["minizinc", "--solver", "clpgenet", "-c", "--no-output-ozn", "--fzn", flat, *files]
    for command in ([CLPGENET, "register-minizinc"], flatten):
        private_home = os.environ | {"HOME": str(folder)}
        subprocess.run(list(map(str, command)), env=private_home, check=True, capture_output=True)
    program = PROGRAMS / f"{instance.family}.clp"
    mzn, clp = medians(
        partial(_solve_seconds, flat, {}), partial(_solve_seconds, program, params), repeats=9
    )
    return [instance.name, f"{mzn:.3f}", f"{clp:.3f}", f"{mzn / clp:.2f}"]


@click.command(help=__doc__)
@click.option("--data", type=click.Path(exists=True, path_type=Path), help="The public instances.")
def main(data: Path | None) -> None:
    instances = [
        i for i in (public(data) if data else generated()) if i.family.startswith(("col", "que"))
    ]
    with tempfile.TemporaryDirectory() as folder:
        rows = (_row(instance, Path(folder)) for instance in instances)
        print_table(["instance", "MiniZinc (s)", ".clp (s)", "ratio"], rows)


if __name__ == "__main__":
    main()
