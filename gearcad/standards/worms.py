"""Worm formulas: crowning by a change of pitch, and efficiency (KHK gear data)."""

import math

import numpy as np

# The factor k against the pressure angle in degrees.
CROWNING_ANGLES = (14.5, 17.5, 20.0, 22.5)
_CROWNING_FACTORS = (0.55, 0.46, 0.41, 0.375)


def crowned_thread(
    axial_module: float, pressure_angle: float, starts: int, diameter: float, crowning: float
) -> tuple[float, float]:
    """The axial module and normal pressure angle that crown a worm and keep its base pitch.

    Px = Px′·(2·CR/(k·d1) + 1) and cos αx = (Px′/Px)·cos αx′, where primes mark the values before
    crowning, CR is the relief and d1 the pitch diameter. k is read at the normal pressure angle.
    """
    factor = float(np.interp(math.degrees(pressure_angle), CROWNING_ANGLES, _CROWNING_FACTORS))
    growth = 2 * crowning / (factor * diameter) + 1
    lead_angle = math.atan(axial_module * starts / diameter)
    axial_angle = math.atan(math.tan(pressure_angle) / math.cos(lead_angle))
    new_axial_angle = math.acos(math.cos(axial_angle) / growth)
    new_lead_angle = math.atan(axial_module * growth * starts / diameter)
    return axial_module * growth, math.atan(math.tan(new_axial_angle) * math.cos(new_lead_angle))


def efficiency(lead_angle: float, pressure_angle: float, friction: float) -> tuple[float, float]:
    """Mesh efficiency with the worm driving and with the wheel driving; 0 where it locks.

    tan γ/tan(γ + ρ) and tan(γ − ρ)/tan γ, with lead angle γ and tan ρ = μ/cos αn.
    """
    friction_angle = math.atan(friction / math.cos(pressure_angle))
    forward = math.tan(lead_angle) / math.tan(lead_angle + friction_angle)
    backward = math.tan(lead_angle - friction_angle) / math.tan(lead_angle)
    return max(forward, 0.0), max(backward, 0.0)
