"""Tells one copy of clpgenet from another."""

from hashlib import sha256
from pathlib import Path


def source_digest() -> str:
    """Two copies with one version number may still compile a program differently."""
    package, digest = Path(__file__).parent.parent, sha256()
    for path in sorted(package.rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
