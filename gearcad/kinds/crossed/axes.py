"""Two helical gears on crossed shafts, which touch in a point and slide along their teeth."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from gearcad.analysis.contact.solvers.solver import true_contact_ratio
from gearcad.analysis.kind import kind_of
from gearcad.analysis.pairs.mounted_teeth import ContactPoint
from gearcad.analysis.pairs.slicing import Slicing, Stretch
from gearcad.analysis.results.pair_details import Efficiency, with_efficiency_rows
from gearcad.analysis.results.sizes import GearSizes, PairFigures
from gearcad.geometry.motions import rotation_matrix
from gearcad.geometry.numerics import Array, Values
from gearcad.kinds.angled.axes import AngledAxes, AngledChecks, AngledFigures
from gearcad.kinds.crossed.fitting import (
    Crossing,
    crossing_of,
    require_same_pitch,
    with_solved_shifts,
)
from gearcad.kinds.crossed.path import PathLengths, line_of_action, path_lengths
from gearcad.kinds.crossed.rating import (
    CrossedMethod,
    CrossedRubbing,
    crossed_method,
    rolling_share,
)
from gearcad.kinds.involute.gears import CylindricalGear
from gearcad.kinds.shifts import distance_notes, keeping_standard, shift_notes
from gearcad.kinds.worm.rubbing import SlidingAxes
from gearcad.model.assembly.pairs import Pair
from gearcad.model.features import Gear
from gearcad.model.results import Row, format_number
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import USUAL_SLIDING_FRICTION, lubrication_of
from gearcad.model.warnings import DesignWarning, warning

_WIDEST_REACH = 2.5  # radians; a slice is searched over less than a whole turn of the helix
_NEGLIGIBLE_PATH = 0.02  # modules of the path that may lie off a face without a warning
_SAME_ANGLE = 0.01  # degrees


class TipOverlap(NamedTuple):
    """The half sizes of the space that both tip cylinders share, in mm."""

    half_chord: Array  # across the pinion
    half_length: Array  # along the pinion's axis


class CrossedFigures(AngledFigures):
    friction: float
    efficiency: Efficiency
    """`worm_driving` is that with the first gear driving."""
    self_locking: bool
    self_locking_at_rest: bool

    _rows = {
        **with_efficiency_rows(AngledFigures._rows),
        "working_pressure_angle": Row("Working pressure angle, normal", 4, "°"),
        "contact_ratio": Row("Contact ratio", 3),
        "efficiency.worm_driving": Row("Efficiency", 1, "%"),
    }


class CrossedSlicing(Slicing):
    """The wheel's ends cut across the slices, like its tips."""

    mesh: "CrossedAxes"

    @property
    def stretches(self) -> list[Stretch]:
        return [Stretch(self.mesh.pinion_flank.ends, (-math.inf, math.inf))]

    @property
    def ends_lean(self) -> bool:
        return False

    def past_slice_end(self, contact: ContactPoint) -> Array:
        return np.maximum(super().past_slice_end(contact), self.off_face(contact))

    def stations_in_reach(self, angle: Array) -> tuple[Values, Values]:
        """A helical tooth is in reach about the z at which it crosses the line of centres."""
        limit = self.mesh.tip_overlap().half_length
        twist_rate = self.mesh.pinion.twist_rate
        if not twist_rate:
            return -limit, limit
        middle = angle / twist_rate
        reach = np.minimum(self.mesh.tooth_reach(), _WIDEST_REACH) / abs(twist_rate)
        return np.maximum(middle - reach, -limit), np.minimum(middle + reach, limit)


class CrossedChecks(AngledChecks):
    mesh: "CrossedAxes"

    more_contact = "Use wider faces, more teeth or a longer addendum."
    shifted_gears = "both gears"

    def handbook_figures(self, load: Load | None) -> PairFigures:
        mesh = self.mesh
        if mesh.is_conjugate:
            contact_ratio = mesh.path_lengths().within_faces / mesh.crossing.wheel.base_pitch
        else:
            contact_ratio = true_contact_ratio(mesh)
        return CrossedFigures(
            shaft_angle=mesh.shaft_angle,
            working_pressure_angle=math.degrees(mesh.crossing.pressure_angle),
            contact_ratio=contact_ratio,
            **mesh.friction_figures(load),
        )

    def face_warnings(self) -> Iterator[DesignWarning]:
        whole, within = self.mesh.path_lengths()
        if within < whole - _NEGLIGIBLE_PATH * self.mesh.module:
            yield warning(
                "short_face",
                f"only {within:.3f} mm of the {whole:.3f} mm path of contact lies within both faces, so the"
                " contact runs onto an end.",
                "Widen the gears, or bring shaft_angle nearer to"
                f" {format_number(abs(math.degrees(self.mesh.crossing.matched_angle)))}°.",
                role="wheel",
                key="face_width",
                figures={"path_within": within, "path": whole},
            )

    def notes(self, sizes: Mapping[str, GearSizes]) -> Iterator[str]:
        crossing = self.mesh.crossing
        distance = self.mesh.nominal_distance
        standard = crossing.standard_distance + self.mesh.extra_distance
        yield from distance_notes(self.mesh.pair, distance, standard)
        cure = keeping_standard(self.shifted_gears, distance, standard, 1)
        for role, asked in self.mesh.pair._given_gears.items():
            if isinstance(asked, CylindricalGear):
                yield from shift_notes(role, asked.profile_shift, sizes[role], distance, cure)
        matched = abs(math.degrees(crossing.matched_angle))
        if abs(matched - self.mesh.shaft_angle) > _SAME_ANGLE:
            yield (
                f"the teeth cross at {format_number(matched)}°, and the shafts at {self.mesh.shaft_angle:g}°."
                f" That moves the contact, and the gears mesh at {format_number(distance)} mm."
            )


def _stress_method(mesh: "CrossedAxes") -> CrossedMethod:
    return crossed_method(mesh, mesh.crossing, mesh.path_lengths().within_faces)


class CrossedAxes(AngledAxes, SlidingAxes):
    """The wheel's axis is turned about the line of centres."""

    rubbing = CrossedRubbing
    view = (20.0, 20.0)
    slicing_type: ClassVar[type[Slicing]] = CrossedSlicing
    checks: ClassVar[type[AngledChecks]] = CrossedChecks
    stress_method = _stress_method
    extra_distance = 0.0  # mm by which the real teeth mesh further apart than their helicoids do

    @classmethod
    def fit(cls, pair: Pair) -> tuple[Gear, Gear]:
        require_same_pitch(pair.pinion, pair.wheel)
        return with_solved_shifts(pair)

    @classmethod
    def distance_of(cls, drive: Pair) -> float:
        return (
            drive.center_distance
            or crossing_of(drive.pinion, drive.wheel, drive.shaft_angle).tight_distance
        )

    @cached_property
    def crossing(self) -> Crossing:
        return crossing_of(self.pair.pinion, self.pair.wheel, self.pair.shaft_angle)

    def set_orientation(self) -> None:
        self.wheel_axes = rotation_matrix(0, -self.crossing.angle)

    @property
    def cos_helix(self) -> float:
        return math.cos(self.crossing.wheel.helix_angle)

    def tip_overlap(self) -> TipOverlap:
        """Return the space in which the teeth can meet, with an allowance for assembly errors."""
        pinion_tip = float(self.pinion.as_cut.tip_radius(0.0))
        wheel_tip = float(self.wheel.as_cut.tip_radius(0.0))
        skew = np.abs(np.radians(self.mounting.horizontal_misalignment))
        tilt = np.abs(np.radians(self.mounting.vertical_misalignment))
        distance = self.center_distance - (skew + tilt) * max(pinion_tip, wheel_tip) / 4

        def half_chord(tip: float, mate_tip: float) -> Array:
            to_mate = np.maximum(distance - mate_tip, 0.0)
            return np.sqrt(np.maximum(tip**2 - to_mate**2, 0.0))

        on_pinion = half_chord(pinion_tip, wheel_tip)
        on_wheel = half_chord(wheel_tip, pinion_tip)
        angle = self.crossing.angle
        half_length = (on_wheel + on_pinion * abs(math.cos(angle))) / abs(math.sin(angle))
        return TipOverlap(on_pinion, half_length + np.abs(self.mounting.pinion_axial_offset))

    def tooth_reach(self) -> Array:
        """Return the angle that a tooth turns from the line of centres before it is clear of the wheel."""
        tip_radius = float(self.pinion.as_cut.tip_radius(0.0))
        return np.arcsin(self.tip_overlap().half_chord / tip_radius) + self.pinion.angular_pitch / 2

    def angle_range(self) -> tuple[float, float]:
        length = min(float(np.max(self.tip_overlap().half_length)), self.pinion.half_width)
        reach = length * self.pinion.turn_rate + float(np.max(self.tooth_reach()))
        return -reach, reach

    def load_line(self) -> tuple[Array, Array]:
        return line_of_action(self, self.crossing)

    def path_lengths(self) -> PathLengths:
        return path_lengths(self, self.crossing)

    @property
    def is_conjugate(self) -> bool:
        """Whether both flanks are involute helicoids of one base pitch."""
        return True

    def known_backlash(self) -> float | None:
        gears = self.gears.values()
        is_modified = any(any(kind_of(gear).modifications.amounts(gear).values()) for gear in gears)
        if self.mounting.is_out_of_line or is_modified or not self.is_conjugate:
            return None
        is_continuous = self.path_lengths().within_faces >= self.crossing.wheel.base_pitch
        if not is_continuous:
            return None
        return round(self.crossing.backlash(float(self.center_distance)), 12)

    @property
    def sliding_arm(self) -> float:
        crossing = self.crossing
        sliding = abs(math.sin(crossing.angle)) / math.cos(crossing.wheel.helix_angle)
        return self.pinion.pitch_radius * sliding

    def efficiencies(self, friction: float) -> tuple[float, float]:
        on_pinion, on_wheel = self.wrenches(friction)
        forward = self.ratio * on_wheel.torque / on_pinion.torque
        on_pinion, on_wheel = self.wrenches(-friction)  # the flanks slide the other way
        backward = on_pinion.torque / (self.ratio * on_wheel.torque)
        return min(max(forward, 0.0), 1.0), min(max(backward, 0.0), 1.0)

    def friction(self, load: Load | None) -> float:
        """Oiled flanks that barely slide along their teeth still roll, and keep their film."""
        friction = super().friction(load)
        is_given = load and load.friction is not None
        if is_given or lubrication_of(load, self.gears.values()).steady_friction:
            return friction
        return friction + rolling_share(self.crossing) * (USUAL_SLIDING_FRICTION - friction)

    def friction_arm(self, contact: ContactPoint, load: Load) -> Values:
        """Every contact is given the arm of the pitch point."""
        without_friction, _ = self.wrenches(0.0)
        with_friction, _ = self.wrenches(self.friction(load))
        return float(with_friction.torque - without_friction.torque) + 0 * contact.radius
