"""Holds any constraint to its definition, knowing nothing of it but its signature."""

from functools import cache, lru_cache
from itertools import product
from random import Random

from clpgenet import ClpError
from clpgenet.model import logic
from clpgenet.model.arithmetic import as_expression
from clpgenet.model.constraints import signature_of
from clpgenet.model.constraints.base import GlobalConstraint
from clpgenet.model.constraints.signature import Kind
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.intset import IntSet
from clpgenet.model.traversal import fold
from tests.support.generator import Generator, Piece, false_if_undefined, listed
from tests.support.harness import assert_agrees, model_of

_DRAWS = 2000


def _fixed(text, value):
    return Piece(text, lambda v: value)


class Calls(Generator):
    """Its numbers lie near the indices of a short list, where most constraints can be true."""

    def domain(self):
        return sorted(self.random.sample([-1, 0, 1, 2, 3, 4], self.random.randint(2, 4)))

    def number(self):
        return self.random.choice([-1, 0, 0, 1, 1, 1, 2, 2, 2, 3, 4])

    def numbers(self, count):
        return [self.number() for _ in range(count)]

    def operand(self):
        return self.random.choice([self.variable(), self.shifted(), self.term(0), self.term(1)])

    def argument(self, kind, length):
        match kind:
            case Kind.INTEGER:
                return self.operand()
            case Kind.INTEGERS:
                return listed([self.operand() for _ in range(length)])
            case Kind.CONSTANT:
                number = self.number()
                return _fixed(str(number), number)
            case Kind.CONSTANTS:
                numbers = self.numbers(length)
                return _fixed(str(numbers), numbers)
            case Kind.SET:
                numbers = self.numbers(length)
                return _fixed(str(numbers), IntSet.of(numbers))
        assert kind is Kind.ROWS
        rows = self.some(lambda: self.numbers(length), 0, 8)
        return _fixed(str(rows), [tuple(row) for row in rows])

    def call(self, constraint):
        """Its meaning is what the constraint makes of constants, which is its definition."""
        signature, texts, lengths, pieces = signature_of(constraint), {}, {}, []
        for name, kind, length in signature.arguments:
            if kind is Kind.FIRST_INDEX:
                first = self.random.choice([1, 1, 0, -1, 2])
                texts[name] = f"array({first}..{first + lengths[name] - 1}, {texts[name]})"
                pieces.append(_fixed("", first))
            else:
                lengths[name] = lengths.get(length, length)
                if length is None:
                    lengths[name] = self.random.randint(0, 4)
                pieces.append(self.argument(kind, lengths[name]))
                texts[name] = pieces[-1].text

        def value(v):
            result = signature.build(*(piece.value(v) for piece in pieces))
            return Evaluation(()).value(as_expression(result))

        text = f"{constraint}({', '.join(texts.values())})"
        if signature.gives_integer:
            return self.compared(Piece(text, value), self.term(0))
        return false_if_undefined(text, lambda v: bool(value(v)))


def random_call(constraint, seed, variables=3):
    """A generator and its call. With three seeds in four, the call can be both true and false."""
    random = Random(seed)
    for _ in range(_DRAWS):
        generator = Calls(random, variables)
        call, domains = generator.call(constraint), generator.domains
        points = [dict(zip(domains, p, strict=True)) for p in product(*domains.values())]
        try:
            truths = {call.value(point) for point in points}
            if len(truths) == 2 or seed % 4 == 0:
                model_of(generator.program([call]).text)
                return generator, call
        except ClpError:  # it has rules for its arguments beyond their kinds
            continue
    raise AssertionError(f"no random call of `{constraint}` is legal, and both true and false")


@cache
def programs(constraint, seed, variables=3):
    """One call: plain, negated, and reified. Every solver gets the same, so they are made once."""
    return list(_uses(constraint, seed, variables))


def _uses(constraint, seed, variables):
    generator, f = random_call(constraint, seed, variables)
    yield generator.program([f])
    yield generator.program([Piece(f"not {f.text}", lambda v: not f.value(v))])
    generator.domains["t"] = [0, 1]
    yield generator.program([Piece(f"{f.text} <-> t = 1", lambda v: f.value(v) == (v["t"] == 1))])


@lru_cache(maxsize=64)
def _decomposition(node):
    return logic.as_formula(node.decompose())


def _decomposed_value(root, assignment):
    """The value, with every global constraint replaced by its decomposition."""

    def parts(node):
        is_global = isinstance(node, GlobalConstraint)
        return [_decomposition(node)] if is_global else node.operands

    def apply(node, values):
        if isinstance(node, GlobalConstraint):
            return values[0]
        return node.apply(values) if values else Evaluation(assignment).value(node)

    return fold(root, apply, {}, parts)


def assert_decomposition_agrees(constraint, seed):
    for program in programs(constraint, seed):
        model = model_of(program.text)
        points = list(product(*(variable.domain.values() for variable in model.variables)))
        for value in (lambda goal, point: Evaluation(point).value(goal), _decomposed_value):
            found = {point for point in points if all(value(goal, point) for goal in model.goals)}
            assert found == program.solutions, program.text


def assert_solver_agrees(constraint, solver, seed):
    # CP-SAT starts afresh for each solution, so it gets fewer.
    for program in (
        programs(constraint, seed, 2) if solver == "cpsat" else programs(constraint, seed)
    ):
        # These models are tiny: a local search that has found nothing new by then is only waiting.
        assert_agrees(program, solver, max_cycles=100, cycles=30)
