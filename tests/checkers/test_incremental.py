"""Random posts, checks and backtracks, held against everything computed from scratch."""

import itertools
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clpgenet import Options, Request, Store, Verdict
from clpgenet.api.registry import find_checker
from clpgenet.checkers.genet.inspection import inputs_of, learned_weight, node_weights, slot_weight
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.evaluation import Evaluation
from clpgenet.source.deadline import Deadline
from tests.support.generator import Generator
from tests.support.harness import PAPER, model_of, seeded

RANDOMS = st.randoms(use_true_random=True)


def walk(model, solver, random):
    """Yields the store and its checker after each check, with the goals then posted."""
    store = Store()
    store.variables += model.variables
    checker = find_checker(solver)(store, Options(solver, seed=random.randrange(99)))
    posted, saved = [], []
    for _ in range(25):
        if saved and random.random() < 0.35:
            depth = random.randrange(len(saved))
            checker.backtrack(depth)
            store.restore(depth)
            del posted[depth:]
            assert snapshot(store) == saved[depth]
            del saved[depth:]
        else:
            saved.append(snapshot(store))
            store.save()
            goal = random.choice(model.goals)
            posted.append(goal if store.post(goal) else None)
        if random.random() < 0.7:
            verdict = checker.check(Request(True, Deadline(), cycles=random.randint(1, 20)))
            yield store, checker, [goal for goal in posted if goal], verdict


def snapshot(store):
    return list(store.constraints), [store.domain(variable) for variable in store.variables]


@pytest.mark.parametrize("solver", [*PAPER, "guided", "fd"])
@seeded(60)
@given(random=RANDOMS)
def test_no_value_of_a_solution_is_removed_and_backtracking_restores(solver, random):
    generator = Generator(random, variables=3)
    goals = [generator.difference(0), generator.distance(0), generator.linear(0)]
    goals += [generator.formula(1) for _ in range(4)]
    model = model_of(generator.program(goals).text)
    assignments = list(itertools.product(*(v.domain.values() for v in model.variables)))
    holds = {goal: {a for a in assignments if Evaluation(a).value(goal)} for goal in model.goals}
    for store, checker, posted, verdict in walk(model, solver, random):
        solutions = set(assignments).intersection(*map(holds.get, posted))
        assert verdict is not Verdict.UNSAT or not solutions
        assert verdict is not Verdict.SAT or tuple(checker.assignment()) in solutions
        for variable in store.variables:
            left = checker.domain(variable)
            assert all(solution[variable.index] in left for solution in solutions)
            assert posted or left == variable.domain


def mixed_model(random):
    lines = ["var a, b in 1..5; var c in [0, 3, 4, 40]; var d in -2..3;"]
    for _ in range(3):
        x, y, z = random.sample("abcd", 3)
        k = random.randint(0, 3)
        lines += [f"{x} != {y} + {k}; {x} < {z}; abs({y} - {z}) != {k}; {x} * {y} != {k + 2};"]
        lines += [f"{x} + 2 * {y} - {z} {random.choice(['=', '<=', '!='])} {k};"]
    return model_of("".join(lines) + "alldifferent([a, b, d]); a != 3;")


def inputs_from_scratch(store, checker, variable):
    """The paper's sum of weights, plus each other constraint's weight times its violation."""
    network, ids = checker.engine, checker.ids
    present = [network.value(ids[v]) if v in ids else v.low for v in store.variables]
    scopes = {goal: store.scope(goal) for goal in store.constraints}
    wide = [goal for goal in store.constraints if len(scopes[goal]) > 2]
    sums = [goal for goal in wide if type(goal) is not AllDifferent]
    inputs = {}
    for value in network.live_values(ids[variable]).values():
        trial = [*present[: variable.index], value, *present[variable.index + 1 :]]
        broken = [goal for goal in store.constraints if not store.holds(goal, trial)]
        rivals = {x for g in broken if g not in wide and variable in scopes[g] for x in scopes[g]}
        total = sum(
            learned_weight(network, ids[variable], value, ids[x], trial[x.index]) - 1
            for x in rivals - {variable}
        )
        for goal, weight in zip(sums, node_weights(network), strict=True):
            if variable in scopes[goal]:
                terms = zip(goal.coefficients, goal.operands, strict=True)
                left = sum(k * trial[x.index] for k, x in terms)
                total -= weight * min(
                    max(low - left, left - high, 0) for low, high in goal.allowed.spans
                )
        distinct = [goal for goal in wide if type(goal) is AllDifferent]
        for number, goal in enumerate(distinct):
            if variable in scopes[goal]:
                lowest = min(checker.loader.universes[ids[x]].low for x in goal.operands)
                others = Counter(trial[x.index] for x in goal.operands)[value] - 1
                total -= slot_weight(network, number, value - lowest) * others
        inputs[value] = total
    return inputs


@pytest.mark.parametrize("solver", PAPER)
@seeded(100)
@given(random=RANDOMS)
def test_incremental_inputs_equal_inputs_from_scratch(solver, random):
    for store, checker, _, _ in walk(mixed_model(random), solver, random):
        for variable, id in checker.ids.items():
            assert inputs_of(checker.engine, id) == inputs_from_scratch(store, checker, variable)
