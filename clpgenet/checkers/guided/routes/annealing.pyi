from collections.abc import Sequence
from typing import final

from clpgenet.checkers.guided.routes.terrain import Terrain
from clpgenet.source.deadline import Deadline
from clpgenet.structure.analysis import Structure

@final
class RouteSearch:
    best_cost: int
    work: int
    priced: int
    moves: int
    other_decisions: int
    def __init__(
        self, structure: Structure, terrain: Terrain, seed: int, deadline: Deadline, /
    ) -> None: ...
    def begin_round(self) -> None: ...
    def advance(self, work: int, progress: float) -> None: ...
    def solution(self) -> Sequence[int]: ...
    def adopt(self, assignment: Sequence[int], cost: int) -> None: ...
    def audit(self) -> None: ...
