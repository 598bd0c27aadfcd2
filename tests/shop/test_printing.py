"""Printer allowances, 3MF, and a real slicer."""

import json
import re
import subprocess
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh
from kinds import KINDS
from published import codes

import gearcad as gc


def test_print_adds_its_allowances_and_says_so(run):
    arguments = ("build", "spherical-pair", "--format", "stl", "--no-report", "--json")
    result = json.loads(run(*arguments, "--print", "fdm", "--set", "pinion.bore=30").stdout)
    pinion = result["gears"]["pinion"]
    assert result["pair"]["backlash"] == pytest.approx(0.16 + 0.3)
    assert (pinion["bore"], pinion["keyway"]["width"], pinion["chamfer"]) == (30.2, 8.2, 0.3)
    assert "backlash 0.08 to 0.23 mm, bore 30 to 30.2 mm" in result["notes"][0]
    points = trimesh.load_mesh(result["files"][0]).vertices
    bottom, top = (np.hypot(*points[points[:, 2] == z, :2].T).min() for z in (-20, 20))
    assert (bottom, top) == pytest.approx((15.4, 15.1), abs=1e-4)


@pytest.mark.parametrize(
    ("process", "expected"), [("fdm", {"too_fine_to_print"}), ("resin", set())]
)
def test_fine_teeth_are_a_warning(run, process, expected):
    changes = [f"--set=gear.{change}" for change in ("module=0.5", "teeth=120")]
    result = run(
        "build", "spur", *changes, "--print", process, "--format=stl", "--no-report", "--json"
    )
    assert codes(json.loads(result.stdout)) == expected


def test_3mf_parts_are_named_and_lie_apart_on_the_bed(tmp_path):
    with zipfile.ZipFile(
        gc.export(gc.load_design("rack-pinion"), tmp_path / "plate.3mf")
    ) as archive:
        model = ElementTree.fromstring(archive.read("3D/3dmodel.model"))
    parts = model.findall(".//{*}object")
    assert model.get("unit") == "millimeter"
    assert [part.get("name").split()[-1] for part in parts] == ["pinion", "wheel"]
    first, second = (
        np.array([[float(v.get(k)) for k in "xyz"] for v in part.findall(".//{*}vertex")])
        for part in parts
    )
    assert first[:, 2].min() == second[:, 2].min() == 0
    assert first[:, 0].max() < second[:, 0].min()


@pytest.fixture
def slicer(program, tmp_path):
    def call(*arguments):
        command = [program("prusa-slicer"), "--datadir", tmp_path / "settings", *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    return call


@pytest.mark.parametrize("name", KINDS)
def test_prusaslicer_finds_the_meshes_manifold(name, slicer, tmp_path):
    files = [
        gc.export(KINDS[name], tmp_path / f"gear.{kind}", process="resin")
        for kind in ("stl", "3mf")
    ]
    info = slicer("--info", *files)
    assert re.findall(r"manifold = (\w+)", info) == ["yes", "yes"]
    assert not re.search("removed|reversed|fixed|open_edges", info)
    volumes = [float(volume) for volume in re.findall(r"volume = ([\d.]+)", info)]
    assert volumes == pytest.approx([trimesh.load_mesh(files[0]).volume] * 2, rel=1e-3)


def test_prusaslicer_slices_a_plate(slicer, tmp_path):
    pair = gc.Pair(
        *(gc.SpurGear(module=1.5, teeth=teeth, face_width=4, bore=5) for teeth in (18, 25))
    )
    slicer(
        "--export-gcode",
        "-o",
        tmp_path / "plate.gcode",
        gc.export(pair, tmp_path / "plate.3mf", process="fdm"),
    )
    assert (tmp_path / "plate.gcode").read_text().count(";LAYER_CHANGE") > 10
