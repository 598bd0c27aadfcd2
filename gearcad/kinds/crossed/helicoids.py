"""Two involute helicoids on crossed axes, in closed form.

They touch in a point, which runs along one straight line. That line is their common normal, so it makes
each gear's base helix angle with that gear's transverse plane, and this alone fixes its direction.
"""

import math
from typing import NamedTuple

import scipy

from gearcad.standards.involute import involute


class Helicoid(NamedTuple):
    """Sizes are those of the normal plane."""

    teeth: int
    module: float
    pressure_angle: float
    helix_angle: float  # positive for a right hand
    shift: float  # mm
    backlash: float

    @property
    def pitch_radius(self) -> float:
        return self.module * self.teeth / (2 * math.cos(self.helix_angle))

    @property
    def transverse_angle(self) -> float:
        return math.atan(math.tan(self.pressure_angle) / math.cos(self.helix_angle))

    @property
    def base_radius(self) -> float:
        return self.pitch_radius * math.cos(self.transverse_angle)

    @property
    def base_sine(self) -> float:
        """sin βb = sin β·cos αn."""
        return math.sin(self.helix_angle) * math.cos(self.pressure_angle)

    @property
    def base_pitch(self) -> float:
        return math.pi * self.module * math.cos(self.pressure_angle)

    def working_angle(self, normal_angle: float) -> float:
        """The transverse one: sin αwt = sin αwn/cos βb."""
        return math.asin(min(math.sin(normal_angle) / math.sqrt(1 - self.base_sine**2), 1 - 1e-12))

    def growth(self, normal_angle: float) -> float:
        """What its working cylinder and its shift add to the play along the normal."""
        unwound = involute(self.working_angle(normal_angle)) - involute(self.transverse_angle)
        return self.base_pitch / math.pi * self.teeth * unwound - 2 * self.shift * math.sin(
            self.pressure_angle
        )


def working_angle(first: Helicoid, second: Helicoid, crossing: float) -> float | None:
    """The normal one, at a signed Σ: cos²αwn·sin²Σ = s1² + s2² + 2·s1·s2·cos Σ, with s = sin βb."""
    one, other = first.base_sine, second.base_sine
    square = (one**2 + other**2 + 2 * one * other * math.cos(crossing)) / math.sin(crossing) ** 2
    return math.acos(math.sqrt(square)) if 0 < square < 1 else None


def tight_distance(first: Helicoid, second: Helicoid, normal_angle: float) -> float:
    """Where they would have no play but for their own backlash."""
    gears = first, second
    touching = sum(own.base_radius / math.cos(own.working_angle(normal_angle)) for own in gears)
    return touching - sum(own.growth(normal_angle) for own in gears) / (2 * math.sin(normal_angle))


def closest_crossing(first: Helicoid, second: Helicoid) -> float:
    """The signed shaft angle at which the working cylinders touch: Σ = βw1 + βw2, sin βw = sin βb/cos αwn."""
    gears = first, second
    highest = min(math.acos(abs(own.base_sine)) for own in gears) - 1e-9

    def play(normal_angle: float) -> float:
        return sum(own.growth(normal_angle) for own in gears)

    angle = (
        scipy.optimize.brentq(play, 1e-3, highest)
        if play(1e-3) < 0 < play(highest)
        else first.pressure_angle
    )
    return sum(math.asin(max(min(own.base_sine / math.cos(angle), 1), -1)) for own in gears)
