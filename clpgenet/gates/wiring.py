"""Builds the gates for a model's expressions."""

from collections.abc import Callable, Hashable, Sequence
from importlib import import_module
from typing import Any, TypeGuard

from clpgenet.gates.base import Gate, Gates
from clpgenet.gates.global_constraints import AllDifferentGate, CircuitGate, TableGate
from clpgenet.gates.terms import (
    CountGate,
    DistanceGate,
    ElementGate,
    LeastGate,
    LookupGate,
    OperationGate,
    SumGate,
)
from clpgenet.kernel.operators import NAMES
from clpgenet.model import expressions as model
from clpgenet.model.constraints.alldifferent import AllDifferent
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.circuit import Circuit
from clpgenet.model.constraints.table import Table
from clpgenet.model.expressions import Expression, Formula, Variable
from clpgenet.model.intset import ZERO
from clpgenet.model.logic import as_formula, unwrap
from clpgenet.model.traversal import fold, scope

# Speed-ups, each made from the engine's gates and the constraint. A global constraint that has
# none is wired through its decomposition.
GLOBAL_GATES: dict[type[GlobalConstraint], Callable[[Gates, Any], Gate]] = {
    AllDifferent: AllDifferentGate,
    Circuit: CircuitGate,
    Table: TableGate,
}
# These are imported at their first use: `constraints/name.py` has the `GATE` of the
# constraint in `model/constraints/name.py`.
_GATE_MODULES = {
    f"clpgenet.model.constraints.{name}": f"clpgenet.gates.constraints.{name}"
    for name in ("binpacking", "cumulative", "diffn", "inverse", "regular", "subcircuit")
}


class Wiring:
    """Expressions that are built alike share one gate. `built` and `alike` only ever grow, in
    order, so their owner can cut them back when it backtracks."""

    def __init__(self, gates: Gates, leaf: Callable[[Variable], Gate]) -> None:
        self._gates = gates
        self._leaf = leaf
        self.built: dict[Expression, Gate] = {}
        self.alike: dict[Hashable, Gate] = {}

    def gate(self, expression: Expression) -> Gate:
        """A formula's violation, or any other expression's value."""
        return fold(expression, self._build, self.built, _parts)

    def wired_scope(self, constraint: Formula) -> list[Variable]:
        """Those of a wired constraint's variables that have a leaf: a decomposition may have
        no use for some."""
        return [variable for variable in scope(constraint) if variable in self.built]

    def _build(self, node: Expression, operands: list[Gate]) -> Gate:
        if type(node) is Variable:
            return self._leaf(node)
        if isinstance(node, Formula) and (_is_decomposed(node) or unwrap(node) is not node):
            return operands[0]
        if not isinstance(node, model.And | model.Or):
            operands = [
                self._truth_value(gate) if isinstance(operand, Formula) else gate
                for operand, gate in zip(node.operands, operands, strict=True)
            ]
        key = (type(node), node.parameters, *operands)
        if key not in self.alike:
            self.alike[key] = self._gates.add(self._new_gate(node), operands)
        return self.alike[key]

    def _truth_value(self, violation: Gate) -> Gate:
        if violation not in self.alike:
            gate = CountGate(self._gates, ZERO)
            self.alike[violation] = self._gates.add(gate, [violation])
        return self.alike[violation]

    def _new_gate(self, node: Expression) -> Gate:
        gates = self._gates
        match node:
            case model.Linear():
                return DistanceGate(gates, node.coefficients, node.allowed)
            case model.And():
                return DistanceGate(gates, [1] * len(node.operands), ZERO)
            case model.Or() | model.Minimum():
                return LeastGate(1)
            case model.Maximum():
                return LeastGate(-1)
            case model.Constant():
                return Gate(node.low, node.low, node.low)
            case model.Sum():
                return SumGate(gates, node.coefficients, node.offset)
            case model.Count():
                return CountGate(gates, node.counted)
            case model.Operation():
                return OperationGate(NAMES.index(node.operator))
            case model.Absolute():
                return OperationGate(NAMES.index("abs"))
            case model.Element():
                return ElementGate(node.first)
            case model.Lookup():
                return LookupGate(node.array, node.first)
            case GlobalConstraint() if type(node) in GLOBAL_GATES:
                return GLOBAL_GATES[type(node)](gates, node)
            case GlobalConstraint():
                return import_module(_GATE_MODULES[type(node).__module__]).GATE(gates, node)
        raise TypeError(f"no gate for {type(node).__name__}")


def hidden_steps(constraint: Formula) -> int:
    """About how much more a change can cost than one step for each of the constraint's nodes."""
    written: dict[Expression, int] = {}
    wired: dict[Expression, int] = {}
    fold(constraint, lambda node, _: 1, written)
    fold(constraint, _steps, wired, _parts)
    return max(sum(wired.values()) - len(written), 0)


def _steps(node: Expression, _: list[int]) -> int:
    return len(node.operands) if type(node).__module__ in _GATE_MODULES else 1


def _is_decomposed(node: Expression) -> TypeGuard[GlobalConstraint]:
    if not isinstance(node, GlobalConstraint):
        return False
    return type(node) not in GLOBAL_GATES and type(node).__module__ not in _GATE_MODULES


def _parts(node: Expression) -> Sequence[Expression]:
    return [as_formula(node.decompose())] if _is_decomposed(node) else node.operands
