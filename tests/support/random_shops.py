"""Random scheduling models, which mix what is recognised with what only looks like it."""

from itertools import combinations
from random import Random


def _listed(items):
    return "[" + ", ".join(items) + "]"


class RandomShop:
    def __init__(self, seed):
        random = self.random = Random(seed)
        self.tasks, self.machines = range(1, random.randint(2, 7) + 1), random.randint(1, 3)
        self.first, self.has_modes = random.choice([0, 0, -9, 10**9]), random.random() < 0.6
        self.takes = {task: self.amount(task, 5) for task in self.tasks}

    def text(self):
        count, last = len(self.tasks), self.first + self.random.choice([25, 60, 10**6])
        parts = [f"var s[1..{count}] in {self.first}..{last}; var x in [0, 1, 4, 7];"]
        parts += [f"var c[1..{count}] in 1..{self.machines};"]
        parts += [self.resource() for _ in range(self.random.randint(1, 3))]
        parts += [self.constraint() + ";" for _ in range(self.random.randint(0, count))]
        return "\n".join([*parts, f"minimize {self.cost()};"])

    def amount(self, task, most):
        table = [self.random.randint(0, most) for _ in range(self.machines)]
        forms = [str(table[0]), f"{table}[c[{task}]]", f"(c[{task}] = 1) * {table[0]}"]
        return self.random.choice(forms) if self.has_modes else forms[0]

    def time(self):
        return str(self.first + self.random.randint(0, 15))

    def end(self, task):
        return f"s[{task}] + {self.takes[task]}"

    def resource(self):
        random = self.random
        tasks = random.choices(self.tasks, k=random.randint(2, 5))
        if random.random() < 0.4:
            excuse = random.choice(["", "c[{}] != c[{}] or ", "c[{}] = 1 or c[{}] = 1 or "])
            most = random.choice([0, 2, 9])
            return "".join(
                excuse.format(a, b)
                + f"{self.end(a)} + {random.randint(0, most)} <= s[{b}] or "
                + f"{self.end(b)} + {random.randint(0, most)} <= s[{a}];"
                for a, b in combinations(sorted(set(tasks)), 2)
            )
        starts = [f"s[{task}] + {random.choice([0, 0, 0, 0, -2, 3])}" for task in tasks]
        durations = [self.takes[task] for task in tasks]
        uses = [self.amount(task, 2) for task in tasks]
        for _ in range(random.choice([0, 0, 1, 2])):
            starts, durations, uses = [*starts, self.time()], [*durations, "2"], [*uses, "1"]
        capacity = random.choice(["2", "3", "x", "c[1] + 1", None, None])
        if capacity is None:
            return f"disjunctive({_listed(starts)}, {_listed(durations)});"
        return f"cumulative({_listed(starts)}, {_listed(durations)}, {_listed(uses)}, {capacity});"

    def constraint(self):
        a, b = sorted(self.random.sample(self.tasks, 2))
        other, both = self.random.choice(self.tasks), f"max({self.end(a)}, {self.end(b)})"
        unusual = [
            f"s[{b}] <= {self.end(a)} + 3",
            f"s[{b}] = {self.end(a)}",
            f"s[{a}] - 4 <= s[{b}]",
            f"s[{a}] + x <= s[{b}]",
            f"s[{a}] {self.random.choice(['=', '!=', '>='])} {self.time()}",
            f"{self.end(a)} <= {self.time()} + 9",
            f"c[{a}] = c[{b}]",
            f"c[{a}] != c[{b}] or x > 1",
            f"c[{a}] = 1 or {self.end(a)} <= s[{b}]",
            f"c[{a}] = 1 -> s[{a}] >= {self.time()}",
            f"s[{a}] + s[{b}] >= 2 * {self.time()}",
            f"{both} <= s[{other}] + 5",
            f"{both} {self.random.choice(['!=', '>=', '<= 9 +'])} {self.time()}",
            f"{self.end(a)} <= min(s[{b}], s[{other}] + 6)",
        ]
        return self.random.choice([*unusual, *[f"{self.end(a)} <= s[{b}]"] * 6])

    def cost(self):
        makespan = "max(" + _listed(map(self.end, self.tasks)) + ")"
        delays = [f"{self.end(task)} - {self.time()}" for task in self.tasks]
        sums = [" + ".join(map(form.format, delays)) for form in ("2 * max(0, {})", "abs({})")]
        return self.random.choice([makespan, makespan, f"{makespan} + x + c[1] - min(s)", *sums])
