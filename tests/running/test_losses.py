"""Losses and efficiency: against closed forms, in balance, and without steps."""

import math
from dataclasses import replace

import numpy as np
import pytest
from running_pairs import checked, codes, pom_pair, rated, spurs, worm_pair

import gearcad as gc
from gearcad.analysis.contact.solvers.lines import middles_of
from gearcad.analysis.load.sliding import flank_speeds
from gearcad.analysis.rating_analysis import rated_of
from gearcad.standards.capacity import lubricants

DRIVES = [
    "bevel-pair", "conical-pair", "convex-concave", "coupling", "crossed-helical", "cycloid-pair",
    "face-gear", "helical-pair", "herringbone-pair", "internal-pair", "planetary", "rack-pinion",
    "spherical-pair", "spiral-bevel", "worm-crowned", "worm-drive",
]  # fmt: skip


@pytest.mark.parametrize("name", DRIVES)
def test_input_less_output_is_the_loss(name):
    design = gc.load_design(name, {"load.torque": 3, "load.speed": 600})
    result, rating = gc.check(design), gc.rate(design)
    figures = result.get("planetary") or result.pair
    radians = 600 * math.pi / 30
    if rating.output_force:
        output = rating.output_force * radians * result.gears.pinion.pitch_diameter / 2000
    else:
        output = rating.output_torque * radians / abs(figures.ratio)
    assert 0 < rating.losses.power == pytest.approx((3 * radians - output) / 1000, rel=1e-9)
    assert 0.5 < rating.losses.efficiency == pytest.approx(output / (3 * radians), rel=1e-9)
    assert figures.output_torque == rating.output_torque
    assert rating.losses == figures.get("losses", rating.losses)


@pytest.mark.parametrize("teeth", [(20, 20), (18, 55), (60, 21), (24, -70)])
def test_lightly_loaded_spur_gears_have_ohlendorfs_loss(teeth):
    """Rigid teeth share evenly. Real ones are softer at the tip, and lose a few percent less."""
    pair = spurs((teeth[0], abs(teeth[1])))
    if teeth[1] < 0:
        pair = gc.Pair(
            pair.pinion, gc.InternalGear(module=3, teeth=70, face_width=30, addendum=0.8)
        )
    result = checked(pair, torque=0.05, friction=0.1)
    angle = math.radians(20)
    addenda = []
    for count, gear in zip(teeth, result.gears.values(), strict=True):
        tip_angle = math.acos(gear.base_diameter / gear.tip_diameter)
        addenda.append(count * (math.tan(tip_angle) - math.tan(angle)) / (2 * math.pi))
    sliding = 1 - sum(addenda) + addenda[0] ** 2 + addenda[1] ** 2
    expected = math.pi * (1 / teeth[0] + 1 / teeth[1]) * sliding
    assert 0.94 * expected < result.pair.losses.loss_factor < expected
    assert result.pair.losses.power is None


def test_a_wide_helical_pair_has_the_loss_of_an_even_line_load():
    """An even load on the plane of action slides by the mean distance from the pitch line."""
    keys = {"module": 2, "face_width": 4 * math.pi / math.sin(math.radians(20)), "helix_angle": 20}
    pair = gc.Pair(gc.HelicalGear(teeth=30, **keys), gc.HelicalGear(teeth=30, hand="left", **keys))
    result = checked(pair, torque=0.05, friction=0.1).pair
    cos_base_helix = math.sqrt(1 - (math.sin(math.radians(20)) * math.cos(math.radians(20))) ** 2)
    expected = math.pi * (2 / 30) * result.contact_ratio / 2 / cos_base_helix
    assert result.losses.loss_factor == pytest.approx(expected, rel=0.01)


def test_a_bevel_pair_loses_as_its_virtual_spur_pair():
    keys = {"module": 2, "teeth": 28, "face_width": 6}
    bevels = gc.Pair(gc.BevelGear(**keys), gc.BevelGear(**keys))
    virtual = spurs((40, 40), module=2, face_width=6)
    found, expected = (checked(pair, torque=0.1, friction=0.1).pair for pair in (bevels, virtual))
    assert found.losses.loss_factor == pytest.approx(expected.losses.loss_factor, rel=0.03)


def test_a_coupling_slides_by_its_misalignment():
    """A tooth slides along the shaft at r·sin δ·|cos φ|, and those near φ = 0 carry most."""
    design = gc.load_design("coupling", {"load.torque": 50, "load.speed": 100})
    angle = math.radians(gc.contact(design).coupling.shaft_angle)
    most = math.sin(angle) / math.cos(math.radians(20))
    assert 2 / math.pi * most < gc.rate(design).losses.loss_factor < 1.01 * most


@pytest.mark.parametrize("name", ["worm-drive", "crossed-helical"])
def test_the_integral_over_sliding_flanks_agrees_with_the_pitch_points_formula(name, figure):
    losses = gc.rate(gc.load_design(name, {"load.torque": 3, "load.speed": 1000})).losses
    figure("efficiency", [losses.efficiency, 1 - losses.friction * losses.loss_factor])
    assert 1 - losses.friction * losses.loss_factor == pytest.approx(losses.efficiency, abs=0.01)


def test_the_contact_passes_over_an_involute_at_its_roll_length():
    loaded = rated_of(gc.Design(spurs(), load=gc.Load(torque=1))).loading.through_pitch
    speeds = flank_speeds(loaded)
    on_flank = (loaded.force > 0) & (loaded.pressures.to_tip > 0)
    assert middles_of(loaded.bounds).shape == on_flank.shape and on_flank.sum() > 1000
    base = 1.5 * math.cos(math.radians(20))
    on_pinion = np.sqrt(loaded.points.radius**2 - (24 * base) ** 2)[on_flank]
    on_wheel = np.sqrt(loaded.points.mate_radius**2 - (72 * base) ** 2)[on_flank] / 3
    assert speeds.sliding[on_flank] == pytest.approx(np.abs(on_pinion - on_wheel), abs=0.01)
    assert speeds.entraining[on_flank] == pytest.approx(on_pinion + on_wheel, rel=0.005)


def test_a_relief_lowers_the_loss_and_a_misalignment_raises_it():
    pairs = spurs(tip_relief=0.03), spurs(), spurs(assembly={"horizontal_misalignment": 0.1})
    relieved, plain, skewed = (rated(pair, torque=200, speed=1000).losses for pair in pairs)
    assert relieved.power < 0.9 * plain.power and skewed.power > 1.1 * plain.power
    assert relieved.loss_factor < plain.loss_factor < skewed.loss_factor


def test_either_gear_may_drive():
    down = rated(spurs((24, 72)), torque=200, speed=900)
    up = rated(spurs((72, 24)), torque=600, speed=300)
    assert up.losses.efficiency == pytest.approx(down.losses.reverse_efficiency, abs=1e-5)
    assert up.gears.wheel.scuffing.safety == pytest.approx(
        down.gears.pinion.scuffing.safety, rel=1e-3
    )
    assert up.film.thickness == pytest.approx(down.film.thickness, rel=0.03)


@pytest.mark.parametrize(
    ("held", "driver", "output", "formula"),
    [
        ("ring", "sun", "carrier", lambda i, e: (1 + i * e) / (1 + i)),
        ("ring", "carrier", "sun", lambda i, e: (1 + i) / (1 + i / e)),
        ("sun", "ring", "carrier", lambda i, e: (i + e) / (1 + i)),
        ("sun", "carrier", "ring", lambda i, e: (1 + i) / (i + 1 / e)),
        ("carrier", "sun", "ring", lambda i, e: e),
        ("carrier", "ring", "sun", lambda i, e: e),
    ],
)
def test_a_planetary_set_has_the_textbooks_efficiency(held, driver, output, formula):
    def set_with(driver):
        changes = {"assembly.held": held, "assembly.driver": driver, "load.torque": 0.01}
        return gc.check(gc.load_design("planetary", changes | {"load.friction": 0.2}))

    result = set_with(driver)
    on_carrier = result.sun_mesh.losses.efficiency * result.ring_mesh.losses.efficiency
    ratio = result.gears.ring.teeth / result.gears.sun.teeth
    assert result.planetary.efficiency == pytest.approx(formula(ratio, on_carrier), rel=1e-9)
    backwards = set_with(output).planetary.efficiency
    assert result.planetary.reverse_efficiency == pytest.approx(backwards, abs=2e-4)


def test_friction_follows_the_oil_the_load_and_the_speed():
    def friction(**keys):
        return rated(spurs(), **{"torque": 200, "speed": 1000} | keys).losses.friction

    usual = friction()
    assert friction(lubricant="polyglycol") < friction(lubricant="PAO") < usual
    assert friction(speed=3000) < usual < friction(torque=400)
    assert friction(viscosity=680) < usual < friction(oil_temperature=90)
    assert friction(friction=0.033) == 0.033 and friction(lubricant="dry") > 3 * usual


@pytest.mark.parametrize(
    ("name", "cold", "hot"),
    [
        ("mineral", 32, 5.4), ("mineral", 46, 6.8), ("mineral", 150, 14.5), ("mineral", 460, 29.9),
        ("PAO", 320, 33.2), ("polyglycol", 220, 31.9),
    ],
)  # fmt: skip
def test_the_viscosities_of_real_oils(name, cold, hot):
    oil = lubricants.Oil(lubricants.BASE_OILS[name], cold)
    assert oil.kinematic_viscosity(40) == pytest.approx(cold, rel=1e-9)
    assert oil.kinematic_viscosity(100) == pytest.approx(hot, rel=0.04)


@pytest.mark.parametrize(
    ("pair", "torque"), [(spurs, 200), (pom_pair, 1), (lambda: worm_pair(face_width=24), 20)]
)
@pytest.mark.parametrize("key", ["speed", "torque"])
def test_efficiency_and_temperature_are_continuous(pair, torque, key):
    """No step of the sweep is far larger than both of its neighbours."""
    subject = pair()
    figures = []
    for factor in np.geomspace(0.003, 2, 24):
        load = {"torque": torque, "speed": 1500}
        gear = rated_of(gc.Design(subject, load=gc.Load(**load | {key: factor * load[key]}))).gears[
            "wheel"
        ]
        result = checked(subject, **load | {key: factor * load[key]})
        heat = gear.temperature.flank if gear.temperature else gear.scuffing.temperature
        figures.append([100 * result.pair.losses.efficiency, heat])
    steps = np.abs(np.diff(figures, axis=0))
    assert (steps[1:-1] < 1.5 * np.maximum(steps[:-2], steps[2:]) + 0.02).all()


def test_crossed_gears_come_to_the_losses_of_parallel_ones():
    keys = {"module": 2, "face_width": 12, "backlash": 0.05, "material": "case_hardened"}
    pinion = gc.HelicalGear(teeth=24, helix_angle=15, **keys)
    wheel = gc.HelicalGear(teeth=40, helix_angle=15, hand="left", **keys)
    parallel = rated(gc.Pair(pinion, wheel), torque=40, speed=1500)
    crossed = gc.Pair(pinion, replace(wheel, helix_angle=14.8), shaft_angle=0.2)
    nearly = rated(crossed, torque=40, speed=1500)
    assert nearly.losses.loss_factor == pytest.approx(parallel.losses.loss_factor, rel=0.05)
    assert nearly.losses.power == pytest.approx(parallel.losses.power, rel=0.2)
    flashes = [rating.gears.pinion.scuffing.flash_temperature for rating in (nearly, parallel)]
    assert 1 / 1.5 < flashes[0] / flashes[1] < 1.5
    assert (
        checked(crossed, torque=40, speed=1500).pair.efficiency.worm_driving
        == nearly.losses.efficiency
    )


def test_without_a_speed_nothing_is_lost_and_the_rating_says_so():
    rating = rated(spurs(), torque=200, oil_temperature=60)
    assert rating.losses is None and rating.output_torque == pytest.approx(600)
    assert "scuffing" in rating.verdict.not_judged and not codes(rating)
    assert "no use for the load's oil_temperature, as it has no speed" in " ".join(rating.notes)


@pytest.mark.parametrize(
    ("typed", "lubricant", "viscosity"),
    [
        ("PAO 320", "PAO", 320), ("ISO VG 68", "mineral", 68), ("pag vg460", "polyglycol", 460),
        ("CLP 150", "mineral", 150), ("VG 100 mineral oil", "mineral", 100), ("Grease", "grease", None),
    ],
)  # fmt: skip
def test_a_lubricant_may_carry_its_grade(typed, lubricant, viscosity):
    load = gc.Load(torque=1, lubricant=typed)
    assert (load.lubricant, load.viscosity) == (lubricant, viscosity)


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"lubricant": "SAE 90"}, "lubricant"),
        ({"lubricant": "75W-90"}, "lubricant"),
        ({"lubricant": "PAO 9999"}, "lubricant"),
        ({"lubricant": "PAO 320", "viscosity": 220}, "viscosity"),
        ({"lubricant": "dry", "oil_temperature": 40}, "oil_temperature"),
        ({"duty_cycle": 40}, "duty_cycle"),
        ({"standard": "jis"}, "standard"),
    ],
)
def test_bad_keys_are_refused(keys, key):
    with pytest.raises(gc.DesignError) as raised:
        gc.Load(torque=1, speed=100, **keys)
    assert raised.value.key == key
