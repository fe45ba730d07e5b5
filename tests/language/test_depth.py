"""Programs reach the stated depths, and the host's settings are left alone meanwhile."""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import clpgenet
from clpgenet.source.errors import ClpError
from clpgenet.source.trampoline import complete, each

N = 990
DECLARED = "enum E = {a, b}; var x in 1..3; let same(v) = v; "
# Each says that x is 2. `@` stands for x, either plain or through a call.
NESTED = {
    "brackets": "(" * N + "@" + ")" * N + " = 2;",
    "not": "not " * N + "@ = 2;",
    "minus": "- " * N + "@ = 2;",
    "built-ins": "abs(" * N + "@" + ")" * N + " = 2;",
    "calls": "same(" * N + "@" + ")" * N + " = 2;",
    "if": "(" + "if false then 0 else " * N + "@) = 2;",
    "forall": "forall i in 1..1: " * N + "@ = 2;",
    "exists": "exists i in 1..1: " * N + "@ = 2;",
    "generators": "forall " + "i in 1..1, " * N + "j in 2..2: @ = j;",
    "and": "(true and " * (N // 2) + "@ = 2" + ")" * (N // 2) + ";",
    "wishes": "if false then true else " * N + "prefer(@ = 2);",
    "lists": "@ = sum(same(" + "[" * N + "2" + "]" * N + "));",
    "lists of members": "var e in E; e in " + "[" * N + "b" + "]" * N + "; @ = e;",
    "chosen lists": "(" + "if x = 1 then [1] else " * N + "[@])[1] = 2;",
    "sum of chosen lists": "sum(" + "if x = 1 then [1] else " * N + "[@]) = 2;",
}


@pytest.fixture(autouse=True)
def settings_cannot_change(monkeypatch):
    assert sys.getrecursionlimit() < 5000
    monkeypatch.delattr(sys, "setrecursionlimit")
    monkeypatch.delattr(gc, "disable")


@pytest.mark.parametrize("x", ["x", "same(x)"])
@pytest.mark.parametrize("form", NESTED)
def test_expressions_nest_to_the_limit(form, x):
    result = clpgenet.solve(DECLARED + NESTED[form].replace("@", x), solver="lcg")
    assert result.solutions[-1]["x"] == 2


def test_a_deep_goal_is_worded():
    result = clpgenet.solve(DECLARED + "(" * N + "x" + ")" * N + " = 4;", explain=True)
    assert [goal["text"].count("(") for goal in result.conflict] == [N]


def test_an_error_deep_down_has_its_own_place():
    with pytest.raises(ClpError, match="unknown name `y`") as raised:
        clpgenet.solve("(" * N + "y" + ")" * N + " = 2;")
    assert raised.value.column == N + 1


@pytest.mark.parametrize(
    "text",
    [
        "let f(i) = if i = 1 then 2 else f(i - 1); x = f(50000);",
        "let f(i) = if i = 1 then 2 else max(f(j) for j in [i - 1]); x = f(50000);",
        "r(i) :- if i = 1 then prefer(x = 2) else r(i - 1); r(50000);",
        "let chain(i) = if i = 1 then [2] else [0, chain(i - 1)]; x = sum(same(chain(50000)));",
    ],
    ids=["function", "loop", "wish", "list"],
)
def test_rules_recurse_to_the_limit_on_any_thread(text):
    with ThreadPoolExecutor(1) as pool:
        result = pool.submit(clpgenet.solve, DECLARED + text).result()
    assert result.solutions[-1]["x"] == 2


def test_a_data_file_nests_to_the_limit(tmp_path):
    (data := tmp_path / "deep.dzn").write_text("n = " + " + ".join(["1"] * N) + ";")
    assert clpgenet.solve("param n; var x in n..n;", data=[data]).solutions == [{"x": N}]


def test_a_caller_on_the_trampoline_may_handle_an_error():
    def inverse(n):
        if not (yield n):
            raise ClpError("zero")
        return 1 / n

    def or_none(n):
        try:
            return (yield each([inverse(n)]))
        except ClpError:
            return None

    assert complete(each(map(or_none, [2, 0, 4]))) == [[0.5], None, [0.25]]
