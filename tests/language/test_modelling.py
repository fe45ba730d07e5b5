"""`let`, `show`, local variables, heads, wishes, members and decimals."""

import json
import tomllib
import warnings
from decimal import Decimal
from random import Random

import pytest

import clpgenet
from tests.support import commands
from tests.support.harness import COMPLETE, PAPER, ROOT, SOLVERS, assert_agrees, count, error_of
from tests.support.modelling import ModellingGenerator

CASES = tomllib.loads((ROOT / "tests" / "modelling_cases.toml").read_text())
STAFF = "enum N = {ann, bob}; enum D = {mon, tue, wed}; var x[N, D] in 0..1; var d in D;\n"


def by_name(case):
    return case["name"]


def best(text, **options):
    return clpgenet.solve(text, **options).solutions[-1]


def printed(text, *options):
    return commands.clpgenet("-", *options, stdin=text).stdout.splitlines()


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("case", CASES["case"], ids=by_name)
def test_the_corners(case, solver):
    if "1000000" in case["program"] and solver in PAPER:
        assert "needs a node for each" in error_of(case["program"], solver=solver).message
        return
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = clpgenet.solve(case["program"], solver=solver, all_solutions=True, max_cycles=2000)
    located = [w for w in caught if str(w.message).startswith("<program>:1:")]
    assert bool(located) == case.get("warns", False)
    assert result.status != "unsat"
    assert result.complete or solver not in COMPLETE
    if "optimum" in case:
        assert not result.complete or str(result.objective) == case["optimum"]
    else:
        found = len({json.dumps(solution) for solution in result.solutions})
        assert found == len(result.solutions) <= case["solutions"]
        assert found == case["solutions"] or not result.complete


@pytest.mark.parametrize("case", CASES["error"], ids=by_name)
def test_the_corners_that_are_errors(case):
    assert error_of(case["program"]).line == 1


@pytest.mark.parametrize("solver", SOLVERS)
def test_random_programs_agree_with_brute_force(solver):
    for seed in range(150 if solver == "lcg" else 30):
        random = Random(f"{solver} {seed}")
        assert_agrees(ModellingGenerator(random).whole_program(seed % 2 == 1), solver)


def test_what_is_shown_has_its_own_type():
    text = """enum C = {red, "sky blue"}; var x in 0..0; var c in C; c != red;
        let price = 18.50 * (x + 1); let ok = x = 0; let q = 6 div x; let same = [c, red][x + 1];
        let grid[i in 0..1, k in C] = i * k; show price, ok, q; show same, grid, price;"""
    assert best(text) == {
        "price": Decimal("18.5"),
        "ok": True,
        "q": None,
        "same": "sky blue",
        "grid": [[0, 0], [1, 2]],
    }
    assert printed(text)[:4] == ["price = 18.5", "ok = true", "q = undefined", "same = sky blue"]


def test_arithmetic_on_a_member_gives_a_number():
    text = STAFF + "d = tue; let v = [d + 0, 1 * d, sum([d]), max([d]), -(-d)]; show v;"
    assert best(text) == {"v": [2, 2, 2, "tue", 2]}


def test_undefined_is_one_value():
    assert count("var i in -2..3; let picked = [7, 8][i]; show picked;") == 3


def test_a_bracket_after_a_slice_indexes_the_slice():
    text = "param m = array(0..2, [[1, 2], [3, 4], [5, 6]]); param r = 1..2;"
    shown = "let a = m[r][1]; let b = m[r, 1]; let c = m[.., 2] ++ 7..8; let e = m[2..1];"
    assert best(f"{text} {shown} show a, b, c, e;") == {
        "a": [3, 4],
        "b": [3, 5],
        "c": [2, 4, 6, 7, 8],
        "e": [],
    }


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("round(2.5)", 3),
        ("round(-2.5)", -3),
        ("round(-2.49)", -2),
        ("floor(-0.5)", -1),
        ("ceil(-0.5)", 0),
        ("ceil(7)", 7),
        ("0.1 * 3 = 0.3", True),
        ("round(1000 * 1.05 ^ 20)", 2653),
        ("9007199254740993.25 - 0.5", Decimal("9007199254740992.75")),
        ("[5, 6][0.5 * 4]", 6),
        ("max(1, 1.5, 0.25)", Decimal("1.5")),
    ],
)
def test_constant_decimals(expression, value):
    assert best(f"let v = {expression}; show v;") == {"v": value}


def test_json_has_every_digit_of_a_decimal():
    text = "var x in 1..2; let v = 900719925474099.33 * x; minimize v; show v;"
    answer = json.loads(printed(text, "--json")[0], parse_float=Decimal)
    exact = Decimal("900719925474099.33")
    assert (answer["objective"], answer["bound"], answer["solutions"][-1]["v"]) == (exact,) * 3


def test_decimals_come_from_data_and_from_python(tmp_path):
    (tmp_path / "a.json").write_text('{"a": [0.1, 2]}')
    (tmp_path / "b.dzn").write_text("b = 0.2;")
    text = "param a; param b; param c; param d; let v = sum(a) + b + c + d; show v;"
    data, params = [tmp_path / "a.json", tmp_path / "b.dzn"], {"c": 0.3, "d": Decimal("-1E-2")}
    assert best(text, data=data, params=params) == {"v": Decimal("2.59")}


def test_the_broken_wishes_are_listed():
    text = STAFF + "sum(x[bob]) = 2;\nforall k in D: prefer(x[bob, k] = 0, 1.5 * k);"
    result = clpgenet.solve(text)
    assert (result.status, result.objective) == ("optimal", Decimal("4.5"))
    assert result.as_json()["broken"] == [
        {"file": "<program>", "line": 3, "text": "x[bob, mon] = 0", "weight": 1.5},
        {"file": "<program>", "line": 3, "text": "x[bob, tue] = 0", "weight": 3},
    ]
    assert printed(text)[-4:] == [
        "2 wishes are broken, at a price of 4.5:",
        "  <stdin>:3: x[bob, mon] = 0  (weight 1.5)",
        "  <stdin>:3: x[bob, tue] = 0  (weight 3)",
        "optimal: objective 4.5",
    ]
    assert "broken" not in clpgenet.solve("var x in 1..2; minimize x;").as_json()


@pytest.mark.parametrize(
    ("goals", "price"),
    [
        ("w(v) :- prefer(x = v); w(5); w(5);", 2),
        ("w :- prefer(x = 5, 2); both :- w and w and x > 1; both;", 4),
        ("w(n) :- n = 0 or prefer(x = 5, n) and w(n - 1); w(4);", 10),
        ("forall i in 1..4: i > 2 -> prefer(x = 5, i);", 7),
        ("forall i in 1..2: if i = 1 then prefer(x = 1) else prefer(x = 2, 3);", 1),
        ("w(2, v) :- prefer(x = v); w(x, 3);", 1),
        ("prefer(exists var k in 0..9: x = 2 * k, 3); prefer(x != 2);", 1),
    ],
)
def test_where_wishes_stand(goals, price):
    result = clpgenet.solve(f"var x in 1..3; {goals}")
    assert result.objective == sum(wish["weight"] for wish in result.broken) == price


def test_a_head_that_fails_in_a_wishful_rule_is_a_conflict():
    result = clpgenet.solve("var x in 1..3; w(2) :- prefer(x = 1);\nw(1);", explain=True)
    assert (result.status, result.conflict[0]["text"]) == ("unsat", "w(1)")


def test_local_variables_of_several_domains_and_arrays():
    body = "exists var a[1..2] in 0..1, b in 5..6: n = sum(a) + 10 * b"
    assert count(f"var n in 0..99; {body};") == 6


def test_a_local_variable_costs_the_same_whatever_its_range():
    text = "var x in 0..3; exists var k in 0..10^15: k = x + 10^14;"
    assert count(text, "lcg") == 4


def test_a_conflict_names_members():
    text = STAFF + "forall n in N, k in mon..tue: x[n, k] < x[n, k + 1];"
    goals = [goal["text"] for goal in clpgenet.solve(text, explain=True).conflict]
    assert goals in (
        [f"x[{n}, mon] < x[{n}, tue]", f"x[{n}, tue] < x[{n}, wed]"] for n in ("ann", "bob")
    )
    text = 'enum C = {r, "sky blue"}; var c in C; is(a, "r") :- true; forall k in C: c != k;'
    goals = [goal["text"] for goal in clpgenet.solve(text, explain=True).conflict]
    assert goals == ["c != r", 'c != "sky blue"']


def test_part_of_an_enum_prints_by_name_and_keeps_its_json():
    text = "enum S = {off, early, late}; var x in [early, late]; var y in early..late; x < y;"
    assert printed(text)[:2] == ["x = early", "y = late"]
    assert best(text) == {"x": 2, "y": 3}
    assert best(text + "show x, y;") == {"x": "early", "y": "late"}


@pytest.mark.parametrize(
    "slip",
    [
        "x[mon, bob] = 1;",
        "forall n in N, k in mon..tue: x[k, n] = 1;",
        "x[ann, [ann, bob][d]] = 1;",
        "sum(x[mon..tue, ..]) = 1;",
        "d = bob;",
        "0 < bob = d;",
        "d in [ann, bob];",
        "d in N;",
        "count([d], bob) = 1;",
        "table([d], [[bob]]);",
        "var n in N; n = d;",
        "let w[n in N] = n; w[tue] = 2;",
        'p("ann") :- true; p(d);',
        "p(ann) :- true; p(1);",
    ],
)
def test_a_slip_gets_one_located_warning(slip):
    with pytest.warns(UserWarning, match="^<program>:2:") as caught:
        assert clpgenet.solve(STAFF + slip).status == "sat"
    assert len({str(w.message) for w in caught}) == len(caught) <= 2


@pytest.mark.filterwarnings("error")
def test_right_uses_get_no_warning():
    uses = "x[1, d] = x[bob, d - 1]; d > 1; d + 0 != ann; sum(x[.., mon]) <= [5, 6][bob];"
    assert clpgenet.solve(STAFF + uses).status == "sat"


def test_a_function_keeps_its_argument_s_enum():
    text = STAFF + "let id(a) = a; let v = [id(bob), id(tue), id(2)]; show v;"
    assert best(text) == {"v": ["bob", "tue", 2]}


def test_context_tells_which_enum_a_shared_name_is_of():
    enums = (
        'enum A = {"x", "y"}; enum B = {"y", "z", "x"}; var a in A; var b in B; var m[B] in 0..1;'
    )
    uses = 'a = "y"; b in ["y"]; m["x"] = sum(m); m[B["x"]] = 1; var c in ["y", "z"]; c != y;'
    assert best(enums + uses) == {"a": "y", "b": "y", "m": [0, 0, 1], "c": "z"}
    assert 'say which, as in `A["x"]`' in error_of(enums + 'a + 1 = "x";').message


def test_a_session_undoes_and_saves_the_new_forms():
    session = clpgenet.Session({"prices": [0.5, 1.25], "best": "sky blue"})
    session.add('enum C = {red, "sky blue"}; param prices; param best; var c in C; var n in 1..3')
    session.add("let cost = n * prices[c]; minimize cost")
    session.add("prefer(c = best, 2); exists var k in 1..9: n = 2 * k")
    session.add("show cost")
    for result in (session.solve(), clpgenet.solve(session.text)):
        assert (result.objective, result.solutions[-1]) == (Decimal("2.5"), {"cost": 2.5})
    session.undo()
    assert session.solve().solutions[-1] == {"c": "sky blue", "n": 2}
    session.undo()
    assert (session.solve().objective, session.solve().broken) == (Decimal("0.5"), None)


def test_the_next_solution_differs_in_what_is_shown():
    session = clpgenet.Session()
    session.add("var x, y in 1..3; let odd = (x + y) mod 2; show odd")
    found = session.solve().solutions + session.next_solution().solutions
    assert sorted(solution["odd"] for solution in found) == [0, 1]
    assert session.next_solution().solutions == []


def test_the_repl_and_compare_speak_in_names_and_decimals(tmp_path):
    entries = [STAFF, "d > mon", ":domains d", "prefer(d = mon, 0.5)", ":save s.clp"]
    lines = commands.clpgenet(stdin="\n".join(entries), cwd=tmp_path).stdout.splitlines()
    assert {"d in tue..wed", "optimal: objective 0.5"} <= set(lines)
    assert "    <entry 3>:1: d = mon  (weight 0.5)" in lines
    answer = commands.answer("compare", tmp_path / "s.clp", "--runs", 1, "-s", "lcg,lazy")
    assert [row["best_objective"] for row in answer["summary"]] == [0.5, 0.5]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("not exists var k in 0..9: d = k;", "cannot stand under `not`"),
        ("e(v) :- exists var k in 0..9: v = 2 * k; e(d) -> d > 1;", "left of `->`"),
        ("e :- d = 1 or exists var k in 0..9: d = 2 * k; e <-> d > 1;", "in `<->`"),
        ("let e = exists var k in 0..9: d = 2 * k; e + 1 = 1;", "in arithmetic"),
        ("let e = [exists var k in 0..9: d = 2 * k]; sum(e) = 0;", "in arithmetic"),
        ("no(f) :- not f; no(holds(exists var k in 0..9: d = 2 * k));", "under `not`"),
        ("(if (exists var k in 0..9: d = k) then 1 else 2) = d;", "condition of an `if`"),
        ("let e = exists var k in 0..9: d = 2 * k; show e;", "in `show`"),
        ("maximize exists var k in 0..9: d = 2 * k;", "in arithmetic"),
        ("d = 1 or prefer(d = 2);", "`prefer(a or b)`"),
        ("not prefer(d = 2);", "top level"),
        ("exists i in 1..2: prefer(d = i);", "top level"),
        ("w(1) :- prefer(d = 1); w(2) :- true; w(1);", "rules of one clause"),
        ("w :- prefer(d = 1); w or d = 2;", "`w` states a wish"),
        ("let w = prefer(d = 1);", "top level"),
        ("prefer(d = 1, -1);", "`prefer(not goal, weight)`"),
        ("prefer(d = 1, d);", "add it to the objective"),
        ("prefer(d);", "compare it with something"),
        ("prefer d = 1;", "`prefer(goal)`"),
        ("prefer(d = 1, 2, 3);", "`prefer(goal, weight)`"),
        ("x[ann, 1.5] = 1;", "`floor`, `ceil` or `round`"),
        ("var y in 0..2.5;", "`floor`, `ceil` or `round`"),
        ("x[ann, 0.5 * d] = 1;", "found a decimal"),
        ("floor(0.5 * d) = 1;", "use `div`"),
        ("d div 0.5 = 1;", "multiply by 0.25"),
        ("0.5 * d in 1..2;", "`low <= x <= high`"),
        ("d * 0.30000000000000004441 < 1;", "64 bits"),
        ("d > .5;", "`0.5`"),
        ("d = 'mon';", "double quotes"),
        ('d = "mon;', "never closed"),
        ('d = "monday";', "did you mean `mon`?"),
        ("sum(x[ann, 2..4]) = 1;", "2..4 are outside 1..3"),
        ("sum(x[ann, 2..]) = 1;", "both its ends"),
        ("sum(x[ann] ++ d) = 1;", "write it as `[x]`"),
        ("sum(1 for k in D where x[ann, k] = 1) = 2;", "`if x[ann, k] = 1 then term else 0`"),
        ("forall k in D where d = k: true;", "`d = k -> goal`"),
        ("exists k in D where d = k: true;", "`d = k and goal`"),
        ("if d = 1 then x[ann, d] = 1;", "`c -> goal`"),
        ("var b in bool;", "`0..1`"),
        ("var total = sum(x);", "`let total = ...;`"),
        ("var total in 0..9 = sum(x);", "`let total = ...;`"),
        ("let y in 1..3;", "`var`"),
        ("let w[N] = 1;", "`let work[n in Nurse] = ...;`"),
        ("let w[k in [1, 3]] = k;", "expected a range"),
        ("let w[k in D where k > 1] = k;", "`let xs = [e for"),
        ("let w[k in D] = w[k - 1];", "a function can"),
        ("let f(0) = 1;", "`if`"),
        ("let f(i) = 1; let f(j) = 2;", "already defined"),
        ("let d = 1;", "already declared"),
        ("param p = d + 1;", "`let`"),
        ("show x[ann];", "`let` first"),
        ("show(x);", "without brackets"),
        ("show y;", "unknown name `y`"),
        ("let f(i) = i; show f;", "`let v = f(...);`"),
        ('parent("ann", 2);', '`parent("ann", 2) :- true;`'),
        ("p(n + 1) :- true;", "an equation in the body"),
        ("p(n) :- n = 2 * half;", "`exists var half in"),
        ("p(n) :- n > 1, n < 3;", "`and`"),
    ],
)
def test_a_misuse_says_what_to_write(text, advice):
    error = error_of(STAFF + text)
    assert (error.line, advice in error.message) == (2, True), error.message
