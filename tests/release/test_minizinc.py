import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.release.observations import (
    FROZEN,
    RELEASES,
    SITE,
    each_recorded,
    flatzinc_answer,
    frozen,
    recorded,
)
from tests.support.commands import SCRIPTS, clpgenet

ANSWERS = recorded("flatzinc")


@pytest.fixture(params=RELEASES)
def configuration(request):
    """As the release would have written it for this installation."""
    written = json.loads((frozen(request.param) / "clpgenet.msc").read_text())
    return written | {
        "executable": written["executable"].replace("SCRIPTS", str(SCRIPTS)),
        "mznlib": written["mznlib"].replace("SITE", str(SITE)),
    }


@pytest.mark.parametrize(("release", "name", "expected"), each_recorded("flatzinc"))
def test_a_flattened_model_has_its_answer(release, name, expected):
    assert flatzinc_answer(name, release) == expected


def test_registering_names_the_same_places(configuration, tmp_path):
    clpgenet("register-minizinc", HOME=str(tmp_path))
    now = json.loads((tmp_path / ".minizinc" / "solvers" / "clpgenet.msc").read_text())
    for key in ("id", "name", "supportsFzn", "needsSolns2Out"):
        assert now[key] == configuration[key]
    for key in ("executable", "mznlib"):
        assert Path(now[key]).samefile(configuration[key])
    assert set(configuration["stdFlags"]) <= set(now["stdFlags"])
    assert "--checker" in [flag for flag, *_ in now["extraFlags"]]
    assert {own[0] for own in configuration["extraFlags"]} <= {own[0] for own in now["extraFlags"]}
    assert now["version"] == clpgenet("--version").stdout.split()[1]


@pytest.mark.skipif(
    not shutil.which("minizinc") and not os.environ.get("CI"), reason="needs MiniZinc"
)
def test_minizinc_runs_with_the_released_configuration(configuration, tmp_path):
    (tmp_path / "old.msc").write_text(json.dumps(configuration))
    command = ["minizinc", "--solver", tmp_path / "old.msc", "-a", "--checker", "fd"]
    output = subprocess.check_output([*command, FROZEN / "reified_circuit.mzn"], text=True)
    assert output.count("----------") == ANSWERS["reified_circuit.fzn"]["solutions"]
    assert output.endswith("==========\n")
