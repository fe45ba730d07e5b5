"""Runs tasks on local processes."""

import multiprocessing
import signal
import sys
from collections.abc import Sequence
from multiprocessing.connection import Connection, wait
from time import monotonic

from clpgenet.compare.runs import DIED, STUCK, Row, Rows, Task, execute, failed_row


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
        self.number = number
        self.overdue = monotonic() + (self._tasks[number].patience or float("inf"))
        self.connection.send(number)

    def collect(self) -> Row:
        """The run's row. If the run crashed or is stuck, the process is gone afterwards."""
        reason = STUCK
        try:
            if self.connection.poll():
                return self.connection.recv()
        except (EOFError, OSError):
            self.process.join(1)
            reason = DIED.format(self.process.exitcode)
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
