"""The REPL's answers about the present solution: values, tables, files and pictures."""

from pathlib import Path

from clpgenet.api.result import tables_in
from clpgenet.cli import render
from clpgenet.cli.answer_view import tables_text
from clpgenet.cli.repl.watched_session import WatchedSession
from clpgenet.model.outputs import Output
from clpgenet.report.tables import tables_of

_COMMAND_WORDS = {"help": ":help", "?": ":help", "quit": ":quit", "exit": ":quit"}


def command_hint(text: str, names: list[str]) -> str | None:
    word = text.strip().removesuffix(";").removesuffix(".").removesuffix("()")
    if word.lower() not in _COMMAND_WORDS or word in names:
        return None
    return "commands begin with a colon: :help lists them, and :quit leaves"


def value_lines(session: WatchedSession, output: Output) -> list[str]:
    value = session.value_of(output)
    if not isinstance(value, list):
        return [render.spell(value)]
    lines = render.solution({"": value})
    return lines[1:] or [lines[0].removeprefix(" = ")]


def table_text(session: WatchedSession, names: str) -> str:
    if not names:
        return tables_text(tables_in(session.present[0]))
    words = names.replace(",", " ").split()
    is_list_of_names = all(map(str.isidentifier, words)) and set(words) <= set(session.names)
    texts = words if is_list_of_names else [names]
    outputs = [session.output_for(text) for text in texts]
    solution = {output.name: session.value_of(output) for output in outputs}
    return tables_text(tables_of(solution, {output.name: output.shape for output in outputs}, {}))


def write_output(session: WatchedSession, path: Path) -> list[Path]:
    from clpgenet.report.answer_files import check_answer_format, write_answer

    check_answer_format(str(path))
    result = session.present[0]
    return write_answer(path, tables_in(result), result.as_json, session.inputs)


def draw_chart(session: WatchedSession, path: Path) -> None:
    from clpgenet.report.charts.chart import chart_of
    from clpgenet.report.figures import check_picture_format, save_figure

    check_picture_format(str(path))
    result, found = session.present
    chart = chart_of(session.annotated_parts(), found.assignment, render.chart_title(result))
    save_figure(chart, str(path), session.inputs)
