"""Runs tasks on a Dask cluster. Each gets a process of its own on its worker, so that a run which
crashes or is stuck costs neither the worker nor the runs that wait there."""

import logging
import os
import pickle
import subprocess
import sys
from collections.abc import Sequence

from clpgenet.api.problem import Problem
from clpgenet.api.registry import missing_extra
from clpgenet.compare.runs import DIED, STUCK, Row, Rows, Task, execute, failed_row
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

_CONNECT_SECONDS = 10


def on_cluster(tasks: Sequence[Task], address: str) -> Rows:
    """A task carries its program and data, so workers need clpgenet but no shared disk."""
    try:
        import cloudpickle
        from distributed import Client, as_completed
    except ModuleNotFoundError:
        raise missing_extra("--scheduler", "Dask", "cluster") from None
    # What goes wrong shows in the rows. Dask would log it too, with tracebacks.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except TimeoutError:
        raise ClpError(f"no worker has joined {address}; start one with `dask worker`") from None
    except (OSError, ValueError) as error:
        raise ClpError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        futures = [
            client.submit(
                _in_a_process, cloudpickle.dumps(task), task.patience, pure=False, priority=-number
            )
            for number, task in enumerate(tasks)
        ]
        numbers = {future: number for number, future in enumerate(futures)}
        for future in as_completed(futures, loop=client.loop):
            number = numbers[future]
            try:
                row = future.result()
            except Exception as error:
                row = f"the cluster lost the run ({type(error).__name__})"
            yield number, failed_row(tasks[number], row) if isinstance(row, str) else row


def _in_a_process(task: bytes, patience: float | None) -> Row | str:
    """The row, or why there is none. A worker is a daemon, which `multiprocessing` refuses."""
    command = [sys.executable, "-P", "-m", __name__]
    try:
        done = subprocess.run(command, input=task, stdout=subprocess.PIPE, timeout=patience)
    except subprocess.TimeoutExpired:
        return STUCK
    return pickle.loads(done.stdout) if done.stdout else DIED.format(done.returncode)


def _serve() -> None:
    with os.fdopen(os.dup(1), "wb") as reply:
        os.dup2(2, 1)  # a plug-in may print
        task: Task = pickle.load(sys.stdin.buffer)
        execute(task._replace(problem=Problem(Source("", "true;"))))  # so imports are not timed
        reply.write(pickle.dumps(execute(task)))


if __name__ == "__main__":
    _serve()
