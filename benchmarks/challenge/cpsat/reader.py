"""Reads FlatZinc as MiniZinc writes it, an item to a line. It shares nothing with clpgenet."""

import re
from typing import Any

from ortools.sat.python.cp_model import CpModel, Domain

from benchmarks.challenge.cpsat.builder import Builder
from benchmarks.challenge.cpsat.predicates import post

_WIDEST = 2**31 - 1
_TOKEN = re.compile(r"-?\d+\.\.-?\d+|-?\d+|\w+|[\[\]{}]")
_ANNOTATION = re.compile(r'\s*::\s*\w+(\(("(\\.|[^"\\])*"|[^()]|\([^()]*\))*\))?')
_GOAL = re.compile(r"(minimize|maximize)\s+(\S+?);\s*$")
_PLAIN_TYPES = {"var bool": Domain(0, 1), "var int": Domain(-_WIDEST, _WIDEST)}


def read_model(flatzinc: str) -> CpModel:
    reader = _Reader()
    for line in flatzinc.split("\n"):
        if line.startswith("solve"):
            reader.aim(line)
        elif line.strip() and not line.startswith(("predicate", "%")):
            reader.add(_ANNOTATION.sub("", line) if "::" in line else line)
    return reader.builder.model


class _Reader:
    def __init__(self) -> None:
        self.builder = Builder()
        self._names: dict[str, Any] = {"true": 1, "false": 0}

    def aim(self, item: str) -> None:
        if goal := _GOAL.search(item):
            getattr(self.builder.model, goal[1])(self._values(goal[2])[0])

    def add(self, item: str) -> None:
        if item.startswith("constraint "):
            name, arguments = item.removeprefix("constraint ").split("(", 1)
            post(self.builder, name, self._values(arguments))
        else:
            self._declare(item.rstrip("; "))

    def _declare(self, item: str) -> None:
        kind, rest = item.split(":", 1)
        name, _, value = (part.strip() for part in rest.partition("="))
        if value:
            self._names[name] = self._values(value)[0]
        if kind.startswith("var"):
            domain = _PLAIN_TYPES[kind] if kind in _PLAIN_TYPES else self._values(kind[4:])[0]
            if value:
                self.builder.within(self._names[name], domain)
            else:
                self._names[name] = self.builder.model.new_int_var_from_domain(domain, "")

    def _values(self, text: str) -> list[Any]:
        stack: list[list[Any]] = [[]]
        for token in _TOKEN.findall(text):
            if token in "[{":
                stack.append([])
            elif token in "]}":
                items = stack.pop()
                stack[-1].append(items if token == "]" else Domain.from_values(items))
            elif ".." in token:
                low, high = token.split("..")
                stack[-1].append(Domain(int(low), int(high)))
            else:
                stack[-1].append(self._names[token] if token in self._names else int(token))
        return stack[0]
