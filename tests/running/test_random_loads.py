"""Seeded random meshes under random lubricants, speeds, materials, peaks and spectra.

`GEARCAD_DRIVES=200 pytest -m "" tests/running/test_random_loads.py` tries that many.
"""

import json
import os
import random
from dataclasses import replace

import pytest

import gearcad as gc
from gearcad.analysis.check import warnings_of
from gearcad.analysis.verdict import runs

TEMPLATES = [
    "bevel-pair", "conical-pair", "convex-spur", "coupling", "crossed-helical", "cycloid-pair",
    "face-gear", "helical-pair", "herringbone-pair", "internal-pair", "planetary", "rack-pinion",
    "shifted-pair", "worm-drive",
]  # fmt: skip
MATERIALS = [
    None,
    "case_hardened",
    "nitrided",
    "grey_iron",
    "bronze",
    "brass",
    "POM",
    "PA66",
    "PLA",
]
CHOICES = {
    "lubricant": ["mineral 32", "PAO", "polyglycol 680", "grease", "dry"],
    "ambient_temperature": [-30, 0, 45],
    "housing_area": [0.01, 1],
    "duty_cycle": [0.05, 0.5],
    "reversing": [True],
    "application_factor": [1.5],
    "friction": [0, 0.1],
}


def random_design(seed):
    rng = random.Random(seed)
    name = TEMPLATES[seed % len(TEMPLATES)]
    torque = 10 ** rng.uniform(-2, 2)
    load = {"torque": torque, "speed": 10 ** rng.uniform(0, 4), "life": 10 ** rng.uniform(0, 5)}
    load |= {key: rng.choice(values) for key, values in CHOICES.items() if rng.random() < 0.3}
    if rng.random() < 0.2:
        del load["torque"]
        load["spectrum"] = [{"torque": torque, "share": 0.1}, {"torque": torque / 3, "share": 0.9}]
    changes = {f"load.{key}": value for key, value in load.items()}
    changes |= {f"{role}.material": rng.choice(MATERIALS) for role in gc.load_design(name).gears}
    return gc.load_design(name, changes)


@pytest.mark.parametrize("seed", range(int(os.environ.get("GEARCAD_DRIVES", len(TEMPLATES)))))
def test_the_allowable_torque_is_where_the_verdict_turns(seed):
    design = random_design(seed)
    rating = gc.rate(design)
    json.dumps(rating, allow_nan=False)
    assert 0 < rating.losses.efficiency <= 1 and rating.verdict == gc.check(design).verdict

    def runs_at(torque):
        return runs(warnings_of(replace(design, load=design.load._with_torque(torque))))

    if rating.allowable_torque:
        assert runs_at(rating.allowable_torque) and not runs_at(1.05 * rating.allowable_torque)
    else:
        assert rating.limited_by.endswith(("temperature", "scuffing")) and not runs_at(1e-6)
