"""Every wall of the re-imported STEP lies within a micrometre of its cutter's sweep."""

import math
from dataclasses import replace

import numpy as np
import pytest
from sweeps.gears import cut, deviation_of
from sweeps.probes import corners, is_level, radii, surface_points, through_step

import gearcad as gc

MICRON = 1e-3


def sphere(teeth, sphere_angle=20, **keys):
    return gc.SphericalGear(module=4, teeth=teeth, sphere_angle=sphere_angle, **keys)


def ring(**keys):
    return gc.InternalGear(module=2, face_width=10, **keys)


GEARS = {
    # The five gears drawn in Li-Chi Zhao, Mathematical Model and Contact Analysis of Spherical
    # Gears (National Chiao Tung University, 2005).
    "convex 36": sphere(36),
    "concave 36": sphere(36, 15, form="concave"),
    "convex 18, undercut at the ends": sphere(18),
    "convex 18 at 14.5": sphere(18, pressure_angle=14.5),
    "concave 18 at 14.5, undercut in the middle": sphere(18, pressure_angle=14.5, form="concave"),
    "swung convex": sphere(18, generation="swung", backlash=0.1),
    "swung concave": sphere(
        14, 15, generation="swung", form="concave", sphere_radius=50, profile_shift=0.1
    ),
    "shifted spur": gc.SpurGear(module=3, teeth=12, face_width=9, profile_shift=0.6, backlash=0.1),
    "undercut spur": gc.SpurGear(module=0.5, teeth=6, face_width=3),
    "sharp cutter": gc.SpurGear(module=2, teeth=10, face_width=5, root_radius=0),
    "fully rounded cutter": gc.SpurGear(module=2, teeth=14, face_width=5, pressure_angle=25),
    "stub teeth": gc.SpurGear(diametral_pitch=7, teeth=8, face_width=12, addendum=0.8, dedendum=1),
    "module 50": gc.SpurGear(module=50, teeth=14, face_width=100),
    "150 teeth": gc.SpurGear(module=2, teeth=150, face_width=10),
    "steep helix": gc.HelicalGear(
        module=1.5, teeth=22, face_width=12, pressure_angle=14, helix_angle=40
    ),
    "left helix, undercut": gc.HelicalGear(
        module=2, teeth=8, face_width=30, helix_angle=15, hand="left", backlash=0.1
    ),
    "transverse helix": gc.HelicalGear(
        module=2, teeth=12, face_width=12, helix_angle=25, module_system="transverse",
        profile_shift=0.3,
    ),
    "left transverse helix": gc.HelicalGear(
        module=2, teeth=9, face_width=12, helix_angle=35, module_system="transverse", hand="left"
    ),
    "herringbone": gc.HelicalGear(
        module=1, teeth=15, face_width=5, helix_angle=30, herringbone=True, bore=4
    ),
    "conical, undercut at one end": gc.ConicalGear(module=2, teeth=16, face_width=12, cone_angle=8),
    "conical, reversed": gc.ConicalGear(
        module=2, teeth=20, face_width=10, cone_angle=-5, profile_shift=0.3
    ),
    "ring": ring(teeth=50, cutter_teeth=25, root_radius=0.2, backlash=0.5),
    "helical ring": ring(
        teeth=40, cutter_teeth=22, root_radius=0.15, helix_angle=25, profile_shift=0.3
    ),
    "left transverse ring": ring(
        teeth=44, cutter_teeth=28, root_radius=0.1, helix_angle=15, hand="left",
        module_system="transverse", outer_diameter=110, backlash=0.1,
    ),
    "rack": gc.Rack(module=2, teeth=7, face_width=10, height=12, backlash=0.1, profile_shift=0.2),
    "fully rounded rack": gc.Rack(module=2, teeth=4, face_width=10, pressure_angle=25),
    "helical rack": gc.Rack(module=3, teeth=10, face_width=20, helix_angle=10),
    "herringbone rack": gc.Rack(
        module=2, teeth=5, face_width=20, helix_angle=30, hand="left", herringbone=True,
        module_system="transverse",
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", GEARS)
def test_walls_follow_the_sweep(name, figure):
    gear = GEARS[name]
    solid = through_step(gc.export, gear)
    points = surface_points(solid, 1200 if name.startswith("swung") else 4000)
    worst = np.abs(deviation_of(gear, points)).max()
    figure("microns", worst / MICRON)
    assert worst < MICRON

    width = gear.face_width or 2 * (gear.sphere_radius or 2 * gear.teeth) * math.sin(
        math.radians(gear.sphere_angle)
    )
    ends = sorted(face.Center().z for face in solid.Faces() if is_level(face))
    assert ends == pytest.approx([-width / 2, width / 2], abs=1e-6)


@pytest.mark.parametrize(
    "gear",
    [
        gc.HelicalGear(
            module=2, teeth=12, face_width=20, helix_angle=30, hand="left", herringbone=True,
            center_gap=4, bore=8,
        ),
        ring(
            teeth=36, cutter_teeth=22, root_radius=0.15, helix_angle=30, herringbone=True,
            center_gap=4,
        ),
    ],
    ids=["external", "ring"],
)  # fmt: skip
def test_herringbone_with_a_gap(gear, figure):
    solid = through_step(gc.export, gear)
    points = surface_points(solid, 4000)
    in_gap = np.abs(points[:, 2]) < 2 + 1e-6
    worst = np.abs(deviation_of(gear, points[~in_gap])).max()
    figure("microns", worst / MICRON)
    assert worst < MICRON

    levels = sorted(face.Center().z for face in solid.Faces() if is_level(face))
    assert levels == pytest.approx([-gear.face_width / 2, -2, 2, gear.face_width / 2])
    floor = points[np.abs(points[:, 2]) < 2 - 1e-6]
    assert len(floor) > 0
    assert cut(gear, floor)[0].min() > 0.2  # the groove lets the cutter run out


CONVEX, HELICAL = sphere(12, 15), GEARS["steep helix"]


@pytest.mark.parametrize(
    ("gear", "mistake"),
    [
        (CONVEX, {"backlash": 0.004}),
        (CONVEX, {"profile_shift": 0.0005}),
        (CONVEX, {"pressure_angle": 20.03}),
        (CONVEX, {"root_radius": 0.375}),
        (CONVEX, {"dedendum": 1.2505}),
        (CONVEX, {"addendum": 0.9995}),
        (CONVEX, {"generation": "swung"}),
        (HELICAL, {"helix_angle": 40.005}),
        (HELICAL, {"hand": "left"}),
        (GEARS["ring"], {"cutter_teeth": 28}),
        (GEARS["helical rack"], {"module_system": "transverse"}),
    ],
    ids=lambda value: "".join(value) if isinstance(value, dict) else value.kind,
)
def test_the_sweep_catches_a_slightly_wrong_gear(gear, mistake):
    points = surface_points(gc.solid(replace(gear, **mistake)), 1500)
    assert np.abs(deviation_of(gear, points)).max() > 1.5 * MICRON


def test_the_sweep_reads_a_known_thinning():
    """Backlash j takes j/2 · cos α off each flank, along its normal, and nothing off the root."""
    gear = gc.SpurGear(module=2, teeth=24, face_width=5)
    points = surface_points(gc.solid(replace(gear, backlash=0.1)))
    clearance, radius = cut(gear, points)[0], radii(points)
    on_flank = (radius > 23) & (radius < 25.99)
    assert clearance[on_flank] == pytest.approx(0.05 * math.cos(math.radians(20)), abs=1e-4)
    assert radii(corners(gc.solid(gear))).min() == pytest.approx(radius.min(), abs=1e-4)
