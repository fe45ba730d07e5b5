"""What the members' reports add up to, and when that is a proof."""

from collections import Counter, deque
from collections.abc import Mapping

from clpgenet.cluster.messages import Candidate, Report, improves
from clpgenet.model.model import Objective
from clpgenet.search.search import WrongAnswerError


class Findings:
    """`waiting` has the solutions yet to be verified, and `best` is the latest verified one."""

    def __init__(self, objective: Objective | None) -> None:
        self.objective = objective
        self.waiting: deque[Candidate] = deque()
        self.best: Candidate | None = None
        self.bound: int | None = None
        self.counts: dict[int, Mapping[str, int]] = {}
        self._received: Counter[int] = Counter()
        self._proofs: dict[int, Report] = {}

    def add(self, member: int, report: Report) -> None:
        self.counts[member] = report.counts or self.counts.get(member, {})
        self._received[member] += len(report.solutions)
        if report.is_exhausted:
            self._proofs[member] = report
        if self.objective is None:
            self.waiting += report.solutions
            return
        for solution in report.solutions:
            rival = self.waiting[-1] if self.waiting else self.best
            if improves(self.objective, solution.objective, rival.objective if rival else None):
                self.waiting = deque([solution])
        if report.bound is not None and (
            self.bound is None or improves(self.objective, self.bound, report.bound)
        ):
            self.bound = report.bound

    def is_behind(self, report: Report) -> bool:
        """Whether the member lacks the best solution."""
        if self.objective is None or self.best is None:
            return False
        return improves(self.objective, self.best.objective, report.best)

    def is_exhausted(self) -> bool:
        """Whether it is proved that no solution is left, beyond those verified here.

        A member's proof leaves out the solutions that it knew, so it counts only once they are
        here too.
        """
        if self.waiting:
            return False
        if self.objective is None:
            return any(self._received[n] == proof.found for n, proof in self._proofs.items())
        best = self.best.objective if self.best else None
        return any(proof.best == best for proof in self._proofs.values())

    def check_consistency(self) -> None:
        """A proof cannot be verified, but a verified solution can refute it."""
        if self.best is None:
            return
        claims = [proof.best for proof in self._proofs.values()]
        claims += [] if self.bound is None else [self.bound]
        goal, best = self.objective, self.best.objective
        is_refuted = goal and any(improves(goal, best, claim) for claim in claims)
        if is_refuted or any(not proof.found for proof in self._proofs.values()):
            raise WrongAnswerError("a worker is at fault: its proof rules out a verified solution")
