"""The `clpgenet` command: picks the subcommand, and turns every ending into an exit code."""

import gc
import io
import os
import sys
from importlib import import_module
from typing import NoReturn

from clpgenet.cli.declarations import Command, UsageError
from clpgenet.cli.exit_codes import ERROR, INTERRUPTED, PIPE_CLOSED
from clpgenet.source.errors import ClpError

_SUBCOMMANDS = {"repl": "repl", "compare": "compare", "register-minizinc": "register"}


def main() -> NoReturn:
    arguments, module, name = sys.argv[1:], "solve", "clpgenet"
    if arguments and arguments[0] in _SUBCOMMANDS:
        module, name = _SUBCOMMANDS[arguments[0]], f"clpgenet {arguments.pop(0)}"
    run_and_exit(module, arguments, name)


def flatzinc_main() -> NoReturn:
    run_and_exit("flatzinc", sys.argv[1:], "fzn-clpgenet")


def run_and_exit(module: str, arguments: list[str], name: str) -> NoReturn:
    _prepare_streams()
    solves_once = module in ("solve", "flatzinc")
    if solves_once:
        gc.disable()  # imports make no garbage; it is on again once the program is compiled
    try:
        code = _run(module, arguments, name)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python would otherwise complain again as it flushes on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = PIPE_CLOSED
    if solves_once and "clpgenet.cli.repl" not in sys.modules:
        # Freeing a large model object by object would take longer than a time limit allows.
        sys.stderr.flush()
        os._exit(code)
    sys.exit(code)


def _run(module: str, arguments: list[str], name: str) -> int:
    try:
        command: Command = import_module(f"clpgenet.cli.commands.{module}").command
        return command.run(name, arguments)
    except UsageError as error:
        report = f"error: {error}\nTry `{name} --help`."
    except ClpError as error:
        report = str(error)
    except MemoryError:
        report = "error: out of memory; use fewer variables or constraints, or smaller domains"
    except BrokenPipeError:
        raise
    except OSError as error:
        report = f"error: {error.filename or 'cannot write the output'}: {error.strerror}"
    except KeyboardInterrupt:
        return INTERRUPTED
    print(report, file=sys.stderr)
    return ERROR


def _prepare_streams() -> None:
    """A name that the console cannot show is escaped, rather than ending the run."""
    # Unbuffered, as under PYTHONUNBUFFERED, it would drop the rest of a write that a signal cuts.
    if isinstance(raw := getattr(sys.stdout, "buffer", None), io.FileIO):
        buffered = io.BufferedWriter(io.FileIO(raw.fileno(), "w", closefd=False))
        sys.stdout = io.TextIOWrapper(buffered, sys.stdout.encoding, line_buffering=True)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
