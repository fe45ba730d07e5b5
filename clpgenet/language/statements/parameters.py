"""Values that reach a program from outside: data files, `-D` and the Python API."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from numbers import Integral, Real
from typing import Any

from clpgenet.data.minizinc_json import is_member_or_set, member_or_set
from clpgenet.data.numbers import as_lists
from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.values.kinds import Array, MemberRange, Value, indexed_from
from clpgenet.model.enums import Member
from clpgenet.model.given import Formulated, Given, Indexed, MemberInterval
from clpgenet.model.intset import LARGEST
from clpgenet.model.sheets import Sheet, folded
from clpgenet.model.values import from_decimal
from clpgenet.source import limits
from clpgenet.source.errors import ClpError, suggestion

_NUMBER = re.compile(r"\s*[-+]?[0-9]+(\.[0-9]+)?\s*")


def find_given(given: Mapping[str, Given], name: str, rivals: Sequence[str]) -> Given | None:
    """The latest file's. A sheet's name need only be like it, and like none of the `rivals`."""
    sheets = [key for key, own in given.items() if isinstance(own.value, Sheet) and key != name]
    if not sheets or any(own != name and folded(own) == folded(name) for own in rivals):
        return given.get(name)
    # Google Sheets calls a download `WORKBOOK - SHEET.csv`.
    alike = {key for key in sheets if folded(key.rpartition(" - ")[2]) == folded(name)}
    found = [(key, own) for key, own in given.items() if key == name or key in alike]
    if not found:
        return None
    files = [own.span and own.span.source for _, own in found]
    latest = {key: own for (key, own), file in zip(found, files, strict=True) if file is files[-1]}
    if name not in latest and len({id(own.value) for own in latest.values()}) > 1:
        raise ClpError(
            f"the sheets {' and '.join(latest)} could each be `{name}`", found[-1][1].span
        )
    return latest.get(name, found[-1][1])


def given_value(
    name: str, given: Given, names: Namespace, run: Callable[[Formulated], Value]
) -> Value:
    """The value of parameter `name`. `run` evaluates an expression in the language."""

    def refuse(path: str, problem: str) -> ClpError:
        return ClpError(f"`{name}{path}` {problem}", given.span)

    def convert(value: Any, path: str, depth: int) -> Value:
        if isinstance(value, Formulated):
            return run(value)
        if hasattr(value, "iloc"):  # of pandas
            value = value.to_numpy()
        if hasattr(value, "tolist"):  # of NumPy
            value = as_lists(value)
        if is_member_or_set(value):
            try:
                return member_or_set(value, lambda item: convert(item, path, depth + 1))
            except ClpError as error:
                raise error if error.span else refuse(path, f"is wrong: {error.message}") from None
        if type(value) is Member:
            return value
        if isinstance(value, MemberInterval):
            return MemberRange(*value)
        if isinstance(value, Sheet | Mapping):
            ways = (
                f"`param {name}: {{a, b}};` for rows, or `param {name}[Town];` for keys and values"
            )
            found = "a table" if isinstance(value, Sheet) else "an object"
            raise refuse(path, f"is {found}, so declare its shape: {ways}")
        if isinstance(value, Indexed):
            items = convert(value.items, path, depth)
            return (
                Array(value.first, items, value.enum)
                if value.enum
                else indexed_from(value.first, items)
            )
        if isinstance(value, range) and value.step == 1:
            convert([value.start, value.stop - 1], path, depth)
            return value
        if isinstance(value, set | frozenset):
            value = sorted(value)
        if isinstance(value, list | tuple | range):
            if depth >= limits.DIMENSIONS:
                raise refuse("", f"is nested more than {limits.DIMENSIONS} deep")
            if len(value) > 100:
                names.deadline.check()
            if _are_plain(value) or _are_plain_rows(value):
                return list(value)
            return [
                item
                if type(item) is list and _are_plain(item)
                else convert(item, f"{path}[{number}]", depth + 1)
                for number, item in enumerate(value, 1)
            ]
        if isinstance(value, str):
            if (member := names.find_member(value)) is not None:
                return member
            if not _NUMBER.fullmatch(value):
                hint = suggestion(value, names.members)
                raise refuse(path, f'is "{value}", which no enum declared so far has{hint}')
        if isinstance(value, Integral) or (isinstance(value, Real) and value % 1 == 0):
            if abs(whole := int(value)) > (LARGEST if isinstance(value, Integral) else 2**53):  # type: ignore[call-overload]
                raise refuse(path, "is too large to be an exact 64-bit integer")
            return whole
        if isinstance(value, float | str) or type(value).__name__ == "Decimal":
            from decimal import Decimal

            try:
                return from_decimal(Decimal(str(value)))
            except ClpError as error:
                raise refuse(path, f"is {value}: {error.message}") from None
        found = "null" if value is None else value
        raise refuse(path, f"is {found}; expected a number, a list or an enum member")

    return convert(given.value, "", 0)


def _are_plain(items: Sequence[Any]) -> bool:
    """Whether all are integers that fit in 64 bits."""
    if not set(map(type, items)) <= {int}:
        return False
    return min(items, default=0) >= -LARGEST and max(items, default=0) <= LARGEST


def _are_plain_rows(rows: Sequence[Any]) -> bool:
    return set(map(type, rows)) == {list} and _are_plain(list(chain.from_iterable(rows)))
