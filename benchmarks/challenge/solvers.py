"""How each solver is made known to MiniZinc, and run on a flattened model."""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.challenge.flattening import objective_name
from benchmarks.challenge.results import Result
from benchmarks.challenge.scoring import is_finished, quality
from benchmarks.measure import Finished, installed, run_process

CPSAT_LIBRARY = Path(__file__).with_name("cpsat_lib").resolve()
_GRACE_SECONDS = 10
_READING_SECONDS = 600  # for CP-SAT's reader, which is not timed


class Ours(NamedTuple):
    checker: str
    scripts: Path
    seed: int

    def configure(self, home: Path) -> Path:
        command = [*installed(self.scripts, "clpgenet", HOME=home), "register-minizinc"]
        subprocess.run(command, check=True, capture_output=True)
        return home / ".minizinc" / "solvers" / "clpgenet.msc"

    def run(self, flat: Path, goal: str, seconds: float) -> Result:
        flags = ["-f", "--checker", self.checker, "-r", self.seed, "-t", round(seconds * 1000)]
        cap = seconds + _GRACE_SECONDS
        done = run_process([*installed(self.scripts, "fzn-clpgenet"), *flags, flat], cap)
        if done.seconds >= cap:
            return Result("overran", None, seconds)
        return read_output(done, objective_name(flat.read_text()))


class CpSat(NamedTuple):
    """Each number of workers is tried until one finishes, and the best counts."""

    workers: tuple[str, ...]

    def configure(self, home: Path) -> Path:
        names = {"id": "cpsat", "name": "cpsat", "version": "1", "executable": "true"}
        (home / "cpsat.msc").write_text(json.dumps(names | {"mznlib": str(CPSAT_LIBRARY)}))
        return home / "cpsat.msc"

    def run(self, flat: Path, goal: str, seconds: float) -> Result:
        results = []
        for workers in self.workers:
            command = [sys.executable, "-m", "benchmarks.challenge.cpsat", flat, seconds, workers]
            done = run_process(command, seconds + _READING_SECONDS)
            failure = Result("error", None, seconds, _complaint(done))
            results.append(failure if done.code else Result(**json.loads(done.output)))
            if is_finished(goal, results[-1]):
                break
        return max(results, key=lambda result: quality(goal, result))


def solver_named(name: str, scripts: Path, seed: int) -> Ours | CpSat:
    peers = {"cpsat": CpSat(("8", "2")), "cpsat_local": CpSat(("ls",))}
    return peers.get(name) or Ours(name, scripts, seed)


def read_output(done: Finished, objective: str | None) -> Result:
    """What a FlatZinc solver printed. `objective` is the name of that variable."""
    if "=UNSATISFIABLE=" in done.output:
        return Result("unsat", None, done.seconds)
    if "----------" not in done.output:
        if done.code:
            return Result("error", None, done.seconds, _complaint(done))
        return Result("unknown", None, done.seconds)
    if objective is None:
        return Result("sat", None, done.seconds)
    values = re.findall(rf"^{objective} = (-?\d+);", done.output, re.MULTILINE)
    if not values:
        raise RuntimeError(f"the objective `{objective}` is missing from the output")
    status = "optimal" if "==========" in done.output else "sat"
    return Result(status, int(values[-1]), done.seconds)


def _complaint(done: Finished) -> str:
    return " ".join(done.errors.split())[-150:]
