"""The global constraints that this engine has something better for than their decompositions."""

from collections.abc import Callable, Sequence
from typing import Any

from clpgenet.checkers.complete.loading import extensional, permutations, scheduling
from clpgenet.checkers.complete.loading.pairs import Literal, View
from clpgenet.checkers.complete.loading.posting import Posting
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.circuit import Circuit
from clpgenet.model.constraints.cumulative import Cumulative
from clpgenet.model.constraints.diffn import Diffn
from clpgenet.model.constraints.inverse import Inverse
from clpgenet.model.constraints.regular import Regular
from clpgenet.model.constraints.subcircuit import Subcircuit
from clpgenet.model.constraints.table import Table

# Posts `literal -> constraint`, given the views of its operands.
Poster = Callable[[Posting, Any, Sequence[View], Literal], None]

POSTERS: dict[type, Poster] = {
    AllDifferent: permutations.post_alldifferent,
    Circuit: permutations.post_circuit,
    Subcircuit: permutations.post_circuit,
    Inverse: permutations.post_inverse,
    Table: extensional.post_table,
    Regular: extensional.post_regular,
    Cumulative: scheduling.post_cumulative,
    Diffn: scheduling.post_diffn,
}
