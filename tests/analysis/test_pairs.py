"""Shifted, helical, internal and worm pairs against handbook examples."""

import math

import pytest
from published import codes, example, printed

import gearcad as gc


def spur(teeth, shift=None, module=3, **keys):
    return gc.SpurGear(module=module, teeth=teeth, profile_shift=shift, face_width=20, **keys)


def both(result, key):
    return [gear[key] for gear in result.gears.values()]


def helical_pair(module, angle, teeth, shifts, face_width=30, center_distance=None, **keys):
    gears = (
        gc.HelicalGear(
            module=module,
            helix_angle=angle,
            teeth=count,
            profile_shift=shift,
            hand=hand,
            face_width=face_width,
            **keys,
        )
        for count, shift, hand in zip(teeth, shifts, ("right", "left"), strict=True)
    )
    return gc.Pair(*gears, center_distance=center_distance)


def test_shifted_spur_pair():
    _, book = example("spur_shifted_forward")
    ours = gc.check(gc.Pair(spur(12, 0.6), spur(24, 0.36)))
    assert ours.pair.center_distance == printed(book["a"], 4)
    assert ours.pair.working_pressure_angle == printed(book["alpha_wt_deg"], 4)
    assert ours.pair.working_pitch_diameters == printed(book["d_w"], 3)
    assert both(ours, "base_diameter") == printed(book["d_b"], 4)
    assert both(ours, "tip_diameter") == printed(book["d_a"], 3)
    assert both(ours, "root_diameter") == printed(book["d_f"], 3)
    assert both(ours, "tooth_depth") == printed([book["h"]] * 2, 3)
    assert ours.pair.tip_clearance == pytest.approx(0.75)


def test_shift_from_the_center_distance():
    _, book = example("spur_shifted_from_centre_distance")
    ours = gc.check(gc.Pair(spur(12, 0.6), spur(24), center_distance=56.5))
    assert sum(both(ours, "profile_shift")) == printed(book["x_sum"], 3)
    assert ours.pair.working_pressure_angle == printed(book["alpha_wt_deg"], 4)
    assert both(ours, "tip_diameter") == printed(book["d_a"], 3)
    assert both(ours, "root_diameter") == printed(book["d_f"], 3)
    assert ours.pair.contact_ratio == printed(book["eps_alpha"], 3)


def test_two_free_shifts_balance_the_sliding():
    ours = gc.check(gc.Pair(spur(17), spur(60), center_distance=117))
    assert ours.pair.backlash == pytest.approx(0, abs=1e-9)
    assert ours.pair.specific_sliding.pinion == pytest.approx(ours.pair.specific_sliding.wheel)
    assert ours.gears.pinion.profile_shift > ours.gears.wheel.profile_shift


def test_two_given_shifts_leave_backlash_or_jam():
    opened = gc.check(gc.Pair(spur(30, 0), spur(40, 0), center_distance=105.05))
    assert opened.pair.backlash == pytest.approx(0.1 * math.tan(math.radians(20)), rel=0.003)
    with pytest.raises(gc.DesignError, match=r"center_distance.*jams.*105\.0000"):
        gc.Pair(spur(30, 0), spur(40, 0), center_distance=104.9)


def test_helical_pair():
    given, book = example("helical_normal_forward")
    ours = gc.check(helical_pair(3, 30, given["z"], given["x_n"]))
    assert ours.pair.center_distance == printed(book["a"], 3)
    assert ours.pair.working_pressure_angle == printed(book["alpha_wt_deg"], 4)
    assert ours.gears.pinion.transverse_pressure_angle == printed(book["alpha_t_deg"], 5)
    assert both(ours, "pitch_diameter") == printed(book["d"], 3)
    assert both(ours, "base_diameter") == printed(book["d_b"], 3)
    # The handbook cuts these off in place of rounding them.
    assert both(ours, "tip_diameter") == pytest.approx(book["d_a"], abs=0.001)
    assert both(ours, "root_diameter") == pytest.approx(book["d_f"], abs=0.001)


def test_iso_example():
    given, book = example("iso_tr_6336_30_ex1_geometry")
    ours = gc.check(
        helical_pair(8, 15.8, given["z"], (None, 0), 100, 500, dedendum=1.4, root_radius=0.39)
    )
    assert ours.gears.pinion.profile_shift == printed(book["x1"], 5)
    assert ours.gears.pinion.transverse_module == printed(book["m_t"], 5)
    assert ours.gears.pinion.base_helix_angle == printed(book["beta_b_deg"], 3)
    assert ours.pair.working_pressure_angle == printed(book["alpha_wt_deg"], 3)
    assert ours.pair.working_pitch_diameters == printed(book["d_w"], 2)
    assert both(ours, "base_diameter") == printed(book["d_b"], 2)
    assert both(ours, "tip_diameter") == printed(given["d_a"], 2)
    ratios = [ours.pair[f"{name}_ratio"] for name in ("contact", "overlap", "total_contact")]
    assert ratios == printed([book["eps_alpha"], book["eps_beta"], book["eps_gamma"]], 2)


def test_shifted_internal_pair():
    _, book = example("internal_spur_shifted")
    ring = gc.InternalGear(module=3, teeth=24, profile_shift=0.5, face_width=20)
    ours = gc.check(gc.Pair(spur(16, 0), ring))
    assert ours.pair.center_distance == printed(book["a"], 4)
    # The book's angle, 31.0937°, is read from this rounded value of its involute function.
    angle = math.radians(ours.pair.working_pressure_angle)
    assert math.tan(angle) - angle == printed(book["inv_alpha_wt"], 6)
    assert ours.pair.working_pitch_diameters == printed(book["d_w"], 3)
    assert both(ours, "tip_diameter") == printed(book["d_a"], 3)
    assert both(ours, "root_diameter") == printed(book["d_f"], 3)
    assert "involute_interference" in codes(ours)


@pytest.mark.parametrize("column", range(6))
@pytest.mark.parametrize(
    ("row", "beyond"), [("min_z1_involute", -1), ("max_z1_trochoid", 1), ("max_z1_trimming", 1)]
)
def test_internal_interference_limit(row, beyond, column):
    given, book = example("internal_interference_limits")
    ring, limit = (
        gc.InternalGear(module=1, teeth=given["z2"][column], face_width=20),
        book[row][column],
    )
    code = f"{row.split('_')[-1]}_interference"
    for teeth in (limit, limit + beyond):  # the table is for tips without a chamfer
        pair = gc.Pair(spur(teeth, module=1), ring, shorten_tips=False)
        assert (code in codes(gc.check(pair))) == (teeth != limit)


def test_standard_keyways():
    for over, up_to, width, _, _, depth in example("keyways_din6885_iso773")[1]["rows"]:
        for bore in (over + 0.1, up_to):
            keyway = gc.check(spur(60, bore=bore, keyway=True)).gears.gear.keyway
            assert keyway == {"width": width, "depth": depth}


def test_helical_gears_of_one_hand_are_refused():
    gear = gc.HelicalGear(module=2, teeth=20, face_width=10, helix_angle=15)
    with pytest.raises(gc.DesignError, match=r"hand.*opposite"):
        gc.Pair(gear, gear)


@pytest.mark.parametrize(
    ("subject", "expected"),
    [
        (gc.Pair(spur(30), spur(40)), set()),
        (spur(12, 0.7), {"thin_tip"}),
        (gc.Pair(spur(30, addendum=0.65), spur(40, addendum=0.65)), {"low_contact_ratio"}),
        (spur(30, tip_relief=0.08, tip_chamfer=0.3), {"large_modification"}),
        (gc.Pair(spur(30, end_relief=0.01), spur(40, end_relief=0.01)), {"double_modification"}),
        (gc.Pair(spur(30), spur(40), horizontal_misalignment=0.2), {"jam"}),
    ],
)
def test_warnings(subject, expected):
    assert codes(gc.check(subject)) == expected


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: spur(20, bore=53), r"bore = 53 breaks through the root. Use at most 52\.3"),
        (lambda: spur(5, -0.7), r"severed.*profile_shift of at least"),
        (lambda: gc.SphericalGear(module=1, teeth=20, face_width=21), r"face_width.*under 20 mm"),
        (lambda: spur(20, profile_shfit=0.5), "Did you mean profile_shift"),
    ],
)
def test_impossible_gears_are_refused_with_the_limit(make, message):
    with pytest.raises(gc.DesignError, match=message):
        gc.check(make())
