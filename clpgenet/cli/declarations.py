"""Declares a command in Click's words, and imports Click only for help or a doubtful line.

Importing Click takes a tenth of a small program's time.
"""

from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])
_UNDERSTOOD = {"help", "metavar", "default", "is_flag", "multiple", "type", "required"}


class UsageError(Exception):
    """The command line is wrong."""


class AtLeast:
    """The type of a number with a lower limit."""

    def __init__(self, least: float, number: type[int | float] = int) -> None:
        self.least, self.number = least, number


class Parameter:
    """An option or an argument, with what `click.option` or `click.argument` would be given.

    Its `type` may also be an `AtLeast`, or a tuple of choices.
    """

    def __init__(self, *names: str, **attributes: Any) -> None:
        self.names, self.attributes = names, attributes
        self.flags = [name for name in names if name.startswith("-")]
        self.name = names[-1].lstrip("-").replace("-", "_")

    def __call__(self, function: Function) -> Function:
        vars(function).setdefault("parameters", []).insert(0, self)
        return function

    @property
    def default(self) -> Any:
        get = self.attributes.get
        return get("default", () if get("multiple") else False if get("is_flag") else None)

    def read(self, word: str) -> Any:
        """Raises ValueError for a word that is not plainly of the type."""
        kind = self.attributes.get("type", str)
        if kind in (str, int, float):
            return kind(word)
        if isinstance(kind, AtLeast) and kind.number(word) >= kind.least:
            return kind.number(word)
        if isinstance(kind, tuple) and word in kind:
            return word
        raise ValueError(word)

    def for_click(self, function: Function) -> Function:
        import click

        attributes, kind = dict(self.attributes), self.attributes.get("type")
        if isinstance(kind, AtLeast):
            numbers: Any = click.IntRange if kind.number is int else click.FloatRange
            attributes["type"] = numbers(min=kind.least)
        elif isinstance(kind, tuple):
            attributes["type"] = click.Choice(kind)
        return (click.option if self.flags else click.argument)(*self.names, **attributes)(function)


option = argument = Parameter


class Command:
    """A function under its `option` and `argument` decorators."""

    def __init__(self, function: Callable[..., int | None], version: str, epilog: str) -> None:
        self._function, self._version, self._epilog = function, version, epilog
        self._parameters: list[Parameter] = vars(function).get("parameters", [])

    def run(self, name: str, words: list[str]) -> int:
        try:
            values = self.read_plainly(words)
        except ValueError:
            return self._run_with_click(name, words)
        return self._function(**values) or 0

    def read_plainly(self, words: list[str]) -> dict[str, Any]:
        """Raises ValueError unless each word is a whole flag, its value, or an argument."""
        if any(p.attributes.keys() - _UNDERSTOOD for p in self._parameters):
            raise ValueError("only Click knows such a parameter")
        values = {p.name: p.default for p in self._parameters}
        options = {flag: p for p in self._parameters for flag in p.flags}
        arguments = [p for p in self._parameters if not p.flags]
        missing = {p for p in self._parameters if p.attributes.get("required", not p.flags)}
        rest = iter(words)
        for word in rest:
            value: Any
            if word in options and options[word].attributes.get("is_flag"):
                parameter, value = options[word], True
            elif word in options and (following := next(rest, None)) is not None:
                parameter, value = options[word], options[word].read(following)
            elif arguments and (word == "-" or not word.startswith("-")):
                parameter = arguments.pop(0)
                value = parameter.read(word)
            else:
                raise ValueError(word)
            repeats = parameter.attributes.get("multiple")
            values[parameter.name] = (*values[parameter.name], value) if repeats else value
            missing.discard(parameter)
        if missing:
            raise ValueError("a required parameter is missing")
        return values

    @property
    def params(self) -> list[Any]:
        """The parameters as Click has them."""
        return list(self.for_click().params)

    def for_click(self) -> Any:
        import click

        def function(**values: Any) -> int | None:
            return self._function(**values)

        if self._version:
            click.version_option(message=self._version, version="")(function)
        for parameter in reversed(self._parameters):
            parameter.for_click(function)
        settings = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
        declare = click.command(
            help=self._function.__doc__, epilog=self._epilog, context_settings=settings
        )
        return declare(function)

    def _run_with_click(self, name: str, words: list[str]) -> int:
        import click

        command = self.for_click()
        try:
            with command.make_context(name, words) as context:
                return int(command.invoke(context) or 0)
        except click.exceptions.Exit as stop:
            return stop.exit_code
        except click.ClickException as error:
            raise UsageError(error.format_message()) from None


def as_command(version: str = "", epilog: str = "") -> Callable[[Callable[..., Any]], Command]:
    """With a `version`, the command has `--version`, which prints it."""
    return lambda function: Command(function, version, epilog)
