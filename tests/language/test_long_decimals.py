"""Where decimals are why an expression could leave 64 bits, the refusal says so."""

import pytest

import clpgenet
from tests.support.harness import error_of

DISTANCES = """param d = [812.345678901234567 + i for i in 0..66];
    var next[1..67] in 1..67; var on[1..67] in 0..1; var x in 0..1000;"""


@pytest.mark.parametrize(
    "text",
    [
        "minimize sum(d[next[i]] for i in 1..67);",
        "minimize sum(d[i] * on[i] for i in 1..67);",
        "forall i in 1..67: prefer(on[i] = 1, d[i]);",
        "d[1] * x < 5;",
        "d[next[1]] * x <= 7;",
        "d[next[1]] <= 1000 * x;",
        "(d[1] * on[1]) * (d[2] * on[2]) < 1;",
    ],
)
def test_the_decimals_are_named(text):
    error = error_of(DISTANCES + text)
    assert "15 decimal places, as in 812.345678901234567, this could leave 64" in error.message
    assert "round the decimals" in error.message
    assert error.span


def test_one_decimal_can_be_too_long():
    message = error_of("var x in 0..1; 0.30000000000000004441 * x < 1;").message
    assert "20 decimal places, as in 0.30000000000000004441" in message


def test_decimals_are_not_blamed_for_wide_domains():
    assert "decimal" not in error_of("var y in 0..10^17; 0.5 * y * y < 1;").message


def test_the_advice_works():
    text = "minimize sum(round(100 * d[i]) * 0.01 * (1 - on[i]) for i in 1..67); on[1] = 0;"
    assert float(clpgenet.solve(DISTANCES + text).objective) == 812.35
