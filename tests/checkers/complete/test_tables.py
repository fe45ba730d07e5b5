"""The table propagator, audited, against the same tables and look-ups as clauses."""

from itertools import product
from random import Random

import pytest

import clpgenet
from clpgenet.checkers.complete.loading import tables, variables
from clpgenet.checkers.complete.propagators.table import Table
from tests.support.searches import finish, search_of


def numbers(random, size, low, high):
    return [random.randint(low, high) for _ in range(size)]


def rows(random):
    scopes = ["x[1], x[2], x[3]", "x[2], x[3] + 1, -x[4]", "x[4], x[1], x[1]", "x[3], 2, x[4]"]
    goals = [
        f"table([{scope}], {random.sample(list(product(range(-3, 4), repeat=3)), 170)})"
        for scope in scopes
    ]
    return f"var x[1..4] in -3..3; {goals[0]}; {goals[1]}; {goals[2]} or {goals[3]};"


def records(random):
    """Three fields under one index, which may be out of range."""
    fields = "".join(f"param {name} = {numbers(random, 12, -5, 90)};" for name in "abc")
    return f"""{fields} var i, j in 0..13; a[i] <= b[j]; c[i] != c[13 - j] or i = 0;
        a[j] + b[i] > 60;"""


def matrix(random):
    grid = [numbers(random, 5, 0, 200) for _ in range(5)]
    return f"""param d = {grid}; var x[1..4] in [1, 2, 4, 5];
        d[x[1], x[2]] + d[x[2], x[3]] + d[x[3], x[4]] + d[x[4], x[4]] <= 330;"""


def listing(text):
    return sorted(tuple(found.assignment) for found in finish(search_of(text)))


@pytest.mark.parametrize("most_encoded", [0, variables.MOST_ENCODED])
@pytest.mark.parametrize("family", [rows, records, matrix])
def test_it_has_the_solutions_that_clauses_have(family, most_encoded, audit, monkeypatch):
    texts = [family(Random(seed)) for seed in range(4)]
    expected = list(map(listing, texts))
    monkeypatch.setattr(tables, "MOST_ROWS_AS_CLAUSES", 2)
    monkeypatch.setattr(tables, "_FEW_RESULTS", min(most_encoded, 8))
    monkeypatch.setattr(variables, "MOST_ENCODED", most_encoded)
    assert list(map(listing, texts)) == expected
    assert any(expected)
    assert audit.seen[Table]


def test_an_undone_look_up_takes_its_column_with_it(monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS_AS_CLAUSES", 2)
    session = clpgenet.Session(solver="lcg")
    session.add("param a = [5, 9, 7, 3]; param b = [1, 2, 3, 4]; var i in 1..4; a[i] + i > 9")
    session.add("b[i] * a[i] < 18")
    assert session.solve().status == "unsat"
    session.undo()
    session.add("b[i] * a[i] > 18")
    assert session.solve().solutions == [{"i": 3}]


def test_a_long_look_up_needs_no_literal_for_each_place():
    search = search_of("""param a = [i * i mod 1009 for i in 1..5000]; var x[1..3] in 1..5000;
        a[x[1]] + a[x[2]] + a[x[3]] = 2999;""")
    assert finish(search, 1)
    assert search.checker.engine.variable_count < 50
