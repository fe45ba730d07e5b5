"""Random programs, each with its meaning as a Python function that shares nothing with clpgenet."""

import itertools
from typing import NamedTuple

from tests.support.meanings import (
    COMPARISONS,
    OPERATORS,
    accepts,
    are_inverse,
    comes_before,
    fits,
    is_circuit,
    is_packing,
    is_subcircuit,
    share_no_cell,
)

CONSTRAINTS = [
    "comparison",
    "linear",
    "difference",
    "distance",
    "chain",
    "in_range",
    "in_list",
    "alldifferent",
    "shifted_alldifferent",
    "counting",
    "table",
    "circuit",
    "scheduling",
    "diffn",
    "binpacking",
    "regular",
    "inverse",
    "subcircuit",
    "ordering",
    "tallying",
]
TERMS = ["operation", "power", "extreme", "absolute", "total", "element", "matrix", "choice"]


class Piece(NamedTuple):
    text: str
    value: object  # from a dict of the variables' values; raises ArithmeticError where undefined


class Program(NamedTuple):
    text: str
    solutions: set
    optimum: int | None


def false_if_undefined(text, truth):
    def value(values):
        try:
            return truth(values)
        except ArithmeticError:
            return False

    return Piece(text, value)


def listed(pieces):
    text = f"[{', '.join(piece.text for piece in pieces)}]"
    return Piece(text, lambda v: [int(piece.value(v)) for piece in pieces])


def pick(items, index):
    if not 1 <= index <= len(items):
        raise ArithmeticError
    return items[index - 1]


def fixed(value):
    return Piece(str(value), lambda v: value)


def called(name, meaning, *arguments):
    text = f"{name}({', '.join(argument.text for argument in arguments)})"
    return Piece(text, lambda v: meaning(*(argument.value(v) for argument in arguments)))


def undecided(draw):
    """Most random calls of a global are plainly false, so look for one that can go either way."""

    def make(self, depth):
        for _ in range(12):
            formula = false_if_undefined(*draw(self, depth))
            points = [
                {n: self.random.choice(d) for n, d in self.domains.items()} for _ in range(12)
            ]
            if len({formula.value(point) for point in points}) == 2:
                break
        return formula

    return make


class Generator:
    def __init__(self, random, variables=None):
        self.random = random
        self.rules = []
        names = "abcd"[: variables or random.randint(1, 4)]
        self.domains = {name: self.domain() for name in names}

    def domain(self):
        low = self.random.randint(-3, 1)
        if self.random.random() < 0.6:
            return list(range(low, low + self.random.randint(1, 5)))
        return sorted(self.random.sample(range(-5, 8), self.random.randint(1, 4)))

    def program(self, goals, objective=None):
        lines = [f"var {name} in {values};" for name, values in self.domains.items()]
        lines += [f"{goal.text};" for goal in goals] + self.rules
        solutions, scores = set(), []
        for values in itertools.product(*self.domains.values()):
            named = dict(zip(self.domains, values, strict=True))
            if all(goal.value(named) for goal in goals):
                try:
                    scores.append(objective and int(objective[1].value(named)))
                except ArithmeticError:
                    continue
                solutions.add(values)
        if objective is None:
            return Program("\n".join(lines), solutions, None)
        best = max if objective[0] == "maximize" else min
        lines.append(f"{objective[0]} {objective[1].text};")
        return Program("\n".join(lines), solutions, best(scores, default=None))

    def whole_program(self, optimize=False):
        goals = [self.formula(self.random.randint(0, 3)) for _ in range(self.random.randint(1, 3))]
        sense = self.random.choice(["minimize", "maximize"])
        return self.program(goals, (sense, self.term(2)) if optimize else None)

    def some(self, make, fewest, most):
        return [make() for _ in range(self.random.randint(fewest, most))]

    def number(self):
        return self.random.randint(-3, 4)

    def variable(self):
        name = self.random.choice(list(self.domains))
        return Piece(name, lambda v: v[name])

    def shifted(self):
        x, offset = self.variable(), self.random.randint(-1, 2)
        return Piece(f"({x.text} + {offset})", lambda v: x.value(v) + offset)

    def varying(self, depth):
        """Never constant, since a constant divisor or index may be an error."""
        if depth <= 0 or self.random.random() < 0.6:
            return self.shifted()
        x, rest = self.variable(), self.term(depth - 1)
        return Piece(f"({x.text} - {rest.text})", lambda v: x.value(v) - rest.value(v))

    def term(self, depth):
        roll = self.random.random()
        if roll < 0.15:
            number = self.number()
            return Piece(f"({number})", lambda v: number)
        if depth <= 0 or roll < 0.5:
            return self.variable()
        if roll < 0.57:
            return self.formula(depth - 1)
        return getattr(self, self.random.choice(TERMS))(depth - 1)

    def terms(self, depth, fewest, most):
        return self.some(lambda: self.term(depth), fewest, most)

    def operation(self, depth):
        sign = self.random.choice(list(OPERATORS))
        a, b = self.term(depth), self.term(depth) if sign in "+-*" else self.varying(depth)
        if sign not in "+-*" and self.random.random() < 0.3:
            divisor = self.random.choice([-3, -2, 2, 3])
            b = Piece(f"({divisor})", lambda v: divisor)
        text = f"({a.text} {sign} {b.text})"
        return Piece(text, lambda v: OPERATORS[sign](a.value(v), b.value(v)))

    def power(self, depth):
        a, b = self.shifted(), self.variable()

        def value(v):
            if b.value(v) < 0:
                raise ArithmeticError
            return a.value(v) ** b.value(v)

        return Piece(f"({a.text} ^ {b.text} mod 7)", lambda v: value(v) % 7)

    def extreme(self, depth):
        function, xs = self.random.choice([min, max]), listed(self.terms(depth, 1, 3))
        return Piece(f"{function.__name__}({xs.text})", lambda v: function(xs.value(v)))

    def absolute(self, depth):
        x = self.term(depth)
        return Piece(f"abs(-{x.text})", lambda v: abs(x.value(v)))

    def total(self, depth):
        xs = listed(self.terms(depth, 0, 4))
        if self.random.random() < 0.5:
            return Piece(f"sum({xs.text})", lambda v: sum(xs.value(v)))
        xs, k = listed(self.some(self.shifted, 0, 4)), self.number()
        return Piece(f"sum(t = {k} for t in {xs.text})", lambda v: xs.value(v).count(k))

    def element(self, depth):
        items, index = self.terms(depth, 0, 4), self.varying(depth)
        text = f"{listed(items).text}[{index.text}]"
        return Piece(text, lambda v: pick(items, index.value(v)).value(v))

    def matrix(self, depth):
        width = self.random.randint(1, 3)
        fewest = self.random.choice([0, width, width])
        rows = self.some(lambda: self.terms(depth - 1, fewest, width), 1, 3)
        i, j = self.shifted(), self.shifted()
        text = f"[{', '.join(listed(row).text for row in rows)}]"
        if self.random.random() < 0.3:
            total = f"sum({text}[{i.text}])"
            return Piece(total, lambda v: sum(listed(pick(rows, i.value(v))).value(v)))
        cell = f"{text}[{i.text}, {j.text}]"
        return Piece(cell, lambda v: pick(pick(rows, i.value(v)), j.value(v)).value(v))

    def choice(self, depth):
        c, a, b = self.formula(depth), self.term(depth), self.term(depth)
        text = f"(if {c.text} then {a.text} else {b.text})"
        return Piece(text, lambda v: a.value(v) if c.value(v) else b.value(v))

    def compared(self, a, b):
        sign = self.random.choice(list(COMPARISONS))
        text = f"({a.text} {sign} {b.text})"
        return false_if_undefined(text, lambda v: COMPARISONS[sign](a.value(v), b.value(v)))

    def comparison(self, depth):
        return self.compared(self.term(depth + 1), self.term(depth))

    def linear(self, depth):
        terms = self.some(lambda: (self.number(), self.variable()), 2, 4)
        text = " + ".join(f"{k} * {x.text}" for k, x in terms)
        total = Piece(text, lambda v: sum(k * x.value(v) for k, x in terms))
        return self.compared(total, self.term(0))

    def difference(self, depth):
        return self.compared(self.variable(), self.shifted())

    def distance(self, depth):
        a, b, k = self.variable(), self.variable(), self.random.randint(0, 4)
        gap = Piece(f"abs({a.text} - {b.text})", lambda v: abs(a.value(v) - b.value(v)))
        return self.compared(gap, Piece(str(k), lambda v: k))

    def chain(self, depth):
        a, b, c = self.terms(depth, 3, 3)
        text = f"({a.text} <= {b.text} != {c.text})"
        return false_if_undefined(text, lambda v: a.value(v) <= b.value(v) != c.value(v))

    def membership(self, x, options):
        word = self.random.choice(["in", "not in"])
        text = f"({x.text} {word} {options.text})"
        return false_if_undefined(
            text, lambda v: (x.value(v) in options.value(v)) == (word == "in")
        )

    def in_range(self, depth):
        low, high = self.number(), self.number()
        span = Piece(f"{low}..{high}", lambda v: range(low, high + 1))
        return self.membership(self.term(depth), span)

    def in_list(self, depth):
        return self.membership(self.term(depth), listed(self.terms(depth, 0, 3)))

    def distinct(self, xs):
        text = f"alldifferent({xs.text})"
        return false_if_undefined(text, lambda v: len(set(xs.value(v))) == len(xs.value(v)))

    def alldifferent(self, depth):
        return self.distinct(listed(self.terms(depth, 0, 4)))

    def shifted_alldifferent(self, depth):
        offsets = {name: self.random.randint(0, 1) for name in self.domains}
        xs = [Piece(f"{n} + {k}", lambda v, n=n, k=k: v[n] + k) for n, k in offsets.items()]
        constants = [Piece(str(k), lambda v, k=k: k) for k in self.some(self.number, 0, 2)]
        return self.distinct(listed(xs + constants))

    def counting(self, depth):
        name, sign = self.random.choice([("atmost", "<="), ("atleast", ">="), ("exactly", "=")])
        n, xs, values = self.term(0), listed(self.terms(depth, 0, 4)), self.some(self.number, 0, 3)

        def truth(v):
            return COMPARISONS[sign](sum(x in values for x in xs.value(v)), n.value(v))

        return false_if_undefined(f"{name}({n.text}, {xs.text}, {values})", truth)

    def table(self, depth):
        name, items = self.random.choice(["table", "illegal"]), self.terms(depth, 0, 3)
        rows = self.some(lambda: [self.random.randint(-1, 2) for _ in items], 0, 12)
        xs = listed(items)
        text = f"{name}({xs.text}, {rows})"
        return false_if_undefined(text, lambda v: (xs.value(v) in rows) == (name == "table"))

    def circuit(self, depth):
        xs = listed(self.some(lambda: self.random.choice([self.shifted(), self.term(0)]), 0, 4))
        return false_if_undefined(f"circuit({xs.text})", lambda v: is_circuit(xs.value(v)))

    def near(self, low, high):
        """A constant in a range, or a variable moved so that it can be one."""
        target, name = self.random.randint(low, high), self.random.choice(list(self.domains))
        if self.random.random() < 0.4:
            return fixed(target)
        offset = target - self.random.choice(self.domains[name])
        return Piece(f"({name} + {offset})", lambda v: v[name] + offset)

    def several(self, count, low, high):
        return listed([self.near(low, high) for _ in range(count)])

    @undecided
    def scheduling(self, depth):
        n = self.random.randint(0, 3)
        tasks = listed(self.terms(depth, n, n)), self.several(n, 0, 3)
        if self.random.random() < 0.4:
            return called("disjunctive", lambda s, d: fits(s, d, [1] * n, 1), *tasks)
        return called("cumulative", fits, *tasks, self.several(n, 0, 2), self.near(1, 3))

    @undecided
    def diffn(self, depth):
        n = self.random.randint(0, 3)
        corners = listed(self.terms(depth, n, n)), self.several(n, 0, 1)
        return called(
            "diffn", share_no_cell, *corners, self.several(n, 0, 3), self.several(n, 1, 3)
        )

    @undecided
    def binpacking(self, depth):
        sizes, bins = self.some(lambda: self.random.randint(-1, 2), 0, 3), self.random.randint(0, 2)
        chosen, loads = self.several(len(sizes), 1, 2), self.several(bins, 0, 2)
        return called("binpacking", is_packing, chosen, fixed(sizes), loads)

    @undecided
    def regular(self, depth):
        places = self.random.sample(list(itertools.product(range(3), range(-1, 2))), 7)
        moves = [(*place, self.random.randint(0, 2)) for place in places]
        word, finals = self.several(self.random.randint(0, 4), -1, 1), self.some(self.number, 0, 5)
        return called("regular", accepts, word, fixed(moves), fixed(1), fixed(finals))

    @undecided
    def inverse(self, depth):
        n = self.random.randint(0, 3)
        return called("inverse", are_inverse, self.several(n, 1, n), self.several(n, 1, n))

    @undecided
    def subcircuit(self, depth):
        nodes = range(1, self.random.randint(1, 5))
        successors = [self.near(node, node) for node in self.random.sample(nodes, len(nodes))]
        return called("subcircuit", is_subcircuit, listed(successors))

    @undecided
    def ordering(self, depth):
        n = self.random.randint(0, 3)
        lists = listed(self.terms(depth, n, n)), self.several(n, -1, 1)
        if self.random.random() < 0.5:
            return called("lex_less", comes_before, *lists)
        return called("lex_lesseq", lambda xs, ys: not comes_before(ys, xs), *lists)

    @undecided
    def tallying(self, depth):
        xs = listed(self.terms(depth, 0, 4))
        count = called("count", list.count, xs, self.term(0))
        nvalue = called("nvalue", lambda values: len(set(values)), xs)
        return self.compared(self.random.choice([count, nvalue]), self.near(0, 3))

    def formula(self, depth):
        if depth <= 0 or self.random.random() < 0.25:
            return getattr(self, self.random.choice(CONSTRAINTS))(max(depth - 1, 0))
        a, b, c = (self.formula(depth - 1) for _ in range(3))
        kind = self.random.choice("or or and not -> <-> holds if rule forall exists".split())
        if kind == "rule":
            name = f"rule{len(self.rules)}"
            self.rules += [f"{name}(k) :- k = 1 and {a.text};", f"{name}(k) :- {b.text};"]
            return Piece(f"{name}(1)", lambda v: a.value(v) or b.value(v))
        if kind in ("forall", "exists"):
            parts = [a, b, c][: self.random.randint(0, 3)]
            join = all if kind == "forall" else any
            text = f"({kind} f in {listed(parts).text}: f)"
            return Piece(text, lambda v: join(part.value(v) for part in parts))
        text, value = {
            "or": (f"{a.text} or {b.text}", lambda v: a.value(v) or b.value(v)),
            "and": (f"{a.text} and {b.text}", lambda v: a.value(v) and b.value(v)),
            "not": (f"not {a.text}", lambda v: not a.value(v)),
            "->": (f"{a.text} -> {b.text}", lambda v: not a.value(v) or b.value(v)),
            "<->": (f"{a.text} <-> {b.text}", lambda v: a.value(v) == b.value(v)),
            "holds": (f"holds({a.text} or {b.text})", lambda v: a.value(v) or b.value(v)),
            "if": (
                f"if {c.text} then {a.text} else {b.text}",
                lambda v: a.value(v) if c.value(v) else b.value(v),
            ),
        }[kind]
        return Piece(f"({text})", value)
