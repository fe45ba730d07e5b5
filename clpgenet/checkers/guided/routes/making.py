"""Makes the search, for a model that has a circuit."""

from clpgenet.checkers.guided.local_search import LocalSearch
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure

_CIRCUITS = ("Circuit", "Subcircuit")  # by name, so that other models import nothing


def make_search(structure: Structure, seed: int, deadline: Deadline) -> LocalSearch | None:
    if not any(type(goal).__name__ in _CIRCUITS for goal in structure.constraints):
        return None
    from clpgenet.checkers.guided.routes.annealing import RouteSearch
    from clpgenet.checkers.guided.routes.terrain import find_terrain
    from clpgenet.gates.flat.netlist import UnsuitedError
    from clpgenet.structure.earliest import with_earliest_values

    structure = structure.find(with_earliest_values, deadline)
    terrain = structure.find(find_terrain, deadline)
    try:
        return terrain and RouteSearch(structure, terrain, seed, deadline)
    except UnsuitedError:
        return None
