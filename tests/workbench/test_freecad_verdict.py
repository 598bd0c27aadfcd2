"""FreeCAD gives the verdict of `check`."""

from pathlib import Path

import pytest
from running_pairs import pom_pair

import gearcad as gc


@pytest.mark.slow
def test_a_pair_has_the_verdict_and_the_cure_of_check(freecad, tmp_path, run):
    script = Path(__file__).with_name("verdict_script.py").read_text(encoding="utf-8")
    found = freecad(script, tmp_path)
    for tilt in (2, 0):
        key = "assembly.vertical_misalignment"
        checked = gc.check(gc.load_design("tilted-spur", {key: tilt}))
        first_line = run("check", "tilted-spur", f"--set={key}={tilt}").stdout.splitlines()[0]
        assert found[f"{tilt}°"] == {
            "runs": [tilt == 0, tilt == 0, True],
            "verdict": first_line,
            "warnings": [item.message for item in checked.warnings],
        }


@pytest.mark.slow
def test_a_pair_keeps_its_spectrum_and_its_lubricant(freecad, tmp_path):
    steps = [{"torque": 3, "share": 0.1}, {"power": 0.1, "speed": 900, "share": 0.9}]
    load = gc.Load(spectrum=steps, speed=2900, life=100, ambient_temperature=0)
    path = gc.save_design(gc.Design(pom_pair(), load=load), tmp_path / "hot.toml")
    script = Path(__file__).with_name("running_script.py").read_text(encoding="utf-8")
    found = freecad(script, tmp_path)
    assert found["same load"]
    for lubricant, runs in (("dry", False), ("grease", True)):
        losses = gc.check(gc.load_design(path, {"load.lubricant": lubricant})).pair.losses
        assert found[lubricant] == [runs, pytest.approx(losses.efficiency)]
