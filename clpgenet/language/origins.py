"""Words a goal as it was written, with its local names and indices filled in."""

from clpgenet.language.generators import Code, Frame
from clpgenet.language.syntax import Node
from clpgenet.language.values import Partial, Value
from clpgenet.model.expressions import And, Formula, Sum, Variable
from clpgenet.source.places import Origin

_LONGEST_LIST = 6


def with_origin(code: Code, node: Node, scope: dict[str, int]) -> Code:
    def run(frame: Frame) -> Value:
        value = code(frame)
        formula = value.value if type(value) is Partial else value
        if isinstance(formula, Formula) and formula.origin is None:
            formula.origin = origin(node, scope, frame)
            if type(formula) is And:  # the links of a chained comparison
                for part in formula.operands:
                    part.origin = part.origin or formula.origin
        return value

    return run


def origin(node: Node, scope: dict[str, int], frame: Frame) -> Origin:
    bound = {name: frame[slot] for name, slot in scope.items()}
    return Origin(node.span, " ".join(_text(node, bound).split()))


def _text(node: Node, bound: dict[str, Value]) -> str:
    if node.kind == "name" and node.detail in bound:
        return _spell(bound[node.detail]) or node.detail
    if node.kind in ("sum", "product") and (number := _small_constant(node, bound)) is not None:
        return str(number)
    shadowed = {name.text for generator in node.generators for name in generator.names}
    inner = {name: value for name, value in bound.items() if name not in shadowed}
    text, done, pieces = node.span.source.text, node.span.start, []
    for child in sorted(node.children(), key=lambda child: child.span.start):
        pieces += [_without_comment(text[done : child.span.start]), _text(child, inner)]
        done = child.span.end
    return "".join(pieces) + _without_comment(text[done : node.span.end])


def _without_comment(text: str) -> str:
    return " ".join(line.partition("%")[0] for line in text.split("\n"))


def _small_constant(node: Node, bound: dict[str, Value]) -> int | None:
    """The value of an index such as `i - 1`, which reads better than `3 - 1`."""
    if node.kind in ("constant", "name"):
        value = bound.get(node.detail) if node.kind == "name" else node.detail
        return value if type(value) is int else None
    if node.kind not in ("sum", "product") or not set(node.detail) <= {"+", "-", "*"}:
        return None
    total = _small_constant(node.parts[0], bound)
    for sign, part in zip(node.detail, node.parts[1:], strict=True):
        value = _small_constant(part, bound)
        if total is None or value is None:
            return None
        total = total * value if sign == "*" else total + value if sign == "+" else total - value
    return total


def _spell(value: Value) -> str | None:
    """A value in the language's words, if it has a short spelling."""
    if isinstance(value, int):
        return str(value).lower()
    if isinstance(value, Variable):
        return value.name
    if isinstance(value, range):
        return f"{value.start}..{value.stop - 1}"
    if isinstance(value, Formula) and value.origin and len(value.origin.text) < 80:
        return f"({value.origin.text})"
    if (
        isinstance(value, Sum)
        and value.coefficients == (1,)
        and type(value.operands[0]) is Variable
    ):
        return f"({value.operands[0]} {'-' if value.offset < 0 else '+'} {abs(value.offset)})"
    if type(value) is list and len(value) <= _LONGEST_LIST:
        items = [_spell(item) or "..." for item in value]
        return f"[{', '.join(items)}]"
    return None
