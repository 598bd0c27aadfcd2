"""What `contact` reports under a load."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from gearcad.analysis.bearing import Bearing, bear
from gearcad.analysis.engagement import Engagement
from gearcad.analysis.record import Record, warning
from gearcad.analysis.rolling import pairs_in_reach, pitch_angles
from gearcad.geometry.numerics import Array, Values
from gearcad.model.design import Load

_ROWS_AT_ONCE = 1000  # tooth pairs times angles


class Loading:
    """A mesh that `bear` covers, with its torque."""

    def __init__(self, mesh: Engagement, load: Load) -> None:
        self.mesh, self.load = mesh, load
        self.angles = pitch_angles(mesh, 48)

    def at(self, angles: Array) -> Bearing:
        """`angles` lie within one pitch of 0."""
        return bear(self.mesh, angles, pairs_in_reach(self.mesh, angles), self.load)

    @cached_property
    def turn(self) -> Bearing:
        """Through one pitch."""
        return self.at(self.angles)

    def along(self, angles: Array, error_of: Callable[[Values], Array]) -> Iterator[dict[str, Any]]:
        """The keys that a load adds to each step of a path, given the error for a lead."""
        pitch = self.mesh.pinion.pitch
        size = max(_ROWS_AT_ONCE // len(pairs_in_reach(self.mesh, self.angles)), 1)
        for start in range(0, len(angles), size):
            pairs, within = np.divmod(angles[start : start + size], pitch)
            if self.mesh.is_coupling:
                pairs %= self.mesh.pinion.count
            bearing = self.at(within)
            for column, pair in enumerate(pairs):
                error = error_of(bearing.lead[column])
                yield {**_pair(bearing, pair, column), "loaded_transmission_error": error}

    def summary(self, look_angle: float, error_of: Callable[[Values], Array]) -> Record:
        mesh, turn = self.mesh, self.turn
        step = mesh.pinion.pitch / len(self.angles)
        closer = self.at(
            self.angles[turn.pressure.max(axis=0).argmax()] + step * np.linspace(-1, 1, 9)
        )
        errors = error_of(turn.lead)
        values: dict[str, Any] = {
            "covered": True,
            "torque": self.load.torque,
            "pitch_point_pressure": None if mesh.is_coupling else self._on_pitch_line(look_angle),
            "peak_pressure": max(turn.pressure.max(), closer.pressure.max()),
            "patch_cut": turn.at_face_end.any(),
            "tip_contact": turn.at_tip.any(),
            "peak_to_peak": np.ptp(errors),
            "steps": [
                {
                    "pinion_angle": np.degrees(angle),
                    "transmission_error": errors[column],
                    "pairs": [
                        {"pair": pair, **_pair(turn, pair, column)}
                        for pair in np.unique(turn.pairs[turn.force[:, column] > 0])
                    ],
                }
                for column, angle in enumerate(self.angles)
            ],
        }
        if mesh.is_coupling:
            count = mesh.pinion.count
            values["teeth"] = [
                {"tooth": tooth, "angle": 360 * tooth / count, **_pair(turn, -tooth % count, 0)}
                for tooth in range(count)
            ]
        return Record(values)

    def _on_pitch_line(self, look_angle: float) -> float:
        """A helical line of contact runs from root to tip, so its own peak lies elsewhere."""
        mesh = self.mesh
        pair, within = divmod(look_angle, mesh.pinion.pitch)
        bearing = self.at(np.array([within]))
        (rows,) = np.nonzero(bearing.pairs == pair)
        if not (mesh.pinion.twist_rate and rows.size):
            return float(_pair(bearing, pair, 0)["peak_pressure"])
        radius, pressure = (
            bearing.slices.radius[:, rows[-1], 0],
            bearing.slice_pressure[:, rows[-1], 0],
        )
        order = radius.argsort()
        return float(np.interp(mesh.working_radius, radius[order], pressure[order]))


def _pair(bearing: Bearing, pair: float, column: int) -> dict[str, Any]:
    (rows,) = np.nonzero((bearing.pairs == pair) & (bearing.force[:, column] > 0))
    patch, pressure = None, bearing.pressure[rows, column]
    if rows.size:
        place = rows[pressure.argmax()], column
        patch = {
            "semi_major": bearing.semi_major[place],
            "semi_minor": bearing.semi_minor[place],
            "cut": bearing.at_face_end[place] | bearing.at_tip[place],
        }
    return {
        "force": bearing.force[rows, column].sum(),
        "torque": bearing.torque[rows, column].sum(),
        "peak_pressure": pressure.max(initial=0.0),
        "patch": patch,
    }


def load_warnings(summary: Record | None) -> Iterator[Record]:
    if summary is None:
        return
    if not summary.covered:
        yield warning("load_not_covered", summary.reason)
    elif summary.patch_cut:
        yield warning(
            "patch_cut",
            "the loaded patch is cut by an end of the face, where the real pressure is higher than"
            " the one given. Crown a gear more, widen the face, or reduce the assembly errors.",
        )
