"""The lines along which tooth pairs can touch, and the shape of the gap at each slice of them.

This is the geometry of the loaded contact. The docstring of `analysis.load` explains its words: case,
row, station and slice. Lengths are in mm.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import NamedTuple, Self

import numpy as np

from gearcad.analysis.contact.first_contact import contact_in_slice, face_limits
from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.pairs.mounted_teeth import ContactPoint
from gearcad.geometry.numerics import Array, Values
from gearcad.model.assembly.mounting import Mounting

_DIFFERENCE_STEP = 0.01  # modules
_SHORT_RELIEF = 0.25  # modules
_FLATTEST = 1e-6  # curvature times module
_STEEPEST = 10.0  # the slope of a line against the direction of its stations
_SEARCH_STEPS = 22  # for the closest point of a slice
_ROUGH_SEARCH_STEPS = 12


def middles_of(bounds: Array) -> Array:
    """Return the means of neighbours: (rows, slices) for `bounds` of (rows, slices + 1)."""
    return (bounds[:, 1:] + bounds[:, :-1]) / 2


class Cells(NamedTuple):
    """The slices as intervals of a line that runs from 0 to its `length`. They need not cover all of it."""

    bounds: Array  # (rows, slices + 1)
    length: Array  # (rows, 1)

    @property
    def sizes(self) -> Array:
        """The length of each slice."""
        return np.diff(self.bounds)

    @property
    def middles(self) -> Array:
        """The middle of each slice."""
        return middles_of(self.bounds)

    def distant_images(self, tail: Callable[[Array], Array]) -> Array:
        """Return what a unit force's distant mirror images add at each middle, as (rows, slices, 1).

        Mirrors at both ends repeat a force without end. All images but the nearest two are smeared into an
        even load, which starts one length beyond each end. `tail` integrates a force's influence from a
        distance to infinity.
        """
        middles, length = self.middles, self.length
        return ((tail(length + middles) + tail(2 * length - middles)) / length)[:, :, None]


class GapShape(NamedTuple):
    """The shape of the gap at each slice. The lengths are those for a step of 1 between stations."""

    curvature: Array  # across the line, in 1/mm
    length: Array  # along the line
    run: Array  # square to the slices

    @property
    def slant(self) -> Array:
        """The line's length over its run. It is 1 where the line crosses the slices squarely."""
        return self.length / self.run


@dataclass(frozen=True)
class ContactLines:
    """Lines of contact, with one row for each tooth pair in each case, or for each half of a herringbone.

    A line runs along the face, and its slices run from root to tip. The arrays below are (rows,). Those
    that the methods take and return are (rows, slices), and their `wheel_arm` turns an advance into mm.
    """

    mesh: PairGeometry
    case: Array  # the index of the pinion's position
    pair: Array  # how many pitches the tooth pair runs ahead
    half: Array  # 0, or 1 for a herringbone's second half
    angle: Array  # the pinion's for this tooth pair, in radians
    low: Array  # where the face that both gears share starts
    high: Array  # and where it ends
    start: Array  # the line's first station
    end: Array  # and its last

    @classmethod
    def at(cls, mesh: PairGeometry, angles: Array) -> Self:
        """Return the lines at pinion angles within one pitch of 0. The mesh may have a mounting for each."""
        pairs = mesh.pairs_in_reach(angles)
        pair_angles = angles + pairs[:, None] * mesh.pinion.angular_pitch  # (pairs, cases)
        low, high = (limit.T for limit in face_limits(mesh, pair_angles))  # (cases, pairs, halves)
        faces_overlap = low < high
        case, pair_index, half = np.nonzero(faces_overlap)
        low, high = low[faces_overlap], high[faces_overlap]
        start, end = cls._station_range(mesh, low, high)
        return cls(
            mesh=_with_mountings_of(mesh, case),
            case=case,
            pair=pairs[pair_index],
            half=half,
            angle=pair_angles[pair_index, case],
            low=low,
            high=high,
            start=start,
            end=end,
        )

    @classmethod
    def _station_range(cls, mesh: PairGeometry, low: Array, high: Array) -> tuple[Array, Array]:
        """Return where each line starts and ends, given the face that both gears share."""
        return low, high

    def take(self, rows: Array) -> Self:
        """Return some of the lines."""
        names = [field.name for field in fields(self) if field.name != "mesh"]
        arrays = {name: getattr(self, name)[rows] for name in names}
        return type(self)(mesh=_with_mountings_of(self.mesh, rows), **arrays)

    def closest_points(self, stations: Array, is_rough: bool = False) -> ContactPoint:
        """Return the point at which the flanks would touch first in the slice at each station."""
        steps = _ROUGH_SEARCH_STEPS if is_rough else _SEARCH_STEPS
        contact = contact_in_slice(self.mesh, self.angle, stations.T, steps)
        return ContactPoint(*(field.T for field in contact))

    def end_reliefs(self) -> list[Array]:
        """Return the two stations of each end relief that the lines cross: its start and its end."""
        mesh = self.mesh
        reliefs = [np.array(relief) for relief in mesh.pinion.end_reliefs()]
        for relief in mesh.wheel.end_reliefs():
            reliefs.append(np.array([mesh.slicing.stations_at(np.array(z)) for z in relief]))
        return reliefs

    def crosses_tips(self) -> bool:
        """Say whether the lines pass over the tips as the teeth roll, so that a relief can free those."""
        return True

    def face_cells(self, square_to_slices: Cells, contact: ContactPoint, gaps: Array) -> Cells:
        """Return where the slices load the face, given their lengths square to the slices."""
        return square_to_slices

    def face_spans(
        self, bounds: Array, contact: ContactPoint, half_width: Array
    ) -> tuple[Array, Array]:
        """Return where each slice's force starts and ends along the face, given the contact's half-width."""
        return bounds[:, :-1], bounds[:, 1:]

    @property
    def has_ends(self) -> Array:
        """Whether each line's start and end are edges, as (rows, 2). The apex of a herringbone is none."""
        pinion, wheel = self.mesh.pinion, self.mesh.wheel
        is_joined = pinion.herringbone and not (pinion.groove_half_width or wheel.groove_half_width)
        is_at_apex = np.column_stack([self.half == 1, self.half == 0])
        return ~(is_joined & is_at_apex)

    def loads_its_ends(self, line_load: Array) -> Array:
        """Mark each line's two ends, unless its load falls so steeply that it dies out in the last slice.

        A straight fall reaches 0 at the very end if the last slice has a third of its neighbour's load.
        """
        on_last_slices = line_load[:, [0, -1]]
        on_their_neighbours = line_load[:, [1, -2]]
        return 3 * on_last_slices > on_their_neighbours

    def edge_distances(
        self, to_tip: Array, to_end: Array, line: Cells, zone: Array, half_width: Array
    ) -> tuple[Array, Array]:
        """Return each slice's distance from the edge zones of a tip and of an end, given those to the edges.

        A slice is at an edge if its `half_width` reaches that, or if the line meets it within `zone`.
        """
        slopes = np.abs(np.diff(to_tip)) / np.diff(line.middles)
        slope_to_tip = middles_of(np.hstack([slopes[:, :1], slopes, slopes[:, -1:]]))
        to_line_end = np.minimum(line.middles, line.length - line.middles)
        return to_tip - half_width - zone * slope_to_tip, to_line_end - zone

    def gap_shape(self, contact: ContactPoint, stations: Array, wheel_arm: Array) -> GapShape:
        """Return the gap's shape about each slice's closest point, from central differences.

        A line that crosses its slices aslant is longer, and its gap curves more across it than within them.
        """
        step = max(_DIFFERENCE_STEP * self.mesh.module, self._least_step)
        contact, stations = self._clear_of_end_reliefs(contact, stations)
        contact = self._clear_of_edges(contact, stations)

        # The four corners of a square about each point. "Across" the line is within a slice.
        across = step * np.array([1, -1, 1, -1])[:, None, None]
        along = step * np.array([1, 1, -1, -1])[:, None, None]
        corners = self._points_beside(contact, stations, across, along)
        positions = self.mesh.in_space(corners)
        gaps = -corners.advance * wheel_arm

        # The flank's two tangents need not be square. A step along the stations drifts within the slice.
        tangent_across = np.tensordot(across.ravel(), positions, 1) / (4 * step**2)
        tangent_along = np.tensordot(along.ravel(), positions, 1) / (4 * step**2)
        scale_across = np.linalg.norm(tangent_across, axis=-1)
        drift = np.sum(tangent_across * tangent_along, axis=-1) / scale_across
        run = np.linalg.norm(np.cross(tangent_across, tangent_along), axis=-1) / scale_across

        # The line follows the gap's valley, which shifts within the slice from one station to the next.
        curvature_in_slice = self.curvature(contact, stations, wheel_arm, step)
        mixed_derivative = np.sum(across * along * gaps, axis=0) / (4 * step**4)
        valley_shift = -mixed_derivative / (scale_across * curvature_in_slice)
        slope = np.clip((drift + valley_shift) / run, -_STEEPEST, _STEEPEST)
        slant = np.hypot(1, np.nan_to_num(slope))
        run = np.where(run > 0, run, 1.0)
        return GapShape(curvature=curvature_in_slice * slant**2, length=run * slant, run=run)

    def curvature(
        self, contact: ContactPoint, stations: Array, wheel_arm: Array, reach: Values
    ) -> Array:
        """Return the gap's curvature within each slice, in 1/mm.

        It is the mean out to `reach` on both sides of the closest point, so a kink has a finite one.
        """
        mesh = self.mesh
        reach = np.maximum(reach, self._least_step)
        contact = self._clear_of_edges(contact, stations)
        to_both_sides = np.array([1, -1])[:, None, None] * reach
        sides = self._points_beside(contact, stations, across=to_both_sides, along=0.0)
        distances = np.linalg.norm(mesh.in_space(sides) - mesh.in_space(contact), axis=-1)
        slopes = (contact.advance - sides.advance) * wheel_arm / distances
        return np.fmax(2 * slopes.sum(axis=0) / distances.sum(axis=0), _FLATTEST / mesh.module)

    def contact_motion(
        self, contact: ContactPoint, stations: Array, wheel_arm: Array, curvature: Array
    ) -> tuple[Array, Array]:
        """Return the contact's velocity in mm per radian of the pinion, and the direction across its line.

        Both are (rows, slices, 3), in the wheel's frame at rest. The contact follows the gap's valley,
        which shifts within each slice as the gears turn. `curvature` is the gap's within the slice.
        """
        mesh = self.mesh
        step = max(_DIFFERENCE_STEP * mesh.module, self._least_step)
        turn = step / mesh.pinion.normal_arm
        contact = self._clear_of_edges(contact, stations)
        to_both_sides = step * np.array([1, -1])[:, None, None]
        later, earlier = (
            replace(self, angle=self.angle + change)._points_beside(
                contact, stations, to_both_sides, 0.0
            )
            for change in (turn, -turn)
        )
        later_places, earlier_places = mesh.in_space(later), mesh.in_space(earlier)
        middles = (later_places + earlier_places) / 2
        tangent = (middles[0] - middles[1]) / (2 * step)
        carried = np.mean(later_places - earlier_places, axis=0) / (2 * turn)

        gap_rates = (earlier.advance - later.advance) * wheel_arm / (2 * turn)
        mixed_derivative = (gap_rates[0] - gap_rates[1]) / (2 * step)
        valley_shift = -mixed_derivative / (curvature * np.sum(tangent**2, axis=-1))

        along_line = np.gradient(middles.mean(axis=0), axis=1)
        along_line /= np.linalg.norm(along_line, axis=-1, keepdims=True)
        across = tangent - along_line * np.sum(tangent * along_line, axis=-1, keepdims=True)
        across /= np.linalg.norm(across, axis=-1, keepdims=True)
        return carried + valley_shift[..., None] * tangent, across

    @property
    def _least_step(self) -> float:
        """The shortest step over which the curvature of both flanks can be measured."""
        flanks = (self.mesh.pinion_flank, self.mesh.wheel_flank)
        return max(flank.least_curvature_step for flank in flanks) * self.mesh.module

    def _clear_of_end_reliefs(
        self, contact: ContactPoint, stations: Array
    ) -> tuple[ContactPoint, Array]:
        """Move points and stations off the ends, as differences would take a short relief for a slant."""
        if not self.end_reliefs():
            return contact, stations
        margin = np.minimum(_SHORT_RELIEF * self.mesh.module, (self.high - self.low) / 2)
        stations = np.clip(stations, (self.low + margin)[:, None], (self.high - margin)[:, None])
        return self.closest_points(stations), stations

    def _clear_of_edges(self, contact: ContactPoint, stations: Array) -> ContactPoint:
        """Move points off the pinion's tip and fillet, as the flanks do not carry on smoothly past those."""
        lowest, highest = self.mesh.slicing.profile_limits(stations)
        margin = 2 * self._least_step
        radius = np.minimum(np.maximum(contact.radius, lowest + margin), highest - margin)
        shift = radius - contact.radius
        moved = self._points_beside(contact, stations, across=shift[None], along=0.0)
        return ContactPoint(*(field.squeeze(axis=0) for field in moved))

    def _points_beside(
        self, contact: ContactPoint, stations: Array, across: Values, along: Values
    ) -> ContactPoint:
        """Return the flank's points at steps `across` and `along` the lines, as (steps, rows, slices)."""
        radius, station = np.broadcast_arrays(*self._moved_places(contact, stations, across, along))
        # The rows go last, to meet the angle and the mounting of each.
        moved = self.mesh.slicing.contact_point(
            self.angle, radius.swapaxes(1, 2), station.swapaxes(1, 2)
        )
        return ContactPoint(*(np.swapaxes(field, 1, 2) for field in moved))

    def _moved_places(
        self, contact: ContactPoint, stations: Array, across: Values, along: Values
    ) -> tuple[Values, Values]:
        """Return the radius of those points on the pinion, and their place along the face."""
        clear_of_apex = self.mesh.pinion.off_apex(stations, float(np.max(along)))
        return contact.radius + across, clear_of_apex + along


class ExtendedLines(ContactLines):
    """Lines on flanks that carry on smoothly past the tip and the fillet, so differences may cross those."""

    def _clear_of_edges(self, contact: ContactPoint, stations: Array) -> ContactPoint:
        return contact


def _with_mountings_of(mesh: PairGeometry, rows: Array) -> PairGeometry:
    """Return the mesh with the mountings of some rows, or as it is if all rows share one mounting."""
    if not np.ndim(mesh.mounting.center_distance_error):
        return mesh
    return mesh.mounted(Mounting(*(np.asarray(error)[rows] for error in mesh.mounting)))
