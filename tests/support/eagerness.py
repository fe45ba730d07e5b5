"""Has a small program reach what only a hard one would."""

from clpgenet.checkers.complete import checker, interleaving
from clpgenet.checkers.complete.bounds import core_guided, strengthening
from clpgenet.checkers.complete.bounds.relaxation import schedule as relaxing
from clpgenet.checkers.complete.symmetry import ordered_search
from clpgenet.checkers.portfolio import team

NEVER = 10**18


def everything_early(patch, *, relaxation=True, assumptions=True, slice_of_work=100):
    for module in (checker, strengthening, team, interleaving, core_guided, ordered_search):
        patch.setattr(module, "SLICE", slice_of_work)
    patch.setattr(relaxing, "FIRST_WORK", 20 * slice_of_work if relaxation else NEVER)
    patch.setattr(relaxing, "_READING_WORK", 0)
    patch.setattr(strengthening, "WORK_BEFORE_PROBING", 10 * slice_of_work)
    patch.setattr(strengthening, "WORK_BEFORE_COUNTING", 0)
    patch.setattr(strengthening, "_COUNTING_WORK", 0)
    patch.setattr(interleaving, "FIRST_WORK", 0 if assumptions else NEVER)
    patch.setattr(interleaving, "_SHORTEST_TURN", 500 * slice_of_work)
