from typing import final

from clpgenet.checkers.genet.consistency import LazyConsistency
from clpgenet.checkers.genet.rules import Rules
from clpgenet.checkers.guided.groups import Groups

WIDE: int

@final
class GuidedRules(Rules):
    optimizing: bool
    def __init__(self, lazy: LazyConsistency, groups: Groups, /) -> None: ...
    def wander(self) -> None: ...
