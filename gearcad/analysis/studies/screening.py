"""Edge contact and jamming for many assemblies of one drive at once."""

import math
from typing import NamedTuple

import numpy as np

from gearcad.analysis.bounded import ON_EDGE, face_limits, first_touch, tie
from gearcad.analysis.engagement import Engagement, Mounting
from gearcad.analysis.meshing import action_of
from gearcad.analysis.path import ridge
from gearcad.analysis.rolling import JAM, pairs_in_reach, pitch_angles
from gearcad.geometry.numerics import Array, lerp, maximize
from gearcad.model.pairs import Pair, mating_of

STATES = ("clear", "edge_contact", "jam", "no_contact")
_PHASES = 24


class Screened(NamedTuple):
    """One entry for each assembly."""

    margin: Array  # mm from the driving contact to the nearest end of the face
    backlash: Array
    meets: Array
    on_edge: Array
    jams: Array

    @property
    def state(self) -> Array:
        """An index into STATES, the worst that applies."""
        return np.select([~self.meets, self.jams, self.on_edge], [3, 2, 1], 0)


def is_quick(mesh: Engagement) -> bool:
    return not (mesh.is_worm or mesh.is_coupling)


def batch_size(mesh: Engagement) -> int:
    return 500 if is_quick(mesh) else 8


def screen(mesh: Engagement, mounting: Mounting) -> Screened:
    """`mounting` holds arrays of one length, or single values."""
    mounted = mesh.mounted(Mounting(*np.broadcast_arrays(*mounting)))
    side = _along_path if is_quick(mesh) else _bounded
    with np.errstate(all="ignore"):
        (ahead, margin), (behind, _) = side(mounted), side(mounted.reversed())
        play = np.min(-(ahead + behind), axis=0) * mesh.normal_arc
    meets = np.isfinite(play)
    return Screened(
        margin, play, meets, meets & (margin < ON_EDGE * mesh.module), play < -JAM * mesh.module
    )


def _bounded(mesh: Engagement) -> tuple[Array, Array]:
    """The lead at a few phases of a pitch, and the margin, from the bounded flanks."""
    angles = pitch_angles(mesh, 4)
    pairs = pairs_in_reach(mesh, angles)
    touch, _ = first_touch(mesh, (angles + pairs[:, None] * mesh.pinion.pitch)[..., None])
    carrier = touch.take(touch.lead.argmax(axis=0))
    return carrier.lead, -mesh.off_face(carrier).max(axis=0)


def _along_path(mesh: Engagement) -> tuple[Array, Array]:
    """The same from the start, middle and end of one pair's path, on the extended flanks."""
    assert isinstance(mesh.drive, Pair)
    nominal, mating = mesh.mounted(Mounting()), mating_of(mesh.drive)
    action, base = action_of(nominal, mating), mesh.pinion.base_radius
    opening = mesh.mounting.center_distance_error / math.sin(
        mating.working_angle(nominal.nominal_distance)
    )
    start = np.maximum(action.wheel_tip + mesh.wheel.outward * opening, action.pinion_form)
    rolls = lerp(start, action.end, np.array([[0.0], [0.5], [1.0]]))
    turns = mesh.sense * (rolls - np.sqrt(mesh.working_radius**2 - base**2)) / base
    low, high = face_limits(mesh, turns + mesh.pitch_angle(mesh.middle), ridge)

    def score(share: Array) -> Array:
        z = lerp(low, high, share)
        height = ridge(mesh, turns + mesh.pitch_angle(z), z).lead * mesh.wheel.lever
        return np.nan_to_num(height - tie(mesh) * (share - 0.5) ** 2, nan=-np.inf)

    share, height = maximize(score, 0.0, 1.0, low.shape, 7, 10)
    height = np.where((low < high) & (start < action.end), height, -np.inf)
    half = height.argmax(axis=0)[None]
    share, low, high = (np.take_along_axis(part, half, 0)[0] for part in (share, low, high))
    first, middle, last = height.max(axis=0) / mesh.wheel.lever
    begins = turns[0] + mesh.pitch_angle(lerp(low, high, share)[1])

    # Each pair's lead is a parabola over its path, and the wheel follows the highest.
    pitch, span = mesh.pinion.pitch, np.abs(turns[2] - turns[0])
    phases = mesh.sense * (np.arange(_PHASES)[:, None] * pitch / _PHASES - begins) % pitch
    places = (
        phases + pitch * np.arange(math.ceil(np.max(span) / pitch) or 1)[:, None, None]
    ) / span
    leads = lerp(first, last, places) + (4 * middle - 2 * (first + last)) * places * (1 - places)
    lead = np.where((places <= 1) & np.isfinite(leads), leads, -np.inf).max(axis=0)
    return lead, np.min(np.minimum(share, 1 - share) * (high - low), axis=0)
