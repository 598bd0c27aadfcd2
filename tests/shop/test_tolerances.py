"""JIS B 1702 runouts as KHK's note T2020248 gives them, and ISO 1328-1 classes."""

from dataclasses import replace

import pytest
from published import codes

import gearcad as gc

GEAR = gc.SpurGear(module=2, teeth=30, face_width=10)  # tips at 64, so j = 9.9 µm and q = 9 µm


def limits(gear=GEAR, **keys):
    return gc.check(replace(gear, **keys)).gears.gear.tolerances


@pytest.mark.parametrize(
    ("grade", "radial", "face"),
    list(
        zip(
            range(9),
            (0.5, 0.71, 1, 1.4, 2, 2.8, 4, 8, 16),
            (0.71, 1, 1.4, 2, 2.8, 4, 5.6, 11.2, 22.4),
            strict=True,
        )
    ),
)
def test_every_jis_grade(grade, radial, face):
    ours = limits(jis_grade=grade)
    assert (ours.radial_runout, ours.face_runout) == pytest.approx((0.0099 * radial, 0.009 * face))


def test_tip_diameter():
    assert limits().tip_diameter == [-0.1, 0]
    assert limits(module=0.4).tip_diameter == pytest.approx([-0.04, 0])
    assert limits(gc.InternalGear(module=2, teeth=60, face_width=10)).tip_diameter == [0, 0.1]


def test_a_coarse_grade_uses_up_a_fine_gears_clearance():
    fine = replace(GEAR, module=0.25)
    assert not codes(gc.check(gc.Pair(fine, fine)))
    assert codes(gc.check(gc.Pair(replace(fine, jis_grade=8), fine))) == {"tolerance_clearance"}


def test_iso_classes_scale_and_round():
    # Class 5 is 0.06 + 0.8 + 5 = 5.86 µm for one pitch, and 0.12 + 4.26 + 1.4 + 12 = 17.78 in all.
    pitches = [limits(iso_class=grade).flank for grade in (3, 5, 7)]
    assert [flank.single_pitch for flank in pitches] == [0.0029, 0.006, 0.012]
    assert [flank.total_pitch for flank in pitches] == [0.009, 0.018, 0.036]


@pytest.mark.parametrize("keys", [{"module": 0.4}, {"face_width": 3}])
def test_iso_class_is_refused_outside_its_range(keys):
    with pytest.raises(gc.DesignError, match=f"iso_class.*covers {next(iter(keys))}"):
        limits(iso_class=6, **keys)
