"""How each solver is run on an instance, and how its answer is judged."""

import json
import sys
from collections.abc import Callable, Sequence
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.generate import Params
from benchmarks.instances import IS_SOLUTION, Instance
from benchmarks.measure import CLPGENET, PROGRAMS, ROOT, run_process

CAP = 20.0
_KILL_AFTER = CAP + 2  # time to print the best solution so far
_GECODE_TRIES = 3
MODELS = ROOT / "benchmarks" / "minizinc"


class Attempt(NamedTuple):
    """`seconds` is infinite without a definite answer within the cap."""

    seconds: float
    objective: int | None


Answer = dict[str, Any]
Contestant = Callable[[Instance, Path, int], tuple[float, Answer]]


def _json_answer(command: list[object]) -> tuple[float, Answer]:
    done = run_process(command, _KILL_AFTER)
    if not done.output and done.seconds < CAP:
        raise RuntimeError(f"no answer from {command}")
    return done.seconds, json.loads(done.output or '{"status": "unknown", "solutions": []}')


def auto_of(clpgenet: Sequence[object]) -> Contestant:
    """It reads the published file, where the peers are handed the values ready parsed."""

    def run(instance: Instance, folder: Path, seed: int) -> tuple[float, Answer]:
        command = [*clpgenet, PROGRAMS / f"{instance.family}.clp", "--json", "-t", CAP]
        command += ["-d", instance.file or folder / "data.json"]
        if instance.file:
            command += [f"-D{name}={value}" for name, value in instance.params.items()]
        return _json_answer([*command, "--seed", seed, "--workers", 2])

    return run


auto = auto_of([CLPGENET])


def cpsat(workers: int) -> Contestant:
    def run(instance: Instance, folder: Path, seed: int) -> tuple[float, Answer]:
        script = [sys.executable, "-m", "benchmarks.cpsat_models", instance.family]
        return _json_answer([*script, folder / "data.json", workers, seed, CAP])

    return run


def gecode(threads: int) -> Contestant:
    def run(instance: Instance, folder: Path, seed: int) -> tuple[float, Answer]:
        flags = ["-p", threads, "-r", seed + 1, "--time-limit", int(CAP * 1000)]
        files = [MODELS / f"{instance.family}.mzn", folder / "minizinc.json"]
        command = ["minizinc", "--solver", "gecode", *flags, "--output-mode", "json", *files]
        # On several threads Gecode now and then ends early without its verdict. That is no miss.
        for _ in range(_GECODE_TRIES):
            done = run_process(command, _KILL_AFTER)
            if done.code and done.seconds < CAP:
                break
            answer = minizinc_answer(done.output)
            if done.seconds >= CAP or _is_definite(answer):
                return done.seconds, answer
        raise RuntimeError(f"minizinc failed on {instance.name}")

    return run


def minizinc_answer(output: str) -> Answer:
    *solutions, ending = output.split("----------")
    status = "unsat" if "UNSATISFIABLE" in ending else "sat" if solutions else "unknown"
    status = "optimal" if "==========" in ending else status
    return {"status": status, "solutions": [json.loads(s) for s in solutions[-1:]]}


def _objective(answer: Answer) -> int | None:
    return answer["solutions"][-1].get("makespan") if answer["solutions"] else None


def _is_definite(answer: Answer) -> bool:
    status = answer["status"]
    return status in ("unsat", "optimal") or (status == "sat" and _objective(answer) is None)


def write_data(instance: Instance, folder: Path) -> Params:
    params = instance.all_params()
    (folder / "data.json").write_text(json.dumps(params))
    shaped = dict(params)
    if instance.family == "rlfap":
        shaped["bands"] = [{"set": band} for band in params["bands"]]
    if instance.family == "hamiltonian_cycle":
        shaped["neighbours"] = [{"set": []} for _ in range(params["nodes"])]
        for u, v in shaped.pop("edges"):
            shaped["neighbours"][u - 1]["set"].append(v)
            shaped["neighbours"][v - 1]["set"].append(u)
    (folder / "minizinc.json").write_text(json.dumps(shaped))
    return params


def attempt(
    solver: Contestant, instance: Instance, params: Params, folder: Path, seed: int
) -> Attempt:
    """Raises if the answer is wrong."""
    seconds, answer = solver(instance, folder, seed)
    best, objective, definite = answer["solutions"][-1:], _objective(answer), _is_definite(answer)
    if not all(IS_SOLUTION[instance.family](params, solution) for solution in best):
        raise RuntimeError(f"a false solution for {instance.name}")
    claim = answer["status"] if objective is None else objective
    if definite and instance.answer not in (claim, None):
        raise RuntimeError(f"{instance.name}: expected {instance.answer}, got {claim}")
    return Attempt(seconds if definite and seconds <= CAP else inf, objective)
