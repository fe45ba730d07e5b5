"""The job of one worker in a solve: run the portfolio, report, and take the others' solutions."""

import gc
import pickle
from collections.abc import Callable, Sequence
from functools import partial
from queue import Queue
from threading import Event, Thread
from time import monotonic
from typing import NamedTuple

from clpgenet.checkers.portfolio.auto import AutoChecker
from clpgenet.cluster.child import Receive, Send
from clpgenet.cluster.messages import Candidate, Report, Stop, improves, outline
from clpgenet.model.model import Model, Objective
from clpgenet.search.observer import Observer
from clpgenet.search.options import Options
from clpgenet.search.protocol import Request, Verdict
from clpgenet.search.search import Found, Search
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.errors import ClpError

# Compiles the program, and gives its warnings to the second argument.
Recipe = Callable[[Deadline, Callable[[str], None]], Model]

_BATCH_SECONDS = 0.03
_QUIET_SECONDS = 0.2  # between reports that have no solution
_VALUES_IN_A_BATCH = 200_000


class Member(NamedTuple):
    """`recipe` is a pickled `Recipe`, and `outline` is that of the client's model."""

    recipe: bytes
    outline: int
    options: Options
    most: int | None
    role: int = 0

    def run(self, send: Send, receive: Receive) -> None:
        try:
            self._solve(send, receive)
        except OutOfTimeError:
            pass
        except ClpError as error:
            send(Report(fault=error.message))
        except MemoryError:
            send(Report(fault="out of memory"))

    def _solve(self, send: Send, receive: Receive) -> None:
        deadline = Deadline(self.options.time_limit)
        search = Search(self.options, partial(SharingChecker, member=self.role))
        checker = search.checker
        assert isinstance(checker, SharingChecker)
        Thread(target=_take_orders, args=(receive, checker, deadline), daemon=True).start()
        gc.disable()  # the process is the member's own, and the model lasts as long
        model = pickle.loads(self.recipe)(deadline, lambda _: None)
        search.add(model)
        gc.freeze()
        gc.enable()
        if outline(model) != self.outline:
            raise ClpError("it compiled a different model")
        reporter = _Reporter(search, send)
        try:
            for found in search.run(deadline, self.most, reporter):
                checker.best = found.objective
                reporter.add(found, is_own=not checker.has_borrowed)
        finally:
            reporter.finish()


def _take_orders(receive: Receive, checker: "SharingChecker", deadline: Deadline) -> None:
    while not isinstance(order := receive(), Stop):
        checker.offer(order)
    deadline.expire()


class SharingChecker(AutoChecker):
    """Gives a better solution from elsewhere as its own answer.

    The search then verifies it and tightens its bound as for any other. So whatever the search
    goes on to prove rests on a solution that it holds.
    """

    def __init__(self, store: Store, options: Options, member: int) -> None:
        super().__init__(store, options, member)
        self.best: int | None = None
        self._goal: Objective | None = None
        self._offered: Candidate | None = None
        self._borrowed: Candidate | None = None
        self._pause = Deadline()

    @property
    def has_borrowed(self) -> bool:
        """Whether the latest answer came from elsewhere."""
        return self._borrowed is not None

    def aim(self, objective: Objective | None) -> None:
        self._goal = objective
        super().aim(objective)

    def offer(self, solution: Candidate) -> None:
        """From any thread."""
        self._offered = solution
        if self._better_offer():
            self._pause.expire()

    def check(self, request: Request) -> Verdict:
        self._borrowed = None
        if not request.final or request.effort is not None:
            return super().check(request)
        while True:
            # In this order, an offer either is seen here or ends the pause's time.
            self._pause = Deadline(request.deadline.remaining, within=request.deadline)
            if offer := self._better_offer():
                self._borrowed = offer
                self.follow(offer.assignment)
                return Verdict.SAT
            try:
                return super().check(request._replace(deadline=self._pause))
            except OutOfTimeError:
                request.deadline.check()

    def assignment(self) -> Sequence[int]:
        return self._borrowed.assignment if self._borrowed else super().assignment()

    def _better_offer(self) -> Candidate | None:
        offer, goal = self._offered, self._goal
        return offer if offer and goal and improves(goal, offer.objective, self.best) else None


class _Reporter(Observer):
    """Sends from a thread of its own, in batches. Only the search's thread reads the checker."""

    def __init__(self, search: Search, send: Send) -> None:
        self._search, self._send = search, send
        room = _VALUES_IN_A_BATCH // (len(search.store.variables) + 50) + 1
        self._unsent: Queue[Candidate] = Queue(room)
        self._counts: dict[str, int] = {}
        self._counts_due = 0.0
        self._finished = Event()
        self._thread = Thread(target=self._report, daemon=True)
        self._thread.start()

    def working(self) -> None:
        self._counts = self._counts | self._search.checker.progress()

    def add(self, found: Found, *, is_own: bool) -> None:
        if monotonic() >= self._counts_due:
            self._count()
        if is_own:
            self._unsent.put(Candidate(found.objective, found.assignment))

    def finish(self) -> None:
        self._count()
        self._finished.set()
        self._thread.join()

    def _count(self) -> None:
        counts = self._search.statistics()
        self._counts = {name: counts[name] for name in counts if name not in ("solver", "seed")}
        self._counts_due = monotonic() + _QUIET_SECONDS

    def _report(self) -> None:
        due, is_last = 0.0, False
        while not is_last:
            is_last = self._finished.wait(_BATCH_SECONDS)
            solutions = [self._unsent.get() for _ in range(self._unsent.qsize())]
            if not (solutions or is_last or monotonic() >= due):
                continue
            due, outcome = monotonic() + _QUIET_SECONDS, self._search.outcome
            if self._search.objective:
                del solutions[:-1]
            # Where a range was assumed, the client's own search knows that this proves nothing.
            is_exhausted = is_last and (outcome.complete or outcome.limit == "bounds")
            known = outcome.objective, outcome.bound, outcome.found
            self._send(Report(solutions, *known, is_exhausted, self._counts))
