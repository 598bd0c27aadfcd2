"""Undercut against Zhao's table 3.3 and KHK's note T2020107."""

import math

import pytest
from published import codes

import gearcad as gc

# The thesis's blade is straight to a depth of 0.8 modules.
BLADE = {"module": 4, "dedendum": 0.8, "root_radius": 0}


def undercut(gear):
    return gc.check(gear).gears.gear.undercut


@pytest.mark.parametrize(
    ("pressure_angle", "teeth", "onset"),
    [
        (14.5, 18, None), (14.5, 24, None), (14.5, 36, 10.961),
        (20, 18, 13.611), (20, 24, 18.250), (20, 36, 21.956),
        (25, 18, 24.456), (25, 24, 27.369), (25, 36, 30.021),  # 24.456 is misprinted as 24.374
    ],
)  # fmt: skip
def test_onset_angle(pressure_angle, teeth, onset):
    gear = gc.SphericalGear(
        **BLADE, teeth=teeth, pressure_angle=pressure_angle, sphere_angle=(onset or 10) + 0.1
    )
    found = undercut(gear)
    assert found.present
    if onset is None:
        assert found.onset_z is None
    else:
        assert math.degrees(math.asin(found.onset_z / (2 * teeth))) == pytest.approx(
            onset, abs=0.002
        )


@pytest.mark.parametrize(
    ("keys", "least"), [({**BLADE, "pressure_angle": 14.5}, 26), ({"module": 1}, 18)]
)
def test_least_teeth(keys, least):
    assert not undercut(gc.SpurGear(**keys, teeth=least, face_width=5)).present
    assert "undercut" in codes(gc.check(gc.SpurGear(**keys, teeth=least - 1, face_width=5)))


@pytest.mark.parametrize("form", ["convex", "concave"])
def test_least_shift_is_the_least(form):
    def shifted(shift):
        return undercut(
            gc.SphericalGear(module=2, teeth=15, face_width=8, form=form, profile_shift=shift)
        )

    least = shifted(0).least_shift
    assert shifted(least - 1e-4).present
    assert not shifted(least + 1e-4).present


def test_diameters_of_the_handbook_example():
    sizes = gc.check(gc.SpurGear(module=0.5, teeth=60, face_width=5)).gears.gear
    diameters = [sizes[f"{name}_diameter"] for name in ("pitch", "tip", "root", "base")]
    assert diameters == pytest.approx([30, 31, 28.75, 28.19077862], abs=1e-8)


def test_undercut_line_runs_on_the_base_circle_beyond_the_onset():
    pinion = gc.SphericalGear(module=4, teeth=18, sphere_angle=20)
    line = gc.contact(gc.Pair(pinion, gc.SpurGear(module=4, teeth=40, face_width=30))).undercut_line
    assert line.wheel == []
    assert min(abs(row.z) for row in line.pinion) == pytest.approx(undercut(pinion).onset_z)
    for row in line.pinion:
        assert row.singular_radius == pytest.approx(36 * math.cos(math.radians(20)))
        assert row.radius >= row.singular_radius - 1e-9
