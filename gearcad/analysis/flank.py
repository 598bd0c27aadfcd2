"""One working side of a tooth, with its bounds."""

from functools import cached_property

import numpy as np
from scipy.interpolate import RectBivariateSpline

from gearcad.geometry.numerics import Array, Values
from gearcad.geometry.shapes import in_space
from gearcad.geometry.teeth import unchamfered
from gearcad.geometry.tooth import Tooth
from gearcad.geometry.worm_wheel import WormWheelTooth

_CROSS = np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]])  # steps in radius and z, for differences


class Flank:
    """Any tooth meets the analysis through this: an angle at each radius and z, and four edges."""

    def __init__(self, tooth: Tooth, side: int) -> None:
        self.tooth, self.side = tooth, side
        gear, half = tooth.gear, tooth.half_width
        # A chamfer falls away so steeply that the flank ends where it starts.
        self.ends = (gear.chamfer - half, half - gear.chamfer * (gear.chamfer_ends == "both"))

    def angle(self, radius: Values, z: Values, branch: Values = 1.0) -> Array:
        return self._as_cut.angle(radius, z, self.side, branch)

    def start(self, z: Values) -> Array:
        """The radius at which the flank leaves the fillet."""
        return np.asarray(np.interp(z, *self._form))

    def top(self, z: Values) -> Array:
        return self.tooth.top(np.clip(z, *self.ends))

    def outside(self, radius: Values, z: Values) -> Array:
        """How far a point lies beyond the tip or into the fillet; negative between them."""
        outward = self.tooth.outward
        return np.maximum(outward * (radius - self.top(z)), outward * (self.start(z) - radius))

    def off_face(self, z: Values) -> Array:
        """How far a plane lies beyond the ends or into a herringbone's groove; negative between."""
        beyond = np.maximum(self.ends[0] - z, np.subtract(z, self.ends[1]))
        gap = self.tooth.half_gap
        return np.asarray(np.maximum(beyond, gap - np.abs(z)) if gap else beyond)

    def lever(self, radius: Values, z: Values) -> Array:
        """The distance along the flank's normal for one radian of rotation."""
        step = 1e-3 * self.tooth.module
        if getattr(self.tooth, "herringbone", False):  # keep the differences off the apex
            z = np.copysign(np.maximum(np.abs(z), step), z)
        nudges = step * _CROSS.reshape(2, 5, *[1] * np.broadcast(radius, z).ndim)[:, 1:]
        out, back, up, down = self.angle(radius + nudges[0], z + nudges[1])
        across, along = out - back, up - down
        around = 1 / self.tooth.arc(radius, 1.0)
        return np.asarray(1 / np.sqrt((across**2 + along**2) / (2 * step) ** 2 + around**2))

    def surface(self, radius: Values, z: Values) -> tuple[Array, Array]:
        """Points of the exact flank and their normals out of the tooth, each as (..., 3)."""
        tooth, step = self.tooth, 1e-4 * self.tooth.module
        radius, z = np.broadcast_arrays(radius, z)
        nudges = step * _CROSS.reshape(2, 5, *[1] * z.ndim)
        angle, out, back, up, down = tooth.angle(radius + nudges[0], z + nudges[1], self.side)
        point = tooth.point(radius, angle)
        radial = tooth.point(radius + 1, angle) - point
        flat = radial * (1j / tooth.arc(radius, 1.0) - (out - back) / (2 * step))
        normal = self.side * in_space(flat, (down - up) / (2 * step))
        return in_space(point, z), normal / np.linalg.norm(normal, axis=-1, keepdims=True)

    @cached_property
    def _as_cut(self) -> Tooth:
        """Past its ends the flank carries on as it was cut, or a chamfer would pass for a peak."""
        return unchamfered(self.tooth)

    @cached_property
    def _form(self) -> tuple[Array, Array]:
        z = np.linspace(*self.ends, 129)
        return z, self.tooth.form(z[:, None], self.side)[:, 0]


class HobbedFlank(Flank):
    """A worm wheel's flank. Each point costs a pass of the hob, so a spline stands in for it."""

    def angle(self, radius: Values, z: Values, branch: Values = 1.0) -> Array:
        spline, planes, root = self._spline
        z = np.clip(z, planes[0], planes[-1])
        height = np.sqrt(np.maximum(radius - root(z), 0.0))
        return np.asarray(spline.ev(*np.broadcast_arrays(z, height)))

    @cached_property
    def _spline(self) -> tuple[RectBivariateSpline, Array, np.polynomial.Chebyshev]:
        tooth = self.tooth
        planes = np.linspace(*self.ends, 81)
        root = np.polynomial.Chebyshev.fit(planes, tooth.root(planes), 10)
        # The square root of the height above the root is a smooth coordinate on the fillet too.
        tallest = np.max(tooth.tip(planes) - root(planes)) + tooth.module
        heights = np.sqrt(tallest) * np.linspace(0.1, 1, 96)
        radius = root(planes)[:, None] + heights**2
        angles = tooth.angle(radius, planes[:, None], self.side)
        return RectBivariateSpline(planes, heights, angles), planes, root


def flank_of(tooth: Tooth, side: int) -> Flank:
    return (HobbedFlank if isinstance(tooth, WormWheelTooth) else Flank)(tooth, side)
