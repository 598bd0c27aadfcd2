"""The contact of one tooth pair on the extended flanks, for all angles at once.

Newton's method finds a point contact. Where there is none inside the face, slices across the face
find the line or the edge.
"""

from typing import NamedTuple

import numpy as np

from gearcad.analysis.bounded import ON_EDGE, face_limits, is_real, merit, slice_touch, tie
from gearcad.analysis.engagement import Engagement, Touch
from gearcad.geometry.involute_tooth import InvoluteTooth
from gearcad.geometry.numerics import Array, Values, golden, lerp

_STEP = 0.01  # modules, for differences
_CONVERGED = 2e-5  # modules
_SLICES = 33
_STENCIL = np.array([[0, 1, -1, 0, 0, 1, -1], [0, 0, 0, 1, -1, 1, -1]])


class Path(NamedTuple):
    """One entry for each angle. The lead is NaN where nothing converged."""

    touch: Touch
    on_flank: Array
    is_line: Array
    on_edge: Array
    curvatures: Array  # (2, ...): the lesser and the greater relative curvature; NaN but at a point
    directions: Array  # (2, ..., 3): the major and the minor axis, in the wheel's frame at rest

    def take(self, rows: Array | slice) -> "Path":
        touch, flags = Touch(*(part[rows] for part in self.touch)), self[1:4]
        on_flank, is_line, on_edge = (flag[rows] for flag in flags)
        return Path(
            touch, on_flank, is_line, on_edge, self.curvatures[:, rows], self.directions[:, rows]
        )


def solve_path(mesh: Engagement, angle: Array) -> Path:
    """`angle` has one axis."""
    with np.errstate(all="ignore"):
        is_plain = not mesh.is_worm and len(mesh.stretches) == 1
        path = _points(mesh, angle, np.zeros_like(angle)) if is_plain else None
        if path is None:
            return _slices(mesh, angle)
        missing = np.isnan(path.touch.lead)
        if not missing.any():
            return path
        rest = _slices(mesh, angle[missing])
    path = path._replace(touch=Touch(*(np.array(part) for part in path.touch)))
    for whole, part in zip([*path.touch, *path[1:4]], [*rest.touch, *rest[1:4]], strict=True):
        whole[missing] = part
    path.curvatures[:, missing], path.directions[:, missing] = rest.curvatures, rest.directions
    return path


def ridge(mesh: Engagement, angle: Array, station: Array) -> Touch:
    """The touch within each slice, on the extended flanks; its lead is NaN if there is none."""
    if mesh.is_worm:
        # A worm that is extended past its hob's tip would cut into the wheel.
        touch = slice_touch(mesh, angle, station)
        return touch._replace(lead=np.where(is_real(mesh, touch), touch.lead, np.nan))
    roll, branch = _aligned_roll(mesh, angle, station)
    step = _STEP * mesh.module
    offsets = step * _STENCIL[0, :3].reshape(-1, *[1] * roll.ndim)
    for _ in range(12):
        touch = _at_roll(mesh, angle, roll + offsets, station, branch)
        here, above, below = touch.lead
        move = step * (above - below) / (2 * (2 * here - above - below))
        settled = np.abs(move) < _STEP * mesh.module / 10
        if np.mean(settled | np.isnan(move)) == 1:
            break
        roll = roll + np.clip(move, -mesh.module, mesh.module)
    touch = _at_roll(mesh, angle, roll + np.where(settled, move, 0.0), station, branch)
    return touch._replace(lead=np.where(settled, touch.lead, np.nan))


def _aligned_roll(mesh: Engagement, angle: Array, z: Array) -> tuple[Array, Array]:
    """The pinion's roll length if the axes were parallel, and the branch of the wheel's involute."""
    base = mesh.pinion.base_radius
    at_pitch = np.sqrt(mesh.working_radius**2 - base**2)
    roll = at_pitch + mesh.sense * base * (angle - mesh.pitch_angle(z))
    mate_roll = at_pitch / mesh.ratio + mesh.wheel.outward * (at_pitch - roll)
    roll = roll + np.zeros(np.broadcast(*mesh.mounting).shape)
    return roll, np.where((mate_roll < 0) & (not mesh.is_rack), -1.0, 1.0)


def _at_roll(mesh: Engagement, angle: Array, roll: Array, z: Array, branch: Values) -> Touch:
    """The roll length is a smooth coordinate right through the involute's cusp."""
    assert isinstance(mesh.pinion, InvoluteTooth)
    radius = np.sqrt(np.square(mesh.pinion.cusp(z)) + roll**2)
    return mesh.touch(angle, radius, z, (np.sign(roll), branch))


def _points(mesh: Engagement, angle: Array, z: Array) -> Path:
    """Newton's method on the lead, from the planes `z`."""
    roll, branch = _aligned_roll(mesh, angle, z)
    step, width = _STEP * mesh.module, mesh.pinion.half_width
    flattest = 2 * tie(mesh) / (0.3 * width) ** 2 / mesh.wheel.lever
    for _ in range(12):
        around, (slope_u, slope_z), (uu, uz, zz) = _differences(mesh, angle, roll, z, branch)
        along_ridge = zz - uz**2 / uu
        is_peak = along_ridge < -flattest
        move_z = np.where(is_peak, (slope_u * uz / uu - slope_z) / along_ridge, 0.0)
        move_z = np.clip(z + move_z, -width, width) - z
        move_u = -(slope_u + uz * move_z) / uu
        settled = np.abs(move_u) + np.abs(move_z) < _CONVERGED * mesh.module
        if np.all(settled | np.isnan(move_u)):
            break
        roll, z = roll + np.clip(move_u, -width - mesh.module, width + mesh.module), z + move_z
    touch = Touch(*(part[0] for part in around))
    found = settled & is_peak & (mesh.off_face(touch) < -step)
    lever = mesh.second.lever(touch.mate_radius, touch.mate_z)
    curvatures, directions = _principal(around.in_space(), step, -lever * np.array([uu, uz, zz]))
    curvatures[:, ~(found & (curvatures[0] > 0) & (roll > 0) & (branch > 0))] = np.nan
    on_flank = found & (mesh.outside(touch) <= 0) & (roll > 0) & (branch > 0)
    touch = touch._replace(lead=np.where(found, touch.lead, np.nan))
    return Path(touch, on_flank, np.zeros_like(found), np.zeros_like(found), curvatures, directions)


def _differences(
    mesh: Engagement, angle: Array, roll: Array, z: Array, branch: Values
) -> tuple[Touch, Array, Array]:
    """A stencil of touches, and the lead's first and second derivatives by roll length and z."""
    step = _STEP * mesh.module
    nudges = step * _STENCIL.reshape(2, -1, *[1] * roll.ndim)
    around = _at_roll(mesh, angle, roll + nudges[0], z + nudges[1], branch)
    lead = around.lead - around.lead[0]
    uu, zz = (lead[1] + lead[2]) / step**2, (lead[3] + lead[4]) / step**2
    uz = ((lead[5] + lead[6]) / step**2 - uu - zz) / 2
    slopes = np.array([lead[1] - lead[2], lead[3] - lead[4]]) / (2 * step)
    return around, slopes, np.array([uu, uz, zz])


def curvatures_at(mesh: Engagement, angle: Array, touch: Touch) -> Array:
    """The lesser and the greater relative curvature of the flanks at any touches."""
    assert isinstance(mesh.pinion, InvoluteTooth)
    step = _STEP * mesh.module
    square = touch.radius**2 - np.square(mesh.pinion.cusp(touch.z))
    roll = np.sqrt(np.maximum(square, (5 * step) ** 2))
    z = touch.z
    if mesh.pinion.herringbone:  # keep the stencil off the apex
        z = np.copysign(np.maximum(np.abs(z), step), z)
    around, _, hessian = _differences(mesh, angle, roll, z, 1.0)
    lever = mesh.second.lever(touch.mate_radius, touch.mate_z)
    return _principal(around.in_space(), step, -lever * hessian)[0]


def _principal(points: Array, step: float, hessian: Array) -> tuple[Array, Array]:
    """The eigenvalues and axes of the gap's Hessian, measured by lengths on the flank."""
    along_u, along_z = (points[1] - points[2]) / (2 * step), (points[3] - points[4]) / (2 * step)
    length = np.linalg.norm(along_u, axis=-1)
    first = along_u / length[..., None]
    shear = np.sum(along_z * first, axis=-1)
    second = along_z - shear[..., None] * first
    height = np.linalg.norm(second, axis=-1)
    second, slant = second / height[..., None], shear / length
    uu, uz, zz = hessian
    xx, xy = uu / length**2, (uz - slant * uu) / (length * height)
    yy = (zz - 2 * slant * uz + slant**2 * uu) / height**2
    mean, spread = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    turn = np.arctan2(2 * xy, xx - yy)[..., None] / 2
    minor = np.cos(turn) * first + np.sin(turn) * second
    major = np.cos(turn) * second - np.sin(turn) * first
    return np.array([mean - spread, mean + spread]), np.array([major, minor])


def _slices(mesh: Engagement, angle: Array) -> Path:
    low, high = face_limits(mesh, angle, ridge)
    shares = np.linspace(0, 1, _SLICES)[:, None]
    stations = np.concatenate([lerp(a, b, shares) for a, b in zip(low, high, strict=True)])
    scan = ridge(mesh, angle, stations)
    overlaps = np.repeat(low < high, _SLICES, axis=0)
    height = np.where(np.isnan(scan.lead) | ~overlaps, -np.inf, scan.lead * mesh.wheel.lever)
    outside = np.where(np.isfinite(height), _beyond(mesh, angle, scan), np.inf)

    # A helix meets the flank over a part of the face only, and a line contact lies in that part.
    pool = outside <= np.maximum(outside.min(axis=0), 0.0)
    if mesh.pinion.twist_rate == 0:
        pool = np.isfinite(height)
    columns = np.arange(len(angle))
    best = np.where(pool, height, -np.inf).argmax(axis=0)
    tied = np.abs(height - height[best, columns]) < tie(mesh)
    is_line = tied.sum(axis=0) >= np.maximum(3, 0.3 * pool.sum(axis=0))
    # A worm's flanks are not extended, so its contact is the best of those that are flank to flank.
    bounded = mesh.is_worm
    best = np.where(is_line | bounded, best, height.argmax(axis=0))
    own_half = np.arange(len(stations))[:, None] // _SLICES == best // _SLICES
    rank = np.cumsum(tied & pool & own_half, axis=0)
    best = np.where(is_line, (2 * rank >= rank[-1]).argmax(axis=0), best)
    station, solved = stations[best, columns], np.isfinite(height[best, columns])

    if not is_line.all():
        start, end = low[best // _SLICES, columns], high[best // _SLICES, columns]
        cell = (end - start) / (_SLICES - 1)

        def score(trial: Array) -> Array:
            touch = ridge(mesh, angle, trial)
            return np.nan_to_num(
                merit(mesh, touch, bounded * _beyond(mesh, angle, touch)), nan=-np.inf
            )

        bracket = np.maximum(station - cell, start), np.minimum(station + cell, end)
        place, value = golden(score, *bracket, 18)
        station = np.where(~is_line & (value > score(station)), place, station)
    touch = ridge(mesh, angle, station)
    touch = touch._replace(lead=np.where(solved, touch.lead, np.nan))
    margin = ON_EDGE * mesh.module
    on_flank = solved & (_beyond(mesh, angle, touch) <= bounded * ~is_line * margin)
    on_edge = solved & ~is_line & (mesh.off_face(touch) > -margin)
    nothing = np.full((2, len(angle), 3), np.nan)
    path = Path(touch, on_flank, is_line & solved, on_edge, nothing[..., 0].copy(), nothing)
    if mesh.is_worm or np.all(is_line | on_edge):
        return path
    points = _points(mesh, angle, station)
    same = (
        ~is_line & np.isfinite(points.touch.lead) & (np.abs(points.touch.z - station) < 10 * margin)
    )
    return path._replace(
        touch=points.touch.where(same, touch),
        curvatures=np.where(same, points.curvatures, np.nan),
        directions=points.directions,
    )


def _beyond(mesh: Engagement, angle: Array, touch: Touch) -> Array:
    """`outside`, but positive on a worm's edges, and on the mirror image of an involute."""
    outside = mesh.outside(touch)
    if mesh.is_worm:
        return outside + 2 * ON_EDGE * mesh.module
    roll, branch = _aligned_roll(mesh, angle, touch.z)
    return np.where((roll < 0) | (branch < 0), np.abs(outside) + mesh.module, outside)


def flank_range(mesh: Engagement) -> tuple[float, float] | None:
    """The first and last pinion angle at which the contact lies on both real flanks."""
    start, stop = mesh.angle_range()
    angles = np.linspace(start, stop, min(int(24 * (stop - start) / mesh.pinion.pitch), 400) + 2)
    (inside,) = np.nonzero(solve_path(mesh, angles).on_flank)
    if not inside.size:
        return None
    inner = angles[inside[[0, -1]]]
    reach = (angles[1] - angles[0]) * np.array([-1.0, 1.0])
    for _ in range(3):
        reach /= 16
        trials = inner + reach * np.arange(1, 16)[:, None]
        on_flank = solve_path(mesh, trials.ravel()).on_flank.reshape(trials.shape)
        inner = inner + reach * np.cumprod(on_flank, axis=0).sum(axis=0)
    return float(inner[0]), float(inner[1])
