"""How each solver is run on an instance, and what it claims."""

import json
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.contestants import minizinc_answer
from benchmarks.field.instances import MODELS, Solution
from benchmarks.measure import Finished, installed, run_process

_GRACE_SECONDS = 90  # a peer builds its model in these


class Answer(NamedTuple):
    """`status` is as clpgenet's, or error. `message` goes with an error."""

    status: str
    seconds: float
    megabytes: float
    solution: Solution | None = None
    objective: int | None = None
    bound: int | None = None
    first_seconds: float | None = None
    message: str = ""


def _failure(done: Finished) -> Answer:
    message = f"exit {done.code} {' '.join(done.errors.split())[-150:]}".strip()
    return Answer("error", done.seconds, done.megabytes, message=message)


class Ours(NamedTuple):
    checker: str
    scripts: Path
    seed: int
    times_first: bool
    variant: Path | None = None  # in place of the family's model

    def run(self, family: str, parameters: Path, seconds: float) -> Answer:
        model = self.variant or MODELS / f"{family}.clp"
        if model.suffix == ".mzn":
            return self._through_minizinc(model, parameters, seconds)
        command = [*installed(self.scripts, "clpgenet"), model, "-d", parameters]
        command += ["--json", "--solver", self.checker, "-t", seconds, "--seed", self.seed]
        answer = _read(run_process(command, seconds + _GRACE_SECONDS))
        if self.times_first and answer.solution:
            first = _read(run_process([*command, "-n", 1], seconds + _GRACE_SECONDS))
            return answer._replace(first_seconds=first.seconds if first.solution else None)
        return answer

    def _through_minizinc(self, model: Path, parameters: Path, seconds: float) -> Answer:
        """Flattening counts towards the time."""
        private_home = ["env", f"HOME={parameters.parent}"]
        run_process([*private_home, *installed(self.scripts, "clpgenet"), "register-minizinc"])
        command: list[object] = [
            *private_home,
            "minizinc",
            "--solver",
            "clpgenet",
            model,
            parameters,
        ]
        command += ["--clpgenet-solver", self.checker, "-t", int(1000 * seconds), "-r", self.seed]
        command += ["--output-mode", "json", "--output-objective"]
        done = run_process(command, seconds + _GRACE_SECONDS)
        if done.code:
            return _failure(done)
        own = minizinc_answer(done.output)
        solution = (own["solutions"] or [None])[-1]
        objective = solution and solution["_objective"]
        return Answer(own["status"], done.seconds, done.megabytes, solution, objective)


def _read(done: Finished) -> Answer:
    try:
        own = json.loads(done.output)
    except ValueError:
        return _failure(done)
    claims = (own["solutions"] or [None])[-1], own["objective"], own.get("bound")
    return Answer(own["status"], done.seconds, done.megabytes, *claims)


class Peer:
    def run(self, family: str, parameters: Path, seconds: float) -> Answer:
        command = [sys.executable, "-m", "benchmarks.field.peers", family, parameters, seconds]
        done = run_process(command, seconds + _GRACE_SECONDS)
        if done.code:
            return _failure(done)
        solution = json.loads(done.output)
        return Answer("sat" if solution else "unknown", done.seconds, done.megabytes, solution)
