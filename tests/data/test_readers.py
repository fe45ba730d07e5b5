import codecs

import pytest

import clpgenet
from clpgenet.data import json_file
from clpgenet.source.deadline import Deadline, OutOfTimeError
from clpgenet.source.places import Source
from tests.support.harness import error_of

SHOW_GRAPH = """param nodes; param edges; var n in 0..99; var e[1..len(edges), 1..2] in 0..99;
    n = nodes; forall i in 1..len(edges), j in 1..2: e[i, j] = edges[i, j];"""
PATH = {"n": 3, "e": [[1, 2], [2, 3]]}


@pytest.fixture
def saved(tmp_path):
    def save(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.col", "c a path\np edge 3 2\ne 1 2\ne 2 3"),
        ("g.COL", "\np edges 3 2\n\ne\t1\t2\n  e 2 3  \n"),
        ("g.col", "p col 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n"),
        ("g.col", "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n"),
        ("g.col", "p edge 3 4\ne 1 2\ne 2 3\n"),
        ("g.hcp", "NAME: g\nDIMENSION: 3\nEDGE_DATA_SECTION\n 1 2\n 2 3\n 3 2\n-1\nEOF"),
        (
            "g.hcp",
            "DIMENSION : 3\nEDGE_DATA_FORMAT : ADJ_LIST\nEDGE_DATA_SECTION\n1 2 -1\n2 1 3 -1\n-1",
        ),
        ("g.json", '{"nodes": 3.0, "edges": [[true, 2], [2e0, 3]], "unused": null}'),
        ("g.dzn", "% a path\nnodes = 3; /* two */ edges = [| 1, 2 | 2, 3 |]; unused = 1.5;"),
        ("g.dzn", "nodes = 3;\nedges = array2d(1..2, 1..2, [1, 2, 2, 3,])"),
        ("g.dzn", "nodes = 3; edges = [{2, 1}, 2..3];"),
    ],
)
def test_spellings_of_one_graph(saved, name, text):
    assert clpgenet.solve(SHOW_GRAPH, data=saved(name, text)).solutions == [PATH]


def test_a_wrong_edge_count_warns_with_both_numbers(saved):
    with pytest.warns(UserWarning, match=r"g.col:1:1: warning: .* says 7 edges, .* has 2"):
        result = clpgenet.solve(SHOW_GRAPH, data=saved("g.col", "p edge 3 7\ne 1 2\ne 2 3\n"))
    assert result.solutions == [PATH]


@pytest.mark.parametrize(
    ("name", "text", "line", "message"),
    [
        ("g.col", "p edge 3 1\n\ne 1 4\n", 3, "vertex 4 is outside 1..3"),
        ("g.col", "p edge 3 1\ne 1 x\n", 2, "expected an integer"),
        ("g.col", "p edge 3 1\ne 1 2 9\n", 2, "expected an edge"),
        ("g.col", "e 1 2\n", 1, "expected the header"),
        ("g.hcp", "DIMENSION : 3\nEDGE_DATA_SECTION\n1 0\n", 3, "vertex 0 is outside 1..3"),
        ("g.hcp", "DIMENSION : 3\nEDGE_DATA_SECTION\n1 2\n-1\n2 3\n", 5, "expected `EOF`"),
        ("g.json", '{"edges": [],\n "nodes": 1e99}', 2, "`nodes` is 1E+99"),
        ("g.json", '{"edges": [],\n "nodes": 1e-99}', 2, "decimal places"),
        ("g.json", '{"nodes": 3,\n "edges": [[1, null]]}', 2, "`edges[1][2]` is null"),
        ("g.json", '{"nodes": 3,\n "nodes": 3}', 2, "the key `nodes` stands twice"),
        ("g.json", '{"nodes": 3,\n "edges": [1 2]}', 2, "not JSON"),
        ("g.json", '{"nodes": 99999999999999999999}', 1, "`nodes` is too large"),
        ("g.json", '{"nodes": "three"}', 1, "no enum"),
        ("g.json", "[" * 100_000, 1, "nested too deeply"),
        ("g.dzn", "nodes = 3;\nnodes = 4;", 2, "given twice"),
        ("g.dzn", "nodes = 3;\nedges = [| 1, 2 | 3 |];", 2, "rows differ"),
        ("g.dzn", "nodes = 3;\nedges = array2d(1..2, 1..2, [1]);", 2, "hold 4 values"),
        ("g.dzn", "nodes = 3\nedges = [];", 2, "`;`"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_faults_are_located(saved, name, text, line, message):
    error = error_of(SHOW_GRAPH, data=saved(name, text))
    assert message in error.message
    assert (error.file[-len(name) :], error.line) == (name, line)


def test_enum_members_index_ranges_and_precedence(saved):
    text = "enum C = {red, blue}; param c; param a; param n; var x in C; var y in 0..99;"
    first = saved("a.json", '{"c": "red", "n": 1}')
    second = saved("b.dzn", "c = blue; a = array1d(0..1, [10, 20]);")
    result = clpgenet.solve(text + "x = c; y = a[0] + n;", {"n": 2}, data=[first, second])
    assert result.solutions == [{"x": "blue", "y": 12}]


PROGRAM = "% café\nparam größe;\nvar x in 1..größe;\nx > größe - 1;\n"
SAVINGS = {
    "marked UTF-8": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 BE": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "unmarked UTF-16": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").rstrip().encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "decomposed accents": lambda text: text.replace("ö", "o\u0308", 1).encode(),
    "pasted minus": lambda text: text.replace("-", "\u2212").encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_every_saving_gives_the_clean_result(saved, saving):
    program = saved("my café.CLP", SAVINGS[saving](PROGRAM))
    data = saved("my café.JSON", SAVINGS[saving]('{\n"größe": 7, "other": -1\n}'))
    assert clpgenet.solve_file(program, data=data, all_solutions=True).solutions == [{"x": 7}]


def test_unreadable_files(saved, tmp_path):
    assert "cannot read" in error_of("", data=tmp_path / "missing.json").message
    assert "cannot tell the format" in error_of("", data=saved("data.xml", "")).message
    assert "not a text file" in error_of("", data=saved("data.json", bytes(64))).message


def test_data_that_sets_nothing_warns(saved):
    with pytest.warns(UserWarning, match="empty.dzn has none of the parameters n"):
        clpgenet.solve("param n = 1;", data=saved("empty.dzn", ""))


def test_a_long_json_file_is_not_decoded_past_the_time_limit():
    text = '{"n": [' + "1234567," * (json_file._LONG_TEXT // 8) + "oops"
    with pytest.raises(OutOfTimeError):
        json_file.read(Source("long.json", text), Deadline(0), print)
