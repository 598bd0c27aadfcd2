"""Worm pairs against KHK's gear data."""

import math
from dataclasses import replace

import pytest
from published import example, printed

import gearcad as gc

WORM = gc.Worm(module=3, starts=2, pitch_diameter=44, length=50)
WHEEL = gc.WormWheel(teeth=30, face_width=24, backlash=0.2)


def test_dimensions():
    _, book = example("worm_axial_module")
    ours = gc.check(gc.Pair(WORM, WHEEL))
    assert ours.pair.center_distance == book["a"]
    assert ours.gears.wheel.tip_diameter == book["d_throat"]
    assert ours.gears.wheel.throat_surface_radius == book["r_throat_surface"]


def test_crowning_example():
    """Note T2020039, which misprints 20.170236 as 20.176236 and 3.013304 as 3.01304."""
    before, after = (gc.check(replace(WORM, crowning=c)).gears.gear for c in (0, 0.04))
    assert (before.lead_angle, before.axial_pressure_angle) == printed((7.765166, 20.170236), 6)
    book = {
        "axial_pitch": 9.466573, "axial_pressure_angle": 20.847973, "module": 3.013304,
        "lead_angle": 7.799179, "pressure_angle": 20.671494, "lead": 18.933146,
    }  # fmt: skip
    # The note works these two out from rounded values, which moves their last digit by one.
    for key in ("lead_angle", "pressure_angle"):
        assert round(after[key], 6) == pytest.approx(book.pop(key), abs=1.01e-6)
    assert {key: after[key] for key in book} == printed(book, 6)


def test_the_crowning_factor_is_interpolated_inside_its_table_only():
    pitch = gc.check(replace(WORM, pressure_angle=16, crowning=0.04)).gears.gear.axial_pitch
    assert pitch == pytest.approx(3 * math.pi * (1 + 0.08 / (0.505 * 44)))
    with pytest.raises(gc.DesignError, match=r"14\.5° to 22\.5°"):
        replace(WORM, pressure_angle=25, crowning=0.04)


@pytest.mark.parametrize(("friction", "locks"), [(0.05, False), (0.14, True)])
def test_efficiency_follows_from_the_forces_on_the_thread(friction, locks):
    pair = gc.check(gc.Design(gc.Pair(WORM, WHEEL), load=gc.Load(friction=friction))).pair
    tan, cos = 6 / 44, math.cos(math.radians(20))
    assert pair.efficiency.worm_driving == pytest.approx(
        (cos - friction * tan) / (cos + friction / tan)
    )
    assert pair.efficiency.wheel_driving == pytest.approx(
        max((cos - friction / tan) / (cos + friction * tan), 0)
    )
    assert pair.self_locking == locks


def test_an_exact_wheel_is_marked_across_its_face():
    result = gc.contact(gc.Pair(WORM, WHEEL))
    assert result.contact_type == "line"
    assert result.pattern.swept.wheel.face_share > 0.95
    assert result.mesh.peak_to_peak < 1


def test_crowning_keeps_the_pattern_off_the_edges():
    plain, crowned = (
        gc.contact(gc.Pair(WORM, replace(WHEEL, crowning=crowning), axial_offset=0.1))
        for crowning in (0, 0.04)
    )
    assert plain.edge_contact and plain.pattern.swept.wheel.reaches_edge
    assert not crowned.edge_contact and not crowned.pattern.swept.wheel.reaches_edge


@pytest.mark.parametrize(
    ("worm", "wheel"),
    [
        ({}, {"hob_oversize": 8}),
        ({}, {"hob_shift": 0.4}),
        ({}, {"hob_tilt": 0.5}),
        ({"crowning": 0.04}, {}),
    ],
    ids=["oversize", "shift", "tilt", "worm"],
)
def test_each_crowning_method_opens_a_gap_for_oil(worm, wheel, figure):
    result = gc.contact(gc.Pair(replace(WORM, **worm), replace(WHEEL, **wheel)))
    figure(
        "gaps", (result.worm.entry_gap, result.worm.exit_gap, result.pattern.swept.wheel.face_share)
    )
    assert result.worm.entry_gap > 0.00632
    assert result.pattern.swept.wheel.face_share < 0.9
