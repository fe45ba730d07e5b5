import pexpect
import pytest

from tests.support.commands import SCRIPTS, answer, clpgenet, environment
from tests.support.harness import PIGEONS, PROGRAMS


def replies(*lines, arguments=(), cwd=None):
    done = clpgenet(*arguments, stdin="\n".join(lines), cwd=cwd)
    assert done.returncode == 0
    assert "\x1b" not in done.stdout
    return done.stdout.splitlines(), done.stderr


def test_entries_continue_and_need_no_semicolon():
    lines, errors = replies("var x, y in 1..2", "% a remark", "", "x < y and", "  y > 1;")
    assert (lines[-2:], len(lines), errors) == (["sat", "  x = 1, y = 2"], 4, "")


def test_unsat_stays_until_it_is_undone():
    lines, _ = replies("var x in 1..3", "x > 2", "x < 2", "x != 1", ":why", ":undo", ":undo")
    assert (
        lines[4]
        == lines[5]
        == "unsat: no solution exists. :why shows the conflict; :undo takes the entry back."
    )
    assert lines[7:9] == ["  <entry 2>:1: x > 2", "  <entry 3>:1: x < 2"]
    assert lines[-2:] == ["sat", "  x = 3"]


def test_errors_change_nothing():
    lines, errors = replies(
        "var x in 1..2",
        "x > y",
        ":sovle",
        ":pop",
        ":load",
        ":set seed x",
        ":solver none",
        ":list",
        "x <",
    )
    assert lines[2:] == ["  1  var x in 1..2"]
    for part in (
        "<entry 2>:1:5: error: unknown name `y`",
        "did you mean `:solve`?",
        "no :push",
        "expected `:load FILE`",
        "seed must be",
        "unknown solver",
        "expected an expression",
    ):
        assert part in errors


def test_an_entry_that_the_checker_refuses_is_not_kept():
    lines, errors = replies(":solver lazy", "var x, y in 0..10^9", "x < y", ":list")
    assert "needs a node for each" in errors
    assert lines[-1] == "  1  var x, y in 0..10^9"


def test_next_all_and_domains():
    lines, _ = replies("var x, y in 1..3", "x < y", ":next", ":next", ":next", ":all", ":domains")
    assert len(set(lines[3:8:2])) == 3
    assert lines[8] == "no more solutions"
    assert lines[12:] == ["3 solutions, and there are no more", "x in 1..2", "y in 2..3"]


def test_push_pop_and_reset():
    lines, _ = replies(
        "var x in 1..2", ":push", "x > 1", "x < 2", ":pop", ":list", ":reset", ":list"
    )
    assert lines[-3:] == ["  1  var x in 1..2", "the store is empty", "the store is empty"]


def test_settings_trace_stats_and_help():
    lines, errors = replies(
        ":solver full",
        ":set seed 7",
        ":trace",
        "var x, y in 1..2; x < y",
        ":stats",
        ":help",
        ":quit",
        "x",
    )
    assert lines[:3] == ["solver full", "seed 7", "trace on"]
    assert errors.splitlines() == ["post x < y  (line 1)", "check: sat"]
    assert ["removed", "2"] in [line.split() for line in lines]
    assert any(line.startswith("  :save FILE") for line in lines)


def test_a_large_solution_is_shortened_until_asked_for():
    lines, _ = replies("var x[1..500] in 7..7", ":solve")
    assert lines[1].endswith("7, ...]")
    assert lines[-1].count("7") == 500


def test_the_prompt_comes_back_from_a_hard_entry():
    lines, _ = replies(PIGEONS)
    assert lines[-1] == "unknown: time ran out; :solve goes on for longer"


def test_load_data_save_and_compare(tmp_path):
    (tmp_path / "my graph.col").write_text("p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n")
    commands = [":data my graph.col", "color[1] = 2", ":all", ":save out.clp", ":compare lazy fd"]
    arguments = ["repl", PROGRAMS / "coloring.clp", "-D", "k=3"]
    lines, errors = replies(*commands, arguments=arguments, cwd=tmp_path)
    assert "2 solutions, and there are no more" in lines
    assert [line.split()[:2] for line in lines if "5/5" in line] == [["lazy", "5/5"], ["fd", "5/5"]]
    assert errors == ""
    saved = answer(tmp_path / "out.clp", "--all")["solutions"]
    assert sorted(solution["color"] for solution in saved) == [[2, 1, 3], [2, 3, 1]]


@pytest.fixture
def terminal(tmp_path):
    def open_terminal():
        variables = environment(
            XDG_STATE_HOME=str(tmp_path), TERM="xterm", PROMPT_TOOLKIT_NO_CPR="1"
        )
        child = pexpect.spawn(
            str(SCRIPTS / "clpgenet"), env=variables, encoding="utf-8", timeout=60
        )
        child.expect("clp>")
        return child

    return open_terminal


def enter(child, keys, reply):
    child.send(keys + "\r")
    child.expect(reply)
    child.expect("clp>")


def test_colours_completion_continuation_and_history(terminal):
    child = terminal()
    child.send("var")
    child.expect(r"\x1b\[0;34;1mvar")
    enter(child, " quantity in 1..9", "quantity = 1")
    child.send("quan\t")
    child.expect("tity")
    child.send(" >\r")
    child.expect(r"\.\.\.")
    enter(child, "8", "quantity = 9")
    child.sendeof()
    assert child.wait() == 0
    child = terminal()
    child.send("\x1b[A")
    child.expect("quantity")
    child.close(force=True)


def test_ctrl_c_stops_the_search_and_keeps_the_store(terminal):
    child = terminal()
    enter(
        child,
        PIGEONS,
        "unknown",
    )
    child.send(":solve\r")
    child.expect("failures")
    child.sendintr()
    child.expect("interrupted; the store is kept")
    child.expect("clp>")
    enter(child, "p[1] > 15", "unsat")
    child.send(":quit\r")
    assert child.wait() == 0


@pytest.mark.parametrize("solver", ["fd", "lcg", "auto", "full"])
def test_domains_can_be_asked_for_twice(solver):
    lines, errors = replies(f":solver {solver}", "var x, y in 1..3; x != y", ":domains", ":domains")
    assert (lines[-4:], errors) == (["x in 1..3", "y in 1..3"] * 2, "")
