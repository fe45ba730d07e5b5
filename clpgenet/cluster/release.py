"""Tells one copy of clpgenet from another."""

import sys
from hashlib import sha256
from pathlib import Path

# The package is loaded before any of its modules. An import of it would point up, at the API.
VERSION: str = sys.modules["clpgenet"].__version__


def source_digest() -> str:
    """Two copies with one version number may still compile a program differently."""
    package, digest = Path(__file__).parent.parent, sha256()
    for path in sorted(package.rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
