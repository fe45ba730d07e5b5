"""Keeps one member of a solve on each worker, as workers come and go."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count

from clpgenet.cluster.connection import Cluster, Dropped, Ended, Message
from clpgenet.cluster.member import Member
from clpgenet.cluster.messages import Candidate, Report, Stop
from clpgenet.source.deadline import Deadline

_SEED_STEP = 7_919
_LAST_REPORT_SECONDS = 0.5


@dataclass
class _Place:
    worker: str
    role: int
    has_reported: bool = False
    offered: int | None = None  # the objective of the latest solution sent there


class Team:
    """Members have numbers, which are never used again. A role is, once its member is gone."""

    def __init__(
        self, cluster: Cluster, member: Member, deadline: Deadline, warn: Callable[[str], None]
    ) -> None:
        self._cluster, self._member, self.deadline, self._warn = cluster, member, deadline, warn
        self._places: dict[int, _Place] = {}
        self._numbers = count()
        self.has_crashed = False  # whether a member has failed, as opposed to being lost

    def reports(self) -> list[tuple[int, Report]]:
        """Those that have arrived, each with its member's number. A member's come in order."""
        self._follow_the_workers()
        return self._receive()

    def last_reports(self) -> list[tuple[int, Report]]:
        """What the members have in hand, if they give it up quickly."""
        awaited = {number for number, place in self._places.items() if place.has_reported}
        for number in awaited:
            self._cluster.tell(number, Stop())
        grace, reports = Deadline(_LAST_REPORT_SECONDS), self._receive()
        while awaited & self._places.keys() and grace.remaining:
            reports += self._receive()
        return reports

    def offer(self, number: int, solution: Candidate) -> None:
        place = self._places.get(number)
        if place and place.offered != solution.objective:
            place.offered = solution.objective
            self._cluster.tell(number, solution)

    def _follow_the_workers(self) -> None:
        workers = self._cluster.workers
        for number, place in list(self._places.items()):
            if place.worker not in workers:
                self._warn(f"warning: the worker {place.worker} has gone")
                self._remove(number)
        taken = {place.worker for place in self._places.values()}
        for worker, threads in workers.items():
            if worker not in taken:
                self._start(worker, threads)

    def _start(self, worker: str, threads: int) -> None:
        number, options = next(self._numbers), self._member.options
        roles = {place.role for place in self._places.values()}
        role = next(role for role in count() if role not in roles)
        options = replace(
            options,
            seed=options.seed + _SEED_STEP * number,
            workers=options.workers or threads,
            time_limit=self.deadline.remaining if self.deadline.is_limited else None,
            gap=None,  # only the client knows both the best solution and the best bound
        )
        member = self._member._replace(options=options, role=role)
        self._cluster.start(number, member.run, on=[worker], listens=True)
        self._places[number] = _Place(worker, role)

    def _receive(self) -> list[tuple[int, Report]]:
        reports = []
        for event in self._cluster.poll():
            if isinstance(event, Message):
                reports.append((event.job, event.content))
            if event.job not in self._places:
                continue
            if isinstance(event, Message) and not event.content.fault:
                self._places[event.job].has_reported = True
            elif isinstance(event, Message):
                self.has_crashed = True
                self._retire(event.job, event.content.fault)
            elif isinstance(event, Ended) and event.code:
                self.has_crashed = True
                self._retire(event.job, f"its process died with exit code {event.code}")
            else:
                self._retire(event.job, event.reason if isinstance(event, Dropped) else None)
        return reports

    def _retire(self, number: int, fault: str | None) -> None:
        """Its worker gets no other member, which would only end in the same way."""
        worker = self._places[number].worker
        if fault:
            self._warn(f"warning: the search on {worker} failed: {fault}")
        self._cluster.leave_out(worker)
        self._remove(number)

    def _remove(self, number: int) -> None:
        del self._places[number]
        self._cluster.stop(number)
