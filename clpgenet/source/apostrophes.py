"""The apostrophes that keep a spreadsheet from evaluating the text in a CSV file."""

import re

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = rf"[\d\s,./-]*{_MONTH}[\s,./-]*\d[\d\s,./-]*|\d[\d\s,./-]*{_MONTH}"
_NOT_TEXT = rf"(?i)true|false|{_DATE}|[\d:. ]+[ap]m?"
# A spreadsheet that expects another separator begins a new cell here, whatever the quotes say.
_BREAK = r"(?<=[;,\t\r\n])"
# How a formula begins. A negative number, as in `[1, -2]`, is none.
_FORMULA = r"""(?='*[ "]*(?:[=+@]|-(?![\d.]+(?:[]);,]|\Z))))"""


def guarded(text: str) -> str:
    """Neither it nor a piece of it is taken for a formula, nor it for a number or a date."""
    return "'" * _is_risky(text) + re.sub(_BREAK + _FORMULA, "'", text)


def unguarded(cell: str) -> str:
    """Undoes `guarded`. An apostrophe that it would not have written, as in `'t Hooft`, stays."""
    if "'" not in cell:
        return cell
    text = re.sub(f"{_BREAK}'{_FORMULA}", "", cell)
    return text[1:] if text[0] == "'" and _is_risky(text[1:]) else text


def _is_risky(text: str) -> bool:
    if not text:
        return False
    has_word = any(letter.isalpha() and letter not in "eE" for letter in text) or text in "eE"
    return text[0] in "=+-@\t\r\n '" or not has_word or bool(re.fullmatch(_NOT_TEXT, text))
