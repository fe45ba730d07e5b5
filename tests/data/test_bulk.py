"""Long runs of numbers are read at once, with the values and errors of reading them singly."""

import pytest

from clpgenet.data import parse_data
from clpgenet.model.given import evaluated
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source


def read(name, text):
    values = parse_data(Source(name, text), Deadline(), pytest.fail)
    return {key: evaluated(given.value) for key, given in values.items()}


def path_graph(edges):
    return f"p edge {edges + 1} {edges}\n" + "".join(f"e {i + 2} {i + 1}\n" for i in range(edges))


def test_edges_keep_their_order_and_direction():
    assert read("g.col", path_graph(9000))["edges"] == [[i + 2, i + 1] for i in range(9000)]


def test_a_bad_vertex_among_many_edges_is_located():
    with pytest.raises(ClpError, match="vertex 0 is outside") as caught:
        read("g.col", path_graph(9000).replace("e 5001 5000", "e 5001 0"))
    assert caught.value.line == 5001


def test_a_long_list_with_other_values_in_it():
    numbers = list(range(-1500, 1500))
    text = f"a = [{', '.join(map(str, numbers))}, 1..2, 3.0, 4, 5,];"
    assert read("d.dzn", text) == {"a": [*numbers, range(1, 3), 3, 4, 5]}


def test_a_list_without_brackets_is_refused_at_its_comma():
    with pytest.raises(ClpError, match="found `,`"):
        read("d.dzn", "a = 1, 2, 3;")
