"""Damaged text gives an answer or a located error, and never another exception."""

import re
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import clpgenet
from tests.support.harness import PROGRAMS, seeded

PIECES = [
    *"()[]{},;:.%\"'-+*^=<>|\n\0é",
    *["..", "::", ":-", "/*", "0", "-1", "1", "2", "7", "1.5", "1e999", "9" * 18, "9" * 30, "[]"],
    *["x", "n", "not", "in", "or", "forall", "if", "var", "true", "null", "sum", "p", "e", "EOF"],
]
DATA_PROGRAM = """enum Colour = {red, blue}; param nodes; param edges; var c[1..nodes] in Colour;
    forall (u, v) in edges: c[u] != c[v];"""
DATA = {
    ".json": '{"nodes": 3.0, "edges": [[1, "blue"], [2, 3]], "other": {"a": null}}',
    ".dzn": "% graph\nnodes = 3; s = {1, 2}; r = 1..2; m = [| 1, 2 | 2, 3 |];\n"
    "edges = array2d(1..2, 1..2, [1, blue, 2, 3]);",
    ".col": "c graph\np edge 3 2\ne 1 2\ne 2 3\n",
    ".hcp": "NAME : g\nDIMENSION : 3\nEDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION\n"
    "1 2\n2 3\n-1\nEOF\n",
}
FLATZINC = """predicate clpgenet_table(array [int] of var int: x);
array [1..2] of int: k = [1, -1];
set of int: s = {1, 3};
var 1..3: x :: output_var;
var {1, 2, 5}: y;
var int: z :: is_defined_var;
var int: w;
var bool: b :: output_var;
var bool: c = true;
array [1..2] of var int: xs :: output_array([1..2]) = [x, y];
constraint int_lin_le_reif(k, xs, 0, b) :: defines_var(b);
constraint int_lin_eq([2, 1, -1], [x, xs[2], z], 0) :: defines_var(z);
constraint array_var_int_element(x, [y, z, 4], w);
constraint bool_clause([b], [c]);
constraint set_in(x, s);
constraint int_pow(x, 2, 9);
constraint clpgenet_table(xs, [3, 5, 1, 1], 2);
constraint clpgenet_circuit([2, 1], 1);
solve :: int_search(xs, input_order, indomain_min, complete) minimize z;
"""


def mutated(text, random):
    tokens = re.findall(r"\w+|\s+|.", text)
    for _ in range(random.choice([1, 1, 2, 3])):
        place = random.choice([n for n, token in enumerate(tokens) if not token.isspace()])
        alike = [token for token in tokens if token.isidentifier() == tokens[place].isidentifier()]
        new = random.choice([random.choice(PIECES), random.choice(alike), random.choice(alike), ""])
        tokens[place : place + random.choice([0, 1, 1, 1, 3])] = [new]
    return "".join(tokens)


def assert_answer_or_located_error(solve):
    try:
        with warnings.catch_warnings(action="ignore"):
            result = solve()
    except clpgenet.ClpError as error:
        assert error.line is not None or "is not a text file" in error.message, error
    else:
        assert result.status in ("sat", "optimal", "unsat", "unknown")


@pytest.mark.parametrize("path", sorted(PROGRAMS.glob("*.clp")), ids=lambda path: path.stem)
@seeded(60)
@given(random=st.randoms(use_true_random=True))
def test_programs(path, random):
    text = mutated(re.sub("%.*", "", path.read_text()), random)
    assert_answer_or_located_error(lambda: clpgenet.solve(text, time_limit=0.3))


@pytest.mark.parametrize("suffix", DATA)
@seeded(400)
@given(random=st.randoms(use_true_random=True))
def test_data(suffix, tmp_path, random):
    path = tmp_path / f"data{suffix}"
    path.write_text(mutated(DATA[suffix], random), encoding="utf-8")
    assert_answer_or_located_error(lambda: clpgenet.solve(DATA_PROGRAM, data=path, time_limit=0.3))


@seeded(1500)
@given(random=st.randoms(use_true_random=True))
def test_flatzinc(tmp_path, random):
    path = tmp_path / "model.fzn"
    path.write_text(mutated(FLATZINC, random), encoding="utf-8")
    assert_answer_or_located_error(lambda: clpgenet.solve_file(path, time_limit=0.3))


def test_the_undamaged_texts_are_valid(tmp_path):
    for suffix, text in DATA.items():
        (tmp_path / f"data{suffix}").write_text(text)
        assert clpgenet.solve(DATA_PROGRAM, data=tmp_path / f"data{suffix}").status == "sat"
    (tmp_path / "model.fzn").write_text(FLATZINC)
    assert clpgenet.solve_file(tmp_path / "model.fzn").objective == 11
