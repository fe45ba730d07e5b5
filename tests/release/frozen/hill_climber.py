import random

from clpgenet import Checker, Verdict, register_checker


class HillClimber(Checker):
    stochastic = True  # it may give up, so --cycles and --max-cycles apply

    def __init__(self, store, options):
        super().__init__(store, options)
        self.random = random.Random(options.seed)
        self.values = {}  # kept from check to check

    def assignment(self):
        return [self.values[variable] for variable in self.store.variables]

    def violated(self):
        assignment = self.assignment()
        return [c for c in self.store.constraints if not self.store.holds(c, assignment)]

    def cost(self, variable, value):
        self.values[variable] = value
        return len(self.violated()) + 2 * self.random.random()  # noise, to leave local minima

    def check(self, request):
        store = self.store
        for variable in store.variables:
            if variable not in self.values or self.values[variable] not in store.domain(variable):
                self.values[variable] = store.domain(variable).low
        for _ in range(request.cycles):
            request.deadline.check()
            self.cycles += 1
            violated = self.violated()
            if not violated:
                return Verdict.SAT
            variable = self.random.choice(store.scope(self.random.choice(violated)))
            options = store.domain(variable).values()
            self.values[variable] = min(options, key=lambda value: self.cost(variable, value))
        return Verdict.UNKNOWN


register_checker("hill", HillClimber)
