"""The global constraints as a user meets them: corners, errors, explanations and traces."""

import pytest

from tests.support.commands import clpgenet
from tests.support.harness import COMPLETE, count, error_of

HUGE = 2**61


@pytest.mark.parametrize("solver", COMPLETE)
@pytest.mark.parametrize(
    ("text", "solutions"),
    [
        ("var s[1..2] in 0..2; cumulative(s, [3, 0], [1, 5], 1);", 9),
        ("var s[1..2] in 0..2; var d in -1..1; not cumulative(s, [2, d], [1, 1], 1);", 14),
        ("var c in -1..1; cumulative([], [], [], c);", 2),
        ("var s in 0..3; var d in -1..1; disjunctive([0, s], [3, d]);", 5),
        ("var x, w in 0..2; diffn([0, x], [0, 1], [3, w], [3, 1]);", 3),
        ("var n[0..2] in 0..2; subcircuit(n);", 6),
        ("var n[1..4] in 1..4; subcircuit(n);", 21),
        ("var a[1..3] in 0..9; var b[4..6] in 0..9; inverse(a, b);", 6),
        ("var x[1..4] in 0..2; regular(x, [(1, 0, 1), (1, 1, 2), (2, 0, 1)], 1, [1, 2]);", 8),
        ("var x[1..2] in 0..2; regular(x, [], 1, [1]);", 0),
        ("var b[1..3] in 0..3; var load[1..2] in 0..4; binpacking(b, [1, 2, 3], load);", 4),
        ("count(a) :- a > 1; prefer(a) :- a < 3; var x in 1..3; count(x); prefer(x);", 1),
    ],
)
def test_a_corner(text, solutions, solver):
    assert count(text, solver) == solutions


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("disjunctive(x, [1, 2, 3])", "`durations` has 3 values; expected 2"),
        ("cumulative(x, x, [1], 1)", "`uses` has 1 value"),
        ("diffn(x, x, x, [])", "`heights` has 0 values; expected 2"),
        ("binpacking(x, [1, 2, 3], x)", "`sizes` has 3 values; expected 2"),
        ("inverse(x, [1, 2, 3])", "`ys` has 3 values; expected 2"),
        ("lex_less(x, [1, 2, 3])", "`ys` has 3 values; expected 2"),
        ("lex_lesseq(x, [1, 2, 3])", "`ys` has 3 values; expected 2"),
        ("regular(x, [(1, 1, 1), (1, 1, 2)], 1, [1])", "state 1 has two moves for the value 1"),
        ("regular(x, [(1, 1, 1)], x[1], [1])", "`start` must be constant"),
        ("binpacking(x, x, x)", "`sizes` must be constant"),
        (f"cumulative(x, [{HUGE}, 1], x, 1)", "64"),
        (f"cumulative(x, x, [{HUGE}, 1], 1)", "64"),
        (f"diffn(x, x, x, [{HUGE}, 1])", "64"),
        (f"binpacking(x, [{HUGE}, 1], x)", "64"),
    ],
)
def test_a_bad_argument_is_a_located_error(call, message):
    error = error_of(f"var x[1..2] in 1..3;\n  {call};")
    assert message in error.message
    assert (error.line, error.column) == (2, 3)


@pytest.mark.parametrize(
    "call",
    [
        "cumulative(x, [3, 3], [2, 2], 3)",
        "not regular(x, [(1, 1, 1), (1, 2, 1)], 1, [1])",
        "nvalue(x) = 3",
    ],
)
@pytest.mark.parametrize("flag", ["--explain", "--trace"])
def test_a_call_is_printed_as_it_was_written(tmp_path, flag, call):
    path = tmp_path / "model.clp"
    path.write_text(f"var x[1..2] in 1..2;\n{call};")
    done = clpgenet(path, flag)
    assert call.removeprefix("not ") in done.stdout + done.stderr
