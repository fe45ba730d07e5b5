"""Numbers as spreadsheets write them, in any locale."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cached_property
from numbers import Integral
from typing import Any

from clpgenet.model.values import Scaled, Value, from_decimal, from_digits, with_places
from clpgenet.source.errors import ClpError

# TRUE and FALSE as spreadsheets save them in the commoner languages.
_YES = "yes true wahr vrai verdadero vero verdadeiro waar prawda sant sand sann tosi pravda истина"
_NO = "no false falsch faux falso onwaar fałsz falskt falsk usann epätosi nepravda ложь"
_WORDS = dict.fromkeys(_YES.split(), 1) | dict.fromkeys(_NO.split(), 0)
_TIME = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d)(?:[.,]0+)?)?(?: ?([ap])\.? ?m\.?)?")
_CURRENCY_WORDS = r"kr\.?|zł|kč|ft|lei|fr\.?|chf|eur|usd|gbp|sek|nok|dkk|pln|czk|[a-z]{0,2}¤"
_DRESSED = re.compile(
    rf"([-+]?) ?({_CURRENCY_WORDS})? ?([-+]?) ?([\d.,' \u2019]*\d[.,]?)(e[-+]?\d{{1,3}})?"
    rf" ?(%|{_CURRENCY_WORDS})?"
)
_UNGROUPED = re.compile(r"(\d*)(?:([.,])(\d*))?")
_GROUPED = re.compile(r"([1-9]\d{0,2}(?:([ .,'\u2019])\d{3}(?:\2\d{3})*))(?:(?!\2)([.,])(\d*))?")
_IN_LAKHS = re.compile(r"([1-9]\d?(?:(,)\d\d)+,\d{3})(?:(\.)(\d*))?")
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_PLAIN_DECIMAL = re.compile(r"[0-9]{1,18}\.(?:[0-9]{1,2}|[0-9]{4,18})")
_SHOWN_DIGITS = 15  # a spreadsheet's; what lies beyond them is rounding error


class Numbers:
    """Reads the numbers of one table.

    `1.234` and `1,234` could each be a decimal or a thousand. The table's other `texts` decide, if
    they show what that mark is used for. Failing that, `mark` is the usual decimal mark, if any.
    """

    def __init__(self, texts: Callable[[], Iterable[str]], mark: str, *, is_stored: bool) -> None:
        """`is_stored`: the floats come from a workbook."""
        self._texts, self._mark, self.is_stored = texts, mark, is_stored

    def read(self, cell: Any) -> tuple[Value, str]:
        """The number, and its currency sign."""
        if isinstance(cell, str):
            return self._from_text(cell)
        if isinstance(cell, float) and self.is_stored and cell % 1:
            cell = Decimal(f"{cell:.{_SHOWN_DIGITS}g}")
        if isinstance(cell, float) and cell % 1 == 0 and abs(cell) > 2**53:
            raise ClpError(f"{cell} is too large to be exact; write it as text")
        if isinstance(cell, Integral) or (isinstance(cell, float) and cell % 1 == 0):
            return with_places(int(cell), 0), ""
        if isinstance(cell, float | Decimal):
            return from_decimal(Decimal(str(cell))), ""
        if isinstance(cell, time):
            seconds = 3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6
            return _minutes(round(seconds)), ""
        if isinstance(cell, timedelta):
            return _minutes(round(cell.total_seconds())), ""
        if type(cell) is Scaled:
            return cell, ""
        hint = "; give the number of the day" if isinstance(cell, date) else ""
        found = f"the date {cell:%Y-%m-%d}" if hint else "a list" if type(cell) is list else cell
        raise ClpError(f"expected a number, found {found}{hint}")

    def _from_text(self, cell: str) -> tuple[Value, str]:
        if (cell.isascii() and cell.isdigit()) or _PLAIN_DECIMAL.fullmatch(cell):
            return from_digits(cell), ""
        text = cell.lower()
        if text in _WORDS:
            return _WORDS[text], ""
        if clock := _TIME.fullmatch(text):
            return _time_of_day(clock), ""
        if text[:1] == "-" and (clock := _TIME.fullmatch(text[1:])) and not clock[4]:
            return _time_of_day(clock, sign=-1), ""
        is_bracketed = text[:1] == "(" and text[-1:] == ")"  # as accountants write a loss
        signs = "".join(letter for letter in text if unicodedata.category(letter) == "Sc")
        parts = _DRESSED.fullmatch(_undressed(text[1:-1].strip() if is_bracketed else text))
        digits = parts and len(cell) < 200 and self._digits(parts[4].strip())
        minus = parts[1] + parts[3] + "-" * is_bracketed if parts else ""
        if not (parts and digits) or len(minus) > 1 or (parts[2] and parts[6]):
            raise ClpError(f"expected a number, found `{cell[:40]}`")
        exponent = int((parts[5] or "e0")[1:]) - 2 * (parts[6] == "%")
        unit = (parts[2] or parts[6] or "").replace("¤", signs).strip("%.")
        return from_decimal(Decimal(f"{minus}{digits}e{exponent}")), unit

    def _digits(self, body: str) -> str | None:
        """With a point for its decimal mark, and no grouping."""
        if either := _EITHER.fullmatch(body):
            return self._decide(body, either[1])
        if plain := _UNGROUPED.fullmatch(body):
            return f"{plain[1]}.{plain[3] or 0}"
        grouped = _GROUPED.fullmatch(body) or _IN_LAKHS.fullmatch(body)
        return grouped and f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}"

    def _decide(self, body: str, mark: str) -> str:
        decimal_marks, group_marks = self._marks_in_use
        as_decimal, as_thousands = body.replace(mark, "."), body.replace(mark, "")
        if mark in group_marks and mark not in decimal_marks:
            return as_thousands
        if mark not in group_marks and (decimal_marks or {self._mark}) == {mark}:
            return as_decimal
        raise ClpError(
            f"`{body}` could be {as_decimal} or {as_thousands}; write `{as_thousands}` with no "
            f"separator, or the decimal with a fourth place, as `{body}0`"
        )

    @cached_property
    def _marks_in_use(self) -> tuple[set[str], set[str]]:
        decimal_marks, group_marks = set(), set()
        for text in self._texts():
            parts = _DRESSED.fullmatch(_undressed(text.lower().strip("() ")))
            if parts is None or _EITHER.fullmatch(body := parts[4].strip()):
                continue
            if plain := _UNGROUPED.fullmatch(body):
                decimal_marks.add(plain[2])
            elif grouped := _GROUPED.fullmatch(body):
                group_marks.add(grouped[2])
                decimal_marks.add(grouped[3])
        return decimal_marks - {None}, group_marks


def _undressed(text: str) -> str:
    """With every currency sign made the same one."""
    if text.isascii():
        return text.replace("$", "¤")
    return "".join("¤" if unicodedata.category(letter) == "Sc" else letter for letter in text)


def _time_of_day(clock: re.Match[str], sign: int = 1) -> Value:
    hours, half = int(clock[1]), clock[4]
    if half and not 1 <= hours <= 12:
        raise ClpError(f"`{clock[0]}` is not a time of day")
    hours = hours % 12 + 12 * (half == "p") if half else hours
    return _minutes(sign * (3600 * hours + 60 * int(clock[2]) + int(clock[3] or 0)))


def _minutes(seconds: int) -> Value:
    if seconds % 3:
        raise ClpError(
            "a time is read as minutes, and these seconds make no exact decimal; round it"
        )
    return with_places(seconds // 3 * 5, 2)
