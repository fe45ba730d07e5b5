"""The shape that a `param` declares, in the terms of those who read its table."""

from collections.abc import Callable
from functools import partial

from clpgenet.data.tables.assembly import default_value
from clpgenet.data.tables.columns import Column, Declared
from clpgenet.language.parsing import syntax
from clpgenet.language.parsing.syntax import Node
from clpgenet.language.values.kinds import Value, as_range
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError


def declared_shape(
    statement: syntax.Parameter,
    constant: Callable[[Node], Value],
    deadline: Deadline,
    *,
    strict: bool,
) -> Declared:
    """Unless `strict`, what cannot be evaluated yet is left open."""

    def evaluated(node: Node, read: Callable[[Value], Value], otherwise: Value) -> Value:
        try:
            return read(constant(node))
        except ClpError:
            if strict:
                raise
            return otherwise

    def column(own: syntax.Column) -> Column:
        kind, is_list = own.type, own.type is not None and own.type.kind == "list"
        if kind and is_list and len(kind.parts) != 1:
            raise ClpError("expected an enum, or a list of one, as in `after: [Task]`", kind.span)
        node = kind.parts[0] if kind and is_list else kind
        allowed = evaluated(node, lambda value: as_range(value, node.span), None) if node else None
        read = Column(own.name.text if own.name else "", allowed, is_list)
        if (default := own.default) is None:
            return read
        as_cell = partial(default_value, read, default.span, deadline)
        return read._replace(default=evaluated(default, as_cell, 0))

    seen: set[str] = set()
    for name in filter(None, [own.name for own in (*statement.indices, *statement.columns)]):
        if name.text in seen:
            raise ClpError(f"`{name.text}` stands twice here; use two names", name.span)
        seen.add(name.text)
    columns = [column(own) for own in statement.columns] or [Column("")]
    indices = [column(own) for own in statement.indices]
    return Declared(statement.name.text, indices, columns, bool(columns[0].name))
