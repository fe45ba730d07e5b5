import pytest

from tests.support.harness import error_of

DECLARED = "var x, y in 1..3; var a[1..2] in 1..3;\n"


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("x #= y;", "write `=`"),
        ("x #\\= y;", "write `!=`"),
        ("x <> y;", "write `!=`"),
        ("x =< y;", "write `<=`"),
        ("x #=< y;", "write `<=`"),
        ("x = 1 => y = 1;", "write `->`"),
        ("x = 1 \\/ y = 1;", "write `or`"),
        ("x = 1 || y = 1;", "write `or`"),
        ("x = 1 /\\ y = 1;", "write `and`"),
        ("x = 1 && y = 1;", "write `and`"),
        ("x = 1 AND y = 1;", "write `and`"),
        ("x = 1 OR y = 1;", "write `or`"),
        ("!(x = 1);", "write `not`"),
        ("x / 2 = 1;", "write `div`"),
        ("x % 2 = 1;", "write `mod`"),
        ("y = x % 2;\nx > 1;", "write `mod`"),
        ("(x % 2) = 1;\nx > 1;", "write `mod`"),
        ("x % y = 1;\nminimize x;", "write `mod`"),
        ("x ** 2 = 4;", "write `^`"),
        ("x = 1.", "end a statement with `;`"),
        ("constraint x = 1;", "leave out `constraint`"),
        ("constraint (x = 1);", "leave out `constraint`"),
        ("constraint forall(i in 1..2)(a[i] = 1);", "leave out `constraint`"),
        ("solve satisfy;", "leave out `solve satisfy`"),
        ("solve minimize x;", "leave out `solve`"),
        ("var 1..3: z;", "`var x in 1..9;`"),
        ("x in {1, 2};", "square brackets"),
        ("/* never closed", "never closed"),
        ("all_different(a);", "did you mean `alldifferent`?"),
        ("minimise x;", "did you mean `minimize`?"),
        ("X = 1;", "did you mean `x`?"),
        ("a(1) = 1;", "write `a[...]`"),
    ],
)
def test_habits_get_a_hint(text, advice):
    error = error_of(DECLARED + text)
    assert advice in error.message
    assert error.line >= 2


@pytest.mark.parametrize(
    ("text", "message", "column"),
    [
        ("x = ;", "expected an expression, found `;`", 5),
        ("x = (1 + 2;", "expected `,` or `)`, found `;`", 11),
        ("x = 1", "expected `;` or an operator, found the end of the text", 6),
        ("x = a;", "expected an integer, found a list", 1),
        ("x = 1 and y;", "expected a truth value, found an integer", 11),
        ("x[1] = 1;", "too many indices", 1),
        ("x in 1..y;", "the end of a range must be constant", 6),
        ("x ^ -1 = 1;", "the exponent -1 is negative", 1),
        ("x = min([]);", "an empty list", 5),
        ("alldifferent(x, y);", "put the items in a list", 1),
        ("table(a, [(1, 2, 3)]);", "row 1 has 3 values; expected 2", 1),
        ("table(a, [(1, x)]);", "a row must be constant", 1),
        ("forall (i, j) in [1]: true;", "expected items of 2 values each", 18),
        ("forall i in 1..0: z > 1;", "unknown name `z`", 19),
        ("unused(i) :- z > i;", "unknown name `z`", 14),
        ("r(i) :- true; r(1, 2);", "`r` takes 1 argument, found 2", 15),
        ("r(i) :- x > 1 and r(i); r(1);", "calls itself with the same arguments", 19),
        ("r[1] :- true;", "expected a name", 1),
        ("param p = x;", "expected a constant", 11),
        ("var z[3] in 1..2;", "expected a range, as in `1..3`", 7),
        ("minimize x; maximize y;", "at most one objective", 22),
    ],
)
def test_an_error_says_what_and_where(text, message, column):
    error = error_of(DECLARED + text)
    assert message in error.message
    assert (error.line, error.column) == (2, column)


def test_an_undeclared_parameter_suggests_the_nearest():
    assert "did you mean `size`?" in error_of("param size = 1;", params={"sise": 2}).message
