"""Carries out the REPL's entries and commands."""

import re
import signal
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from clpgenet.api.live_program import parse_entry
from clpgenet.api.problem import Problem
from clpgenet.api.result import Result, tables_in
from clpgenet.cli import render
from clpgenet.cli.answer_view import screen_width, tables_text
from clpgenet.cli.conflict_view import broken_text, conflict_text
from clpgenet.cli.crashes import crash_report
from clpgenet.cli.repl import questions, replies
from clpgenet.cli.repl.watched_session import WatchedSession
from clpgenet.cli.shared_options import warn
from clpgenet.model.outputs import Solution, by_name
from clpgenet.model.sheets import folded
from clpgenet.report.files import write_files
from clpgenet.report.text import wrapped
from clpgenet.source.deadline import Deadline
from clpgenet.source.decoding import clean_source
from clpgenet.source.errors import ClpError, suggestion
from clpgenet.source.places import Source
from clpgenet.source.printable import printable, printable_lines

# Each command's argument, and its line of help. Command `x` is the method `_x_command`.
COMMANDS = {
    "solve": ("", "search for as long as it takes, and show the whole solution"),
    "next": ("", "show another solution"),
    "all": ("", "show every solution"),
    "show": ("[NAME...]", "show the present solution, or these parts of it, as tables"),
    "param": ("NAME VALUE", "change a parameter, and solve again"),
    "undo": ("", "take back the latest entry"),
    "push": ("", "remember this point"),
    "pop": ("", "take back every entry since the latest :push"),
    "reset": ("", "forget all entries and data"),
    "list": ("", "show the entries"),
    "domains": ("[NAME...]", "show the values that consistency has left"),
    "why": ("", "show the goals that conflict"),
    "solver": ("[NAME]", "show or change the solver"),
    "set": ("[OPTION VALUE]", "show or change the options"),
    "trace": ("[on|off]", "show each post, verdict and backtrack"),
    "stats": ("", "show the statistics of the search so far"),
    "compare": ("[SOLVER...]", "set solvers against each other on these entries"),
    "load": ("FILE", "add a .clp file as one entry"),
    "data": ("FILE", "take parameters from a data file, such as a .csv or .xlsx"),
    "save": ("FILE", "write the entries and their data as a .clp file"),
    "output": ("FILE", "write the present solution as .xlsx, .csv, .tsv or .json"),
    "chart": ("FILE", "draw the present solution as .png, .svg or .pdf"),
    "help": ("", "show this list"),
    "quit": ("", "leave, as Ctrl-D does"),
}
SETTINGS = [
    "solver",
    "seed",
    "time_limit",
    "cycles",
    "max_cycles",
    "check",
    "workers",
    "gap",
    "quick_limit",
]
_ONLY_IF_NO_OTHER = {"show", "param", "output", "chart"}  # so that `:c` is still `:compare`
_LONGER = "raise it with `:set time_limit SECONDS`"


class Interpreter:
    def __init__(self, params: Mapping[str, Any], settings: Mapping[str, Any]) -> None:
        self.has_crashed = False
        self._params = params
        self._quick_limit = 1.0  # for the check after each entry
        self._session = WatchedSession(params, **settings)
        self._pushed: list[int] = []
        self._latest: Result | None = None

    def begin(self, file: str | None, data: Sequence[str], *, trace: bool) -> None:
        for path in data:
            self._session.load_data(path)
        if trace:
            self._trace_command("on")
        if file is not None:
            self._session.load(file)
            self._session.check_params_are_declared()
            with self._stoppable():
                self._check_new_entry()

    def names(self) -> list[str]:
        return self._session.names

    def respond(self, text: str) -> bool:
        """Returns False when it is time to leave."""
        try:
            with self._stoppable():
                if text.lstrip().startswith(":"):
                    return self._run_command(text.strip()[1:])
                if hint := questions.command_hint(text, self.names()):
                    print(hint)
                elif output := self._session.question(text):
                    _print_lines(questions.value_lines(self._session, output))
                elif not self._is_blank(text):
                    self._session.add(text)
                    self._check_new_entry()
        except ClpError as error:
            self._complain(str(error))
        except MemoryError:
            self._complain("error: out of memory")
        except KeyboardInterrupt:
            print("interrupted")
        except BrokenPipeError:
            raise
        except BaseException as error:  # the entries are kept, so that they can still be saved
            self._complain(crash_report(error))
            self.has_crashed = True
            self._session.configure()  # a new checker, as this one may have been left half-way
        finally:
            sys.stdout.flush()
        return True

    def _is_blank(self, text: str) -> bool:
        if text.lstrip()[:1] not in ("", "%", "/"):
            return False
        source = clean_source(text, f"<entry {len(self._session) + 1}>")
        return not parse_entry(source, Deadline()).statements

    def _complain(self, message: str) -> None:
        self._session.clear_progress()
        sys.stdout.flush()
        warn(message)

    def _run_command(self, line: str) -> bool:
        name, _, argument = line.removesuffix(";").replace("\t", " ").partition(" ")
        matches = [name] if name in COMMANDS else [c for c in COMMANDS if c.startswith(name)]
        matches = list(set(matches) - _ONLY_IF_NO_OTHER) or matches
        if len(matches) != 1:
            hint = (
                suggestion(f":{name}", [f":{known}" for known in COMMANDS]) or "; :help lists them"
            )
            raise ClpError(f"unknown command `:{name}`{hint}")
        name, argument = matches[0], argument.strip()
        usage = COMMANDS[name][0]
        if (argument and not usage) or (usage[:1].isalpha() and not argument):
            raise ClpError(f"expected `{f':{name} {usage}'.strip()}`")
        if name != "quit":
            getattr(self, f"_{name}_command")(*([argument] if usage else []))
        return name != "quit"

    @contextmanager
    def _stoppable(self) -> Iterator[None]:
        """Ctrl-C asks the session to stop, so nothing is lost. A second one insists."""

        def ask(*_: object) -> None:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            self._session.stop()

        usual = signal.signal(signal.SIGINT, ask)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, usual)

    def _reply(self, result: Result, advice: str, *, whole: bool = False) -> None:
        self._latest = result
        self._session.clear_progress()
        print(replies.verdict(result, advice))
        if result.solutions and whole and sys.stdout.isatty():
            print(tables_text(tables_in(result)), end="")
        elif result.solutions:
            solution = by_name(result.solutions[-1], self._session.shapes)
            lines = render.solution(solution) if whole else replies.shortened(solution)
            broken = broken_text(result).splitlines()
            lines += broken if whole else replies.first_few(broken)
            _print_lines([f"  {line}" for line in lines], cut=True)

    def _check(self) -> None:
        self._reply(self._session.solve(self._quick_limit), ":solve goes on for longer")

    def _check_new_entry(self) -> None:
        try:
            self._check()
        except (ClpError, MemoryError):  # the checker refuses it, as too large
            self._session.undo()
            raise

    def _solve_command(self) -> None:
        self._reply(self._session.solve(), _LONGER, whole=True)

    def _next_command(self) -> None:
        result = self._session.next_solution()
        if result.solutions:
            self._reply(result, _LONGER)
            return
        self._latest = result
        self._session.clear_progress()
        print(
            "no more solutions"
            if result.complete
            else f"unknown: {replies.ending(result, _LONGER)}"
        )

    def _all_command(self) -> None:
        found = 0

        def show(solution: Solution) -> None:
            nonlocal found
            found += 1
            self._session.clear_progress()
            lines = render.solution(by_name(solution, self._session.shapes), compact=True)
            _print_lines([f"{found}: {''.join(lines[:1])}", *lines[1:]])
            sys.stdout.flush()

        result = self._latest = self._session.solve_all(show)
        self._session.clear_progress()
        if not found or result.objective is not None:
            print(replies.verdict(result, _LONGER))
        elif result.complete:
            print(f"{render.count(found, 'solution')}, and there are no more")
        else:
            print(f"{render.count(found, 'solution')}, and there may be more:", end=" ")
            print(replies.ending(result, _LONGER))

    def _show_command(self, names: str) -> None:
        print(questions.table_text(self._session, names), end="")

    def _param_command(self, argument: str) -> None:
        words = re.fullmatch(r"(\w+)(?:\s*=\s*|\s+)(\S.*)", argument, re.DOTALL)
        if words is None:
            raise ClpError("expected `:param NAME VALUE`")
        self._session.change_parameter(words[1], words[2])
        self._check_new_entry()

    def _output_command(self, path: str) -> None:
        written = questions.write_output(self._session, _path(path))
        print("wrote", printable(", ".join(map(str, written))))

    def _chart_command(self, path: str) -> None:
        questions.draw_chart(self._session, _path(path))
        print("wrote", printable(path))

    def _undo_command(self) -> None:
        self._session.undo()
        self._pushed = [min(size, len(self._session)) for size in self._pushed]
        self._check()

    def _push_command(self) -> None:
        self._pushed.append(len(self._session))
        print(f"pushed; level {len(self._pushed)}")

    def _pop_command(self) -> None:
        if not self._pushed:
            raise ClpError("there is no :push to go back to")
        while len(self._session) > self._pushed[-1]:
            self._session.undo()
        self._pushed.pop()
        self._check()

    def _reset_command(self) -> None:
        old, self._pushed, self._latest = self._session, [], None
        self._session = WatchedSession(self._params, **asdict(old.options))
        self._session.trace(old.tracing)
        print("the store is empty")

    def _list_command(self) -> None:
        for number, entry in enumerate(self._session.entries, 1):
            print(f"{number:3}  " + printable_lines(entry).replace("\n", "\n     "))
        if not len(self._session):
            print("the store is empty")

    def _domains_command(self, names: str) -> None:
        left = self._session.domains(self._quick_limit)
        if left is None:
            print("unsat: no values are left. :why shows the conflict.")
        else:
            print("\n".join(replies.domains(left, names.replace(",", " ").split())))

    def _why_command(self) -> None:
        result = self._session.explain()
        self._session.clear_progress()
        if result.status == "unknown":
            print(f"no conflict is proved: {replies.ending(result, _LONGER)}")
        else:
            conflict = conflict_text(result, self._session.sources)
            print(conflict or "there is no conflict: the store has a solution\n", end="")

    def _solver_command(self, name: str) -> None:
        if name:
            self._session.configure(solver=name)
        print(f"solver {self._session.options.solver}")

    def _set_command(self, argument: str) -> None:
        words = argument.replace("=", " ").split()
        names = [words[0].lstrip("-").replace("-", "_")] if words else SETTINGS
        if names[0] not in SETTINGS or len(words) > 2:
            hint = suggestion(names[0], SETTINGS) or f"; the options are {', '.join(SETTINGS)}"
            raise ClpError(f"expected `:set OPTION VALUE`{hint}")
        if len(words) == 2 and names == ["quick_limit"]:
            seconds = replace(self._session.options, time_limit=_value(words[1])).time_limit
            self._quick_limit = 1.0 if seconds is None else seconds
        elif len(words) == 2:
            self._session.configure(**{names[0]: _value(words[1])})
        values = asdict(self._session.options) | {"quick_limit": self._quick_limit}
        for name in names:
            print(name, "none" if values[name] is None else values[name])

    def _trace_command(self, state: str) -> None:
        if state not in ("", "on", "off"):
            raise ClpError("expected `:trace on` or `:trace off`")
        self._session.trace(state == "on" if state else not self._session.tracing)
        print(f"trace {'on' if self._session.tracing else 'off'}")

    def _stats_command(self) -> None:
        print(render.statistics(self._latest.stats) if self._latest else "no search yet\n", end="")

    def _compare_command(self, solvers: str) -> None:
        from clpgenet.cli.comparison_view import compare_in_repl
        from clpgenet.compare.runs import is_breakdown

        signal.signal(signal.SIGINT, signal.default_int_handler)
        problem = Problem(Source("the store", self._session.text))
        rows = compare_in_repl(problem, solvers.replace(",", " ").split(), self._session.options)
        self.has_crashed |= any(map(is_breakdown, rows))

    def _load_command(self, path: str) -> None:
        self._session.load(_path(path))
        self._check_new_entry()

    def _data_command(self, path: str) -> None:
        names = self._session.load_data(str(_path(path)))
        print("read", printable(", ".join(names)) or "nothing")
        if set(map(folded, names)) & set(map(folded, self.names())):
            self._check()

    def _save_command(self, path: str) -> None:
        # Saving over a program that was loaded is how one edits it.
        text = self._session.text.encode(errors="replace")
        write_files({_path(path): text}, self._session.data_files)
        print("saved", printable(path))

    def _help_command(self) -> None:
        print(
            "Type statements, such as `var x in 1..9` or `x < 3 or x > 7`; an expression, such as"
        )
        print("`x + 1`, for its value in the present solution; or a command:")
        for name, (usage, meaning) in COMMANDS.items():
            print(f"  {f':{name} {usage}':<24}{meaning}")


def _print_lines(lines: list[str], *, cut: bool = False) -> None:
    """A terminal would break a long line in mid-word, so it is wrapped, or cut, at a space."""
    width = screen_width() if sys.stdout.isatty() else sys.maxsize
    for line in lines:
        if cut and len(wrapped(line, width)) > 1:
            line = f"{line[: max(line.rfind(' ', 0, width - 4), 0)].rstrip()} ..."
        print("\n".join(wrapped(line, width)))


def _path(text: str) -> Path:
    quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "'\""
    path = Path(text[1:-1] if quoted else text)
    return path.expanduser() if path.parts[:1] == ("~",) else path


def _value(word: str) -> Any:
    for kind in (int, float):
        try:
            return kind(word)
        except ValueError:
            continue
    return None if word.lower() == "none" else word
