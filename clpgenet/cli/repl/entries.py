"""Decides where an entry ends."""

from collections.abc import Iterator

from clpgenet.api.live_program import parse_entry
from clpgenet.language.parsing.parser import UnfinishedError
from clpgenet.source.deadline import Deadline
from clpgenet.source.decoding import clean_source, input_lines
from clpgenet.source.errors import ClpError


def is_finished(text: str) -> bool:
    """A wrong entry is finished too, so that its error is shown."""
    if text.lstrip().startswith(":"):
        return True
    try:
        parse_entry(clean_source(text, ""), Deadline())
    except ClpError as error:
        return not isinstance(error, UnfinishedError)
    return True


def piped_entries() -> Iterator[str]:
    pending: list[str] = []
    for line in input_lines():
        if pending and line[:1] == ":" and line[1:2].isalpha():
            yield "\n".join(pending)
            pending = []
        pending.append(line)
        # A line that ends in a comma cannot be the last, which spares parsing long lists again.
        continues = line.rstrip().endswith(",") and "%" not in line and line[:1] != ":"
        if not continues and is_finished("\n".join(pending)):
            yield "\n".join(pending)
            pending = []
    if pending:
        yield "\n".join(pending)
