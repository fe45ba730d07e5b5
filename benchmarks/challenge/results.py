"""What one solver made of one instance."""

from typing import NamedTuple, Self


class Result(NamedTuple):
    """`status` is sat, optimal, unsat, unknown, overran or error. `message` goes with an error."""

    status: str
    objective: int | None
    seconds: float
    message: str = ""

    @classmethod
    def from_cell(cls, cell: str) -> Self:
        """Such as `optimal 12 0.4`, or `sat - 9.44`."""
        status, objective, seconds = cell.split()
        return cls(status, None if objective == "-" else int(objective), float(seconds))

    def __str__(self) -> str:
        objective = "-" if self.objective is None else self.objective
        return f"{self.status} {objective} {self.seconds:.2f} {self.message:.150}".strip()

    @property
    def is_proof(self) -> bool:
        return self.status in ("optimal", "unsat")

    @property
    def is_answer(self) -> bool:
        return self.status == "sat" or self.is_proof
