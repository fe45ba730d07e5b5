"""Plain evaluation of the same expressions under one assignment after another.

Like `evaluation`, it rests on each node's `apply`, and shares no code with any checker.
"""

from collections.abc import Callable, Sequence
from typing import Any

import cython

from clpgenet.model.expressions import Expression, Variable
from clpgenet.model.traversal import fold

_NODES_BETWEEN_POLLS = cython.declare(cython.Py_ssize_t, 2048)


@cython.final
@cython.cclass
class _Cell:
    """A node with its latest value, and the number of the round that last changed that."""

    node: Any
    operands: tuple[Any, ...]
    value: object
    changed: cython.longlong


@cython.final
@cython.cclass
class Reevaluation:
    """The nodes are put in order once, and one is applied again only if an operand has changed.

    `poll` is called every few milliseconds. If it raises, this object is of no further use.
    """

    _cells: dict[Expression, Any]  # each after its operands
    _round: cython.longlong
    _assignment: Sequence[int]

    def __init__(self, roots: Sequence[Expression], poll: Callable[[], None]) -> None:
        self._cells = {}
        steps: cython.Py_ssize_t = 0
        stack = list(roots)
        while stack:
            if stack[-1] in self._cells or self._add(stack[-1], stack):
                stack.pop()
            steps += 1
            if steps % _NODES_BETWEEN_POLLS == 0:
                poll()

    @cython.cfunc
    @cython.exceptval(-1)
    def _add(self, node: Expression, stack: list[Expression]) -> cython.bint:
        """Unless some of its operands must come first, which are then stacked."""
        operands: tuple[Expression, ...] = node.operands
        cells = [self._cells.get(operand) for operand in operands]
        height = len(stack)
        for place in range(len(cells)):
            if cells[place] is None:
                stack.append(operands[place])
        if len(stack) > height:
            return False
        cell: _Cell = _Cell()
        self._cells[node] = cell
        cell.node, cell.operands = node, tuple(cells)
        return True

    def assign(self, assignment: Sequence[int], poll: Callable[[], None]) -> None:
        """`assignment[v.index]` is the value of variable `v`."""
        cell: _Cell
        steps: cython.Py_ssize_t = 0
        self._assignment = assignment
        self._round += 1
        for cell in self._cells.values():
            steps += 1
            if steps % _NODES_BETWEEN_POLLS == 0:
                poll()
            if type(cell.node) is Variable:
                value = assignment[cell.node.index]
            elif self._is_stale(cell):
                value = cell.node.apply([cython.cast(_Cell, x).value for x in cell.operands])
            else:
                continue
            if value != cell.value:
                cell.value, cell.changed = value, self._round

    @cython.cfunc
    @cython.exceptval(-1, check=False)
    def _is_stale(self, cell: _Cell) -> cython.bint:
        operand: _Cell
        for operand in cell.operands:
            if operand.changed == self._round:
                return True
        return cell.value is None

    def value(self, expression: Expression) -> Any:
        """Of any node, though it is quick only for a root, a node under one, or one just above."""
        cell: _Cell | None = self._cells.get(expression)
        if cell is not None:
            return cell.value
        return fold(expression, self._apply, {}, self._unknown_operands)

    def _unknown_operands(self, node: Expression) -> Sequence[Expression]:
        return () if node in self._cells else node.operands

    def _apply(self, node: Expression, values: list[int]) -> Any:
        if node in self._cells:
            return self.value(node)
        return self._assignment[node.index] if type(node) is Variable else node.apply(values)
