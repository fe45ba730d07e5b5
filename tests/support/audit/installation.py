"""Gives an auditor to each engine that is made in this process."""

from contextlib import contextmanager

import pytest

from clpgenet.checkers.complete import loaded_store
from tests.support.audit.auditor import Auditor, Findings


@contextmanager
def auditing():
    findings = Findings()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(loaded_store, "new_auditor", lambda own: Auditor(findings, own))
        yield findings
    assert not findings.refusals
