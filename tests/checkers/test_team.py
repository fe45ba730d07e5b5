"""How the searches of `auto` run on, share the time, and wait to be loaded."""

from random import Random

import pytest

import clpgenet
from benchmarks.field.growth import roster
from benchmarks.field.instances import MODELS
from clpgenet.api.registry import new_search
from clpgenet.checkers.portfolio import team
from clpgenet.checkers.portfolio.rounds import Rounds
from clpgenet.checkers.portfolio.shares import Share, judge
from clpgenet.search.observer import Observer
from clpgenet.search.options import Options
from clpgenet.source.deadline import Deadline
from tests.support.harness import model_of

pytestmark = pytest.mark.too_large_to_audit
LAYOUT = (MODELS / "layout.clp").read_text()


def layout(size):
    source = Random(0)
    return {
        name: [[source.randint(1, 9) for _ in range(size)] for _ in range(size)]
        for name in ("flow", "distance")
    }


class Ending(Observer):
    """Does something once the job has lasted so long."""

    def __init__(self, search, seconds, action):
        self.search, self.seconds, self.action = search, seconds, action

    def working(self):
        if self.search.checker.team.job.rounds.elapsed > self.seconds:
            self.action()


def interrupt():
    raise KeyboardInterrupt


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("by_ctrl_c", [False, True])
def test_the_best_is_not_lost_when_a_run_is_cut_short(workers, by_ctrl_c, monkeypatch):
    monkeypatch.setattr(team, "_PAUSE", 10)  # so that only the first solution is reported in time
    search, deadline, found = new_search(Options(workers=workers)), Deadline(), []
    search.add(model_of(LAYOUT, **layout(25)))
    ending = Ending(search, 0.1, interrupt if by_ctrl_c else deadline.expire)
    try:
        found += (own.objective for own in search.run(deadline, None, ending))
    except KeyboardInterrupt:
        assert by_ctrl_c
    else:
        assert search.outcome.limit == "time_limit"
    best = min(own.search.best_cost for own in search.checker.local_workers if own.search)
    assert found == [found[0], best]
    assert search.outcome.objective == best < found[0]


def test_a_search_that_would_take_gigabytes_is_not_loaded_in_a_short_run():
    search, deadline = new_search(Options(workers=1)), Deadline()
    search.add(model_of(LAYOUT, **layout(40)))
    assert list(search.run(deadline, None, Ending(search, 0.2, deadline.expire)))
    assert not search.checker._complete.is_loaded
    assert search.checker.sweeps is None


def test_a_small_program_loads_no_local_search():
    result = clpgenet.solve("var x[1..4] in 1..4; alldifferent(x); maximize x[1] * x[2] + x[3];")
    assert (result.status, result.objective) == ("optimal", 14)
    assert "priced" not in result.stats


def test_one_worker_repeats_an_optimisation_exactly():
    text, params = (MODELS / "roster.clp").read_text(), roster(10, 2, Random(0))

    def run():
        search, deadline = new_search(Options(workers=1, seed=3)), Deadline(1000)
        search.add(model_of(text, **params))
        found = search.run(deadline, None, Ending(search, 0.15, deadline.expire))
        return [own.assignment for own in found], search.statistics()

    first, second = run(), run()
    assert first == second
    assert first[1]["priced"] > 0


def test_time_goes_to_what_gains_and_the_rest_keep_their_floor():
    gaining, idle = Share(), Share(credit=1)
    for _ in range(6):
        for share in (gaining, idle):
            share.charge(1, floor=1)
        gaining.gain = 5
        judge([gaining, idle])
    gaining.used = idle.used = 0
    for share in (gaining, idle):
        share.charge(1, floor=1)
    assert 5 < idle.used / gaining.used < 10
    assert idle.used <= 1


def test_rounds_double_until_the_last_takes_what_is_left():
    unlimited, limited, ends = Rounds(None, 0), Rounds(Deadline(1000), 0), []
    for _ in range(20):
        ends.append(unlimited.end)
        assert unlimited.count(unlimited.end - unlimited.elapsed)
        limited.count(ends[-1] - limited.elapsed)
    assert ends[1:] == pytest.approx([2 * end for end in ends[:-1]])
    assert (unlimited.is_last, limited.is_last) == (False, True)
    assert limited.cooling < unlimited.cooling
    assert 900 < limited.end - limited.now < 1000
