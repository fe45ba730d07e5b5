"""Chooses the searches that explain why a model has no solution."""

from dataclasses import replace

from clpgenet.api.registry import new_search
from clpgenet.checkers.complete.cores import find_core
from clpgenet.model.model import Model
from clpgenet.search.explain import Explanation
from clpgenet.search.options import Options

# A search under assumptions has less to go on than the one that refuted the model.
_SPARE_FAILURES = 20_000
_FAILURES_FOR_EACH = 5


def new_explanation(model: Model, options: Options, failures: int = 0) -> Explanation:
    """`failures` is how many the refutation took."""
    most = _SPARE_FAILURES + _FAILURES_FOR_EACH * failures
    search = new_search(replace(options, solver="auto", check=None))
    return Explanation(model, search, lambda own, deadline: find_core(own, most, deadline))
