"""The `clpgenet` command: picks the subcommand, and turns every ending into an exit code."""

import gc
import os
import sys
from importlib import import_module
from typing import NoReturn

from clpgenet.cli.crashes import collect_stray_errors, crash_report
from clpgenet.cli.declarations import Command, UsageError
from clpgenet.cli.exit_codes import ERROR, INTERRUPTED, PIPE_CLOSED
from clpgenet.cli.streams import Forgiving, prepare_streams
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
    solves_once = module in ("solve", "flatzinc")
    if solves_once:
        gc.disable()  # imports make no garbage; it is on again once the program is compiled
    try:
        code = _run(module, arguments, name)
    except BaseException as error:  # a panic in Rust is no Exception
        try:
            code = _report(error, name)
        except BaseException:  # there may be no memory even for that
            os._exit(ERROR)
    if solves_once and "clpgenet.cli.repl" not in sys.modules:
        # Freeing a large model object by object would take longer than a time limit allows.
        os._exit(code)
    sys.exit(code)


def _run(module: str, arguments: list[str], name: str) -> int:
    from clpgenet.cli.native_exit import override_exits

    prepare_streams()
    stray_errors = collect_stray_errors()
    override_exits(ERROR)
    try:
        command: Command = import_module(f"clpgenet.cli.commands.{module}").command
        code = command.run(name, arguments)
    finally:
        override_exits(0)
    sys.stdout.flush()
    sys.stderr.flush()
    if stray_errors:
        raise stray_errors[0]
    return code


def _report(error: BaseException, name: str) -> int:
    """Returns the exit code."""
    code, report = ERROR, ""
    if isinstance(error, KeyboardInterrupt):
        code = INTERRUPTED
    elif isinstance(error, BrokenPipeError):
        code = PIPE_CLOSED
    elif isinstance(error, UsageError):
        report = f"{ClpError(str(error))}\nTry `{name} --help`."
    elif isinstance(error, ClpError):
        report = str(error)
    elif isinstance(error, MemoryError):
        report = "error: out of memory; use fewer variables or constraints, or smaller domains"
    elif isinstance(error, OSError) and error.strerror:
        report = str(ClpError(f"{error.filename or 'cannot write the output'}: {error.strerror}"))
    else:
        report = crash_report(error)
    Forgiving(sys.stdout).flush()
    print(report, end="\n" if report else "", file=Forgiving(sys.stderr), flush=True)
    return code
