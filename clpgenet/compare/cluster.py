"""Runs tasks on a Dask cluster."""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial

from clpgenet.cluster.connection import Cluster, ClusterLostError, Dropped, Ended, Message
from clpgenet.compare.runs import DIED, LOST, STUCK, Rows, Task, execute_and_send, failed_row
from clpgenet.source.deadline import Deadline


def on_cluster(tasks: Sequence[Task], address: str, warn: Callable[[str], None]) -> Rows:
    """A task carries its program and data, so workers need clpgenet but no shared disk."""
    unfinished = set(range(len(tasks)))
    try:
        with closing(Cluster(address, Deadline(), warn)) as cluster:
            for number, row in _rows(tasks, cluster):
                unfinished.remove(number)
                yield number, row
    except ClusterLostError as error:
        for number in unfinished:
            yield number, failed_row(tasks[number], f"{LOST}: {error}")


def _rows(tasks: Sequence[Task], cluster: Cluster) -> Rows:
    """Dask places the runs, and starts again those of a worker that dies."""

    def start(number: int, on: set[str] | None = None) -> None:
        task = tasks[number]
        cluster.start(number, partial(execute_and_send, task), on=on, patience=task.patience)

    unfinished = set(range(len(tasks)))
    confined: dict[int, set[str]] = {}  # runs that a worker refused, and where they may go instead
    for number in range(len(tasks)):
        start(number)
    while unfinished:
        for event in cluster.poll():
            if event.job not in unfinished:
                continue
            if isinstance(event, Message):
                row = event.content
            elif isinstance(event, Ended):
                reason = STUCK if event.code is None else DIED.format(event.code)
                row = failed_row(tasks[event.job], reason)
            elif isinstance(event, Dropped):
                row = failed_row(tasks[event.job], f"{LOST}: {event.reason}")
            else:
                confined[event.job] = set()
                continue
            unfinished.remove(event.job)
            confined.pop(event.job, None)
            cluster.stop(event.job)
            yield event.job, row
        for number, workers in confined.items():
            if cluster.workers and workers.isdisjoint(cluster.workers):
                workers.update(cluster.workers)
                start(number, workers)
