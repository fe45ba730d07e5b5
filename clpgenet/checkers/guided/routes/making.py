"""Makes the search, for a model that has a circuit."""

from clpgenet.checkers.guided.local_search import LocalSearch
from clpgenet.model.traversal import scope
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure

_CIRCUITS = ("Circuit", "Subcircuit")  # by name, so that other models import nothing
_MOST_OTHER_DECISIONS = 2  # for each node. With more, the routes are not the heart of the model


def make_search(structure: Structure, seed: int, deadline: Deadline) -> LocalSearch | None:
    circuits = [goal for goal in structure.constraints if type(goal).__name__ in _CIRCUITS]
    if not circuits:
        return None
    from clpgenet.checkers.guided.routes.annealing import RouteSearch
    from clpgenet.checkers.guided.routes.terrain import find_terrain
    from clpgenet.gates.flat.netlist import UnsuitedError
    from clpgenet.structure.earliest import with_earliest_values

    if structure.cost and set(scope(structure.cost)).isdisjoint(scope(circuits[0])):
        structure = structure.find(with_earliest_values, deadline)  # as in `total >= sum(...)`
    terrain = structure.find(find_terrain, deadline)
    if terrain is None:
        return None
    try:
        search = RouteSearch(structure, terrain, seed, deadline)
    except UnsuitedError:
        return None
    return (
        search if search.other_decisions <= _MOST_OTHER_DECISIONS * len(terrain.lengths) else None
    )
