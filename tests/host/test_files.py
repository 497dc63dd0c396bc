import os
from pathlib import Path

import pytest

from windtally.errors import UserError
from windtally.files import edit_users_file, write_atomically


def test_a_file_that_excel_holds_is_named_and_left_whole(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "The process cannot access the file")

    (tmp_path / "fleet.csv").write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(UserError, match=r"fleet\.csv.*Excel"):
        write_atomically(tmp_path / "fleet.csv", b"new")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("fleet.csv", b"old")]


def test_a_full_disk_leaves_a_hard_linked_file_as_it_was(tmp_path, monkeypatch):
    failures = [OSError(28, "No space left on device")]

    def fsync(_):
        if failures:
            raise failures.pop()

    (tmp_path / "kept.csv").write_bytes(b"date\nold row\n")
    os.link(tmp_path / "kept.csv", tmp_path / "visits.csv")
    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(UserError, match="No space"):
        edit_users_file(tmp_path / "visits.csv", b"date\na new and longer row\n")
    assert (tmp_path / "kept.csv").read_bytes() == b"date\nold row\n"
