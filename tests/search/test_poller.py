import pytest

from clpgenet.source import poller
from clpgenet.source.deadline import Deadline, OutOfTimeError
from tests.support.searches import Polled


@pytest.mark.parametrize(("seconds", "expected"), [(0, 5), (3600, 1)])
def test_it_checks_at_once_and_then_as_time_passes(seconds, expected, monkeypatch):
    monkeypatch.setattr(poller, "SECONDS_BETWEEN_CHECKS", seconds)
    checks = []
    own = poller.Poller(Polled(lambda: checks.append(None)))
    for _ in range(5):
        own.poll()
    assert len(checks) == expected


def test_it_goes_on_raising(monkeypatch):
    monkeypatch.setattr(poller, "SECONDS_BETWEEN_CHECKS", 3600)
    own = poller.Poller(Deadline(0))
    for _ in range(2):
        with pytest.raises(OutOfTimeError):
            own.poll()
