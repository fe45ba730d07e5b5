"""Past a limit the refusal is clear, under a memory cap. Below the limits, large inputs work."""

import resource
import subprocess

import pytest

import clpgenet
from tests.support.commands import SCRIPTS

CAP = 2 * 1024**3


def capped(text, *arguments):
    return subprocess.run(
        [SCRIPTS / "clpgenet", "-", *arguments],
        input=text,
        capture_output=True,
        text=True,
        timeout=120,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    )


REFUSED = {
    "variables": ("var x[1..10^12] in 1..2;", "more than 2,000,000 variables"),
    "empty rows": ("var x[1..10^12, 1..0] in 1..2;", "more than 2,000,000 variables"),
    "power": ("param p = 9^9^9^9;", "does not fit in 64 bits"),
    "literal": (f"param p = {'9' * 5000};", "does not fit in 64 bits"),
    "loop": ("var x in 1..2; forall i in 1..10^15: x != i;", "steps to expand"),
    "two loops": ("forall i in 1..10^6, j in 1..10^6: true;", "steps to expand"),
    "nested loops": ("forall i in 1..10^5: forall j in i..10^5: true;", "steps to expand"),
    "constraints": ("var x, y in 1..2; forall i in 1..10^7: x != y;", "4,000,000 constraints"),
    "list": ("param p = sum(1..10^15);", "more than 10,000,000 items"),
    "recursion": ("var x in 1..2; r(i) :- x > 0 and r(i + 1); r(1);", "calls deep"),
    "recursion in a sum": (
        "var x in 1..2; r(i) :- sum(r(j) for j in [i + 1]) > x; r(1);",
        "`r`",
    ),
    "branching recursion": (
        "var x in 1..2; r(i, d) :- d = 0 or x > 0 and r(2*i, d-1) and r(2*i+1, d-1); r(1, 40);",
        "1,000,000 different rule calls",
    ),
    "endless wishes": ("var x in 1..2; r :- prefer(x = 1) and r; r;", "calls deep"),
    "endless function": ("var x in 1..2; let f(i) = x + f(i + 1); f(1) = 1;", "calls deep"),
    "growing argument": ("var x in 1..2; r(a) :- x > 0 and r([a]); r(1);", "calls deep"),
    "brackets": ("(" * 50_000 + "true" + ")" * 50_000 + ";", "nested more than 1,000 deep"),
    "negations": ("not " * 50_000 + "true;", "nested more than 1,000 deep"),
    "generators": ("forall " + "i in 1..1, " * 5_000 + "j in 1..1: true;", "nested more"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(name):
    text, message = REFUSED[name]
    done = capped(text)
    assert done.returncode == 2
    assert done.stderr.startswith("<stdin>:1:")
    assert message in done.stderr.split("\n")[0]
    assert len(done.stderr) < 600


@pytest.mark.parametrize("solver", ["genet", "lazy", "full"])
def test_the_papers_network_refuses_a_huge_domain(solver):
    done = capped("var x, y in 0..10^9; x < y;", "-s", solver)
    assert done.returncode == 2
    assert "`x` has 1,000,000,001 values" in done.stderr
    assert "--solver auto" in done.stderr


def test_the_papers_network_refuses_too_many_nodes():
    done = capped("var x[1..900] in 1..10^6; forall i in 2..900: x[i] != x[i-1];", "-s", "lazy")
    assert done.returncode == 2
    assert "more than 50,000,000 nodes" in done.stderr


@pytest.mark.parametrize("solver", ["auto", "lazy", "full", "fd", "lcg"])
def test_a_written_out_sum_of_10000_terms(solver):
    terms = " + ".join(f"x[{i}]" for i in range(1, 10_001))
    result = clpgenet.solve(f"var x[1..10000] in 0..1; {terms} = 7000;", solver=solver)
    assert sum(result.solutions[0]["x"]) == 7000


@pytest.mark.parametrize("solver", ["auto", "lazy", "fd"])
def test_100000_choice_points(solver):
    text = "var x[0..10^5] in 1..3; forall i in 1..10^5: x[i] != x[i-1] or x[i] = 1;"
    assert clpgenet.solve(text, solver=solver).status == "sat"


@pytest.mark.parametrize("solver", ["auto", "lazy", "fd"])
@pytest.mark.parametrize(
    "rules",
    [
        "r(i) :- i = 0; r(i) :- i > 0 and x[i] != x[i-1] and r(i - 1); r(10000);",
        "r(i) :- i > 0 and (x[i] = x[i-1] or r(i - 1)); not r(10000);",
        "r(i) :- i = 0 or x[i] + x[i-1] = 9 or x[i] != x[i-1] and r(i - 1); r(10000);",
    ],
    ids=["clauses", "negated", "nested"],
)
def test_a_rule_10000_calls_deep(rules, solver):
    (solution,) = clpgenet.solve(f"var x[0..10000] in 1..3; {rules}", solver=solver).solutions
    assert all(a != b for a, b in zip(solution["x"], solution["x"][1:], strict=False))


def test_a_loop_that_slows_down_is_not_refused():
    text = "var x in 0..10^9; x = sum(1 for i in 1..400000, j in 1..400000 div i where j = 1);"
    assert clpgenet.solve(text).solutions == [{"x": 400_000}]
