"""Worms that seize or overheat, plastics that soften or wear, and steel that scuffs."""

import math
from dataclasses import replace

import pytest
from running_pairs import (
    EXAMPLES,
    checked,
    codes,
    pom_pair,
    rated,
    reported_load,
    reported_pair,
    spurs,
    worm_pair,
)

import gearcad as gc
from gearcad.model.tables import changed_design

WORM_LOAD = {"speed": 1500, "life": 25_000}


def test_a_steel_worm_wheel_seizes():
    rating = rated(worm_pair("case_hardened"), power=30, **WORM_LOAD)
    assert not rating.verdict.runs and rating.verdict.cause == "seizure"
    assert "seize" in rating.warnings[0].message and rating.gears.wheel.scuffing.safety < 0.2
    assert checked(worm_pair("case_hardened"), torque=20, speed=30).verdict.runs


def test_a_worm_wheel_without_a_material_is_bronze():
    changes = {"load.power": 10, "load.speed": 1500}
    assumed = gc.rate(gc.load_design("worm-drive", changes))
    stated = gc.rate(gc.load_design("worm-drive", changes | {"wheel.material": "bronze"}))
    assert not assumed.verdict.runs and assumed.gears == stated.gears
    assert "wheel: it has no material, and is rated as bronze. Give material." in assumed.notes


def test_a_worm_wheels_whole_flank_limit(figure):
    rating = rated(worm_pair(), torque=40, **WORM_LOAD)
    sliding_speed = math.pi * 36 * 1500 / 60_000 / math.cos(math.atan(8 / 36))
    limit = 520 * math.sqrt(5 / (4 + sliding_speed)) * math.sqrt(3000 / (2900 + 100)) * 0.89
    assert rating.gears.wheel.flank.limit == pytest.approx(limit, rel=1e-6)
    figure("allowable torque, N·m", rating.allowable_torque)
    assert rating.limited_by == "wheel.flank" and rating.allowable_torque == pytest.approx(
        47, rel=0.1
    )
    slow, fast = (rated(worm_pair(), torque=9, speed=speed).losses.friction for speed in (20, 3000))
    assert slow > 0.08 and fast < 0.025


def test_a_worm_that_holds_at_rest_runs_back_in_motion():
    pair = worm_pair(module=2, starts=1, pitch_diameter=40, teeth=80, face_width=24)
    result = checked(pair, power=1, speed=1500)
    assert result.pair.self_locking_at_rest and not result.pair.self_locking
    assert result.pair.efficiency.wheel_driving == pytest.approx(0.44, abs=0.005)
    assert result.pair.losses.reverse_efficiency == result.pair.efficiency.wheel_driving
    assert any("holds at rest, and runs back once it moves" in note for note in result.notes)
    assert checked(pair, torque=1, speed=5).pair.self_locking
    assert not checked(worm_pair(), torque=1, speed=5).pair.self_locking_at_rest


def test_size_proposes_no_pom_pair_that_would_melt():
    load = {"torque": 3, "speed": 2900, "life": 2000}
    small = rated(pom_pair(), **load)
    assert 123 < small.gears.pinion.temperature.flank < 165 and small.verdict.cause == "overheated"
    found = gc.size(ratio=3, material="POM", count=2, **load)
    assert any("run dry, all the time" in note for note in found.notes)
    for candidate in found.candidates:
        rating = gc.rate(candidate.design)
        assert rating.verdict.runs and rating.gears.pinion.temperature.flank <= 100
        assert {"heat", "wear", "deflection"} <= set(rating.verdict.judged)


def test_a_fast_helical_pair_does_not_pit_by_method_b():
    given = EXAMPLES["kisssoft2026-helical-26-61"]["inputs"]
    load = reported_load(
        given, dynamic_factor=None, transverse_load_factor=None, life=given["life_h"]
    )
    flank = gc.rate(reported_pair(given), load=load).gears.pinion.flank
    assert flank.factors.K_v.value == pytest.approx(1.066, abs=0.002) and flank.safety > 1


def test_the_dynamic_factor_peaks_at_the_resonance_and_is_warned_of():
    results = [rated(spurs(), torque=200, speed=speed) for speed in (3000, 13_000, 40_000)]
    below, at, beyond = (result.gears.pinion.root.factors.K_v.value for result in results)
    assert 1 < below < at / 1.5 and 1 <= beyond < at / 1.3
    assert ["high_speed" in codes(result) for result in results] == [False, True, False]


def test_a_housing_sheds_the_loss():
    keys = {"power": 3, "speed": 1500, "housing_area": 0.4, "ambient_temperature": 30}
    losses = rated(worm_pair(), **keys, cooling="still_air").losses
    foot_pounds = (0.13 + 1500 / 6494) * (0.4 / 0.0254**2) * 1.8 * (losses.oil_temperature - 30)
    assert foot_pounds * 1.355818 / 60 == pytest.approx(1000 * losses.power, rel=1e-4)
    part_time = rated(worm_pair(), **keys, cooling="still_air", duty_cycle="25 %").losses
    assert part_time.oil_temperature - 30 == pytest.approx(
        0.25**0.64 * (losses.oil_temperature - 30)
    )


def test_a_plastics_limits_are_those_at_its_temperature():
    hot = rated(pom_pair(), torque=1.5, speed=2900, life=100).gears.pinion
    for mode in ("root", "flank"):
        material = {"name": "POM", "temperature": hot.temperature[mode]}
        pair = pom_pair()
        pair = replace(pair, pinion=replace(pair.pinion, material=material))
        stated = rated(pair, torque=1.5, speed=2900, life=100).gears.pinion
        assert stated[mode].limit == pytest.approx(hot[mode].limit, rel=1e-9)
    assert 20 < hot.temperature.root < hot.temperature.flank < 100


def test_grease_oil_steel_and_rest_cool_a_plastic():
    def flank(pair=pom_pair, **keys):
        return rated(pair(), torque=3, speed=2900, **keys).gears.wheel.temperature.flank - 20

    dry = flank()
    assert flank(lubricant="grease") == pytest.approx(dry * 0.09 / 0.28)
    assert flank(duty_cycle=0.1) == pytest.approx(dry * 0.1**0.64)
    on_steel = flank(lambda: spurs((23, 69), ("normalized", "POM"), module=1.5, face_width=21))
    assert on_steel == pytest.approx(dry * 0.2 / 0.28 * 6300 / 9000)
    assert flank(oil_temperature=45) == 25


def test_one_plastic_gear_leaves_a_whole_set_dry():
    changes = {"ring.material": "POM", "load.torque": 0.5, "load.speed": 500}
    assumed = gc.rate(gc.load_design("planetary", changes))
    stated = gc.rate(gc.load_design("planetary", changes | {"load.lubricant": "dry"}))
    assert assumed.sun_mesh.losses.lubricant == "dry" and assumed.gears == stated.gears
    assert assumed.gears.ring.temperature and assumed.gears.sun.temperature is None


def test_a_plastic_in_too_hot_a_place_carries_nothing():
    rating = rated(pom_pair(), torque=0.1, speed=10, ambient_temperature=110)
    assert rating.verdict.cause == "overheated" and rating.allowable_torque == 0
    assert "too hot without any load" in rating.warnings[0].message


FAILURES = {
    "overheated": (pom_pair, {"torque": 3, "speed": 2900}),
    "worn_out": (pom_pair, {"torque": 1, "speed": 500, "life": 100_000}),
    "soft_teeth": (
        lambda: spurs(
            (40, 40), ({"name": "PLA", "youngs_modulus": 700},) * 2, module=1, face_width=10
        ),
        {"torque": 0.8},
    ),
    "scuffing": (
        lambda: spurs((18, 18), module=8, face_width=60),
        {"torque": 1500, "speed": 3000, "scuffing_stage": 6},
    ),
    "low_safety": (spurs, {"torque": 300, "speed": 3000, "scuffing_safety": 4.2}),
    "hot worm": (worm_pair, {"torque": 30, "speed": 1500, "housing_area": 0.1}),
}


@pytest.mark.parametrize("fault", FAILURES)
def test_each_way_to_fail_enters_every_verdict_and_the_allowable_torque(fault):
    pair, load = FAILURES[fault]
    design = gc.Design(pair(), load=gc.Load(**load))
    rating = gc.rate(design)
    verdicts = [result.verdict for result in (gc.check(design), gc.contact(design), rating)]
    assert {verdict.cause for verdict in verdicts} == {fault.replace("hot worm", "overheated")}
    assert gc.check(changed_design(design, rating.verdict.cure, "cured")).verdict.runs
    for share, runs in ((1, True), (1.02, False)):
        changed = changed_design(
            design, {"load.torque": share * rating.allowable_torque}, "at limit"
        )
        assert gc.check(changed).verdict.runs == runs


def test_recommend_does_not_pass_a_pair_that_overheats():
    design = gc.Design(pom_pair(), load=gc.Load(torque=3, speed=2900))
    assert gc.recommend(design, vertical=0.1, vary="lead_crowning").verdict.cause == "overheated"


@pytest.mark.parametrize(
    ("code", "pair", "load"),
    [
        ("needs_fan", worm_pair, {"torque": 42, "speed": 1500}),
        ("hot_oil", spurs, {"torque": 100, "speed": 1000, "oil_temperature": 120}),
        ("hot_oil", spurs, {"torque": 100, "speed": 1000, "ambient_temperature": 60}),
        ("dry_metal", spurs, {"torque": 10, "speed": 100, "lubricant": "dry"}),
        ("fast_grease", spurs, {"torque": 10, "speed": 4000, "lubricant": "grease"}),
        ("seizure", lambda: worm_pair("grey_iron"), {"torque": 20, "speed": 3000}),
    ],
)
def test_a_warnings_cure_removes_it(code, pair, load):
    design = gc.Design(pair(), load=gc.Load(**load))
    (found,) = [warning for warning in gc.check(design).warnings if warning.code == code]
    assert code not in codes(gc.check(changed_design(design, found.cure, "cured")))


@pytest.mark.parametrize(
    ("pair", "stated"),
    [
        (spurs, {"lubricant": "mineral 220", "oil_temperature": 70, "scuffing_stage": 12}),
        (pom_pair, {"lubricant": "dry", "ambient_temperature": 20, "duty_cycle": 1}),
        (worm_pair, {"lubricant": "mineral", "cooling": "fan", "housing_area": 9e-5 * 100**1.85}),
    ],
)
def test_stating_what_was_assumed_changes_no_safety(pair, stated):
    load = {"torque": 1, "speed": 1500, "life": 1000}
    assumed = checked(pair(), **load).pair
    for keys in (stated, {"friction": assumed.losses.friction}):
        figures = checked(pair(), **load, **keys).pair
        assert figures.losses.power == pytest.approx(assumed.losses.power, rel=1e-9)
        safeties = {key: value for key, value in assumed.items() if key.endswith("_safety")}
        assert {key: figures[key] for key in safeties} == pytest.approx(safeties, rel=1e-9)


def test_the_maps_hold_the_figures_of_the_rating():
    rating = rated(spurs(tip_relief=0.02), torque=200, speed=1000)
    figures = gc.plots(rating)
    flash, film = (figures[name].axes[0].collections[-1].get_array() for name in figures)
    assert list(figures) == ["flash_temperature", "film_thickness"]
    assert flash.max() == pytest.approx(rating.film.flash_temperature, rel=0.02)
    assert film.min() == pytest.approx(1000 * rating.film.thickness, rel=0.02)
    # Nothing slides on the pitch line, so it is the coolest of the middle rows.
    radii = figures["flash_temperature"].axes[0].collections[-1].get_coordinates()[:, 80, 1]
    assert radii[20 + flash[20:60, 80].argmin()] == pytest.approx(36, abs=0.15)
    assert not gc.plots(rated(pom_pair(), torque=1, speed=100))


def test_a_planetary_sets_housing_has_one_temperature_from_all_its_meshes():
    changes = {"load.torque": 20, "load.speed": 1500, "load.housing_area": 0.06}
    rating = gc.rate(gc.load_design("planetary", changes))
    watts = 3000 * (
        rating.sun_mesh.losses.power_by_formula + rating.ring_mesh.losses.power_by_formula
    )
    temperatures = [gear.temperature.flank for gear in rating.gears.values()]
    assert temperatures == pytest.approx([20 + watts * 0.06 / 0.06] * 3, rel=1e-4)


@pytest.mark.parametrize("lubricant", ["dry", "grease"])
def test_steel_that_has_no_oil_to_cool_it_overheats(lubricant):
    assert "overheated" in codes(checked(spurs(), torque=500, speed=4000, lubricant=lubricant))
    assert checked(spurs(), torque=100, speed=50, lubricant=lubricant).verdict.runs


def test_oil_cools_a_printed_gear_and_a_creep_does_not_heat_it():
    pair = spurs(materials=("PLA", "PLA"))
    dry, oiled = (
        checked(pair, torque=5, speed=1500, lubricant=name) for name in ("dry", "mineral")
    )
    assert dry.verdict.cause == "overheated" and oiled.verdict.runs
    rises = [
        rated(pair, torque=20, speed=speed).gears.pinion.temperature.flank - 20
        for speed in (0.1, 1)
    ]
    assert rises[1] == pytest.approx(10 * rises[0]) and rises[1] < 5


@pytest.mark.parametrize(
    ("pair", "load", "words"),
    [
        (pom_pair, {}, "its wear is not rated"),
        (worm_pair, {"viscosity": 32}, "a thinner oil does worse"),
        (
            lambda: spurs(materials=({"name": "POM", "temperature": 20}, "POM")),
            {"ambient_temperature": 90},
            "its given temperature of 20 °C is rated, although",
        ),
    ],
)
def test_what_is_left_out_is_said(pair, load, words):
    assert words in " ".join(checked(pair(), torque=1, speed=1000, **load).notes)


@pytest.mark.parametrize("teeth", [30, 500])
def test_a_rack_is_housed_as_a_wheel_with_as_many_teeth_up_to_a_limit(teeth):
    load = {"load.torque": 10, "load.speed": 100, "load.lubricant": "grease", "wheel.teeth": teeth}
    design = gc.load_design("rack-pinion", load)
    pinion = design.gears["pinion"]
    area = 9e-5 * (pinion.module * (pinion.teeth + min(teeth, 3 * pinion.teeth)) / 2) ** 1.85
    assert any(f"housing of {area:.3g} m²" in note for note in gc.rate(design).notes)


def test_the_note_on_a_greased_plastic_has_the_temperature_that_is_rated():
    rating = rated(pom_pair(), torque=1, speed=100, lubricant="grease", oil_temperature=60)
    assert rating.gears.pinion.temperature.unloaded_temperature == 60
    (note,) = [note for note in rating.notes if "taken to run" in note]
    assert "60 °C" in note and "20 °C" not in note
