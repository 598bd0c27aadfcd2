"""Hertz's theory of elastic contact (K. L. Johnson, Contact Mechanics, chapter 4).

`modulus` is the contact modulus E*, with 1/E* = (1 − ν1²)/E1 + (1 − ν2²)/E2. Curvatures are the
principal relative ones. K and E are the complete elliptic integrals at the patch's eccentricity e.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import ellipe, ellipkm1

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)


class Ellipse(NamedTuple):
    """The shape of a contact patch, which does not depend on the force."""

    ratio: Any  # major over minor axis
    first_kind: Any
    second_kind: Any

    @property
    def eccentricity_squared(self) -> Any:
        return 1 - self.ratio**-2

    @property
    def difference(self) -> Any:
        """(K − E)/e²."""
        return (self.first_kind - self.second_kind) / self.eccentricity_squared


class Patch(NamedTuple):
    semi_major: Any
    semi_minor: Any
    pressure: Any
    approach: Any


def ellipse_of(curvature_ratio: Any) -> Ellipse:
    """Solve greater/lesser = (k²·E − K)/(K − E) for the axis ratio k."""
    wanted = np.maximum(curvature_ratio, 1 + 1e-6)
    ratio = wanted ** (2 / 3)
    for _ in range(14):
        first, second = ellipkm1(ratio**-2), ellipe(1 - ratio**-2)
        ratio = ratio * (wanted * (first - second) / (ratio**2 * second - first)) ** 0.6
    return Ellipse(ratio, ellipkm1(ratio**-2), ellipe(1 - ratio**-2))


def point_contact(force: Any, lesser: Any, shape: Ellipse, modulus: float) -> Patch:
    """a³ = 3·F·(K − E)/(π·E*·e²·κ), p = 3·F/(2·π·a·b) and δ = p·b·K/E*, with κ the lesser."""
    unit_major = np.cbrt(3 * shape.difference / (np.pi * modulus * lesser))
    major, pressure = (
        unit_major * np.cbrt(force),
        1.5 * shape.ratio * np.cbrt(force) / (np.pi * unit_major**2),
    )
    minor = major / shape.ratio
    return Patch(major, minor, pressure, pressure * minor * shape.first_kind / modulus)


def line_contact(line_load: Any, curvature: Any, modulus: float) -> tuple[Any, Any]:
    """The half-width sqrt(4·q/(π·E*·κ)) and the peak pressure sqrt(q·E*·κ/π)."""
    return np.sqrt(4 * line_load / (np.pi * modulus * curvature)), np.sqrt(
        line_load * modulus * curvature / np.pi
    )


def width_factor(slenderness: Any) -> Any:
    """An ellipse's semi-axis b over the half-width b0 of a line with the same load at its middle.

    `slenderness` is b0/a. (b/b0)² = ∫ cos²φ / √(cos²φ + (b/a)²·sin²φ) dφ, from 0 to π/2.
    """
    angles, weights = (_NODES + 1) * np.pi / 4, _WEIGHTS * np.pi / 4
    cosines, factor = np.cos(angles) ** 2, np.ones_like(slenderness)
    for _ in range(8):
        ratio = (slenderness * factor)[..., None]
        factor = np.sqrt(cosines / np.sqrt(cosines + ratio**2 * (1 - cosines)) @ weights)
    return factor
