"""Flattens with MiniZinc 2.10, which `make test-minizinc` fetches as WebAssembly."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import clpgenet
from clpgenet.flatzinc.registration import LIBRARY
from tests.flatzinc.test_globals import BOOLEANS, CALLS, POINTS, solutions, write
from tests.flatzinc.test_minizinc import MODELS, minizinc  # noqa: F401
from tests.flatzinc.test_minizinc import pytestmark as needs_gecode
from tests.support.commands import clpgenet as command

PACKAGE = Path(sys.prefix, "minizinc", "node_modules", "minizinc", "dist")
RUNNER = Path(__file__).parents[1] / "support" / "wasm_minizinc.js"
OVERRIDES = sorted({path.name for path in LIBRARY.glob("*.mzn")} - {"clpgenet.mzn"})

pytestmark = [
    needs_gecode,
    pytest.mark.skipif(not PACKAGE.exists() and not os.environ.get("CI"), reason="not fetched"),
]


def ask(jobs):
    done = subprocess.check_output(["node", RUNNER, PACKAGE], input=json.dumps(jobs), text=True)
    return json.loads(done)


@pytest.fixture
def flatten(tmp_path):
    """Gives a FlatZinc file for each model's text."""
    command("register-minizinc", HOME=str(tmp_path))
    solver = json.loads((tmp_path / ".minizinc" / "solvers" / "clpgenet.msc").read_text())
    files = {f"lib/{path.name}": path.read_text() for path in LIBRARY.glob("*.mzn")}
    files["ours.msc"] = json.dumps(solver | {"mznlib": "/minizinc/lib"})

    def flatten(texts, *flags):
        words = ["--solver", "ours.msc", *flags, "-c", "--output-mode", "json", "m.mzn"]
        job = {"args": words, "outputFiles": ["m.fzn"]}
        for number, reply in enumerate(ask([job | {"files": files | {"m.mzn": t}} for t in texts])):
            assert reply["code"] == 0, reply
            assert "/lib/" not in reply.get("stderr", "")
            (tmp_path / f"{number}.fzn").write_text(reply["outputFiles"]["m.fzn"])
            yield tmp_path / f"{number}.fzn"

    return flatten


def outcome(flat):
    result = clpgenet.solve_file(flat, solver="lcg", all_solutions=True)
    assert result.complete
    return result.status, len(result.solutions) if result.objective is None else result.objective


def test_models_come_out_as_with_the_installed_minizinc(flatten, minizinc, tmp_path):  # noqa: F811
    for model, flat in zip(MODELS, flatten(map(Path.read_text, MODELS)), strict=True):
        flags = ["-c", "--output-mode", "json", "--no-output-ozn", "--fzn", tmp_path / "old.fzn"]
        assert minizinc("clpgenet", *flags, model).returncode == 0
        assert outcome(flat) == outcome(tmp_path / "old.fzn"), model.name


def test_globals_are_whole_and_have_gecodes_solutions(flatten, minizinc, tmp_path):  # noqa: F811
    goals = [
        write(tmp_path, c, f"var bool: t; constraint t <-> ({c})").read_text() for _, c in CALLS
    ]
    for (native, call), flat in zip(CALLS, flatten(goals), strict=True):
        assert native is None or f"constraint clpgenet_{native}" in flat.read_text(), call
        true = solutions(
            minizinc, write(tmp_path, call, f"constraint {call}"), "gecode", "-G", "std"
        )
        found = clpgenet.solve_file(flat, solver="lcg", all_solutions=True).solutions
        points = {tuple(BOOLEANS.get(x[name], x[name]) for name in "pqrst") for x in found}
        assert points == {(*point, point in true) for point in POINTS}, call


def test_every_global_can_be_included_and_our_flag_is_taken(flatten):
    model = 'include "globals.mzn"; var 1..2: x;'
    assert list(map(outcome, flatten([model], "--clpgenet-solver", "fd"))) == [("sat", 2)]


def parameter_names(text):
    heads = re.findall(r"predicate (\w+)\s*\(([^)]*)\)", re.sub(r"%.*|::\s*\w+", "", text))
    return {(name, *re.findall(r":\s*(\w+)", parameters)) for name, parameters in heads}


def test_overrides_have_the_standard_parameter_names():
    version, reply = ask(
        [{"args": ["--version"]}, {"readStdlibFiles": [f"std/{n}" for n in OVERRIDES]}]
    )
    assert "version 2.10" in version["stdout"]
    for name in OVERRIDES:
        standard = parameter_names(reply["files"][f"std/{name}"])
        assert parameter_names((LIBRARY / name).read_text()) <= standard, name
