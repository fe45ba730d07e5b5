"""How one complete search differs from the others in a portfolio."""

from typing import NamedTuple


class Role(NamedTuple):
    eagerness: float = 1  # scales the work that goes to neighbourhoods
    advice: float = 1  # scales the work that goes to the model's own strategy
    leads: bool = True  # whether it also tries the relaxation, cores and symmetry
