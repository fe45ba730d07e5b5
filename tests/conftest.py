import signal

import pytest

from clpgenet.api import registry

# A background job ignores Ctrl-C, and would pass that on to the commands under test.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def _private_state(tmp_path_factory, monkeypatch):
    """No test touches the user's cache or history, or leaves a plug-in behind."""
    home = tmp_path_factory.getbasetemp()
    monkeypatch.setenv("XDG_CACHE_HOME", str(home / "cache"))
    monkeypatch.setenv("XDG_STATE_HOME", str(home / "state"))
    yield
    registry.registered.clear()
