"""One tooth has one rating, however it is described."""

import json
import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from rated_pairs import design, safeties, safeties_of

import gearcad as gc
from gearcad.analysis.rating.allowable import allowable_torque
from gearcad.analysis.rating.meshes import standard_of
from gearcad.analysis.rating_analysis import rated_by_mesh, rated_of
from gearcad.model.tables import changed, design_of, tables_of


def equal_sphere(crowning):
    """The radius whose sag over half the face takes so much off each flank."""
    return 15**2 * math.sin(math.radians(20)) / (2 * crowning)


TWINS = {
    "flat sphere": ({}, {"pinion": {"sphere_radius": 1e6}}),
    "flat swung sphere": ({}, {"pinion": {"sphere_radius": 1e6, "generation": "swung"}}),
    "flat hollow": (
        {},
        {"both": {"sphere_radius": 1e6}, "wheel": {"form": "concave"}},
    ),
    "no cone": ({}, {"pinion": {"cone_angle": 1e-4}}),
    "no helix": ({}, {"both": {"helix_angle": 0}}),
    "hardly a helix": ({}, {"both": {"helix_angle": 1e-3}}),
    "hardly a crowning": ({}, {"pinion": {"lead_crowning": 1e-9}}),
    "hardly a relief": (
        {"both": {"helix_angle": 20}},
        {"both": {"helix_angle": 20, "tip_relief": 1e-6}},
    ),
    **{
        f"crowning {depth}": (
            {"pinion": {"lead_crowning": depth}},
            {"pinion": {"sphere_radius": equal_sphere(depth)}},
        )
        for depth in (0.0035, 0.02, 0.1)
    },
}
CONDITIONS = {
    "aligned": {},
    "skewed": {"skew": 0.03},
    "coarse": {"skew": 0.02, "torque": 280, "iso_class": 9},
    "light and tilted": {"tilt": 0.2, "torque": 30, "iso_class": 5, "speed": 4000},
    "at rest": {"skew": -0.1, "speed": None, "life": None, "application_factor": 1.5},
    "given factor": {"face_load_factor": 1.5},
}


def under(condition, keys):
    load = dict(CONDITIONS[condition])
    both = keys.get("both", {}) | {"iso_class": load.pop("iso_class", None)}
    return design(**keys | {"both": both}, **load)


def figures(subject, torque_scale=1):
    """Return each safety and the allowable torque, as `rate` finds them."""
    meshes = rated_by_mesh(subject).values()
    torques = [torque_scale * allowable_torque(rated)[0] for rated in meshes]
    return np.array([safety for rated in meshes for safety in safeties(rated.gears)] + torques)


@cache
def plain_figures(condition):
    return figures(under(condition, {}))


def assert_alike(first, second, figure):
    miss = np.abs(first / second - 1).max()
    figure("greatest difference, %", 100 * miss)
    assert miss < 0.03


def sampled(cases, quick):
    return [pytest.param(*case, marks=() if case in quick else pytest.mark.slow) for case in cases]


@pytest.mark.parametrize(
    ("twin", "condition"),
    sampled(
        [(twin, condition) for twin in TWINS for condition in CONDITIONS],
        quick=[("flat sphere", "skewed"), ("crowning 0.0035", "coarse")],
    ),
)
def test_two_descriptions_of_one_tooth_rate_alike(twin, condition, figure):
    found = [
        figures(under(condition, keys)) if keys else plain_figures(condition)
        for keys in TWINS[twin]
    ]
    assert_alike(*found, figure)


def of_template(name, torque, **changes):
    keys = {f"assembly.{key}": value for key, value in changes.items()}
    return gc.load_design(name, keys | {"load.torque": torque, "load.speed": 500})


LOADED = {
    "spur": lambda: design(skew=0.02),
    "helical": lambda: design(both={"helix_angle": 15, "iso_class": 8}, skew=0.05),
    "sphere": lambda: design({"sphere_radius": 300}, tilt=0.5),
    "bevel": lambda: of_template("spiral-bevel", 30, pinion_axial_offset=0.03),
    "crossed": lambda: of_template("crossed-helical", 2),
    "coupling": lambda: of_template("coupling", 200),
    "planetary": lambda: of_template("planetary", 20, horizontal_misalignment=0.02),
}


@pytest.mark.parametrize(("name",), sampled([(name,) for name in LOADED], quick=[("spur",)]))
def test_half_the_torque_with_twice_the_shocks_rates_alike(name, figure):
    whole = LOADED[name]()
    half = replace(whole.load, torque=whole.load.torque / 2, application_factor=2)
    assert_alike(figures(whole), figures(replace(whole, load=half), torque_scale=2), figure)


def test_the_face_load_is_that_at_the_factored_torque():
    rated = rated_of(design(skew=0.02, application_factor=1.5))
    factors = rated.gears["pinion"].flank.factors
    torque = 200 * 1.5 * factors.K_v.value
    plain = (
        rated_of(design(skew=0.02, torque=torque, dynamic_factor=1)).gears["pinion"].flank.factors
    )
    assert factors.K_Hbeta.value == pytest.approx(plain.K_Hbeta.value) and factors.K_v.value > 1.03


@pytest.mark.parametrize("radius", [36, 400, 5000])
def test_the_flank_stress_of_a_sphere_is_near_its_peak_pressure(radius, figure):
    """A plain pair's is 0.9 times its peak, which the standard's limits allow for."""
    rated = rated_of(design({"sphere_radius": radius}, speed=None, life=None))
    ratio = rated.gears["pinion"].flank.stress / rated.loading.peaks.peak_pressure
    figure("rated over peak", ratio)
    assert 0.9 < ratio < 1.05


def test_a_cone_is_rated_in_its_worst_section():
    """At its small end the pinion is a spur gear with a negative shift, and carries a little less."""
    shift = 15 * math.tan(math.radians(4)) / 3
    cones = rated_of(design({"cone_angle": 4}, {"cone_angle": -4}))
    at_end = rated_of(design({"profile_shift": -shift}, {"profile_shift": shift}))
    cone, end, middle = (
        rated.gears["pinion"].flank.nominal_stress * rated.gears["pinion"].flank.factors.Z_BD.value
        for rated in (cones, at_end, rated_of(design()))
    )
    (even, _) = standard_of(cones).method._worst_sections(np.ones(1000))
    assert even == pytest.approx(end / middle, rel=0.001)
    assert 1.03 * middle < cone < end


@pytest.mark.slow
def test_the_advice_is_no_safer_for_being_called_a_sphere(figure):
    start = design(both={"iso_class": 9}, skew=0.02, torque=280)
    sphere, crowned = (gc.recommend(start, vary=key) for key in ("sphere_radius", "lead_crowning"))
    assert sphere.value == pytest.approx(equal_sphere(crowned.value), rel=0.05)
    assert sphere.holds == crowned.holds
    found = [[each.advice.root_safety, each.advice.flank_safety] for each in (sphere, crowned)]
    assert_alike(*np.array(found), figure)


@pytest.mark.slow
def test_aligned_spur_gears_are_not_advised_to_become_spheres():
    assert not gc.recommend(design(torque=400)).changes


def with_changes(subject, changes):
    return design_of(changed(tables_of(subject), changes), "stated")


@pytest.mark.parametrize(
    "subject",
    [
        lambda: design(torque=40),
        lambda: design(both={"helix_angle": 15}, torque=60, skew=0.01),
        lambda: design({"sphere_radius": 200}, speed=None, life=None),
        lambda: design(both={"material": "POM"}, torque=5),
        pytest.param(lambda: of_template("bevel-pair", 20), marks=pytest.mark.slow),
    ],
    ids=["spur", "helical", "sphere", "plastic", "bevel"],
)
def test_stating_any_load_factor_as_it_was_found_changes_nothing(subject):
    start = subject()
    wheel = rated_of(start).gears["wheel"]
    factors = wheel.root.factors | wheel.flank.factors
    assumed = {each.key: each.value for each in factors.values() if each.source == "assumed"}
    assert len(assumed) >= 4
    statements = [assumed] + [
        {factors[symbol].key: factors[symbol].value} for symbol in ("K_v", "K_Hbeta", "K_Halpha")
    ]
    for statement in statements:
        assert safeties_of(with_changes(start, statement)) == pytest.approx(safeties_of(start))


@pytest.mark.parametrize(
    ("material", "statement"),
    [
        ("case_hardened", {"pinion.iso_class": 7, "wheel.iso_class": 7}),
        ("case_hardened", {"wheel.iso_class": 7}),
        ("case_hardened", {"load.viscosity": 220}),
        ("case_hardened", {"load.life": 1e7}),
        ("case_hardened", {"wheel.material.root_roughness": 20}),
        ("case_hardened", {"wheel.material.flank_roughness": 4.8}),
        ("through_hardened", {"wheel.material.hardness": 280}),
        ("PA66", {"load.ambient_temperature": 20, "load.lubricant": "dry"}),
    ],
    ids=str,
)
def test_stating_an_assumed_key_changes_nothing(material, statement):
    start = design(both={"material": material, "helix_angle": 15}, torque=30, life=None)
    assert safeties_of(with_changes(start, statement)) == pytest.approx(safeties_of(start))


@pytest.mark.slow
def test_a_sized_pair_keeps_its_safeties_when_its_class_is_stated(run):
    size = "size --ratio 4.5 --power 11 --speed 1460 --life 20000 --helix-angle 15 --count 1 --json"
    size = [*size.split(), "--application-factor", 1.25]
    assumed = json.loads(run(*size, "--write", "a.toml").stdout)
    assert any("class 7" in note for note in assumed["notes"])
    (pair,) = assumed["candidates"]
    stated = gc.check(gc.load_design("a.toml", {"pinion.iso_class": 7, "wheel.iso_class": 7})).pair
    assert (stated.root_safety, stated.flank_safety) == (pair["root_safety"], pair["flank_safety"])
    for way in (["--iso-class", 7], ["--set", "pinion.iso_class=7", "--set", "wheel.iso_class=7"]):
        given = json.loads(run(*size, *way).stdout)
        assert given["candidates"][0]["flank_safety"] == pair["flank_safety"]
        assert given["candidates"][0]["tables"]["wheel"]["iso_class"] == 7
        assert not any("class 7" in note for note in given["notes"])
