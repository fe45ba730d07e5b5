"""A look-up in constants is one small node, and means the same to every solver."""

import pickle
from itertools import product

import pytest

import clpgenet
from clpgenet.flatzinc.compiler import compile_flatzinc
from clpgenet.model import arithmetic
from clpgenet.model.arithmetic import element
from clpgenet.model.expressions import Element, Lookup
from clpgenet.model.traversal import fold, shape
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source
from tests.support.harness import model_of

MATRIX = "param d = [[i * j + i for j in 1..30] for i in 1..30]; var x[1..4] in 1..30;"
FORMS = {
    "row": ("d[2, x[i]]", 30),
    "column": ("d[x[i], 2]", 30),
    "matrix": ("d[x[i], x[i + 1]]", 900),
    "named row": ("row(i)[x[4]]", 900),
    "cube": ("cube[x[i], x[4], x[i + 1]]", 27_000),
    "decimals": ("tenths[x[i]]", 30),
    "field": ("t[x[i]].b", 30),
}
EXTRAS = """let row(i) = d[x[i]]; param cube = [d for k in 1..30];
    param tenths = [0.1 * k for k in 1..30]; param t: {a, b} = [(k, 2 * k) for k in 1..30];"""


def nodes_of(model):
    nodes = {}
    for goal in model.goals:
        fold(goal, lambda node, _: None, nodes)
    return list(nodes)


@pytest.mark.parametrize("form", FORMS)
def test_look_ups_share_one_table_which_is_gone_through_once(form, monkeypatch):
    made, make = [], arithmetic.constant_array
    monkeypatch.setattr(arithmetic, "constant_array", lambda xs: made.append(xs) or make(xs))
    text, size = FORMS[form]
    goals = f"forall i in 1..3: {text} > 1; forall i in [1]: {text} < 9;"
    nodes = nodes_of(model_of(MATRIX + EXTRAS + goals))
    lookups = [node for node in nodes if type(node) is Lookup]
    assert len(lookups) == 4
    assert len(nodes) <= 16
    assert len(made) == 1
    assert len({id(node.table) for node in lookups}) == 1
    assert (type(lookups[0].table), len(lookups[0].table)) == (tuple, size)


def test_flatzinc_shares_a_table_too():
    text = """array [1..3] of int: t = [5, 9, 7]; var 1..3: i; var 1..3: j; var 5..7: a;
        var 5..7: b; constraint array_int_element(i, t, a);
        constraint array_int_element(j, [5, 9, 7], b); solve satisfy;"""
    nodes = nodes_of(compile_flatzinc(Source("m.fzn", text), Deadline()))
    one, other = [node.table for node in nodes if type(node) is Lookup]
    assert one is other
    assert one == (5, 9, 7)


def test_a_look_up_picks_the_nearest_end_and_is_told_apart_by_its_constants():
    x, y = model_of("var x, y in 0..9;").variables
    node = element(x, [4, True, 6], 2)
    assert [node.apply([index]) for index in range(7)] == [4, 4, 4, 1, 6, 6, 6]
    assert shape(node, [x]) == shape(element(y, [4, 1, 6], 2), [y])
    assert shape(node, [x]) != shape(element(x, [4, 1, 7], 2), [x])
    assert shape(node, [x]) != shape(element(x, [4, 1, 6], 1), [x])
    assert pickle.loads(pickle.dumps(node)).parameters == node.parameters
    assert type(element(x, [4, y], 1)) is Element


@pytest.mark.parametrize(
    "solver", ["auto", "guided", "lcg", "fd", "cpsat", "genet", "lazy", "full"]
)
def test_every_solver_agrees_with_brute_force(solver):
    d, cost = [[3, 9, 4], [7, 2, 8], [6, 5, -1]], [10, 2, 7]
    text = """param d; param cost; var a, b, c in 0..4;
        d[a, b] + cost[c] >= d[c, 2] + 3; minimize d[b, a] * cost[c] + d[1, c];"""
    best = min(
        d[b][a] * cost[c] + d[0][c]
        for a, b, c in product(range(3), repeat=3)
        if d[a][b] + cost[c] >= d[c][1] + 3
    )
    result = clpgenet.solve(text, {"d": d, "cost": cost}, solver=solver, max_cycles=2000)
    assert result.objective == best
