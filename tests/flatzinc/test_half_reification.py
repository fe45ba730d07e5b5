"""A half-reified Boolean becomes its formula just where that keeps the solutions."""

import pytest

import clpgenet
from clpgenet.flatzinc.compiler import compile_flatzinc
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source

START = """
var 1..3: x :: output_var; var 1..3: y :: output_var; var bool: b{shown}; var bool: c; var 0..1: i;
constraint int_lt_imp(x, y, b) :: defines_var(b);
"""
AS_INTEGER = "bool2int(b, i) :: defines_var(i)"
EITHER = "array_bool_or([b, false], c) :: defines_var(c)"


@pytest.mark.parametrize(
    ("uses", "shown", "is_searched", "solutions"),
    [
        (["bool_clause([b], [])"], "", False, 3),
        (["array_bool_or([b], true)"], "", False, 3),
        ([EITHER, "bool_clause([c], [])"], "", False, 3),
        ([AS_INTEGER, "int_lin_le([-2, 1], [i, x], 1)"], "", False, 4),
        (["bool_clause([], [b])"], "", True, 9),
        (["array_bool_or([b], false)"], "", True, 9),
        ([EITHER, "bool_clause([], [c])"], "", True, 9),
        ([AS_INTEGER, "int_lin_le([2, 1], [i, x], 2)"], "", True, 6),
        (["int_eq_imp(x, 1, b)"], "", True, 9),
        (["int_eq_imp(x, 1, b) :: defines_var(b)"], "", True, 9),
        ([], " :: output_var", True, 12),
    ],
)
def test_only_positive_uses_allow_it(tmp_path, uses, shown, is_searched, solutions):
    text = START.format(shown=shown) + "".join(f"constraint {use};" for use in uses)
    path = tmp_path / "model.fzn"
    path.write_text(f"{text} solve satisfy;")
    model = compile_flatzinc(Source("model", path.read_text()), Deadline())
    assert ("b" in [variable.name for variable in model.variables]) == is_searched
    assert len(clpgenet.solve_file(path, solver="lcg", all_solutions=True).solutions) == solutions
