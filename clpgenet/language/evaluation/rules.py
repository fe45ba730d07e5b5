"""Rules and functions: their heads, and their calls, each distinct one expanded once."""

from collections.abc import Callable

from clpgenet.language.evaluation.compiled import expressions as compiled
from clpgenet.language.evaluation.compiled.calls import CallSite, Expansion
from clpgenet.language.evaluation.generators import Code, Frame, Scope
from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.evaluation.origins import spell
from clpgenet.language.parsing.syntax import Clause, Node
from clpgenet.language.values import members, operators
from clpgenet.language.values.kinds import Value
from clpgenet.model.expressions import Formula, Truth
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Origin
from clpgenet.source.trampoline import Steps, each


def add_clause(clause: Clause, names: Namespace) -> None:
    name, earlier = clause.name, names.rules.get(clause.name.text, [])
    if earlier and (clause.is_function or earlier[0].is_function):
        advice = "a function has one `let`, with `if` for its cases"
        line = earlier[0].name.span.line
        raise ClpError(f"`{name.text}` is already defined, on line {line}; {advice}", name.span)
    if earlier and len(earlier[0].parameters) != len(clause.parameters):
        expected = len(earlier[0].parameters)
        raise ClpError(f"the first clause of `{name.text}` has {expected} arguments", name.span)
    names.rules[name.text] = [*earlier, clause]
    names.forget_expansions()


def warn_of_bare_members(clause: Clause, names: Namespace) -> None:
    for node in clause.parameters:
        if node.kind == "name" and node.detail in names.members:
            advice = f'to match just that member, write "{node.detail}"'
            names.warn(node.span, f"`{node.detail}` here matches anything; {advice}")


def read_head(
    clause: Clause, names: Namespace, translate: Callable[[Node, Scope], Code]
) -> tuple[Scope, list[Code]]:
    """The scope of the clause's body, and the equations that its head stands for."""
    scope: Scope = {}
    equations: list[Code] = []
    for place, node in enumerate(clause.parameters):
        if node.kind == "name" and (node.detail not in scope or node.detail == "_"):
            scope.setdefault(node.detail, place)
        else:
            parts = [compiled.Local(place), translate(node, scope)]
            equations.append(compiled.Applied(_matcher(node, names), parts, node.span))
    return scope, equations


def _matcher(node: Node, names: Namespace) -> Callable[[list[Value]], Truth]:
    warn = names.warner(node.span)

    def match(values: list[Value]) -> Truth:
        given, wanted = members.compared(values[0], values[1], warn)
        truth = operators.compare("=", given, wanted)
        if isinstance(truth, Formula) and truth.origin is None:
            sides = (spell(value) or "..." for value in (given, wanted))
            truth.origin = Origin(node.span, " = ".join(sides))
        return truth

    return match


def call_site(
    node: Node, arguments: list[Code], names: Namespace, body_of: Callable[[str], Code]
) -> CallSite:
    expected = len(names.rules[node.detail][0].parameters)
    if len(arguments) != expected:
        wanted = f"{expected} argument" + "s" * (expected != 1)
        raise ClpError(f"`{node.detail}` takes {wanted}, found {len(arguments)}", node.span)
    return CallSite(node.detail, node.span, arguments, names, body_of)


def rule_call(
    node: Node, arguments: list[Code], names: Namespace, body_of: Callable[[str], Code]
) -> Code:
    site = call_site(node, arguments, names, body_of)

    def on_compiled_arguments(frame: Frame) -> Value:
        call = site.enter(frame)
        return _expanded(call) if type(call) is Expansion else call

    def run(frame: Frame) -> Steps[Value]:
        call = site.enter_with((yield each(argument(frame) for argument in arguments)))
        return (yield _expanded(call)) if type(call) is Expansion else call

    return on_compiled_arguments if compiled.are_compiled(arguments) else run


def _expanded(call: Expansion) -> Steps[Value]:
    return call.finish((yield call.body(call.frame)))
