"""The backtracking driver: posts constraints left to right, and asks a checker as it goes."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Optional

from clpgenet.model.expressions import And, Formula, Or
from clpgenet.model.traversal import plainly_has_two_variables
from clpgenet.search.observer import Observer
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Request, Verdict
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.errors import ClpError

_MOST_AT_ONCE = 1024  # goals posted between two looks at the deadline


class _Agenda(NamedTuple):
    """The goals still to post inside the present top-level goal, as a shared list."""

    goal: Formula
    rest: Optional["_Agenda"]


class _Moment(NamedTuple):
    """Everything needed to resume from an earlier place."""

    store_depth: int
    agenda: _Agenda | None
    next_goal: int
    next_part: int
    entered: int
    depth: int


class _Choice(NamedTuple):
    moment: _Moment
    disjunction: Or
    alternative: int


class Driver:
    """Goals arrive in parts, such as a REPL's entries, and the latest part can be taken back.

    `bound`, when set, is a constraint that every branch must satisfy: it is posted again after
    each backtrack.

    `on_last_branch` is called during and after each check of a store that has lost no solutions
    but those that `bound` forbids. What the checker has proved then holds for the whole program.
    """

    def __init__(self, store: Store, checker: Checker, options: Options) -> None:
        self.store, self.checker, self.options = store, checker, options
        self.observer = Observer()
        self.deadline = Deadline()
        self.last_cycle: int | None = None
        self.checks = self.backtracks = 0
        self.bound: Formula | None = None
        self.on_last_branch: Callable[[], None] = lambda: None
        self._goals: list[Formula] = []
        self._part_starts: list[int] = []
        self._first_choice: int | None = None  # the index of the first goal that is an `or`
        self._part_moments: list[_Moment] = []
        self._earliest_retried: int | None = None  # the first part in which a branch was given up
        self._choices: list[_Choice] = []
        # The `and`s and `or`s on this branch. A shared one that comes up again already holds.
        self._entered: dict[Formula, None] = {}
        self._agenda: _Agenda | None = None
        self._next_goal = self._depth = 0
        self._posted_bound: Formula | None = None
        self._verdict: Verdict | None = None  # on the store as it stands, once checked
        self._gave_up = False

    def add_part(self, goals: Sequence[Formula]) -> None:
        self._part_starts.append(len(self._goals))
        if self._first_choice is None and not self.checker.takes_disjunctions:
            choices = (len(self._goals) + n for n, goal in enumerate(goals) if type(goal) is Or)
            self._first_choice = next(choices, None)
        self._goals.extend(goals)

    def remove_part(self) -> None:
        """Take back the latest part, and reopen the choices that it may have closed."""
        self._rewind(len(self._part_starts) - 1)
        del self._goals[self._part_starts.pop() :]
        if self._first_choice is not None and self._first_choice >= len(self._goals):
            self._first_choice = None

    def retry(self) -> None:
        """Begin a search: reopen the branches that were given up without a proof."""
        if self._verdict is Verdict.SAT:
            # There may be new variables, and the checker need not have kept its assignment.
            self._verdict = Verdict.CONSISTENT
        if self._gave_up:
            self._rewind(len(self._part_starts))

    def _rewind(self, part: int) -> None:
        if self._earliest_retried is not None:
            part = min(part, self._earliest_retried)
        self._earliest_retried, self._gave_up = None, False
        if part < len(self._part_moments):
            moment = self._part_moments[part]
            while self._choices and self._choices[-1].moment.store_depth > moment.store_depth:
                self._choices.pop()
            self._resume(moment)

    def solve(self) -> Verdict:
        """Search on from where the driver stands, to SAT, UNSAT or UNKNOWN."""
        while True:
            verdict = self._descend()
            if verdict is Verdict.SAT:
                return verdict
            if not self._choices or self._cycles_left() == 0:
                proved = verdict is Verdict.UNSAT and not self._gave_up and not self._choices
                if verdict is Verdict.UNKNOWN:
                    self._verdict = None
                return Verdict.UNSAT if proved else Verdict.UNKNOWN
            self._gave_up |= verdict is Verdict.UNKNOWN
            self._backtrack()

    def post(self, constraint: Formula) -> None:
        """Add a constraint to the present branch alone."""
        self.observer.posted(constraint, self._depth)
        if self.store.post(constraint):
            self._verdict = None
        else:
            self._verdict = Verdict.UNSAT
            self.observer.judged(Verdict.UNSAT, self._depth)

    def exclude(self) -> bool:
        """Have the checker move on from its solution, if it can."""
        self._verdict = None
        return self.checker.exclude()

    def probe(self, constraint: Formula, effort: int) -> Sequence[int] | None:
        """A solution of this branch and one more constraint, if a short try finds one."""
        depth = self.store.save()
        try:
            self.post(constraint)
            if self._verdict is None and self._check(final=True, effort=effort) is Verdict.SAT:
                return self.checker.assignment()
            return None
        finally:
            self._restore(depth)

    def _descend(self) -> Verdict:
        """Post goals until the branch fails or is whole."""
        mode = self.options.check or ("end" if self._first_choice is None else "each")
        take_apart = not self.checker.takes_disjunctions
        while self._verdict not in (Verdict.UNSAT, Verdict.UNKNOWN):
            self.deadline.check()
            if self.bound is not self._posted_bound and self.bound is not None:
                self._posted_bound = self.bound
                self.post(self.bound)
                continue
            goal = self._next()
            if goal is None:
                return self._verdict if self._verdict is Verdict.SAT else self._check(final=True)
            if type(goal) is And or (type(goal) is Or and take_apart):
                self._open(goal, check_first=mode != "end")
                continue
            self.post(goal)
            if mode == "each" and self._verdict is None:
                self._check(final=False)
            elif self._verdict is None and self._agenda is None:
                self._post_plain_goals(take_apart)
        assert self._verdict is not None
        return self._verdict

    def _post_plain_goals(self, take_apart: bool) -> None:
        """Go on through this part for as long as each goal only joins the store's constraints."""
        goals, starts, reached = self._goals, self._part_starts, len(self._part_moments)
        start = stop = self._next_goal
        end = min(start + _MOST_AT_ONCE, starts[reached] if reached < len(starts) else len(goals))
        branching = (And, Or) if take_apart else (And,)
        tell, depth = self.observer.posted, self._depth
        while stop < end and type(goal := goals[stop]) not in branching:
            if not plainly_has_two_variables(goal):
                break
            tell(goal, depth)
            stop += 1
        self.store.extend(goals[start:stop])
        self._next_goal = stop

    def _next(self) -> Formula | None:
        if self._agenda is not None:
            goal, self._agenda = self._agenda
            return goal
        starts, reached = self._part_starts, self._part_moments
        while len(reached) < len(starts) and starts[len(reached)] == self._next_goal:
            reached.append(self._moment())
        if self._next_goal == len(self._goals):
            return None
        self._next_goal += 1
        return self._goals[self._next_goal - 1]

    def _open(self, junction: And | Or, check_first: bool) -> None:
        if junction in self._entered:
            return
        if isinstance(junction, And):
            self._entered[junction] = None
            for goal in reversed(junction.operands):
                self._agenda = _Agenda(goal, self._agenda)
        elif check_first and self._verdict is None and self._posted():
            self._agenda = _Agenda(junction, self._agenda)
            self._check(final=False)
        else:
            self._entered[junction] = None
            self._choose(junction, 0)

    def _posted(self) -> bool:
        """Whether anything has been posted since the latest save."""
        return self.store.marks[-1] != (len(self.store.constraints), len(self.store.narrowings))

    def _choose(self, disjunction: Or, alternative: int) -> None:
        if alternative + 1 < len(disjunction.operands):
            self._choices.append(_Choice(self._moment(), disjunction, alternative + 1))
        self.observer.chose(disjunction, alternative, self._depth)
        self._depth += 1
        self._agenda = _Agenda(disjunction.operands[alternative], self._agenda)

    def _backtrack(self) -> None:
        moment, disjunction, alternative = self._choices.pop()
        part = moment.next_part - 1
        if self._earliest_retried is None or part < self._earliest_retried:
            self._earliest_retried = part
        self.backtracks += 1
        self.observer.backtracked(disjunction, moment.depth)
        self._resume(moment)
        self._choose(disjunction, alternative)

    def _moment(self) -> _Moment:
        place = self._agenda, self._next_goal, len(self._part_moments), len(self._entered)
        return _Moment(self.store.save(), *place, self._depth)

    def _resume(self, moment: _Moment) -> None:
        self._restore(moment.store_depth)
        self._agenda, self._next_goal, self._depth = moment.agenda, moment.next_goal, moment.depth
        self._posted_bound = None
        del self._part_moments[moment.next_part :]
        while len(self._entered) > moment.entered:
            self._entered.popitem()

    def _restore(self, depth: int) -> None:
        self.checker.backtrack(depth)
        self.store.restore(depth)
        self._verdict = None

    def _cycles_left(self) -> int | None:
        return None if self.last_cycle is None else max(self.last_cycle - self.checker.cycles, 0)

    def _check(self, final: bool, effort: int | None = None) -> Verdict:
        cycles = self._cycles_left()
        # With no choice open there is nowhere to go back to, so the check may use all that is left.
        if self.checker.stochastic and (self._choices or effort is not None):
            cycles = self.options.cycles if cycles is None else min(cycles, self.options.cycles)
        self.checks += 1
        is_last_branch = effort is None and not self._choices and not self._gave_up
        report = self._report_last_branch if is_last_branch else self.observer.working
        try:
            verdict = self.checker.check(Request(final, self.deadline, cycles, effort, report))
        except OutOfTimeError:
            if is_last_branch:
                self.on_last_branch()
            raise
        if type(verdict) is not Verdict or (final and verdict is Verdict.CONSISTENT):
            raise ClpError(f"the checker `{self.options.solver}` gave no verdict: {verdict!r}")
        if is_last_branch and verdict is not Verdict.UNSAT:
            self.on_last_branch()
        self.observer.judged(verdict, self._depth)
        self._verdict = verdict
        return verdict

    def _report_last_branch(self) -> None:
        self.on_last_branch()
        self.observer.working()
