"""The involute function and its inverse."""

import math


def involute(angle: float) -> float:
    """inv α = tan α − α."""
    return math.tan(angle) - angle


def inverse_involute(value: float) -> float:
    """The angle whose involute function is `value`, which must not be negative.

    The function is convex, so Newton's steps fall steadily from any start above the answer.
    """
    if not 0 <= value < math.inf:
        raise ValueError(f"no angle has an involute function of {value}")
    angle = min((3 * value) ** (1 / 3), math.atan(value + math.pi / 2))
    while angle > 1e-4 and (step := (involute(angle) - value) / math.tan(angle) ** 2) > 1e-15:
        angle -= step
    return float(angle)


def roll_length(radius: float, base_radius: float) -> float:
    """The involute's radius of curvature at `radius`; zero inside the base circle."""
    return math.sqrt(max(radius**2 - base_radius**2, 0.0))
