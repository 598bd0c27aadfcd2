"""Published figures, and the pair that the spherical gear thesis studies. See data/README.md."""

import json
from pathlib import Path

import pytest

import gearcad as gc

DATA = Path(__file__).parent / "data"
ROOT = Path(__file__).parents[1]
TEMPLATES = sorted(path.stem for path in (ROOT / "templates").glob("*.toml"))
_EXAMPLES = json.loads((DATA / "worked_examples.json").read_text())


def example(name):
    return _EXAMPLES[name]["inputs"], _EXAMPLES[name]["printed"]


def printed(value, digits):
    """Equal to a figure that was rounded to so many decimals."""
    return pytest.approx(value, abs=0.51 * 10**-digits)


def thesis_pair(wheel="convex", pressure_angle=20, addendum=1.0, face_width=40, **assembly):
    keys = {
        "module": 4,
        "face_width": face_width,
        "pressure_angle": pressure_angle,
        "addendum": addendum,
    }
    mate = (
        gc.SpurGear(teeth=48, **keys)
        if wheel == "spur"
        else gc.SphericalGear(teeth=48, form=wheel, **keys)
    )
    return gc.Pair(gc.SphericalGear(teeth=36, **keys), mate, **assembly)


def codes(result):
    return {item["code"] for item in result["warnings"]}
