"""Writes files whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from clpgenet.source.errors import ClpError


def check_writable(path: str) -> None:
    """Fail before the search, not after it."""
    if Path(path).is_dir() or not Path(path).parent.is_dir():
        raise ClpError(f"cannot write {path}: it is not a file in an existing folder")
    if not os.access(path if Path(path).exists() else Path(path).parent, os.W_OK):
        raise ClpError(f"cannot write {path}: permission denied")


def check_format(path: str, suffixes: Iterable[str]) -> None:
    if Path(path).suffix.lower() not in suffixes:
        raise ClpError(f"cannot tell the format of {path}; expected {', '.join(suffixes)}")
    check_writable(path)


def check_is_no_input(path: str | Path, inputs: Iterable[str]) -> None:
    for name in inputs:
        with suppress(OSError):
            if Path(path).samefile(name):
                raise ClpError(f"cannot write {path}: it is one of this run's inputs")


def write_files(contents: Mapping[Path, bytes]) -> None:
    """No file is replaced until every draft is written."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            check_writable(str(path))
            target = path.resolve()  # a link stays a link
            drafts[target] = target.with_name(f".{target.name}.{os.getpid()}.tmp")
            drafts[target].write_bytes(content)
            if target.exists():
                shutil.copymode(target, drafts[target])
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise ClpError(f"cannot write {path}: {error.strerror}") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
