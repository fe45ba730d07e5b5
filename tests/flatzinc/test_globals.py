"""Each global constraint stays whole in every context, with the standard library's meaning."""

import json
import re
from itertools import product

import pytest

import clpgenet
from tests.flatzinc.test_minizinc import answers, minizinc, pytestmark  # noqa: F401

OPTIONAL = "[p, if r = 0 then <> else q endif, 1]"
MOVES = "[| 1, 2 | 0, 3 | 3, 1 |]"
# The native predicate, and a call over p, q in -1..2 and r, s in 0..2.
CALLS = [
    ("cumulative", "cumulative([p, q, 0], [r, 2, 1], [2, s, 1], q + 1)"),
    ("cumulative", "cumulative([p, 0], [r, r], [s, s], q)"),
    ("cumulative", "cumulative([p, q, 1], [r, 2, s], [2, 2, 2], 3)"),
    ("cumulative", f"cumulative({OPTIONAL}, [s, 2, 1], [1, s, 1], p + 1)"),
    ("cumulative", "disjunctive(array1d(0..2, [p, q, 0]), array1d(0..2, [r, s - 1, 2]))"),
    ("cumulative", "disjunctive_strict([p, q, 0], [r, s - 1, 2])"),
    ("cumulative", f"disjunctive({OPTIONAL}, [2, s, 0])"),
    ("cumulative", f"disjunctive_strict({OPTIONAL}, [2, s, 0])"),
    ("diffn", "diffn([p, 0, q], [q, 0, 1], [r, 2, 1], [1, 2, s])"),
    ("diffn", "diffn([p, 0, q], [1, 0, r], [s - 1, 2, 1], [q, 2, 1])"),
    ("diffn", "diffn_nonstrict([p, 0, q], [q, 0, 1], [r, 2, 1], [1, 2, s])"),
    ("diffn", "diffn_nonstrict([p, 0, q], [1, 0, r], [s - 1, 3, 1], [q, 3, 1])"),
    ("bin_packing_capa", "bin_packing(3, [p, q, r, s], [2, 2, 1, 0])"),
    ("bin_packing_capa", "bin_packing_capa(array1d(0..1, [2, 3]), [p, q, r, s], [2, 2, 1, 0])"),
    ("bin_packing", "bin_packing_load(array1d(-1..0, [r, s]), [p, q, 0], [2, 1, 0])"),
    ("regular", f"regular([p, r, q, s], 3, 2, {MOVES}, 1, {{1, 3}})"),
    ("regular", f"regular([p, q], 3, -1..0, array2d(1..3, -1..0, {MOVES}), 2, {{1, 3}})"),
    ("inverse", "inverse(array1d(1..2, [p, q]), array1d(-1..0, [r, s]))"),
    ("subcircuit", "subcircuit(array1d(-1..2, [p, q, r, s]))"),
    ("lex_less", "lex_less([p, r], [q, s])"),
    ("lex_less", "lex_less([p, r], [q, s, 0])"),
    ("lex_less", "lex_less([p > 0, r > 0], [q > 0, s > 0])"),
    ("lex_lesseq", "lex_lesseq([p, r, 0], [q, s])"),
    ("lex_lesseq", "lex_lesseq([p > 0, r > 0], [q > 0, s > 0])"),
    ("nvalue", "nvalue(p, [q, r, s])"),
    ("all_different", "alldifferent([p, q, r])"),
    ("table", "table([p, r], [| 1, 2 | 0, 0 |])"),
    ("circuit", "circuit(array1d(0..2, [p, q, r]))"),
    (None, "inverse([p, q], [r]) \\/ p > r"),
    (None, "cumulative([p | i in 1..0], [], [], q) /\\ diffn([p | i in 1..0], [], [], [])"),
    (None, "subcircuit([p]) /\\ inverse([p | i in 1..0], [q | i in 1..0])"),
]
BOOLEANS = {"false": False, "true": True}
POINTS = set(product(range(-1, 3), range(-1, 3), range(3), range(3)))


def write(folder, call, goal):
    names = set(re.findall(r"([a-z_]+)\(", call)) - {"d"}
    files = names | {f"{name}_opt" for name in names if "<>" in call}
    path = folder / "model.mzn"
    path.write_text(
        "".join(f'include "{name}.mzn";' for name in sorted(files))
        + f"var -1..2: p; var -1..2: q; var 0..2: r; var 0..2: s; {goal}; solve satisfy;"
    )
    return path


def solutions(minizinc, model, *solver):  # noqa: F811
    done = minizinc(*solver, "-a", "--output-mode", "json", model)
    found, ending = answers(done.stdout)
    assert ending in ("==========", "=====UNSATISFIABLE====="), done.stderr
    return {tuple(json.loads(solution).values()) for solution in found}


@pytest.mark.parametrize(("native", "call"), CALLS)
def test_a_global_is_whole_and_has_gecodes_solutions(minizinc, tmp_path, native, call):  # noqa: F811
    # The standard library cannot reify them all, so its plain form is the one reference.
    model = write(tmp_path, call, f"constraint {call}")
    true = solutions(minizinc, model, "gecode", "-G", "std")
    reified = {(*point, point in true) for point in POINTS}
    contexts = [
        ("", f"constraint {call}", true),
        ("_reif", f"var bool: t; constraint t <-> ({call})", reified),
        ("_imp", f"constraint p = s \\/ ({call})", true | {x for x in POINTS if x[0] == x[3]}),
    ]
    for suffix, goal, expected in contexts:
        flat, model = tmp_path / "model.fzn", write(tmp_path, call, goal)
        assert minizinc("clpgenet", "-c", "--fzn", flat, "--no-output-ozn", model).returncode == 0
        whole = f"constraint clpgenet_{native}{'' if native == 'nvalue' else suffix}("
        assert native is None or whole in flat.read_text()
        result = clpgenet.solve_file(flat, solver="lcg", all_solutions=True)
        assert result.complete
        names = "pqrst"[: 5 if suffix == "_reif" else 4]
        found = {tuple(BOOLEANS.get(x[n], x[n]) for n in names) for x in result.solutions}
        assert found == expected, goal


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("cumulative([x, x], [1], [1, 1], 1)", "expected arrays of one length"),
        ("diffn([x], [x], [1], [])", "expected arrays of one length"),
        ("inverse([x], [x, x], 1, 1)", "expected arrays of one length"),
        ("bin_packing_capa([x], [1, 2], [3], 1)", "expected arrays of one length"),
        ("regular([x], 1..2, [1, 1, 1], 1, {1})", "expected rows of 2 states"),
    ],
)
def test_a_malformed_call_is_a_located_error(tmp_path, call, message):
    path = tmp_path / "model.fzn"
    path.write_text(f"var 1..2: x;\nconstraint clpgenet_{call};\nsolve satisfy;")
    with pytest.raises(clpgenet.ClpError, match=message) as caught:
        clpgenet.solve_file(path)
    assert caught.value.line == 2
