"""The REPL answers questions about the present solution."""

import openpyxl
import pexpect

from tests.cli.test_repl import replies
from tests.support.commands import SCRIPTS, environment

STORE = ["enum D = {mon, tue}; param n = 2; var x[D] in 1..n; var d in D", "maximize sum(x) + d"]


def after_the_store(*entries, **options):
    before = len(replies(*STORE)[0])
    lines, errors = replies(*STORE, *entries, **options)
    return lines[before:], errors


def test_an_expression_prints_its_value_and_adds_nothing():
    lines, errors = after_the_store("x", "sum(x) * 0.25", "d", "x[d + 1]", "[x, x]", ":list")
    assert (lines[:6], errors) == (["[2, 2]", "1", "tue", "undefined", "  2 2", "  2 2"], "")
    assert len(lines) == 8


def test_a_question_needs_a_solution_unless_it_is_constant():
    lines, errors = after_the_store("alldifferent([d, d])", "x", "n + 1")
    assert (lines[1:], "no solution at present" in errors) == (["3"], True)


def test_a_question_follows_the_next_solution():
    lines, _ = replies("var x in 1..2", "x", ":next", "x")
    assert (lines[2], lines[-1]) == ("1", "2")


def test_show_prints_a_table():
    lines, _ = after_the_store(":show x")
    assert lines == ["x", "D    x", "---  -", "mon  2", "tue  2", ""]


def test_a_parameter_changes_and_is_taken_back(tmp_path):
    entries = [
        ":param n 5",
        "x[mon] < 4",
        ":save s.clp",
        ":undo",
        ":undo",
        ":param m 1",
        ":param n x",
    ]
    lines, errors = after_the_store(*entries, ":solve", cwd=tmp_path)
    objectives = [line.split()[-1] for line in lines if line.startswith("optimal")]
    assert objectives == ["12", "10", "12", "6", "6"]
    assert "param n = 5;" in (tmp_path / "s.clp").read_text()
    assert ("no parameter `m`" in errors, "unknown name `x`" in errors) == (True, True)


def test_output_and_chart_are_of_the_present_solution(tmp_path):
    lines, errors = after_the_store(":output a.xlsx", ":chart a.png", ":output a.doc", cwd=tmp_path)
    assert (lines, "cannot tell the format" in errors) == (["wrote a.xlsx", "wrote a.png"], True)
    assert list(openpyxl.load_workbook(tmp_path / "a.xlsx")["x"].values)[1] == ("mon", 2)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_help_and_quit_point_to_the_commands_unless_they_are_names():
    lines, _ = replies("help", "quit", "var help in 4..4", "help")
    assert (":help" in lines[0], ":quit" in lines[1], lines[-1]) == (True, True, "4")


def test_an_abbreviation_keeps_its_meaning():
    assert "unknown solver" in replies("var x in 1..2", ":c nonesuch")[1]


def test_a_grid_is_never_broken_in_a_word():
    variables = {name: own for name, own in environment(TERM="dumb").items() if name != "COLUMNS"}
    script = str(SCRIPTS / "clpgenet")
    with pexpect.spawn(
        script, env=variables, encoding="utf-8", dimensions=(24, 40), timeout=60
    ) as child:
        for entry in (
            "enum S = {afternoon}; var r[1..2, 1..9] in S",
            ":solve",
            "r",
            ":all",
            ":quit",
        ):
            child.expect("clp> ")
            child.sendline(entry)
            shown = child.before
            assert all(len(line) <= 40 for line in shown.splitlines() if "afternoon " in line)
        child.expect(pexpect.EOF)
