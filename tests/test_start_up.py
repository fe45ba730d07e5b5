"""A small program loads only what it uses."""

import pytest

from tests.support.commands import clpgenet
from tests.support.harness import PROGRAMS


@pytest.mark.parametrize("solver", ["auto", "lazy", "fd", "lcg"])
def test_a_small_program_does_not_import_numpy(solver):
    done = clpgenet(PROGRAMS / "australia.clp", "-s", solver, PYTHONPROFILEIMPORTTIME="1")
    modules = [line.rpartition("|")[2].strip() for line in done.stderr.splitlines()]
    packages = {module.partition(".")[0] for module in modules}
    assert (done.returncode, "lark" in packages, "numpy" in packages) == (0, True, False)
