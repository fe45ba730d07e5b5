import pytest
from hypothesis import given
from hypothesis import strategies as st

import clpgenet
from clpgenet.language.compiler import Compiler
from tests.support.generator import Generator
from tests.support.harness import COMPLETE, SOLVERS, seeded


def session_with(*entries, **settings):
    session = clpgenet.Session(**settings)
    for entry in entries:
        session.add(entry)
        session.solve()
    return session


@pytest.mark.parametrize("solver", SOLVERS)
@seeded(25)
@given(random=st.randoms(use_true_random=True))
def test_any_history_agrees_with_brute_force(solver, random):
    generator = Generator(random, variables=3)
    pool = [generator.formula(random.randint(0, 2)) for _ in range(6)]
    session = session_with(generator.program([]).text, solver=solver, max_cycles=2000, cycles=100)
    goals = []
    for _ in range(14):
        if goals and random.random() < 0.4:
            goals.pop()
            session.undo()
        else:
            goals.append(random.choice(pool))
            session.add(goals[-1].text)
        expected = generator.program(goals).solutions
        action = random.choice(
            [session.solve, session.solve, session.next_solution, session.solve_all, None]
        )
        if action:
            result = action()
            found = {tuple(solution.values()) for solution in result.solutions}
            assert found <= expected
            assert result.status != "unsat" or not expected
            assert (
                solver not in COMPLETE or found or action == session.next_solution or not expected
            )
            assert action != session.solve_all or not result.complete or found == expected


@pytest.mark.parametrize("solver", ["lazy", "fd", "lcg", "auto"])
def test_a_new_goal_sends_the_driver_back_and_undo_returns(solver):
    session = session_with("var x in 1..9", "x = 2 or x = 7", "x > 5", solver=solver)
    assert session.solve().solutions == [{"x": 7}]
    session.undo()
    session.add("x < 5")
    assert session.solve().solutions == [{"x": 2}]


def test_earlier_entries_are_not_compiled_again_and_learning_is_kept(monkeypatch):
    session = session_with(
        "var x[0..20] in 1..22", "forall i in 1..20: x[i-1] < x[i]", solver="lazy"
    )
    before, compiled, add = session.solve(), [], Compiler.add
    monkeypatch.setattr(Compiler, "add", lambda *a: compiled.append(len(a[1])) or add(*a))
    session.add(f"x[10] != {before.solutions[0]['x'][10]}")
    after = session.solve()
    assert compiled == [1]
    assert after.stats["cycles"] - before.stats["cycles"] < before.stats["cycles"]
    assert after.stats["removed"] >= before.stats["removed"] - 1


def test_an_error_changes_nothing():
    session = session_with("var x in 1..3")
    with pytest.raises(clpgenet.ClpError, match="unknown name `z`"):
        session.add("var y in 1..2; r(a) :- a > 2; r(x); minimize y; z > 1")
    session.add("var y in 5..5; r(a) :- a < 2; r(x); maximize y")
    assert session.solve().solutions == [{"x": 1, "y": 5}]
    assert len(session) == 2


def test_a_later_clause_counts_for_earlier_goals_as_in_a_file():
    session = session_with("var x in 1..3", "r(a) :- a = 1", "r(x)", "r(a) :- a = 3")
    assert len(session.solve_all().solutions) == 2
    session.undo()
    assert session.solve_all().solutions == [{"x": 1}]


def test_next_solution_gives_each_once():
    session = session_with("var x in 1..3")
    seen = [session.solve().solutions[0]["x"]]
    while (result := session.next_solution()).solutions:
        seen.append(result.solutions[0]["x"])
    assert (sorted(seen), result.complete, result.status) == ([1, 2, 3], True, "sat")


def test_bounds_on_the_objective_do_not_stay():
    session = session_with("var x in 1..9", "maximize x", "x < 4")
    assert (session.solve().status, session.solve().objective) == ("optimal", 3)


def test_the_text_carries_the_data(tmp_path):
    (tmp_path / "data.dzn").write_text("a = array1d(0..1, [-4, 6]); r = 2..3;")
    session = clpgenet.Session({"n": 9})
    session.load_data(tmp_path / "data.dzn")
    for entry in [
        "param a; param r; param n = (1 + 1) % why",
        "var x in r; var y in -n..n",
        "y = a[x - 2]",
    ]:
        session.add(entry)
    expected = [{"x": 2, "y": -4}, {"x": 3, "y": 6}]
    for result in (session.solve_all(), clpgenet.solve(session.text, all_solutions=True)):
        assert sorted(result.solutions, key=str) == expected


def test_an_interrupt_keeps_the_entries():
    def interrupt(solution):
        raise KeyboardInterrupt

    session = session_with("var x in 1..3", "x != 2")
    with pytest.raises(KeyboardInterrupt):
        session.solve_all(interrupt)
    assert len(session.solve_all().solutions) == 2


@pytest.mark.parametrize("entry", ["y = x % 2", "x % y = 0"])
def test_a_remainder_is_not_taken_for_a_comment(entry):
    with pytest.raises(clpgenet.ClpError, match="write `mod`"):
        session_with("var x, y in 1..9", entry)
