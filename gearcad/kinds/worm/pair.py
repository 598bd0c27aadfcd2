"""A worm that drives its wheel on shafts at right angles."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gearcad.analysis.contact.interference import LEAST_OVERLAP
from gearcad.analysis.contact.pattern_results import DIGITS
from gearcad.analysis.contact.solution import UnloadedContact
from gearcad.analysis.contact.solvers.bounded import BoundedSolver
from gearcad.analysis.contact.solvers.conjugate import ConjugateSolver
from gearcad.analysis.contact.swept_mark import GapMap
from gearcad.analysis.pair_checks import PairChecks
from gearcad.analysis.pairs.geometry import geometry_of
from gearcad.analysis.pairs.mounted_teeth import ContactPoint
from gearcad.analysis.pairs.slicing import Stretch
from gearcad.analysis.rating.running.state import Running
from gearcad.analysis.results.contact import PairDetails
from gearcad.analysis.results.pair_details import FrictionFigures, WormContact, with_efficiency_rows
from gearcad.analysis.results.sizes import GearSizes, PairFigures
from gearcad.geometry.motions import rotation_matrix
from gearcad.geometry.numerics import Array, Values
from gearcad.kinds.shifts import distance_notes, keeping_standard, refuse_jam, shift_notes
from gearcad.kinds.worm.gear import Worm
from gearcad.kinds.worm.rating import WormMethod
from gearcad.kinds.worm.rubbing import SlidingAxes, WormRubbing
from gearcad.kinds.worm.slices import ThreadSlicing
from gearcad.kinds.worm.tooth import WormTooth
from gearcad.kinds.worm.wheel.gear import WormWheel, worm_center_distance
from gearcad.kinds.worm.wheel.tooth import WormWheelTooth
from gearcad.model.assembly.pairs import Pair
from gearcad.model.errors import DesignError, blaming
from gearcad.model.features import Gear
from gearcad.model.results import Row
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning, warning
from gearcad.standards.worms import efficiency

_SPARE_THREAD = 0.25  # modules of thread beyond the path, whose last contact is a short line
_SLOPE_STEP = 1e-5  # modules
_SAME_DISTANCE = 1e-9  # mm


class WormFigures(PairFigures, FrictionFigures):
    _rows = with_efficiency_rows(
        {**PairFigures._rows, "contact_ratio": Row("True contact ratio", 3)}
    )


class UnloadedWormPair(UnloadedContact):
    mapped_gears = (1,)
    shows_gaps = True


class WormSlicing(ThreadSlicing):
    """The worm's ends cut across the slices, and the face is the wheel's."""

    station_direction = -1

    def past_slice_end(self, contact: ContactPoint) -> Array:
        past_worm_end = self.mesh.pinion_flank.off_face(contact.z)
        return np.maximum(super().past_slice_end(contact), past_worm_end)

    def off_face(self, contact: ContactPoint) -> Array:
        return self.mesh.wheel_flank.off_face(contact.mate_z)

    @property
    def stretches(self) -> list[Stretch]:
        return [Stretch((-math.inf, math.inf), self.mesh.wheel_flank.ends)]


class WormSolver(ConjugateSolver, BoundedSolver):
    mesh: "WormPair"

    def _line_stations(self) -> tuple[float, float] | None:
        half_face = self.mesh.half_face
        return (-half_face, half_face) if self.mesh.runs_as_cut else None

    def _touching_angle(self, radius: Array, station: Array) -> Array:
        """A slice of the worm is a rack. It touches where its normal passes through the pitch point."""
        mesh = self.mesh

        def on_rack(radius: Array) -> tuple[Array, Array]:
            polar_angle, z = mesh.slicing.on_slice(0.0, radius, station, 1.0)
            return radius * np.cos(polar_angle), z

        height, z = on_rack(radius)
        next_height, next_z = on_rack(radius + _SLOPE_STEP * mesh.module)
        pitch_height = mesh.center_distance - mesh.wheel.pitch_radius
        touching_z = (pitch_height - height) * (next_height - height) / (next_z - z)
        return np.asarray((touching_z - z) * mesh.pinion.twist_rate)

    def path_reach(self) -> float:
        """Return how far from the worm's middle the path of contact goes, in mm."""
        if ends := self.exact_ends():
            return float(np.abs(ends.z).max())
        end_angles = self.flank_range()
        if not end_angles:
            return 0.0
        path_ends = self.path(np.array(end_angles))
        return float(np.abs(path_ends.points.z).max())


class WormChecks(PairChecks):
    mesh: "WormPair"

    solution = UnloadedWormPair
    details_key = "worm"

    def force_wanders(self) -> bool:
        """The handbook's forces are those at the worm's reference circle."""
        return False

    def handbook_figures(self, load: Load | None) -> PairFigures:
        angle = math.degrees(self.mesh.pinion.thread.axial_pressure_angle)
        return WormFigures(
            working_pressure_angle=angle,
            **super().handbook_figures(load),
            **self._friction_figures(load),
        )

    def contact_details(self, solved: UnloadedContact, load: Load | None) -> PairDetails:
        gaps = solved.gap_maps.get("wheel")
        details = self._friction_figures(load)
        if gaps:
            details |= _gap_details(gaps, self.mesh.sense)
        return WormContact(details)

    def _friction_figures(self, load: Load | None) -> dict[str, Any]:
        lead_angle = math.degrees(self.mesh.pinion.thread.lead_angle)
        return {"lead_angle": lead_angle, **self.mesh.friction_figures(load)}

    def face_warnings(self) -> Iterator[DesignWarning]:
        length = 2 * self.mesh.pinion.half_width
        needed = self._length_needed()
        if length < needed:
            enough = math.ceil(needed * 10) / 10
            yield warning(
                "short_worm",
                f"worm: length = {length:g} mm ends the thread inside the path of contact, which lowers the"
                " contact ratio.",
                f"Use at least {enough:g} mm.",
                role="worm",
                key="length",
                figures={"length": length, "least": enough},
                cure={"worm.length": enough},
            )

    def _length_needed(self) -> float:
        """Return the length of thread that holds the whole path of contact, in mm."""
        pair = self.mesh.pair
        worm, wheel = _gears(pair)
        reach = WormSolver(geometry_of(pair)).path_reach()
        spare = worm.chamfer + _SPARE_THREAD * self.mesh.module
        if reach > worm.length / 2 - spare:
            # The worm's end may have cut the path short, so measure it on a worm that is ample.
            extension = 4 * math.sqrt(wheel.teeth) * self.mesh.module
            longer_worm = replace(worm, length=worm.length + extension)
            longer_pair = pair._cached(
                "longer", lambda: replace(pair, pinion=longer_worm, wheel=replace(wheel, worm=None))
            )
            reach = WormSolver(geometry_of(longer_pair)).path_reach()
        return 2 * (reach + spare)

    def notes(self, sizes: Mapping[str, GearSizes]) -> Iterator[str]:
        asked = self.mesh.pair._given_gears["wheel"]
        distance = self.mesh.nominal_distance
        assert isinstance(asked, WormWheel)
        unshifted = replace(asked, worm=None, profile_shift=0)
        standard = worm_center_distance(self.mesh.pinion.gear, unshifted)
        yield from distance_notes(self.mesh.pair, distance, standard)
        cure = keeping_standard("the wheel", distance, standard, 1)
        yield from shift_notes("wheel", asked.profile_shift, sizes["wheel"], distance, cure)


def _agma_part(running: Running) -> object:
    from gearcad.kinds.worm.agma import Agma6034  # only if it is asked for

    return Agma6034(running)


class WormPair(SlidingAxes):
    """The flanks are not extended: a worm that went on past its hob's tip would cut into the wheel."""

    pair: Pair
    pinion: WormTooth
    wheel: WormWheelTooth

    wheel_axes = rotation_matrix(0, math.pi / 2).round()
    slicing_type = WormSlicing
    solver = WormSolver
    checks = WormChecks
    stress_method = WormMethod
    rubbing = WormRubbing
    agma_part = _agma_part
    view = (20.0, 20.0)
    only_shaft_angle = 90.0

    @classmethod
    def fit(cls, pair: Pair) -> tuple[Gear, Gear]:
        """The wheel gets its worm, and its shift is solved if the centre distance is given."""
        worm, wheel = _gears(pair)
        distance = pair.center_distance
        if not pair.shorten_tips:
            raise DesignError(
                "shorten_tips does not apply to a worm pair. Drop it.", key="shorten_tips"
            )
        if wheel.worm is not None and wheel.worm != worm:
            raise DesignError(
                "worm: the wheel is hobbed for another worm. Leave out the wheel's worm.",
                key="worm",
                role="wheel",
            )
        wheel = replace(wheel, worm=worm)
        if distance is None:
            return worm, wheel
        tight_distance = worm_center_distance(worm, wheel)
        opening = distance - tight_distance
        if wheel.profile_shift is None:
            with blaming(
                f"center_distance = {distance:g} is out of reach",
                role="assembly",
                key="center_distance",
            ):
                return worm, replace(wheel, profile_shift=opening / worm._module)
        thinning = worm.backlash + wheel.backlash
        backlash = thinning + 2 * opening * math.tan(math.radians(worm.pressure_angle))
        refuse_jam(distance, backlash, worm._module, tight_distance)
        return worm, wheel

    @classmethod
    def distance_of(cls, drive: Pair) -> float:
        return drive.center_distance or worm_center_distance(*_gears(drive))

    def set_orientation(self) -> None:
        self.wheel_direction = -self.pinion.hand

    @property
    def half_face(self) -> float:
        return self.wheel.half_width

    @property
    def cos_helix(self) -> float:
        return math.cos(self.pinion.thread.lead_angle)

    def angle_range(self) -> tuple[float, float]:
        tip = self.pinion.tip_radius(np.linspace(*self.pinion_flank.ends, 9)).max()
        mate_tip = self.wheel.tip_radius(np.linspace(*self.wheel_flank.ends, 9)).max()
        to_worm_tips = np.min(self.center_distance) - tip
        half_chord = math.sqrt(max(mate_tip**2 - to_worm_tips**2, 0.0))
        travel = min(half_chord, self.pinion.half_width)  # of the thread, along the worm's axis
        reach = travel / self.pinion.thread.screw_parameter + self.pinion.angular_pitch / 2
        return -reach, reach

    @property
    def runs_as_cut(self) -> bool:
        """Whether the wheel is hobbed by its very worm, and mounted as it was cut."""
        worm, wheel = _gears(self.pair)
        changes = (
            worm.crowning,
            wheel.crowning,
            wheel.hob_oversize,
            wheel.hob_shift,
            wheel.hob_tilt,
        )
        is_moved = abs(self.nominal_distance - self.wheel.center_distance) > _SAME_DISTANCE
        return not (is_moved or any(self.mounting) or any(changes))

    def known_backlash(self) -> float | None:
        worm, wheel = _gears(self.pair)
        return worm.backlash + wheel.backlash if self.runs_as_cut else None

    @property
    def sides_are_alike(self) -> bool:
        """Half a turn about the line of centres swaps the sides, and the two ends of each gear."""
        ends_are_alike = all(gear.chamfer_ends == "both" for gear in _gears(self.pair))
        return ends_are_alike and not any(self.mounting)

    def surely_clears_fillet(self, in_wheel: bool) -> bool:
        """A worm that lies within the hob's blade cannot meet what the hob has left.

        And no part of the wheel comes nearer to the worm's axis than its throat does. A tip that runs
        a height h past the start of a round of radius ρ enters that round by less than h²/ρ.
        """
        if not self.runs_as_cut:
            return False
        if in_wheel:
            overrun = self.pinion.tip_radius(0.0) - self.wheel.hob.blade_end_radius
            round_radius = self.wheel.hob.round_radius
        else:
            overrun = self.pinion.root_form_radius(0.0) - self.wheel.throat_surface_radius
            round_radius = self.pinion.round_radius
        return bool(overrun < math.sqrt(LEAST_OVERLAP * self.module * round_radius))

    @property
    def sliding_arm(self) -> float:
        return math.hypot(self.pinion.pitch_radius, self.pinion.thread.screw_parameter)

    def efficiencies(self, friction: float) -> tuple[float, float]:
        thread = self.pinion.thread
        return efficiency(thread.lead_angle, thread.pressure_angle, friction)

    def friction_arm(self, contact: ContactPoint, load: Load) -> Values:
        """The flanks slide along the thread."""
        radius = contact.radius
        return (
            self.friction(load) * radius**2 / np.hypot(radius, self.pinion.thread.screw_parameter)
        )


def _gears(pair: Pair) -> tuple[Worm, WormWheel]:
    assert isinstance(pair.pinion, Worm) and isinstance(pair.wheel, WormWheel)
    return pair.pinion, pair.wheel


def _gap_details(gaps: GapMap, sense: int) -> dict[str, Any]:
    """Return the least gap at each end of the wheel's face, and the map at half its resolution.

    The driving worm turns clockwise, so its thread enters the wheel's face at -z.
    """
    entry_and_exit = [0, -1] if sense > 0 else [-1, 0]
    entering, leaving = np.fmin.reduce(gaps.gap[:, entry_and_exit], axis=0)
    return {
        "entry_gap": entering,
        "exit_gap": leaving,
        "gap_map": {
            "z": gaps.z[0, ::2].round(DIGITS),
            "radius": gaps.radius[::2, ::2].round(DIGITS),
            "gap": gaps.gap[::2, ::2].round(DIGITS + 1),
        },
    }
