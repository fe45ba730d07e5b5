"""JSON in which a decimal is a number with exactly its own digits."""

import sys
from typing import Any


def with_plain_numbers(value: Any) -> Any:
    """Each `Decimal` becomes an integer or a float, unless that would lose a digit."""
    if "decimal" not in sys.modules:  # then there is none, and a long listing need not be walked
        return value
    from decimal import Decimal

    def plain(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: plain(own) for key, own in item.items()}
        if isinstance(item, list):
            return [own if type(own) is int else plain(own) for own in item]
        if not isinstance(item, Decimal):
            return item
        if item == int(item):
            return int(item)
        return float(item) if Decimal(repr(float(item))) == item else item

    return plain(value)


def json_text(value: Any) -> str:
    import json

    try:
        return json.dumps(value)
    except TypeError:  # the library cannot write a Decimal
        if isinstance(value, dict):
            pairs = (f"{json.dumps(key)}: {json_text(own)}" for key, own in value.items())
            return f"{{{', '.join(pairs)}}}"
        return f"[{', '.join(map(json_text, value))}]" if isinstance(value, list) else f"{value:f}"
