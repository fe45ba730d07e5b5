"""Backtracking keeps the clauses that still hold, and no others."""

from random import Random

import pytest

import clpgenet
from clpgenet import Options, Request, Store, Verdict
from clpgenet.checkers.complete.checker import LcgChecker
from clpgenet.source.deadline import Deadline
from tests.support import families
from tests.support.harness import model_of
from tests.support.searches import assignments, finish, search_of

DECLARED = "var x[1..14] in 1..6;"


def random_goal(random):
    a, b, c, d = (f"x[{i}]" for i in random.sample(range(1, 15), 4))
    k = random.randint(1, 6)
    return random.choice(
        [
            f"{a} != {b}; {c} != {d} + 1; {a} != {c}",
            f"{a} + 2 <= {b} or {c} + 2 <= {d}",
            f"{a} + {b} = {c} + {k} or {d} = {k}",
            f"alldifferent([{a}, {b}, {c}, {d}])",
            f"({a} * {b} + {c}) mod 3 != {d} mod 3",
            f"x[{a} + {b}] != {c}",
            f"exactly(2, [{a}, {b}, {c}, {d}], [{k}, {k % 6 + 1}, {(k + 2) % 6 + 1}])",
            f"max({a}, {b}) > {c} or {a} = {k}",
        ]
    )


def random_entry(random):
    return "".join(f"{random_goal(random)};" for _ in range(12))


@pytest.mark.parametrize("seed", range(2))
def test_posts_checks_and_backtracks_agree_with_fresh_solves(seed, audit):
    random = Random(seed)
    model = model_of(DECLARED + "".join(random_entry(random) for _ in range(10)))
    store, posted, verdicts = Store(), [], set()
    store.variables += model.variables
    checker = LcgChecker(store, Options("lcg", seed=seed))
    checker.engine.search.forgetting.room = 20
    verdict = None
    for _ in range(16):
        if posted and (verdict is Verdict.UNSAT or random.random() < 0.2):
            depth = random.randrange(max(len(posted) - 2, 0), len(posted))
            checker.backtrack(depth)
            store.restore(depth)
            del posted[depth:]
        else:
            store.save()
            posted.append([goal for goal in random.sample(model.goals, 15) if store.post(goal)])
        fresh = Store()
        fresh.variables += model.variables
        assert all(fresh.post(goal) for goals in posted for goal in goals)
        other = LcgChecker(fresh, Options("lcg"))
        if (expected := other.check(Request(True, Deadline()))) is Verdict.SAT:
            audit.known[:] = [other.assignment()]
        verdicts.add(verdict := checker.check(Request(True, Deadline())))
        assert verdict is expected
        if verdict is Verdict.SAT:
            assert all(store.holds(goal, checker.assignment()) for goal in store.constraints)
    assert verdicts == {Verdict.SAT, Verdict.UNSAT}
    assert checker.engine.search.conflicts > 20


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.too_large_to_audit
def test_any_history_of_a_session_agrees_with_fresh_solves(seed):
    random, session, status = Random(seed), clpgenet.Session(solver="lcg"), None
    session.add(DECLARED + random_entry(random) + "minimize sum(i * x[i] for i in 1..14)")
    for _ in range(12):
        if len(session) > 1 and (status == "unsat" or random.random() < 0.3):
            session.undo()
        else:
            session.add(random_entry(random))
        if random.random() < 0.3:
            session.next_solution()
            session.next_solution()
        result, fresh = session.solve(), clpgenet.solve(session.text, solver="lcg", seed=1)
        status = result.status
        assert (status, result.objective) == (fresh.status, fresh.objective)
    assert result.stats["failures"] > 100


def test_clauses_that_do_not_rest_on_an_entry_survive_its_undo():
    instance = families.elements(Random(0), 5)
    session = clpgenet.Session(solver="lcg")
    session.add(instance.at_most(finish(search_of(instance.minimised()))[-1].objective))
    session.add("var y, z in 1..3; y < z")
    assert session.solve().status == "sat"
    session.undo()
    assert session._search.checker.engine.clause_count > 20
    assert session.solve().status == "sat"


def test_clauses_that_rest_on_an_entry_go_with_it():
    session = clpgenet.Session(solver="lcg")
    session.add("var p[1..6] in 1..5")
    session.add("forall i in 1..6, j in i+1..6: p[i] div 1 != p[j]")
    assert session.solve().status == "unsat"
    engine = session._search.checker.engine
    assert engine.clause_count > 20
    session.undo()
    assert (engine.clause_count, session.solve().status) == (0, "sat")


def test_optimisation_keeps_its_clauses_between_solutions():
    search = search_of(families.elements(Random(0), 5).minimised())
    engine = search.checker.engine
    counts = [engine.clause_count for _ in search.run(Deadline(), None)]
    assert counts == sorted(counts)
    assert 0 < counts[-1] < engine.clause_count


@pytest.mark.parametrize("seed", range(3))
def test_a_disequality_may_use_literals_that_a_later_entry_brings(seed, audit):
    """The domains are too wide for literals until the entry narrows them."""
    random = Random(seed)
    pairs = [random.sample(range(1, 21), 2) for _ in range(85)]
    text = f"var x[1..20] in 1..5000; forall (u, v) in {list(map(tuple, pairs))}: x[u] != x[v];"
    session = clpgenet.Session(solver="lcg")
    session.add(text)
    session.solve()
    for colours in (3, 4, 5, 3, 4):
        entry = f"forall i in 1..20: x[i] <= {colours}; atleast(1, x, [2]);"
        session.add(entry)
        assert (session.solve().status == "sat") == bool(assignments(text + entry, "fd", 1))
        session.undo()
