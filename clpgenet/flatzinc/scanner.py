"""Reads the items that MiniZinc writes by the thousand, straight from characters to slots.

It knows only their usual forms, and reports nothing. `reader` takes any item that it declines.
"""

from typing import Any

import cython
from cython.cimports.clpgenet.flatzinc.items import Constraint, Slot
from cython.cimports.cpython.unicode import PyUnicode_DATA
from cython.cimports.libc.string import memcmp

from clpgenet.flatzinc.items import EVERY_INTEGER
from clpgenet.flatzinc.reader import Call, Declaration
from clpgenet.model.intset import BOOLEAN, IntSet
from clpgenet.source.deadline import Deadline
from clpgenet.source.places import Source, Span

_MOST_DIGITS = cython.declare(cython.int, 18)  # so a number fits in 64 bits
_STEPS_BETWEEN_POLLS = cython.declare(cython.int, 4096)


class _UnusualError(Exception):
    """The item is wrong, or in a form that is left to the reader."""


@cython.final
@cython.cclass
class Scanner:
    """`at` is its place in the text. `named` holds what has been declared so far."""

    at = cython.declare(cython.Py_ssize_t, visibility="public")
    source: Source
    text: str
    letters: cython.p_const_uchar  # the text's, with a final 0 that no form accepts
    named: dict[str, Any]
    deadline: Deadline
    steps: cython.int
    predicates: dict[str, str]
    ranges: dict[tuple[int, int], IntSet]
    introduced: list[Slot | None]  # by their numbers, which is quicker than by their names

    def __init__(self, source: Source, named: dict[str, Any], deadline: Deadline) -> None:
        self.source, self.named, self.deadline = source, named, deadline
        self.text = str(source.text)
        if not self.text.isascii():  # no form has such letters, so `?` can stand for each
            self.text = self.text.encode("ascii", "replace").decode()
        self.letters = cython.cast(cython.p_const_uchar, PyUnicode_DATA(self.text))
        self.predicates, self.ranges, self.introduced = {}, {}, []

    def read_item(self) -> Any:
        """A constraint, a new slot that is not shown, or any other declaration, with its value
        resolved. None, without moving on, if it declines the item."""
        self._next()
        start = self.at
        try:
            self._step()
            if self._takes_word("constraint"):
                return self._constraint(start)
            return self._declaration(start)
        except _UnusualError:
            self.at = start
            return None

    @cython.cfunc
    def _constraint(self, start: cython.Py_ssize_t) -> object:
        name = self._name()
        self._expect("(")
        arguments, defines = [], None
        while True:
            arguments.append(self._value())
            if not self._takes(","):
                break
        self._expect(")")
        while self._takes_twice(":"):
            if self._takes_word("defines_var"):
                self._expect("(")
                defines = self._named()
                self._expect(")")
                if type(defines) is not Slot:
                    raise _UnusualError
            else:
                self._skip_annotation()
        self._expect(";")
        name = self.predicates.setdefault(name, name)
        return Constraint(name, arguments, defines, self.source, start, self.at - 1)

    @cython.cfunc
    def _declaration(self, start: cython.Py_ssize_t) -> object:
        is_array = self._takes_word("array")
        if is_array:
            self._expect("[")
            self._literal()
            self._expect("]")
            if not self._takes_word("of"):
                raise _UnusualError
        is_variable = self._takes_word("var")
        kind, domain = "int", None
        if self._takes_word("bool"):
            kind = "bool"
        elif not self._takes_word("int"):
            domain = self._set()
        self._expect(":")
        name_start = self._skip_name()
        name, number = self.text[name_start : self.at], self._introduced_number(name_start)
        shown = self._output_annotations()
        value = self._value() if self._takes("=") else None
        self._expect(";")
        if is_variable and not is_array and value is None and not shown:
            if domain is None:
                domain = BOOLEAN if kind == "bool" else EVERY_INTEGER
            return self._numbered(Slot(name, domain, self.source, start, self.at - 1), number)
        span = Span(self.source, start, self.at - 1)
        return Declaration(name, is_variable, is_array, kind, domain, shown, value, span)

    @cython.cfunc
    def _numbered(self, slot: Slot, number: cython.Py_ssize_t) -> Slot:
        if 0 <= number < self.at // 8:  # so that the list stays smaller than the text
            while len(self.introduced) <= number:
                self.introduced.append(None)
            self.introduced[number] = slot
        return slot

    @cython.cfunc
    def _introduced_number(self, start: cython.Py_ssize_t) -> cython.longlong:
        """12 if the name just passed is `X_INTRODUCED_12_`, as MiniZinc writes it; else -1."""
        first, end = start + 13, self.at - 1
        if not 0 < end - first <= 9 or memcmp(self.letters + start, b"X_INTRODUCED_", 13) != 0:
            return -1
        number: cython.longlong = 0
        for place in range(first, end):
            if not "0" <= self._letter(place) <= "9" or (place > first and number == 0):
                return -1
            number = 10 * number + self.letters[place] - ord("0")
        return number if self._letter(end) == "_" else -1

    @cython.cfunc
    def _output_annotations(self) -> list[Any]:
        notes: list[Any] = []
        while self._takes_twice(":"):
            if self._takes_word("output_var"):
                notes.append("output_var")
            elif self._takes_word("output_array"):
                self._expect("(")
                self._expect("[")
                ranges = [self._set()]
                while self._takes(","):
                    ranges.append(self._set())
                self._expect("]")
                self._expect(")")
                notes.append(Call("output_array", [ranges]))
            else:
                self._skip_annotation()
        return notes

    @cython.cfunc
    @cython.exceptval(check=True)
    def _skip_annotation(self) -> cython.void:
        """A name, alone or applied to one string."""
        self._skip_name()
        if self._takes("("):
            self._expect('"')
            while self._letter(self.at) not in '"\\\n\0':
                self.at += 1
            if self._letter(self.at) != '"':
                raise _UnusualError
            self.at += 1
            self._expect(")")

    @cython.cfunc
    def _value(self) -> object:
        if not self._takes("["):
            return self._named() if _begins_name(self._next()) else self._literal()
        items: list[Any] = []
        while not self._takes("]"):
            if items:
                self._expect(",")
            items.append(self._named() if _begins_name(self._next()) else self._literal())
            self._step()
        return items

    @cython.cfunc
    def _named(self) -> object:
        if self._takes_word("true"):
            return True
        if self._takes_word("false"):
            return False
        start = self._skip_name()
        number = self._introduced_number(start)
        value = self.introduced[number] if 0 <= number < len(self.introduced) else None
        if value is None:
            value = self.named.get(self.text[start : self.at])
        if value is None:
            raise _UnusualError
        return value

    @cython.cfunc
    def _literal(self) -> object:
        if self._takes("{"):
            members: list[int] = []
            while not self._takes("}"):
                if members:
                    self._expect(",")
                members.append(self._number())
                self._step()
            return IntSet.of(members)
        low = self._number()
        if not self._takes_twice("."):
            return low
        ends = low, self._number()
        if ends not in self.ranges:
            self.ranges[ends] = IntSet.between(*ends)
        return self.ranges[ends]

    @cython.cfunc
    def _set(self) -> object:
        value = self._literal()
        if type(value) is int:
            raise _UnusualError
        return value

    @cython.cfunc
    def _number(self) -> Any:
        """If more of it follows, as in `0x1f` or `1.5`, what is expected next will be missing."""
        is_negative = self._takes("-")
        start = self.at
        number: cython.longlong = 0
        while "0" <= self._letter(self.at) <= "9" and self.at - start < _MOST_DIGITS:
            number = 10 * number + cython.cast(cython.int, self._letter(self.at)) - ord("0")
            self.at += 1
        if self.at == start:
            raise _UnusualError
        return -number if is_negative else number

    @cython.cfunc
    def _name(self) -> str:
        start = self._skip_name()
        return self.text[start : self.at]

    @cython.cfunc
    @cython.exceptval(-1)
    def _skip_name(self) -> cython.Py_ssize_t:
        """Returns where it starts."""
        if not _begins_name(self._next()) or self._takes_word("infinity"):
            raise _UnusualError
        start = end = self.at
        while _continues_name(self._letter(end)):
            end += 1
        self.at = end
        return start

    @cython.cfunc
    @cython.inline
    def _takes_word(self, word: cython.p_const_char) -> cython.bint:
        self._next()
        size: cython.Py_ssize_t = 0
        while word[size]:
            if self._letter(self.at + size) != cython.cast(cython.Py_UCS4, word[size]):
                return False
            size += 1
        if _continues_name(self._letter(self.at + size)):
            return False
        self.at += size
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(-1, check=False)
    def _takes(self, sign: cython.Py_UCS4) -> cython.bint:
        found: cython.bint = self._next() == sign
        self.at += found
        return found

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _takes_twice(self, sign: cython.Py_UCS4) -> cython.bint:
        found: cython.bint = self._next() == sign and self._letter(self.at + 1) == sign
        self.at += 2 * found
        return found

    @cython.cfunc
    @cython.exceptval(check=True)
    def _expect(self, sign: cython.Py_UCS4) -> cython.void:
        if not self._takes(sign) or (sign == ":" and self._letter(self.at) == ":"):
            raise _UnusualError

    @cython.cfunc
    @cython.inline
    def _next(self) -> cython.Py_UCS4:
        """Move to the next letter that is not blank, and return it."""
        while self._letter(self.at) in " \n\r\t":
            self.at += 1
        return self._letter(self.at)

    @cython.cfunc
    @cython.inline
    def _letter(self, place: cython.Py_ssize_t) -> cython.Py_UCS4:
        return self.letters[place]

    @cython.cfunc
    @cython.exceptval(check=True)
    def _step(self) -> cython.void:
        if self.steps == 0:
            self.steps = _STEPS_BETWEEN_POLLS
            self.deadline.check()
        self.steps -= 1


@cython.cfunc
@cython.inline
def _begins_name(letter: cython.Py_UCS4) -> cython.bint:
    return "a" <= letter <= "z" or "A" <= letter <= "Z" or letter == "_"


@cython.cfunc
@cython.inline
def _continues_name(letter: cython.Py_UCS4) -> cython.bint:
    return _begins_name(letter) or "0" <= letter <= "9"
