"""The options that solving, the REPL and `compare` have in common."""

import os
import sys
from collections.abc import Sequence

from clpgenet.cli.declarations import AtLeast, Function, option
from clpgenet.model.given import Formulated
from clpgenet.search.options import CHECK_MODES
from clpgenet.source.decoding import clean_source, decode
from clpgenet.source.errors import ClpError
from clpgenet.source.printable import printable_lines

POSITIVE = AtLeast(1)

solver_option = option(
    "-s",
    "--solver",
    default="auto",
    metavar="NAME",
    help="auto (the default), genet, lazy, full, guided, fd, lcg, cpsat, or a plug-in.",
)

_SHARED = [
    option(
        "-D",
        "definitions",
        multiple=True,
        metavar="NAME=VALUE",
        help="Set a parameter to a constant expression; wins over data files.",
    ),
    option(
        "-d",
        "--data",
        multiple=True,
        metavar="FILE",
        help="Parameters from a .csv, .xlsx, .json, .dzn or graph file, or NAME=FILE; repeatable.",
    ),
    option("--seed", type=int, default=0, metavar="N", help="The random seed (0)."),
    option(
        "-t",
        "--time-limit",
        type=AtLeast(0, float),
        metavar="SECONDS",
        help="Stop after this long, reading and compiling included.",
    ),
    option(
        "--gap",
        type=float,
        metavar="PERCENT",
        help="Stop once the objective is proved to be this close to the best.",
    ),
    option(
        "--cycles",
        type=POSITIVE,
        default=1000,
        metavar="N",
        help="For genet, lazy and full: cycles for a check under a choice point (1,000).",
    ),
    option(
        "--max-cycles",
        type=POSITIVE,
        metavar="N",
        help="For genet, lazy, full and guided: cycles for the run (1,000,000).",
    ),
    option(
        "--check",
        type=CHECK_MODES,
        help="Check after each constraint, before each choice point, or on a whole branch.",
    ),
    option("--workers", type=POSITIVE, metavar="N", help="Threads for auto (the cores, up to 8)."),
]


def shared_options(command: Function) -> Function:
    for declare in reversed(_SHARED):
        command = declare(command)
    return command


def split_definition(definition: str, flag: str) -> tuple[str, str]:
    name, equals, value = decode(os.fsencode(definition), flag).text.partition("=")
    if not (equals and name.strip() and value.strip()):
        raise ClpError(f"expected `{flag} NAME=VALUE`, found `{flag} {definition}`")
    return name.strip(), value.strip()


def formulated(name: str, value: str, flag: str = "-D") -> Formulated:
    return Formulated(clean_source(value, f"{flag} {name}"))


def parse_definitions(definitions: Sequence[str]) -> dict[str, Formulated]:
    pairs = [split_definition(definition, "-D") for definition in definitions]
    return {name: formulated(name, value) for name, value in pairs}


def warn(message: str) -> None:
    print(printable_lines(message), file=sys.stderr)
