"""Where each gear of a drive stands, as 4 x 4 matrices."""

import math

import numpy as np

from gearcad.analysis.engagement import Engagement
from gearcad.analysis.rolling import centered_turn
from gearcad.geometry.numerics import Array
from gearcad.model.design import Subject, as_design
from gearcad.model.pairs import Drive
from gearcad.model.parameters import Parameter

_ANGLE = Parameter("angle", "", "", low=-1e6, high=1e6, unit="degrees")


def placements(subject: Subject, pinion_angle: float = 0.0) -> dict[str, Array]:
    """Each gear's pose by role, in mesh, with the play shared equally between the flanks."""
    design = as_design(subject)
    angle = math.radians(_ANGLE.accept("pinion_angle", pinion_angle))
    if not isinstance(design.subject, Drive):
        return {"gear": _turn(2, -angle)}
    mesh = Engagement(design.subject)
    # Of the wheel's equal positions, the one that is turned least from its part file.
    start = (mesh.gap_angle + mesh.wheel.pitch / 2 + 1e-9) % mesh.wheel.pitch - 1e-9
    own = start + mesh.spin * centered_turn(mesh, angle)
    return dict(zip(design.gears, (pinion_pose(mesh, angle), wheel_pose(mesh, own)), strict=True))


def pinion_pose(mesh: Engagement, angle: float) -> Array:
    _, skew, tilt, _ = mesh.mounting
    return _turn(0, -math.radians(skew)) @ _turn(1, math.radians(tilt)) @ _turn(2, -angle)


def wheel_pose(mesh: Engagement, own_angle: float) -> Array:
    """With tooth 0 at `own_angle` in the wheel's frame at rest; a rack's is a length."""
    pose = _slide(0, float(mesh.distance))
    if mesh.is_worm:
        pose = pose @ _turn(0, math.pi / 2)
    pose = pose @ _slide(2, float(mesh.mounting.axial_offset))
    return pose @ (
        _turn(2, math.pi) @ _slide(1, own_angle) if mesh.is_rack else _turn(2, own_angle)
    )


def _turn(axis: int, angle: float) -> Array:
    first, second = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.eye(4)
    matrix[first, first] = matrix[second, second] = math.cos(angle)
    matrix[second, first], matrix[first, second] = math.sin(angle), -math.sin(angle)
    return matrix


def _slide(axis: int, length: float) -> Array:
    matrix = np.eye(4)
    matrix[axis, 3] = length
    return matrix
