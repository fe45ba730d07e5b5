"""Searches whose checker a test can look into."""

from clpgenet.api.registry import new_search
from clpgenet.search.options import Options
from clpgenet.source.deadline import Deadline
from tests.support.harness import model_of


def search_of(text, solver="lcg", **options):
    search = new_search(Options(solver=solver, **options))
    search.add(model_of(text))
    return search


def finish(search, most=None):
    return list(search.run(Deadline(), most))


def finish_within(search, work):
    """The optimum, if any. It fails as soon as the complete engine has done this much work."""

    def poll():
        assert search.checker.engine.work < work

    list(search.run(Polled(poll), None))
    assert search.outcome.complete
    return search.outcome.objective


def assignments(text, solver, most=None):
    """To all of the store's variables, as an auditor's known solutions are."""
    return [found.assignment for found in finish(search_of(text, solver), most)]


class Polled(Deadline):
    """Calls a function wherever the clock would be read."""

    def __init__(self, poll):
        super().__init__()
        self.check = poll
