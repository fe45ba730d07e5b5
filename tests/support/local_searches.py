"""Holds a local search to plain evaluation, and to the proved optimum."""

from clpgenet.api.registry import new_search
from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expression, weighted_sum
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.intset import INFINITY
from clpgenet.search.options import Options
from clpgenet.search.store import Store
from clpgenet.source.deadline import Deadline
from clpgenet.structure.reading import read
from tests.support.harness import model_of
from tests.support.searches import finish


class Case:
    def __init__(self, make_search, text, data):
        self._make_search = make_search
        self.model = model = model_of(text, **data)
        self.cost = model.objective and as_expression(
            weighted_sum([(-1 if model.objective.maximize else 1, model.objective.expression)])
        )
        store = Store()
        self.is_refuted = not all(map(store.post, logic.conjuncts(model.goals)))
        domains = list(map(store.domain, model.variables))
        self.structure = read(model.variables, domains, store.constraints, self.cost, Deadline())

    def search(self, seed=0):
        return self._make_search(self.structure, seed, Deadline())

    def optimum(self):
        search = new_search(Options(solver="lcg"))
        search.add(self.model)
        found = finish(search)
        return found[-1].assignment if found else None

    def cost_of(self, assignment):
        evaluation = Evaluation(assignment)
        assert all(assignment[x.index] in x.domain for x in self.model.variables)
        assert all(map(evaluation.value, self.model.goals))
        return evaluation.value(self.cost) if self.cost else 0

    def run(self, search, target=-INFINITY, rounds=9):
        """Each new best is held to evaluation from scratch."""
        best = INFINITY
        for number in range(rounds):
            search.begin_round()
            for step in range(20):
                search.advance(2_000 << number, step / 20)
                if search.best_cost < best:
                    best = search.best_cost
                    assert self.cost_of(search.solution()) == best
                if best <= target:
                    return best
        return best
