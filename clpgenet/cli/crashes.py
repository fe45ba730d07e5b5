"""Unexpected errors. Left to Python they would exit with 1, which here is a proof, or with 0."""

import sys
import threading
from typing import Any

from clpgenet.source.deadline import OutOfTimeError
from clpgenet.source.printable import printable_lines


def crash_report(error: BaseException) -> str:
    from traceback import format_exception

    trace = printable_lines("".join(format_exception(error)))
    return (
        f"{trace}error: unexpected {type(error).__name__}, a fault in clpgenet or in what it uses"
    )


def collect_stray_errors() -> list[BaseException]:
    """The list fills with those that reach no caller, from a thread or a finaliser."""
    errors: list[BaseException] = []

    def keep(event: Any) -> None:
        is_request_to_stop = issubclass(event.exc_type, KeyboardInterrupt | OutOfTimeError)
        if not is_request_to_stop and event.exc_type is not SystemExit:
            errors.append(event.exc_value or event.exc_type())

    sys.unraisablehook = threading.excepthook = keep
    return errors
