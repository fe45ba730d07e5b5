"""Translates an expression's tree into closures, once, so that loops over it run fast.

An expression that calls no rule becomes the code of `compiled/`. Any other is a generator
for the trampoline, which lets rules recurse deeply.
"""

from collections.abc import Callable
from functools import partial, reduce
from itertools import count

from clpgenet.language.evaluation import origins
from clpgenet.language.evaluation.builtins import BUILTINS, builtin_call, check_arity
from clpgenet.language.evaluation.combinators import junction
from clpgenet.language.evaluation.compiled import expressions as compiled
from clpgenet.language.evaluation.compiled import loops as compiled_loops
from clpgenet.language.evaluation.condition_index import plan_index
from clpgenet.language.evaluation.generators import FIRST_FREE_SLOT, Code, Frame, Loop, Scope
from clpgenet.language.evaluation.local_variables import exists_var, never_negated
from clpgenet.language.evaluation.loops import array_of, can_be_compiled, run_loops
from clpgenet.language.evaluation.namespace import Namespace
from clpgenet.language.evaluation.rules import read_head, rule_call
from clpgenet.language.evaluation.unknown_names import unknown_call, unknown_name
from clpgenet.language.evaluation.wish_placement import PREFER, misplaced_wish
from clpgenet.language.parsing.syntax import Generator, Name, Node, walk
from clpgenet.language.values import members, operators, slices
from clpgenet.language.values.kinds import Selected, Value, as_truth, short
from clpgenet.language.values.records import field
from clpgenet.model import logic
from clpgenet.model.expressions import Truth
from clpgenet.model.overflow import TooLargeError
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Origin
from clpgenet.source.trampoline import Steps

TRUTH_KINDS = ("compare", "not", "and", "or", "->", "<->", "forall", "exists", "local")
_IN_ARITHMETIC = "in arithmetic"
_DEEPEST = 24  # levels of an expression that are translated by recursion, at six frames each


def _mentions(node: Node, names: set[str]) -> bool:
    return any(inner.kind == "name" and inner.detail in names for inner in walk([node]))


def _is_distance(node: Node) -> bool:
    """Whether it reads `abs(a - b)`."""
    if node.kind != "call" or node.detail != "abs":
        return False
    return node.parts[0].kind == "sum" and node.parts[0].detail == ["-"]


def _equivalent(left: Truth, right: Truth) -> Truth:
    return logic.compare("=", left, right)


class Translator:
    """With `annotate`, each formula is given its origin, which costs time and memory."""

    def __init__(self, names: Namespace, annotate: bool) -> None:
        self.names = names
        self.annotate = annotate
        self._slots = count(FIRST_FREE_SLOT)
        self._depth = 0
        self._postponed: list[Callable[[], None]] = []
        self._kinds: dict[str, Callable[[Node, Scope], Code]] = {
            "constant": lambda node, scope: compiled.Known(node.detail),
            "group": lambda node, scope: self.code(node.parts[0], scope),
            "name": self._name,
            "quoted": lambda node, scope: compiled.Known(names.member(node.detail, node.span)),
            "whole": lambda node, scope: compiled.Known(slices.WHOLE),
            "call": self._call,
            "list": lambda node, scope: self._applying(node, self._codes(node, scope), list),
            "join": lambda node, scope: self._applying(
                node, self._codes(node, scope), slices.joined
            ),
            "array": self._array,
            "field": self._field,
            "local": self._local,
            "comprehension": self._comprehension,
            "range": self._range,
            "index": self._index,
            "negative": self._sum,
            "sum": self._sum,
            "product": self._product,
            "compare": self._compare,
            "not": lambda node, scope: self._negation(node.parts[0], scope, "under `not`"),
            "and": self._junction,
            "or": self._junction,
            "->": self._junction,
            "<->": self._equivalence,
            "forall": self._quantifier,
            "exists": self._quantifier,
            "if": self._if,
        }

    def code(self, node: Node, scope: Scope) -> Code:
        self.names.deadline.check()
        code = self.nested(self._kinds[node.kind], node, scope)
        if self.annotate and node.kind in (*TRUTH_KINDS, "call", "if", "index"):
            return origins.with_origin(code, node, scope, self.names)
        return code

    def nested(self, translate: Callable[[Node, Scope], Code], node: Node, scope: Scope) -> Code:
        """What lies too deep for Python's stack is translated once the levels above it are."""
        if self._depth >= _DEEPEST and node.depth > 1:
            later: list[Code] = []
            self._postponed.append(lambda: later.append(translate(node, scope)))
            return lambda frame: later[0](frame)
        self._depth += 1
        try:
            code = translate(node, scope)
            for postponed in self._postponed if self._depth == 1 else ():
                postponed()
            return code
        finally:
            self._depth -= 1
            if not self._depth:
                self._postponed.clear()

    def origin(self, node: Node, scope: Scope, frame: Frame) -> Origin:
        return origins.origin(node, scope, frame, self.names)

    def operand(self, node: Node, scope: Scope, where: str = _IN_ARITHMETIC) -> Code:
        """Code for a place where a truth value may be wanted false."""
        code = self.code(node, scope)
        return never_negated(code, node, self.names, where) if self.names.has_locals else code

    def truth(self, node: Node, scope: Scope, negated: str = "") -> Code:
        """`negated` says where it stands, if it may be wanted false there."""
        code = self.operand(node, scope, negated) if negated else self.code(node, scope)
        inner = node
        while inner.kind == "group":
            inner = inner.parts[0]
        clauses = self.names.rules.get(inner.detail) if inner.kind == "call" else None
        if inner.kind in TRUTH_KINDS or (clauses and not clauses[0].is_function):
            return code
        return self._applying(node, [code], lambda values: as_truth(values[0]))

    def loops(self, generators: list[Generator], scope: Scope) -> tuple[list[Loop], Scope]:
        """The loops, and the scope inside them."""
        loops: list[Loop] = []
        outer = scope
        for generator in generators:
            source, index = self.code(generator.source, scope), plan_index(generator, scope)
            own = {name for name, slot in scope.items() if outer.get(name) != slot}
            repeats = not _mentions(generator.source, own) and all(
                not loop.condition for loop in loops
            )
            slots, scope = self._bind(generator.names, scope)
            condition = self.code(generator.condition, scope) if generator.condition else None
            loops.append(Loop(generator, slots, source, condition, index, repeats))
        return loops, scope

    def body(self, name: str) -> Code:
        """A function, or all a rule's clauses, on a frame of the arguments."""
        if name not in self.names.rule_bodies:
            alternatives = []
            for clause in self.names.rules[name]:
                scope, equations = read_head(clause, self.names, self.code)
                body = (self.code if clause.is_function else self.truth)(clause.body, scope)
                alternatives.append(junction([*equations, body], clause.body, decisive=False))
            self.names.rule_bodies[name] = junction(alternatives, clause.body, decisive=True)
        return self.names.rule_bodies[name]

    def _bind(self, names: list[Name], outer: Scope) -> tuple[list[int], Scope]:
        own: Scope = {}
        for name in names:
            if name.text in own and name.text != "_":
                raise ClpError(f"`{name.text}` stands twice here; use two names", name.span)
            own[name.text if name.text not in own else f"_{len(own)}"] = next(self._slots)
        return list(own.values()), outer | own

    def _codes(self, node: Node, scope: Scope) -> list[Code]:
        return [self.code(part, scope) for part in node.parts]

    def _operands(self, node: Node, scope: Scope) -> list[Code]:
        return [self.operand(part, scope) for part in node.parts]

    def _name(self, node: Node, scope: Scope) -> Code:
        name = node.detail
        if name in scope:
            return compiled.Local(scope[name])
        if name in self.names.declared:
            return compiled.Known(self.names.declared[name].value)
        if name in self.names.rules:
            return self._call(node, scope)
        if name in self.names.members:
            return compiled.Known(self.names.members[name])
        raise unknown_name(node, scope, self.names)

    def _call(self, node: Node, scope: Scope) -> Code:
        name = node.detail
        if self.names.states_wish(node, scope):
            what = "a wish" if name == PREFER else f"`{name}` states a wish, which"
            raise misplaced_wish(node.span, f"{what} cannot stand here")
        if name in self.names.rules:
            return rule_call(node, self._codes(node, scope), self.names, self.body)
        if name not in BUILTINS:
            raise unknown_call(node, scope, self.names)
        try:
            check_arity(name, len(node.parts))
        except ClpError as error:
            raise error.at(node.span) from None
        parts = (self._codes if name in ("holds", "array") else self._operands)(node, scope)
        call = builtin_call(name, self.names.warner(node.span))
        return self._applying(node, parts, self.names.narrowing.retrying(call))

    def _applying(
        self,
        node: Node,
        parts: list[Code],
        function: Callable[[list[Value]], Value],
        kind: Callable[..., Code] = compiled.Applied,
    ) -> Code:
        """Code that calls the function on the values of the parts."""
        if compiled.are_compiled(parts):
            return kind(function, parts, node.span)

        def run(frame: Frame) -> Steps[Value]:
            values = []
            try:
                for part in parts:
                    values.append((yield part(frame)))
                return function(values)
            except ClpError as error:
                raise error.at(node.span) from None

        return run

    def _array(self, node: Node, scope: Scope) -> Code:
        loops, inner = self.loops(node.detail, scope)
        item = self.code(node.parts[0], inner)
        return lambda frame: array_of(loops, frame, item, self.names)

    def _field(self, node: Node, scope: Scope) -> Code:
        cell = partial(field, name=node.detail)

        def column(values: list[Value]) -> Value:
            if type(values[0]) is Selected:
                return self.names.indexer.column(values[0], node.detail, cell)
            return cell(values[0])

        return self._applying(node, self._codes(node, scope), column)

    def _local(self, node: Node, scope: Scope) -> Code:
        parts = [self.operand(part, scope) for part in node.parts[:-1]]
        slots, inner = self._bind([declared.name for declared in node.detail], scope)
        return exists_var(node, slots, parts, self.truth(node.parts[-1], inner), self.names)

    def _comprehension(self, node: Node, scope: Scope) -> Code:
        loops, inner = self.loops(node.detail, scope)
        item = self.code(node.parts[0], inner)
        if can_be_compiled(loops, item):
            return compiled_loops.Comprehension(loops, item, node.span, self.names)

        def run(frame: Frame) -> Steps[Value]:
            items: list[Value] = []

            def keep(value: Value) -> bool:
                items.append(value)
                short(items)
                return False

            try:
                yield run_loops(loops, frame, item, keep, self.names)
            except ClpError as error:
                raise error.at(node.span) from None
            return items

        return run

    def _range(self, node: Node, scope: Scope) -> Code:
        warn = self.names.warner(node.span)

        def between(ends: list[Value]) -> Value:
            if type(ends[0]) is int and type(ends[1]) is int:
                return range(ends[0], ends[1] + 1)
            return operators.between(members.compared(ends[0], ends[1], warn))

        return self._applying(node, self._operands(node, scope), between)

    def _index(self, node: Node, scope: Scope) -> Code:
        warn = self.names.warner(node.span)

        def index(values: list[Value]) -> Value:
            collection, *positions = values
            if not any(map(slices.is_slicing, positions)):
                if self.names.enums:
                    positions = members.as_indices(collection, positions, warn)
                return self.names.indexer.index(collection, positions)
            for size in node.detail:  # the next bracket indexes the slice
                bracket, positions = positions[:size], positions[size:]
                bracket = members.as_indices(collection, bracket, warn)
                collection = slices.sliced(collection, bracket, self.names.indexer)
            return collection

        parts = [self.code(node.parts[0], scope)]
        parts += [self.operand(part, scope) for part in node.parts[1:]]
        return self._applying(node, parts, index, compiled.Index)

    def _sum(self, node: Node, scope: Scope) -> Code:
        signs = [1, *(1 if sign == "+" else -1 for sign in node.detail)] if node.detail else [-1]
        add = self.names.narrowing.retrying(partial(operators.add, signs))
        return self._applying(
            node, self._operands(node, scope), add, partial(compiled.Addition, signs)
        )

    def _product(self, node: Node, scope: Scope) -> Code:
        def multiply(values: list[Value]) -> Value:
            result = values[0]
            for sign, value in zip(node.detail, values[1:], strict=True):
                try:
                    result = operators.operate(sign, result, value)
                except TooLargeError:
                    result = self.names.narrowing.retry_on(operators.operate, sign, result, value)
            return result

        is_quick = node.detail in (["*"], ["div"], ["mod"])
        kind = partial(compiled.Product, node.detail[0]) if is_quick else compiled.Applied
        return self._applying(node, self._operands(node, scope), multiply, kind)

    def _compare(self, node: Node, scope: Scope) -> Code:
        parts = self._operands(node, scope)
        if len(parts) == 2 and compiled.are_compiled(parts):
            is_distance = _is_distance(node.parts[0]) and not self.annotate
            kind = compiled.Distance if is_distance else compiled.Comparison
            return kind(node.detail[0], parts[0], parts[1], node.span, self.names)
        first, *others = parts
        links = [
            (compiled.Comparison(sign, None, None, node.span, self.names).compare, code)
            for sign, code in zip(node.detail, others, strict=True)
        ]

        def run(frame: Frame) -> Steps[Truth]:
            left, truths = (yield first(frame)), []
            for compare, code in links:
                right = yield code(frame)
                truth = compare(left, right)
                if truth is False or len(links) == 1:
                    return truth
                truths.append(truth)
                left = right
            return logic.conjunction(truths)

        return run

    def _negation(self, node: Node, scope: Scope, where: str) -> Code:
        def negate(values: list[Value]) -> Truth:
            return logic.negation(values[0], self.names.negated)

        return self._applying(node, [self.truth(node, scope, where)], negate)

    def _junction(self, node: Node, scope: Scope) -> Code:
        premises = len(node.parts) - 1 if node.kind == "->" else 0
        parts = [self._negation(part, scope, "left of `->`") for part in node.parts[:premises]]
        parts += [self.truth(part, scope) for part in node.parts[premises:]]
        return junction(parts, node, decisive=node.kind != "and")

    def _equivalence(self, node: Node, scope: Scope) -> Code:
        parts = [self.truth(part, scope, "in `<->`") for part in node.parts]
        return self._applying(node, parts, partial(reduce, _equivalent))

    def _quantifier(self, node: Node, scope: Scope) -> Code:
        loops, inner = self.loops(node.detail, scope)
        body = self.truth(node.parts[0], inner)
        decisive = node.kind == "exists"
        if can_be_compiled(loops, body):
            return compiled_loops.Quantifier(loops, body, decisive, self.names)
        join = logic.disjunction if decisive else logic.conjunction

        def run(frame: Frame) -> Steps[Truth]:
            truths: list[Truth] = []

            def decides(truth: Truth) -> bool:
                if truth is decisive or type(truth) is not bool:
                    truths.append(truth)
                return truth is decisive

            yield run_loops(loops, frame, body, decides, self.names)
            return join(truths)

        return run

    def _if(self, node: Node, scope: Scope) -> Code:
        condition = self.truth(node.parts[0], scope, "in the condition of an `if`")
        then, otherwise = [self.code(part, scope) for part in node.parts[1:]]
        if compiled.are_compiled(parts := [condition, then, otherwise]):
            return compiled.Conditional(operators.choose, parts, node.span)

        def run(frame: Frame) -> Steps[Value]:
            truth = yield condition(frame)
            if isinstance(truth, bool):
                return (yield then(frame) if truth else otherwise(frame))
            try:
                return operators.choose(truth, (yield then(frame)), (yield otherwise(frame)))
            except ClpError as error:
                raise error.at(node.span) from None

        return run
