"""Files are written whole or not at all."""

import errno
import os
from pathlib import Path

import pytest

import gearcad as gc

PAIR = gc.Pair(*(gc.SpurGear(module=1, teeth=teeth, face_width=3) for teeth in (18, 20)))


def failing_on_call(function, number, error):
    calls = []

    def wrapper(*arguments):
        calls.append(arguments)
        if len(calls) == number:
            raise error
        return function(*arguments)

    return wrapper


@pytest.mark.parametrize(
    ("name", "error"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space left on device")),
        ("fsync", KeyboardInterrupt()),
        ("replace", OSError(errno.EROFS, "Read-only file system")),
    ],
)
def test_a_failure_on_the_second_file_leaves_the_first(tmp_path, monkeypatch, name, error):
    before = {tmp_path / f"{role}.stl": role.encode() for role in ("pinion", "wheel")}
    for path, data in before.items():
        path.write_bytes(data)
    monkeypatch.setattr(os, name, failing_on_call(getattr(os, name), 2, error))
    with pytest.raises(type(error), match=getattr(error, "strerror", None)):
        gc.build(PAIR, tmp_path, formats=["stl"], report=False)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_full_disk_is_a_message_and_leaves_no_folder(run, monkeypatch):
    monkeypatch.setattr(
        os, "fsync", failing_on_call(os.fsync, 1, OSError(errno.ENOSPC, "No space left"))
    )
    assert (
        "No space left. Nothing was changed" in run("build", "spur", "--no-report", status=1).stderr
    )
    assert not list(Path().iterdir())


def test_a_file_in_place_of_the_folder_is_kept(run):
    Path("out").write_text("mine")
    assert (
        "cannot write to out" in run("build", "spur", "-o", "out", "--no-report", status=1).stderr
    )
    assert Path("out").read_text() == "mine"
