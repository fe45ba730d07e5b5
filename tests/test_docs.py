"""The examples in the README and docs/ run, and say what the product says."""

import doctest
import re
import shlex
import shutil

import pytest

from clpgenet.cli.commands import compare, solve
from clpgenet.cli.repl.interpreter import COMMANDS
from clpgenet.language.evaluation.builtins import BUILTINS
from clpgenet.source import limits
from tests.support.commands import answer, clpgenet
from tests.support.harness import PROGRAMS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text()


def blocks_of(path, language):
    return re.findall(rf"```{language}\n(.*?)```", path.read_text(), re.DOTALL)


def blocks(language):
    return [
        pytest.param(block, id=f"{path.stem}-{number}")
        for path in PAGES
        for number, block in enumerate(blocks_of(path, language), 1)
    ]


@pytest.mark.parametrize("block", blocks("clp"))
def test_programs_end_as_their_last_remark_says(block):
    assert f"% {clpgenet('-', stdin=block).stdout.splitlines()[-1]}" == block.splitlines()[-1]


@pytest.mark.parametrize("block", blocks("repl"))
def test_repl_transcripts(block):
    typed = [line.removeprefix("clp> ") for line in block.splitlines() if line.startswith("clp> ")]
    replies = [line for line in block.splitlines() if not line.startswith("clp> ")]
    assert clpgenet(stdin="\n".join(typed)).stdout.splitlines() == replies


@pytest.mark.parametrize("name", ["python", "plugins"])
def test_python_examples(name):
    examples, names = blocks_of(ROOT / "docs" / f"{name}.md", "python"), {}
    for block in examples:
        if not block.startswith(">>>"):
            exec(block, names)
    sessions = "\n".join(block for block in examples if block.startswith(">>>"))
    results = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(sessions, names, name, None, 0)
    )
    assert results.attempted > 0
    assert results.failed == 0


@pytest.mark.parametrize(
    ("line", "last"),
    [
        command
        for path in PAGES
        for block in blocks_of(path, "sh")
        for command in re.findall(r"(?m)^(clpgenet.*programs/.*)(?:\n# (.*))?", block)
    ],
)
def test_commands_end_as_the_remark_under_them_says(line, last, tmp_path):
    shutil.copytree(PROGRAMS, tmp_path / "programs")
    done = clpgenet(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.endswith(f"{last}\n")


def test_the_recipes_quote_their_programs():
    programs = "".join(path.read_text() for path in PROGRAMS.glob("*/*.clp"))
    lines = "".join(blocks_of(ROOT / "docs" / "recipes.md", "text")).splitlines()
    assert [line for line in lines if line not in programs] == []


def test_the_readme_opens_with_real_files_and_their_real_answer():
    folder = PROGRAMS / "duties"
    data, program, console = blocks_of(ROOT / "README.md", "text")[:3]
    command, _, output = console.partition("\n")
    assert [data, program] == [(folder / name).read_text() for name in ("staff.csv", "duties.clp")]
    assert clpgenet(*command.split()[2:], cwd=folder).stdout == output


def test_the_data_example(tmp_path):
    (tmp_path / "g.json").write_text(blocks_of(ROOT / "docs" / "data.md", "json")[0])
    assert (
        len(answer(PROGRAMS / "coloring.clp", "-d", tmp_path / "g.json", "-a")["solutions"]) == 12
    )


def test_the_references_are_whole():
    options = [p.opts[-1] for module in (solve, compare) for p in module.command.params]
    for word in [o for o in options if o[0] == "-" and o != "--version"] + [
        f":{c}" for c in COMMANDS
    ]:
        assert word in page("command-line")
    for name in BUILTINS:
        assert f"`{name}(" in page("language")
    for name in filter(str.isupper, vars(limits)):
        assert f"| {getattr(limits, name):,} |" in page("limits")


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_links(path):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", path.read_text()):
        linked = path.parent / target if target else path
        assert linked.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text())
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
