"""Finds the goals that a refutation uses: its core."""

from clpgenet.checkers.complete import loaded_store
from clpgenet.checkers.complete.bounds.relaxation.schedule import Relaxing
from clpgenet.checkers.complete.core.engine import Engine
from clpgenet.checkers.complete.loading.loader import Loader
from clpgenet.model.model import Model
from clpgenet.search.follower import FAILED, PAUSED, SLICE
from clpgenet.source.deadline import Deadline


def find_core(model: Model, most_failures: int, deadline: Deadline) -> list[int] | None:
    """The numbers of some goals that cannot all hold, or None if that takes too many failures.

    Each goal is made to depend on a Boolean of its own, and those are assumed.
    """
    engine = Engine(0, True, loaded_store.new_auditor(None))
    engine.search.brancher.share_work(activity=1, advice=0, weight=0, belief=0)
    loader = Loader(engine, lambda variable: variable.domain)
    loader.poll(deadline)
    numbers = {}
    for number, goal in enumerate(model.goals):
        deadline.check()
        switch = loader.variables.new_boolean()
        numbers[switch] = number
        loader.require(goal, switch)
    engine.assume(list(numbers))
    relaxing = Relaxing(engine, loader)
    while (outcome := engine.run(SLICE)) == PAUSED and engine.search.conflicts < most_failures:
        relaxing.attend(None, deadline, guides=True)
        deadline.check()
    core = engine.core() if outcome == FAILED else []
    return sorted({numbers[switch] for switch in core}) or None
