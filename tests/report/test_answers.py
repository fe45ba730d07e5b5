"""An answer as tables: on a terminal, in files, and in Python."""

import csv
import json
from decimal import Decimal

import openpyxl
import pexpect
import pytest

import clpgenet
from clpgenet.report import files
from clpgenet.report.tables import Table
from clpgenet.report.text import table_lines, width_of
from tests.support import commands
from tests.support.harness import error_of

PROGRAM = """enum Nurse = {"=Ann", "<b>Zoë</b>"}; enum Shift = {off, "Mar 3"};
var roster[Nurse, 1..2] in Shift; var spare[0..1] in 4..4;
let pay[n in Nurse] = 9.25 * count(roster[n], "Mar 3"); let total = sum(pay);
forall d in 1..2: roster["=Ann", d] != off;
prefer(roster["=Ann", 1] = off, 0.5);
minimize total; show roster, spare, pay, total;"""
ROSTER = [["Nurse", 1, 2, "pay"], ["=Ann", "Mar 3", "Mar 3", 18.5], ["<b>Zoë</b>", "off", "off", 0]]
SUMMARY = [["total", 18.5], ["status", "optimal"], ["objective", 19], ["bound", 19]]


def written(path, program=PROGRAM):
    return commands.clpgenet("-", "-o", path, stdin=program)


def on_terminal(folder, *arguments):
    (folder / "p.clp").write_text(PROGRAM)
    child = pexpect.spawn(
        str(commands.SCRIPTS / "clpgenet"),
        list(arguments),
        cwd=folder,
        dimensions=(24, 80),
        encoding="utf-8",
        env={k: v for k, v in commands.environment().items() if k != "COLUMNS"},
        timeout=60,
    )
    return child.read().replace("\r", "")


def test_a_terminal_gets_tables_of_the_best_solution(tmp_path):
    text = on_terminal(tmp_path, "p.clp")
    assert text.startswith("""roster, pay
Nurse       1      2       pay
----------  -----  -----  ----
=Ann        Mar 3  Mar 3  18.5
<b>Zoë</b>  off    off     0.0
""")
    assert (text.count("Nurse"), text.splitlines()[-1]) == (1, "optimal: objective 19")
    assert on_terminal(tmp_path, "p.clp", "-a").startswith("% solution 1, objective")


@pytest.mark.parametrize("width", [24, 40, 80])
def test_a_wide_table_fits_and_breaks_no_word(width):
    rows = [
        [name, *(f"early{day}" for day in range(30))] for name in ("山田 太郎", "Mary Jo van Dyke")
    ]
    lines = table_lines(Table("t", "t", ["Nurse", *range(30)], rows), width)
    assert max(map(width_of, lines)) <= width
    words = " ".join(lines).split()
    assert [words.count(cell) for cell in rows[0][1:]] == [2] * 30


def test_a_workbook_has_a_sheet_for_each_table_and_text_stays_text(tmp_path):
    assert written(tmp_path / "a.xlsx").returncode == 0
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ["roster", "spare", "broken", "summary"]
    assert list(map(list, book["roster"].values)) == ROSTER
    assert list(map(list, book["summary"].values))[1:] == SUMMARY
    assert book["roster"]["A2"].data_type == "s"
    assert list(book["broken"].values)[1] == ('roster["=Ann", 1] = off', 0.5, "<stdin>", 5)


def test_a_number_too_long_for_a_spreadsheet_is_text(tmp_path):
    written(tmp_path / "a.xlsx", "var x in [1234567890123456789];")
    assert (
        openpyxl.load_workbook(tmp_path / "a.xlsx")["summary"]["B2"].value == "1234567890123456789"
    )


def test_csv_files_stand_side_by_side(tmp_path):
    written(tmp_path / "a.csv")
    names = ["a-broken.csv", "a-spare.csv", "a-summary.csv", "a.csv"]
    assert sorted(path.name for path in tmp_path.iterdir()) == names
    rows = list(csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    assert rows[:2] == [["Nurse", "1", "2", "pay"], ["'=Ann", "'Mar 3", "'Mar 3", "18.5"]]


def test_json_has_the_labels_of_each_array(tmp_path):
    written(tmp_path / "a.json")
    answer = json.loads((tmp_path / "a.json").read_text())
    nurses = ["=Ann", "<b>Zoë</b>"]
    assert answer["indices"] == {"roster": [nurses, [1, 2]], "spare": [[0, 1]], "pay": [nurses]}
    assert answer["solutions"][-1]["spare"] == [4, 4]


def test_a_file_is_left_alone_unless_the_whole_answer_is_written(tmp_path):
    (tmp_path / "a.csv").write_text("before")
    done = written(tmp_path / "a.csv", "false;")
    assert (done.returncode, "is not written" in done.stderr) == (1, True)
    (tmp_path / "a-summary.csv").mkdir()
    done = written(tmp_path / "a.csv")
    assert (done.returncode, "optimal" in done.stdout) == (2, True)
    assert (tmp_path / "a.csv").read_text() == "before"
    assert len(list(tmp_path.iterdir())) == 2


def test_an_input_is_never_overwritten(tmp_path):
    (tmp_path / "t.csv").write_text("x\n1\n")
    done = commands.clpgenet("-", "-d", "t.csv", "-o", "t.csv", stdin="param t: {x};", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "t.csv").read_text()) == (2, "x\n1\n")


def test_a_link_and_its_permissions_survive(tmp_path):
    (tmp_path / "real").write_text("before")
    (tmp_path / "real").chmod(0o600)
    (tmp_path / "link").symlink_to(tmp_path / "real")
    files.write_files({tmp_path / "link": b"after"}, ())
    assert ((tmp_path / "real").read_text(), (tmp_path / "real").stat().st_mode & 0o777) == (
        "after",
        0o600,
    )


def test_a_result_in_python():
    result = clpgenet.solve(PROGRAM)
    assert (result.array("spare").dtype.kind, result.array("roster").shape) == ("i", (2, 2))
    tables = result.tables()
    assert tables["roster"].loc["=Ann", "pay"] == Decimal("18.5")
    assert tables["summary"].loc["status", "value"] == "optimal"
    assert list(tables["broken"].weight) == [Decimal("0.5")]
    html = result._repr_html_()
    assert ("&lt;b&gt;Zoë" in html, "<b>" in html) == (True, False)
    with pytest.raises(clpgenet.ClpError, match="did you mean `spare`"):
        result.array("spar")
    with pytest.raises(clpgenet.ClpError, match="no solution"):
        clpgenet.solve("false;").tables()


def test_arrays_of_several_shapes_share_a_table():
    text = "var a[1..2, 1..2, 0..1] in 1..1; var b[1..2, 1..2] in 2..2; var summary[3..3] in 3..3;"
    tables = clpgenet.solve(text).tables()
    assert list(tables) == ["a", "summary_", "summary"]
    assert list(tables["a"]) == ["a 1 0", "a 1 1", "a 2 0", "a 2 1", "b 1", "b 2"]


def test_on_solution_sees_each_improvement_and_can_stop():
    text, seen = "var x, y in 1..50; x < y; maximize x + y;", []
    result = clpgenet.solve(text, solver="lazy", on_solution=seen.append)
    assert seen == result.solutions
    assert [own.objective for own in seen] == [own["x"] + own["y"] for own in seen]
    stopped = clpgenet.solve(text, solver="lazy", on_solution=lambda own: own.bound >= 99)
    assert (stopped.status, stopped.limit, stopped.solutions) == ("sat", "interrupt", seen[:1])
    assert "must be a function" in error_of(text, on_solution=3).message
