"""Once there is a solution to improve, annealing and the network's sweeps take turns."""

from collections.abc import Sequence

from clpgenet.checkers.genet.checker import NetworkChecker
from clpgenet.checkers.guided.annealing import Annealing
from clpgenet.checkers.guided.snapshot import Snapshot
from clpgenet.model.intset import INFINITY
from clpgenet.search.follower import FAILED, PAUSED, SLICE
from clpgenet.search.protocol import Request, Verdict
from clpgenet.source.deadline import Deadline, OutOfTimeError

# The sweeps' work for each unit of annealing's: usually, and for some rounds after they have won.
_USUAL_SHARE = 0.3
_WINNING_SHARE = 2.0
_WINNING_ROUNDS = 3
# Verifying a solution is slow, so they are passed on ever more rarely: after this part of all the
# work so far.
_PAUSE = 1 / 16


class Improvement:
    """The latest node of the network must have the objective as its one operand."""

    def __init__(self, sweeps: NetworkChecker, maximize: bool) -> None:
        self._sweeps, self._network = sweeps, sweeps.engine.network
        self._annealing = Annealing(self._network, maximize)
        self._swept = Snapshot(self._network)  # where the sweeps have got to
        self._is_sweeping = True  # whether the network stands there
        self._needs_adopting = False  # whether annealing has yet to see `_lead`
        self._lead = Snapshot(self._network)  # the latest solution from the sweeps or elsewhere
        self._credit = 0  # the work that is owed to the sweeps
        self._annealed = self._round_began = self._passed_on = 0  # in annealing's work
        self._winning_until = 0  # in rounds
        self._cost = INFINITY  # of the latest solution that annealing knows to be passed on
        self._refused = INFINITY  # a cost that does not meet the bound of the present check

    def follow(self, assignment: Sequence[int]) -> None:
        for variable, id in self._sweeps.ids.items():
            self._lead.set(id, assignment[variable.index])
        self._lead.restore()
        self._is_sweeping = self._needs_adopting = True

    def check(self, request: Request) -> Verdict:
        sweeps, network = self._sweeps, self._network
        while (outcome := sweeps.engine.propagate(SLICE)) == PAUSED:
            request.deadline.check()
        if outcome == FAILED:
            return Verdict.UNSAT
        last_cycle = INFINITY if request.cycles is None else sweeps.cycles + request.cycles
        last_work = INFINITY if request.effort is None else network.work_done + request.effort
        verdict, self._refused = Verdict.UNKNOWN, INFINITY
        while verdict is Verdict.UNKNOWN:
            is_over = sweeps.cycles >= last_cycle
            is_due = self._credit > 0 or self._passed_on < self._annealed * (1 - _PAUSE)
            if (is_over or is_due) and self._pass_on():
                return Verdict.SAT
            if is_over or network.work_done >= last_work:
                break
            request.report()
            try:
                request.deadline.check()
            except OutOfTimeError:
                if self._pass_on():
                    return Verdict.SAT
                raise
            if self._credit > 0:
                verdict = self._sweep(request._replace(cycles=last_cycle - sweeps.cycles))
            else:
                self._anneal(last_cycle)
        return verdict

    def _sweep(self, request: Request) -> Verdict:
        if not self._is_sweeping:
            self._swept.restore()
            self._is_sweeping = True
        began = self._network.work_done
        verdict = self._sweeps.check(request._replace(effort=SLICE))
        self._credit -= self._network.work_done - began
        if verdict is Verdict.SAT:
            self._lead.take()
            self._needs_adopting = True
            self._winning_until = self._annealing.rounds + _WINNING_ROUNDS
        return verdict

    def _anneal(self, last_cycle: int) -> None:
        annealing = self._annealing
        self._leave_sweeps()
        if self._needs_adopting:
            self._lead.restore()
            annealing.adopt()
            self._needs_adopting, self._cost = False, annealing.best_cost
        began, rounds = self._network.work_done, annealing.rounds
        annealing.run(last_cycle, SLICE)
        self._sweeps.cycles = self._network.cycles
        self._annealed += self._network.work_done - began
        if annealing.rounds > rounds:
            share = _WINNING_SHARE if rounds < self._winning_until else _USUAL_SHARE
            self._credit += int(share * (self._annealed - self._round_began))
            self._round_began = self._annealed

    def _leave_sweeps(self) -> None:
        if self._is_sweeping:
            self._swept.take()
            self._is_sweeping = False

    def _pass_on(self) -> bool:
        """Whether annealing has a new best that meets the bound. The sweeps confirm it, and go on
        from there."""
        cost = self._annealing.best_cost
        if self._needs_adopting or cost >= min(self._cost, self._refused):
            return False
        self._leave_sweeps()
        if not self._annealing.show_best():
            self._refused = cost
            return False
        self._is_sweeping, self._cost, self._passed_on = True, cost, self._annealed
        return self._sweeps.check(Request(final=True, deadline=Deadline())) is Verdict.SAT
