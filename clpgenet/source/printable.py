"""Text from outside, made fit for a terminal or a picture."""

import re

# Controls, what reverses the direction of writing, and what XML or UTF-8 cannot hold.
_UNFIT = r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"


def printable(text: str) -> str:
    r"""On one line. A line end or a tab becomes a space, and an escape reads `\x1b`."""
    return text if text.isprintable() else re.sub(_UNFIT, _spelt, text)


def printable_lines(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))


def _spelt(match: re.Match[str]) -> str:
    return " " if match[0].isspace() else ascii(match[0])[1:-1]
