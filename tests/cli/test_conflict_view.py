from clpgenet import Result
from clpgenet.cli.conflict_view import conflict_text
from clpgenet.source.places import Source
from tests.support.commands import answer, clpgenet

CHAIN = "var x[1..30] in 0..99;\nx[1] > 0;\n  forall i in 1..29: x[i] < x[i + 1];\nx[30] < 30;"


def shown(lines, *texts):
    goals = [{"file": "f", "line": line, "text": f"g{n}"} for n, line in enumerate(lines)]
    result = Result("unsat", conflict=goals, conflict_minimal=True)
    return conflict_text(result, [Source("f", text) for text in texts]).splitlines()[1:]


def test_a_lines_instances_are_folded_and_json_keeps_them(tmp_path):
    (tmp_path / "c.clp").write_text(CHAIN)
    assert clpgenet("c.clp", "--explain", cwd=tmp_path).stdout.splitlines()[1:] == [
        "These 31 goals cannot all hold, and without any one of them the rest can:",
        "  c.clp:2: x[1] > 0",
        "  c.clp:3: 29 goals of forall i in 1..29: x[i] < x[i + 1];",
        "      x[1] < x[2]",
        "      x[2] < x[3]",
        "      x[3] < x[4]",
        "      ... 25 more",
        "      x[29] < x[30]",
        "  c.clp:4: x[30] < 30",
    ]
    assert len(answer("c.clp", "--explain", cwd=tmp_path)["conflict"]) == 31


def test_why_folds_too():
    typed = CHAIN + "\n:why"
    assert "<entry 3>:1: 29 goals of forall i in 1..29:" in clpgenet(stdin=typed).stdout


def test_a_small_conflict_is_listed_in_full():
    assert shown([1] * 12, "a") == [f"  f:1: g{n}" for n in range(12)]


def test_interleaved_lines_are_gathered_and_long_ones_cut():
    lines = shown([1, 2] * 100, "a\n" + "b" * 999)
    assert len(lines) == 12
    assert lines[::6] == ["  f:1: 100 goals of a", f"  f:2: 100 goals of {'b' * 160} ..."]


def test_a_file_that_changed_between_loads_is_not_quoted():
    assert shown([2] * 13, "a\nb", "c")[0] == "  f:2: 13 goals"
