"""`clpgenet repl`."""

import sys
from collections.abc import Sequence
from typing import Any

from clpgenet.cli.declarations import argument, as_command
from clpgenet.cli.exit_codes import ERROR
from clpgenet.cli.shared_options import parse_definitions, shared_options, solver_option


@as_command()
@argument("file", required=False)
@solver_option
@shared_options
def command(
    file: str | None, definitions: tuple[str, ...], data: tuple[str, ...], **settings: Any
) -> int:
    """Explore a store of constraints, starting from FILE if one is given."""
    return start(file, definitions, data, settings)


def start(
    file: str | None,
    definitions: Sequence[str],
    data: Sequence[str],
    settings: dict[str, Any],
    *,
    trace: bool = False,
) -> int:
    from clpgenet.cli.repl.interpreter import Interpreter

    interpreter = Interpreter(parse_definitions(definitions), settings)
    interpreter.begin(file, data, trace=trace)
    if sys.stdin.isatty() and sys.stdout.isatty():
        from clpgenet.cli.repl.terminal import terminal_entries

        entries = terminal_entries(interpreter.names)
    else:
        from clpgenet.cli.repl.entries import piped_entries

        entries = piped_entries()
    for entry in entries:
        if not interpreter.respond(entry):
            break
    return ERROR if interpreter.has_crashed else 0
