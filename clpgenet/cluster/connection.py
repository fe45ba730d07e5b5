"""The client's side of a Dask cluster: its workers, the jobs on them, and what those send."""

import logging
import pickle
import zlib
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
from threading import Thread
from time import monotonic, sleep
from typing import Any, NamedTuple, TypeVar
from uuid import uuid4

import cloudpickle
import dask.config
from dask.utils import parse_timedelta
from distributed import Client, Future, Queue

from clpgenet.cluster.child import Job
from clpgenet.cluster.dask_versions import mismatches
from clpgenet.cluster.release import VERSION, source_digest
from clpgenet.cluster.task import portable_task
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.errors import ClpError

Value = TypeVar("Value")

_CONNECT_SECONDS = 10
_WORKER_WAIT_SECONDS = 10
_SILENT_SECONDS = 60  # a scheduler that takes this long to answer is taken for dead
_OVERTIME_SECONDS = 0.5  # what a call to the scheduler may take once the time is up
_CLOSING_SECONDS = 2
_SURVEY_SECONDS = 0.25
_TICK = 0.02


class ClusterLostError(Exception):
    """The work had begun, and cannot go on. The text says why."""


class Message(NamedTuple):
    job: int
    content: Any


class Ended(NamedTuple):
    """It comes after all the job's messages. `code` is None if the job overstayed its patience."""

    job: int
    code: int | None


class Dropped(NamedTuple):
    """Dask gave up on the job."""

    job: int
    reason: str


class Refused(NamedTuple):
    """The job came to a worker that cannot run it, and which is now left out."""

    job: int


Event = Message | Ended | Dropped | Refused


class Cluster:
    """A connection. Closing it stops its jobs, and so does the death of this process.

    `workers` has the threads of each worker that can be used, by address. Jobs have numbers,
    which the caller chooses; the lowest go first.
    """

    def __init__(self, address: str, deadline: Deadline, warn: Callable[[str], None]) -> None:
        self.address, self._deadline, self._warn = address, deadline, warn
        self.workers: dict[str, int] = {}
        self._futures: dict[int, Future[None]] = {}
        self._orders: dict[int, Queue] = {}
        self._seen: set[str] = set()
        self._left_out: set[str] = set()
        self._unfit: dict[str, str] = {}
        self._mismatches: list[str] = []
        self._has_worked = False
        self._survey_due = 0.0
        self._worker_wait = _seconds("clpgenet.worker-wait", _WORKER_WAIT_SECONDS)
        self._digest, self._task = source_digest(), portable_task()
        self._client = self._connect()
        self._give_up_at = monotonic() + self._worker_wait
        try:
            self._survey()  # now, as the first job may kill a worker that has another Dask
            self._inbox = self._ask(partial(Queue, _new_name(), self._client))
        except BaseException:
            self._disconnect()
            raise

    def close(self) -> None:
        for job in list(self._futures):
            self.stop(job)
        self._inbox.close()
        self._disconnect()

    def start(
        self,
        number: int,
        job: Job,
        *,
        on: Collection[str] | None = None,
        patience: float | None = None,
        listens: bool = False,
    ) -> None:
        """Run the job on one of the workers `on`, or on any, for at most `patience` seconds."""
        self.stop(number)
        if listens:
            self._orders[number] = self._ask(partial(Queue, _new_name(), self._client))
        submit = partial(
            self._client.submit,
            self._task,
            *(VERSION, self._digest, self._inbox.name, number),
            job=zlib.compress(cloudpickle.dumps(job), 1),
            orders=self._orders[number].name if listens else None,
            patience=patience,
            key=_new_name(),
            priority=-number,
            workers=None if on is None else list(on),
        )
        self._futures[number] = self._ask(submit)

    def tell(self, job: int, message: object) -> None:
        """For a job that `listens`."""
        if job in self._orders:
            self._ask(partial(self._orders[job].put, pickle.dumps(message)))

    def stop(self, job: int) -> None:
        if job in self._futures:
            self._futures.pop(job).release()
        if job in self._orders:
            self._orders.pop(job).close()

    def leave_out(self, worker: str) -> None:
        self._left_out.add(worker)
        if self.workers.pop(worker, None) and not self.workers:
            self._give_up_at = monotonic()  # unlike a worker that has died, it will not be back

    def poll(self) -> list[Event]:
        """What has happened since the last call; it waits a moment if nothing has.

        Only once everything sent has been given out does it raise for want of workers.
        """
        dropped = self._survey() if monotonic() >= self._survey_due else []
        # Last, so that nothing can go wrong between taking the messages and giving them out.
        received = self._ask(partial(self._inbox.get, batch=True))
        events = [self._event(*item) for item in received] + dropped
        if not events:
            if not self.workers and monotonic() >= self._give_up_at:
                raise self._want_of_workers()
            sleep(_TICK)
        return events

    def _event(self, job: int, kind: str, content: Any) -> Event:
        if kind == "message":
            self._has_worked = True
            return Message(job, pickle.loads(content))
        if kind == "ended":
            return Ended(job, content)
        worker, fault = content
        if worker not in self._unfit:
            self._unfit[worker] = fault
            self._seen.add(worker)
            self.leave_out(worker)
            if self.workers or self._seen != self._unfit.keys():
                self._warn(f"warning: the worker {worker} {fault}, so it is left out")
        return Refused(job)

    def _survey(self) -> list[Event]:
        """Brings `workers` up to date, and gives the jobs that Dask has dropped."""
        threads: dict[str, int] = self._ask(self._client.nthreads)
        if joined := threads.keys() - self._seen:
            for mismatch in self._ask(partial(mismatches, self.address, joined)):
                if mismatch not in self._mismatches:
                    self._mismatches.append(mismatch)
                    self._warn(f"warning: {mismatch}")
        self._seen |= joined
        self.workers = {name: threads[name] for name in sorted(threads.keys() - self._left_out)}
        self._survey_due = monotonic() + _SURVEY_SECONDS
        if self.workers:
            self._give_up_at = self._survey_due + self._worker_wait
        dropped: list[Event] = []
        for job, future in list(self._futures.items()):
            if future.status in ("error", "cancelled"):
                error = self._ask(future.exception) if future.status == "error" else None
                dropped.append(Dropped(job, type(error).__name__ if error else "cancelled"))
                self.stop(job)
        return dropped

    def _want_of_workers(self) -> Exception:
        if not self._seen:
            return ClpError(f"no worker has joined {self.address}; start one with `dask worker`")
        if self._seen == self._unfit.keys():
            worker, fault = min(self._unfit.items())
            return ClpError(
                f"no worker of {self.address} can be used: {worker} {fault}; "
                f"install this same clpgenet ({VERSION}) on each"
            )
        if self._mismatches and not self._has_worked:
            return self._mixed_versions(self._mismatches[0])
        return ClusterLostError(f"no worker of {self.address} is left")

    def _mixed_versions(self, mismatch: str) -> ClpError:
        return ClpError(f"cannot use {self.address}: {mismatch}; install one version on each")

    def _connect(self) -> Client:
        # What goes wrong is said in our own words. Dask would log it too, with tracebacks.
        for name in ("distributed.client", "distributed.batched"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        seconds = _seconds("distributed.comm.timeouts.connect", _CONNECT_SECONDS)
        seconds = min(seconds, _CONNECT_SECONDS)
        connect = partial(Client, self.address, timeout=seconds, set_as_default=False)
        try:
            return self._await(connect, lambda: True)
        except OutOfTimeError:
            self._warn(f"warning: the scheduler at {self.address} had not answered yet")
            raise
        except Exception as error:
            ask = partial(mismatches, self.address)
            if not isinstance(error, OSError) and (found := self._await(ask, lambda: True)):
                raise self._mixed_versions(found[0]) from None
            reason = str(error) or type(error).__name__
            raise ClpError(f"cannot reach a Dask scheduler at {self.address}: {reason}") from None

    def _disconnect(self) -> None:
        with suppress(Exception):  # the scheduler may be gone
            self._client.close(timeout=_CLOSING_SECONDS)

    def _ask(self, call: Callable[[], Value]) -> Value:
        try:
            return self._await(call, lambda: self._client.status == "running")
        except OutOfTimeError:
            raise
        except Exception as error:
            # A KeyError is from a scheduler that was restarted, and so has none of our queues.
            if self._client.status == "running" and not isinstance(error, OSError | KeyError):
                raise
            raise ClusterLostError(f"the scheduler at {self.address} has gone") from None

    def _await(self, call: Callable[[], Value], is_connected: Callable[[], bool]) -> Value:
        """Dask's calls can block for long, and the time limit must hold meanwhile."""
        values: list[Value] = []
        errors: list[BaseException] = []

        def run() -> None:
            try:
                values.append(call())
            except BaseException as error:
                errors.append(error)

        thread, began = Thread(target=run, daemon=True), monotonic()
        thread.start()
        while True:
            thread.join(_TICK)
            if values:
                return values[0]
            if errors:
                raise errors[0]
            if not is_connected() or monotonic() - began > _SILENT_SECONDS:
                raise ConnectionError("it does not answer")
            if monotonic() - began > _OVERTIME_SECONDS:
                self._deadline.check()


def _seconds(setting: str, default: float) -> float:
    value = dask.config.get(setting, default)
    try:
        return float(parse_timedelta(value))
    except (KeyError, TypeError, ValueError, IndexError):
        raise ClpError(f"Dask's setting {setting} must be a time, not {value!r}") from None


def _new_name() -> str:
    return f"clpgenet-{uuid4().hex}"
