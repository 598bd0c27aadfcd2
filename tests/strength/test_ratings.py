"""What must hold of a rating, and of the verdicts that rest on it."""

import json
import math
from dataclasses import replace
from pathlib import Path

import pytest
from published import codes

import gearcad as gc
from gearcad.analysis.pairs.geometry import geometry_of
from gearcad.analysis.rating.meshes import rated_mesh, rating_notes
from gearcad.analysis.rating_analysis import rated_of
from gearcad.model.parameters import parameters
from gearcad.report.tables import verdict
from gearcad.standards.grades import GRADES

KEYS = {"module": 3, "face_width": 30, "backlash": 0.1}
PINION, WHEEL = gc.SpurGear(teeth=23, **KEYS), gc.SpurGear(teeth=57, **KEYS)


def design(pinion=PINION, wheel=WHEEL, skew=0, both=None, **load):
    gears = (replace(gear, **both or {}) for gear in (pinion, wheel))
    pair = gc.Pair(*gears, horizontal_misalignment=skew)
    return gc.Design(pair, load=gc.Load(**{"torque": 200} | load))


def stresses(rating):
    return [gear[place].stress for gear in rating.gears.values() for place in ("root", "flank")]


def safeties(rating):
    return [gear[place].safety for gear in rating.gears.values() for place in ("root", "flank")]


def template(name, torque, **changes):
    changes = {key.replace("__", "."): value for key, value in changes.items()}
    return gc.load_design(name, {"load.torque": torque, **changes})


@pytest.mark.parametrize(
    "name",
    [
        "helical-pair",
        "herringbone-pair",
        "internal-pair",
        "rack-pinion",
        "convex-concave",
        "coupling",
    ],
)
def test_at_the_allowable_torque_the_least_safety_is_the_asked_one(name):
    start = template(name, 20, load__speed=300, load__root_safety=1.5, load__flank_safety=1.2)
    rating = gc.rate(start)
    limit = replace(start, load=replace(start.load, torque=rating.allowable_torque))
    checked, loaded = gc.check(limit).pair, gc.contact(limit).load
    assert 1 <= min(checked.root_safety / 1.5, checked.flank_safety / 1.2) < 1.005
    assert (loaded.root_safety, loaded.flank_safety) == (checked.root_safety, checked.flank_safety)


def test_stresses_follow_the_torque_and_not_the_scale():
    plain, heavy = stresses(gc.rate(design())), stresses(gc.rate(design(torque=800)))
    assert heavy == pytest.approx(
        [own * power for own, power in zip(plain, (4, 2, 4, 2), strict=True)]
    )
    small = design(both={key: value / 10 for key, value in KEYS.items()}, torque=0.2)
    assert stresses(gc.rate(small)) == pytest.approx(plain, rel=1e-4)


def test_either_gear_may_drive():
    forward, backward = gc.rate(design()), gc.rate(design(WHEEL, PINION, torque=200 * 57 / 23))
    assert stresses(backward)[2:] + stresses(backward)[:2] == pytest.approx(stresses(forward))


def test_a_rack_is_the_limit_of_a_wheel():
    rack, huge = gc.Rack(teeth=20, **KEYS), replace(WHEEL, teeth=2000)
    assert stresses(gc.rate(design(wheel=rack))) == pytest.approx(
        stresses(gc.rate(design(wheel=huge))), rel=0.01
    )


def test_crowning_costs_root_strength():
    flat = gc.SphericalGear(teeth=23, sphere_radius=1e6, **KEYS)
    roots = [
        gc.rate(design(replace(flat, sphere_radius=radius))).gears.pinion.root.stress
        for radius in (1e6, 5000, 150)
    ]
    assert roots == sorted(roots) and roots[2] > 1.5 * roots[0]


def test_the_face_load_factor_is_that_of_the_misalignment():
    """Springs of stiffness c give 1 + c·gap/(2·line load). One or two pairs of 18 N/mm per µm carry."""
    up, down, level = (gc.rate(design(skew=skew)) for skew in (0.01, -0.01, 0))
    factor = up.gears.pinion.flank.factors.K_Hbeta
    gap, load = 30_000 * math.radians(0.01) * math.cos(math.radians(20)), 6169 / 30
    assert 1 + 18 * gap / 2 / load < factor.value < 1 + 36 * gap / 2 / load
    assert factor.source == "computed" and safeties(up) == pytest.approx(safeties(down))
    assert level.gears.pinion.flank.factors.K_Hbeta.value == pytest.approx(1)
    assert any("rigid" in note for note in level.notes)


def keys_that_set_their_factors(start, path):
    gc.save_design(start, path)
    gear = gc.rate(start).gears.wheel
    for place in ("root", "flank"):
        for symbol, factor in gear[place].factors.items():
            changed = gc.load_design(path, {factor.key: 1.1 * factor.value})
            after = rated_mesh(geometry_of(changed.subject), changed.load).gears["wheel"][place]
            assert after.factors[symbol] == factor | {
                "value": 1.1 * factor.value,
                "source": "given",
            }
            assert abs(after.safety / gear[place].safety - 1) > 0.01, symbol
            yield factor.key.split(".")[-1]


def test_each_factor_can_be_set_by_the_key_that_it_names(tmp_path):
    both = {"material": "case_hardened", "iso_class": 7}
    starts = [design(both=both, speed=900, life=500, standard=name) for name in ("iso", "agma")]
    starts.append(template("worm-drive", 10, load__speed=1450, load__life=500))
    keys = set()
    for index, start in enumerate(starts):
        keys.update(keys_that_set_their_factors(start, tmp_path / f"{index}.toml"))
    assert parameters(gc.Factors).keys() - keys == {"root_contact_ratio"}


def test_a_factor_with_no_place_is_named():
    unused = design(both={"material": "POM", "factors": {"lubricant": 0.9}}, torque=5, viscosity=99)
    (found,) = gc.check(unused).warnings
    assert found.code == "unused_factor"
    assert "wheel.factors.lubricant" in found.message and "load.viscosity" in found.message


def test_life_speed_and_class_act_as_they_should():
    def least(both=None, **load):
        both = {"material": "case_hardened"} | (both or {})
        return gc.check(design(both=both, **load)).pair.root_safety

    lives = [least(speed=100, life=hours) for hours in (0.1, 10, 1000, 1e5)] + [least(speed=100)]
    assert lives == sorted(set(lives), reverse=True)
    assert least(speed=3000) < least(speed=100) < least()
    assert least({"iso_class": 9}, speed=1000) < least({"iso_class": 5}, speed=1000)
    assert least(reversing=True) == pytest.approx(0.7 * least())
    assert least({"bore": 48}) < 0.9 * least()
    assert any("long life" in note for note in gc.rate(design(life=100)).notes)
    assert "high_speed" in codes(gc.check(design(speed=20_000)))


def test_a_power_is_a_torque(run):
    by_power = gc.rate(design(torque=None, power=20 * math.pi, speed=3000))
    assert by_power.torque == pytest.approx(200)
    assert safeties(by_power) == pytest.approx(safeties(gc.rate(design(speed=3000))))
    gc.save_design(design(speed=3000), "a.toml")
    shown = json.loads(run("rate", "a.toml", "--set", "load.power=1000 W", "--json").stdout)
    assert shown["torque"] == pytest.approx(10 / math.pi)


@pytest.mark.parametrize("name", GRADES)
def test_every_material_has_safeties_and_a_source(name):
    rated = design(both={"material": name}, torque=1)
    checked = gc.check(rated)
    assert 1 < checked.pair.flank_safety < gc.check(design(torque=1)).pair.flank_safety
    assert any("static estimate" in note for note in checked.notes) == (
        name in ("PLA", "PETG", "PA6", "ABS")
    )
    assert f"| `{name}`" in (Path(__file__).parents[2] / "docs/strength.md").read_text("utf-8")


def test_own_figures():
    own = {"youngs_modulus": 9000, "root_limit": 40, "flank_limit": 100}
    gear = gc.rate(design(both={"material": own}, torque=10)).gears.wheel
    assert (gear.root.limit, gear.flank.limit, gear.root.basis) == (80, 100, "given")
    unknown = design(both={"material": {"youngs_modulus": 200_000}})
    rating = gc.rate(unknown)
    assert (
        safeties(rating) == [None] * 4 and rating.allowable_torque is None and not rating.warnings
    )
    assert "overloaded" in codes(gc.rate(unknown, load=gc.Load(torque=900)))


def test_a_figure_can_be_set_on_a_named_material():
    changes = {"wheel.material": "through_hardened", "wheel.material.hardness": 240}
    rated = gc.rate(gc.load_design("shifted-pair", {"load.torque": 5} | changes)).gears.wheel
    assert (rated.flank.material_limit, rated.root.material_limit) == pytest.approx(
        (688, 289), abs=0.5
    )


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: gc.Load(power=1), "speed is missing"),
        (lambda: gc.Load(power=1, torque=1, speed=1), "only one"),
        (lambda: gc.Load(speed=100), "torque is missing"),
        (lambda: gc.Load(friction=0.1, life=100), "life has no effect"),
        (lambda: gc.Material(name="POM", hardness=100), "hardness has no effect"),
        (lambda: gc.Material(name="normalized", hardness=400), "Use 110 to 210"),
        (lambda: gc.Material(root_limit=100), "youngs_modulus is missing"),
        (lambda: gc.rate(PINION), "needs two gears"),
        (lambda: gc.rate(design().subject), "torque is missing"),
        (lambda: gc.rate(design(), fineness=1), "without fe"),
        (lambda: gc.rate(template("shifted-pair", 1, assembly__axial_offset=99)), "do not meet"),
    ],
)
def test_bad_input(make, words):
    with pytest.raises(gc.DesignError, match=words):
        make()


def test_the_verdict_turns_at_the_allowable_torque(run):
    torque = gc.rate(design()).allowable_torque
    assert not gc.check(design(torque=0.99 * torque)).warnings
    heavy = design(torque=1.01 * torque)
    for result in (gc.check(heavy), gc.contact(heavy), gc.rate(heavy)):
        assert codes(result) == {"overloaded"} and verdict(result.warnings, True)[0] == "bad"
    assert codes(gc.check(design(torque=0.9 * torque, flank_safety=1.2))) == {"low_safety"}
    run("rate", gc.save_design(heavy, "a.toml"), "--fe", "--fineness", "0.5", "--report", "a.html")
    page = Path("a.html").read_text("utf-8")
    assert "cannot carry" in page and "Allowable torque" in page and "by finite elements" in page
    assert page.count("root stress") >= 2


def test_a_sharp_fillet_is_warned_of():
    sharp = design(wheel=gc.Rack(teeth=20, root_radius=0, **KEYS), torque=20)
    assert codes(gc.check(sharp)) == {"sharp_root"}


def test_a_bronze_worm_wheel():
    """By hand: one tooth takes 40 to 100 % of the wheel's force, on a root of about 2 modules."""
    rating = gc.rate(template("worm-drive", 10, wheel__material="bronze", load__speed=1450))
    force = 10_000 * 15 * gc.check(gc.load_design("worm-drive")).pair.efficiency.worm_driving / 45
    assert 0.4 < rating.gears.wheel.root.stress / (2.9 * force / (6 * 24)) < 1
    sliding = math.pi * 1450 / 60_000 * math.hypot(44, 6)
    of_speed = math.sqrt(5 / (4 + sliding))
    of_size_ratio_and_oil = math.sqrt(3000 / (2900 + 67)) * (15 / 20.5) ** (1 / 6) * 0.89
    assert rating.gears.wheel.flank.limit == pytest.approx(425 * of_speed * of_size_ratio_and_oil)
    assert rating.limited_by == "wheel.flank" and "wear" in rating.not_rated


@pytest.mark.parametrize("name", ["spherical-pair", "convex-spur"])
def test_the_quick_root_stress_of_a_sphere_is_near_the_elements(name, figure):
    rating = gc.rate(template(name, 100, assembly__vertical_misalignment=1), fe=True, fineness=0.7)
    for gear in rating.gears.values():
        ratio = gear.root.stress / gear.root.finite_elements.stress
        figure("quick over elements", ratio)
        assert ratio == pytest.approx(1, abs=0.15)


def test_a_sweep_gives_the_safeties():
    rows = gc.sweep(design(), {"load.torque": [200, 800]}).rows
    assert rows[0].root_safety == pytest.approx(4 * rows[1].root_safety)
    assert [row.warnings for row in rows] == ["", "overloaded"]


def test_advice_that_would_leave_a_root_too_weak_is_withheld():
    """The quietest relief takes away the double contact on which these roots rely."""
    keys = {"addendum": 1.15, "dedendum": 1.4, "root_radius": 0.25}
    start = design(replace(PINION, teeth=40), replace(WHEEL, teeth=80), both=keys)
    load = replace(start.load, root_safety=0.999 * gc.check(start).pair.root_safety)
    held = gc.recommend(replace(start, load=load), vary="tip_relief")
    assert not held.changes and held.holds and "no_gain" in codes(held)


def test_a_given_face_factor_cannot_hide_a_misalignment():
    assert not gc.check(design(skew=0.002, face_load_factor=1.2)).warnings
    assert codes(gc.check(design(skew=0.05, face_load_factor=1.2))) == {"low_face_factor"}


def test_a_relief_that_ends_the_sharing_raises_the_root_stress():
    def root(relief):
        keys = {"addendum": 1.15, "dedendum": 1.4, "root_radius": 0.25, "tip_relief": relief}
        rating = gc.rate(design(replace(PINION, teeth=40), replace(WHEEL, teeth=80), both=keys))
        return rating.gears.pinion.root

    plain, relieved = root(0), root(0.02)
    assert plain.factors.K_Falpha.value == 1 and relieved.stress > 1.3 * plain.stress


def test_a_reversing_load_is_rated_on_its_weaker_flanks():
    sloped = design(replace(PINION, helix_slope=0.0157), skew=-0.03)
    drive, coast = (gc.contact(sloped, flank=side).load.flank_safety for side in ("drive", "coast"))
    both = gc.check(replace(sloped, load=gc.Load(torque=200, reversing=True))).pair
    assert both.flank_safety == pytest.approx(coast) and coast < 0.7 * drive


def test_soft_teeth_are_limited_by_their_deflection():
    soft = design(both={"material": {"youngs_modulus": 60, "root_limit": 20, "flank_limit": 50}})
    rating = gc.rate(soft, load=gc.Load(torque=20))
    assert rating.limited_by == "mesh.deflection" and "overloaded" in codes(rating)
    assert "overloaded" not in codes(gc.rate(soft, load=gc.Load(torque=rating.allowable_torque)))


def test_a_perfect_mounting_is_said_to_be_assumed():
    def is_said(**changes):
        rated = rated_of(template("spiral-bevel", 50, **changes))
        return any("perfect mounting" in note for note in rating_notes(rated))

    assert is_said() and not is_said(assembly__axial_offset=0.05)


def test_the_load_on_an_end_of_the_face_has_no_ceiling():
    ratios = []
    for tilt in (1, 2, 5):
        rated = rated_of(template("tilted-spur", 100, assembly__vertical_misalignment=tilt))
        ratios.append(rated.loading.end_ratio)
        assert ratios[-1] == pytest.approx(
            rated.gears["pinion"].flank.factors.K_Hbeta.value, rel=0.1
        )
    assert 20 < ratios[0] < ratios[1] / 1.2 < ratios[2] / 1.2**2


def test_the_rating_of_cycloids_says_that_it_leaves_out_their_peak():
    loaded = template("cycloid-pair", 0.5)
    result, rating = gc.contact(loaded).load, gc.rate(loaded)
    assert result.peak_pressure > 2 * rating.gears.pinion.flank.stress
    for notes in (result.notes, rating.notes, gc.check(loaded).notes):
        assert any("leaves out the pressure" in note for note in notes)
    assert "the pressure spike on the pitch line" in rating.verdict.not_judged


def test_a_class_that_is_taken_from_the_mate_is_said():
    keys = {"module": 3, "teeth": 23, "face_width": 30, "material": "case_hardened"}
    ground, plain = gc.SpurGear(iso_class=4, **keys), gc.SpurGear(**keys)
    load = gc.Load(torque=150, speed=3000)
    assumed, stated = (gc.rate(gc.Pair(ground, mate), load=load) for mate in (plain, ground))
    note = "the load factors are for tolerance class 4. Give the wheel an iso_class."
    assert note in assumed.notes and note not in stated.notes
    assert assumed.allowable_torque == stated.allowable_torque
