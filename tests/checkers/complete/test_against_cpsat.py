"""`lcg` on programs that are large enough for it to minimise, delete and restart."""

from collections import Counter
from random import Random

import pytest

import clpgenet
from tests.support import families
from tests.support.searches import finish, search_of

SIZES = {
    families.schedule: 8,
    families.colouring: 13,
    families.tour: 6,
    families.knapsack: 4,
    families.tables: 7,
    families.elements: 5,
    families.arithmetic: 6,
    families.counts: 9,
    families.wide_with_holes: 8,
    families.reified_globals: 5,
}


@pytest.mark.too_large_to_audit
@pytest.mark.parametrize("family", families.FAMILIES)
def test_the_optimum_and_the_bounds_on_either_side_of_it(family):
    happened = Counter()
    for seed in range(2):
        instance = family(Random(seed), SIZES[family])
        peer = clpgenet.solve(instance.minimised(), solver="cpsat", workers=1)
        assert peer.status == "optimal"
        for text, most, expected in [
            (instance.minimised(), None, ("optimal", peer.objective)),
            (instance.at_most(peer.objective), 1, ("sat", None)),
            (instance.at_most(peer.objective - 1), 1, ("unsat", None)),
        ]:
            search = search_of(text, seed=seed)
            inner = search.checker.engine.search
            inner.forgetting.room, inner.brancher.run_unit = 10, 5
            finish(search, most)
            assert (search.outcome.status, search.outcome.objective) == expected
            happened.update(
                minimised=inner.analysis.minimised,
                deleted=inner.forgetting.deleted,
                restarts=inner.restarts,
            )
    assert min(happened.values()) > 0, happened
