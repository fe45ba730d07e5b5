"""Runs tasks on local processes or on a Dask cluster. Each yields (number, row) as runs end."""

import multiprocessing
import signal
import sys
from collections.abc import Generator, Sequence
from multiprocessing.connection import Connection, wait
from time import monotonic

from clpgenet.checkers.registry import missing_extra
from clpgenet.compare.runs import Row, Task, execute, failed_row
from clpgenet.model.source import ClpError

Rows = Generator[tuple[int, Row], None, None]

# A run that overstays its time limit by this much is stuck, as a plug-in may be.
_GRACE_SECONDS = 5.0
_CONNECT_SECONDS = 10


def _serve(tasks: Sequence[Task], connection: Connection, parents_end: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    parents_end.close()  # so that reading ends if the parent dies
    try:
        while True:
            connection.send(execute(tasks[connection.recv()]))
    except (EOFError, OSError):
        return


class _Worker:
    """A process of its own, because a pool would lose every run to one that crashes."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self.connection, theirs = context.Pipe()
        arguments = (tasks, theirs, self.connection)
        self.process = context.Process(target=_serve, args=arguments, daemon=True)  # type: ignore[attr-defined]
        self.process.start()
        theirs.close()
        self._tasks, self.number, self.overdue = tasks, 0, 0.0

    def start(self, number: int) -> None:
        limit = self._tasks[number].options.time_limit
        self.number = number
        self.overdue = monotonic() + (float("inf") if limit is None else limit + _GRACE_SECONDS)
        self.connection.send(number)

    def collect(self) -> Row:
        """The run's row. If the run crashed or is stuck, the process is gone afterwards."""
        reason = "it ignored the time limit, and was stopped"
        try:
            if self.connection.poll():
                return self.connection.recv()
        except (EOFError, OSError):
            self.process.join(1)
            reason = f"the process died with exit code {self.process.exitcode}"
        self.close()
        return failed_row(self._tasks[self.number], reason)

    def close(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def on_processes(tasks: Sequence[Task], jobs: int) -> Rows:
    waiting = list(reversed(range(len(tasks))))
    idle: list[_Worker] = []
    busy: list[_Worker] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                busy.append(idle.pop() if idle else _Worker(tasks))
                busy[-1].start(waiting.pop())
            ready = wait([worker.connection for worker in busy], timeout=0.5)
            for worker in [w for w in busy if w.connection in ready or monotonic() > w.overdue]:
                row = worker.collect()
                busy.remove(worker)
                if not worker.connection.closed:
                    idle.append(worker)
                yield worker.number, row
    finally:
        for worker in idle + busy:
            worker.close()


def on_cluster(tasks: Sequence[Task], address: str) -> Rows:
    """A task carries its program and data, so workers need clpgenet but no shared disk."""
    try:
        from distributed import Client, as_completed
    except ModuleNotFoundError:
        raise missing_extra("--scheduler", "Dask", "cluster") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except TimeoutError:
        raise ClpError(f"no worker has joined {address}; start one with `dask worker`") from None
    except (OSError, ValueError) as error:
        raise ClpError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        # Wrapped, or Dask would look inside each task for tuples to treat as calls of its own.
        futures = [client.submit(_Call(task), pure=False) for task in tasks]
        numbers = {future: number for number, future in enumerate(futures)}
        for future in as_completed(futures, loop=client.loop):
            number = numbers[future]
            try:
                row = future.result()
            except Exception as error:
                row = failed_row(tasks[number], f"the worker failed: {type(error).__name__}")
            yield number, row


class _Call:
    __name__ = "clpgenet"

    def __init__(self, task: Task) -> None:
        self._task = task

    def __call__(self) -> Row:
        return execute(self._task)
