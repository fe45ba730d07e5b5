"""Where `prefer` may stand."""

from collections.abc import Mapping, Sequence

from clpgenet.language.parsing.syntax import Clause, walk
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Span

PREFER = "prefer"


def wishful_names(rules: Mapping[str, Sequence[Clause]]) -> set[str]:
    """`prefer`, and the rules of one clause that call it or each other."""
    callers: dict[str, list[str]] = {}
    for name, (clause, *others) in rules.items():
        for node in () if others or clause.is_function else walk([clause.body]):
            if node.kind == "call" or (node.kind == "name" and node.detail in rules):
                callers.setdefault(node.detail, []).append(name)
    found = [] if PREFER in rules else [PREFER]
    for name in found:
        found += set(callers.pop(name, ()))
    return set(found)


def misplaced_wish(span: Span, problem: str) -> ClpError:
    return ClpError(
        f"{problem}; `prefer` stands at the top level, or under `and`, `forall` and rules of one "
        "clause. Move the choice inside it, as in `prefer(a or b)` or `prefer(a -> b)`",
        span,
    )
