"""Lists the runs of a comparison, after checking that each program compiles."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

from clpgenet.api.live_program import parse_entry
from clpgenet.api.problem import Problem
from clpgenet.api.registry import find_checker, registered
from clpgenet.compare.runs import Task
from clpgenet.data import DataFile
from clpgenet.language.compiler import check_given
from clpgenet.language.parsing.syntax import Statement
from clpgenet.language.statements.declarations import data_names
from clpgenet.model.given import Formulated, Given
from clpgenet.search.options import Options
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.places import Source

DEFAULT_SOLVERS = ("genet", "lazy", "full", "fd")
DEFAULT_TIME_LIMIT = 10.0


def plan(
    programs: Sequence[Source],
    data: Sequence[DataFile],
    values: Mapping[str, Sequence[Formulated]],
    solvers: Sequence[str],
    runs: int,
    options: Options,
    warn: Callable[[str], None],
) -> list[Task]:
    """`values` gives each parameter one value, or several to sweep through.

    A program takes only the parameters it declares, and some program must declare each.
    """
    for solver in solvers:
        find_checker(solver)
    # One worker, because threads that race would make the counts differ from run to run.
    options = replace(options, workers=options.workers or 1)
    if options.time_limit is None:
        options = replace(options, time_limit=DEFAULT_TIME_LIMIT)
    parsed = [_statements(program) for program in programs]
    wanted = {name: Given(None, required=True) for name in values}
    check_given(wanted, [statement for statements in parsed for statement in statements])
    tasks = []
    for program, declared in zip(programs, map(data_names, parsed), strict=True):
        names = [name for name in values if name in declared]
        for chosen in product(*(values[name] for name in names)):
            params = dict(zip(names, chosen, strict=True))
            problem = Problem(program, data if declared else (), params)
            with suppress(OutOfTimeError):
                problem.compile(Deadline(options.time_limit), warn)
            labels = {name: _label(value) for name, value in params.items()}
            for solver, run in product(solvers, range(runs)):
                own = replace(options, solver=solver, seed=options.seed + run)
                tasks.append(Task(problem, labels, own, checker=registered.get(solver)))
    return tasks


def _statements(program: Source) -> Sequence[Statement]:
    return () if Problem(program).is_flatzinc else parse_entry(program, Deadline()).statements


def _label(value: Formulated) -> int | str:
    text = value.source.text
    return int(text) if text.isascii() and text.removeprefix("-").isdigit() else text
