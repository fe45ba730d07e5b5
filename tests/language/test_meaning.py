import pytest

import clpgenet
from clpgenet.model.traversal import fold
from tests.support.harness import count, model_of, program


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("0^0", 1),
        ("7 - 2 - 1", 4),
        ("-7 div 2", -4),
        ("-7 mod 2", 1),
        ("-7 quot 2", -3),
        ("-7 rem 2", -1),
        ("2 * 3 mod 4", 2),
        ("1 + if true then 2 else 3 + 10", 3),
        ("(false -> false -> false) + (true or true and false)", 2),
        ("(not 1 = 2) + (1 < 2 <= 2) + (2 not in 1..3)", 2),
        ("0 + (true and forall i in 1..2: i > 0 and i < 2)", 0),
        ("0 + (forall i in 1..2:-i < 0)", 1),
        ("[[1, 2], [3, 4],][2][1] + (5, 6)[2]", 9),
        ("sum(i * j for i in 1..3 where i != 2, j in i..3)", 15),
        ("sum(a - b for (a, b) in [(5, 1), (7, 2)])", 9),
        ("len([[1, 2, 3], [4]]) + len(3..1) + len(1..10^12) div 10^12", 3),
        ("max(1, 5, 3) + min([[4], [2, 9]]) + max(1..10^12) div 10^12", 8),
        ("array(0..2, [7, 8, 9])[0]", 7),
        ("1 /* one */ + % two\n 2", 3),
        ("(1 ≤ 2) + (2 ≥ 2) + (1 ≠ 2) + (\u22121 == -1)", 4),
    ],
)
def test_constant_expressions(expression, value):
    solved = clpgenet.solve(f"var x in -1000..1000; x = ({expression});")
    assert solved.solutions == [{"x": value}]


@pytest.mark.parametrize(
    ("text", "solutions"),
    [
        ("", 1),
        ("var größe, 数, मान in 1..2; größe < 数 and मान = 1;", 1),
        ("var x in 1..3; low(x); low(a) :- a < 3;", 2),
        ("var x in 1..3; big :- x > 1; big;", 2),
        ("var x in 1..3; abs(a) :- a = 1; abs(x);", 1),
        ("var x in 0..2; 6 div (x - x) = 0;", 0),
        ("var x in 0..2; 0 * (6 div x) = 0;", 2),
        ("var x in 0..2; any(a) :- a = 1 or true; any(6 div x);", 3),
        ("var i in 0..3; var y in 1..9; y in [[1, 2], [3]][i];", 3),
        ("var i in 0..3; var y in 1..4; y not in [[1, 2], [3]][i];", 5),
        ("var i in 0..2; var m[1..2, 1..2] in 1..2; alldifferent(m[i]);", 16),
        ("var i in 1..3; len([[1], [1, 2]][i]) = 2;", 1),
        ("var i in 1..3; [[1], [1, 2]][i, 2] = 2;", 1),
        ("var i in 0..2; var a in 0..1; [a = 1, a = 0][i];", 2),
        ("var c in 0..1; var y in 1..3; y in (if c = 1 then [1] else 2..3);", 3),
        ("var i in 1..3; sum(v for v in [[1, 2], [3, 4]][i]) = 7;", 1),
        ("var s[1..1] in 0..2; circuit(s);", 1),
        ("var x in 0..3000000000; x * x = 9000000000000000000;", 1),
    ],
)
def test_corners(text, solutions):
    assert count(text) == solutions


def test_enums_print_by_name():
    text = "enum C = {red, green}; var a[C] in C; var n in [red, green]; a[red] > a[green]; n = 2;"
    assert clpgenet.solve(text).solutions == [{"a": ["green", "red"], "n": 2}]


def size(model):
    nodes = {}
    for goal in model.goals:
        fold(goal, lambda node, parts: None, nodes)
    return len(nodes)


def test_calls_are_shared():
    assert size(model_of(program("hamiltonian_path"))) < 10 * 30 * 3
    text = (
        "var x in 0..9; r(a, n) :- n = 0 or a > n and r(a + 1, n - 1) or r(1 + a, n - 1) and a = n;"
    )
    assert size(model_of(text + "r(x, 60);")) < 60 * 10


def test_alldifferent_stays_whole():
    assert len(model_of(program("queens"), n=1000).goals) == 3


def test_a_looked_up_condition_keeps_the_order_and_the_rest_of_the_condition():
    edges = [(a, (a * a) % 7) for a in range(50)]
    text = """param edges; var x[0..6, 1..2] in 0..999;
        forall u in 0..6: forall near in [[a for (a, b) in edges where (a = u or u = b) and a > 2]]:
            x[u, 1] = sum(near) and x[u, 2] = near[1];"""
    near = [[a for a, b in edges if u in (a, b) and a > 2] for u in range(7)]
    solved = clpgenet.solve(text, {"edges": edges})
    assert solved.solutions == [{"x": [[sum(items), items[0]] for items in near]}]
