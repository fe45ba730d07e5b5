"""One run of a comparison, as a value that can be sent to another process or machine."""

import gc
from collections.abc import Callable, Generator, Mapping
from typing import Any, NamedTuple

from clpgenet.api.problem import Problem
from clpgenet.api.registry import register_checker
from clpgenet.api.run import Run
from clpgenet.search.options import Options
from clpgenet.search.protocol import CheckerFactory
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

Row = dict[str, Any]
# Each task's number and its row, as the runs end.
Rows = Generator[tuple[int, Row], None, None]

STUCK = "it ignored the time limit, and was stopped"
DIED = "the process died with exit code {}"
_CRASHED = "unexpected error"
LOST = "the cluster lost the run"
_GRACE_SECONDS = 5.0


class Task(NamedTuple):
    """`params` labels the run. `checker` travels along when it was registered by a call."""

    problem: Problem
    params: Mapping[str, int | str]
    options: Options
    every: bool = False
    most: int | None = None
    checker: CheckerFactory | None = None

    @property
    def patience(self) -> float | None:
        """A run that takes longer than this is stuck, as a plug-in may be."""
        limit = self.options.time_limit
        return None if limit is None else limit + _GRACE_SECONDS


def execute(task: Task) -> Row:
    """Never raises: a run that fails is a row too."""
    try:
        if task.checker is not None:
            register_checker(task.options.solver, task.checker)
        gc.collect()  # so that this run does not pay for the last one's garbage
        run = Run(task.problem, task.options, warn=lambda _: None)
        run.compile()
        found = sum(1 for _ in run.solutions(task.every, task.most))
        result = run.result([])
    except ClpError as error:
        return failed_row(task, error.message)
    except MemoryError:
        return failed_row(task, "out of memory")
    except BaseException as error:  # a panic in Rust is no Exception
        return failed_row(task, f"{_CRASHED}: {error!r}")
    objective = run.search.objective
    return _blank_row(task) | {
        "status": result.status,
        "stats": result.stats,
        "solutions": found,
        "complete": result.complete,
        "objective": result.objective,
        "sense": objective and ("maximize" if objective.maximize else "minimize"),
        "limit": result.limit,
    }


def execute_and_send(task: Task, send: Callable[[Row], None], _receive: object) -> None:
    """As a job on a cluster, where each run has a new process."""
    execute(task._replace(problem=Problem(Source("", "true;"))))  # so imports are not timed
    send(execute(task))


def failed_row(task: Task, error: str) -> Row:
    return _blank_row(task) | {"status": "error", "error": error}


def is_breakdown(row: Row) -> bool:
    """Unlike a solver that refuses a model, or overstays its time, it makes the command fail."""
    return (row["error"] or "").startswith((_CRASHED, DIED.format(""), LOST))


def _blank_row(task: Task) -> Row:
    return {
        "program": task.problem.program.name,
        "params": dict(task.params),
        "solver": task.options.solver,
        "seed": task.options.seed,
        "status": "unknown",
        "stats": {},
        "solutions": 0,
        "complete": False,
        "objective": None,
        "sense": None,
        "limit": None,
        "error": None,
    }
