"""Searches with the auditor on."""

from random import Random

import pytest

from clpgenet.checkers.complete.loading import variables
from tests.support import families
from tests.support.audit.definitions import DEFINITIONS
from tests.support.audit.examples import EXAMPLES
from tests.support.generator import Generator
from tests.support.harness import program
from tests.support.searches import assignments, finish, search_of


@pytest.mark.parametrize(
    "kind",
    [kind for kind in DEFINITIONS if kind.__name__ in EXAMPLES],
    ids=lambda kind: kind.__name__,
)
def test_each_propagator(kind, audit):
    finish(search_of(EXAMPLES[kind.__name__]))
    assert audit.seen[kind] > 0


@pytest.mark.parametrize("family", families.FAMILIES)
def test_no_clause_excludes_a_known_solution(family, audit):
    text = family(Random(1), 4).minimised()
    first, *_, best = 2 * finish(search_of(text, "fd"))
    audit.known += [first.assignment, best.assignment]
    assert finish(search_of(text))[-1].objective == best.objective


def test_weakened_literals_minimised_clauses_and_deletion(audit):
    text = families.elements(Random(0), 4).minimised()
    audit.known += assignments(text, "fd")[-1:]
    search = search_of(text)
    inner = search.checker.engine.search
    inner.forgetting.room = 20
    finish(search)
    assert min(inner.analysis.minimised, inner.forgetting.deleted) > 0
    assert all(audit.seen[kind] for kind in ("weakened", "clause", "learned", "witnessed"))


def test_nogoods_keep_the_solutions_that_are_still_to_come(audit):
    text = program("queens")
    audit.known += assignments(text, "lcg")[::10]
    assert len(finish(search_of(text, "fd"))) == 92
    assert min(audit.seen["nogood"], audit.seen["witnessed"]) > 0


@pytest.mark.parametrize("most_encoded", [0, variables.MOST_ENCODED])
def test_generated_programs(most_encoded, audit, monkeypatch):
    monkeypatch.setattr(variables, "MOST_ENCODED", most_encoded)
    for seed in range(100):
        known = Generator(Random(seed), variables=4).whole_program()
        audit.known[:] = sorted(known.solutions)[-2:]
        assert len(finish(search_of(known.text))) == len(known.solutions)
