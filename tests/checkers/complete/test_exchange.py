"""Two complete searches that trade clauses, taking short turns on one store."""

from itertools import cycle
from random import Random

import pytest

import clpgenet
from clpgenet.checkers.complete.checker import LcgChecker
from clpgenet.checkers.complete.learning.clause_sharing import Board
from clpgenet.checkers.complete.role import Role
from clpgenet.model.evaluation import Evaluation
from clpgenet.search.options import Options
from clpgenet.search.protocol import Checker, Verdict
from clpgenet.search.search import Search
from clpgenet.source.deadline import Deadline
from tests.support import families
from tests.support.eagerness import everything_early
from tests.support.harness import model_of

pytestmark = pytest.mark.too_large_to_audit


class Pair(Checker):
    takes_disjunctions = True

    def __init__(self, store, options):
        super().__init__(store, options)
        self.board = Board()
        self.sides = [LcgChecker(store, Options(seed=n), Role(eagerness=1 + 5 * n)) for n in (0, 1)]
        for side in self.sides:
            side.join(self.board)
        self.turns = cycle(self.sides)

    def check(self, request):
        while True:
            self.winner = next(self.turns)
            verdict = self.winner.check(request._replace(effort=3_000))
            if verdict is not Verdict.UNKNOWN or request.effort:
                return verdict

    def assignment(self):
        return self.winner.assignment()

    def aim(self, objective):
        for side in self.sides:
            side.aim(objective)

    def backtrack(self, depth):
        self.board.clear()
        for side in self.sides:
            side.backtrack(depth)


def holds(statement, value_of):
    expression, relation, value, is_positive = statement
    actual = value_of(expression)
    return (actual >= value if relation.name == "AT_LEAST" else actual == value) == is_positive


@pytest.mark.parametrize("family", families.FAMILIES)
def test_no_clause_that_is_sent_excludes_a_solution_of_the_store(family, monkeypatch):
    instance = family(Random(2), 6)
    best = clpgenet.solve(instance.minimised(), solver="lcg").objective
    everything_early(monkeypatch, slice_of_work=1_000)
    search = Search(Options(), Pair)
    search.add(model_of(instance.minimised()))
    sent = []
    search.checker.board.inboxes.append(sent)
    found = []
    for better in search.run(Deadline(), None):
        # The store had yet to exclude this solution while these were sent.
        value_of = Evaluation(better.assignment).value
        assert all(any(holds(own, value_of) for own in clause) for clause in sent)
        found.append(better.objective)
    received = [side.engine.search.mailbox.received for side in search.checker.sides]
    assert (search.outcome.status, found[-1]) == ("optimal", best)
    assert not sent or any(received)


def test_both_searches_of_a_hard_store_learn_from_the_other():
    search = Search(Options(), Pair)
    pairs = "forall i in 1..8, j in i+1..8: x[i] != x[j] or x[i] + x[j] = 99;"
    search.add(model_of(f"var x[1..8] in 1..7; {pairs}"))
    assert not list(search.run(Deadline()))
    assert search.outcome.status == "unsat"
    assert all(side.engine.search.mailbox.received for side in search.checker.sides)
