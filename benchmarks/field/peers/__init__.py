"""The solver that a user would pick instead, with a model written for it."""

from collections.abc import Callable
from typing import Any

from benchmarks.field.instances import Solution

# What a CP-SAT model's builder returns: it makes a solution from the value of each variable.
Reader = Callable[[Callable[[Any], int]], Solution]
