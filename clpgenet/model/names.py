"""Members' names as they are written, in quotes where they need them."""

import re

from clpgenet.model.enums import Member

_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n"}


def quoted(name: str) -> str:
    return '"' + re.sub(r'["\\\n]', lambda match: _ESCAPES[match[0]], name) + '"'


def unquoted(text: str) -> str:
    return re.sub(r'\\(["\\n])', lambda match: "\n" if match[1] == "n" else match[1], text[1:-1])


def spell_name(name: str) -> str:
    """For people: in quotes only if it must be."""
    return name if name.isidentifier() else quoted(name)


def spell_index(index: int) -> str:
    return spell_name(index.name) if type(index) is Member else str(index)
