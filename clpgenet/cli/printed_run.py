"""Runs one program and prints its solutions as they come."""

import gc
import signal
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from time import perf_counter
from typing import Any, NamedTuple

from clpgenet.api.problem import Problem
from clpgenet.api.run import Run
from clpgenet.cli import render
from clpgenet.cli.conflict_view import broken_text, conflict_text
from clpgenet.cli.exit_codes import FOR_STATUS, INTERRUPTED
from clpgenet.cli.shared_options import parse_definitions, warn
from clpgenet.cli.watchers import ProgressLine, Trace, Watchers
from clpgenet.model.outputs import Solution, by_name
from clpgenet.report.json_text import json_text
from clpgenet.search.observer import Observer
from clpgenet.search.options import options_from
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.decoding import read_source
from clpgenet.source.places import Source


class Wanted(NamedTuple):
    every: bool
    most: int | None
    explain: bool
    trace: bool
    stats: bool
    as_json: bool
    plot: str | None


def solve_and_print(
    file: str,
    definitions: Sequence[str],
    data: Sequence[str],
    settings: dict[str, Any],
    wanted: Wanted,
    scheduler: str | None = None,
) -> int:
    options = options_from(settings)

    def warn_on_a_line(message: str) -> None:
        progress.clear()
        warn(message)

    deadline = Deadline(options.time_limit)
    run = Run(Problem(Source(file, "")), options, deadline, warn_on_a_line, scheduler)
    progress = ProgressLine(run.search)
    watchers: list[Observer] = [Trace()] if wanted.trace else [progress] if progress.shows else []
    if wanted.plot:
        from clpgenet.compare.run_plot import RunPlot

        plot = RunPlot(run.search, wanted.plot, title=f"{file}: {options.solver}")
        watchers.append(plot)
    solutions: list[Solution] = []
    try:
        read_and_compile(
            run, file, data, parse_definitions(definitions), annotate=wanted.trace or wanted.explain
        )
        for solution in run.solutions(wanted.every, wanted.most, Watchers.of(watchers)):
            if wanted.as_json:
                solutions.append(solution)
            else:
                progress.clear()
                _print_solution(solution, run, numbered=wanted.every or bool(wanted.most))
        if wanted.explain:
            run.explain()
    except KeyboardInterrupt:
        run.search.outcome.limit = "interrupt"
    finally:
        progress.clear()
    result = run.result(solutions)
    if wanted.as_json:
        print(json_text(result.as_json()))
    else:
        found = run.search.outcome.found
        print(broken_text(result), end="")
        print(render.verdict(result, found, options, wanted.every or bool(wanted.most)))
        print(conflict_text(result, [run.problem.program]), end="")
        print(render.statistics(result.stats) if wanted.stats else "", end="")
    if wanted.plot:
        plot.save()
    return INTERRUPTED if result.limit == "interrupt" else FOR_STATUS[result.status]


def read_and_compile(
    run: Run, file: str, data: Sequence[str], params: dict[str, Any], *, annotate: bool = False
) -> None:
    # What is built now lives until the process ends, so the collector need never look at it.
    gc.disable()
    started = perf_counter()
    try:
        with _alarm(run.deadline):
            program, sources = read_source(file), [read_source(path) for path in data]
            run.problem = run.problem._replace(program=program, data=sources, params=params)
            run.compile(annotate=annotate)
    except OutOfTimeError:
        run.search.outcome.limit = "time_limit"
    finally:
        run.compile_seconds = perf_counter() - started
        gc.freeze()
        gc.enable()


@contextmanager
def _alarm(deadline: Deadline) -> Iterator[None]:
    """Enforce the deadline on steps that cannot poll it, such as waiting for standard input."""

    def ring(*_: object) -> None:
        raise OutOfTimeError

    if not hasattr(signal, "setitimer") or deadline.remaining > 1e8:
        yield
        return
    signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, deadline.remaining + 0.05)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _print_solution(solution: Solution, run: Run, numbered: bool) -> None:
    outcome = run.search.outcome
    lines = render.solution(by_name(solution, run.search.shapes))
    if numbered or outcome.objective is not None:
        lines = [
            render.heading(outcome.found, run.search.as_written(outcome.objective)),
            *lines,
            "",
        ]
    print("".join(f"{line}\n" for line in lines), end="", flush=True)
