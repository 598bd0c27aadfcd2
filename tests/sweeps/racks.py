"""The round-tipped rack, and the gears it cuts while it rolls on their pitch circle."""

import math
from dataclasses import dataclass

import numpy as np

from sweeps.search import from_nearest, least, rounded


@dataclass(frozen=True)
class RackCutter:
    """A rack in its normal section. The proportions count in modules."""

    module: float
    pressure_angle: float = 20.0
    dedendum: float = 1.25
    root_radius: float = 0.38
    backlash: float = 0.0

    def distance(self, height, along):
        """`height` is outward from the reference line; `along` is 0 in the middle of a gap."""
        angle, pitch = math.radians(self.pressure_angle), math.pi * self.module
        sin, cos = math.sin(angle), math.cos(angle)
        reach, radius = self.dedendum * self.module, self.root_radius * self.module
        depth, side = -height, from_nearest(along - pitch / 2, pitch)
        half = pitch / 4 + self.backlash / 2
        center = complex(reach - radius, half - (radius + (reach - radius) * sin) / cos)
        assert center.imag > -1e-9, "the round does not fit the tip"
        flank = (side - half) * cos + depth * sin
        return rounded(
            depth - reach, flank, depth + 1j * side - center, (1, complex(sin, cos)), radius
        )


def rolled(cutter, teeth, points, height_of, helix_angle=0.0):
    """The clearance of points on a gear that rolls past the cutter.

    `height_of(x, z)` is the height on the cutter's section of a point x from the gear's axis.
    """
    sin, cos = math.sin(math.radians(helix_angle)), math.cos(math.radians(helix_angle))
    pitch_radius = cutter.module * teeth / (2 * cos)
    x, y, z = np.transpose(points)
    radius, own = np.hypot(x, y), np.arctan2(y, x)

    def distance(bearing):
        along = radius * np.sin(bearing) - pitch_radius * (bearing - own)
        return cutter.distance(height_of(radius * np.cos(bearing), z), along * cos - z * sin)

    innermost = max(radius.min() - cutter.module / 2, 0.0)
    swing = math.acos(innermost / radius.max())
    return least(distance, -swing, swing)[0]


def rack_clearance(cutter, teeth, points, offset=0.0, helix_angle=0.0):
    """The rack's reference line stands `offset` outside the pitch circle, at each point's z.

    A positive `helix_angle` is a right hand.
    """
    line = cutter.module * teeth / (2 * math.cos(math.radians(helix_angle))) + offset
    return rolled(cutter, teeth, points, lambda x, z: x - line, helix_angle)
