"""What to say of a name or a call that means nothing."""

from clpgenet.language.evaluation.builtins import BUILTINS
from clpgenet.language.evaluation.generators import FIRST_FREE_SLOT, Scope
from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.evaluation.wish_placement import PREFER
from clpgenet.language.parsing.syntax import Node
from clpgenet.source.errors import ClpError, suggestion

_NAME_HABITS = {
    "bool": "give a yes-or-no variable the domain `0..1`, and test it with `b = 1`",
    "boolean": "give a yes-or-no variable the domain `0..1`, and test it with `b = 1`",
    "int": "give a variable a range, such as `0..100`, or name an expression with `let`",
    "float": "variables are integers; count in cents, say, and multiply by 0.01",
    "let": "write `let name = expression;`",
    "show": "write `show x, y;`",
    "_": "`_` stands only in a rule's head or a generator; for a variable, write `exists var`",
}
_CALL_HABITS = {
    "constraint": "leave out `constraint`: a goal stands by itself",
    "show": "write `show x, y;`, without brackets",
    "bool2int": "leave it out: in arithmetic a truth value is 0 or 1",
}


def unknown_name(node: Node, scope: Scope, names: Namespace) -> ClpError:
    name = node.detail
    if name in names.awaited:
        advice = f"give the data a list called `{name}`, or index a parameter by it"
        return ClpError(f"the enum `{name}` has no members yet; {advice}", node.span)
    hint = suggestion(name, [*scope, *names.declared, "true", "false"])
    if name in _NAME_HABITS:
        hint = f"; {_NAME_HABITS[name]}"
    elif name == names.defining:
        hint = f"; a `let` cannot use itself, but a function can: `let {name}(i) = ...;`"
    elif not hint and any(slot < FIRST_FREE_SLOT for slot in scope.values()):  # in a rule
        hint = f"; declare it, or give the rule a variable with `exists var {name} in 0..9: ...`"
    hint = hint or "; declare it before its use, with `var` or `param`"
    return ClpError(f"unknown name `{name}`{hint}", node.span)


def unknown_call(node: Node, scope: Scope, names: Namespace) -> ClpError:
    name = node.detail
    hint = suggestion(name, [*names.rules, *BUILTINS, PREFER, "not"])
    if name in scope or name in names.declared:
        hint = f"; to index it, write `{name}[...]`"
    elif name in _CALL_HABITS:
        hint = f"; {_CALL_HABITS[name]}"
    elif not hint and all(part.kind in ("constant", "quoted") for part in node.parts):
        hint = f"; a fact is written `{node.span.text} :- true;`"
    return ClpError(f"unknown rule or built-in `{name}`{hint}", node.span)
