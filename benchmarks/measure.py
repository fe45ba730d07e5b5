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

ROOT = Path(__file__).parent.parent
PROGRAMS = ROOT / "programs"
CLPGENET = Path(sysconfig.get_path("scripts")) / "clpgenet"


class Finished(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    code: int


def run_process(command: Sequence[object], cap: float = 600) -> Finished:
    """The process and all its children are killed after `cap` seconds."""
    with tempfile.TemporaryFile("w+") as output:
        started = perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            stdout=output,
            stderr=subprocess.DEVNULL,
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
        return Finished(seconds, usage.ru_maxrss / 1024, output.read(), process.returncode)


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
