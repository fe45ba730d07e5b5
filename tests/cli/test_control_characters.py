"""No name reaches a terminal or a picture with a control character in it."""

import json
from xml.etree import ElementTree

import pytest

import clpgenet
from tests.support import commands

NAME, SHOWN = "a\x1b[2J\x07\x9b\u202eb", r"a\x1b[2J\x07\x9b\u202eb"
PROGRAM = f'enum E = {{"{NAME}", z}}; var c in E; var m[E, 1..2] in E; m["{NAME}", 1] = c;'
IS_FIRST = f'c = "{NAME}";'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / f"{NAME}.csv").write_text(f"name,x\n{NAME},?\n")
    (tmp_path / f"{NAME}.clp").write_text(f"{PROGRAM} param p = 1; {IS_FIRST}")
    return tmp_path


def assert_spelt_out(done):
    text = done.stdout + done.stderr
    assert SHOWN in text
    assert text.replace("\n", "").isprintable()


@pytest.mark.parametrize(
    ("goals", "flags"),
    [
        (IS_FIRST, []),
        (f"param p = 1; {IS_FIRST}", ["-d", f"{NAME}.csv"]),
        (f"prefer({IS_FIRST[:-1]}); c = z;", []),
        (f"{IS_FIRST} c = z;", ["--explain", "--trace"]),
        (f'c = "{NAME}x";', []),
        ("param t[E];", ["-d", f"t={NAME}.csv"]),
        ("", ["-d", f"{NAME}.json"]),
        ("", ["-s", NAME]),
        ("", [NAME]),
    ],
)
def test_a_solve(goals, flags, folder):
    assert_spelt_out(commands.clpgenet("-", *flags, stdin=PROGRAM + goals, cwd=folder))


def test_the_repl(folder):
    typed = [f":load {NAME}.clp", f":data {NAME}.csv", "c", "m", ":solve", ":next", ":all"]
    typed += [":show", f':show c = "{NAME}"', ":list", ":domains", f":save {NAME}2.clp"]
    typed += [f":output {NAME}.json", "c = z", ":why", f":{NAME}"]
    assert_spelt_out(commands.clpgenet(stdin="\n".join(typed), cwd=folder))


@pytest.mark.parametrize(
    "words",
    [
        [f"{NAME}.clp", "--chart", "a.svg", "--plot", "b.svg"],
        ["compare", f"{NAME}.clp", "-sfd", "--runs=1", "--sweep", f'p="{NAME}",z', "--plot=a.svg"],
    ],
)
def test_a_picture_is_well_formed(words, folder):
    done = commands.clpgenet(*words, cwd=folder)
    assert done.returncode == 0
    assert_spelt_out(done)
    for path in {folder / "a.svg", *folder.glob("*.svg")}:
        assert ElementTree.parse(path).getroot().tag.endswith("svg")
        assert SHOWN in path.read_text()


def test_a_line_end_in_a_name_forges_no_line():
    done = commands.clpgenet("-", stdin=r'enum E = {"a\nunsat"}; var c in E;')
    assert done.stdout == "c = a unsat\nsat\n"


def test_programs_get_the_name_itself():
    assert commands.answer("-", stdin=PROGRAM + IS_FIRST)["solutions"][0]["c"] == NAME
    with pytest.raises(clpgenet.ClpError) as caught:
        clpgenet.solve(f'{PROGRAM} c = "{NAME}x";')
    assert (NAME in caught.value.message, SHOWN in str(caught.value)) == (True, True)


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "json"])
def test_half_a_surrogate_pair_is_written(suffix, tmp_path):
    (tmp_path / "e.json").write_text(json.dumps({"E": ["a\ud800"]}))
    words = ["-", "-d", "e.json", "-o", f"a.{suffix}"]
    done = commands.clpgenet(*words, stdin="enum E; var c in E;", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
