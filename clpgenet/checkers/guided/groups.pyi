from typing import final

from clpgenet.checkers.genet.network import Network

@final
class Groups:
    def add_group(self, network: Network, ids: list[int], /) -> None: ...
    def add_balance(self, network: Network, /) -> None: ...
    def add_tally(
        self, network: Network, counted: list[int], fewest: int, most: int, /
    ) -> None: ...
