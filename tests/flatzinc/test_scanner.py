"""The scanner is a short cut: with it or without, a text has the same model or the same error."""

import random
import re

from clpgenet.flatzinc import flat_model
from clpgenet.flatzinc.compiler import compile_flatzinc
from clpgenet.flatzinc.items import Constraint, Slot
from clpgenet.flatzinc.scanner import Scanner
from clpgenet.model.traversal import shape
from clpgenet.source.deadline import Deadline
from clpgenet.source.errors import ClpError
from clpgenet.source.places import Source

TEXT = """array [1..3] of int: k = [1,-1,2];
var 1..5: x:: output_var;
var {1,3,-4}: y ::var_is_introduced :: is_defined_var;
var bool: b :: mzn_path("a;b");
var int: z;
array [1..3] of var 0..9: a:: output_array([1..3]) = [x,y,3];
constraint int_lin_le(k,a,7);
constraint int_eq_reif(x,y,b):: defines_var(b) :: domain;
constraint bool_clause([b],[false]);
constraint array_int_element(x,[1,5,999999999999999999],z):: defines_var(z);
constraint set_in(x,1..4);
solve minimize x;
"""
ODD = ["\0", "é", "\U0001f600", "\\", '"', "%", "+", "infinity", "0x1f", "1.5", str(2**63 - 1)]


class Declining:
    def __init__(self, *arguments):
        self.at = 0

    def read_item(self):
        return None


def meaning(text):
    try:
        model = compile_flatzinc(Source("test.fzn", text), Deadline())
    except ClpError as error:
        return error.message, error.span
    variables = [(x.name, x.domain, x.span) for x in model.variables]
    outputs = [(output.name, output.indices) for output in model.outputs]
    return variables, outputs, [shape(goal, model.variables) for goal in model.goals]


def test_it_takes_the_usual_forms_and_stays_put_at_others():
    named = {}
    text = "var 1..3: x; constraint int_ne(x, 2); constraint int_ne(x, 0x2);"
    scanner = Scanner(Source("test.fzn", text), named, Deadline())
    named["x"] = slot = scanner.read_item()
    constraint = scanner.read_item()
    assert (type(slot), type(constraint), constraint.arguments) == (Slot, Constraint, [slot, 2])
    assert scanner.read_item() is None
    assert text[scanner.at :] == "constraint int_ne(x, 0x2);"


def test_it_agrees_with_the_reader_on_damaged_texts(monkeypatch):
    chance, tokens = random.Random(0), re.findall(r"\w+|::|\.\.|.|\n", TEXT)
    texts = [TEXT[:end] for end in range(len(TEXT) + 1)]
    for _ in range(2_000):
        damaged, place = list(tokens), chance.randrange(len(tokens))
        put = [chance.choice(chance.choice([tokens, ODD]))] * chance.randrange(2)
        damaged[place : place + chance.randrange(2)] = put
        texts.append("".join(damaged))
    scanned = list(map(meaning, texts))
    monkeypatch.setattr(flat_model, "Scanner", Declining)
    assert scanned == list(map(meaning, texts))


def test_numbered_names_are_told_apart(monkeypatch):
    endings = [
        "1_",
        "01_",
        "1",
        "1__",
        "0_",
        "00_",
        "_",
        "1x_",
        "10_",
        "999999999_",
        "9" * 30 + "_",
    ]
    names = [f"X_INTRODUCED_{ending}" for ending in endings] + ["Y_INTRODUCED_1_"]
    declared = "".join(f"var 0..{size}: {name};" for size, name in enumerate(names, 1))
    uses = [*names, "X_INTRODUCED_2_"]
    texts = [f"{declared} constraint int_ne({name}, 1); solve satisfy;" for name in uses]
    scanned = list(map(meaning, texts))
    monkeypatch.setattr(flat_model, "Scanner", Declining)
    assert scanned == list(map(meaning, texts))
