"""Words a goal as it was written, with its local names and indices filled in."""

from clpgenet.language.evaluation.combinators import followed_by
from clpgenet.language.evaluation.generators import Code, Frame, Scope
from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.parsing.syntax import Node
from clpgenet.language.values.kinds import (
    Ambiguous,
    MemberRange,
    Partial,
    Scaled,
    Value,
    is_constant,
)
from clpgenet.language.values.members import index_enum
from clpgenet.language.values.records import field
from clpgenet.language.values.spelling import literal
from clpgenet.model.enums import Member
from clpgenet.model.expressions import And, Formula, Sum, Variable
from clpgenet.model.names import spell_index, spell_name
from clpgenet.model.values import Record
from clpgenet.source import limits
from clpgenet.source.places import Origin
from clpgenet.source.trampoline import Steps, complete

_LONGEST_LIST = 6


def with_origin(code: Code, node: Node, scope: Scope, names: Namespace) -> Code:
    def annotated(value: Value, frame: Frame) -> Value:
        formula = value.value if type(value) is Partial else value
        if isinstance(formula, Formula) and formula.origin is None:
            formula.origin = origin(node, scope, frame, names)
            if type(formula) is And:  # the links of a chained comparison
                for part in formula.operands:
                    part.origin = part.origin or formula.origin
        return value

    return followed_by(code, annotated)


def origin(node: Node, scope: Scope, frame: Frame, names: Namespace) -> Origin:
    bound = {name: frame[slot] for name, slot in scope.items()}
    return Origin(node.span, " ".join(complete(_text(node, bound, names)).split()))


def _text(node: Node, bound: dict[str, Value], names: Namespace) -> Steps[str]:
    if node.kind == "name" and node.detail in bound:
        return spell(bound[node.detail]) or node.detail
    if node.kind == "field" and (cell := _cell(node, bound)) is not None:
        return spell(cell) or node.span.text
    if node.kind == "quoted":
        return node.span.text
    if node.kind in ("sum", "product") and (number := _small_constant(node, bound)) is not None:
        return str(number)
    shadowed = {name.text for generator in node.generators for name in generator.names}
    shadowed |= {declared.name.text for declared in node.detail} if node.kind == "local" else set()
    inner = {name: value for name, value in bound.items() if name not in shadowed}
    members = _member_indices(node, bound, names) if node.kind == "index" else {}
    text, done, pieces = node.span.source.text, node.span.start, []
    for child in sorted(node.children(), key=lambda child: child.span.start):
        pieces.append(_without_comment(text[done : child.span.start]))
        pieces.append(members.get(child) or (yield _text(child, inner, names)))
        done = child.span.end
    return "".join(pieces) + _without_comment(text[done : node.span.end])


def _cell(node: Node, bound: dict[str, Value]) -> Value:
    """That of `w.day`, where a quantifier has bound `w`."""
    row = bound.get(node.parts[0].detail) if node.parts[0].kind == "name" else None
    is_known = isinstance(row, Record) and (
        node.detail in row.columns or node.detail in row.indices
    )
    return field(row, node.detail) if is_known else None


def _member_indices(node: Node, bound: dict[str, Value], names: Namespace) -> dict[Node, str]:
    """The names of indices that were worked out as numbers, such as `d + 1`."""
    base, *positions = node.parts
    if base.kind != "name" or (base.detail not in bound and base.detail not in names.declared):
        return {}
    row = bound[base.detail] if base.detail in bound else names.declared[base.detail].value
    spelled = {}
    for position in positions:
        enum, number = index_enum(row), _small_constant(position, bound)
        is_named = position.kind == "name" and type(bound.get(position.detail)) is Member
        is_named |= position.kind == "field" and type(_cell(position, bound)) is Member
        if enum and number and position.kind != "constant" and not is_named:
            spelled[position] = (
                spell_name(enum.names[number - 1]) if 0 < number <= len(enum.names) else ""
            )
        if position.kind in ("whole", "range") and len(node.detail) > 1:
            break
        row = row[0] if isinstance(row, list) and row else None
    return spelled


def _without_comment(text: str) -> str:
    return " ".join(line.partition("%")[0] for line in text.split("\n"))


def _small_constant(node: Node, bound: dict[str, Value]) -> int | None:
    """The value of an index such as `i - 1`, which reads better than `3 - 1`."""
    if node.kind in ("constant", "name", "field"):
        value = bound.get(node.detail) if node.kind == "name" else node.detail
        value = _cell(node, bound) if node.kind == "field" else value
        return int(value) if type(value) is int or type(value) is Member else None
    if node.kind not in ("sum", "product") or not set(node.detail) <= {"+", "-", "*"}:
        return None
    total = _small_constant(node.parts[0], bound)
    for sign, part in zip(node.detail, node.parts[1:], strict=True):
        value = _small_constant(part, bound)
        if total is None or value is None:
            return None
        total = total * value if sign == "*" else total + value if sign == "+" else total - value
    return total


def spell(value: Value, depth: int = 0) -> str | None:
    """A value in the language's words, if it has a short spelling."""
    if type(value) in (Member, Ambiguous):
        return spell_name(value.name)
    if type(value) is MemberRange and 0 < len(value) < len(value.enum.members):
        return f"{spell_index(value[0])}..{spell_index(value[-1])}"
    if isinstance(value, int | range | MemberRange | Scaled) and is_constant(value):
        return literal(value)
    if isinstance(value, Variable):
        return value.name
    if isinstance(value, Formula) and value.origin and len(value.origin.text) < 80:
        return f"({value.origin.text})"
    if (
        isinstance(value, Sum)
        and value.coefficients == (1,)
        and type(value.operands[0]) is Variable
    ):
        return f"({value.operands[0]} {'-' if value.offset < 0 else '+'} {abs(value.offset)})"
    is_list = type(value) is list or isinstance(value, Record)
    if is_list and len(value) <= _LONGEST_LIST and depth < limits.DIMENSIONS:
        items = [spell(item, depth + 1) or "..." for item in value]
        return f"[{', '.join(items)}]"
    return None
