"""Makes the variables of `var` and of `exists var`."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import prod
from typing import NamedTuple

from clpgenet.language.parsing.syntax import Name, Node
from clpgenet.language.values.kinds import (
    Value,
    as_range,
    as_set,
    common_enum,
    flatten,
    indexed_by,
    is_constant,
    length,
    settled,
)
from clpgenet.model.enums import Enum
from clpgenet.model.expressions import Variable
from clpgenet.model.intset import IntSet
from clpgenet.model.names import spell_index
from clpgenet.source import limits
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError


class Domain(NamedTuple):
    values: IntSet
    enum: Enum | None


def as_domain(value: Value, node: Node) -> Domain:
    try:
        if isinstance(value, list):
            value = settled(flatten(value))
        return Domain(as_set(value, "a domain"), common_enum(value))
    except ClpError as error:
        raise error.at(node.span) from None


def as_dimension(value: Value, node: Node) -> Sequence[int]:
    if not is_constant(value):
        raise ClpError("expected a constant, and this depends on a variable", node.span)
    return as_range(value, node.span)


class Variables:
    """`new` are those of the part that is being compiled, and `count` those of all the parts."""

    def __init__(self) -> None:
        self.count = 0
        self.start(Deadline())
        self._instances: Counter[str] = Counter()

    def start(self, deadline: Deadline) -> None:
        self.new: list[Variable] = []
        self.has_locals, self._deadline = False, deadline

    def local(self, name: Name, dimensions: Sequence[Sequence[int]], domain: Domain) -> Value:
        """Numbered, so that a conflict tells one call's from another's."""
        self.has_locals = True
        self._instances[name.text] += 1
        numbered = Name(f"{name.text}#{self._instances[name.text]}", name.span)
        return self.array(numbered, dimensions, domain)

    def array(self, name: Name, dimensions: Sequence[Sequence[int]], domain: Domain) -> Value:
        """One variable if there are no dimensions. The domain must have a value."""
        if len(dimensions) > limits.DIMENSIONS:
            raise ClpError(f"an array has at most {limits.DIMENSIONS} dimensions", name.span)
        if self.count + prod(max(length(indices), 1) for indices in dimensions) > limits.VARIABLES:
            message = f"this makes more than {limits.VARIABLES:,} variables; declare fewer"
            raise ClpError(message, name.span)
        if not dimensions:
            return self._make([name.text], domain, name)[0]
        spelled = [list(map(spell_index, indices)) for indices in dimensions]
        return self._rows(name, list(zip(dimensions, spelled, strict=True)), domain, "")

    def _rows(
        self, name: Name, dimensions: list[tuple[Sequence[int], list[str]]], domain: Domain, at: str
    ) -> Value:
        """`at` spells the indices that are already chosen."""
        (indices, spelled), *inner = dimensions
        if inner:
            items = [self._rows(name, inner, domain, f"{at}{index}, ") for index in spelled]
        else:
            items = self._make((f"{name.text}[{at}{index}]" for index in spelled), domain, name)
        return indexed_by(indices, items)

    def _make(self, labels: Iterable[str], domain: Domain, name: Name) -> list[Variable]:
        variables, (values, enum) = [], domain
        for index, label in enumerate(labels, self.count):
            if not index & 1023:
                self._deadline.check()
            variables.append(Variable(index, label, values, name.span))
        for variable in variables if enum else ():
            variable.enum = enum
        self.new += variables
        self.count += len(variables)
        return variables
