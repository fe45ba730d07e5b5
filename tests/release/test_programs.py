import re
from pathlib import Path

import pytest

from tests.release import observations as seen
from tests.release.observations import SITE, recorded

NETWORKS = recorded("networks")


@pytest.mark.parametrize(("release", "example", "expected"), seen.each_recorded("examples"))
def test_a_program_has_its_answer(release, example, expected):
    assert seen.example_answer(example, release) == expected


@pytest.mark.parametrize(("name", "expected"), recorded("language", "0.2.0").items())
def test_a_form_of_the_language_has_its_meaning(name, expected):
    assert seen.language_answer(name) == expected


@pytest.mark.parametrize("program", NETWORKS["genet"])
@pytest.mark.parametrize("solver", NETWORKS)
def test_a_seed_repeats_its_cycles_moves_and_removals(solver, program):
    assert seen.network_counts(program, solver) == NETWORKS[solver][program]


def words_that_the_language_knows():
    """So that a keyword or a constraint is tried as a name from the day that it is added."""
    grammar = (Path(__file__).parents[2] / "grammar" / "clp.lark").read_text(encoding="utf-8")
    constraints = (SITE / "clpgenet" / "model" / "constraints").glob("[a-z]*.py")
    return {*re.findall(r'"([a-z_]+)"', grammar), *(path.stem for path in constraints)}


@pytest.mark.parametrize(("use", "reserved"), recorded("reserved").items())
def test_no_new_word_is_reserved(use, reserved):
    words = {*seen.WORDS, *words_that_the_language_knows()} - set(reserved)
    assert seen.refused_words(use, sorted(words)) == []
