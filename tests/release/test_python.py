import runpy
from importlib.resources import files

import pytest

import clpgenet
from tests.release.observations import FROZEN, PROGRAMS, public_objects, python_api, recorded
from tests.support import commands
from tests.support.entry_points import install_entry_point

RELEASED = recorded("python")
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


def test_names_and_their_members():
    assert set(RELEASED["names"]) <= set(clpgenet.__all__)
    objects = public_objects()
    for name, members in RELEASED["members"].items():
        assert [member for member in members if not hasattr(objects[name], member)] == [], name
    assert clpgenet.__version__
    assert files("clpgenet").joinpath("py.typed").is_file()


@pytest.mark.parametrize("name", RELEASED["calls"])
def test_a_call_takes_its_arguments_and_needs_no_more(name):
    then, now = RELEASED["calls"][name], python_api()["calls"][name]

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
    for name in RELEASED["members"]["Verdict"]:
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
