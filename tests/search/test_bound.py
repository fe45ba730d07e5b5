"""A bound is a proof, so it is held to brute force whenever anyone could read it."""

from itertools import product
from random import Random

import pytest

import clpgenet
from clpgenet import Checker, ClpError, Verdict
from clpgenet.model.evaluation import Evaluation
from clpgenet.search.gap import gap_between
from clpgenet.search.observer import Observer
from clpgenet.source.deadline import Deadline
from tests.support.harness import SOLVERS
from tests.support.searches import Polled, search_of


class Exact(Checker):
    """Gives the worst solution, and the tightest bound, which is wrong wherever it is misused."""

    def aim(self, objective):
        self.objective = objective

    def value(self, assignment):
        return Evaluation(assignment).value(self.objective.expression)

    def check(self, request):
        store = self.store
        points = product(*(store.domain(x).values() for x in store.variables))
        found = [p for p in points if all(store.holds(c, p) for c in store.constraints)]
        self.ranked = sorted(found, key=self.value, reverse=self.objective.maximize)
        request.report()
        return Verdict.SAT if found else Verdict.UNSAT

    def assignment(self):
        return self.ranked[-1]

    def bound(self):
        if not self.ranked:
            return -(10**9) if self.objective.maximize else 10**9
        return self.value(self.ranked[0])


class Quitter(Exact):
    """Gives up on its first whole branch."""

    has_quit = False

    def check(self, request):
        verdict = super().check(request)
        if request.final and not self.has_quit:
            self.has_quit = True
            return Verdict.UNKNOWN
        return verdict


@pytest.fixture(autouse=True)
def _plug_ins():
    clpgenet.register_checker("exact", Exact)
    clpgenet.register_checker("quitter", Quitter)


def generated(seed):
    """A program, 1 to minimise or -1, and the optimum. Each expression is also Python."""
    random = Random(seed)

    def total():
        return " + ".join(f"{random.randint(-6, 6)} * {name}" for name in "xyz")

    def comparison():
        return f"{total()} {random.choice(['<=', '>=', '!='])} {random.randint(-9, 9)}"

    widths = [1, random.randint(2, 3), 2] if seed % 2 else [1, 1]
    goals = [" or ".join(comparison() for _ in range(width)) for width in widths]
    shapes = ["{}", "{} + 60", "{} - 60", "abs({}) + 9", "max({}, x * y)"]
    objective, sign = random.choice(shapes).format(total()), random.choice([1, -1])
    holds = " and ".join(f"({goal})" for goal in goals)
    values = eval(
        f"[{objective} for x, y, z in product(range(-1, 4), repeat=3) if {holds}]",
        {"product": product},
    )
    aim = "minimize" if sign > 0 else "maximize"
    text = f"var x, y, z in -1..3; {'; '.join(goals)}; {aim} {objective};"
    return text, sign, min(values, key=lambda value: sign * value, default=None)


class Reader(Observer):
    def __init__(self, search):
        self.search, self.bounds = search, []

    def working(self):
        self.bounds.append(self.search.outcome.bound)

    def judged(self, verdict, depth):
        self.working()


def assert_sound(seed, solver, deadline, most=None, **options):
    text, sign, optimum = generated(seed)
    search = search_of(text, solver, max_cycles=300, cycles=30, workers=1, **options)
    reader = Reader(search)
    for _ in search.run(deadline, most, reader):
        reader.working()
    reader.working()
    outcome = search.outcome
    assert (outcome.bound is None) == (outcome.status == "unsat"), text
    if optimum is not None:
        ordered = [sign * value for value in [*reader.bounds, optimum]]
        assert ordered == sorted(ordered), text
        assert (outcome.status == "optimal") == (outcome.objective == outcome.bound), text
    return outcome


def passing_after(polls):
    deadline, left = Deadline(), iter(range(polls))

    def poll():
        if next(left, None) is None:
            deadline.expire()
        deadline.check()

    return Polled(poll)


@pytest.mark.parametrize("solver", [*SOLVERS, "exact", "quitter"])
def test_no_solution_beats_the_bound(solver):
    for seed in range(24):
        assert_sound(seed, solver, Deadline())


@pytest.mark.parametrize("solver", [*SOLVERS, "exact"])
def test_the_bound_at_early_stops(solver):
    for seed in range(24, 36):
        assert_sound(seed, solver, Deadline(), most=1 + seed % 3)
        assert_sound(seed, solver, passing_after(3 * (seed - 24)))
        outcome = assert_sound(seed, solver, Deadline(), gap=30)
        if outcome.limit == "gap":
            assert outcome.status == "sat"
            assert 10 * abs(outcome.objective - outcome.bound) <= 3 * abs(outcome.objective)


def test_a_failed_leap_does_not_move_the_bound():
    result = clpgenet.solve("var x in 0..99; x mod 50 > 9; minimize 10 + x * x;", solver="exact")
    assert (result.status, result.objective, result.bound) == ("optimal", 110, 110)
    result = clpgenet.solve("var x, y in 0..14; x + y > 3; minimize x + y;", solver="exact")
    assert (result.status, result.objective, result.bound) == ("optimal", 4, 4)


@pytest.mark.parametrize("solver", ["exact", "cpsat"])
@pytest.mark.parametrize(
    ("aim", "best"),
    [
        ("minimize x + y", 5),
        ("maximize 7 - 3 * x - 3 * y", -8),
        ("minimize 2 ^ 60 + x + y", 2**60 + 5),
        ("maximize (x + y < 5)", 0),
        ("minimize (x + y != 4)", 1),
    ],
)
def test_a_checkers_bound_is_used(solver, aim, best):
    text = f"var x, y in 0..6; x + y >= 5; {aim};"
    assert clpgenet.solve(text, solver=solver, max_solutions=1).bound == best


@pytest.mark.parametrize(("bound", "status", "limit"), [(95, "sat", "gap"), (500, "optimal", None)])
def test_the_gap_ends_a_check(bound, status, limit):
    class Endless(Checker):
        proved = None

        def check(self, request):
            if 100 in self.store.domain(self.store.variables[0]):
                return Verdict.SAT
            self.proved = bound
            request.report()
            request.deadline.check()
            pytest.fail("the check went on")

        def assignment(self):
            return [100]

        def bound(self):
            return self.proved

    clpgenet.register_checker("endless", Endless)
    result = clpgenet.solve("var x in 0..100; minimize x;", solver="endless", gap=5)
    assert (result.status, result.limit, result.bound) == (status, limit, min(bound, 100))


def test_a_run_with_no_solution_keeps_its_bound():
    class Late(Exact):
        def check(self, request):
            super().check(request._replace(report=lambda: None))
            request.deadline.expire()
            request.deadline.check()

    clpgenet.register_checker("late", Late)
    result = clpgenet.solve("var x, y in 0..6; x + y >= 5; minimize x + y;", solver="late")
    assert (result.status, result.limit, result.bound) == ("unknown", "time_limit", 5)


@pytest.mark.parametrize(("bound", "fault"), [(2.5, "not an integer"), (7, "beats its bound")])
def test_a_faulty_bound_is_an_error(bound, fault):
    clpgenet.register_checker("faulty", type("Faulty", (Exact,), {"bound": lambda _: bound}))
    with pytest.raises(ClpError, match=fault):
        clpgenet.solve("var x in 0..9; x < 5; minimize x;", solver="faulty")


def test_a_session_starts_each_bound_afresh():
    session = clpgenet.Session(solver="exact", gap=50)
    session.add("var x in 10..30; minimize x")
    session.add("x > 19")
    assert (session.solve().limit, session.solve().bound) == ("gap", 20)
    session.undo()
    assert session.solve().bound == 10
    session.configure(gap=None)
    assert session.solve().status == "optimal"
    session.add("x > 30")
    assert session.solve().bound is None


@pytest.mark.parametrize(
    ("objective", "bound", "shown"),
    [
        (200, 190, "5%"),
        (200, 210, "5%"),
        (-200, -209, "4.5%"),
        (200, 0, "100%"),
        (3, 2, "33.34%"),
        (10**18, 10**18 - 1, "0.01%"),
        (0, 0, "0%"),
        (0, -1, "None"),
        (200, -10, "None"),
        (-10, 200, "None"),
        (None, 3, "None"),
    ],
)
def test_the_gap(objective, bound, shown):
    assert str(gap_between(objective, bound)) == shown


def test_the_gap_is_compared_exactly():
    assert gap_between(1000, 997).is_within(0.3)
    assert not gap_between(10**18, 997 * 10**15 - 1).is_within(0.3)


@pytest.mark.parametrize("gap", [-1, float("nan"), float("inf"), "5%", True])
def test_a_bad_gap(gap):
    with pytest.raises(ClpError, match="gap must be a percentage"):
        clpgenet.Options(gap=gap)
