"""Tables from CSV files, JSON and Python."""

import json
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import clpgenet
from tests.support.harness import error_of

STAFF = """enum Nurse; param staff[name: Nurse]: {rate, most_shifts = 20};
    let v = [(n, staff[n].rate, staff[n].most_shifts) for n in Nurse]; show v;"""
READ = [["Zoë", Decimal("18.5"), 16], ["Mary Jo", 20, 20]]
TOWNS = "enum Town = {Ayr, Bath}; "
GRID = TOWNS + "param km[Town, Town]; let v = km; show v;"
PAIRS = TOWNS + "param demand[Town]; let v = demand; show v;"
ONE = "param t: {x}; let v = t.x; show v;"


def value(program, **options):
    return clpgenet.solve(program, **options).solutions[0]["v"]


@pytest.fixture
def saved(tmp_path):
    def save(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "name,rate,most_shifts\nZoë,18.50,16\nMary Jo,20,\n",
        "Ward 3, north;;\r\n;;\r\nName;Rate;Most shifts\r\nZoë;18,50;16\r\n;;\r\nMary Jo;20;\r\n",
        "Staff, as of May\nby Ann, Bo\nName;Rate;Most shifts\nZoë;18,50;16\nMary Jo;20,00;",
        "note\t NAME \tmost shifts\trate\nnew, keen\tZoë \t16\t€ 18.50\n\tMary Jo\t\t20.00 €\n",
        'sep=;\n"name";"rate";"most_shifts"\n"Zoë";"18,5";"16"\nMary Jo;20\n',
        ',name,rate,most_shifts\n,Zoë,"18,50",16.0\n,Mary Jo,20,\n',
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(text, encoding, saved):
    assert value(STAFF, data=saved("Staff.csv", text, encoding)) == READ


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        ("08:30|8:30 pm|12:05 AM|24:00|08:30:30", "510 1230 5 1440 510.5"),
        ("yes|No|TRUE|FALSCH|VRAI", "1 0 1 0 1"),
        ("$5|-$5|$-5|($5.25)|$ 7", "5 -5 -5 -5.25 7"),
        ("1 234,5 kr|1'234'567 kr", "1234.5 1234567"),
        ("1.234,50|2.500|0,125|1,125", "1234.5 2500 0.125 1.125"),
        ("1,234.50|2,500|1,23,456|1.125", "1234.5 2500 123456 1.125"),
        ("26,55|1,234", "26.55 1.234"),
        ("15%|1.5E+03|+2|,5|007", "0.15 1500 2 0.5 7"),
    ],
)
def test_numbers(cells, numbers, saved):
    text = "x;y\n" + "".join(f"{cell};\n" for cell in cells.split("|"))
    assert value(ONE, data=saved("t.csv", text)) == list(map(Decimal, numbers.split()))


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("name;rate\nAnn;1.234", "row 2, column B (rate)", "could be 1.234 or 1234"),
        ("name;rate\nAnn;26,55\nBo;1.234", "row 3, column B", "could be 1.234 or 1234"),
        ("name;rate\nAnn;1,234", "row 2, column B", "could be 1.234 or 1234"),
        ('name,rate\nAnn,"1,234"', "row 2, column B", "could be 1.234 or 1234"),
        ("name,rate\nAnn,26,55", "row 2, column C", "more cells than the header"),
        ("name,rate\nAnn,", "row 2, column B", "empty"),
        ("name,rate\n,5", "row 2, column A", "empty"),
        ("name,rate\nAnn,lots", "row 2, column B", "found `lots`"),
        ("name,rate\nAnn,#DIV/0!", "row 2, column B", "found `#DIV/0!`"),
        ("name,rate\nAnn,01/02/2024", "row 2, column B", "expected a number"),
        ("name,rate\nAnn,12 34", "row 2, column B", "expected a number"),
        ("name,rate\nAnn,$5\nBo,€5", "row 3, column B", "in €, and an earlier cell in $"),
        (f"name,rate\nAnn,{'9' * 30}", "row 2, column B", "64 bits"),
        ("name,rate\nAnn,5\n\nAnn,6", "row 4, column A", "Ann stands twice"),
        ("Staff\nname,pay\nAnn,5", "row 2, column A", "no header has a column `rate`"),
        ("name,rate,Rate ,rate\nAnn,5,5,5", "row 1, column D", "two columns"),
        ('name,rate\n"Ann,5\nBo,6', "row 2", "must close"),
        ("", "row 1", "empty"),
    ],
)
def test_a_fault_names_its_cell_and_its_cause(text, place, cause, saved):
    error = error_of(STAFF, data=saved("staff.csv", text))
    assert error.message.startswith(place)
    assert cause in error.message
    assert (error.file.endswith("staff.csv"), f"row {error.line}" in place) == (True, True)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "km,Ayr,Bath\nAyr,0,1.5\nBath,2,0",
        "Distances\n\n,,bath ,AYR\n,Bath,0,2\n,Ayr,1.5,0",
        "from,to,km\nAyr,Ayr,0\nAyr,Bath,1.5\nBath,Ayr,2\nBath,Bath,0",
    ],
)
def test_a_grid(text, saved):
    assert value(GRID, data=saved("km.csv", text)) == [[0, Decimal("1.5")], [2, 0]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "a,b\nBath,2\nAyr,1",
        "Demand,\nplace,2024\nAyr,1\nBath,2",
        "Made by,Ann\nplace,tons\nAyr,1\nBath,2",
        "Ayr,1\nBath,2",
        "note,town,demand\nx,Ayr,1\ny,Bath,2",
    ],
)
def test_keys_and_values_under_any_header(text, saved):
    assert value(PAIRS, data=saved("demand.csv", text)) == [1, 2]


@pytest.mark.parametrize(
    ("program", "text", "cause"),
    [
        (PAIRS, "a,b\nAyr,1", "no entry for Bath of `Town`"),
        (PAIRS, "a,b\nAyre,3\nAyr,1\nBath,2", "row 2, column A (a): `Ayre` is not in `Town`; did"),
        (PAIRS, "a,b,c\nAyr,1,1\nBath,2,2", "head the one with the values `demand`"),
        (GRID, ",Ayr\nAyr,0\nBath,2", "no entry for Bath"),
        (GRID, ",Ayr,Bath,Ayr\nAyr,0,1,2\nBath,2,0,1", "row 1, column D: Ayr, Ayr stands twice"),
        (GRID, ",Ayr,Bath\nAyr,0,1\nBath,2,0\nayr,1,1", "row 4, column A"),
        (GRID, ",Ayr,Bath,Cork\nAyr,0,1,2\nBath,2,0,1", "row 1, column D: `Cork` is not in"),
        (GRID, ",Ayr,Bath\nAyr,0,\nBath,2,0", "row 2, column C (Bath): the cell is empty"),
        ("param n[1..2];", "day,n\n1,5\n3,6", "`3` is not in 1..2"),
        ("param n;", "a,b\n1,2", "declare its shape"),
    ],
)
def test_a_key_that_is_missing_repeated_or_unknown(program, text, cause, saved):
    name = program.partition("param ")[2].partition("[")[0].removesuffix(";")
    assert cause in error_of(program, data=f"{name}={saved('any.csv', text)}").message


def test_lists_of_members_and_rows_as_tuples(saved):
    path = saved("tasks.csv", 'task,after\nA,\n"B, b",a\nC,"B, b;A"\nD,"a, c"')
    program = """enum Task; param tasks[task: Task]: {after: [Task], days = 2};
        var t in Task; t = D;
        let v = [(len(after), days) for (after, days) in tasks] ++ [tasks[C].after, tasks[t].days];
        show v;"""
    assert value(program, data=path) == [[0, 2], [1, 2], [2, 2], [2, 2], ["B, b", "A"], 2]


def test_names_that_differ_only_in_case_stay_apart(saved):
    path = saved("staff.csv", "name,rate\nann,1\nAnn,2")
    assert value(STAFF, data=path) == [["ann", 1, 20], ["Ann", 2, 20]]


def test_an_enum_comes_from_its_own_entry_first(saved):
    staff = saved("staff.csv", "name,rate,most shifts\nmary_jo,20,\nzoë,18.5,16")
    assert value(STAFF, data=[staff, saved("nurse.csv", "Nurse\nZoë\nMary Jo")]) == READ
    assert value(STAFF, data=staff, params={"Nurse": ["Zoë", "Mary Jo"]}) == READ
    assert "has no members yet" in error_of("enum E; var x in E;").message


def test_data_may_give_two_enums_one_name():
    program = """enum From; enum To; param cost[From, To]; var a in From; var b in To;
        a = "X"; b = "X"; let v = [a, b, cost["X", "X"], cost[a, b]]; show v;"""
    costs = {"X": {"Y": 1, "X": 2}, "Z": {"X": 3, "Y": 4}}
    assert value(program, params={"cost": costs}) == ["X", "X", 2, 2]


def test_what_could_be_lost_in_silence_is_warned_of(saved):
    with pytest.warns(UserWarning, match="`most_shifts` has its default; is it misspelt"):
        value(STAFF, data=saved("staff.csv", "name,rate,most shfts\nAnn,1,5"))
    with pytest.warns(UserWarning, match="write `-d NAME="):
        value("param t: {x} = [[1]]; let v = t.x; show v;", data=saved("t (1).csv", "x\n2"))


@pytest.mark.parametrize(
    ("last", "encoding", "cause"),
    [
        ("Total:,3", "utf-8", "row 3, column A: this looks like a row of totals"),
        ("Юлия,3", "cp1251", "another encoding"),
        ("张伟,3", "gbk", "another encoding"),
        ("Zo\xc3\xab \xff,3", "latin-1", "another encoding"),
    ],
)
def test_what_may_be_misread_is_warned_of(last, encoding, cause, saved):
    with pytest.warns(UserWarning, match=cause):
        value(STAFF, data=saved("staff.csv", f"name,rate\nAnn,1\n{last}", encoding))


def test_a_stray_zero_byte_does_not_make_a_file_utf_16(saved):
    assert (
        "not a text file" in error_of(STAFF, data=saved("staff.csv", "name,rate\nAnn\0,1")).message
    )


FRAME = pd.DataFrame({"Name": ["Zoë", "Mary Jo"], "rate": [18.5, 20], "most shifts": [16, None]})
ROWS = [{"name": "Zoë", "rate": 18.5, "most_shifts": 16}, {"name": "Mary Jo", "rate": "20"}]
KEYED = {"Zoë": {"rate": Decimal("18.50"), "most_shifts": 16}, "Mary Jo": [20]}


@pytest.mark.parametrize(
    "staff", [ROWS, KEYED, FRAME, FRAME.set_index("Name"), FRAME.convert_dtypes().set_axis([7, 3])]
)
def test_rows_from_python(staff):
    assert value(STAFF, params={"staff": staff}) == READ


def test_rows_from_json(saved):
    assert value(STAFF, data=saved("all.json", json.dumps({"staff": ROWS}))) == READ
    assert value(STAFF, data=f"staff={saved('rows.json', json.dumps(ROWS))}") == READ


@pytest.mark.parametrize(
    "km",
    [
        [[0, 0.1], [2, 0]],
        np.array([[0, 0.1], [2, 0]], np.float32),
        {"bath": [2, 0], "Ayr": {"Bath": 0.1, "Ayr": 0}},
        {("Ayr", "Ayr"): 0, ("Ayr", "Bath"): 0.1, ("Bath", "Ayr"): 2, ("Bath", "Bath"): 0},
        pd.DataFrame([[0, 0.1], [2, 0]]),
        pd.DataFrame({"Bath": [0, 0.1], "Ayr": [2, 0]}, ["Bath", "Ayr"]),
        pd.DataFrame({"km": ["Bath", "Ayr"], "Bath": [0, 0.1], "Ayr": [2, 0]}),
        pd.DataFrame(
            {"a": ["Ayr"] * 2 + ["Bath"] * 2, "b": ["Ayr", "Bath"] * 2, "c": [0, 0.1, 2, 0]}
        ),
    ],
)
def test_a_grid_from_python(km):
    assert value(GRID, params={"km": km}) == [[0, Decimal("0.1")], [2, 0]]


@pytest.mark.parametrize(
    "demand",
    [
        (1, 2),
        {"Bath": 2, "Ayr": 1},
        pd.Series([1, 2]),
        pd.Series({"Bath": 2, "Ayr": 1}),
        [{"town": "Bath", "tons": 2}, {"town": "Ayr", "tons": 1}],
        pd.DataFrame({"place": ["Bath", "Ayr"], "tons": [2, 1]}),
    ],
)
def test_keys_and_values_from_python(demand):
    assert value(PAIRS, params={"demand": demand}) == [1, 2]


@pytest.mark.parametrize(
    ("program", "params", "message"),
    [
        (GRID, {"km": [[0, 1], [2]]}, "in `km[Bath]`: expected 2 items, found 1"),
        (PAIRS, {"demand": [[1, 2], [3, 4]]}, "in `demand[Ayr]`: expected a number, found a list"),
        (PAIRS, {"demand": pd.Series([1, 2, 3], ["Ayr", "Bath", "Ayr"])}, "stands twice"),
        (STAFF, {"staff": [{"name": "Ann"}]}, "in `staff[1]`: `rate` is missing"),
        (STAFF, {"staff": FRAME.assign(rate=[1, None])}, "in `staff[2].rate`: the cell is empty"),
        (STAFF, {"staff": [[1, 2]]}, "keyed by name"),
        (ONE, {"t": [[1, 2]]}, "expected a value for each of x; found 2"),
        ("param t: {x}; t[1].y = 1;", {"t": [[1]]}, "no column `y`"),
    ],
)
def test_a_fault_in_python_data_names_its_path(program, params, message):
    assert message in error_of(program, params=params).message


def test_a_rule_tells_like_rows_of_two_tables_apart():
    tables = "param a: {x, y} = [(1, 2)]; param b: {y, x} = [(1, 2)];"
    assert value(f"{tables} let f(r) = r.x; let v = [f(a[1]), f(b[1])]; show v;") == [1, 2]


def test_a_session_takes_its_entries_one_by_one_and_saves_its_tables(saved):
    session = clpgenet.Session()
    session.load_data(saved("staff.csv", 'name,rate\n"Say ""hi"" %",18.5'))
    for entry in STAFF.split(";")[:-1]:
        session.add(entry)
    expected = [['Say "hi" %', Decimal("18.5"), 20]]
    assert session.solve().solutions[0]["v"] == value(session.text) == expected
    session.load_data(saved("STAFF.tsv", "name\trate\nBo\t7"))
    assert session.solve().solutions[0]["v"] == [["Bo", 7, 20]]
