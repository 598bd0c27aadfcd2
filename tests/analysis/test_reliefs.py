"""Linear reliefs, root relief and helix slope in mesh, and the warnings on modifications."""

import math
from dataclasses import replace

import numpy as np
import pytest
from published import codes

import gearcad as gc
from gearcad.report.data_sheet import data_sheet

PINION = gc.SpurGear(module=4, teeth=36, face_width=40, backlash=0.2)
WHEEL = replace(PINION, teeth=48)
SIN, COS = math.sin(math.radians(20)), math.cos(math.radians(20))
MATES = {
    "spur": WHEEL,
    "ring": gc.InternalGear(module=4, teeth=90, face_width=40, backlash=0.2),
    "rack": gc.Rack(module=4, teeth=9, face_width=40, backlash=0.2),
}


def linear(end, amount, length):
    return {
        f"{end}_relief": amount,
        f"{end}_relief_length": length,
        f"{end}_relief_shape": "linear",
    }


def roll(radius):
    return np.sqrt(np.square(radius) - (72 * COS) ** 2)


def least_gaps(radius, rolls, near, relief):
    """To WHEEL, when plain involutes would touch at `rolls`. The pinion has `relief` at rolls `near`."""
    base, mate_base, distance = radius * COS, 96 * COS, radius + 96
    # The line of action runs up x = base, from y = 0.
    points = (base + 1j * near) * np.exp(1j * (rolls[:, None] - near - relief) / base)
    # Each point lies on some involute of the wheel, and those are parallel curves.
    arm = distance * complex(COS, SIN) - points
    mate_roll = np.sqrt(np.abs(arm) ** 2 - mate_base**2)
    unwound = mate_roll + mate_base * (np.angle(arm) - np.arctan(mate_roll / mate_base))
    return unwound.min(axis=1) - (distance * SIN - rolls)


def lags(result):
    """How far WHEEL lags behind its first step, along the line of action."""
    errors = np.radians([step.transmission_error / 3600 for step in result.path]) * 96 * COS
    return errors[0] - errors


@pytest.mark.parametrize("crowning", [0, 0.01], ids=["line", "point"])
@pytest.mark.parametrize("end", ["tip", "root"])
def test_the_contact_rests_on_a_kink_and_then_follows_the_relief(end, crowning):
    pinion = replace(PINION, lead_crowning=crowning, **linear(end, 0.04, 2))
    form = math.hypot(72 * COS, 72 * SIN - (5 - 1.52 * (1 - SIN)) / SIN)
    kink, last = (roll(74), roll(76)) if end == "tip" else (roll(form + 2), roll(form))
    # The roll length at which plain involutes would touch, closely spaced about the kink.
    rolls = np.append(72 * SIN, kink + (last - kink) * np.linspace(-0.05, 0.3, 141))
    angles = np.degrees((rolls - 72 * SIN) / (72 * COS) - (math.pi - 0.1) / 72)
    result = gc.contact(gc.Pair(pinion, WHEEL), angles=angles)
    assert len(result.path) == len(angles)

    near = np.append(rolls[0], kink + np.linspace(-3, 3, 12001))
    gaps = least_gaps(72, rolls, near, 0.04 * np.maximum((near - kink) / (last - kink), 0))
    assert lags(result) == pytest.approx(gaps, abs=1e-6)
    resting = [s for s in result.path if abs(roll(s.pinion.radius) - kink) < 1e-3]
    assert len(resting) > 10 and all(step.ellipse is None for step in resting)


@pytest.mark.parametrize("shape", ["parabolic", "linear"])
def test_a_root_relief_near_the_base_circle_keeps_the_contact_above_it(shape):
    """There the involute curves so sharply that the contact leaves the line of action far behind."""
    pinion = replace(
        PINION, teeth=18, lead_crowning=0.02, root_relief=0.08, root_relief_shape=shape
    )
    base, rolls = 36 * COS, np.append(36 * SIN, np.linspace(0.2, 4, 20))
    angles = np.degrees((rolls - 36 * SIN) / base - (math.pi - 0.1) / 36)
    form = 36 * SIN - (5 - 1.52 * (1 - SIN)) / SIN
    start = math.hypot(base, form) + 1.6
    near = np.linspace(form, 13, 20001)
    shares = {
        "parabolic": np.maximum((start - np.hypot(base, near)) / 1.6, 0) ** 2,
        "linear": np.interp(near, [form, math.sqrt(start**2 - base**2)], [1, 0]),
    }
    result = gc.contact(gc.Pair(pinion, WHEEL), angles=angles)
    assert lags(result) == pytest.approx(
        least_gaps(36, rolls, near, 0.08 * shares[shape]), abs=1e-6
    )


def test_a_mark_across_a_kink_is_found_on_the_solids():
    pinion = replace(PINION, lead_crowning=0.02, **linear("tip", 0.02, 3.9))
    result = gc.contact(gc.Pair(pinion, replace(WHEEL, **linear("tip", 0.02, 3.8))))
    mark = result.pattern.pitch_point.outline.pinion.radius
    assert min(mark) < 71.8 and max(mark) > 72.2
    assert gc.cross_check(result).agrees


@pytest.mark.parametrize("role", ["pinion", "wheel"])
@pytest.mark.parametrize("mate", MATES)
@pytest.mark.parametrize(("key", "share"), [("horizontal", -COS), ("vertical", SIN)])
def test_the_manuals_slope_makes_a_misaligned_pair_a_line_contact(key, share, mate, role):
    if mate == "ring":  # the teeth meet on -X
        share = -share
    slope = share * 40 * math.tan(math.radians(0.03))
    pair = gc.Pair(PINION, MATES[mate], **{f"{key}_misalignment": 0.03})
    for amount, kind in ((0, "point"), (slope, "line"), (-slope, "point")):
        gears = {"pinion": PINION, "wheel": MATES[mate]}
        gears[role] = replace(gears[role], helix_slope=amount)
        result = gc.contact(replace(pair, **gears), angles=[0])
        assert (result.contact_type, result.edge_contact) == (kind, kind == "point")


def test_a_slope_that_cures_a_skew_doubles_it_on_the_coast_flank():
    slope = -COS * 40 * math.tan(math.radians(0.03))
    pair = gc.Pair(replace(PINION, helix_slope=slope), WHEEL, horizontal_misalignment=0.03)
    doubled = gc.Pair(PINION, WHEEL, horizontal_misalignment=0.06)
    marks = (gc.contact(p, flank="coast").pattern.pitch_point.topology for p in (pair, doubled))
    assert next(marks).semi_major == pytest.approx(next(marks).semi_major, rel=0.01)


@pytest.mark.parametrize(
    ("own", "mate", "wider", "gain"),
    [(0.03, 0, 0, 0), (0.03, -0.03, 0, 0.03), (0.03, 0, -20, 0.0075)],
    ids=["one end is whole", "opposite slopes", "on a narrow mate"],
)
def test_the_backlash_is_that_of_the_tightest_section(own, mate, wider, gain):
    wheel = replace(WHEEL, helix_slope=mate, face_width=40 + wider)
    pair = gc.Pair(replace(PINION, helix_slope=own), wheel)
    assert gc.check(pair).pair.backlash == pytest.approx(0.4 + 2 * gain / COS, abs=1e-4)


def test_a_root_relief_over_the_whole_flank_adds_backlash():
    pair = gc.Pair(replace(PINION, **linear("root", 0.05, 9)), WHEEL)
    assert 0.41 < gc.check(pair).pair.backlash < 0.4 + 0.1 / COS


def test_gauges_at_mid_face_lose_half_the_slope_on_each_flank():
    plain, sloped = (
        gc.check(replace(PINION, helix_slope=slope)).gears.gear.inspection for slope in (0, -0.04)
    )
    assert plain.span.length - sloped.span.length == pytest.approx(0.04)
    assert plain.chordal.thickness - sloped.chordal.thickness == pytest.approx(0.04 / COS, abs=1e-4)


@pytest.mark.parametrize("end", ["tip", "root"])
def test_a_pin_may_rest_on_a_kink(end):
    gear, resting = replace(PINION, **linear(end, 0.1, 3)), 0
    kink = 73 if end == "tip" else gc.check(gear).gears.gear.form_diameter / 2 + 3
    half = (math.pi - 0.1) / 72 + SIN / COS - math.radians(20)
    half -= roll(kink) / (72 * COS) - math.atan(roll(kink) / (72 * COS))
    corner = kink * np.exp(1j * (math.pi / 36 - half))
    for diameter in np.arange(5.5, 9.5, 0.04):
        pins = gc.check(replace(gear, pin_diameter=diameter)).gears.gear.inspection.pins
        assert pins.distance is not None
        if abs(pins.contact_diameter / 2 - kink) < 1e-3:
            resting += 1
            center = corner.real + math.sqrt(diameter**2 / 4 - corner.imag**2)
            assert pins.distance == pytest.approx(2 * center + diameter, abs=1e-4)
    assert resting


def test_the_data_sheet_shows_them():
    gear = replace(PINION, helix_slope=-0.02, tip_relief=0.01, **linear("root", 0.03, 2))
    sheet = data_sheet(gc.check(gear).gears.gear)
    rows = dict(sheet["Cutter"])
    assert (rows["Tip relief's shape"], rows["Root relief's shape"]) == ("parabolic", "linear")
    assert rows["Helix slope (+ thins the +Z end)"].startswith("-0.02") and "Form diameter" in rows
    assert "Over balls" in dict(sheet["Inspection"])
    plain = data_sheet(gc.check(PINION).gears.gear)["Cutter"]
    assert not [label for label, _ in plain if "relief" in label or "slope" in label]


@pytest.mark.parametrize(
    ("own", "mate", "adds"),
    [
        ({"tip_relief": 0.02}, {"tip_relief": 0.02}, False),
        ({"root_relief": 0.02}, {"root_relief": 0.02}, False),
        ({"tip_relief": 0.02, "root_relief": 0.02}, {}, False),
        ({"helix_slope": 0.02}, {"helix_slope": -0.01}, False),
        ({"tip_relief": 0.02}, {"root_relief": 0.02}, True),
        ({"root_relief": 0.02}, {"tip_relief": 0.02}, True),
        ({"helix_slope": -0.02}, {"helix_slope": -0.01}, True),
        ({"lead_crowning": 0.02}, {"lead_crowning": 0.02}, True),
    ],
)
def test_only_modifications_that_add_up_are_warned_of(own, mate, adds):
    found = gc.check(gc.Pair(replace(PINION, **own), replace(WHEEL, **mate))).warnings
    assert [warning.code for warning in found] == ["double_modification"] * adds
    assert all(key in warning.message for warning in found for key in own | mate)


@pytest.mark.parametrize("key", ["tip_relief", "root_relief", "lead_crowning", "helix_slope"])
@pytest.mark.parametrize(
    ("module", "amount", "is_large"),
    [(20, 0.06, False), (0.5, 0.045, True), (3, 0.075, False), (3, 0.076, True)],
)
def test_a_modification_is_large_for_the_size_of_the_teeth(key, module, amount, is_large):
    keys = {key: -amount if key == "helix_slope" else amount}
    gear = gc.SpurGear(module=module, teeth=30, face_width=10 * module, **keys)
    assert codes(gc.check(gear)) == ({"large_modification"} if is_large else set())
