"""Relieved teeth, edges and advice under load.

The pressures are compared with a mesh that has the compliance of finite elements. The load rises steeply
where a helical line meets a tip, so the peak beside that may differ by a tenth.
"""

import csv
import json
import math
from dataclasses import replace
from pathlib import Path

import pytest
from elastic.mesh import ElementMesh
from published import codes

import gearcad as gc
from gearcad.report.tables import verdict


def under(name, torque, **changes):
    changes = {key.replace("__", "."): value for key, value in changes.items()}
    return gc.load_design(name, {"load.torque": torque, **changes})


def spur_pair(torque, teeth=(36, 48), skew=0, **keys):
    pinion, wheel = (gc.SpurGear(module=4, teeth=z, face_width=40, backlash=0.2) for z in teeth)
    pair = gc.Pair(replace(pinion, **keys), wheel, horizontal_misalignment=skew)
    return gc.Design(pair, load=gc.Load(torque=torque))


def relieved(design, amounts):
    gears = {role: replace(gear, tip_relief=amounts[role]) for role, gear in design.gears.items()}
    return replace(design, subject=replace(design.subject, **gears))


@pytest.mark.slow
def test_a_slight_tip_relief_lowers_the_peak_of_the_helical_template(figure):
    plain = under("helical-pair", 100, pinion__lead_crowning=0)
    reliefs = 0, 0.002, 0.02
    loads = [gc.contact(relieved(plain, dict.fromkeys(plain.gears, r))).load for r in reliefs]
    reference = list(map(ElementMesh(2, (21, 44), 24, 100, 20).peak_pressure, reliefs))
    peaks = [load.peak_pressure for load in loads]
    figure("MPa, of the elements and of gearcad", (reference, peaks))
    assert peaks == pytest.approx(reference, rel=0.1) and peaks[1] < peaks[0] < peaks[2]
    assert loads[0].tip_pressure > loads[1].tip_pressure and loads[2].tip_pressure is None


@pytest.mark.slow
def test_tip_relief_lowers_the_peak_of_a_large_helical_pair(figure):
    def peak(relief):
        keys = {"module": 4, "face_width": 60, "helix_angle": 15, "tip_relief": relief}
        pair = gc.Pair(
            gc.HelicalGear(teeth=25, **keys), gc.HelicalGear(teeth=75, hand="left", **keys)
        )
        return gc.contact(pair, load=gc.Load(torque=1500)).load.peak_pressure

    peaks = [peak(0), peak(0.01)]
    reference = list(map(ElementMesh(4, (25, 75), 60, 1500, 15).peak_pressure, (0, 0.01)))
    figure("MPa, of the elements and of gearcad", (reference, peaks))
    assert peaks == pytest.approx(reference, rel=0.1) and peaks[1] < peaks[0]


@pytest.mark.slow
def test_a_slight_end_relief_eases_the_end_of_a_skewed_pair(figure):
    plain, eased = (gc.contact(spur_pair(1000, skew=0.02, end_relief=r)).load for r in (0, 0.002))
    pressures = [plain.pitch_point_pressure, eased.pitch_point_pressure]
    mesh = ElementMesh(4, (36, 48), 40, 1000)
    gap = mesh.z * math.radians(0.02) * math.cos(mesh.transverse_angle)
    *_, on_cells = mesh.solve(mesh.pitch_roll, face_gap=gap)
    reference = on_cells.max()
    figure("MPa, of the elements and of gearcad", (reference, *pressures))
    # One pair carries alone there, and a tenth more stiffness would raise its pressure by 1 %.
    assert pressures[0] == pytest.approx(reference, rel=0.03)
    assert pressures[1] == pytest.approx(pressures[0], rel=0.01)
    assert eased.end_pressure < plain.end_pressure and eased.end_load_ratio < plain.end_load_ratio


def test_a_herringbone_that_is_held_off_centre_carries_on_one_half():
    up, down, centred = (
        gc.contact(under("herringbone-pair", 30, assembly__axial_offset=offset))
        for offset in (0.05, -0.05, 0)
    )
    assert up.load.pitch_point_pressure == pytest.approx(down.load.pitch_point_pressure, rel=0.001)
    assert up.load.pitch_point_pressure / centred.load.pitch_point_pressure == pytest.approx(
        2**0.5, 0.03
    )
    assert ["one_half_carries" in codes(result) for result in (up, down, centred)] == [
        True,
        True,
        False,
    ]


def test_an_aligned_pair_is_advised_to_stay_uncrowned(run):
    arguments = ["study", "helical-pair", "--recommend", "--set", "load.torque=100"]
    result = json.loads(run(*arguments, "--json").stdout)
    assert result["changes"] == {"pinion.lead_crowning": 0}
    assert result["peak_pressure"] == pytest.approx(1301, rel=0.1)
    assert result["peak_pressure"] < result["start"]["peak_pressure"]
    shown = run(*arguments, "--set", "pinion.lead_crowning=0", "--plot", "a.png").stdout
    assert "no change" in shown and "as it is" in shown


def test_advice_is_checked_over_its_whole_range(run):
    design = gc.load_design("tilted-spur", {"assembly.vertical_misalignment": 0})
    crowned = gc.recommend(design, vertical=3.5, vary="lead_crowning")
    assert not crowned.holds and "tip_collision" in codes(crowned)
    assert crowned.advice.tip_clearance < 0 < crowned.advice.backlash
    sphere = gc.recommend(design, vertical=3.5)
    assert sphere.holds and not sphere.warnings
    for tilt in (-3.5, 1, 3.5):
        tilted = replace(sphere.design.subject, vertical_misalignment=tilt)
        assert not gc.contact(replace(sphere.design, subject=tilted)).warnings


def test_advice_for_a_narrower_range_than_the_designs_own_says_so():
    assert "outside_range" in codes(gc.recommend(gc.load_design("tilted-spur"), vertical=0))


def test_the_advised_tip_relief_is_quietest_at_its_torque(run):
    design = spur_pair(1000)
    best = gc.recommend(design, vary="tip_relief")
    assert best.advice.transmission_error < best.start.transmission_error / 4
    assert gc.contact(best.design).load.peak_to_peak == pytest.approx(
        best.advice.transmission_error
    )
    assert min(best.curve[2:], key=lambda point: point.advice).torque == 1000
    assert best.curve[0].start < best.curve[2].start < best.curve[4].start
    for share in (0.8, 1.2):
        other = relieved(best.design, dict.fromkeys(design.gears, share * best.value))
        assert gc.contact(other).load.peak_to_peak > best.advice.transmission_error
    gc.export(best, "curve.png")
    gc.save_design(best.design, "best.toml")
    run(
        "study", "best.toml", "--sweep", "load.torque=500,1000", "--csv", "t.csv", "--plot", "t.png"
    )
    half, full = (
        float(row["loaded_transmission_error"])
        for row in csv.DictReader(Path("t.csv").read_text().splitlines())
    )
    assert full == pytest.approx(best.advice.transmission_error, abs=0.001) and half > full


def test_a_load_judges_the_edges():
    slight, strong = (gc.contact(spur_pair(1000, skew=skew)) for skew in (0.001, 0.05))
    assert not slight.edge_contact and not slight.load.patch_cut and not slight.warnings
    assert strong.edge_contact and {"edge_contact", "patch_cut"} <= codes(strong)
    assert gc.contact(spur_pair(1, skew=0.001)).edge_contact
    eased = gc.contact(under("helical-pair", 40, pinion__tip_relief=0.02, wheel__tip_relief=0.02))
    assert not eased.edge_contact and not eased.warnings


def test_a_tip_corner_is_named_with_the_relief_that_cures_it():
    design = spur_pair(200, teeth=(14, 60))
    result = gc.contact(design)
    load = result.load
    assert load.pitch_point_pressure == pytest.approx(939, rel=0.01)
    assert load.tip_contact and load.tip_pressure > 1.3 * load.peak_pressure
    (message,) = (item.message for item in result.warnings if item.code == "tip_corner")
    assert f"wheel.tip_relief = {load.tip_relief_needed.wheel:g}" in message
    cured = gc.contact(relieved(design, load.tip_relief_needed))
    assert "tip_corner" not in codes(cured) and cured.load.peak_pressure < load.peak_pressure
    too_little = {role: amount / 4 for role, amount in load.tip_relief_needed.items()}
    assert "tip_corner" in codes(gc.contact(relieved(design, too_little)))


def test_a_tip_corner_is_named_though_a_hair_of_relief_would_free_it():
    design = spur_pair(10, teeth=(16, 100))
    result = gc.contact(design)
    assert result.load.tip_pressure > 1.3 * result.load.peak_pressure
    assert max(result.load.tip_relief_needed.values()) < 1e-3 * design.gears["wheel"].module
    (item,) = (item for item in result.warnings if item.code == "tip_corner")
    reliefs = {path.partition(".")[0]: amount for path, amount in item.cure.items()}
    assert "tip_corner" not in codes(gc.contact(relieved(design, reliefs)))


@pytest.mark.parametrize(("torque", "material"), [(100_000, "case_hardened"), (1000, "PA66")])
def test_an_overload_is_the_verdict(run, torque, material):
    design = under("shifted-pair", torque, pinion__material=material)
    for result in (gc.check(design), gc.contact(design)):
        assert "overloaded" in codes(result) and verdict(result.warnings, True)[0] == "bad"
    assert "cannot carry" in run("check", gc.save_design(design, "a.toml")).stdout
    assert not gc.check(under("shifted-pair", 2, pinion__material=material)).warnings


@pytest.mark.parametrize(
    ("wheel", "keys"),
    [
        ("internal", {}),
        ("spur", {"tip_chamfer": 0.6}),
        ("spur", {"tip_relief": 0.001, "tip_relief_length": 0.3}),
        ("spur", {"tip_relief": 0.001, "tip_relief_length": 2.5, "tip_relief_shape": "linear"}),
    ],
)
def test_the_relief_that_is_needed_frees_the_tips_at_once(wheel, keys):
    keys = {"module": 3, "face_width": 30, "backlash": 0.1, **keys}
    mate = (gc.InternalGear if wheel == "internal" else gc.SpurGear)(teeth=67, **keys)
    design = gc.Design(gc.Pair(gc.SpurGear(teeth=23, **keys), mate), load=gc.Load(torque=200))
    load = gc.contact(design).load
    needed, lengths = load.tip_relief_needed, load.tip_relief_length
    gears = {
        role: replace(gear, tip_relief=needed[role], tip_relief_length=lengths[role])
        for role, gear in design.gears.items()
    }
    assert not gc.contact(gc.Pair(**gears), load=design.load).load.tip_contact


def test_the_cure_of_a_chamfered_tip_names_its_length():
    design = under("helical-pair", 100, pinion__tip_chamfer=0.4, wheel__tip_chamfer=0.4)
    (message,) = (w.message for w in gc.contact(design).warnings if w.code == "tip_corner")
    assert f"wheel.tip_relief_length = {0.4 + 0.4 * design.gears['wheel'].module:g}" in message


def test_the_pressure_of_a_worm_pair_grows_smoothly():
    worm = gc.Worm(module=3, starts=2, pitch_diameter=40, length=60, flank="ZI")
    wheel = gc.WormWheel(teeth=40, face_width=26, backlash=0.1, material="case_hardened")
    pair = gc.Pair(worm, wheel)
    less, more = (gc.contact(pair, load=gc.Load(torque=t)).load.peak_pressure for t in (33, 36))
    assert more / less == pytest.approx((36 / 33) ** 0.5, rel=0.01)


def test_a_crowning_that_only_spares_the_end_is_named():
    keys = {"module": 3, "face_width": 30, "backlash": 0.1, "helix_angle": 30, "herringbone": True}
    gears = gc.HelicalGear(teeth=23, **keys), gc.HelicalGear(teeth=57, hand="left", **keys)
    best = gc.recommend(gc.Pair(*gears, horizontal_misalignment=0.03), torque=200)
    (message,) = (item.message for item in best.warnings if item.code == "no_gain")
    assert not best.changes and "edge_contact" in codes(best)
    crowning = float(message.split("pinion.lead_crowning = ")[1].split()[0])
    spared = replace(best.design.subject, pinion=replace(gears[0], lead_crowning=crowning))
    assert not gc.contact(spared, load=best.design.load).edge_contact
