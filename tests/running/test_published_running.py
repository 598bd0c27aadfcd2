"""Friction, scuffing, film, plastics, worms and K_v against printed reports."""

import math

import pytest
from running_pairs import EXAMPLES, rated, reported_load, reported_pair, spurs, worm_pair

import gearcad as gc
from gearcad.analysis.pairs.geometry import geometry_of
from gearcad.analysis.rating.iso.standard import Iso6336
from gearcad.analysis.rating.methods.vibration import vibration_of
from gearcad.standards import load_factors
from gearcad.standards.capacity import lubricants

NREL = "nrel-stage3-integral-temperature"
KISSSOFT = [NREL, "kisssoft2026-spur-25-76", "kisssoft2026-helical-26-61"]
POUND, INCH, HORSEPOWER = 4.448222, 25.4, 0.7457


def example(name):
    return EXAMPLES[name]["inputs"], EXAMPLES[name]["printed"]


def method_of(pair):
    return Iso6336(geometry_of(pair)).method


@pytest.mark.parametrize("name", KISSSOFT)
def test_the_integral_temperature(name, figure):
    given, printed = example(name)
    rating = gc.rate(reported_pair(given), load=reported_load(given))
    ours = rating.gears.pinion.scuffing
    found = {
        "theta_M": ours.bulk_temperature,
        "theta_int": ours.temperature,
        "theta_intS": ours.limit,
        "S_intS": ours.safety,
        "theta_flaint": ours.flash_temperature,
    }
    figure("misses, %", [100 * (value / printed[key] - 1) for key, value in found.items()])
    assert found == pytest.approx({key: printed[key] for key in found}, rel=0.01)
    assert rating.losses.friction == pytest.approx(printed["mu"], abs=0.0005)


@pytest.mark.parametrize("name", ["nrel-stage3-loss-and-film", "kisssoft2026-spur-25-76"])
def test_the_loss_with_the_reports_own_loss_factor(name, figure):
    given, printed = example(name)
    pair = reported_pair(given)
    losses = gc.rate(pair, load=reported_load(given)).losses
    by_formula = method_of(pair).standard.loss_factor()
    figure("H_V integrated over Ohlendorf's", losses.loss_factor / by_formula)
    assert by_formula == pytest.approx(printed["H_V"], abs=0.0005)
    assert losses.power_by_formula == pytest.approx(printed["loss_kW"], rel=0.01)


def test_the_fzg_gears(figure):
    """The report's teeth are rigid. Its integral of them falls 2 % short of its own closed form."""
    given, printed = example("gearpie-c14")
    pair = reported_pair(given)
    keys = {"speed": given["n1"], "friction": printed["mu_schlenk"]}
    light, full = (rated(pair, torque=share * given["T1"], **keys).losses for share in (0.001, 1))
    figure("H_V, light and full", [light.loss_factor, full.loss_factor])
    figure(
        "loss in W, integrated and by formula", [1000 * full.power, 1000 * full.power_by_formula]
    )
    by_closed_form = printed["loss_W"] * printed["H_V_ohlendorf"] / printed["H_V_integrated"]
    assert 1000 * full.power_by_formula == pytest.approx(by_closed_form, rel=0.001)
    assert light.loss_factor == pytest.approx(printed["H_V_ohlendorf"], rel=0.01)
    # Teeth that deflect meet before the path starts, where they slide most.
    assert full.loss_factor > light.loss_factor


def test_the_film_at_the_start_of_the_path():
    given, printed = example("nrel-stage3-loss-and-film")
    oil = lubricants.Oil(lubricants.BASE_OILS["mineral"], given["nu40"])
    bulk = given["oil_C"] + lubricants.film_bulk_rise(printed["loss_kW"], given["a"], given["b"])
    assert bulk == pytest.approx(printed["theta_M"], abs=0.05)
    assert 1000 * oil.dynamic_viscosity(bulk) == pytest.approx(printed["eta_M_mPas"], rel=0.01)
    assert oil.pressure_coefficient(38) == pytest.approx(printed["alpha38_per_MPa"], rel=0.001)

    point, modulus = given["point_A"], given["E_r"]
    radians = given["n1"] * math.pi / 30
    rolling = (radians * point["T1A"] / 1000, radians * point["T2A"] / 1000 * 24 / 95)
    half_width = 4 * point["rho_n"] * point["p_dyn"] / modulus
    flash = lubricants.flash_temperature(
        printed["mu"], point["p_dyn"], half_width, rolling[1] - rolling[0], rolling
    )
    contact = lubricants.FilmContact(point["rho_n"], point["p_dyn"], sum(rolling), modulus)
    thickness = 1000 * lubricants.film_thickness(contact, oil, bulk, flash)
    assert thickness == pytest.approx(printed["h_A_um"], rel=0.01)


def test_the_loaded_contact_finds_about_that_film_and_that_flash(figure):
    """The reports share the load by a rule, and take an uneven face load as a factor on all of it."""
    given, of_film = example("nrel-stage3-loss-and-film")
    _, of_flash = example("nrel-stage3-flash-temperature")
    pair = reported_pair(given)
    film = gc.rate(pair, load=reported_load(given)).film
    flash = gc.rate(pair, load=reported_load(given, friction=of_flash["mu"])).film.flash_temperature
    printed_flash = of_flash["theta_B"] - of_flash["theta_Mi"]
    figure("film in µm, and flash in K", [1000 * film.thickness, flash])
    assert 1000 * film.thickness == pytest.approx(of_film["h_A_um"], rel=0.1)
    assert flash == pytest.approx(printed_flash, rel=0.1)


@pytest.mark.parametrize("name", KISSSOFT[1:])
def test_the_dynamic_factor_by_method_b(name, figure):
    given, _ = example(name)
    load = reported_load(given, dynamic_factor=None)
    found = gc.rate(reported_pair(given), load=load).gears.pinion.flank.factors.K_v.value
    figure("K_v", found)
    assert found == pytest.approx(given["K_v"], abs=0.002)


def test_the_stiffness_and_the_resonance_of_a_deep_helical_pair():
    given, printed = example("kisssoft2026-helical-26-61")
    method = method_of(reported_pair(given))
    vibration = vibration_of(method, method.standard, reported_load(given))
    assert load_factors.pair_stiffness(method.standard) == pytest.approx(
        printed["c_prime"], rel=0.01
    )
    assert vibration.resonance_ratio == pytest.approx(printed["N"], rel=0.01)


def test_a_plastic_wheel_in_a_housing():
    given, printed = example("vdi2736-51-52-heat-wear")
    materials = [{"youngs_modulus": 210_000}, {"name": "PA66", "youngs_modulus": given["E"][1]}]
    gears = [
        gc.SpurGear(
            module=1, teeth=teeth, face_width=given["b"], profile_shift=shift, backlash=0.05,
            addendum=(tip - teeth) / 2 - shift, material=material,
        )
        for teeth, shift, tip, material in zip(given["z"], given["x"], given["dNa"], materials, strict=True)
    ]  # fmt: skip
    torque = given["T2"] * 51 / 52
    speed = given["P_W"] / torque * 30 / math.pi
    wheel = rated(
        gc.Pair(*gears, center_distance=given["a"], shorten_tips=False),
        torque=torque,
        speed=speed,
        life=given["N_L2"] / (60 * speed * 51 / 52),
        lubricant="mineral",
        ambient_temperature=given["ambient_C"],
        housing_area=given["A_G_m2"],
    ).gears.wheel
    assert wheel.temperature.flank == pytest.approx(printed["theta_C"], abs=0.05)
    assert 1000 * wheel.wear.depth == pytest.approx(printed["W_m_um"], rel=0.01)
    assert wheel.deflection.depth == pytest.approx(printed["deflection_mm"], abs=0.0005)


def test_the_teeth_of_a_dry_pom_pair():
    given, printed = example("gearpie-pom-temperature")
    pair = spurs((30, 30), ("POM", "POM"), module=2, face_width=given["b"])
    rating = rated(
        pair, torque=given["T1"], speed=given["n1"], ambient_temperature=given["ambient_C"]
    )
    temperature = rating.gears.pinion.temperature
    assert rating.losses.friction == given["mu"]
    assert temperature.flank == pytest.approx(printed["flank_C"], rel=0.01)
    assert temperature.root == pytest.approx(printed["root_C"], rel=0.01)


def test_the_textbooks_worm():
    given, printed = example("shigley-15-3-worm")
    pair = worm_pair(
        "bronze", teeth=24, face_width=2 * INCH, module=given["px_in"] * INCH / math.pi, starts=1,
        pitch_diameter=3 * INCH, length=100, pressure_angle=14.5,
    )  # fmt: skip
    rating = rated(
        pair,
        power=printed["HW_hp"] * HORSEPOWER,
        speed=given["n1"],
        housing_area=f"{given['case_in2']} in²",
        ambient_temperature=f"{given['air_F']} °F",
        cooling="fan",
        standard="agma",
    )
    assert rating.losses.friction == pytest.approx(printed["f"], abs=5e-5)
    assert rating.losses.efficiency == pytest.approx(printed["efficiency"], abs=5e-4)
    assert 1.8 * rating.losses.oil_temperature + 32 == pytest.approx(printed["sump_F"], rel=0.01)
    flank = rating.gears.wheel.flank
    assert flank.allowed_force / POUND == pytest.approx(printed["Wt_allowed_lbf"], rel=0.01)
    assert flank.force / POUND == pytest.approx(printed["Wt_gear_lbf"], rel=0.01)
