"""The rating by AGMA, against its printed tables and examples, and beside ISO's."""

import json
import math
from dataclasses import replace

import pytest
from running_pairs import EXAMPLES, codes, pom_pair, rated, spurs, worm_pair

import gearcad as gc

PSI = 0.006894757


def table_pair(angle, helix, depth, tool_radius, teeth, shift, overlap=2):
    width = overlap * math.pi / math.sin(math.radians(helix)) if helix else 10
    gears = []
    for count, sign, hand in zip(teeth, (1, -1), ("right", "left"), strict=True):
        keys = {
            "module": 1, "teeth": count, "face_width": width, "pressure_angle": angle,
            "dedendum": depth - 1 + 0.024 / (2 * math.tan(math.radians(angle))),
            "root_radius": tool_radius, "profile_shift": sign * shift, "backlash": 0.024,
        }  # fmt: skip
        helical = {"helix_angle": helix, "hand": hand}
        gears.append(gc.HelicalGear(**keys, **helical) if helix else gc.SpurGear(**keys))
    return gc.Pair(*gears)


def geometry_factors(pair):
    pinion, wheel = rated(pair, torque=1, standard="agma").gears.values()
    return [
        pinion.flank.factors.Z_I.value,
        pinion.root.factors.Y_J.value,
        wheel.root.factors.Y_J.value,
    ]


def rows(name):
    return list(
        zip(EXAMPLES[name]["inputs"]["rows"], EXAMPLES[name]["printed"]["rows"], strict=True)
    )


def assert_as_printed(found, printed):
    """Within 1 %, or within the rounding of the printed digits."""
    assert found[0] == pytest.approx(printed[0], rel=0.01, abs=0.0005)
    assert found[1:] == pytest.approx(printed[1:], rel=0.01, abs=0.005)


@pytest.mark.parametrize(("row", "printed"), rows("agma908-spur-table"))
def test_the_spur_table(row, printed):
    pair = table_pair(20, 0, 2.25, 0.25, row[:2], row[2])
    found = geometry_factors(pair)
    if gc.check(pair).gears.wheel.undercut.present and row[2]:
        # The table lets the path run into the wheel's undercut, and ours ends there.
        assert all(
            0.9 * theirs < ours < theirs for ours, theirs in zip(found, printed, strict=True)
        )
    else:
        assert_as_printed(found, printed)


@pytest.mark.parametrize(("row", "printed"), rows("agma908-helical-table"))
def test_the_helical_table(row, printed):
    """The table is for a virtual spur gear. At 30° the real normal section is nearly 1 % weaker."""
    found = geometry_factors(table_pair(*row[:4], row[4:6], row[6]))
    assert found[0] == pytest.approx(printed[0], rel=0.01)
    for ours, theirs in zip(found[1:], printed[1:], strict=True):
        assert 0.99 * (theirs - 0.005) < ours < theirs + 0.005


def test_annex_b():
    given, printed = (EXAMPLES["agma2101-annex-b"][key] for key in ("inputs", "printed"))
    gears = [
        gc.HelicalGear(
            module=given["mn"], teeth=teeth, face_width=given["b"], helix_angle=given["beta"], hand=hand,
            iso_class=given["Av"], backlash=0.1, lead_crowning=0.002, material="case_hardened",
            factors={"bending_geometry": bending, "pitting_geometry": given["Z_I"], "elasticity": 190},
        )
        for teeth, hand, bending in zip(given["z"], ("right", "left"), given["Y_J"], strict=True)
    ]  # fmt: skip
    rating = rated(
        gc.Pair(*gears, center_distance=given["a"]),
        torque=given["T1"], speed=given["n1"], life=given["life_h"], standard="agma",
        enclosure="precision", offset_pinion=True,
    )  # fmt: skip
    for index, gear in enumerate(rating.gears.values()):
        root, flank = gear.root, gear.flank
        found = [flank.factors.K_v.value, flank.factors.K_H.value, flank.stress]
        assert found == pytest.approx([printed["Kv"], printed["K_H"], printed["sigma_H"]], rel=1e-4)
        found = [
            flank.factors.Z_N.value,
            root.factors.Y_N.value,
            root.stress,
            flank.safety,
            root.safety,
        ]
        expected = [printed[key][index] for key in ("Z_N", "Y_N", "sigma_F", "S_H", "S_F")]
        assert found == pytest.approx(expected, rel=1e-4)


def test_the_textbooks_spur_pair():
    """The book reads J from a chart, takes I at the pitch point and has a K_s of its own."""
    given, printed = (EXAMPLES["shigley-14-4-spur"][key] for key in ("inputs", "printed"))
    gears = [
        gc.SpurGear(
            diametral_pitch=10, teeth=teeth, face_width="1.5 in", backlash=0.05, iso_class=17 - given["Qv"],
            material={"name": "through_hardened", "hardness": hardness},
            factors={"bending_geometry": bending, "pitting_geometry": printed["I"], "tooth_size": size},
        )
        for teeth, hardness, bending, size in zip(
            given["z"], given["HB"], given["J"], printed["Ks"], strict=True
        )
    ]  # fmt: skip
    life = given["cycles"] / 60 / given["n1"]
    rating = rated(
        gc.Pair(*gears),
        power="4 hp",
        speed=1800,
        life=life,
        standard="agma",
        reliability_factor=0.85,
    )
    for index, gear in enumerate(rating.gears.values()):
        root, flank = gear.root, gear.flank
        found = [root.stress, flank.stress, root.material_limit, flank.material_limit]
        expected = [PSI * printed[key][index] for key in ("sigma_psi", "sigma_c_psi", "St", "Sc")]
        assert found == pytest.approx(expected, rel=0.01)
        safeties = [printed["SF"][index], printed["SH"][index]]
        assert [root.safety, flank.safety] == pytest.approx(safeties, rel=0.01)
    assert rating.gears.wheel.flank.factors.Z_W.value == pytest.approx(printed["CH"], abs=5e-4)


def test_a_step_up_has_the_rating_of_the_same_pair_as_a_reducer():
    down = rated(spurs((20, 60)), torque=100, speed=900, life=5000, standard="agma")
    up = rated(spurs((60, 20)), torque=300, speed=300, life=5000, standard="agma")
    for mode in ("root", "flank"):
        assert up.gears.wheel[mode].safety == pytest.approx(
            down.gears.pinion[mode].safety, rel=1e-3
        )
        assert up.gears.pinion[mode].safety == pytest.approx(
            down.gears.wheel[mode].safety, rel=1e-3
        )


def test_the_geometry_factors_have_no_step_in_the_helix_angle():
    def at(helix):
        keys = {"module": 2, "face_width": 24, "helix_angle": helix, "backlash": 0.05}
        gears = gc.HelicalGear(teeth=24, **keys), gc.HelicalGear(teeth=50, hand="left", **keys)
        return geometry_factors(gc.Pair(*gears))

    full_overlap = math.degrees(math.asin(2 * math.pi / 24))
    assert at(full_overlap - 0.01) == pytest.approx(at(full_overlap + 0.01), rel=0.005)
    spur = geometry_factors(spurs((24, 50), module=2, face_width=24, backlash=0.05))
    assert at(0.01) == pytest.approx(spur, rel=0.005)


@pytest.mark.parametrize("name", ["rack-pinion", "internal-pair"])
def test_a_rack_and_a_ring_have_the_closed_form_of_i(name):
    design = gc.load_design(name, {"load.torque": 5, "load.standard": "agma"})
    result, rating = gc.check(design), gc.rate(design)
    pinion, angle = result.gears.pinion, math.radians(result.pair.working_pressure_angle)
    base = pinion.base_diameter / 2
    roll = math.sqrt((pinion.tip_diameter / 2) ** 2 - base**2) - 2 * math.pi * base / pinion.teeth
    curvature = 1 / roll
    if name == "internal-pair":
        curvature -= 1 / (roll + result.pair.center_distance * math.sin(angle))
    expected = math.cos(angle) ** 2 / (curvature * 2 * base)
    assert rating.gears.pinion.flank.factors.Z_I.value == pytest.approx(expected, rel=1e-3)
    assert rating.gears.wheel.root.factors.Y_J.value > rating.gears.pinion.root.factors.Y_J.value


def test_misalignment_and_a_sphere_count_under_agma_as_under_iso():
    def loss_of_safety(pair, standard):
        bent, true = (rated(each, torque=100, standard=standard) for each in (pair, spurs()))
        return bent.gears.pinion.flank.safety / true.gears.pinion.flank.safety

    sphere = gc.SphericalGear(
        module=3, teeth=24, face_width=30, backlash=0.1, material="case_hardened"
    )
    for pair in (spurs(assembly={"horizontal_misalignment": 0.1}), replace(spurs(), pinion=sphere)):
        # True shafts have AGMA's empirical K_H of about 1.2, and ISO's 1.
        assert loss_of_safety(pair, "agma") == pytest.approx(
            1.09 * loss_of_safety(pair, "iso"), rel=0.05
        )


def test_the_standards_stand_side_by_side():
    keys = {"torque": 200, "speed": 1000, "life": 20_000}
    both = gc.rate(spurs(), load=gc.Load(**keys), compare=True).standards
    for standard in ("iso", "agma"):
        alone = rated(spurs(), **keys, standard=standard)
        assert both[standard] == {key: alone[key] for key in both[standard]}
    assert both.iso.gears.pinion.scuffing == both.agma.gears.pinion.scuffing
    assert "standards" not in alone


def test_an_inch_design_is_shown_in_us_units(run):
    load = gc.Load(power="4 hp", speed=1800, standard="agma")
    design = gc.Design(spurs(), load=load, display_units="inch")
    gc.save_design(design, "pair.toml")
    stress = gc.rate(design).gears.pinion.flank.stress
    text = run("rate", "pair.toml", "--compare").output
    assert all(words in text for words in (" 4 hp", "lbf·in", "158 °F", f"{stress / PSI:.0f} psi"))
    assert "By each standard" in text and "MPa" not in text and "N·m" not in text
    as_json = json.loads(run("rate", "pair.toml", "--json").output)
    assert as_json["gears"]["pinion"]["flank"]["stress"] == stress


@pytest.mark.parametrize(
    "subject",
    [
        lambda: gc.load_design("bevel-pair").subject,
        pom_pair,
        lambda: spurs(materials=("brass", "brass")),
        lambda: worm_pair("grey_iron"),
    ],
)
def test_what_agma_does_not_cover_is_refused(subject):
    with pytest.raises(gc.DesignError, match='standard = "iso"') as raised:
        rated(subject(), torque=1, standard="agma")
    assert (raised.value.role, raised.value.key) == ("load", "standard")


def test_a_key_of_the_other_standard_is_not_passed_over_in_silence():
    assert "does not allow for the load's enclosure" in " ".join(
        rated(spurs(), torque=9, enclosure="open").notes
    )
    under_agma = rated(
        spurs(factors={"form": 1.2}), torque=9, standard="agma", transverse_load_factor=1.1
    )
    assert "transverse_load_factor" in " ".join(under_agma.notes) and "unused_factor" in codes(
        under_agma
    )
