"""The involute function and its inverse."""

import math

from scipy.optimize import brentq


def involute(angle: float) -> float:
    """inv α = tan α − α."""
    return math.tan(angle) - angle


def inverse_involute(value: float) -> float:
    """The angle whose involute function is `value`, which must not be negative."""
    return float(brentq(lambda angle: involute(angle) - value, 0.0, 1.5707, xtol=1e-15))


def roll_length(radius: float, base_radius: float) -> float:
    """The involute's radius of curvature at `radius`; zero inside the base circle."""
    return math.sqrt(max(radius**2 - base_radius**2, 0.0))
