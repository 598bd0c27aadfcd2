"""Two bevel gears that one crown gear generates, as its mould and its casting."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gearcad.analysis.contact.solvers.solver import true_contact_ratio
from gearcad.analysis.contact.whole_mesh import turns_evenly
from gearcad.analysis.faults.mesh_warnings import LEAST_CONTACT_RATIO, face_warnings
from gearcad.analysis.rating.methods.local import LocalMethod
from gearcad.analysis.results.sizes import GearSizes, PairFigures
from gearcad.geometry.flank import Flank
from gearcad.geometry.numerics import Array
from gearcad.kinds.angled.apex import ApexChecks, ApexFigures, ApexSolver, MeetingAxes
from gearcad.kinds.bevel.cones import PitchCone
from gearcad.kinds.bevel.depths import depth_notes, paired_depths, usual_depths
from gearcad.kinds.bevel.gear import BevelGear
from gearcad.kinds.bevel.tooth import BevelTooth
from gearcad.model.assembly.pairs import Pair
from gearcad.model.errors import DesignError, in_table
from gearcad.model.features import Gear
from gearcad.model.results import format_number
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning
from gearcad.standards.bevels import pitch_angle

_ANGLE_ROUNDING = 0.02  # degrees; an angle that was rounded to minutes is this near the true one
_SAFE_RATIO = 1.25  # above this ratio at mid-face, crowned teeth need no search of their true one
_PATH_STEPS = 9  # through one pitch, at which a path is tried
_SECTIONS = 9  # along the face
ROLES = ("pinion", "wheel")


class BevelMethod(LocalMethod):
    def direction_notes(self) -> Iterator[str]:
        pinion = self.mesh.pinion
        is_clockwise = self.mesh.sense > 0
        if isinstance(pinion, BevelTooth) and pinion.pitch_cone.is_curved:
            side = "concave" if is_clockwise == (pinion.gear.hand == "right") else "convex"
            yield (
                f"the safeties are for a pinion that drives with its {side} flanks,"
                f" {'clockwise' if is_clockwise else 'anticlockwise'} seen from the apex. They differ"
                " the other way round: for that swap both hands, and for both ways give reversing."
            )


class BevelChecks(ApexChecks):
    mesh: "BevelPair"

    more_contact = "Use more teeth, a longer addendum or a smaller pressure angle."

    def handbook_figures(self, load: Load | None) -> PairFigures:
        """Curved teeth have the ratio of mid-face, and an overlap for what the other sections add."""
        mesh = self.mesh
        if any(mesh.mounting):
            transverse = total = true_contact_ratio(mesh)
        elif mesh.pinion.pitch_cone.is_curved:
            transverse = mesh.mid_face_ratio()
            total = mesh.whole_face_ratio()
        else:
            transverse = total = (
                mesh.mid_face_ratio() if mesh.is_crowned else mesh.whole_face_ratio()
            )
        return ApexFigures(
            shaft_angle=self.mesh.shaft_angle,
            working_pressure_angle=self.mesh.pinion.gear.pressure_angle,
            contact_ratio=transverse,
            overlap_ratio=total - transverse,
            total_contact_ratio=total,
        )

    def judged_ratios(self, figures: PairFigures) -> tuple[float, float]:
        """Under a load, the mark of curved teeth spreads along them, and their overlap counts.

        A crowned mark runs straight up the tooth, which is a little shorter than mid-face's path. If
        that path ends too soon, the overlap counts only while the wheel still turns evenly.
        """
        ratio = figures.total_contact_ratio
        if self.mesh.is_crowned and figures.overlap_ratio and figures.contact_ratio < _SAFE_RATIO:
            ratio = self._crowned_ratio(figures.overlap_ratio)
        if self.mesh.pinion.pitch_cone.is_curved and (ratio >= 1 or turns_evenly(self.mesh)):
            whole_face = self.mesh.whole_face_ratio()
            with_overlap = ratio + whole_face - self.mesh.mid_face_ratio()
            ratio = max(ratio, min(with_overlap, whole_face))
        return ratio, 0.0

    def _crowned_ratio(self, overlap: float) -> float:
        """Return the true contact ratio, or just 1 if that is sure and is enough with the `overlap`.

        To see that the path lasts for one pitch takes a small part of the search for its ends.
        """
        mesh = self.mesh
        is_one_enough = min(1 + overlap, mesh.whole_face_ratio()) >= LEAST_CONTACT_RATIO
        if is_one_enough:
            steps = mesh.pinion.angular_pitch * np.linspace(-0.5, 0.5, _PATH_STEPS)
            if ApexSolver(mesh).surely_touches_on_flanks(mesh.mid_path_angle() + steps):
                return 1.0
        return true_contact_ratio(mesh)

    def face_warnings(self) -> Iterator[DesignWarning]:
        return face_warnings(self.mesh)

    def notes(self, sizes: Mapping[str, GearSizes]) -> Iterator[str]:
        mesh = self.mesh
        teeth = mesh.pinion, mesh.wheel
        asked = _bevel_gears(*mesh.pair._given_gears.values())
        angles = [float(tooth.gear.pitch_angle or 0.0) for tooth in teeth]
        changes = [
            angle - (gear.pitch_angle or 0) for gear, angle in zip(asked, angles, strict=True)
        ]
        if max(map(abs, changes)) > 1e-9:
            yield (
                f"the pitch angles were solved as {_both_angles(angles)}, for a shaft_angle of"
                f" {mesh.shaft_angle:g}°."
            )
        if not any(gear.system for gear in asked) and not mesh.pinion.pitch_cone.is_curved:
            yield (
                "the teeth have Gleason's proportions, with the longer addendum on the smaller gear. For"
                ' equal addenda, give system = "standard".'
            )
        has_diameter = any(tooth.gear.tip_diameter for tooth in teeth)
        for role, gear, tooth, mate in zip(mesh.gears, asked, teeth, teeth[::-1], strict=True):
            usual = usual_depths(tooth.pitch_cone, mate.pitch_cone.pitch_angle)
            yield from depth_notes(role, gear, tooth.depths, usual, has_diameter)


class BevelPair(MeetingAxes):
    pinion: BevelTooth
    wheel: BevelTooth

    checks = BevelChecks
    stress_method = BevelMethod

    @classmethod
    def fit(cls, pair: Pair) -> tuple[Gear, Gear]:
        """Solve the pitch angles, and then choose the depths of both gears together."""
        pinion, wheel = _bevel_gears(pair.pinion, pair.wheel)
        _require_same_crown(pinion, wheel)
        shared: dict[str, Any] = {
            "system": pinion.system or wheel.system or (None if pinion._is_curved else "gleason"),
            "cutter_diameter": pinion.cutter_diameter or wheel.cutter_diameter,
        }
        angles = _pitch_angles(pinion, wheel, pair.shaft_angle)
        cones = []
        for role, gear, angle in zip(ROLES, (pinion, wheel), angles, strict=True):
            with in_table(role):
                cones.append(PitchCone(replace(gear, pitch_angle=angle, **shared)))
        fitted_pinion, fitted_wheel = (
            replace(cone.gear, system=cone.gear.system or "standard", **depths._asdict())
            for cone, depths in zip(cones, paired_depths(*cones), strict=True)
        )
        return fitted_pinion, fitted_wheel

    def angle_range(self) -> tuple[float, float]:
        cone = self.pinion.pitch_cone
        distance = cone.inner_distance if cone.is_curved else cone.outer_distance
        # The pitch circle of a virtual cylindrical gear has the radius distance·tan δ.
        pitch_angles = cone.pitch_angle, self.wheel.pitch_cone.pitch_angle
        curvature = sum(1 / math.tan(angle) for angle in pitch_angles) / distance
        reach = self.reach(curvature, distance * math.sin(cone.pitch_angle))
        twist = self.pinion.twist(np.linspace(*self.pinion_flank.ends, _SECTIONS))
        return float(twist.min()) - reach, float(twist.max()) + reach

    @property
    def cos_helix(self) -> float:
        return self.pinion.cos_heel_spiral

    @property
    def normal_arc(self) -> float:
        """Backlash is measured at the outer end."""
        return self.wheel.gear._module * self.wheel.count / 2 * self.cos_helix

    def known_backlash(self) -> float | None:
        pinion = self.pinion.gear
        wheel = self.wheel.gear
        crowns_miss = self.is_crowned and pinion.face_width != wheel.face_width
        if any(self.mounting) or crowns_miss or pinion.tip_relief or wheel.tip_relief:
            return None
        return pinion.backlash + wheel.backlash if self.whole_face_ratio() >= 1 else None

    @property
    def sides_are_alike(self) -> bool:
        """Straight teeth are their own mirror images in the plane of the axes."""
        return not (self.pinion.pitch_cone.is_curved or any(self.mounting))

    @property
    def is_crowned(self) -> bool:
        return bool(self.pinion.gear.lead_crowning or self.wheel.gear.lead_crowning)

    def built_ratio(self) -> float:
        return self.mid_face_ratio()

    def mid_face_ratio(self) -> float:
        """Return the contact ratio of the middle section, without assembly errors or crowning."""
        return self._contact_ratio(np.zeros(1))

    def mid_path_angle(self) -> float:
        """Return the pinion's angle halfway through the contact of the middle section, in radians."""
        start, end = self._contact_range(np.zeros(1))
        return (start.item() + end.item()) / 2

    def whole_face_ratio(self) -> float:
        """Return the contact ratio of the face that both share, without assembly errors or crowning."""
        low, high = self.pinion_flank.ends
        mate_low, mate_high = (end + self._mid_face_offset for end in self.wheel_flank.ends)
        sections = np.linspace(max(low, mate_low), min(high, mate_high), _SECTIONS)
        return self._contact_ratio(np.array([0.0, *sections]))

    @property
    def _mid_face_offset(self) -> float:
        """The pinion's z at the middle of the wheel's face. The outer ends lie flush."""
        return self.pinion.pitch_cone.mean_distance - self.wheel.pitch_cone.mean_distance

    def _contact_range(self, z: Array) -> tuple[Array, Array]:
        """Return the pinion angles at which each of its sections `z` enters and leaves contact."""
        by_pinion = _contact_angles(self.pinion, self.pinion_flank, z)
        wheel_angles = _contact_angles(self.wheel, self.wheel_flank, z - self._mid_face_offset)
        by_wheel = (-wheel_angles - (self.mate_angle - self.gap_angle)) / self.ratio
        start = np.maximum(by_pinion.min(axis=0), by_wheel.min(axis=0))
        end = np.minimum(by_pinion.max(axis=0), by_wheel.max(axis=0))
        return start, end

    def _contact_ratio(self, z: Array) -> float:
        """Return the number of pitches for which any of the pinion's sections `z` is in contact."""
        start, end = self._contact_range(z)
        meets = start < end
        if not meets.any():
            return 0.0
        return float(end[meets].max() - start[meets].min()) / self.pinion.angular_pitch


def _contact_angles(tooth: BevelTooth, flank: Flank, z: Array) -> Array:
    """Return a gear's angles when its root form and its tip form are in contact, as (2, sections)."""
    radii = np.array([tooth.root_form_radius(z, flank.side), flank.tip_form_radius(z)])
    return tooth.contact_turn(radii, z, flank.side)


def _bevel_gears(pinion: Gear, wheel: Gear) -> tuple[BevelGear, BevelGear]:
    assert isinstance(pinion, BevelGear) and isinstance(wheel, BevelGear)
    return pinion, wheel


def _require_same_crown(pinion: BevelGear, wheel: BevelGear) -> None:
    """Refuse two gears that no single crown gear generates."""
    if pinion._form != wheel._form:
        raise DesignError(
            f"spiral_angle: a {pinion._form} gear cannot mesh with a {wheel._form} one. Give both the"
            " same spiral_angle and cutter_diameter.",
            key="spiral_angle",
            role="wheel",
        )
    keys = ["_module", "pressure_angle", "spiral_angle", "cutter_diameter"]
    if pinion._is_curved:
        keys.append("face_width")
    for key in keys:
        of_pinion = getattr(pinion, key)
        of_wheel = getattr(wheel, key)
        if None not in (of_pinion, of_wheel) and not math.isclose(
            of_pinion, of_wheel, rel_tol=1e-6
        ):
            name = key.lstrip("_")
            raise DesignError(
                f"{name} differs between the gears ({of_pinion:.7g} and {of_wheel:.7g}), so they"
                " cannot mesh. Give both the same.",
                key=name,
                role="wheel",
                figures={"pinion": of_pinion, "wheel": of_wheel, "values": [of_pinion, of_wheel]},
            )
    if pinion.system and wheel.system and pinion.system != wheel.system:
        raise DesignError(
            "system differs between the gears. Give both the same, or give it once.",
            key="system",
            role="wheel",
        )
    if pinion._is_curved and pinion.hand == wheel.hand:
        raise DesignError(
            f"hand: {pinion._form} bevel gears need opposite hands. Change the hand of one of them.",
            key="hand",
            role="wheel",
        )


def _pitch_angles(pinion: BevelGear, wheel: BevelGear, shaft_angle: float | None) -> list[float]:
    """Return the pitch angles of both gears, in degrees. The shafts are at 90° unless that is given."""
    if shaft_angle is None:
        shaft_angle = 90.0
    pinion_angle = math.degrees(pitch_angle(pinion.teeth, wheel.teeth, math.radians(shaft_angle)))
    angles = [pinion_angle, shaft_angle - pinion_angle]
    if max(angles) > 90 + 1e-9:
        fewer, more = sorted((pinion.teeth, wheel.teeth))
        widest = math.degrees(math.acos(-fewer / more))
        fewest_teeth = math.ceil(-more * math.cos(math.radians(shaft_angle)) - 1e-9)
        raise DesignError(
            f"shaft_angle = {shaft_angle:g} gives the gear of {more} teeth a pitch angle of"
            f" {max(angles):.2f}°, so it would be an internal gear. Use at most"
            f" {math.floor(widest * 100) / 100:g}°, or at least {fewest_teeth} teeth on the smaller gear.",
            key="shaft_angle",
            role="assembly",
            figures={"most": widest},
        )
    if min(angles) < 1:
        raise DesignError(
            f"shaft_angle = {shaft_angle:g} gives a pitch angle of {min(angles):.2g}°, under 1°. Use a"
            " larger one, or conical gears.",
            key="shaft_angle",
            role="assembly",
            figures={"pitch_angle": min(angles)},
        )
    _require_given_angles(pinion, wheel, shaft_angle, angles)
    return [min(round(angle, 12), 90.0) for angle in angles]


def _require_given_angles(
    pinion: BevelGear, wheel: BevelGear, shaft_angle: float, solved: list[float]
) -> None:
    """Refuse a given pitch angle that differs from the solved one."""
    given = pinion.pitch_angle, wheel.pitch_angle
    errors = [asked - angle for asked, angle in zip(given, solved, strict=True) if asked]
    if all(abs(error) <= _ANGLE_ROUNDING for error in errors):
        return
    total = sum(asked or 0.0 for asked in given)
    is_sum_wrong = all(given) and abs(total - shaft_angle) > _ANGLE_ROUNDING
    wrong_sum = f", and those given add up to {total:g}°" if is_sum_wrong else ""
    raise DesignError(
        f"pitch_angle: {pinion.teeth} and {wheel.teeth} teeth at a shaft_angle of {shaft_angle:g}° need"
        f" {_both_angles(solved)}{wrong_sum}. Leave out pitch_angle to have it solved, or change"
        " shaft_angle.",
        key="pitch_angle",
        role="pinion" if pinion.pitch_angle else "wheel",
        figures=dict(zip(ROLES, solved, strict=True)),
    )


def _both_angles(angles: list[float]) -> str:
    return " and ".join(f"{format_number(angle)}°" for angle in angles)
