"""Drives the real MiniZinc, with Gecode as the reference."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.commands import clpgenet, environment, run

MODELS = sorted((Path(__file__).parent / "models").glob("*.mzn"))

pytestmark = pytest.mark.skipif(
    not (shutil.which("minizinc") and shutil.which("fzn-gecode")) and not os.environ.get("CI"),
    reason="needs MiniZinc and Gecode (Debian: minizinc and flatzinc)",
)


@pytest.fixture(scope="module")
def minizinc(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    registered = clpgenet("register-minizinc", HOME=str(home))
    assert str(home / ".minizinc" / "solvers" / "clpgenet.msc") in registered.stdout

    def call(solver, *arguments):
        command = ["minizinc", "--solver", solver, *map(str, arguments)]
        options = {"capture_output": True, "text": True, "timeout": 120}
        return subprocess.run(command, env=environment(HOME=str(home)), **options)

    return call


def answers(output):
    """The solutions, and the marker that follows them."""
    *solutions, ending = output.split("----------\n")
    return solutions, ending.strip()


@pytest.mark.parametrize("model", MODELS, ids=lambda path: path.stem)
def test_a_model_has_gecodes_solutions_or_optimum(minizinc, model):
    flags = ["-a", "--output-mode", "json", "--non-unique", model]
    ours, ending = answers(minizinc("clpgenet", *flags).stdout)
    # The standard decompositions, since Debian's library for Gecode is older than its MiniZinc.
    theirs, their_ending = answers(minizinc("gecode", "-G", "std", *flags).stdout)
    assert ending == their_ending
    assert ending in ("==========", "=====UNSATISFIABLE=====")
    if "objective" in model.read_text():
        assert json.loads(ours[-1])["objective"] == json.loads(theirs[-1])["objective"]
    else:
        assert sorted(ours) == sorted(set(theirs))


DECLARATIONS = {
    **dict.fromkeys("xyz", "var -3..3"),
    **dict.fromkeys("abc", "var bool"),
}
REIFIABLE = [
    *(f"int_{name}(x, y" for name in ("eq", "ne", "le", "lt")),
    *(f"int_lin_{name}([2, -1], [x, y], 1" for name in ("eq", "ne", "le")),
    *(f"bool_{name}(a, b" for name in ("eq", "le", "lt")),
    "bool_clause([a], [b]",
    "set_in(x, {-2, 0, 1}",
]
BUILT_INS = [
    *(f"{call})" for call in REIFIABLE),
    *(f"{call.replace('(', '_reif(')}, c)" for call in REIFIABLE),
    *(f"int_{name}(x, y, z)" for name in ("plus", "times", "div", "mod", "min", "max")),
    *(f"bool_{name}(a, b, c)" for name in ("and", "or", "xor")),
    *(f"array_bool_{name}([a, b], c)" for name in ("and", "or")),
    *(f"array_int_{name}(z, [x, y, 1])" for name in ("minimum", "maximum")),
    "int_abs(x, z)",
    "int_lin_eq([2, 3, -1], [x, y, z], 1)",
    "bool_not(a, c)",
    "bool2int(a, z)",
    "array_bool_xor([a, b, c])",
    "bool_lin_eq([2, -1], [a, b], z)",
    "bool_lin_le([2, -1], [a, b], 0)",
    "array_int_element(x, [3, -1], z)",
    "array_var_int_element(x, [y, 2], z)",
    "array_bool_element(x, [true, false], c)",
    "array_var_bool_element(x, [a, b], c)",
]


@pytest.mark.parametrize("call", BUILT_INS)
def test_a_built_in_agrees_with_gecode(call, tmp_path):
    names = [name for name in DECLARATIONS if name in re.findall(r"\w+", call)]
    declarations = "".join(f"{DECLARATIONS[name]}: {name} :: output_var;\n" for name in names)
    defined = f" :: defines_var({'c' if 'c' in names else names[-1]})"
    for annotation in ("", defined):
        path = tmp_path / "one.fzn"
        path.write_text(f"{declarations}constraint {call}{annotation};\nsolve satisfy;\n")
        ours, ending = answers(run("fzn-clpgenet", "-a", path).stdout)
        theirs, _ = answers(subprocess.check_output(["fzn-gecode", "-a", path], text=True))
        assert ending == "=========="
        assert sorted(map(sorted, map(str.splitlines, ours))) == sorted(
            map(sorted, map(str.splitlines, theirs))
        )


def test_globals_compile_to_native_predicates(minizinc, tmp_path):
    model = tmp_path / "model.mzn"
    model.write_text(
        'include "globals.mzn"; array[1..4] of var 1..4: x; var 1..4: top = max(x);'
        "constraint alldifferent(x) /\\ circuit(x) /\\ among(2, x, 1..2);"
        "constraint table(x, [| 2, 3, 4, 1 | 4, 1, 2, 3 |]) /\\ global_cardinality(x, [1], [1]);"
        "solve satisfy;"
    )
    flat = minizinc("clpgenet", "-c", "--output-fzn-to-stdout", "--no-output-ozn", model).stdout
    for name in ("all_different", "circuit", "among", "table", "count"):
        assert f"constraint clpgenet_{name}(" in flat
    assert "constraint array_int_maximum(" in flat
    assert len(answers(minizinc("clpgenet", "-a", model).stdout)[0]) == 2


@pytest.mark.parametrize("choice", ["--clpgenet-solver", "--checker"])
def test_the_standard_flags_pass_through(minizinc, choice):
    queens = MODELS[0].with_name("queens.mzn")
    flags = ["-n", 2, "-f", "-s", "-p", 2, "-r", 7, "-t", 60_000, choice, "lazy"]
    output = minizinc("clpgenet", *flags, queens).stdout
    assert output.count("----------") == 2
    assert 'solver="lazy"' in output
    assert "seed=7" in output
    assert "==========" not in output
