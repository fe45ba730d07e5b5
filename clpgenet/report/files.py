"""The one way in which a command writes a file: whole or not at all, and never over an input."""

import os
import shutil
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from clpgenet.source.errors import ClpError

_STANDARD_INPUT, _STANDARD_OUTPUT = 0, 1


def check_format(path: str, suffixes: Collection[str]) -> None:
    if Path(path).suffix.lower() not in suffixes:
        raise ClpError(f"cannot tell the format of {path}; expected {', '.join(suffixes)}")


def check_destinations(paths: Iterable[str | Path], inputs: Sequence[str]) -> None:
    """Call this before a search too, so that none is wasted."""
    targets = set()
    for path in map(Path, paths):
        if fault := _fault(path, inputs):
            raise ClpError(f"cannot write {path}: {fault}")
        if _target(path) in targets:
            raise ClpError(f"cannot write {path}: two of this run's outputs would go there")
        targets.add(_target(path))


def write_files(contents: Mapping[Path, bytes], inputs: Sequence[str]) -> None:
    """No file is replaced until every draft is written."""
    check_destinations(contents, inputs)
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            if _is_stream(path):
                _send(content, path)
                continue
            draft = _target(path).with_name(f".clpgenet-{os.urandom(6).hex()}.tmp")
            with draft.open("xb") as file:
                drafts[path] = draft
                if path.exists():
                    shutil.copymode(path, draft)
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(_target(path))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise ClpError(f"cannot write {path}: {error.strerror}") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _fault(path: Path, inputs: Sequence[str]) -> str | None:
    try:
        folder = _target(path).parent
        if path.is_dir() or not (_is_stream(path) or folder.is_dir()):
            return "it is not a file in an existing folder"
        is_input = _is_same(path, _STANDARD_INPUT) or any(_is_same(path, own) for own in inputs)
        if is_input and path.is_file():
            return "it is one of this run's inputs"
        needed = [path] * path.exists() + [folder] * (not _is_stream(path))
    except OSError as error:
        return error.strerror
    return None if all(os.access(own, os.W_OK) for own in needed) else "permission denied"


def _target(path: Path) -> Path:
    """A link stays a link."""
    return Path(os.path.realpath(path))


def _is_same(path: Path, other: str | int) -> bool:
    with suppress(OSError):
        return os.path.samestat(path.stat(), os.stat(other))  # noqa: PTH116 (or a descriptor)
    return False


def _is_stream(path: Path) -> bool:
    """A device or a named pipe must not be replaced, nor the file behind /dev/stdout."""
    return _is_our_output(path) or (path.exists() and not path.is_file())


def _is_our_output(path: Path) -> bool:
    return path.is_symlink() and _is_same(path, _STANDARD_OUTPUT)


def _send(content: bytes, path: Path) -> None:
    if _is_our_output(path):
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
    else:
        path.write_bytes(content)
