from typing import final

from clpgenet.checkers.genet.network import Network

class Consistency:
    def __init__(self, network: Network, /) -> None: ...

@final
class NoConsistency(Consistency): ...

@final
class LazyConsistency(Consistency): ...

@final
class FullConsistency(Consistency): ...
