"""Data files: one reader for each format. `tables/` turns a sheet's cells into a parameter."""

import os
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from clpgenet.model.given import Given, Warn
from clpgenet.model.sheets import Sheet, folded
from clpgenet.source.deadline import Deadline
from clpgenet.source.decoding import read_bytes, read_source
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

_TEXT_TABLES = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm")
_READERS = {".json": "json_file", ".dzn": "dzn", ".col": "dimacs"}
_READERS |= dict.fromkeys((".hcp", ".tsp", ".atsp"), "tsplib")
_READERS |= dict.fromkeys(_TEXT_TABLES, "delimited")


class DataFile(NamedTuple):
    """A workbook's content is bytes. `parameter` is the one that the whole file was said to be."""

    name: str
    content: str | bytes
    parameter: str | None = None

    @property
    def is_spreadsheet(self) -> bool:
        return _suffix(self.name) in (*_TEXT_TABLES, *_WORKBOOKS)


def parameter_and_file(path: str | os.PathLike[str]) -> tuple[str, str]:
    """Of `FILE`, or of `NAME=FILE` unless that is itself a file."""
    parameter, equals, name = os.fspath(path).partition("=")
    if not (equals and parameter.isidentifier() and isinstance(path, str)) or Path(path).exists():
        parameter, name = "", os.fspath(path)
    elif name.startswith("~"):  # a shell does not expand it there
        name = str(Path(name).expanduser())
    return parameter, name


def load_data(path: str | os.PathLike[str]) -> DataFile:
    parameter, name = parameter_and_file(path)
    if _suffix(name) in _WORKBOOKS:
        return DataFile(name, read_bytes(name), parameter or None)
    if _suffix(name) not in _READERS and Path(name).is_file():
        raise _unknown_format(name)
    return DataFile(*read_source(name), parameter or None)


def parse_data(file: DataFile | Source, deadline: Deadline, warn: Warn) -> dict[str, Given]:
    """The values in a data file, whose name gives its format."""
    name, content, parameter = DataFile(*file)
    if isinstance(content, bytes):
        from clpgenet.data import workbook

        values = workbook.read(name, content, deadline)
    elif _suffix(name) not in _READERS:
        raise _unknown_format(name)
    elif parameter and _suffix(name) == ".json":
        from clpgenet.data.json_file import read_value

        source = Source(name, content)
        values = {parameter: Given(read_value(source, deadline), source.at_line(1))}
    else:
        reader = import_module(f"{__name__}.{_READERS[_suffix(name)]}")
        values = reader.read(Source(name, content), deadline, warn)
    return {parameter: _entry(name, parameter, values)} if parameter else values


def _entry(file: str, parameter: str, values: dict[str, Given]) -> Given:
    alike = [own for key, own in values.items() if folded(key) == folded(parameter)]
    sheets = {own.value: own for own in values.values() if isinstance(own.value, Sheet)}
    found = [values[parameter]] if parameter in values else alike or list(sheets.values())
    if len(found) != 1:
        raise ClpError(f"{file} has no `{parameter}`; it has {', '.join(values) or 'nothing'}")
    return found[0]._replace(required=True)


def _suffix(name: str) -> str:
    return Path(name).suffix.lower()


def _unknown_format(name: str) -> ClpError:
    if _suffix(name) in (".xls", ".xlsb", ".ods", ".numbers"):
        return ClpError(f"cannot read {name}; save it as .xlsx or .csv")
    known = ", ".join([*_READERS, *_WORKBOOKS])
    return ClpError(f"cannot tell the format of {name}; expected {known}")
