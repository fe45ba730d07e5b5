from typing import final

from clpgenet.checkers.genet.consistency import Consistency

class Rules:
    def __init__(self, consistency: Consistency, /) -> None: ...

@final
class GenetRules(Rules): ...
