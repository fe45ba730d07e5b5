"""Divides a TSPLIB file into its settings and its sections."""

from typing import NamedTuple

from clpgenet.data.graphs import Line, lines_of
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

_SECTIONS = {
    f"{name}_SECTION": name
    for name in ("EDGE_DATA", "FIXED_EDGES", "NODE_COORD", "EDGE_WEIGHT", "DISPLAY_DATA")
} | {"FIXED_EDGES": "FIXED_EDGES"}


class Section(NamedTuple):
    heading: Line
    lines: list[Line]


class Setting(NamedTuple):
    line: Line
    value: str


def divide(source: Source, deadline: Deadline) -> tuple[dict[str, Setting], dict[str, Section]]:
    settings: dict[str, Setting] = {}
    sections: dict[str, Section] = {}
    lines, section = lines_of(source, deadline), None
    for line in lines:
        if section is not None and not line.words[0][0].isalpha():
            section.lines.append(line)
            continue
        key, colon, value = (part.strip().upper() for part in " ".join(line.words).partition(":"))
        if key == "EOF":
            break
        if key in _SECTIONS:
            if _SECTIONS[key] in sections:
                raise ClpError(f"`{key}` stands twice", line.span)
            first = [line._replace(words=value.split())] if value else []
            section = sections[_SECTIONS[key]] = Section(line, first)
        elif colon:
            settings[key], section = Setting(line, value), None
        else:
            expected = "a number, a section or `EOF`" if section else "`KEY : VALUE` or a section"
            raise ClpError(f"expected {expected}, found `{line.words[0][:40]}`", line.span)
    if (extra := next(lines, None)) is not None:
        raise ClpError("expected nothing after `EOF`", extra.span)
    return settings, sections
