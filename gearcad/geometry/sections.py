"""The surfaces that a tooth is described in, section by section.

A section is a line in the half-plane of radius and z, revolved about the axis. On most gears it is a
plane of constant z, but it may as well be a cone or a cylinder. A tooth counts its `radius` along that
line and its `z` across it, so nothing that reads a tooth has to know which.
"""

from dataclasses import dataclass

import numpy as np

from gearcad.geometry.numerics import Array, Values


def in_space(points: Array, z: Array | float) -> Array:
    """x + iy and z as (..., 3) coordinates."""
    shape = np.shape(points) if isinstance(z, float) else np.broadcast(points, z).shape
    places = np.empty((*shape, 3))
    places[..., 0], places[..., 1], places[..., 2] = points.real, points.imag, z
    return places


@dataclass(frozen=True)
class Sections:
    """Parallel lines that lean by `lean` radians from the radial direction towards +Z.

    `origin` is the true radius + i·z of the place where a tooth's own radius and z are both 0.
    """

    lean: float = 0.0
    origin: complex = 0

    @property
    def are_planes(self) -> bool:
        return not (self.lean or self.origin)

    def meridian(self, radius: Values, z: Values) -> Array:
        """The true radius + i·z."""
        return np.asarray(self.origin + np.exp(1j * self.lean) * (radius + 1j * np.asarray(z)))

    def true(self, radius: Array, z: Array) -> tuple[Array, Array]:
        """The same as two arrays."""
        if self.are_planes:
            return radius, z
        place = self.meridian(radius, z)
        return place.real, place.imag

    def own(self, radius: Values, z: Values) -> tuple[Array, Array]:
        """A tooth's radius and z, from the true ones."""
        place = (np.add(radius, 1j * np.asarray(z)) - self.origin) * np.exp(-1j * self.lean)
        return place.real, place.imag

    def placed(self, points: Array, z: Values) -> tuple[Array, Values]:
        """From a tooth's own points x + iy and z to the true ones."""
        if self.are_planes:
            return points, z
        true = self.meridian(np.abs(points), z)
        return points / np.abs(points) * true.real, true.imag

    def located(self, points: Array, z: Array) -> tuple[Array, Array]:
        """The way back."""
        if self.are_planes:
            return points, z
        true = np.maximum(np.abs(points), 1e-12)
        radius, z = self.own(true, z)
        return points * (np.maximum(radius, 1e-12) / true), z

    def in_space(self, points: Array, z: Values) -> Array:
        return in_space(*self.placed(points, z))


PLANES = Sections()
