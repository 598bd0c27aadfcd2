"""Worm threads from the definitions of DIN 3975, and the wheels that they sweep out."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from sweeps.search import from_nearest, least, rounded


@dataclass(frozen=True)
class Screw:
    """A thread whose gap is half the pitch on the pitch cylinder."""

    module: float  # axial
    starts: int
    pitch_diameter: float
    flank: str = "ZA"
    hand: str = "right"
    pressure_angle: float = 20.0  # normal
    tool_diameter: float | None = None  # of a ZK flank's double cone; 40 modules if None

    @property
    def advance(self):
        """For each radian."""
        return self.module * self.starts / 2

    @property
    def lead_angle(self):
        """In radians."""
        return math.atan(2 * self.advance / self.pitch_diameter)

    @property
    def sign(self):
        return 1 if self.hand == "right" else -1

    def enlarged(self, oversize):
        """A hob of a larger diameter with the same normal pitch."""
        normal, diameter = self.module * math.cos(self.lead_angle), self.pitch_diameter + oversize
        return replace(
            self,
            module=normal / math.sqrt(1 - (normal * self.starts / diameter) ** 2),
            pitch_diameter=diameter,
            tool_diameter=self.tool_diameter or 40 * self.module,
        )

    @cached_property
    def half_gap(self):
        """Half the gap's axial width against radius."""
        middle, quarter = self.pitch_diameter / 2, math.pi * self.module / 4
        radii = middle + self.module * np.linspace(-1.5, 1.5, 61)
        section = getattr(self, f"_{self.flank.lower()}")
        width = brentq(
            lambda width: section(np.array([middle]), width)[0] - quarter,
            quarter / 2, 1.5 * quarter, xtol=1e-9,
        )  # fmt: skip
        return CubicSpline(radii, section(radii, width))

    def _za(self, radius, width):
        """A straight edge in the plane of the axis."""
        slope = math.tan(math.radians(self.pressure_angle)) / math.cos(self.lead_angle)
        return width + (radius - self.pitch_diameter / 2) * slope

    def _zn(self, radius, width):
        """A straight edge in the plane that is normal to the middle of the gap."""
        slope = math.tan(math.radians(self.pressure_angle))
        normal = np.array([0, -math.sin(self.lead_angle), math.cos(self.lead_angle)])
        start = width * normal + [self.pitch_diameter / 2, 0, 0]
        return self._screwed_line(radius, start, slope * normal + [1, 0, 0])

    def _zi(self, radius, width):
        """A straight edge that is tangent to a helix of the thread's lead on the base cylinder."""
        rise = math.acos(math.cos(self.lead_angle) * math.cos(math.radians(self.pressure_angle)))
        start, direction = [self.advance / math.tan(rise), 0, 0], [0, 1, math.tan(rise)]
        radii = np.append(radius, self.pitch_diameter / 2)
        levels = self._screwed_line(radii, np.array(start), np.array(direction))
        return width + levels[:-1] - levels[-1]

    def _screwed_line(self, radius, start, direction):
        """Where a line reaches each radius, screwed back into the plane y = 0."""
        a, b = direction[:2] @ direction[:2], direction[:2] @ start[:2]
        root = np.sqrt(np.maximum(b**2 - a * (start[:2] @ start[:2] - radius**2), 0))
        x, y, z = start[:, None] + direction[:, None] * (root - b) / a
        return z - self.advance * np.arctan2(y, x)

    def _zk(self, radius, width):
        """The furthest that a double cone, tilted by the lead angle, reaches at each radius."""
        tool = (self.tool_diameter or 40 * self.module) / 2
        slope = math.tan(math.radians(self.pressure_angle))
        sin, cos = math.sin(self.lead_angle), math.cos(self.lead_angle)

        def shortfall(angle):
            x, y, z = radius * np.cos(angle), radius * np.sin(angle), 0.0
            for _ in range(8):
                arm = np.hypot(self.pitch_diameter / 2 + tool - x, y * cos + z * sin)
                z = (width + (tool - arm) * slope + y * sin) / cos
            return self.advance * angle - z

        return -least(shortfall, -0.6, 0.6, samples=13)[0]

    def distance(self, radius, level, reach, round_radius, extra=0.0):
        """The distance in the axial section to a thread, or for a negative `reach` to a gap.

        It ends `reach` from the pitch cylinder in a round, and is `extra` wider along the axis.
        `level` is the axial distance from the middle of one.
        """
        way, pitch = math.copysign(1, reach), math.pi * self.module
        end, side = self.pitch_diameter / 2 + reach, from_nearest(level, pitch)

        def flank_at(r):
            r_in = np.clip(r, self.half_gap.x[0], self.half_gap.x[-1])
            gap, slope = self.half_gap(r_in), self.half_gap(r_in, 1)
            half = (pitch / 2 - gap if reach > 0 else gap) + extra / 2
            return half, (slope + 1j) / np.hypot(1, slope)

        def center_from(r):
            half, normal = flank_at(r)
            return way * r + 1j * half - round_radius * normal

        meets = brentq(
            lambda r: center_from(r).real - (way * end - round_radius),
            end, end - way * (2 * round_radius + 1e-6),
        )  # fmt: skip
        center = center_from(meets)
        assert center.imag > 0, "the round does not fit"
        half, normal = flank_at(radius)
        return rounded(
            way * (radius - end), (side - half) * normal.imag, way * radius + 1j * side - center,
            (1, flank_at(meets)[1]), round_radius,
        )  # fmt: skip


def worm_clearance(screw, points, backlash=0.0, dedendum=1.25, root_radius=0.38):
    """Screwing a point into the axial section sweeps the gap past it. Thread 0 is on +X."""
    x, y, z = np.transpose(points)
    level = z - screw.sign * screw.advance * np.arctan2(y, x) - math.pi * screw.module / 2
    extra = backlash / math.cos(screw.lead_angle)
    return screw.distance(
        np.hypot(x, y), level, -dedendum * screw.module, root_radius * screw.module, extra
    )


def wheel_clearance(
    screw, teeth, points, center_distance, *, reach, round_radius=0.0, backlash=0.0,
    swivel=0.0, rise=0.0, table_turn=0.0,
):  # fmt: skip
    """The clearance of a wheel's points from a hob or a worm, and the radius on it that is nearest.

    Its axis crosses +X at `center_distance` and z = `rise`, and runs along Y turned anticlockwise
    about X by `swivel`. A gap faces the wheel's tooth 0 when that is `table_turn` past +X.
    """
    x, y, z = np.transpose(points)
    radius, own = np.hypot(x, y), np.arctan2(y, x) + math.radians(table_turn)
    sin, cos = math.sin(math.radians(swivel)), math.cos(math.radians(swivel))
    extra = backlash / math.cos(screw.lead_angle)

    def on_screw(bearing):
        # Towards the wheel, along Z and along Y make a right-handed frame for the screw.
        inward, y = center_distance - radius * np.cos(bearing), radius * np.sin(bearing)
        across, along = (z - rise) * cos - y * sin, y * cos + (z - rise) * sin
        spin = (bearing - own) * teeth / screw.starts
        level = along - screw.advance * (screw.sign * np.arctan2(across, inward) + spin)
        return np.hypot(inward, across), level - math.pi * screw.module / 2

    def distance(bearing):
        return screw.distance(*on_screw(bearing), reach, round_radius, extra)

    innermost = center_distance - screw.pitch_diameter / 2 - reach - screw.module / 2
    swing = math.acos(innermost / radius.max())
    clearance, bearing = least(distance, -swing, swing)
    return clearance, on_screw(bearing)[0]
