"""Goals as they were written, without the clamps that keep them within 64 bits.

A clamp rests on earlier goals, which an explanation leaves out. No checker can search what is left,
so that is done here in Python's integers, by bisection with interval arithmetic.
"""

from collections.abc import Mapping, Sequence

from clpgenet.model import logic
from clpgenet.model.expressions import (
    OPERATORS,
    Absolute,
    And,
    Expression,
    Formula,
    Linear,
    Maximum,
    Minimum,
    Operation,
    Or,
    Sum,
    Variable,
)
from clpgenet.model.intset import INFINITY, LARGEST, IntSet
from clpgenet.model.traversal import fold, scope
from clpgenet.source.deadline import Deadline

Clamps = Mapping[Expression, Expression]
Box = dict[Variable, IntSet]
Ends = tuple[int, int]

_MOST_STEPS = 50_000  # nodes bounded in one bisection, which takes some tenths of a second
_MOST_BITS = 10_000  # of a product or a power; longer ones are slow to work out


def premises(goal: Formula, clamps: Clamps) -> list[Formula]:
    """For each clamp in the goal, that it does nothing."""
    nodes: dict[Expression, None] = {}
    if clamps:
        fold(goal, lambda _node, _operands: None, nodes)
    return [
        logic.as_formula(logic.within(clamps[node], IntSet.between(node.low, node.high)))
        for node in nodes
        if node in clamps
    ]


def weakened(goal: Formula, clamps: Clamps) -> Formula:
    """The goal where its clamps do nothing, and true elsewhere."""
    if not (idle := premises(goal, clamps)):
        return goal
    outside = logic.negation(logic.conjunction(idle))
    return logic.as_formula(logic.holds(logic.disjunction([outside, goal])))


def can_hold(goals: Sequence[Formula], clamps: Clamps, deadline: Deadline) -> bool | None:
    """None if neither could be proved."""
    scopes = {goal: scope(goal) for goal in goals}
    boxes = [{x: x.domain for own in scopes.values() for x in own}]
    steps, is_exhaustive = 0, True
    while boxes and steps < _MOST_STEPS:
        deadline.check()
        bounds = _Bounds(box := boxes.pop(), clamps)
        truths = {goal: bounds.of(goal) for goal in goals}
        steps += len(bounds.known)
        if (0, 0) in truths.values():
            continue
        undecided = [goal for goal, truth in truths.items() if truth != (1, 1)]
        if not undecided:
            return True
        free = [[x for x in scopes[goal] if box[x].size > 1] for goal in undecided]
        if fewest := min(filter(None, free), key=len, default=None):
            widest = max(fewest, key=lambda x: box[x].size)
            boxes += [box | {widest: half} for half in _halves(box[widest])]
        else:
            is_exhaustive = False
    return False if is_exhaustive and not boxes else None


def _halves(values: IntSet) -> list[IntSet]:
    """The one nearer to zero is last, and so is tried first."""
    lower = IntSet.between(values.low, (values.low + values.high) // 2)
    return sorted([values & lower, values & ~lower], key=lambda half: -abs(half.low + half.high))


class _Bounds:
    """Of expressions over one box. None stands for any value, or an undefined one."""

    def __init__(self, box: Box, clamps: Clamps) -> None:
        self._clamps = clamps
        self._astray: set[Expression] = set()  # on a clamp that would have changed a value
        self.known: dict[Expression, Ends | None] = {
            x: (own.low, own.high) for x, own in box.items()
        }

    def of(self, node: Expression) -> Ends | None:
        return fold(node, self._combine, self.known, self._parts)

    def _parts(self, node: Expression) -> Sequence[Expression]:
        return [self._clamps[node]] if node in self._clamps else node.operands

    def _combine(self, node: Expression, operands: list[Ends | None]) -> Ends | None:
        if node in self._clamps:
            if not (operands[0] and node.low <= operands[0][0] and operands[0][1] <= node.high):
                self._astray.add(node)
            return operands[0]
        known = [own for own in operands if own is not None]
        if not self._astray.isdisjoint(node.operands):
            self._astray.add(node)
        is_unknown = len(known) < len(operands) or (
            node in self._astray and _needs_guard(node, known)
        )
        found = None if is_unknown else _ends(node, known)
        return (0, 1) if found is None and isinstance(node, Formula) else found


def _needs_guard(node: Expression, operands: list[Ends]) -> bool:
    """Whether it may be undefined. Its guard is left out where a clamp made that needless."""
    if type(node) is Operation and node.operator != "*":
        low, high = operands[1]
        return low < 0 if node.operator == "^" else low <= 0 <= high
    return type(node) not in (And, Or, Minimum, Maximum, Sum, Linear, Absolute, Operation)


def _ends(node: Expression, operands: list[Ends]) -> Ends | None:
    lows, highs = [low for low, _ in operands], [high for _, high in operands]
    if type(node) in (And, Or, Minimum, Maximum):
        return node.apply(lows), node.apply(highs)
    if type(node) is Sum:
        return _weighted(node.coefficients, operands, node.offset)
    if type(node) is Linear:
        return _within(_weighted(node.coefficients, operands, 0), node.allowed)
    if type(node) is Absolute:
        return max(lows[0], -highs[0], 0), max(highs[0], -lows[0])
    if type(node) is Operation:
        return _operation(node.operator, *operands)
    return (node.apply(lows),) * 2 if lows == highs else (node.low, node.high)


def _weighted(coefficients: Sequence[int], operands: list[Ends], offset: int) -> Ends:
    terms = [(k * low, k * high) for k, (low, high) in zip(coefficients, operands, strict=True)]
    return offset + sum(map(min, terms)), offset + sum(map(max, terms))


def _within(ends: Ends, allowed: IntSet) -> Ends | None:
    low, high = (min(max(end, -INFINITY), INFINITY) for end in ends)
    if max(-low, high) > LARGEST and not (allowed and ~allowed):
        return None  # the comparison's constant may have lain beyond 64 bits too
    return int(allowed.covers(low, high)), int(not (~allowed).covers(low, high))


def _operation(operator: str, a: Ends, b: Ends) -> Ends | None:
    if max(-a[0], a[1]).bit_length() * (b[1] if operator == "^" else 1) > _MOST_BITS:
        return None
    if operator in ("mod", "rem") and (a[0] < a[1] or b[0] < b[1]):
        largest = max(-b[0], b[1], 1) - 1
        return 0 if min(a[0], b[0]) >= 0 else -largest, largest
    # The extremes are at the ends of a range or next to zero, and a power's sign alternates.
    lefts = {x for x in (a[0], -1, 0, 1, a[1]) if a[0] <= x <= a[1]}
    rights = {y for y in (b[0], -1, 0, 1, b[1] - 1, b[1]) if b[0] <= y <= b[1]}
    results = [OPERATORS[operator](x, y) for x in lefts for y in rights]
    return min(results), max(results)
