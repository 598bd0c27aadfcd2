"""Contact analysis against Li-Chi Zhao's thesis of 2005."""

import csv
import math
from itertools import groupby

import numpy as np
import pytest
from published import DATA, thesis_pair

import gearcad as gc

with (DATA / "spherical_contact.csv").open() as file:
    TABLES = {
        name: list(rows) for name, rows in groupby(csv.DictReader(file), lambda r: r["table"])
    }
ANGLES = (14.5, 20, 25)


def test_the_tables_are_whole():
    assert sum(map(len, TABLES.values())) == 308


def as_the_thesis_prints(step, wheel, pressure_angle):
    """A radius is hypot(r ± X, X·cot α), with X = -a + l·cos α ± s(z) on the blade."""
    angle = math.radians(pressure_angle)
    values = {
        "wheel_angle_deg": step.wheel_angle,
        "transmission_error_arcsec": step.transmission_error,
    }
    for role, radius, sign, form in (("pinion", 72, 1, "convex"), ("wheel", 96, -1, wheel)):
        point, sin = step[role], math.sin(angle)
        roll = math.sqrt(point.radius**2 - (radius * math.cos(angle)) ** 2)
        bend = {"convex": -1, "concave": 1, "spur": 0}[form]
        offset = bend * (radius - math.sqrt(radius**2 - point.z**2))
        height = sign * ((roll - radius * sin) * sin - offset)
        values[f"l_{role}_mm"] = (height + 3.2) / math.cos(angle)
        values[f"theta_{role}_deg"] = math.degrees(math.asin(point.z / radius))
    return values


@pytest.mark.parametrize("name", TABLES)
def test_table(name, figure):
    rows, first = TABLES[name], TABLES[name][0]
    angle = float(first["pressure_angle_deg"])
    pair = thesis_pair(
        first["wheel"], angle,
        center_distance_error=float(first["center_distance_error_mm"]),
        horizontal_misalignment=float(first["horizontal_deg"]),
        vertical_misalignment=float(first["vertical_deg"]),
    )  # fmt: skip
    path = gc.contact(pair, angles=[float(row["pinion_angle_deg"]) for row in rows]).path
    worst = 0
    for row, step in zip(rows, path, strict=True):
        if row["misprint"]:
            key, right = row["misprint"].split("=")
            row = row | {key: right}
        ours = as_the_thesis_prints(step, first["wheel"], angle)
        worst = max(worst, *(abs(value - float(row[key])) for key, value in ours.items()))
    figure("difference", worst)
    assert worst <= 0.001


# At the pitch point, the same with 2° of tilt, and the mean over the blade's range.
AXIS_RATIOS = {
    "convex": ((4.007, 2.925, 2.370), (3.961, 2.927, 2.366), (4.381, 2.994, 2.383)),
    "concave": ((10.588, 7.730, 6.263), (10.270, 7.634, 6.204), (11.575, 7.914, 6.299)),
    "spur": ((5.309, 3.872, 3.130), (5.263, 3.860, 3.122), (5.800, 3.959, 3.151)),
}


@pytest.mark.parametrize("column", range(3), ids=ANGLES)
@pytest.mark.parametrize("wheel", AXIS_RATIOS)
def test_axis_ratios(wheel, column, figure):
    aligned, tilted, mean = (row[column] for row in AXIS_RATIOS[wheel])
    pair, angle = thesis_pair(wheel, ANGLES[column]), math.radians(ANGLES[column])
    # The thesis's range runs from the blade's end to a pinion tip of 0.8 modules.
    base, at_pitch = 72 * math.cos(angle), 72 * math.sin(angle)
    rolls = np.linspace(at_pitch - 3.2 / math.sin(angle), math.sqrt(75.2**2 - base**2), 101)
    result = gc.contact(pair, angles=np.degrees((rolls - at_pitch) / base) - 2.5)
    pattern = result.pattern
    ratios = [step.ellipse.semi_major / step.ellipse.semi_minor for step in result.path]
    askew = gc.contact(thesis_pair(wheel, ANGLES[column], vertical_misalignment=2)).pattern
    ours = (pattern.pitch_point.axis_ratio, askew.pitch_point.axis_ratio, np.mean(ratios))
    figure("differences", [a / b - 1 for a, b in zip(ours, (aligned, tilted, mean), strict=True)])
    assert ours[0] == pytest.approx(aligned, rel=0.005)
    assert ours[1:] == pytest.approx((tilted, mean), rel=0.015)


@pytest.mark.parametrize(
    ("wheel", "major"), [("convex", 1.2331), ("concave", 3.2625), ("spur", 1.6312)]
)
def test_ellipse_at_the_pitch_point_by_both_methods(wheel, major):
    mark = gc.contact(thesis_pair(wheel)).pattern.pitch_point
    assert mark.pinion_angle == pytest.approx(-2.5)
    for method, tolerance in ((mark.curvature, 2e-4), (mark.topology, 5e-3)):
        assert (method.semi_major, method.semi_minor) == pytest.approx(
            (major, 0.4217), rel=tolerance
        )


@pytest.mark.parametrize(
    ("addendum", "ratios"), [(0.8, (1.712, 1.408, 1.232)), (1.0, (2.065, 1.720, 1.515))]
)
def test_true_contact_ratios(addendum, ratios):
    ours = [gc.contact(thesis_pair("convex", angle, addendum)).contact_ratio for angle in ANGLES]
    assert ours == pytest.approx(ratios, abs=0.001)


def test_the_mean_axis_ratio_is_that_of_the_real_path():
    result = gc.contact(thesis_pair(pressure_angle=14.5))
    ratios = [step.ellipse.semi_major / step.ellipse.semi_minor for step in result.path]
    assert result.pattern.mean_axis_ratio == pytest.approx(np.mean(ratios), rel=0.01)
