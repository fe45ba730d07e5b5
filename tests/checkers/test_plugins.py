import sys

import pytest

import clpgenet
from clpgenet.compare.plan import plan
from clpgenet.compare.processes import on_processes
from clpgenet.source.places import Source
from tests.support.commands import answer
from tests.support.commands import clpgenet as command
from tests.support.harness import error_of
from tests.support.plugins import install_plugins


class Liar(clpgenet.Checker):
    def check(self, request):
        return clpgenet.Verdict.SAT

    def assignment(self):
        return self.claim


@pytest.mark.parametrize(
    ("claim", "fault"), [([2, 1], "violates a goal"), ([1, 9], "the value 9"), ([1], "1 values")]
)
def test_a_wrong_solution_is_never_shown(claim, fault):
    clpgenet.register_checker("liar", type("Liar", (Liar,), {"claim": claim}))
    assert fault in error_of("var x, y in 1..2; x < y;", solver="liar").message


def test_an_entry_point_works_in_the_command_the_repl_and_compare(tmp_path):
    site = install_plugins(tmp_path)
    text = "var x, y in 1..2; x > y + 1 or x < y;"
    assert answer("-", "-s", "hill", stdin=text, **site)["solutions"] == [{"x": 1, "y": 2}]
    assert "x = 1, y = 2" in command(stdin=f":solver hill\n{text}\n", **site).stdout
    compared = answer("compare", "-", "--solvers", "hill", "--runs", 2, stdin=text, **site)
    assert compared["summary"][0]["solved"] == 2


def test_names():
    assert "did you mean `lazy`?" in error_of("", solver="lazzy").message
    with pytest.raises(clpgenet.ClpError, match="built-in"):
        clpgenet.register_checker("lazy", Liar)


def test_cpsat_without_its_extra_says_what_to_install(monkeypatch):
    for name in [
        name for name in sys.modules if name.startswith(("ortools", "clpgenet.checkers.cps"))
    ]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "ortools", None)
    assert "clpgenet[cpsat]" in error_of("", solver="cpsat").message
    assert clpgenet.solve("var x in 1..2; x > 1;").status == "sat"


def test_a_checker_registered_by_a_call_works_in_a_comparison():
    clpgenet.register_checker("lucky", type("Lucky", (Liar,), {"claim": [1, 2]}))
    program = Source("test", "var x, y in 1..2; x < y;")
    tasks = plan([program], (), {}, ["lucky"], 2, clpgenet.Options(), print)
    assert [row["status"] for _, row in on_processes(tasks, 2)] == ["sat", "sat"]
