"""The MiniZinc Challenge race scores fairly, and reads FlatZinc rightly for CP-SAT."""

import pytest

from benchmarks.challenge import scoring
from benchmarks.challenge.cpsat.__main__ import solve
from benchmarks.challenge.flattening import objective_name, with_objective_shown
from benchmarks.challenge.instances import LARGEST, LIST, read_instances
from benchmarks.challenge.results import Result
from benchmarks.challenge.solvers import read_output
from benchmarks.measure import Finished


def heat(goal, ours, theirs):
    return scoring.Heat("x", goal, {"a": Result.from_cell(ours), "b": Result.from_cell(theirs)})


@pytest.mark.parametrize(
    ("goal", "ours", "theirs", "share"),
    [
        ("min", "sat 90 10", "unknown - 10", 1),
        ("min", "sat 5 10", "sat 6 1", 1),
        ("max", "sat 5 10", "sat 6 10", 0),
        ("max", "sat -5 10", "error - 1", 1),
        ("min", "sat 5 10", "optimal 5 9", 0),
        ("sat", "sat - 9", "sat - 1", 0.5),
        ("sat", "unsat - 9", "overran - 10", 1),
    ],
)
def test_an_answer_counts_first_then_its_objective_then_a_proof(goal, ours, theirs, share):
    heats = [heat(goal, ours, theirs)]
    assert scoring.tally(heats, "a", "b").share == share
    assert scoring.contradictions(heats) == []


@pytest.mark.parametrize(
    ("goal", "ours", "theirs"),
    [
        ("sat", "unsat - 1", "sat - 1"),
        ("min", "optimal 5 1", "unsat - 1"),
        ("min", "sat 4 1", "optimal 5 1"),
        ("max", "optimal 4 1", "optimal 5 1"),
    ],
)
def test_contradictions(goal, ours, theirs):
    assert scoring.contradictions([heat(goal, ours, theirs)]) == ["x"]


def test_the_recorded_columns_give_their_known_scores():
    columns = ("released", "cpsat", "chuffed")
    heats = [
        scoring.Heat(i.folder, i.goal, {column: i.recorded(column) for column in columns})
        for i in read_instances(LIST)
    ]
    lines = list(scoring.summary(heats, 10))
    assert lines[:3] == [
        "released: 55 of 67 answered, 28 finished, geometric mean 3.49 s",
        "cpsat: 62 of 67 answered, 45 finished, geometric mean 2.05 s",
        "chuffed: 63 of 67 answered, 39 finished, geometric mean 1.96 s",
    ]
    assert [line[-4:] for line in lines[3:]] == ["0.34", "0.41"]
    assert scoring.contradictions(heats) == []


@pytest.mark.parametrize(
    ("output", "code", "objective", "cell"),
    [
        ("z = 3;\n----------\nzz = 0;\nz = -2;\n----------\n", 0, "z", "sat -2 1.00"),
        ("z = 3;\n----------\n==========\n", 0, "z", "optimal 3 1.00"),
        ("z = 3;\n----------\n==========\n", 0, None, "sat - 1.00"),
        ("=====UNSATISFIABLE=====\n", 0, "z", "unsat - 1.00"),
        ("=====UNKNOWN=====\n", 0, "z", "unknown - 1.00"),
        ("", 2, "z", "error - 1.00 no luck"),
    ],
)
def test_a_solvers_output(output, code, objective, cell):
    assert str(read_output(Finished(1, 0, output, code, "no luck\n"), objective)) == cell


def test_the_objective_is_made_an_output_once():
    text = "var 1..3: cost2;\nvar 1..3: cost:: is_defined_var;\nsolve  minimize cost;\n"
    shown = text.replace("cost::", "cost:: output_var::")
    assert objective_name(text) == "cost"
    assert with_objective_shown(text) == with_objective_shown(shown) == shown


DECLARATIONS = """predicate cpsat_table(array [int] of var int: x,array [int] of int: cells);
array [1..2] of int: weights = [2,-1];
var 1..3: x:: output_var;
var 1..3: y;
var {1,2,3}: z ::var_is_introduced :: is_defined_var;
var bool: b;
var int: goal;
array [1..3] of var int: xs:: output_array([1..3]) = [x,y,z];
constraint int_lin_eq([100,10,1,-1],[x,y,z,goal],0):: defines_var(goal);
"""


@pytest.mark.parametrize(
    ("constraints", "greatest"),
    [
        ("int_lin_le(weights,[x,y],0)", 133),
        ("int_lt_reif(x,y,b); bool_clause([b],[])", 233),
        ("set_in_reif(x,{1,3},b); bool_not(b,true)", 233),
        ("bool2int(b,z); array_bool_and([b,true],false)", None),
        ("int_times(x,y,z); int_ne(x,3)", 212),
        ("int_div(x,y,z); int_mod(x,2,y)", 313),
        ("array_int_element(x,[3,1],y); int_min(x,y,z)", 211),
        ("fzn_all_different_int(xs)", 321),
        ("fzn_cumulative(xs,[2,1,z],[1,1,1],2)", 331),
        ("fzn_disjunctive_strict([x,y],[1,2])", 313),
        ("fzn_diffn([x,y],[1,z],[2,2],[3,3])", 313),
        ("cpsat_table([x,y],[1,3,2,1])", 213),
        ("cpsat_circuit(xs,1,false)", 312),
        ("cpsat_circuit(xs,1,true)", 321),
        ("cpsat_inverse(xs,[2,3,1],1,1)", 312),
        ("cpsat_regular(xs,3,[1,2,0,2,0,0],1,2..2)", 211),
    ],
)
def test_cpsat_finds_the_optimum(constraints, greatest):
    items = "".join(f"constraint {call};\n" for call in constraints.split("; "))
    goal = "solve :: int_search(xs,first_fail,indomain_min,complete) maximize goal;\n"
    result = solve(DECLARATIONS + items + goal, 60, "1")
    assert result[:2] == ("unsat" if greatest is None else "optimal", greatest)


def test_cpsat_without_an_objective_and_with_an_unknown_predicate():
    assert solve(DECLARATIONS + "solve satisfy;\n", 60, "1")[:2] == ("sat", None)
    with pytest.raises(NotImplementedError, match="mine"):
        solve(DECLARATIONS + "constraint mine(x);\nsolve satisfy;\n", 60, "1")


def test_the_second_list_has_another_instance_of_each_family():
    pairs = list(zip(read_instances(LIST), read_instances(LARGEST), strict=True))
    assert all((a.folder, a.goal) == (b.folder, b.goal) for a, b in pairs)
    assert all((a.model, a.data) != (b.model, b.data) for a, b in pairs)
