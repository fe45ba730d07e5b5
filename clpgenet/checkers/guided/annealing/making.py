"""Makes the annealer for a model."""

from clpgenet.checkers.guided.annealing.annealer import Annealer
from clpgenet.checkers.guided.local_search import LocalSearch
from clpgenet.gates.flat.netlist import UnsuitedError
from clpgenet.model.overflow import TooLargeError
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure
from clpgenet.structure.channels import with_channels
from clpgenet.structure.choices import with_choices
from clpgenet.structure.earliest import with_earliest_values


def make_search(structure: Structure, seed: int, deadline: Deadline) -> LocalSearch | None:
    """None if nothing is left to search, or if values are too large for 64 bits to hold their
    changes."""
    try:
        annealer = Annealer(structure.find(_decisions_alone, deadline), seed, deadline)
    except (UnsuitedError, TooLargeError):
        return None
    return annealer if annealer.can_move else None


def _decisions_alone(structure: Structure, deadline: Deadline) -> Structure:
    for simplify in (with_channels, with_choices, with_earliest_values):
        structure = simplify(structure, deadline)
    return structure
