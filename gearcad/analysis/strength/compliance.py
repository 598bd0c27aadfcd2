"""How far a tooth gives way under a line load, from its real normal sections.

The tooth is a beam of varying thickness in plane strain, on an elastic foundation (Weber and Banaschek,
1953). The flattening of the flank is left to `slices`.
"""

import math
from typing import NamedTuple

import numpy as np

from gearcad.analysis.contact.engagement import Engagement
from gearcad.analysis.strength.slices import Bodies
from gearcad.geometry.flank import Flank
from gearcad.geometry.numerics import Array, lerp
from gearcad.model.design import Load
from gearcad.model.materials import Elastic

# In tooth depths. Both are fitted to finite elements of teeth under loads that vary along the face.
_DEPTH, _SPREAD = 0.9, 0.51
_PLANES, _FILLET, _FLANK = 7, 16, 25


class Bending(NamedTuple):
    """A table in mm for each N/mm, over the face and from the fillet to the tip."""

    flank: Flank
    values: Array

    def at(self, radius: Array, z: Array) -> Array:
        start, (low, high) = self.flank.start(z), self.flank.ends
        shares = (z - low) / (high - low), (radius - start) / (self.flank.top(z) - start)
        (row, across), (column, up) = (
            np.divmod(np.clip(np.nan_to_num(share), 0, 1 - 1e-9) * (count - 1), 1)
            for share, count in zip(shares, self.values.shape, strict=True)
        )
        row, column = row.astype(int), column.astype(int)
        near, far = (
            lerp(self.values[plane, column], self.values[plane, column + 1], up)
            for plane in (row, row + 1)
        )
        return lerp(near, far, across)


class Stiffness(NamedTuple):
    """All that is elastic about a mesh."""

    bodies: Bodies
    pinion: Bending
    wheel: Bending


def stiffness_of(mesh: Engagement, load: Load) -> Stiffness:
    flanks = mesh.first, mesh.second
    first, second = materials = [load._elastic(flank.tooth.gear) for flank in flanks]
    depth = sum(abs(float(f.tooth.as_cut.tip(0.0) - f.tooth.as_cut.root(0.0))) for f in flanks) / 2
    modulus = 1 / (1 / first.plane_modulus + 1 / second.plane_modulus)
    bodies = Bodies(modulus, _DEPTH * depth, _SPREAD * depth)
    tables = (
        Bending(flank, _bending(flank, material, bodies.depth))
        for flank, material in zip(flanks, materials, strict=True)
    )
    return Stiffness(bodies, *tables)


def _bending(flank: Flank, material: Elastic, depth: float) -> Array:
    """The flattening reaches down to `depth`, so its share of the beam's deflection is taken off."""
    outline, poisson = _outlines(flank), material.poisson_ratio
    height, thickness = outline.real, 2 * outline.imag
    tangent = np.gradient(outline[:, _FILLET:], axis=1, edge_order=2)
    lean = np.clip(-np.angle(tangent), -1.2, 1.2)  # of the force, from square to the tooth
    slope, half = np.tan(lean), thickness[:, _FILLET:] / 2
    arm = height[:, _FILLET:] - half * slope  # where the force crosses the tooth's centre line

    # Each stretch of the beam below that crossing, as (planes, loads, stretches).
    low, high = (
        np.minimum(part[:, None], arm[..., None]) for part in (height[:, :-1], height[:, 1:])
    )
    width = (thickness[:, None, 1:] + thickness[:, None, :-1]) / 2
    beam = 4 * ((arm[..., None] - low) ** 3 - (arm[..., None] - high) ** 3) / width**3
    beam += (2.4 / (1 - poisson) + slope[..., None] ** 2) * (high - low) / width
    slender = np.maximum(arm, 0.0) / thickness[:, :1]
    foundation = 18 / math.pi * slender**2 + 2 * (1 - 2 * poisson) / (1 - poisson) * slender
    foundation += 4.8 / math.pi * (1 + (1 - poisson) / 2.4 * slope**2)

    # Weber's flattening ends at the centre line; this depth gives the same in the form of `slices`.
    centre = half / np.cos(lean) * math.exp(-0.5 / (1 - poisson))
    whole = np.cos(lean) ** 2 * (beam.sum(axis=-1) + foundation)
    return np.maximum(whole - 2 / math.pi * np.log(depth / centre), 0.1) / material.plane_modulus


def _outlines(flank: Flank) -> Array:
    """Height above the root + i·half the thickness, in normal sections across the face."""
    tooth, z = flank.tooth.as_cut, np.linspace(*flank.ends, _PLANES)[:, None]
    radius, angle = tooth.fillet(z, -1)(np.arange(_FILLET) / _FILLET)
    above = lerp(tooth.form(z, -1), tooth.top(z), np.linspace(0, 1, _FLANK))
    radius, angle = np.hstack([radius, above]), np.hstack([angle, tooth.angle(above, z, -1)])
    cosine = 1 / np.hypot(1, tooth.helix_slope(radius))
    half = tooth.arc(radius, tooth.opposite(radius, angle, z) - angle, z) / 2 * cosine
    # A normal section is that of a larger gear, whose circles curve less.
    curving = cosine**2 / tooth.arc(radius, 1.0, z) if tooth.diameter(1.0) else 0.0
    height = tooth.outward * (radius - curving * half**2 / 2)
    return height - height[:, :1] + 1j * np.maximum(half, 1e-3 * tooth.module)
