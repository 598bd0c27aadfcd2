"""The command line, as a user runs it."""

import csv
import json
from pathlib import Path

import pytest
from published import TEMPLATES

import gearcad as gc


def test_build_writes_gears_assembly_and_report(run):
    run("build", "spherical-pair")
    names = {path.name for path in Path("outputs/spherical-pair").iterdir()}
    assert names == {
        "pinion.step",
        "pinion.stl",
        "wheel.step",
        "wheel.stl",
        "assembly.step",
        "report.html",
    }


def test_build_takes_a_folder_and_formats(run):
    result = json.loads(
        run("build", "spur", "-o", "out", "--format", "brep,png", "--no-report", "--json").stdout
    )
    assert sorted(result["files"]) == sorted(map(str, Path("out").iterdir()))
    assert {Path(name).name for name in result["files"]} == {"gear.brep", "picture.png"}


def test_set_changes_the_design(run):
    result = run(
        "check",
        "spherical-pair",
        "--set",
        "pinion.teeth=40",
        "--set",
        "wheel.form=concave",
        "--json",
    )
    assert json.loads(result.stdout)["pair"]["center_distance"] == 176


def test_contact_includes_the_stop_angle_and_writes_csv(run):
    result = json.loads(
        run("contact", "convex-spur", "--angles=-4:2:3", "--csv", "path.csv", "--json").stdout
    )
    assert [step["pinion_angle"] for step in result["path"]] == [-4, -1, 2]
    rows = list(csv.DictReader(Path("path.csv").read_text().splitlines()))
    assert [float(row["pinion_z"]) for row in rows] == pytest.approx(
        [s["pinion"]["z"] for s in result["path"]]
    )


def test_contact_cross_check_keeps_standard_output_clean(run):
    assert json.loads(run("contact", "convex-spur", "--cross-check", "--json").stdout)[
        "cross_check"
    ]["agrees"]


def test_text_output(run):
    assert "Pitch diameter" in run("check", "worm-drive").stdout
    assert "True contact ratio" in run("contact", "spherical-pair").stdout
    assert "warning: " in run("check", "undercut-study").stdout
    assert [line.split()[0] for line in run("templates").stdout.splitlines()] == TEMPLATES


@pytest.mark.parametrize("name", ["mine.toml", "mine.json"])
def test_new_starts_a_file_and_never_overwrites_one(run, name):
    run("new", "helical-pair", name)
    assert gc.load_design(name) == gc.load_design("helical-pair")
    assert "already exists" in run("new", "spur", name, status=2).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("check sperical-pair", "Did you mean spherical-pair"),
        ("check spur --set gear.profile_shfit=0.5", "Did you mean profile_shift"),
        ("check spur --set teeth", "KEY=VALUE"),
        ("check spur --set pinion.teeth=9", "gear"),
        ("contact spur", "two gears"),
        ("contact spherical-pair --angles=0:1:0", "step"),
        ("contact spherical-pair --angles=0:1e9:1e-3", "limit"),
        ("contact spherical-pair --compound nan", "compound"),
        ("build spur --format stpe", "Did you mean step"),
        ("build spur --tolerance 1e-9", "tolerance"),
        ("build spur --format step --tolerance 0.1", "tolerance applies to"),
        ("build spur --cross-check", "two gears"),
    ],
)
def test_bad_input_has_status_2_and_writes_nothing(run, arguments, message):
    result = run(*arguments.split(), status=2)
    assert message in result.stderr and not result.stdout
    assert not list(Path().iterdir())
