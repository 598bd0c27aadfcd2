"""How the flanks move over each other at each loaded slice.

Speeds are in mm for each radian of the pinion, so they hold at any speed of the drive. Arrays are
(rows, slices), and vectors (rows, slices, 3) in the wheel's frame at rest.
"""

from typing import NamedTuple

import numpy as np

from gearcad.analysis.contact.solvers.lines import middles_of
from gearcad.analysis.load.load_sharing import LoadedMesh
from gearcad.geometry.numerics import Array
from gearcad.geometry.tooth import Tooth

_TURN_STEP = 1e-4  # radians
# A flank that slides along a line of contact leaves it too, as the line has ends. This share of its
# sliding speed is the least at which the contact passes over it.
_LEAST_ROLLING = 0.1


class FlankSpeeds(NamedTuple):
    """The speeds at each slice."""

    sliding: Array  # of one flank over the other
    on_pinion: Array  # at which the contact passes over the pinion's flank, across its line
    on_wheel: Array
    entraining: Array  # the sum of those two with their signs, which draws the oil in


def loss_factor(loaded: LoadedMesh) -> float:
    """Return H_V: the work of friction over the pinion's work, for a coefficient of 1."""
    of_pinion, of_wheel = _flank_velocities(loaded)
    sliding = np.linalg.norm(of_pinion - of_wheel, axis=-1)
    is_loaded = loaded.force > 0
    friction_work = np.sum(loaded.force * sliding, where=is_loaded)
    return float(friction_work / np.sum(loaded.force * loaded.slices.torque_arm, where=is_loaded))


def flank_speeds(loaded: LoadedMesh) -> FlankSpeeds:
    """Return the speeds of flanks that roll. They are 0 on slices without load."""
    slices = loaded.slices
    of_pinion, of_wheel = _flank_velocities(loaded)
    with np.errstate(all="ignore"):
        of_contact, across = loaded.lines.contact_motion(
            loaded.points,
            middles_of(loaded.bounds),
            slices.normal_arm,
            slices.curvature / slices.slant**2,
        )
    sliding = np.linalg.norm(of_pinion - of_wheel, axis=-1)
    on_pinion = np.sum((of_contact - of_pinion) * across, axis=-1)
    on_wheel = np.sum((of_contact - of_wheel) * across, axis=-1)
    rolling = [
        np.hypot(np.nan_to_num(speed), _LEAST_ROLLING * sliding)
        for speed in (on_pinion, on_wheel, on_pinion + on_wheel)
    ]
    return FlankSpeeds(*(np.where(loaded.force > 0, speed, 0.0) for speed in (sliding, *rolling)))


def _flank_velocities(loaded: LoadedMesh) -> tuple[Array, Array]:
    """Return the velocities of the pinion's and of the wheel's flank where they touch."""
    mesh = loaded.lines.mesh
    to_wheel = np.linalg.solve(mesh.wheel_frame, mesh.pinion_frame)
    of_pinion = -to_wheel @ _rate_of_motion(mesh.pinion) @ np.linalg.inv(to_wheel)
    of_wheel = mesh.wheel_direction * mesh.ratio * _rate_of_motion(mesh.wheel)
    places = mesh.in_space(loaded.points)

    def velocity(rate: Array) -> Array:
        return np.asarray(places @ rate[:3, :3].T + rate[:3, 3])

    return velocity(of_pinion), velocity(of_wheel)


def _rate_of_motion(tooth: Tooth) -> Array:
    """Return the 4 x 4 matrix that gives each point's velocity as a gear turns, or as a rack slides."""
    ahead, behind = (tooth.running_motion(turn).matrix() for turn in (_TURN_STEP, -_TURN_STEP))
    return np.asarray((ahead - behind) / (2 * _TURN_STEP))
