import runpy
from decimal import Decimal
from importlib.resources import files

import pytest

import clpgenet
from tests.release.observations import (
    FROZEN,
    PROGRAMS,
    RELEASES,
    public_objects,
    python_api,
    recorded,
)
from tests.support import commands
from tests.support.entry_points import install_entry_point

APIS = {release: recorded("python", release) for release in RELEASES}
SETTINGS = {
    "solver": "lazy",
    "seed": 3,
    "time_limit": 60,
    "cycles": 50,
    "max_cycles": 5000,
    "check": "end",
    "workers": 1,
}
CHOICE = "var x, y in 1..3; x > y + 2 or x + 1 < y;"


@pytest.mark.parametrize("release", RELEASES)
def test_names_and_their_members(release):
    assert set(APIS[release]["names"]) <= set(clpgenet.__all__)
    objects = public_objects()
    for name, members in APIS[release]["members"].items():
        assert [member for member in members if not hasattr(objects[name], member)] == [], name
    assert clpgenet.__version__
    assert files("clpgenet").joinpath("py.typed").is_file()


@pytest.mark.parametrize(
    ("release", "name"), [(r, name) for r in APIS for name in APIS[r]["calls"]]
)
def test_a_call_takes_its_arguments_and_needs_no_more(release, name):
    then, now = APIS[release]["calls"][name], python_api()["calls"][name]

    def as_released(parameter):
        bare = parameter.partition("=")[0]  # a required one may gain a default
        return bare if bare in then["keyword"] else parameter

    positional, keyword = ([as_released(p) for p in now[way]] for way in ("positional", "keyword"))
    assert positional[: len(then["positional"])] == then["positional"]
    assert set(then["keyword"]) <= set(keyword)
    assert all("=" in added for added in {*positional, *keyword} - set(then["keyword"]))


def test_every_entry_takes_every_setting(tmp_path):
    path = tmp_path / "choice.clp"
    path.write_text(CHOICE)
    session, configured = clpgenet.Session(**SETTINGS), clpgenet.Session()
    configured.configure(**SETTINGS)
    session.load(path)
    assert session.options == configured.options == clpgenet.Options(**SETTINGS)
    assert len(session) == 1
    for solutions in (
        clpgenet.solve(CHOICE, **SETTINGS).solutions,
        clpgenet.solve_file(path, **SETTINGS).solutions,
        [next(clpgenet.solutions(CHOICE, **SETTINGS))],
        session.solve().solutions,
    ):
        assert solutions == [{"x": 1, "y": 3}]


def test_verdicts_are_their_names():
    for name in APIS["0.2.0"]["members"]["Verdict"]:
        assert clpgenet.Verdict[name] == name.lower()


def test_an_error_has_its_place():
    with pytest.raises(clpgenet.ClpError) as caught:
        clpgenet.solve("var x in 1..3;\n  y > 1;")
    assert (caught.value.file, caught.value.line, caught.value.column) == ("<program>", 2, 3)


def test_the_plug_in_example_in_python():
    runpy.run_path(FROZEN / "hill_climber.py")
    assert clpgenet.solve(CHOICE, solver="hill").solutions == [{"x": 1, "y": 3}]
    assert clpgenet.solve_file(PROGRAMS / "queens.clp", {"n": 5}, solver="hill").status == "sat"


def test_the_plug_in_example_through_an_entry_point(tmp_path):
    (tmp_path / "my_checkers.py").write_text((FROZEN / "hill_climber.py").read_text())
    variables = install_entry_point(tmp_path, "hill = my_checkers:HillClimber")
    answer = commands.answer("-", "-s", "hill", stdin=CHOICE, **variables)
    assert answer["solutions"] == [{"x": 1, "y": 3}]


def test_what_a_plug_in_is_shown():
    shown = []

    class Onlooker(clpgenet.Checker):
        def check(self, request):
            request.deadline.check()
            request.report()
            x, (constraint,) = self.store.variables[0], self.store.constraints
            domain = self.store.domain(x)
            shown.append((x.name, x.index, domain.low, domain.high, domain.size, 2 in domain))
            shown.append((list(domain.values()), len(self.store.scope(constraint))))
            shown.append((request.final, self.store.holds(constraint, [3, 1])))
            return clpgenet.Verdict.SAT

        def assignment(self):
            return [1, 2]

    clpgenet.register_checker("onlooker", Onlooker)
    result = clpgenet.solve("var x, y in 1..3; x != 2; x < y;", solver="onlooker", check="end")
    assert result.solutions == [{"x": 1, "y": 2}]
    assert shown[-3:] == [("x", 0, 1, 3, 2, False), ([1, 3], 2), (True, False)]


def test_arrays_tables_and_decimals():
    text = """enum Item; param price[Item]; var take[Item] in 0..3; sum(take) = 4;
    prefer(take["cake"] = 0, 2); minimize sum(price[i] * take[i] for i in Item);"""
    seen = []
    result = clpgenet.solve(text, {"price": {"tea": 1.10, "cake": 2.35}}, on_solution=seen.append)
    assert result.objective == result.bound == seen[-1].objective == Decimal("7.65")
    assert result.array("take").tolist() == [3, 1]
    assert result.tables()["take"].to_dict() == {"take": {"tea": 3, "cake": 1}}
    assert [(wish["line"], wish["weight"]) for wish in result.broken] == [(2, 2)]


def test_a_gap_a_start_and_a_stop():
    text = "var x, y in 100..104; x != y; maximize x + y;"
    result = clpgenet.solve(text, gap=5, solver="lazy")
    assert (result.status, result.limit, result.bound) == ("sat", "gap", 208)
    assert clpgenet.solve(text, solver="lazy", on_solution=lambda _: True).limit == "interrupt"
    started = clpgenet.solve("var x, y in 1..99; x < y;", start={"x": 41, "y": 77})
    assert started.solutions == [{"x": 41, "y": 77}]


def test_a_plug_in_gives_a_bound():
    class Bounded(runpy.run_path(FROZEN / "hill_climber.py")["HillClimber"]):
        def aim(self, objective):
            self.least = objective and objective.expression.low + 1

        def bound(self):
            return self.least

    clpgenet.register_checker("bounded", Bounded)
    result = clpgenet.solve("var x, y in 1..3; x != y; minimize x + y;", solver="bounded")
    assert (result.status, result.objective) == ("optimal", 3)
