"""Random programs with `let`, slices, decimals, members, heads, local variables and wishes."""

import itertools
from fractions import Fraction

from tests.support.generator import Generator, Piece, Program, false_if_undefined, listed, pick

MEMBERS = ["low", '"mid way"', "high"]


class ModellingGenerator(Generator):
    """A program's solutions are its shown values, with None for one that is undefined."""

    def __init__(self, random, variables=None):
        super().__init__(random, variables)
        self.lets = [f"enum Level = {{{', '.join(MEMBERS)}}};"]

    def named(self, piece):
        name = f"named{len(self.lets)}"
        self.lets.append(f"let {name} = {piece.text};")
        return Piece(name, piece.value)

    def term(self, depth):
        if depth <= 0 or self.random.random() < 0.6:
            return super().term(depth)
        forms = [self.let, self.function, self.let_array, self.stretch, self.column, self.member]
        return self.random.choice(forms)(depth - 1)

    def let(self, depth):
        return self.named(self.term(depth))

    def function(self, depth):
        items = self.terms(depth, 1, 3)
        name, xs = f"upto{len(self.lets)}", listed(items)
        self.lets.append(f"let {name}(i, xs) = if i = 0 then 0 else xs[i] + {name}(i - 1, xs);")
        return Piece(f"{name}({len(items)}, {xs.text})", lambda v: sum(xs.value(v)))

    def let_array(self, depth):
        x, i, j = self.term(depth), self.shifted(), self.random.randint(1, 3)
        name = f"grid{len(self.lets)}"
        self.lets.append(f"let {name}[i in 0..2, j in Level] = i * {x.text} + j;")
        text = f"{name}[{i.text}, {MEMBERS[j - 1]}]"
        return Piece(text, lambda v: pick([0, 1, 2], i.value(v) + 1) * x.value(v) + j)

    def stretch(self, depth):
        left, right = self.terms(depth, 0, 2), self.terms(depth, 1, 2)
        first, last = (self.random.randint(1, len(left + right)) for _ in range(2))
        text = f"sum(({listed(left).text} ++ {listed(right).text})[{first}..{last}])"
        return Piece(text, lambda v: sum(listed((left + right)[first - 1 : last]).value(v)))

    def column(self, depth):
        rows, j = [self.terms(depth - 1, 2, 2) for _ in range(2)], self.shifted()
        text = f"[{', '.join(listed(row).text for row in rows)}][.., {j.text}][2]"
        return Piece(text, lambda v: pick(rows[1], j.value(v)).value(v))

    def member(self, depth):
        number = self.random.randint(1, 3)
        return Piece(MEMBERS[number - 1], lambda v: number)

    def fraction(self):
        text = self.random.choice(["0.1", "0.25", "1.5", "2.00", "0.125", "3"])
        return Piece(text, lambda v: Fraction(text))

    def decimal(self, depth):
        k, x = self.fraction(), self.term(0)
        if depth <= 0:
            return Piece(f"({k.text} * {x.text})", lambda v: k.value(v) * x.value(v))
        a, b, i, c = self.decimal(depth - 1), self.decimal(0), self.shifted(), self.comparison(0)
        both = f"[{a.text}, {k.text}, {b.text}]"
        return self.random.choice(
            [
                Piece(f"({a.text} - {b.text})", lambda v: a.value(v) - b.value(v)),
                Piece(f"({a.text} * {b.text})", lambda v: a.value(v) * b.value(v)),
                Piece(f"abs({a.text} + {k.text})", lambda v: abs(a.value(v) + k.value(v))),
                Piece(f"sum({both})", lambda v: sum(own.value(v) for own in (a, k, b))),
                Piece(f"min({both})", lambda v: min([own.value(v) for own in (a, k, b)])),
                Piece(f"{both}[{i.text}]", lambda v: pick([a, k, b], i.value(v)).value(v)),
                Piece(
                    f"(if {c.text} then {a.text} else {x.text})",
                    lambda v: (a if c.value(v) else x).value(v),
                ),
            ]
        )

    def formula(self, depth):
        roll = self.random.random()
        if roll < 0.2:
            return self.compared(self.decimal(1), self.decimal(0))
        if roll < 0.25:
            x, options = self.decimal(0), [self.fraction(), self.decimal(0)]
            text = f"[{options[0].text}, {options[1].text}]"
            return self.membership(x, Piece(text, lambda v: [own.value(v) for own in options]))
        return self.facts() if roll < 0.35 else super().formula(depth)

    def facts(self):
        name, a, b = f"fact{len(self.lets)}", self.shifted(), self.term(0)
        patterns = ["_", "same", "-1", "0", '"low"', '"mid way"']
        heads = self.some(lambda: self.random.choices(patterns, k=2), 1, 3)
        self.lets += [f"{name}({first}, {second}) :- true;" for first, second in heads]
        numbers = {"-1": -1, "0": 0, '"low"': 1, '"mid way"': 2}

        def matches(head, values):
            if head == ["same", "same"]:
                return values[0] == values[1]
            return all(numbers.get(own, x) == x for own, x in zip(head, values, strict=True))

        return false_if_undefined(
            f"{name}({a.text}, {b.text})",
            lambda v: any(matches(head, [a.value(v), b.value(v)]) for head in heads),
        )

    def goal(self, depth):
        """Local variables stand only where nothing negates them."""
        roll = self.random.random()
        if depth <= 0 or roll < 0.3:
            return self.formula(depth)
        if roll < 0.55:
            a, b = self.goal(depth - 1), self.goal(depth - 1)
            return Piece(f"({a.text} or {b.text})", lambda v: a.value(v) or b.value(v))
        x, y, low, high = self.shifted(), self.shifted(), self.number(), self.number()
        inner, name = self.goal(depth - 1), f"local{len(self.lets)}"
        body = f"exists var j, k in {low}..{high}: t = 2 * j + k and k != j and {inner.text}"
        self.lets.append(f"{name}(t) :- {body};")
        reached = {2 * j + k for j, k in itertools.permutations(range(low, high + 1), 2)}
        return Piece(
            f"({name}({x.text}) and {name}({y.text}))",
            lambda v: {x.value(v), y.value(v)} <= reached and inner.value(v),
        )

    def whole_program(self, optimize=False):
        goals = self.some(lambda: self.goal(self.random.randint(0, 2)), 0, 2)
        shown = [self.named(x) for x in self.some(self.shown, 0, 2)]
        wishes = self.some(lambda: (self.goal(1), self.fraction()), 0, 3 * optimize)
        sign = self.random.choice([1, -1, 0][: 3 if wishes else 2]) if optimize else 0
        stated = self.decimal(1) if sign else Piece("", lambda v: 0)
        lines = [f"var {name} in {values};" for name, values in self.domains.items()]
        lines += self.lets + self.rules + [f"{goal.text};" for goal in goals]
        lines += [f"prefer({wish.text}, {weight.text});" for wish, weight in wishes]
        lines += [f"show {x.text};" for x in shown]
        lines += [f"{'minimize' if sign > 0 else 'maximize'} {stated.text};"] * abs(sign)
        solutions, costs, sign = set(), [], sign or 1
        for values in itertools.product(*self.domains.values()):
            v = dict(zip(self.domains, values, strict=True))
            if (value := defined(stated, v)) is not None and all(g.value(v) for g in goals):
                price = sum(weight.value(v) for wish, weight in wishes if not wish.value(v))
                costs.append(sign * value + price)
                solutions.add(tuple(defined(x, v) for x in shown) or values)
        return Program(
            "\n".join(lines), solutions, sign * min(costs) if optimize and costs else None
        )

    def shown(self):
        """Never a member, which would be shown by its name."""
        x = self.random.choice([self.term(1), self.decimal(0), self.formula(0)])
        return Piece(f"{x.text} + 0", x.value)


def defined(piece, values):
    try:
        return piece.value(values)
    except ArithmeticError:
        return None
