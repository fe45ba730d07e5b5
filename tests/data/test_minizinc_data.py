"""Data as MiniZinc writes it: `.dzn` and its JSON."""

import json
from decimal import Decimal

import pytest

import clpgenet

HEAD = "enum C = {r, g, b}; param k = 2; let S = 2..4;"


@pytest.fixture
def read(tmp_path):
    def read(text, name="d.dzn", program="param v; let w = v;"):
        (tmp_path / name).write_text(text)
        return clpgenet.solve(f"{HEAD} {program} show w;", data=tmp_path / name).solutions[0]["w"]

    return read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("v = {b, r, b};", ["r", "b"]),
        ("v = array2d(1..2, 1..1, [|7|8|]);", [[7], [8]]),
        ("n = 3; v = 1..n;", [1, 2, 3]),
        ("v = k * n + 1; n = 7 div 2;", 7),
        ("v = [-7 div 2, -7 mod 2, 2 ^ 3, abs(-2), min(3, 4), max([1, 5])];", [-3, -1, 8, 2, 3, 5]),
        ("v = 1..2 union {7} union 2..3;", [1, 2, 3, 7]),
        ("v = (1..5 diff {2}) intersect S;", [3, 4]),
        ("v = [0x1F, 0o17, 0b11];", [31, 15, 3]),
        ("v = [1..<4, 1<..4, 1<..<5];", [[1, 2, 3], [2, 3, 4], [2, 3, 4]]),
        ("'v' = ['r', 'an odd name']; 'an odd name' = g;", ["r", "g"]),
        ("v = [b: 3, r: 1, g: 2];", [1, 2, 3]),
        ("v = [(2, 1): 8, (1, 1): 7];", [[7], [8]]),
        ("v = [| 1: 2: | 1: 5, 6 | 2: 7, 8 |];", [[5, 6], [7, 8]]),
        ("v = [i * i | i in S where i != 3] ++ [card(C)];", [4, 16, 3]),
        ("v = sum(i in 1..3)(i) + if k > 1 then 10 else 0 endif;", 16),
        (f"n = 4; v = [{'n, true, ' * 6}k];", [4, 1] * 6 + [2]),
        ("v = g..b;", ["g", "b"]),
        ("v = 1.5 * 3;", Decimal("4.5")),
        ('odd = what(ever) ++ "a;b" @ 1.5; v = 1; worse = 1 div 0;', 1),
    ],
)
def test_dzn(text, expected, read):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "index", "expected"),
    [
        ("v = array1d(S, [5, 6, 7]);", "2", 5),
        ("T = 0..1; v = array2d(T, C, [1, 2, 3, 4, 5, 6]);", "1, g", 5),
        ("v = [0: 5, 6];", "1", 6),
    ],
)
def test_indices_are_kept(text, index, expected, read):
    assert read(text, program=f"param v; let w = v[{index}];") == expected


def test_an_enum_from_a_file_orders_its_sets(read):
    program = "enum Day; param v; let w = v;"
    assert read("v = {fri, mon}; Day = {mon, tue, fri};", program=program) == ["mon", "fri"]
    assert read("Day = D(1..2) ++ {off}; v = [D(2), off];", program=program) == ["D(2)", "off"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("v = u; u = v;", "defined by itself"),
        ("v = 1 div 0;", "zero"),
        ("v = 1;\nv = 2;", "given twice"),
        ("v = array1d({1, 3}, [1, 2]);", "without a gap"),
        ("v = array1d(S, [1, 2]);", "hold 3 values"),
        ("v = 9 ^ 30;", "64 bits"),
        ("v = [1, ;", "expected"),
    ],
)
def test_a_fault_in_a_used_assignment_is_located(text, cause, read):
    with pytest.raises(clpgenet.ClpError, match=cause) as caught:
        read(text)
    assert caught.value.file.endswith("d.dzn")


@pytest.mark.parametrize(
    ("declared", "value", "expected"),
    [
        ("v", {"set": [7, 1, [3, 5], 4]}, [1, 3, 4, 5, 7]),
        ("v", {"set": []}, []),
        ("v", [{"e": "b"}, {"e": "r"}], ["b", "r"]),
        ("v", {"set": [{"e": "b"}, [{"e": "r"}, {"e": "g"}]]}, ["r", "g", "b"]),
        ("v", ["3", "-2.5", "g"], [3, Decimal("-2.5"), "g"]),
        ("v[1..2]: C", [{"e": "b"}, {"e": "r"}], ["b", "r"]),
        ("v[1..1]: [C]", [{"set": [{"e": "b"}, "r"]}], [["r", "b"]]),
        ("v[C]", ["1", 2, "3"], [1, 2, 3]),
    ],
)
def test_json(declared, value, expected, read):
    assert read(json.dumps({"v": value}), "d.json", f"param {declared}; let w = v;") == expected


def test_a_number_as_text_names_a_member_if_it_can(read):
    program = 'enum Room = {"7", "3"}; param v; let w = v + 0;'
    assert read('{"v": "3"}', "d.json", program) == 2
