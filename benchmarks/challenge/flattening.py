"""Takes a model from the archive and flattens it. Both steps are cached."""

import hashlib
import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks.challenge.instances import Instance

CACHE = Path(tempfile.gettempdir(), "challenge")
_LONGEST_SECONDS = 60
_GOAL = re.compile(r"(?:minimize|maximize)\s+(\w+);\s*$")


def objective_name(flatzinc: str) -> str | None:
    goal = _GOAL.search(flatzinc, flatzinc.rfind("\nsolve") + 1)
    return goal[1] if goal else None


def with_objective_shown(flatzinc: str) -> str:
    """MiniZinc leaves the objective out of the solver's output where it can compute it itself."""
    if (name := objective_name(flatzinc)) is None:
        return flatzinc
    declaration = re.compile(rf"^(var [^:]*: {name})\b(?!.*output_var)", re.MULTILINE)
    return declaration.sub(r"\1:: output_var", flatzinc, count=1)


class Flattener(NamedTuple):
    """`configuration` is a solver's .msc file, which names its library."""

    archive: Path
    minizinc: str
    configuration: Path

    def flattened(self, instance: Instance) -> Path:
        name = f"{instance.data or instance.model}.fzn"
        flat = CACHE / "flat" / self._stamp() / instance.folder / name
        if not flat.exists():
            folder = self._unpacked(instance.folder)
            files = [folder / name for name in (instance.model, instance.data) if name]
            flat.parent.mkdir(parents=True, exist_ok=True)
            # Moved into place whole, so that a run cut short leaves nothing for the next to trust.
            with tempfile.TemporaryDirectory(dir=flat.parent) as scratch:
                draft = Path(scratch, flat.name)
                self._flatten(files, draft)
                draft.write_text(with_objective_shown(draft.read_text()))
                draft.replace(flat)
        return flat

    def _stamp(self) -> str:
        library = Path(json.loads(self.configuration.read_text())["mznlib"])
        contents = b"".join(file.read_bytes() for file in sorted(library.glob("*.mzn")))
        return hashlib.sha256(contents + self.minizinc.encode()).hexdigest()[:10]

    def _flatten(self, files: list[Path], flat: Path) -> None:
        command = [self.minizinc, "-c", "--solver", self.configuration, *files, "--fzn", flat]
        command += ["--no-output-ozn", "--output-mode", "dzn", "--output-objective"]
        done = subprocess.run(
            list(map(str, command)), capture_output=True, text=True, timeout=_LONGEST_SECONDS
        )
        if done.returncode:
            raise RuntimeError(f"MiniZinc cannot flatten {files[0]}: {done.stderr[-500:]}")

    def _unpacked(self, folder: str) -> Path:
        models, git = CACHE / "models", ["git", "-C", str(self.archive)]
        if not (models / folder).exists():
            listing = [*git, "ls-tree", "-r", "--name-only", "HEAD", f"{folder}/"]
            for path in subprocess.check_output(listing, text=True).splitlines():
                # A partial clone may lack the largest data files, which no instance here uses.
                shown = subprocess.run([*git, "show", f"HEAD:{path}"], capture_output=True)
                (models / path).parent.mkdir(parents=True, exist_ok=True)
                (models / path).write_bytes(shown.stdout)
        return models / folder
