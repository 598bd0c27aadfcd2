"""Each modification, measured on the re-imported STEP against the unmodified cutter's sweep."""

import math
from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest
from sweeps.gears import cut, deviation_of
from sweeps.probes import corners, is_level, radii, surface_points, through_step

import gearcad as gc

MICRON = 1e-3
SIZE = {"module": 2, "face_width": 10}
SPUR = gc.SpurGear(teeth=18, **SIZE)
HELICAL = gc.HelicalGear(teeth=12, helix_angle=30, **SIZE)
RING = gc.InternalGear(
    teeth=30, cutter_teeth=20, root_radius=0.15, helix_angle=30, hand="left", **SIZE
)
RACK = gc.Rack(teeth=3, helix_angle=20, **SIZE)
CONVEX = gc.SphericalGear(teeth=20, profile_shift=0.2, **SIZE)
each_kind = pytest.mark.parametrize(
    "gear", [SPUR, HELICAL, RING, RACK, CONVEX], ids=lambda gear: gear.kind
)


def flank_relief(gear, **modification):
    """On the upper flanks: the relief along the normal, the depth below the tip, and |z|."""
    solid = through_step(gc.export, replace(gear, **modification))
    points = np.vstack([surface_points(solid, 2000), corners(solid)])
    relief, outside = cut(gear, points)
    on_flank = (-outside < 2.6) & (relief < 0.1) & (-outside > 1e-6)
    at_tip_corner = (np.arange(len(points)) >= len(points) - len(corners(solid))) & (
        np.abs(outside) < 1e-6
    )
    keep = on_flank | (at_tip_corner & (relief < 0.1))
    if gear.kind == "rack":  # there the ends bound the blank too
        keep &= points[:, 0] > -0.6
    assert keep.sum() > 200
    return relief[keep], -outside[keep], np.abs(points[keep, 2])


@each_kind
def test_tip_relief(gear):
    relief, depth, _ = flank_relief(gear, tip_relief=0.03, tip_relief_length=1.2)
    assert relief.max() == pytest.approx(0.03, abs=MICRON)
    assert relief == pytest.approx(0.03 * np.maximum(1 - depth / 1.2, 0) ** 2, abs=MICRON)


@each_kind
def test_lead_crowning(gear):
    relief, _, z = flank_relief(gear, lead_crowning=0.04)
    assert relief.max() == pytest.approx(0.04, abs=MICRON)
    assert relief == pytest.approx(0.04 * (z / 5) ** 2, abs=MICRON)


@pytest.mark.parametrize("gear", [SPUR, HELICAL], ids=lambda gear: gear.kind)
def test_end_relief(gear):
    relief, _, z = flank_relief(gear, end_relief=0.03, end_relief_length=2)
    assert relief.max() == pytest.approx(0.03, abs=MICRON)
    assert relief == pytest.approx(0.03 * np.maximum((z - 3) / 2, 0) ** 2, abs=MICRON)


def test_each_half_of_a_herringbone_is_crowned():
    relief, _, z = flank_relief(replace(HELICAL, herringbone=True), lead_crowning=0.02)
    assert relief == pytest.approx(0.02 * (z / 2.5 - 1) ** 2, abs=MICRON)


def test_reliefs_add_up_over_their_default_lengths():
    relief, depth, z = flank_relief(SPUR, tip_relief=0.02, lead_crowning=0.01, end_relief=0.03)
    expected = 0.02 * np.maximum(1 - depth / 0.8, 0) ** 2 + 0.01 * (z / 5) ** 2
    assert relief == pytest.approx(expected + 0.03 * np.maximum(z - 4, 0) ** 2, abs=MICRON)


@pytest.mark.parametrize("gear", [SPUR, HELICAL, RING, RACK], ids=lambda gear: gear.kind)
def test_tip_chamfer_has_both_legs(gear):
    def near_tip(solid, depth):
        points = corners(solid)
        points = points[points[:, 2] > 4.999]
        height = points[:, 0] if gear.kind == "rack" else radii(points)
        return points[np.abs(np.abs(height - tip) - depth) < MICRON]

    plain = gc.solid(gear)
    heights = corners(plain)[:, 0] if gear.kind == "rack" else radii(corners(plain))
    tip = heights.min() if gear.kind == "internal" else heights.max()
    solid = through_step(gc.export, replace(gear, tip_chamfer=0.2))
    on_tip, on_flank = near_tip(solid, 0), near_tip(solid, 0.2)
    assert len(on_tip) == len(on_flank) == 2 * gear.teeth
    legs = np.linalg.norm(on_tip[:, None] - near_tip(plain, 0), axis=-1).min(axis=1)
    assert legs == pytest.approx(0.2, abs=MICRON)
    assert cut(gear, on_flank)[0] == pytest.approx(0, abs=MICRON)


@pytest.mark.parametrize(
    "gear",
    [
        replace(SPUR, bore=10),
        replace(SPUR, bore=10, chamfer=0.4, chamfer_ends="bottom"),
        HELICAL,
        RING,
        replace(RACK, helix_angle=0),
        replace(SPUR, teeth=12, pressure_angle=25),
        gc.Worm(module=2, starts=3, pitch_diameter=20, length=10, flank="ZI"),
        gc.WormWheel(worm=gc.Worm(module=2, pitch_diameter=24, length=9), teeth=18, face_width=10),
    ],
    ids=["spur", "bottom only", "helical", "internal", "rack", "no root land", "worm", "wheel"],
)
def test_chamfer_moves_the_outline_in_at_45_degrees(gear):
    points = surface_points(through_step(gc.export, replace(gear, chamfer=0.4)), 2000)
    if gear.kind == "rack":  # its ends stay square, so that racks can be joined
        points = points[np.abs(points[:, 1]) < 3 * math.pi - 0.5]
    z = np.abs(points[:, 2]) if gear.chamfer_ends == "both" else -points[:, 2]
    assert (z > 4.6).sum() > 500
    assert -deviation_of(gear, points) == pytest.approx(np.maximum(z - 4.6, 0), abs=MICRON)


def bore_outline(**keys):
    solid = through_step(gc.export, replace(SPUR, **keys))
    (wire,) = solid.faces("<Z").innerWires()
    return wire


@pytest.mark.parametrize(
    ("keys", "width", "depth"),
    [
        ({"bore": 20, "keyway": True}, 6, 2.8),  # ISO/R 773
        ({"bore": 12, "keyway": True}, 4, 1.8),
        ({"bore": 20, "keyway": gc.Keyway(width=5, depth=1.5)}, 5, 1.5),
    ],
)
def test_keyway(keys, width, depth):
    wire, radius = bore_outline(**keys), keys["bore"] / 2
    floor = corners(wire.edges(">X"))
    assert floor[:, 0] == pytest.approx(radius + depth, abs=1e-6)
    assert sorted(floor[:, 1]) == pytest.approx([-width / 2, width / 2], abs=1e-6)
    assert np.abs(corners(wire)[:, 1]) == pytest.approx(width / 2, abs=1e-6)
    assert wire.edges("%CIRCLE").radius() == pytest.approx(radius, abs=1e-6)


@pytest.mark.parametrize("flat", [7, 1], ids=["across", "depth"])
def test_flat(flat):
    box = bore_outline(bore=8, flat=flat).BoundingBox()
    assert (box.xmin, box.xmax, box.ylen) == pytest.approx((-4, 3, 8), abs=1e-5)


def test_boss_stands_on_the_top_face_with_the_bore_through_it():
    gear = replace(SPUR, bore=8)
    solid = through_step(gc.export, replace(gear, boss=gc.Boss(diameter=16, length=7)))
    levels = sorted(face.Center().z for face in solid.Faces() if is_level(face))
    assert levels == pytest.approx([-5, 5, 12])
    assert sorted(e.radius() for e in solid.faces(">Z").Edges()) == pytest.approx([4, 8])
    added = solid.Volume() - gc.solid(gear).Volume()
    assert added == pytest.approx(math.pi * (8**2 - 4**2) * 7, rel=1e-5)


def test_shaft_stands_on_both_ends_of_a_worm():
    worm = gc.Worm(module=1, pitch_diameter=12, length=8, shaft=gc.Boss(diameter=6, length=5))
    solid = through_step(gc.export, worm)
    for selector, z in (("<Z", -9), (">Z", 9)):
        end = solid.faces(selector)
        assert isinstance(end, cq.Face)
        assert (end.Center().z, end.Area()) == pytest.approx((z, 9 * math.pi))
