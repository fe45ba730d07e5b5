"""The prompt: history, colours and completion."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import Lexer

from clpgenet import __version__
from clpgenet.api.registry import checker_names
from clpgenet.cli.repl.entries import is_finished
from clpgenet.cli.repl.interpreter import COMMANDS, SETTINGS
from clpgenet.language.evaluation.builtins import BUILTINS
from clpgenet.language.evaluation.wish_placement import PREFER
from clpgenet.language.parsing.parser import UNRESERVED, keywords

_PIECE = re.compile(r'"[^"]*"|' r"%.*|/\*.*?(?:\*/|$)|^\s*:\w+|\w+|.")
_WORD = re.compile(r"\w*$")


class Colours(Lexer):
    def __init__(self) -> None:
        self._styles = dict.fromkeys([*BUILTINS, PREFER], "ansicyan") | dict.fromkeys(
            [*keywords(), *UNRESERVED], "ansiblue bold"
        )

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda line: [(self._style(p), p) for p in _PIECE.findall(document.lines[line])]

    def _style(self, piece: str) -> str:
        if piece.startswith(("%", "/*")):
            return "ansibrightblack italic"
        if len(piece) > 1 and piece.lstrip().startswith(":"):
            return "ansimagenta bold"
        return "ansigreen" if piece.isdigit() else self._styles.get(piece, "")


class Completions(Completer):
    def __init__(self, names: Callable[[], list[str]]) -> None:
        self._names = names

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterable[Completion]:
        typed = document.text_before_cursor.lstrip()
        command, space, rest = typed.partition(" ")
        if command in (":load", ":data", ":save", ":output", ":chart") and space:
            return PathCompleter(expanduser=True).get_completions(Document(rest.lstrip()), event)
        match = _WORD.search(typed)
        start = match[0] if match else ""
        if typed.startswith(":") and not space:
            words: Iterable[str] = COMMANDS
        elif command in (":solver", ":compare"):
            words = checker_names()
        elif command == ":set":
            words = SETTINGS
        else:
            words = [*self._names(), *keywords(), *UNRESERVED, *BUILTINS, PREFER] if start else []
        return [Completion(word, -len(start)) for word in words if word.startswith(start)]


def _history() -> History:
    try:
        folder = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state")
        (folder / "clpgenet").mkdir(parents=True, exist_ok=True)
        (folder / "clpgenet" / "history").touch()
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return FileHistory(folder / "clpgenet" / "history")


def _enter(event: KeyPressEvent) -> None:
    """Submit a finished entry. An empty line ends an unfinished one, and shows what it lacks."""
    buffer = event.current_buffer
    if is_finished(buffer.text) or not buffer.text.rpartition("\n")[2].strip():
        buffer.validate_and_handle()
    else:
        buffer.cursor_position = len(buffer.text)
        buffer.insert_text("\n")


def terminal_entries(names: Callable[[], list[str]]) -> Iterator[str]:
    print(f"clpgenet {__version__}. Try `var x, y in 1..9`, then `x + y = 12`. See :help.")
    keys = KeyBindings()
    keys.add("enter")(_enter)
    prompt: PromptSession[str] = PromptSession(
        "clp> ",
        multiline=True,
        prompt_continuation=" ... ",
        key_bindings=keys,
        history=_history(),
        lexer=Colours(),
        completer=Completions(names),
        complete_while_typing=False,
    )
    while True:
        try:
            yield prompt.prompt()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
