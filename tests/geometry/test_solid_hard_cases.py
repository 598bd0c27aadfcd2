"""Designs that commonly break gear generators, measured on the solid."""

import math
import re
from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest
import trimesh
from sweeps.gears import deviation_of
from sweeps.probes import corners, is_level, radii, surface_points, through_step

import gearcad as gc


def test_six_teeth_are_deeply_undercut_but_stand_on_the_root():
    solid = through_step(gc.export, gc.SpurGear(module=0.5, teeth=6, face_width=3))

    def thickness(radius):
        circle = cq.Edge.makeCircle(radius)
        return sum(edge.Length() for edge in solid.intersect(circle).Edges()) / 6

    assert thickness(1.5) == pytest.approx(math.pi / 4, abs=1e-3)
    assert 0.3 < thickness(1.15) < 0.75 * thickness(1.5)
    assert radii(corners(solid)).min() == pytest.approx(0.875)


def test_a_huge_gear_whose_undercut_sets_in_beside_its_chamfer_keeps_to_the_sweep():
    """The blade ends 5 µm short of the singular point, and a chamfer sinks it."""
    sine = math.sin(math.radians(20))
    dedendum = 10 * sine**2 + 0.25 * (1 - sine) - 1e-4
    gear = gc.SpurGear(module=50, teeth=20, face_width=200, dedendum=dedendum, root_radius=0.25)
    solid = gc.solid(replace(gear, chamfer=5))
    points = surface_points(solid, 400)
    points = points[np.abs(points[:, 2]) < 95]
    assert solid.isValid() and len(points) > 50
    assert np.abs(deviation_of(gear, points)).max() < 1.2e-4


def test_a_pointed_cutter_is_refused():
    with pytest.raises(gc.DesignError, match="cutter to a point"):
        gc.solid(gc.SpurGear(module=2, teeth=4, pressure_angle=60, face_width=5))


def test_a_pointed_tooth_is_refused_with_the_largest_addendum_that_works():
    gear = gc.SpurGear(module=2, teeth=8, profile_shift=0.8, face_width=5)
    with pytest.raises(gc.DesignError, match="pointed") as refusal:
        gc.solid(gear)
    largest = float(re.search(r"addendum of at most (\d+\.\d+)", str(refusal.value))[1])
    through_step(gc.export, replace(gear, addendum=largest))
    with pytest.raises(gc.DesignError, match="pointed"):
        gc.solid(replace(gear, addendum=largest + 0.002))


def test_two_hundred_teeth_are_valid_and_watertight(tmp_path):
    gear = gc.SpurGear(module=1, teeth=200, face_width=10)
    through_step(gc.export, gear)
    gc.export(gear, tmp_path / "gear.stl")
    mesh = trimesh.load_mesh(tmp_path / "gear.stl")
    assert mesh.is_volume
    assert mesh.volume == pytest.approx(math.pi * 100**2 * 10, rel=0.005)


def test_an_odd_tooth_count_keeps_its_mass_on_the_axis():
    solid = through_step(gc.export, gc.SpurGear(module=2, teeth=13, face_width=10))
    assert solid.Center().toTuple() == pytest.approx((0, 0, 0), abs=1e-6)


@pytest.mark.parametrize(
    ("gear", "diameter"),
    [
        (gc.SpurGear(module=3, teeth=8, pressure_angle=14.5, face_width=5), 16.5),
        (gc.SpurGear(diametral_pitch=7, teeth=8, face_width=12.7), 29.0286 - 2.5 * 25.4 / 7),
        (
            gc.HelicalGear(module=3, teeth=12, helix_angle=30, profile_shift=0.09809, face_width=9),
            34.658,
        ),
    ],
    ids=["14.5 degrees", "diametral pitch", "shifted helical"],
)
def test_root_diameter(gear, diameter):
    points = corners(through_step(gc.export, gear))
    assert 2 * radii(points).min() == pytest.approx(diameter, abs=5e-4)


def test_a_helical_rack_has_the_transverse_pitch():
    points = corners(
        through_step(gc.export, gc.Rack(module=3, teeth=6, face_width=20, helix_angle=10))
    )
    tips = np.sort(points[np.isclose(points[:, 0], 3) & (points[:, 2] > 0), 1])
    assert len(tips) == 12
    assert np.diff(tips[::2]) == pytest.approx(9.5702, abs=5e-5)


WORM = gc.Worm(module=1, pitch_diameter=12, length=8, bore=4)


@pytest.mark.parametrize(
    "gear",
    [
        gc.SpurGear(module=1, teeth=12, face_width=8, bore=4),
        gc.SphericalGear(module=1, teeth=20, face_width=8, bore=4),
        gc.ConicalGear(module=1, teeth=20, face_width=8, cone_angle=3, bore=4),
        gc.HelicalGear(module=1, teeth=15, face_width=5, helix_angle=30, herringbone=True, bore=4),
        WORM,
        gc.WormWheel(worm=WORM, teeth=20, face_width=4, bore=4),
    ],
    ids=lambda gear: gear.kind,
)
def test_step_has_plane_ends_and_a_cylindrical_bore(gear):
    solid = through_step(gc.export, gear)
    width = gear.length if gear.kind == "worm" else gear.face_width
    ends = [face for face in solid.Faces() if is_level(face)]
    assert [len(face.innerWires()) for face in ends] == [1, 1]
    assert all(face.normalAt().z * face.Center().z > 0 for face in ends)
    (bore,) = (face for face in solid.Faces() if radii(corners(face)).max() < 2.001)
    assert bore.geomType() == "CYLINDER"
    assert bore.Area() == pytest.approx(4 * math.pi * width)
    assert not solid.isInside((0, 0, 0))
    assert solid.isInside((2.1, 0, 0))


def test_a_herringbone_rack_has_its_groove_all_round():
    keys = {"module": 1, "teeth": 3, "helix_angle": 25, "herringbone": True}
    grooved = gc.solid(gc.Rack(**keys, face_width=6, center_gap=1.5))
    length, height = 3 * math.pi / math.cos(math.radians(25)), 3
    halves = gc.solid(gc.Rack(**keys, face_width=4.5)).Volume()
    assert grooved.isValid()
    assert grooved.Volume() == pytest.approx(halves + 1.5 * (length - 0.5) * (height - 0.5))
