"""Loads the Lark grammars, keeping their parsers in the user's cache.

Lark's own cache rebuilds the parser from a description, which is slower than unpickling it whole.
"""

import os
import pickle
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any
from zlib import crc32

import lark
from lark import Lark
from lark.parsers.lalr_analysis import Reduce, Shift

_PACKAGE = Path(__file__).parents[1]
# A parser refers to these, and they cannot be copied.
_SHARED: dict[str, object] = {"re": re, "shift": Shift, "reduce": Reduce}


class _Pickler(pickle.Pickler):
    def persistent_id(self, value: object) -> str | None:
        return next((name for name, shared in _SHARED.items() if shared is value), None)


class _Unpickler(pickle.Unpickler):
    def persistent_load(self, name: str) -> object:
        return _SHARED[name]


def load_grammar(name: str, start: str = "start", transformer: Any = None) -> Lark:
    # A wheel has grammar/ inside the package; a checkout has it alongside.
    folder = (
        _PACKAGE / "grammar" if (_PACKAGE / "grammar").is_dir() else _PACKAGE.parent / "grammar"
    )
    text = (folder / f"{name}.lark").read_text(encoding="utf-8")
    builder = type(transformer).__module__, dir(transformer)
    key = (text, start, builder, lark.__version__, sys.version_info[:2])
    name += f"-{crc32(repr(key).encode()):08x}"  # so two versions do not undo each other's
    # Whatever is wrong with a cache, the cure is to build the parser again.
    with suppress(Exception), _cache_file(name).open("rb") as file:
        if pickle.load(file) == key:
            return _Unpickler(file).load()
    parser = Lark(text, parser="lalr", lexer="basic", start=start, transformer=transformer)
    del parser.grammar  # large, and needed only to build the tables
    with suppress(OSError, RuntimeError, pickle.PicklingError, AttributeError, TypeError):
        _save(parser, key, _cache_file(name))
    return parser


def _cache_file(name: str) -> Path:
    """Not in the shared temporary folder, which is no place for a pickle."""
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return folder / "clpgenet" / f"{name}.parser"


def _save(parser: Lark, key: object, path: Path) -> None:
    """Another process sees either the whole file or none of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{os.getpid()}")
    try:
        with draft.open("wb") as file:
            pickle.dump(key, file)
            _Pickler(file).dump(parser)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
