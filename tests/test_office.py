"""The four office jobs, each run by the command on its first line."""

import json
import shutil

import pytest

from benchmarks.office import OPTIMA, arguments_of
from tests.support.commands import clpgenet
from tests.support.harness import PROGRAMS


@pytest.mark.parametrize("job", OPTIMA)
def test_a_job_is_proved_optimal(job, tmp_path):
    folder = shutil.copytree(PROGRAMS / job, tmp_path / job)
    done = clpgenet(*arguments_of(job), "--json", cwd=folder)
    answer = json.loads(done.stdout)
    assert (done.stderr, answer["status"], answer["objective"]) == ("", "optimal", OPTIMA[job])
    assert all((folder / word).exists() for word in arguments_of(job) if "." in word)
