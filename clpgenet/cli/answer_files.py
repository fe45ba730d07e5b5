"""`--output` and `--chart`."""

import sys
from collections.abc import Sequence
from pathlib import Path

from clpgenet.api.result import Result, tables_in
from clpgenet.api.run import Run
from clpgenet.cli.render import chart_title
from clpgenet.cli.shared_options import warn


class AnswerFiles:
    """Their libraries are imported only if they are asked for."""

    def __init__(
        self, run: Run, output: str | None, chart: str | None, inputs: Sequence[str]
    ) -> None:
        self._run, self._output, self._chart, self._inputs = run, output, chart, inputs

    def check(self) -> None:
        """Call this once the program is compiled, so that no search is wasted."""
        if self._output is not None:
            from clpgenet.report.answer_files import check_answer_format

            check_answer_format(self._output)
        if self._chart is not None:
            from clpgenet.report.charts.subjects import check_drawable
            from clpgenet.report.figures import check_picture_format

            check_picture_format(self._chart)
            if self._run.search.parts:
                check_drawable(self._run.search.parts)

    def write(self, result: Result) -> None:
        run = self._run
        sys.stdout.flush()
        if not result.solutions:
            for path in filter(None, (self._output, self._chart)):
                warn(f"warning: there is no solution, so {path} is not written")
            return
        if self._output is not None:
            from clpgenet.report.answer_files import write_answer

            write_answer(Path(self._output), tables_in(result), result.as_json, self._inputs)
        if self._chart is not None:
            from clpgenet.report.charts.chart import chart_of
            from clpgenet.report.figures import save_figure

            title = f"{Path(run.problem.program.name).name}: {chart_title(result)}"
            chart = chart_of(run.search.parts, run.assignment, title)
            save_figure(chart, self._chart, self._inputs)
