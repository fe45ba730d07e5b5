"""`exists var`. Its variables join the model's, which is right only where it is never negated."""

from collections.abc import Sequence

from clpgenet.language.evaluation.combinators import followed_by
from clpgenet.language.evaluation.generators import Code, Frame
from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.evaluation.variables import as_dimension, as_domain
from clpgenet.language.parsing.syntax import Node
from clpgenet.language.values.kinds import Partial, Scaled, Selected, Value
from clpgenet.model.expressions import And, Expression, Truth, Variable
from clpgenet.model.traversal import fold
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span
from clpgenet.source.trampoline import Steps, each

_NEVER_CARRIERS = ("constant", "quoted", "range", "sum", "product", "negative", "compare", "not")


def exists_var(
    node: Node,
    slots: Sequence[int],
    parts: Sequence[Code],
    body: Code,
    names: Namespace,
) -> Code:
    """`parts` are the code of each declared name's dimensions in turn, and then of the domain."""

    def run(frame: Frame) -> Steps[Truth]:
        *values, chosen_from = yield each(part(frame) for part in parts)
        domain, ranges = as_domain(chosen_from, node.parts[-2]), iter(values)
        for slot, (name, dimensions) in zip(slots, node.detail, strict=True):
            indices = [as_dimension(next(ranges), dimension) for dimension in dimensions]
            if not domain.values and all(indices):
                return False
            frame[slot] = names.variables.local(name, indices, domain)
        truth = yield body(frame)
        if isinstance(truth, bool):
            return truth
        whole = And((truth,))  # a node of its own, by which it is known
        names.local_scopes[whole] = node.span
        return whole

    return run


def never_negated(code: Code, node: Node, names: Namespace, where: str) -> Code:
    """Code that refuses a value with an `exists var` in it."""
    while node.kind == "group":
        node = node.parts[0]
    if node.kind == "local":
        raise misplaced(where, node.span, node.span)
    is_plain_call = node.kind == "call" and node.detail not in (*names.rules, "holds", "array")
    if node.kind in _NEVER_CARRIERS or is_plain_call:
        return code

    def checked(value: Value, _: Frame) -> Value:
        if scope := local_scope_in(value, names):
            raise misplaced(where, node.span, scope)
        return value

    return followed_by(code, checked)


def local_scope_in(value: Value, names: Namespace) -> Span | None:
    """The place of an `exists var` that the value rests on."""
    waiting = [value]
    for part in waiting:
        if isinstance(part, list | Partial | Scaled | Selected):
            waiting += part
        is_compound = isinstance(part, Expression) and type(part) is not Variable
        if is_compound and (scope := fold(part, _first_scope, names.local_scopes)):
            return scope
    return None


def _first_scope(node: Expression, scopes: list[Span | None]) -> Span | None:
    return next(filter(None, scopes), None)


def misplaced(where: str, use: Span, scope: Span) -> ClpError:
    which = "" if use == scope else f" (here through the one on line {scope.line})"
    return ClpError(
        f"`exists var` cannot stand {where}{which}, where it would be negated; state the opposite "
        "directly, or try each value with `exists k in 0..9: ...`",
        use,
    )
