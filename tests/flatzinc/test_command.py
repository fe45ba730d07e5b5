import signal

import pytest

from clpgenet.flatzinc.compiler import compile_flatzinc
from clpgenet.model.expressions import Or
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source
from tests.support.commands import answer, run, start

X, Y = "var 1..3: x :: output_var;\n", "var 1..3: y;\n"


def solve(text, *flags):
    done = run("fzn-clpgenet", "-", *flags, stdin=text)
    assert done.returncode == 0, done.stderr
    return done.stdout


def pigeons(count):
    """Each `q` is its `p`, which hides both the clique and the symmetry."""
    lines = [f"var 1..40: p{i};" for i in range(count)] + ["var 1..40: top :: output_var;"]
    lines += [f"var 1..40: q{i};" for i in range(count)]
    lines += [f"constraint int_div(p{i}, 1, q{i});" for i in range(count)]
    lines += [
        f"constraint clpgenet_all_different([q{i}, p{j}]);" for i in range(count) for j in range(i)
    ]
    lines += [f"constraint int_le(p{i}, top);" for i in range(count)]
    return "\n".join([*lines, "solve minimize top;"])


def test_arrays_and_booleans_are_printed_as_minizinc_reads_them():
    text = """var bool: b :: output_var; var 5..5: x;
        array [1..2] of var int: m :: output_array([0..0, 3..4]) = [x, -0x1f];
        array [1..0] of var bool: none :: output_array([1..0]) = [];
        constraint bool_eq(b, true); solve satisfy;"""
    assert (
        solve(text)
        == "b = true;\nm = array2d(0..0, 3..4, [5, -31]);\nnone = array1d(1..0, []);\n----------\n"
    )


@pytest.mark.parametrize("checker", ["auto", "fd", "lcg", "lazy"])
def test_solutions_are_distinct_on_the_output_variables(checker):
    hidden = "".join(f"var 1..9: h{i};\n" for i in range(30))
    lines = solve(f"{X}{hidden}solve satisfy;", "-a", "--checker", checker).splitlines()
    assert sorted(lines) == ["----------"] * 3 + ["==========", "x = 1;", "x = 2;", "x = 3;"]


def test_only_the_best_is_printed_unless_asked():
    text = f"{X}{Y}constraint int_ne(x, y); solve maximize x;"
    assert solve(text) == "x = 3;\n----------\n==========\n"
    assert solve(pigeons(5), "-i", "--checker", "genet").count("----------") > 1


def test_markers_need_a_proof():
    text = f"{X}{Y}constraint int_lt(x, y); constraint int_lt(y, x); solve satisfy;"
    assert solve(text) == "=====UNSATISFIABLE=====\n"
    assert solve(text, "--checker", "genet") == "=====UNKNOWN=====\n"
    assert "=====" not in solve(pigeons(16), "-t", 1500)


def test_an_assumed_bound_proves_nothing():
    far = "var int: x :: output_var; constraint int_le_reif(x, 4000000000, false); solve satisfy;"
    assert solve(far).endswith("Give it a domain.\n=====UNKNOWN=====\n")
    derived = "var int: x :: output_var; constraint int_div(x, 4000000000, 9); solve minimize x;"
    assert solve(derived) == "x = 36000000000;\n----------\n==========\n"
    low = "var int: x :: output_var; constraint int_le(5000000000, x); solve {} x;"
    assert solve(low.format("minimize")) == "x = 5000000000;\n----------\n==========\n"
    assert "==========" not in solve(low.format("maximize"))


def test_powers_round_as_minizinc_does():
    text = "var -2..2: x :: output_var; var -2..2: y :: output_var; var int: z :: output_var;"
    output = solve(text + "constraint int_pow(x, y, z); solve satisfy;", "-a")
    numbers = [int(line[4:-1]) for line in output.splitlines() if line.endswith(";")]
    expected = {(x, y, int(x**y)) for x in range(-2, 3) for y in range(-2, 3) if x or y >= 0}
    assert set(zip(numbers[::3], numbers[1::3], numbers[2::3], strict=True)) == expected


def test_definitions_are_computed_and_clauses_are_disjunctions_again():
    text = f"""{X}{Y} var bool: a; var bool: b; var 2..6: sum;
        constraint bool_clause([a, b], []);
        constraint int_lt_reif(sum, 3, a) :: defines_var(a);
        constraint int_lt_reif(y, x, b) :: defines_var(b);
        constraint int_lin_eq([1, 1, -1], [x, y, sum], 0) :: defines_var(sum);
        solve satisfy;"""
    model = compile_flatzinc(Source("test", text), Deadline())
    assert [variable.name for variable in model.variables] == ["x", "y"]
    assert [type(goal) for goal in model.goals] == [Or]


def test_a_cycle_of_definitions_is_cut():
    text = f"""{X}{Y} constraint int_plus(x, 1, y) :: defines_var(y);
        constraint int_plus(y, -1, x) :: defines_var(x); solve satisfy;"""
    assert sorted(solve(text, "-a").splitlines())[-2:] == ["x = 1;", "x = 2;"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("var 0.0..1.5: speed;", "`speed` is a float"),
        ("var float: speed;", "`speed` is a float"),
        ("var set of 1..3: chosen;", "`chosen` is a set variable"),
        ("constraint my_own(x);", "unknown predicate `my_own`"),
        ("constraint int_eq(x);", "wrong number of arguments"),
        ("constraint int_eq(x, z);", "unknown name `z`"),
        ("constraint int_eq(x 1);", "expected `,` or `)`"),
    ],
)
def test_errors_take_one_line(text, message):
    done = run("fzn-clpgenet", "-", stdin=f"{X}{text}\nsolve satisfy;")
    (line,) = done.stderr.splitlines()
    assert (done.returncode, line[:10]) == (2, "<stdin>:2:")
    assert message in line


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_leaves_the_best_printed(number, tmp_path):
    (tmp_path / "hard.fzn").write_text(pigeons(16))
    with start("fzn-clpgenet", "-v", tmp_path / "hard.fzn") as process:
        while "objective" not in process.stderr.readline():
            assert process.poll() is None
        process.send_signal(number)
        output, _ = process.communicate()
    assert (process.returncode, output[:6], output[-12:]) == (0, "top = ", "\n----------\n")


def test_compare_takes_flatzinc(tmp_path):
    (tmp_path / "small.FZN").write_text(pigeons(4))
    summary = answer("compare", tmp_path / "small.FZN", "--runs", 1, "--solvers", "fd,auto")[
        "summary"
    ]
    assert [row["best_objective"] for row in summary] == [4, 4]
