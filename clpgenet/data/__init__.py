"""Data files: one reader for each format."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from clpgenet.model.given import Given
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

Warn = Callable[[str], None]

_READERS = {".json": "json_file", ".dzn": "dzn", ".col": "dimacs", ".hcp": "tsplib"}


def parse_data(source: Source, deadline: Deadline, warn: Warn) -> dict[str, Given]:
    """The values in a data file, whose name gives its format."""
    reader = import_module(f"{__name__}.{_reader_name(source.name)}")
    values: dict[str, Given] = reader.read(source, deadline, warn)
    return values


def _reader_name(file_name: str) -> str:
    suffix = Path(file_name).suffix.lower()
    if suffix not in _READERS:
        raise ClpError(f"cannot tell the format of {file_name}; expected {', '.join(_READERS)}")
    return _READERS[suffix]
