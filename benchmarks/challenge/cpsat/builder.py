"""The pieces of a CP-SAT model that FlatZinc's predicates are made of."""

from collections.abc import Sequence
from typing import Any

from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar

Term = Any  # an integer, or a CP-SAT variable, literal or sum


def negated(truth: Term) -> Term:
    return 1 - truth if isinstance(truth, int) else ~truth


def _bounds(x: Term) -> tuple[int, int]:
    return (x, x) if isinstance(x, int) else (x.domain.min(), x.domain.max())


class Builder:
    def __init__(self) -> None:
        self.model = CpModel()
        self._equalities: dict[tuple[int, int], Term] = {}

    def variable(self, x: Term) -> Term:
        return self.model.new_constant(x) if isinstance(x, int) else x

    def variables(self, xs: Sequence[Term]) -> list[Term]:
        return [self.variable(x) for x in xs]

    def within(self, x: Term, domain: Domain, truth: Term = 1) -> None:
        """`truth` holds exactly when `x` is in the domain."""
        confine = self.model.add_linear_expression_in_domain
        if isinstance(x, int):
            self.model.add(self.variable(truth) == int(domain.contains(x)))
        elif isinstance(truth, int):
            confine(x, domain if truth else domain.complement())
        else:
            confine(x, domain).only_enforce_if(truth)
            confine(x, domain.complement()).only_enforce_if(~truth)

    def clause(self, options: Sequence[Term], truth: Term = 1) -> None:
        self.model.add_bool_or([*options, negated(truth)])
        if not (isinstance(truth, int) and truth):
            self.model.add_bool_and([negated(b) for b in options]).only_enforce_if(negated(truth))

    def intervals(self, starts: Sequence[Term], sizes: Sequence[Term]) -> list[IntervalVar]:
        return [self._interval(*task) for task in zip(starts, sizes, strict=True)]

    def circuit(self, xs: Sequence[Term], first: int, loops: int) -> None:
        """With `loops`, a node that is its own successor is left out."""
        arcs = []
        for i, x in enumerate(self.variables(xs)):
            self.model.add_linear_constraint(x, first, first + len(xs) - 1)
            if not loops:
                self.model.add(x != i + first)
            targets = [j for j in range(len(xs)) if x.domain.contains(j + first)]
            arcs += [(i, j, self._equals(x, j + first)) for j in targets if loops or i != j]
        self.model.add_circuit(arcs)

    def from_zero(self, xs: Sequence[Term], first: int) -> list[Term]:
        """Indices that count from `first`, as ones that count from 0."""
        if first == 0:
            return self.variables(xs)
        copies = [self.model.new_int_var(0, len(xs) - 1, "") for _ in xs]
        for x, copy in zip(xs, copies, strict=True):
            self.model.add(copy == x - first)
        return copies

    def nonzero(self, x: Term) -> Term:
        """CP-SAT refuses a divisor whose domain holds 0."""
        if isinstance(x, int):
            return x
        domain = x.domain.intersection_with(Domain(0, 0).complement())
        copy = self.model.new_int_var_from_domain(domain, "")
        self.model.add(copy == x)
        return copy

    def _equals(self, x: Term, value: int) -> Term:
        key = x.index, value
        if key not in self._equalities:
            self._equalities[key] = self.model.new_bool_var("")
            self.within(x, Domain(value, value), self._equalities[key])
        return self._equalities[key]

    def _interval(self, start: Term, size: Term) -> IntervalVar:
        if isinstance(size, int):
            return self.model.new_fixed_size_interval_var(start, size, "")
        (earliest, latest), (shortest, longest) = _bounds(start), _bounds(size)
        end = self.model.new_int_var(earliest + shortest, latest + longest, "")
        return self.model.new_interval_var(start, size, end, "")
