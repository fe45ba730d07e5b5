"""Labelling toward an objective: some of its runs search a neighbourhood of the best solution."""

import cython
from cython.cimports.clpgenet.checkers.fd.labelling import Labelling
from cython.cimports.clpgenet.checkers.fd.neighbourhoods import Neighbourhoods
from cython.cimports.clpgenet.checkers.fd.records import watched
from cython.cimports.clpgenet.kernel.layout import Flag, Int, Ints, Var

_FAILURES_IN_A_NEIGHBOURHOOD = cython.declare(cython.double, 50)
# Neighbourhoods' work for each unit of the complete runs': while they are paying, and after that.
_EAGER_SHARE = cython.declare(cython.double, 4)
_STALE_SHARE = cython.declare(cython.double, 0.25)
_LEAST_PATIENCE = cython.declare(Int, 40_000_000)


@cython.cclass
class Improvement(Labelling):
    """A confined run proves nothing, so it never fails the engine and leaves no nogood."""

    neighbourhoods = cython.declare(Neighbourhoods, visibility="readonly")
    polishing = cython.declare(Flag, visibility="public")  # every run is confined
    objective: Var  # trailed
    maximize: Flag
    is_aiming: Flag
    credit: cython.double
    run_began: Int
    aimed_at: Int
    improved_at: Int

    def __init__(self, seed: int) -> None:
        Labelling.__init__(self, seed)
        self.neighbourhoods = Neighbourhoods(self.brancher)

    def set_objective(self, id: Int, maximize: Flag) -> None:
        self.remember(cython.cast(Ints, cython.address(self.objective)))
        self.objective, self.maximize = self.at(id), maximize

    def aim(self, is_aiming: Flag) -> None:
        if self.confined:
            self.return_to_root()
        self.is_aiming, self.credit, self.aimed_at = is_aiming, 0, self.work
        self.brancher.follows_phases, self.brancher.has_solution = True, False

    def roll_back(self, mark: tuple[int, int, int, int]) -> None:
        self.neighbourhoods.is_arranged = False
        Labelling.roll_back(self, mark)

    @cython.cfunc
    @cython.nogil
    def begin_run(self) -> cython.void:
        # Beginning is charged too, or runs that fail at once would never use up their credit.
        self.run_began, goal = self.work, self.objective
        Labelling.begin_run(self)
        if not (self.is_aiming and self.brancher.has_solution and goal != cython.NULL):
            return
        if not watched(goal).has_phase or (not self.polishing and self.credit <= 0):
            return
        self.confined = True
        self.neighbourhoods.choose()
        best = watched(goal).phase
        fits = self.raise_low(goal, best + 1) if self.maximize else self.lower_high(goal, best - 1)
        self.stumbled = not (fits and self.neighbourhoods.hold_the_rest())

    @cython.cfunc
    @cython.nogil
    def patience(self) -> cython.double:
        return _FAILURES_IN_A_NEIGHBOURHOOD if self.confined else Labelling.patience(self)

    @cython.cfunc
    @cython.nogil
    def end_run(self, outcome: Int) -> cython.void:
        spent = self.work - self.run_began
        if self.confined:
            self.neighbourhoods.judge(outcome)
            self.credit -= 0 if self.polishing else spent
        elif self.brancher.has_solution:
            patience = max(self.improved_at - self.aimed_at, _LEAST_PATIENCE)
            is_stale: Flag = self.work - self.improved_at > patience
            self.credit += spent * (_STALE_SHARE if is_stale else _EAGER_SHARE)
        Labelling.end_run(self, outcome)

    @cython.cfunc
    @cython.nogil
    def save_phases(self) -> cython.void:
        self.improved_at, self.neighbourhoods.is_arranged = self.work, False
        Labelling.save_phases(self)
