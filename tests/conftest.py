import os
import signal

import pytest

from clpgenet.api import registry
from clpgenet.source import poller
from tests.support.audit.installation import auditing

# A background job ignores Ctrl-C, and would pass that on to the commands under test.
signal.signal(signal.SIGINT, signal.default_int_handler)
# Tests that count the checks of a deadline, to stop a run at each in turn, must not depend on time.
poller.SECONDS_BETWEEN_CHECKS = 0


@pytest.fixture(autouse=True)
def _private_state(tmp_path_factory, monkeypatch):
    """No test touches the user's cache or history, or leaves a plug-in behind."""
    home = tmp_path_factory.getbasetemp()
    monkeypatch.setenv("XDG_CACHE_HOME", str(home / "cache"))
    monkeypatch.setenv("XDG_STATE_HOME", str(home / "state"))
    yield
    registry.registered.clear()


@pytest.fixture
def audit():
    """Has the complete engine's reasoning checked, and gives the `Findings`."""
    with auditing() as findings:
        yield findings


@pytest.fixture(autouse=True)
def _audit_in_the_checking_build(request):
    is_checking = os.environ.get("CLPGENET_CHECKED") == "1"
    if is_checking and not request.node.get_closest_marker("too_large_to_audit"):
        request.getfixturevalue("audit")
