"""Conflicting goals and broken wishes in words, with the instances of one source line together."""

from collections.abc import Sequence
from typing import Any

from clpgenet.api.result import Result
from clpgenet.cli.render import spell
from clpgenet.source.places import Source
from clpgenet.source.printable import printable

_MOST_GOALS_IN_FULL = 12
_FIRST_INSTANCES = 3
_FEWEST_TO_FOLD = _FIRST_INSTANCES + 3
_WIDEST_TEXT = 160


def conflict_text(result: Result, sources: Sequence[Source]) -> str:
    if result.conflict is None:
        return ""
    size = len(result.conflict)
    if not result.conflict_minimal:
        opening = "These goals cannot all hold. The set may not be minimal:"
    elif size == 1:
        opening = "This goal cannot hold:"
    else:
        opening = f"These {size} goals cannot all hold, and without any one of them the rest can:"
    return _listed(opening, result.conflict, sources)


def broken_text(result: Result) -> str:
    """In full, since they are part of the answer."""
    if not result.broken:
        return ""
    price = spell(sum(wish["weight"] for wish in result.broken))
    opening = "1 wish is" if len(result.broken) == 1 else f"{len(result.broken):,} wishes are"
    lines = [f"  {_placed(wish)}  (weight {spell(wish['weight'])})\n" for wish in result.broken]
    return f"{opening} broken, at a price of {price}:\n" + "".join(lines)


def _placed(goal: dict[str, Any]) -> str:
    return printable(f"{goal['file']}:{goal['line']}: {goal['text']}")


def _listed(opening: str, goals: list[dict[str, Any]], sources: Sequence[Source]) -> str:
    is_short = len(goals) <= _MOST_GOALS_IN_FULL
    lines = map(_placed, goals) if is_short else _by_source_line(goals, sources)
    return f"{opening}\n" + "".join(f"  {printable(line)}\n" for line in lines)


def _by_source_line(goals: list[dict[str, Any]], sources: Sequence[Source]) -> list[str]:
    instances: dict[tuple[str, int], list[str]] = {}
    for goal in goals:
        instances.setdefault((goal["file"], goal["line"]), []).append(goal["text"])
    written, lines = _lines_by_name(sources), []
    for (file, line), texts in instances.items():
        if len(texts) < _FEWEST_TO_FOLD:
            lines += [f"{file}:{line}: {text}" for text in texts]
            continue
        source = f" of {_shortened(written[file][line - 1])}" if file in written else ""
        lines.append(f"{file}:{line}: {len(texts):,} goals{source}")
        between = f"... {len(texts) - _FIRST_INSTANCES - 1:,} more"
        lines += [
            f"    {_shortened(text)}" for text in [*texts[:_FIRST_INSTANCES], between, texts[-1]]
        ]
    return lines


def _lines_by_name(sources: Sequence[Source]) -> dict[str, list[str]]:
    """Without a file that was loaded twice and changed between: its line numbers are ambiguous."""
    texts = dict(sources)
    changed = {name for name, text in sources if text != texts[name]}
    return {name: text.split("\n") for name, text in texts.items() if name not in changed}


def _shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _WIDEST_TEXT else f"{text[:_WIDEST_TEXT]} ..."
