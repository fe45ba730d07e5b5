"""A search whose checker is a cluster. Solutions are verified here, as in any other search."""

from collections import Counter
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress

import cloudpickle

from clpgenet.cluster.connection import Cluster, ClusterLostError
from clpgenet.cluster.findings import Findings
from clpgenet.cluster.member import Member, Recipe
from clpgenet.cluster.messages import Candidate, outline
from clpgenet.cluster.team import Team
from clpgenet.search.observer import Observer
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.search import Found, Search
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.errors import ClpError


class ClusterSearch(Search):
    """For one run of a model in one part. The workers compile it again, from its recipe."""

    checker: "ClusterChecker"

    def __init__(self, options: Options, address: str, warn: Callable[[str], None]) -> None:
        super().__init__(options, ClusterChecker)
        self._address, self._warn = address, warn
        self._recipe = b""

    def keep_recipe(self, recipe: Recipe) -> None:
        """It is pickled at once, as the caller may go on to change the parameters."""
        self._recipe = cloudpickle.dumps(recipe)

    def run(
        self,
        deadline: Deadline,
        most: int | None = 1,
        observer: Observer | None = None,
        *,
        optimize: bool = True,
    ) -> Generator[Found, None, None]:
        (model,) = self.parts
        # The client passes over some improvements, so a member cannot count them for it.
        member = Member(
            self._recipe, outline(model), self.options, None if model.objective else most
        )
        findings = self.checker.findings = Findings(model.objective)
        team = None
        try:
            with closing(Cluster(self._address, deadline, self._warn)) as cluster:
                team = self.checker.team = Team(cluster, member, deadline, self._warn)
                for found in super().run(deadline, most, observer):
                    findings.best = Candidate(found.objective, found.assignment)
                    findings.check_consistency()
                    yield found
            if self.outcome.limit == "time_limit" and not findings.counts:
                self._warn(f"warning: no worker of {self._address} had begun to search")
        except OutOfTimeError:
            self.outcome.limit = "time_limit"
        except ClusterLostError as error:
            if not self.outcome.complete and self.outcome.limit != "gap":
                if team and team.has_crashed and not self.outcome.found:
                    raise ClpError(f"the search failed, and {error}") from None
                self._warn(f"warning: {error}")
                self.outcome.limit = "cluster"


class ClusterChecker(Checker):
    """Answers with what the members send."""

    takes_disjunctions = True
    team: Team
    findings = Findings(None)

    def check(self, request: Request) -> Verdict:
        if not request.final:
            return Verdict.CONSISTENT
        if request.effort is not None:
            return Verdict.UNKNOWN  # the members make their own leaps
        try:
            while (verdict := self._verdict()) is None:
                request.report()
                request.deadline.check()
                self._exchange()
        except OutOfTimeError:
            if not self.team.deadline.remaining:
                with suppress(ClusterLostError, OutOfTimeError):
                    for member, report in self.team.last_reports():
                        self.findings.add(member, report)
            if (verdict := self._verdict()) is None:
                raise
        return verdict

    def _verdict(self) -> Verdict | None:
        self.findings.check_consistency()
        if self.findings.waiting:
            self._assignment = self.findings.waiting.popleft().assignment
            return Verdict.SAT
        return Verdict.UNSAT if self.findings.is_exhausted() else None

    def _exchange(self) -> None:
        findings, reports = self.findings, self.team.reports()
        for member, report in reports:
            findings.add(member, report)
        # If the scheduler has gone, what was just received still counts. The next call says so.
        with suppress(ClusterLostError):
            for member, report in dict(reports).items():
                if findings.best and findings.is_behind(report):
                    self.team.offer(member, findings.best)

    def assignment(self) -> Sequence[int]:
        return self._assignment

    def exclude(self) -> bool:
        """Each member lists by itself, and the search drops the repeats."""
        return True

    def bound(self) -> int | None:
        return self.findings.bound

    def statistics(self) -> dict[str, int]:
        totals: Counter[str] = Counter()
        for counts in self.findings.counts.values():
            totals.update(counts)
        del totals["violations"]
        removed = (counts.get("removed", 0) for counts in self.findings.counts.values())
        return {**totals, "removed": max(removed, default=0), "members": len(self.findings.counts)}

    def progress(self) -> dict[str, int]:
        totals = self.statistics()
        return {"members": totals["members"], "failures": totals.get("failures", 0)}
