"""Standard output and error, which may be closed, full, or unable to show a name."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO


def prepare_streams() -> None:
    """A name that the console cannot show is escaped, rather than ending the run."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # the shell closed it
            setattr(sys, name, open(os.devnull, mode))  # noqa: PTH123, SIM115
    # Unbuffered, as under PYTHONUNBUFFERED, it would drop the rest of a write that a signal cuts.
    if isinstance(raw := getattr(sys.stdout, "buffer", None), io.FileIO):
        buffered = io.BufferedWriter(io.FileIO(raw.fileno(), "w", closefd=False))
        sys.stdout = io.TextIOWrapper(buffered, sys.stdout.encoding, line_buffering=True)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")


class Forgiving:
    """A stream that keeps its failure for later, and from then on discards what it is given."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.failure: OSError | None = None

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _give_up(self, error: OSError) -> None:
        self.failure = error
        os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())


@contextmanager
def outlasting_the_reader(has_files: bool) -> Iterator[None]:
    """With files to write, a failure to print is raised only once the work is done."""
    if not has_files:
        yield
        return
    output, errors = Forgiving(sys.stdout), Forgiving(sys.stderr)
    with redirect_stdout(output), redirect_stderr(errors):
        yield
    if failure := output.failure or errors.failure:
        raise failure
