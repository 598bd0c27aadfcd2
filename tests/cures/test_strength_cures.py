"""Each warning about a load goes away when its advice is followed, and each advised key is accepted."""

import json

import pytest
from rated_pairs import design

import gearcad as gc
from gearcad.analysis.faults.load_warnings import load_warnings
from gearcad.analysis.rating.meshes import rating_notes, strength_warnings
from gearcad.analysis.rating_analysis import rated_of
from gearcad.model.tables import changed, design_of, tables_of


def template(name, **changes):
    return gc.load_design(name, {key.replace("__", "."): value for key, value in changes.items()})


def warnings_of(subject):
    rated = rated_of(subject)
    return {item.code: item for item in (*strength_warnings(rated), *load_warnings(rated.loading))}


def with_changes(subject, changes):
    return design_of(changed(tables_of(subject), changes), "cured")


@pytest.mark.parametrize(
    ("code", "make"),
    [
        ("low_face_factor", lambda: design(skew=0.05, face_load_factor=1.2)),
        ("low_face_factor", lambda: design({"sphere_radius": 100}, face_load_factor=1.2)),
        ("edge_contact", lambda: design(skew=0.05, tilt=0.02)),
        ("tip_corner", lambda: design(both={"helix_angle": 20})),
        (
            "unused_factor",
            lambda: design(both={"material": "POM", "factors": {"lubricant": 0.9}}, viscosity=99),
        ),
    ],
)
def test_a_cure_removes_its_warning(code, make):
    found = warnings_of(make())[code]
    assert found.role and found.key and found.advice
    assert code not in warnings_of(with_changes(make(), found.cure))


RELIEVED = {"helix_angle": 20, "tip_relief": 0.08}
SHARP = {"teeth": 300, "root_radius": 0}


@pytest.mark.parametrize(
    ("code", "make", "changes"),
    [
        ("overloaded", lambda: design(torque=600), {"load.torque": 200}),
        (
            "overloaded",
            lambda: design(torque=600),
            {"pinion.face_width": 60, "wheel.face_width": 60},
        ),
        ("overloaded", lambda: design(skew=0.08), {"assembly.horizontal_misalignment": 0.01}),
        ("overloaded", lambda: design({"lead_crowning": 0.1}), {"pinion.lead_crowning": 0.005}),
        ("low_safety", lambda: design(flank_safety=1.5), {"load.torque": 100}),
        ("high_speed", lambda: design(speed=20_000), {"load.dynamic_factor": 1.3}),
        ("high_speed", lambda: design(speed=13_000), {"pinion.teeth": 20}),
        ("sharp_root", lambda: design(wheel=SHARP), {"wheel.root_radius": 0.25}),
        (
            "unrated_peak",
            lambda: design(both=RELIEVED),
            {"pinion.tip_relief": 0.01, "wheel.tip_relief": 0.01},
        ),
        (
            "unrated_peak",
            lambda: design({"cone_angle": 4}, {"cone_angle": -4}),
            {"load.torque": 40},
        ),
        ("edge_contact", lambda: design(skew=0.03), {"pinion.lead_crowning": 0.015}),
        ("edge_contact", lambda: design({"helix_slope": 0.02}), {"pinion.helix_slope": 0}),
        (
            "one_half_carries",
            lambda: template("herringbone-pair", load__torque=20, assembly__axial_offset=0.02),
            {"assembly.axial_offset": 0},
        ),
    ],
)
def test_advice_in_words_removes_its_warning(code, make, changes):
    found = warnings_of(make())[code]
    assert found.role and found.key and found.figures and found.advice
    assert code not in warnings_of(with_changes(make(), changes))


def test_advice_names_only_keys_that_are_set():
    advice = warnings_of(design(tilt=0.2))["overloaded"].advice
    assert "vertical_misalignment" in advice
    assert "horizontal" not in advice and "crowning" not in advice


@pytest.mark.slow
def test_a_design_within_the_range_is_not_said_to_be_outside_it():
    start = design(skew=0.03, torque=100)
    found = {item.code: item for item in gc.recommend(start, horizontal=0.01).warnings}
    cured = gc.recommend(with_changes(start, found["outside_range"].cure), horizontal=0.01)
    assert "outside_range" not in [item.code for item in cured.warnings]


def class_note(subject):
    return next((note for note in rating_notes(rated_of(subject)) if "class 7" in note), None)


RUNNING = {"load__torque": 0.2, "load__speed": 1000}
BY_FACTORS = {"load.dynamic_factor": 1.1, "load.transverse_load_factor": 1.1}


@pytest.mark.parametrize(
    ("make", "changes"),
    [
        (design, {"pinion.iso_class": 6, "wheel.iso_class": 6}),
        (lambda: template("rack-pinion", **RUNNING), {"pinion.iso_class": 6}),
        pytest.param(
            lambda: template("face-gear", **RUNNING),
            {"pinion.iso_class": 6},
            marks=pytest.mark.slow,
        ),
        (lambda: template("bevel-pair", **RUNNING), {"load.dynamic_factor": 1.1}),
        (lambda: template("cycloid-pair", **RUNNING), {"load.dynamic_factor": 1.1}),
        (lambda: design(both={"module": 0.3, "backlash": 0.01}, torque=0.2), BY_FACTORS),
    ],
    ids=["spur", "rack", "face", "bevel", "cycloid", "too fine for a class"],
)
def test_the_note_on_the_class_advises_keys_that_are_accepted(make, changes):
    note = class_note(make())
    for key in ("pinion.iso_class", "wheel.iso_class", *BY_FACTORS):
        role, name = key.split(".")
        assert (name in note and role in note) == (key in changes)
    stated = with_changes(make(), changes)
    assert gc.check(stated).verdict.turns and class_note(stated) is None


@pytest.mark.slow
def test_size_accepts_what_its_notes_advise(run):
    size = [
        "size",
        "--ratio",
        "3",
        "--torque",
        "20",
        "--speed",
        "900",
        "--material",
        "through_hardened",
        "--count",
        "1",
        "--json",
    ]
    assert len(json.loads(run(*size).stdout)["notes"]) == 7
    advised = "material.hardness=300", "wheel.material.hardness=250", "iso_class=6", "load.life=900"
    advised += "load.lubricant=mineral", "load.oil_temperature=70", "load.scuffing_stage=12"
    result = json.loads(run(*size, *(f"--set={change}" for change in advised)).stdout)
    tables = result["candidates"][0]["tables"]
    assert [tables[role]["material"]["hardness"] for role in ("pinion", "wheel")] == [300, 250]
    assert len(result["notes"]) == 1  # on the safeties, which are written into the design
    run(*size, "--iso-class", 6, "--set", "wheel.iso_class=8", status=2)
    run(*size, "--set", "pinion.teeth=20", status=2)


@pytest.mark.slow
def test_a_planetary_set_is_sized_for_a_class():
    found = gc.size(ratio=4, torque=20, speed=900, outer_diameter=120, iso_class=6, count=1)
    assert {gear.iso_class for gear in found.candidates[0].design.gears.values()} == {6}


@pytest.mark.slow
def test_relieving_the_ends_cures_a_root_that_the_elements_find_higher():
    def codes(**relief):
        steep = design(both={"helix_angle": 45} | relief, speed=None, life=None)
        return {item.code for item in gc.rate(steep, fe=True, fineness=0.5).warnings}

    assert "elements_higher" in codes()
    assert "elements_higher" not in codes(end_relief=0.006, end_relief_length=5)
