"""Cycloid gears against a circle that is really rolled, and against each other."""

import math
from dataclasses import replace

import numpy as np
import pytest
import trimesh
from scipy.spatial import cKDTree
from sweeps.probes import radii, surface_points, through_step

import gearcad as gc

MICRON = 1e-3
SIZE = {"module": 1.5, "face_width": 5}


def rolled(pitch_radius, diameter, way):
    """The path of a point of a circle that rolls outside (+1) or inside (-1), from the real axis."""
    arc, radius = np.linspace(0, math.pi * diameter / 2, 200_000), diameter / 2
    center = (pitch_radius + way * radius) * np.exp(1j * way * arc / pitch_radius)
    # It spins once for each of its own turns along the arc, and once more with its centre.
    return center - way * radius * np.exp(1j * (way * arc / pitch_radius + arc / radius))


@pytest.mark.parametrize(
    ("teeth", "outer", "inner", "keys"),
    [
        (30, 9, 9, {}),
        (8, 20, 6, {"backlash": 0.2, "addendum": 0.8}),
        (10, 7, 9, {"root_radius": 0}),
        (90, 4.5, 67.5, {"module": 1.5, "addendum": 0.7}),
        (20, 240, 200, {"module": 40}),
    ],
)
def test_the_solid_lies_on_the_rolled_curves(teeth, outer, inner, keys, figure):
    gear = gc.CycloidGear(
        **SIZE | keys, teeth=teeth, outer_rolling_diameter=outer, inner_rolling_diameter=inner
    )
    sizes, pitch = gc.check(gear).gears.gear, 2 * math.pi / teeth
    radius, tip, root = (sizes[f"{name}_diameter"] / 2 for name in ("pitch", "tip", "root"))
    assert (tip, root) == pytest.approx(radius + gear.module * np.array([gear.addendum, -1.25]))
    side = np.append(rolled(radius, outer, 1), rolled(radius, inner, -1)).conj()
    side = side * np.exp(1j * (pitch / 4 - gear.backlash / (2 * radius)))
    side = side[np.abs(np.abs(side) - radius) < 1.4 * gear.module]
    for solid in (gc.solid(gear), through_step(gc.export, gear)):
        points = surface_points(solid, 12_000)
        angles = np.abs((np.arctan2(points[:, 1], points[:, 0]) + pitch / 2) % pitch - pitch / 2)
        folded = radii(points) * np.exp(1j * angles)
        own = folded[
            (radii(points) > root + 1.3 * sizes.root_radius + 1e-3) & (radii(points) < tip - 1e-3)
        ]
        nearest = cKDTree(np.column_stack([side.real, side.imag])).query(
            np.column_stack([own.real, own.imag])
        )[1]
        along = np.gradient(side)[nearest]
        worst = np.abs(((own - side[nearest]) * np.abs(along) / along).imag).max()
        assert len(own) > 2000 and worst < MICRON
        assert (radii(points).max(), radii(points).min()) == pytest.approx((tip, root), abs=MICRON)
    figure("microns", worst / MICRON)


def pair(teeth=(10, 45), pinion=None, wheel=None, **keys):
    gears = (
        gc.CycloidGear(**SIZE, teeth=count, backlash=0.05, **own or {})
        for count, own in zip(teeth, (pinion, wheel), strict=True)
    )
    return gc.Pair(*gears, **keys)


@pytest.mark.parametrize(
    "drive",
    [
        pair(),
        pair((60, 60)),
        pair((20, 40)),
        pair((40, 7)),
        pair(pinion={"outer_rolling_diameter": 20}, wheel={"outer_rolling_diameter": 6}),
    ],
    ids=["left out", "large", "standard", "stepping up", "given"],
)
def test_a_matched_pair_has_no_transmission_error(drive, figure):
    result, checked = gc.contact(drive), gc.check(drive)
    figure("arc-seconds", result.mesh.peak_to_peak)
    assert result.mesh.peak_to_peak < 0.1 and result.contact_type == "line"
    assert max(abs(step.transmission_error) for step in result.path) < 0.1
    assert result.backlash == checked.pair.backlash == pytest.approx(0.1)
    # The contact runs along the rolling circles, as far as each tip circle.
    arc = 0
    for sizes in checked.gears.values():
        rolling, radius = sizes.outer_rolling_diameter / 2, sizes.pitch_diameter / 2
        cosine = ((radius + rolling) ** 2 + rolling**2 - sizes.tip_diameter**2 / 4) / (
            2 * rolling * (radius + rolling)
        )
        arc += rolling * math.acos(cosine)
    assert result.contact_ratio == checked.pair.contact_ratio
    assert result.contact_ratio == pytest.approx(arc / (math.pi * 1.5), abs=0.01)


def test_the_searched_backlash_is_the_closed_one():
    assert gc.check(pair(axial_offset=0.1)).pair.backlash == pytest.approx(0.1, abs=1e-5)


@pytest.mark.parametrize("angle", [0, 7, 20])
def test_the_solids_clear_each_other_by_half_the_backlash(angle):
    first, second = (
        c.obj.moved(c.loc) for c in gc.assembly(pair((10, 14)), pinion_angle=angle).children
    )
    assert first.intersect(second).Volume() == 0
    assert 0.035 < first.distance(second) < 0.0501


def test_the_error_grows_with_a_mismatch_and_with_the_centre_distance():
    def error(drive):
        return gc.contact(drive).mesh.peak_to_peak

    unmatched = [
        pair(pinion={"inner_rolling_diameter": 7.5}, wheel={"outer_rolling_diameter": d})
        for d in (8, 10)
    ]
    assert 1 < error(unmatched[0]) < error(unmatched[1])
    assert "unmatched_circles" in [item.code for item in gc.check(unmatched[0]).warnings]
    assert 1 < error(pair(center_distance_error=0.05)) < error(pair(center_distance_error=0.2))


def test_a_solved_circle_is_said_and_saved_as_it_was_asked(tmp_path):
    drive = pair()
    assert drive.wheel.outer_rolling_diameter == 7.5
    assert any(
        "wheel: outer_rolling_diameter was set to 7.5" in note for note in gc.check(drive).notes
    )
    path = gc.save_design(drive, tmp_path / "pair.toml")
    assert "rolling" not in path.read_text() and gc.load_design(path).subject == drive


def test_the_footprint_of_the_solids_agrees():
    assert gc.cross_check(pair(horizontal_misalignment=0.3)).agrees


def test_the_pressure_is_finite_at_the_pitch_point():
    """The gap grows there as the distance to the power of 1.5, so the peak goes as the load's cube root."""
    light, heavy = (gc.contact(pair(), load=gc.Load(torque=torque)).load for torque in (1, 8))
    assert heavy.pitch_point_pressure / light.pitch_point_pressure == pytest.approx(2, rel=0.05)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (
            lambda: pair(pinion={"outer_rolling_diameter": 1}),
            "outer_rolling_diameter = 1 does not reach",
        ),
        (lambda: pair(pinion={"inner_rolling_diameter": 14}), "Use between 1.875 and 13.125"),
        (lambda: pair(pinion={"addendum": 2}), "pointed.*addendum of at most"),
        (lambda: pair((48, 8), {"outer_rolling_diameter": 18}), "mate's outer_rolling_diameter"),
        (lambda: pair(center_distance=42), "mesh at 41.25 mm alone"),
        (lambda: gc.Pair(gc.SpurGear(**SIZE, teeth=20), pair().wheel), "another cycloid"),
        (
            lambda: gc.Pair(pair().pinion, gc.SpurGear(**SIZE, teeth=20)),
            "cycloid cannot drive spur",
        ),
        (lambda: gc.Pair(pair().pinion, replace(pair().wheel, module=2)), "module differs"),
    ],
)
def test_refusals(make, words):
    with pytest.raises(gc.DesignError, match=words):
        gc.check(make())


def codes(result):
    return {item.code: item.message for item in result.warnings}


def test_small_rolling_circles_lose_contact():
    small = {"inner_rolling_diameter": 3}
    found = codes(gc.check(pair((12, 12), small, small)))
    assert "contact_lost" in found and "rolling circles" in found["low_contact_ratio"]


def test_a_tilt_puts_the_contact_on_an_edge():
    result = gc.contact(pair((8, 12), vertical_misalignment=1))
    assert (
        result.edge_contact and result.contact_type == "point" and "edge_contact" in codes(result)
    )


@pytest.mark.parametrize("keys", [{"teeth": 3}, {"teeth": 12, "inner_rolling_diameter": 3.3}])
def test_a_round_that_only_just_fits_takes_a_chamfer(keys):
    gear = gc.CycloidGear(**SIZE, **keys, chamfer=0.15)
    plain = replace(gear, chamfer=0, root_radius=gc.check(gear).gears.gear.root_radius / 1.5)
    assert (
        gc.solid(gear).isValid() and 0.95 < gc.solid(gear).Volume() / gc.solid(plain).Volume() < 1
    )


@pytest.mark.parametrize("teeth", [8, 60])
def test_the_kernels_volume_is_that_of_a_fine_outline(teeth, tmp_path):
    gear = gc.CycloidGear(**SIZE, teeth=teeth)
    mesh = trimesh.load_mesh(gc.export(gear, tmp_path / "gear.stl", tolerance=1e-4))
    assert gc.solid(gear).Volume() == pytest.approx(mesh.volume, rel=3e-5)
