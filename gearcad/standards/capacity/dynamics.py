"""The dynamic factor K_v by method B of ISO 6336-1: the mesh as one mass on the spring of its teeth.

Masses and stiffnesses are those of 1 mm of the face. N is the resonance ratio: the frequency at which the
teeth meet, over the natural frequency.
"""

import math
from typing import NamedTuple

import numpy as np

SUPERCRITICAL = 1.5  # the N from which the mesh is clear of its resonance
_END_OF_RESONANCE = 1.15
_RAMP = 0.1  # of N, over which K_v rises to that of the resonance; the standard has a step there
_STEEL_DENSITY = 7.83e-6  # kg/mm³


class Excitation(NamedTuple):
    """What shakes a mesh, each as a share of the deflection of one tooth pair under the load."""

    pitch: float  # B_p, from the error of the base pitch
    profile: float  # B_f, from the error of the profile's form
    relief: float  # B_k, from the lack or the excess of tip relief


def mass_on_line_of_action(
    mean_diameter: float, inner_diameter: float, base_diameter: float
) -> float:
    """Return a steel gear's inertia as a mass on its base circle, in kg/mm. Diameters are in mm.

    The gear counts as a ring that reaches to the middle of its teeth.
    """
    return (
        math.pi * _STEEL_DENSITY * (mean_diameter**4 - inner_diameter**4) / (8 * base_diameter**2)
    )


def resonance_ratio(tooth_frequency: float, mesh_stiffness: float, reduced_mass: float) -> float:
    """Return N for teeth that meet at a frequency in Hz, with c_γα in N/mm per µm and a mass in kg/mm."""
    natural_frequency = 1000 * math.sqrt(mesh_stiffness / reduced_mass) / (2 * math.pi)
    return tooth_frequency / natural_frequency


def start_of_resonance(line_load: float) -> float:
    """Return N_S. Teeth under less than 100 N/mm part sooner."""
    return 0.5 + 0.35 * math.sqrt(min(line_load / 100, 1.0))


def dynamic_factor(
    ratio: float, excitation: Excitation, total_contact_ratio: float, line_load: float
) -> float:
    """Return K_v at the resonance `ratio` N, for a line load in N/mm."""

    def weight(up_to_two: float, numerator: float, offset: float) -> float:
        """Return one of the standard's factors C_v, which fall beyond a total contact ratio of 2."""
        falling = numerator / max(total_contact_ratio - offset, 1e-9)
        return max(min(up_to_two, falling), 0.0)

    from_errors = 0.32 * excitation.pitch + weight(0.34, 0.57, 0.3) * excitation.profile
    slope = from_errors + weight(0.23, 0.096, 1.56) * excitation.relief
    in_resonance = 1 + from_errors
    in_resonance += weight(0.9, 0.57 - 0.05 * total_contact_ratio, 1.44) * excitation.relief
    steady_part = 0.875 + 0.125 * math.sin(math.pi * (np.clip(total_contact_ratio, 1.5, 2.5) - 2))
    supercritical = 0.47 * excitation.pitch + weight(0.47, 0.12, 1.74) * excitation.profile
    supercritical += steady_part

    start = start_of_resonance(line_load)
    ratios = [0.0, start - _RAMP, start, _END_OF_RESONANCE, SUPERCRITICAL]
    factors = [1.0, 1 + (start - _RAMP) * slope, in_resonance, in_resonance, supercritical]
    return max(float(np.interp(ratio, ratios, factors)), 1.0)


def relief_by_running_in(flank_limit: float) -> float:
    """Return C_ay in µm, the tip relief that wears in on a material of this σ_Hlim in MPa."""
    return (flank_limit / 97 - 18.45) ** 2 / 18 + 1.5
