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


@pytest.mark.parametrize("command", [["contact"], ["study", "--sweep", "pinion.teeth=18,19"]])
@pytest.mark.parametrize(("design", "table"), [("a.toml", "gearbox"), ("a.csv", "./a.csv")])
def test_a_table_replaces_an_older_table_but_no_design(run, command, design, table):
    stored = [gc.save_design(PAIR, name).read_bytes() for name in (design, table)]
    assert "would overwrite" in run(*command, design, "--csv", table, status=2).stderr
    assert [Path(name).read_bytes() for name in (design, table)] == stored
    Path("table.txt").touch()
    for _ in range(2):
        run(*command, design, "--csv", "table.txt")
    assert Path("table.txt").read_text().startswith("pinion")


def test_a_folder_in_place_of_a_file_is_named(run):
    Path("out").mkdir()
    assert "out: it is a folder" in run("contact", "convex-spur", "--csv", "out", status=1).stderr


def test_a_build_names_the_files_that_an_earlier_one_left(run):
    build = "build", "spur", "-o", "out", "--no-report", "--format"
    run(*build, "stl,svg")
    Path("out/mine.stl").write_text("mine")
    assert "earlier build" not in run(*build, "stl,svg").stdout
    assert "holds gear.svg from an earlier build" in run(*build, "stl").stdout


@pytest.mark.parametrize("write", [gc.export, gc.build, gc.save_design])
def test_swapped_arguments_are_refused_in_words(write):
    with pytest.raises(gc.DesignError, match=r"second argument|Expected a gear"):
        write("pair.step", PAIR)
