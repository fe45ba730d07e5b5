from typing import final

class Gate:
    def __init__(self, value: int, low: int, high: int, /) -> None: ...
    @property
    def value(self) -> int: ...

@final
class Gates:
    def add(self, gate: Gate, operands: list[Gate], /) -> Gate: ...
