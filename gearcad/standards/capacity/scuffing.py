"""Scuffing by the integral temperature (ISO/TS 6336-21), for teeth that dip in oil and are run in.

Temperatures are in °C, and their differences in kelvin. Gear 1 is the smaller gear. ε1 and ε2 are the parts
of the transverse contact ratio ε_α that the two addenda give.
"""

import math
from typing import NamedTuple

from gearcad.standards.capacity.lubricants import Oil
from gearcad.standards.grades import STEEL
from gearcad.standards.stresses import StandardMesh

# The pinion's torque in N·m at each load stage of the FZG test A/8.3/90.
STAGE_TORQUES = {
    6: 135.3, 7: 183.4, 8: 239.3, 9: 302.0, 10: 372.6, 11: 450.1, 12: 534.5, 13: 627.0, 14: 714.0,
}  # fmt: skip
_STEEL_FLASH_FACTOR = 50.058  # X_M
_BULK_WEIGHT = 0.7
_FLASH_WEIGHT = 1.5


class ScuffingLoad(NamedTuple):
    """What the standard needs to know beside the geometry."""

    line_load: float  # w·K_Bγ, with all load factors, in N/mm
    velocity: float  # of the reference circle, in m/s
    friction: float
    modulus: float  # the harmonic mean of both gears' E/(1 − ν²), in MPa
    smaller_drives: bool
    relief_share: float | None  # the tip relief over the best one; None if the class is too coarse


def helical_load_factor(total_contact_ratio: float) -> float:
    """Return K_Bγ, for the greater tendency of helical teeth to scuff."""
    ratio = min(max(total_contact_ratio, 2.0), 3.5)
    return 1 + 0.2 * math.sqrt((ratio - 2) * (5 - ratio))


def mean_flash_temperature(mesh: StandardMesh, load: ScuffingLoad) -> float:
    """Return the mean flash temperature along the path of contact. The `mesh` has its smaller gear first.

    θ_flaint = μ·X_M·X_BE·X_αβ·w^0.75·v^0.5·X_ε/(a^0.25·X_Q·X_Ca)
    """
    first, second = mesh.addendum_ratios
    flash_factor = _STEEL_FLASH_FACTOR * (load.modulus / STEEL.plane_modulus) ** 0.25
    at_full_load = load.friction * flash_factor * load.line_load**0.75 * math.sqrt(load.velocity)
    geometry = _tip_geometry(mesh) * _angle_factor(mesh) * _load_sharing(first, second)
    approach, recess = (second, first) if load.smaller_drives else (first, second)
    relief_factor = _relief_factor(max(first, second), load.relief_share)
    return float(at_full_load * geometry / (_approach_factor(approach, recess) * relief_factor))


def _tip_geometry(mesh: StandardMesh) -> float:
    """Return X_BE/(ε1·a^0.25), from the radii of curvature at the smaller gear's tip.

    In this form it stays finite on a rack, whose centre distance a has no end, and where ε1 is 0.
    """
    inverse_ratio = mesh.teeth[0] / mesh.teeth[1]
    at_pitch_point = mesh.roll_at_pitch_point(0)
    at_tip = mesh.path_end
    # The mate's radius of curvature there, over the gear ratio.
    on_mate = max(at_pitch_point - (at_tip - at_pitch_point) * inverse_ratio, 1e-3 * mesh.module)
    sliding = mesh.base_pitch * (1 + inverse_ratio) / (math.sqrt(at_tip) + math.sqrt(on_mate))
    radii = mesh.working_radius * at_tip * on_mate
    return float(0.51 * sliding * ((1 + inverse_ratio) / radii) ** 0.25)


def _angle_factor(mesh: StandardMesh) -> float:
    """Return X_αβ, which takes the load and the speed from the reference circle to the pitch circle."""
    angles = (
        math.sin(mesh.working_angle) * math.cos(mesh.pressure_angle) * math.cos(mesh.helix_angle)
    )
    cosines = math.cos(mesh.working_angle) * math.cos(mesh.transverse_angle)
    return float(1.22 * angles**0.25 / math.sqrt(cosines))


def _load_sharing(first: float, second: float) -> float:
    """Return X_ε·ε1: the mean flash temperature over that at one base pitch from the pitch point."""
    shorter, longer = sorted((first, second))
    ratio = longer + shorter
    if ratio < 1:
        area = longer**2 + shorter**2
    elif ratio >= 2:
        area = 0.44 * longer**2 + 0.59 * shorter**2 + 0.3 * (longer - shorter)
        area -= 0.15 * longer * shorter
    elif longer < 1:
        area = 0.7 * (longer**2 + shorter**2) - 0.22 * ratio + 0.52 - 0.6 * longer * shorter
    else:
        area = 0.18 * longer**2 + 0.7 * shorter**2 + 0.82 * longer - 0.52 * shorter
        area -= 0.3 * longer * shorter
    return area / (2 * ratio)


def _approach_factor(approach: float, recess: float) -> float:
    """Return X_Q, for the impact at the start of a long approach."""
    ratio = approach / max(recess, 1e-9)
    return min(max(1.4 - 4 / 15 * ratio, 0.6), 1.0)


def _relief_factor(longer: float, relief_share: float | None) -> float:
    """Return X_Ca, from the greater of ε1 and ε2."""
    if relief_share is None:
        return 1.0
    share = min(relief_share, 1.0)
    return 1 + (0.06 + 0.18 * share) * longer + (0.02 + 0.69 * share) * longer**2


def bulk_temperature(oil: float, mean_flash: float, meshes: int) -> float:
    """Return the teeth's temperature θ_M before they meet, on a gear that has so many `meshes`."""
    return oil + _BULK_WEIGHT * (1 + meshes) / 2 * mean_flash


def integral_temperature(oil: float, mean_flash: float, meshes: int) -> float:
    """Return θ_int = θ_M + 1.5·θ_flaint."""
    return bulk_temperature(oil, mean_flash, meshes) + _FLASH_WEIGHT * mean_flash


def scuffing_temperature(oil: Oil, stage: int, structure_factor: float) -> float:
    """Return θ_intS, that of the test gears at the load `stage` at which the oil fails in the FZG test.

    `structure_factor` is X_W: 1 for most steels, and 1.5 for nitrided ones.
    """
    flash_term = 0.3 * structure_factor * (100 / oil.grade) ** 0.02
    return float(80 + STAGE_TORQUES[stage] * oil.base.friction_factor * (0.23 + flash_term))
