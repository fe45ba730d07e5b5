"""The solver configuration through which MiniZinc finds `fzn-clpgenet`."""

import json
import os
import shutil
import sys
import sysconfig
from pathlib import Path

from clpgenet.source.errors import ClpError

LIBRARY = Path(__file__).parent / "mznlib"


def configuration_text(version: str) -> str:
    places = [
        str(Path(sys.argv[0]).parent),
        sysconfig.get_path("scripts"),
        os.environ.get("PATH", ""),
    ]
    executable = shutil.which("fzn-clpgenet", path=os.pathsep.join(places))
    if executable is None:
        raise ClpError("cannot find `fzn-clpgenet`; install clpgenet with pip first")
    configuration = {
        "id": "org.clpgenet.clpgenet",
        "name": "clpgenet",
        "description": "GENET with lazy arc consistency, beside a complete search",
        "version": version,
        "executable": str(Path(executable).absolute()),
        "mznlib": str(LIBRARY),
        "tags": ["cp", "int"],
        "stdFlags": ["-a", "-n", "-i", "-f", "-s", "-v", "-p", "-r", "-t"],
        "extraFlags": [
            ["--clpgenet-solver", "auto, genet, lazy, full, guided, fd or lcg", "string", "auto"],
            [
                "--checker",
                "the same, where MiniZinc does not take it for its own",
                "string",
                "auto",
            ],
        ],
        "supportsFzn": True,
        "needsSolns2Out": True,
    }
    return json.dumps(configuration, indent=2, ensure_ascii=False) + "\n"


def configuration_path() -> Path:
    """In the user's own folder of solvers."""
    on_windows = os.name == "nt" and "APPDATA" in os.environ
    home = Path(os.environ["APPDATA"], "MiniZinc") if on_windows else Path.home() / ".minizinc"
    return home / "solvers" / "clpgenet.msc"
