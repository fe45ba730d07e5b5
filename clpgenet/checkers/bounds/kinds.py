"""The kinds of bound, the quickest first."""

from clpgenet.checkers.bounds.circuits import circuit_bounds
from clpgenet.checkers.bounds.critical_paths import critical_path_bounds
from clpgenet.checkers.bounds.layout import layout_bounds
from clpgenet.checkers.bounds.resources import resource_bounds
from clpgenet.checkers.bounds.rows import row_bounds
from clpgenet.checkers.bounds.steps import Kind

KINDS: tuple[Kind, ...] = (
    resource_bounds,
    circuit_bounds,
    layout_bounds,
    critical_path_bounds,
    row_bounds,
)
