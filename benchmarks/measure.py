"""Times whole processes, and prints Markdown tables."""

import os
import signal
import subprocess
import sysconfig
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import median
from threading import Timer
from time import perf_counter
from typing import NamedTuple

import click

ROOT = Path(__file__).parent.parent
PROGRAMS = ROOT / "programs"
SCRIPTS = Path(sysconfig.get_path("scripts"))
CLPGENET = SCRIPTS / "clpgenet"
# Made absolute, since processes run in ROOT.
EXISTING = click.Path(exists=True, resolve_path=True, path_type=Path)


class Finished(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    code: int
    errors: str = ""


def installed(scripts: Path, name: str, **variables: object) -> list[str]:
    """The command in a folder of scripts: this checkout's if they are ours, and else never."""
    ours = [f"PYTHONPATH={ROOT}"] if scripts.samefile(SCRIPTS) else []
    settings = [f"{variable}={value}" for variable, value in variables.items()]
    return ["env", "-u", "PYTHONPATH", *ours, *settings, str(scripts / name)]


def use_two_cores() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])


def run_process(command: Sequence[object], cap: float = 600) -> Finished:
    """The process and all its children are killed after `cap` seconds."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        started = perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            stdout=output,
            stderr=errors,
            cwd=ROOT,
            start_new_session=True,
        )
        killer = Timer(cap, os.killpg, (process.pid, signal.SIGKILL))
        killer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            killer.cancel()
        seconds = perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        megabytes = usage.ru_maxrss / 1024
        return Finished(seconds, megabytes, output.read(), process.returncode, errors.read())


def seconds_of(action: Callable[[], object]) -> float:
    started = perf_counter()
    action()
    return perf_counter() - started


def medians(*measures: Callable[[int], float], repeats: int) -> list[float]:
    """Each measure is given a seed. They take turns, so that drift affects all alike."""
    rounds = [[measure(seed) for measure in measures] for seed in range(repeats)]
    return [median(column) for column in zip(*rounds, strict=True)]


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Rows are printed as they come."""
    print(f"| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
