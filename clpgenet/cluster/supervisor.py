"""On a worker: runs a job in a process of its own, and carries its messages.

Dask cannot stop a thread, but a process can be killed, and its crash spares the worker.
"""

import pickle
import subprocess
import sys
from contextlib import closing, suppress
from threading import Thread
from time import sleep
from typing import IO

from distributed import Queue, get_worker

from clpgenet.source.deadline import Deadline

_TICK = 0.05
# With this many messages unread a job must wait, so that a slow client cannot fill the scheduler.
_MOST_UNREAD = 64
_WORKER_ENDINGS = ("closing", "closed", "failed")


def supervise(
    inbox: Queue, number: int, job: bytes, orders: str | None, patience: float | None
) -> None:
    """Messages go to the client's `inbox`, and come from the queue named `orders`, if any.

    Dask cancels the task when its client lets go of it, or goes away.
    """
    worker, overdue = get_worker(), Deadline(patience)
    task = worker.state.tasks[worker.get_current_task()]
    command = [sys.executable, "-P", "-m", "clpgenet.cluster.child"]
    child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    # The threads may block on a pipe or on the scheduler, so this one only watches.
    upward = _Upward(child, inbox, number)
    try:
        upward.start()
        Thread(target=_downward, args=(child, job, orders, inbox), daemon=True).start()
        while upward.is_alive():
            if task.state != "executing" or worker.status.name in _WORKER_ENDINGS:
                return
            if not overdue.remaining and child.poll() is None:
                upward.is_overdue = True
                child.kill()
            upward.join(_TICK)
        if upward.error:
            raise upward.error
    finally:
        upward.is_wanted = False
        child.kill()
        child.wait()
        upward.join(1)  # the inbox must outlast it


class _Upward(Thread):
    """Passes on the child's messages in order, and then how it ended."""

    def __init__(self, child: "subprocess.Popen[bytes]", inbox: Queue, number: int) -> None:
        super().__init__(daemon=True)
        self._child, self._inbox, self._number = child, inbox, number
        self.is_wanted, self.is_overdue = True, False
        self.error: Exception | None = None

    def run(self) -> None:
        assert self._child.stdout
        try:
            with self._child.stdout as pipe:
                while (message := _read(pipe)) is not None:
                    self._put("message", message)
            code = self._child.wait()
            self._put("ended", None if self.is_overdue else code)
        except Exception as error:
            self.error = error

    def _put(self, kind: str, content: object) -> None:
        while self.is_wanted and self._inbox.qsize() >= _MOST_UNREAD:
            sleep(_TICK)
        if self.is_wanted:
            self._inbox.put((self._number, kind, content))


def _read(pipe: IO[bytes]) -> bytes | None:
    try:
        return pickle.load(pipe)
    except (EOFError, pickle.UnpicklingError):  # the child has ended, perhaps in mid-message
        return None


def _downward(
    child: "subprocess.Popen[bytes]", job: bytes, orders: str | None, inbox: Queue
) -> None:
    """The pipe stays open while the child lives: it takes the pipe's end for the worker's."""
    assert child.stdin
    with suppress(OSError), child.stdin as pipe:
        pickle.dump(job, pipe)
        pipe.flush()
        if orders is None:
            child.wait()
            return
        with closing(Queue(orders, inbox.client)) as queue:
            while child.poll() is None:
                for order in queue.get(batch=True):
                    pickle.dump(order, pipe)
                pipe.flush()
                sleep(_TICK)
