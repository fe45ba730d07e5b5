"""Runs one program and prints its solutions as they come."""

import gc
import signal
from collections.abc import Sequence
from time import perf_counter
from typing import TYPE_CHECKING, Any, NamedTuple

from clpgenet.api.problem import Problem
from clpgenet.api.run import Run
from clpgenet.cli import render
from clpgenet.cli.answer_files import AnswerFiles
from clpgenet.cli.answer_view import AnswerView
from clpgenet.cli.backstop import WHILE_COMPILING, WHILE_SEARCHING, Backstop
from clpgenet.cli.conflict_view import conflict_text
from clpgenet.cli.exit_codes import FOR_STATUS, INTERRUPTED
from clpgenet.cli.shared_options import parse_definitions, warn
from clpgenet.cli.watchers import ProgressLine, Trace, Watchers
from clpgenet.data import load_data, parameter_and_file
from clpgenet.model.outputs import Solution
from clpgenet.report.json_text import json_text
from clpgenet.search.observer import Observer
from clpgenet.search.options import options_from
from clpgenet.source.deadline import Deadline
from clpgenet.source.decoding import read_source
from clpgenet.source.places import Source

if TYPE_CHECKING:
    from clpgenet.compare.progress_plot import ProgressPlot
    from clpgenet.compare.run_plot import RunPlot


class Wanted(NamedTuple):
    every: bool
    most: int | None
    explain: bool
    trace: bool
    stats: bool
    as_json: bool
    plot: str | None
    output: str | None
    chart: str | None
    start: str | None

    @property
    def is_listing(self) -> bool:
        return self.every or bool(self.most)

    @property
    def files(self) -> list[str]:
        return [path for path in (self.output, self.chart, self.plot) if path]

    @property
    def needs_every_solution(self) -> bool:
        return self.as_json or (self.output or "").lower().endswith(".json")


def solve_and_print(
    file: str,
    definitions: Sequence[str],
    data: Sequence[str],
    settings: dict[str, Any],
    wanted: Wanted,
    scheduler: str | None = None,
) -> int:
    options = options_from(settings)
    inputs = [file, *(parameter_and_file(path)[1] for path in data)]
    if wanted.files:
        from clpgenet.report.files import check_destinations

        check_destinations(wanted.files, inputs)

    def warn_on_a_line(message: str) -> None:
        progress.clear()
        warn(message)

    deadline = Deadline(options.time_limit)
    run = Run(Problem(Source(file, "")), options, deadline, warn_on_a_line, scheduler)
    progress = ProgressLine(run.search)
    files = AnswerFiles(run, wanted.output, wanted.chart, inputs)
    watchers: list[Observer] = [Trace()] if wanted.trace else [progress] if progress.shows else []
    plot = _new_plot(run, wanted.plot, f"{file}: {options.solver}") if wanted.plot else None
    watchers += [plot] if plot else []
    view = AnswerView(run, is_listing=wanted.is_listing)
    solutions: list[Solution] = []
    try:
        annotate = wanted.trace or wanted.explain or wanted.chart is not None
        params = parse_definitions(definitions)
        read_and_compile(run, file, data, params, start=wanted.start, annotate=annotate)
        files.check()
        # A cluster needs its own ending, which gathers the last solutions and stops the workers.
        with Backstop(run, None if scheduler else WHILE_SEARCHING) as backstop:
            for solution in run.solutions(wanted.every, wanted.most, Watchers.of(watchers)):
                solutions = solutions if wanted.needs_every_solution else []
                solutions.append(solution)
                if plot:
                    plot.working()
                if not wanted.as_json:
                    progress.clear()
                    view.found(solution)
                backstop.delivered()
            if wanted.explain:
                run.explain()
        # A Ctrl-C that comes just too late must not cost the answer. A second one still ends it.
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, _spare_once)
    except KeyboardInterrupt:
        run.search.outcome.limit = "interrupt"
    finally:
        progress.clear()
    result = run.result(solutions)
    if wanted.as_json:
        print(json_text(result.as_json()))
    else:
        view.finish(result)
        print(render.verdict(result, run.search.outcome.found, options, wanted.is_listing))
        print(conflict_text(result, [run.problem.program]), end="")
        print(render.statistics(result.stats) if wanted.stats else "", end="")
    files.write(result)
    if plot:
        plot.save(inputs)
    return INTERRUPTED if result.limit == "interrupt" else FOR_STATUS[result.status]


def _spare_once(*_: object) -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)


def _new_plot(run: Run, path: str, title: str) -> "RunPlot | ProgressPlot":
    from clpgenet.compare.progress_plot import ProgressPlot
    from clpgenet.compare.run_plot import RunPlot, network_of
    from clpgenet.report.figures import check_picture_format

    check_picture_format(path)
    network = network_of(run.search.checker)
    return RunPlot(network, path, title) if network else ProgressPlot(run.search, path, title)


def read_and_compile(
    run: Run,
    file: str,
    data: Sequence[str],
    params: dict[str, Any],
    *,
    start: str | None = None,
    annotate: bool = False,
) -> None:
    # What is built now lives until the process ends, so the collector need never look at it.
    gc.disable()
    started = perf_counter()
    try:
        with Backstop(run, WHILE_COMPILING):
            program, sources = read_source(file), [load_data(path) for path in data]
            run.problem = run.problem._replace(program=program, data=sources, params=params)
            if start is not None:
                from clpgenet.api.earlier_answer import load_start

                run.problem = run.problem._replace(start=load_start(start))
            run.compile(annotate=annotate)
    finally:
        run.compile_seconds = perf_counter() - started
        gc.freeze()
        gc.enable()
