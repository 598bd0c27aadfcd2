"""`size` for bevel and worm pairs, for an overlap of 1, and under every key of the load."""

import math

import pytest

import gearcad as gc
from gearcad.model.tables import changed_design
from gearcad.tools.size.choices import MODULES


def assert_sound(candidate):
    result = gc.check(candidate.design)
    assert result.verdict.runs and not result.warnings
    assert result.pair.root_safety >= 1.4 and result.pair.flank_safety >= 1.1
    return result


@pytest.mark.parametrize(
    "request_keys",
    [
        {"kind": "bevel", "ratio": 2.5, "power": 5},
        {"kind": "bevel", "ratio": 0.5, "torque": 2, "material": "POM", "lubricant": "grease"},
        {"kind": "bevel", "ratio": 3, "power": 20, "helix_angle": 35, "inch": True},
        {"kind": "worm", "ratio": 20, "power": 2},
        {
            "kind": "worm",
            "ratio": 60,
            "torque": 0.05,
            "wheel_material": "POM",
            "lubricant": "grease",
        },
        {"kind": "worm", "ratio": 10, "power": 3, "standard": "agma", "inch": True},
    ],
)
def test_bevel_and_worm_pairs_pass_and_their_solids_are_valid(request_keys):
    found = gc.size(speed=1450, life=2000, count=2, **request_keys)
    assert len(found.candidates) == 2
    for candidate in found.candidates:
        result = assert_sound(candidate)
        assert result.pair.ratio == pytest.approx(request_keys["ratio"], rel=0.02)
    assert all(gc.solid(gear).isValid() for gear in found.candidates[0].design.gears.values())


def test_the_next_smaller_worm_pair_would_not_do():
    best = gc.size(kind="worm", ratio=20, power=2, speed=1450, count=1).candidates[0]
    scale = MODULES[MODULES.index(best.module) - 1] / best.module
    lengths = ("worm.module", "worm.pitch_diameter", "worm.length", "wheel.face_width")
    changes = {
        path: scale * best.tables[path.split(".")[0]][path.split(".")[1]] for path in lengths
    }
    assert gc.check(changed_design(best.design, changes, "smaller")).warnings


def test_a_worm_pair_meets_a_centre_distance():
    for candidate in gc.size(
        kind="worm", ratio=30, torque=5, speed=1450, center_distance=80
    ).candidates:
        assert assert_sound(candidate).pair.center_distance == 80


@pytest.mark.parametrize("helix_angle", [5, 12, 30])
def test_helical_teeth_overlap_by_a_pitch(helix_angle):
    pairs = gc.size(ratio=3, torque=20, helix_angle=helix_angle, count=2).candidates
    sets = gc.size(ratio=4, outer_diameter=120, helix_angle=helix_angle, count=1).candidates
    for candidate in (*pairs, *sets):
        axial_pitch = math.pi * candidate.module / math.sin(math.radians(helix_angle))
        assert candidate.face_width >= axial_pitch


@pytest.mark.parametrize(
    "load",
    [
        {"torque": 50, "peak_torque": 900},
        {"spectrum": [{"torque": 200, "share": 0.01}, {"torque": 50, "share": 0.99}]},
        {
            "torque": 50,
            "standard": "agma",
            "iso_class": 10,
            "reliability_factor": 1.5,
            "enclosure": "open",
        },
        {"torque": 500, "lubricant": "polyglycol 46", "scuffing_stage": 8},
    ],
)
def test_every_key_of_the_load_counts(load):
    plain = gc.size(
        ratio=3, torque=load.get("torque", 50), speed=3000, life=1000, count=1
    ).candidates[0]
    best = gc.size(ratio=3, speed=3000, life=1000, count=1, **load).candidates[0]
    assert_sound(best)
    assert best.volume > plain.volume


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"kind": "hypoid"}, "kind"),
        ({"kind": "worm", "ratio": 2}, "ratio"),
        ({"kind": "worm", "helix_angle": 10}, "helix_angle"),
        ({"kind": "bevel", "center_distance": 50}, "center_distance"),
        ({"kind": "bevel", "outer_diameter": 50}, "outer_diameter"),
        ({"kind": "bevel", "standard": "agma"}, "standard"),
        ({"material": "POM", "standard": "agma"}, "standard"),
        ({"helix_angle": 1}, "helix_angle"),
    ],
)
def test_what_cannot_be_sized_is_refused(keys, key):
    with pytest.raises(gc.DesignError) as raised:
        gc.size(**{"ratio": 5, "torque": 10} | keys)
    assert raised.value.key == key


@pytest.mark.parametrize(("power", "speed", "distance"), [(7.5, 1450, 72), (20, 3000, 90)])
def test_a_free_search_finds_gears_as_small_as_a_fixed_one(power, speed, distance):
    keys = {"ratio": 3, "power": power, "speed": speed, "count": 1}
    assert gc.size(**keys, center_distance=distance).candidates
    assert gc.size(**keys).candidates[0].center_distance <= distance


def test_teeth_that_slide_too_hard_do_not_end_the_search():
    keys = {"ratio": 1, "power": 16.45, "speed": 8000, "material": "through_hardened", "life": 2000}
    (best,) = gc.size(**keys, count=1).candidates
    assert not gc.check(best.design).warnings
