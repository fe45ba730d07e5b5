"""Runs the installed commands as a user would."""

import json
import os
import subprocess
import sysconfig
from pathlib import Path

SCRIPTS = Path(sysconfig.get_path("scripts"))


def environment(**changes):
    return os.environ | changes


def run(script, *arguments, stdin="", cwd=None, **variables):
    return subprocess.run(
        [SCRIPTS / script, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        cwd=cwd,
        env=environment(**variables),
    )


def clpgenet(*arguments, **options):
    return run("clpgenet", *arguments, **options)


def answer(*arguments, **options):
    return json.loads(clpgenet(*arguments, "--json", **options).stdout)


def start(script, *arguments):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.PIPE}
    return subprocess.Popen([SCRIPTS / script, *map(str, arguments)], text=True, **pipes)
