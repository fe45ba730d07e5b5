"""`param` and `enum`, whose values may come from data."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.parsing import syntax
from clpgenet.language.parsing.parser import parse_expression
from clpgenet.language.parsing.syntax import Name, Node, Statement
from clpgenet.language.statements.constants_for_data import look_up
from clpgenet.language.statements.parameters import find_given, given_value
from clpgenet.language.values.kinds import Value, is_constant
from clpgenet.model.given import Formulated, Given, evaluated
from clpgenet.source.errors import ClpError, suggestion


def data_names(statements: Sequence[Statement]) -> list[str]:
    """The parameters, and the enums that take their members from data."""
    return [
        s.name.text
        for s in statements
        if isinstance(s, syntax.Parameter)
        or (isinstance(s, syntax.Enumeration) and s.members is None)
    ]


class Declarations:
    """Of one part."""

    def __init__(
        self,
        statements: Sequence[Statement],
        given: Mapping[str, Given],
        names: Namespace,
        evaluate: Callable[[Node], Value],
    ) -> None:
        self._statements, self._given = statements, given
        self._names, self._evaluate = names, evaluate
        self._rivals = [*names.declared, *data_names(statements)] if given else []

    def parameter(self, statement: syntax.Parameter) -> None:
        name, names = statement.name, self._names
        names.check_free(name)
        for enum in list(names.awaited.values()):
            self._take_keys(enum, [statement])
        if statement.indices or statement.columns:
            from clpgenet.data.tables.assembly import table_value
            from clpgenet.language.statements.shapes import declared_shape

            data = self._data_of(statement)
            shape = declared_shape(statement, self._constant, names.deadline, strict=True)
            value = table_value(shape, data, names.deadline, names.warn_of_data)
        elif given := self._find(name.text):
            value = given_value(name.text, self._evaluated(given), names, self._formulated)
        else:
            value = self._data_of(statement).value
        names.declare(name, value)
        if self._find(name.text):
            names.from_data.add(name.text)

    def enumeration(self, statement: syntax.Enumeration) -> None:
        name, names = statement.name, self._names
        if statement.members is None:
            self._enum_from_data(name)
            return
        seen: set[str] = set()
        for member in statement.members:
            if member.text in seen:
                raise ClpError(f"`{member.text}` is already declared, in this enum", member.span)
            seen.add(member.text)
        enum = names.declare_enum(name, [member.text for member in statement.members])
        for member, value in zip(statement.members, enum.members, strict=True):
            if not member.is_quoted:
                names.declare(member, value)

    def _enum_from_data(self, name: Name) -> None:
        """In a session, the parameter that it indexes may come in a later entry."""
        from clpgenet.data.tables.assembly import listed_members

        self._names.check_free(name)
        if given := self._find(name.text):
            if isinstance(given.value, Formulated):
                given = given._replace(value=_listed_names(parse_expression(given.value.source)))
            given = given._replace(value=evaluated(given.value))
            members = listed_members(name.text, given, self._names.warn_of_data)
            self._names.declare_enum(name, members)
        else:
            self._names.awaited[name.text] = name
            self._take_keys(name, [s for s in self._statements if isinstance(s, syntax.Parameter)])

    def _take_keys(self, enum: Name, parameters: Sequence[syntax.Parameter]) -> None:
        from clpgenet.data.tables.assembly import keys_as_members
        from clpgenet.language.statements.shapes import declared_shape

        for statement in parameters:
            for place, index in enumerate(statement.indices):
                if index.type and (index.type.kind, index.type.detail) == ("name", enum.text):
                    data, names = self._data_of(statement), self._names
                    shape = declared_shape(statement, self._constant, names.deadline, strict=False)
                    members = keys_as_members(shape, place, data, names.warn_of_data)
                    del names.awaited[enum.text]
                    names.declare_enum(enum, members)
                    return

    def _find(self, name: str) -> Given | None:
        return find_given(self._given, name, self._rivals)

    def _evaluated(self, given: Given) -> Given:
        return given._replace(value=evaluated(given.value, partial(look_up, self._names)))

    def _data_of(self, statement: syntax.Parameter) -> Given:
        name, given = statement.name, self._find(statement.name.text)
        if given and isinstance(given.value, Formulated):
            return Given(self._formulated(given.value), given.value.source.at_line(1))
        if given:
            return self._evaluated(given)
        if statement.default:
            return Given(self._constant(statement.default), statement.default.span)
        ways = f"`-D {name.text}=...` or in a data file"
        if statement.indices or statement.columns:
            ways = f"`-d {name.text}.csv`, `-d {name.text}=FILE`, or as a workbook's sheet"
        hint = suggestion(name.text, self._given).replace("did you mean", "does the data mean")
        raise ClpError(f"`{name.text}` has no value; give it with {ways}{hint}", name.span)

    def _formulated(self, formulated: Formulated) -> Value:
        return self._constant(parse_expression(formulated.source))

    def _constant(self, node: Node) -> Value:
        value = self._evaluate(node)
        if not is_constant(value):
            problem = "expected a constant, and this depends on a variable"
            raise ClpError(f"{problem}; name it with `let` in place of `param`", node.span)
        return value


def _listed_names(node: Node) -> list[str]:
    if node.kind != "list" or any(part.kind not in ("name", "quoted") for part in node.parts):
        raise ClpError('expected a list of names, as in `[ann, "Mary Jo"]`', node.span)
    return [part.detail for part in node.parts]
