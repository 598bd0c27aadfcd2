"""Worms: crowning and efficiency (KHK gear data), friction, cooling and limits, in mm and radians."""

import math
from typing import NamedTuple

import numpy as np

# The crowning factor k at each of these normal pressure angles, in degrees.
CROWNING_ANGLES = (14.5, 17.5, 20.0, 22.5)
_CROWNING_FACTORS = (0.55, 0.46, 0.41, 0.375)
_FEET_PER_MINUTE = 196.85  # in 1 m/s
_CONDUCTANCE_UNIT = 63.046  # W/(m²·K) in 1 ft·lbf/(min·in²·°F)


class CrownedThread(NamedTuple):
    """The thread that a worm is cut to, so that its contact is crowned."""

    axial_module: float
    pressure_angle: float  # normal


class WormEfficiency(NamedTuple):
    """The efficiency of the mesh in each direction, which is 0 where it locks."""

    worm_driving: float
    wheel_driving: float


def crowned_thread(
    axial_module: float, pressure_angle: float, starts: int, diameter: float, crowning: float
) -> CrownedThread:
    """Return the thread that crowns a worm and keeps its base pitch.

    The axial pitch is Px = Px′·(2·CR/(k·d1) + 1), and the axial pressure angle has cos αx = (Px′/Px)·cos αx′.
    Primes mark the values before crowning, CR is the `crowning` and d1 the pitch `diameter`.
    """
    factor = float(np.interp(math.degrees(pressure_angle), CROWNING_ANGLES, _CROWNING_FACTORS))
    pitch_ratio = 2 * crowning / (factor * diameter) + 1
    lead_angle = math.atan(axial_module * starts / diameter)
    axial_angle = math.atan(math.tan(pressure_angle) / math.cos(lead_angle))
    crowned_module = axial_module * pitch_ratio
    crowned_axial_angle = math.acos(math.cos(axial_angle) / pitch_ratio)
    crowned_lead_angle = math.atan(crowned_module * starts / diameter)
    normal_angle = math.atan(math.tan(crowned_axial_angle) * math.cos(crowned_lead_angle))
    return CrownedThread(axial_module=crowned_module, pressure_angle=normal_angle)


def efficiency(lead_angle: float, pressure_angle: float, friction: float) -> WormEfficiency:
    """Return tan γ/tan(γ + ρ) with the worm driving, and tan(γ − ρ)/tan γ with the wheel driving.

    γ is the lead angle. tan ρ = μ/cos αn, for the coefficient of `friction` μ and the normal pressure angle.
    """
    friction_angle = math.atan(friction / math.cos(pressure_angle))
    worm_driving = math.tan(lead_angle) / math.tan(lead_angle + friction_angle)
    wheel_driving = math.tan(lead_angle - friction_angle) / math.tan(lead_angle)
    return WormEfficiency(max(worm_driving, 0.0), max(wheel_driving, 0.0))


def sliding_friction(sliding_speed: float) -> float:
    """Return the friction of a hard worm on bronze in mineral oil, by AGMA 6034. The speed is in m/s.

    The standard changes curves at 10 ft/min with a small step. Here that happens where they cross.
    """
    feet_per_minute = _FEET_PER_MINUTE * sliding_speed
    creeping = 0.124 * math.exp(-0.074 * feet_per_minute**0.645)
    running = 0.103 * math.exp(-0.11 * feet_per_minute**0.45) + 0.012
    return max(creeping, running)


def usual_housing_area(center_distance: float) -> float:
    """Return the outside of a well-finned housing in m², by ISO/TS 14521."""
    return float(9e-5 * center_distance**1.85)


def housing_conductance(worm_speed: float, has_fan: bool) -> float:
    """Return the heat that a housing sheds in W/(m²·K), by AGMA 6034, at a worm's speed in rpm."""
    return _CONDUCTANCE_UNIT * (0.13 + worm_speed / (3939 if has_fan else 6494))


def size_factor(center_distance: float) -> float:
    """Return Z_s of a bronze wheel's flank limit, by ISO/TS 14521."""
    return math.sqrt(3000 / (2900 + center_distance))


def ratio_factor(ratio: float) -> float:
    """Return Z_u of the same limit."""
    return float(min(ratio / 20.5, 1.0) ** (1 / 6))


def allowed_wheel_force(
    wheel_diameter: float, face_width: float, center_distance: float, ratio: float, speed: float
) -> float:
    """Return the tangential force in N that a chill-cast bronze wheel may carry, by AGMA 6034.

    That is C_s·d2^0.8·b·C_m·C_v/75.948, with factors for the material, the ratio and the sliding `speed` in
    m/s. `face_width` is the effective one, of at most two thirds of the worm's diameter.
    """
    by_casting = min(2052.0 - 455.83 * math.log10(wheel_diameter), 1000.0)
    material_factor = min(by_casting, 720 + center_distance**3 / 1580.24)
    if ratio <= 20:
        ratio_term = 0.02 * math.sqrt(max(-(ratio**2) + 40 * ratio - 76, 0.0)) + 0.46
    elif ratio <= 76:
        ratio_term = 0.0107 * math.sqrt(-(ratio**2) + 56 * ratio + 5145)
    else:
        ratio_term = max(1.1483 - 0.00658 * ratio, 0.1)
    # The standard changes curves at 3.556 m/s with a step. Here that happens where they cross.
    speed_term = 0.659 * math.exp(-0.21654 * speed)
    if speed > 2.6:
        speed_term = max(speed_term, min(0.651968 * speed**-0.571, 1.098278 * speed**-0.774))
    factors = material_factor * ratio_term * speed_term
    return float(factors * wheel_diameter**0.8 * face_width / 75.948)
