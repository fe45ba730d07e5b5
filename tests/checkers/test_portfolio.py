"""`auto` on several threads: whichever search answers, the answer is right."""

import threading
from random import Random
from time import sleep

import pytest

import clpgenet
from clpgenet.checkers.portfolio import auto, machine, team
from clpgenet.checkers.portfolio.complete_worker import CompleteWorker
from clpgenet.checkers.portfolio.local_worker import LocalWorker
from clpgenet.checkers.portfolio.race import race
from clpgenet.checkers.portfolio.worker import RefutedError
from clpgenet.search.protocol import Request
from clpgenet.source.deadline import Deadline, OutOfTimeError
from tests.support import families
from tests.support.eagerness import everything_early
from tests.support.generator import Generator
from tests.support.harness import assert_agrees

pytestmark = pytest.mark.too_large_to_audit


@pytest.fixture
def winners(monkeypatch):
    """Every check goes to the threads, where the first complete search starts late and the local
    ones never. Gives the complete searches that settled one."""
    won, take_turn = [], CompleteWorker.take_turn

    def handicapped(worker, request):
        checker = worker.checker()
        if checker.options.seed < 1_000_000:
            sleep(0.005)
            request.deadline.check()
        try:
            work = take_turn(worker, request)
        except RefutedError:
            won.append(checker)
            raise
        won.extend([checker] * (worker.job.incumbent.best.finder is worker))
        return work

    monkeypatch.setattr(CompleteWorker, "take_turn", handicapped)
    monkeypatch.setattr(team, "_OPENING", 0)
    monkeypatch.setattr(auto, "_FURTHER_DELAY", (0, 0))
    monkeypatch.setattr(auto.LcgChecker, "is_loaded", True)
    monkeypatch.setattr(auto.Admission, "wants_the_network", lambda *_: False)
    monkeypatch.setattr(LocalWorker, "is_ready", lambda _: False)
    return won


def reserves_among(winners):
    return {side for side in winners if side.options.seed > 1_000_000}


@pytest.mark.parametrize("workers", [2, 5])
def test_the_reserves_agree_with_brute_force(workers, winners):
    for seed in range(25):
        known = Generator(Random(seed), variables=3).whole_program(seed % 3 > 0)
        assert_agrees(known, "auto", workers=workers)
    assert reserves_among(winners)


@pytest.mark.parametrize("family", [families.schedule, families.tour, families.knapsack])
def test_searches_that_follow_each_other_reach_the_optimum(family, winners, monkeypatch):
    text = family(Random(1), 4).minimised()
    best = clpgenet.solve(text, solver="lcg")
    everything_early(monkeypatch)
    result = clpgenet.solve(text, workers=4)
    assert (result.status, result.objective) == (best.status, best.objective)


def test_an_undone_entry_leaves_the_reserves_too(winners):
    session = clpgenet.Session(workers=3)
    session.add("var x[1..5] in 1..5; alldifferent(x)")
    for _ in range(5):
        session.add("x[1] + x[2] < 3")
        assert session.solve().status == "unsat"
        session.undo()
        assert session.solve().status == "sat"
    assert reserves_among(winners)


def test_no_reserve_is_made_without_the_memory_for_it(winners, monkeypatch):
    monkeypatch.setattr(machine, "memory_bytes", lambda: 100 << 20)
    assert clpgenet.solve("var x[1..5] in 1..4; alldifferent(x);", workers=4).status == "unsat"
    assert winners
    assert not reserves_among(winners)


def endless(request):
    while True:
        request.deadline.check()
        sleep(0.001)


def test_a_race_passes_on_an_error_and_leaves_no_thread():
    threads = threading.active_count()
    with pytest.raises(ZeroDivisionError):
        race([endless, lambda _: 1 // 0, endless], Request(True, Deadline()))
    with pytest.raises(OutOfTimeError):
        race([endless, endless], Request(True, Deadline(0.01)))
    assert threading.active_count() == threads
