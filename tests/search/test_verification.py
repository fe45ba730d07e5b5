"""Solutions are evaluated one after another, and a little beyond the time limit."""

import random

import pytest

from clpgenet.model import arithmetic, logic
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.model import Model
from clpgenet.search import verification
from clpgenet.search.verification import Verifier
from clpgenet.source.deadline import Deadline, OutOfTimeError


def chain(length):
    """Each goal stands on the one before."""
    xs = [Variable(n, f"x{n}", IntSet.between(0, 3)) for n in range(8)]
    goals = [logic.compare("<", xs[0], xs[1])]
    for n in range(length):
        total = arithmetic.total([goals[-1], xs[n % 7]])
        goals.append(logic.compare("<=", total, arithmetic.maximum([xs[(n + 3) % 7], 1])))
    return Model(xs, goals)


def test_each_solution_is_evaluated_as_if_it_were_the_first():
    model, chance, values = chain(300), random.Random(0), [0] * 8
    outside = logic.compare("=", model.goals[-1], model.variables[7])
    verifier, nodes = Verifier([model]), [*model.goals, outside]
    for _ in range(50):
        values[chance.randrange(8)] = chance.randrange(4)
        value_of = verifier.evaluate(values, Deadline())
        assert list(map(value_of, nodes)) == list(map(Evaluation(values).value, nodes))


def test_a_solution_is_given_up_only_when_the_grace_is_over(monkeypatch):
    model, values = chain(20_000), [0, 1, 2, 3] * 2
    verifier, last = Verifier([model]), model.goals[-1]
    monkeypatch.setattr(verification, "_GRACE", 60)
    assert verifier.evaluate(values, Deadline(0))(last) == Evaluation(values).value(last)
    monkeypatch.setattr(verification, "_GRACE", 0)
    values.reverse()
    with pytest.raises(OutOfTimeError):
        verifier.evaluate(values, Deadline(0))
    assert verifier.evaluate(values, Deadline())(last) == Evaluation(values).value(last)
