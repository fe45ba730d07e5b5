"""Chooses the searches that explain why a model has no solution."""

from dataclasses import replace

from clpgenet.api.registry import new_search
from clpgenet.model.model import Model
from clpgenet.search.explain import Explanation
from clpgenet.search.options import Options


def new_explanation(model: Model, options: Options) -> Explanation:
    return Explanation(model, new_search(replace(options, solver="auto", check=None)))
