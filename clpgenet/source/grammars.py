"""Loads the Lark grammars, keeping their parse tables in the user's cache."""

import os
from pathlib import Path
from typing import Any

from lark import Lark

_PACKAGE = Path(__file__).parents[1]


def load_grammar(name: str, **options: Any) -> Lark:
    # A wheel has grammar/ inside the package; a checkout has it alongside.
    folder = (
        _PACKAGE / "grammar" if (_PACKAGE / "grammar").is_dir() else _PACKAGE.parent / "grammar"
    )
    text = (folder / f"{name}.lark").read_text(encoding="utf-8")
    return Lark(text, parser="lalr", lexer="basic", cache=_cache_file(name), **options)


def _cache_file(name: str) -> str | bool:
    """Lark's default is the shared temporary folder, which is no place for a pickle."""
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "clpgenet"
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return False
    return str(folder / f"{name}.tables") if os.access(folder, os.W_OK) else False
