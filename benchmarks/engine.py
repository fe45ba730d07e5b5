"""The network's speed: against a dedicated colouring loop, and LAZY against GENET."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import click

import clpgenet
from benchmarks import generate
from benchmarks.instances import colouring
from benchmarks.measure import PROGRAMS, ROOT, medians, print_table, seconds_of
from clpgenet.api.problem import Problem
from clpgenet.checkers.genet.checker import genet_checker, lazy_checker
from clpgenet.model.model import Model
from clpgenet.source.deadline import Deadline
from clpgenet.source.decoding import read_source

_CYCLES = 30_000
_CHECKERS = {"genet": genet_checker, "lazy": lazy_checker}


def _model(name: str, params: dict[str, Any]) -> Model:
    return Problem(read_source(PROGRAMS / f"{name}.clp"), params=params).compile(Deadline(), print)


def _network_rate(model: Model, solver: str, seed: int) -> float:
    """Moves a second, without the loading."""
    store = clpgenet.Store()
    store.variables += model.variables
    for goal in model.goals:
        store.post(goal)
    checker = _CHECKERS[solver](store, clpgenet.Options(solver, seed))
    checker.follower.catch_up(Deadline())
    seconds = seconds_of(lambda: checker.check(clpgenet.Request(True, Deadline(), _CYCLES)))
    return checker.engine.network.moves / seconds


def _baseline_rate(graph: dict[str, Any], seed: int) -> float:
    module = import_module("colouring_loop")
    loop, moves = module.ColouringLoop(graph["nodes"], graph["edges"], graph["k"], seed), []
    seconds = seconds_of(lambda: moves.append(loop.run(_CYCLES)))
    return moves[0] / seconds


def _rows(name: str, graph: dict[str, Any]) -> Iterator[list[str]]:
    model = _model("coloring", graph)
    rates = [partial(_network_rate, model, solver) for solver in ("genet", "lazy")]
    genet, lazy, baseline = medians(*rates, partial(_baseline_rate, graph), repeats=7)
    label = f"moves a second on {name}: `genet` / the dedicated loop"
    yield [label, f"{genet:,.0f} / {baseline:,.0f}", f"{genet / baseline:.2f}"]
    yield [f"time a move on {name}: `lazy` / `genet`", *_per_move(lazy, genet)]
    for program, n in (("queens_pairs", 100), ("queens", 1000)):
        model = _model(program, {"n": n})
        genet, lazy = medians(
            *(partial(_network_rate, model, s) for s in ("genet", "lazy")), repeats=41
        )
        yield [f"time a move on {program}, n={n}: `lazy` / `genet`", *_per_move(lazy, genet)]
    each, end = medians(
        partial(_queens_seconds, "each"), partial(_queens_seconds, "end"), repeats=11
    )
    label = "solve time of `lazy` on queens_pairs, n=50: `--check each` / `end`"
    yield [label, f"{each * 1e3:.1f} / {end * 1e3:.1f} ms", f"{each / end:.2f}"]


def _per_move(lazy: float, genet: float) -> list[str]:
    return [f"{1e6 / lazy:.2f} / {1e6 / genet:.2f} µs", f"{genet / lazy:.2f}"]


def _queens_seconds(check: str, seed: int) -> float:
    path = PROGRAMS / "queens_pairs.clp"
    result = clpgenet.solve_file(path, {"n": 50}, solver="lazy", check=check, seed=seed)
    return result.stats["solve_seconds"]


@click.command(help=__doc__)
@click.option("--data", type=click.Path(exists=True, path_type=Path), help="The public instances.")
def main(data: Path | None) -> None:
    directives = "infer_types=True,cdivision=True,legacy_implicit_noexcept=True"
    folder = ROOT / "build" / "baseline"
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(ROOT / "benchmarks" / "colouring_loop.py", folder)
    build = ["-m", "Cython.Build.Cythonize", "-3iq", "-X", directives, "colouring_loop.py"]
    subprocess.run([sys.executable, *build], cwd=folder, check=True, capture_output=True)
    sys.path.append(str(folder))
    if data:
        name, graph = "DSJC250.5, k=30", colouring(data, "DSJC250.5", 30).all_params()
    else:
        name, graph = "a random graph", generate.coloring(250, 250, 15_600) | {"k": 30}
    print_table(["measure", "figures", "ratio"], _rows(name, graph))


if __name__ == "__main__":
    main()
