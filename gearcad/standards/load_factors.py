"""The factors by which a real load exceeds the nominal one (ISO 6336-1).

A line load is the tangential force over the face width, in N/mm. ε_α is the transverse contact ratio,
ε_β the overlap ratio, and ε_γ their sum.
"""

import math
from typing import NamedTuple

from gearcad.standards.stresses import StandardMesh

# In m/s, of `speed_index`; method C ends here, well below the mesh's resonance.
MOST_SPEED_INDEX = 10.0
_FINEST_CLASS = 3  # of method C's table
_LEAST_LINE_LOAD = 100.0  # N/mm; method C takes a lighter load as this one
_MEASURED_STIFFNESS_FACTOR = 0.8  # C_M, from the theoretical stiffness to the measured one
_LEAST_RACK_FACTOR = 0.3  # C_B; its formula would reach 0 on very deep teeth


class _DynamicConstants(NamedTuple):
    """The constants K1 and K2 of method C."""

    k1_by_class: tuple[float, ...]  # for tolerance classes 3 to 11
    k2: float


_SPUR = _DynamicConstants((2.1, 3.9, 7.5, 14.9, 26.8, 39.1, 52.8, 76.6, 102.6), k2=0.0193)
_HELICAL = _DynamicConstants((1.9, 3.5, 6.7, 13.3, 23.9, 34.8, 47.0, 68.2, 91.4), k2=0.0087)


class TransverseLoadFactors(NamedTuple):
    """The factors for the uneven sharing of load between tooth pairs."""

    flank: float  # K_Hα
    root: float  # K_Fα


def speed_index(velocity: float, teeth: float, mate_teeth: float) -> float:
    """Return (v·z1/100)·√(u²/(1 + u²)) in m/s, which is the same from either gear.

    v is the pitch line `velocity` in m/s, z1 the `teeth` and u the gear ratio.
    """
    return velocity / 100 / math.hypot(1 / teeth, 1 / mate_teeth)


def dynamic_factor(speed: float, line_load: float, iso_class: int, overlap_ratio: float) -> float:
    """Return K_v = 1 + (K1/(line load) + K2)·speed·K3, by method C of the 2006 edition.

    `speed` is the `speed_index`. K_v runs from a spur pair's to a helical pair's as ε_β grows to 1.
    """
    k3 = min(max(2.071 - 0.357 * speed, 1.0), 2.0)

    def increment(constants: _DynamicConstants) -> float:
        k1 = constants.k1_by_class[max(iso_class - _FINEST_CLASS, 0)]
        return (k1 / max(line_load, _LEAST_LINE_LOAD) + constants.k2) * speed * k3

    spur = increment(_SPUR)
    helical = increment(_HELICAL)
    return 1 + spur + min(overlap_ratio, 1.0) * (helical - spur)


def root_face_factor(face_factor: float, slenderness: float) -> float:
    """Return the root's face load factor K_Fβ = K_Hβ^(r²/(1 + r + r²)), from the flank's K_Hβ.

    r is the `slenderness`, the face width over the tooth's depth, and counts as at least 3.
    """
    ratio = max(slenderness, 3.0)
    return float(face_factor ** (ratio**2 / (1 + ratio + ratio**2)))


def pair_stiffness(mesh: StandardMesh) -> float:
    """Return the single stiffness c′ = C_M·C_B·cos β/q′ of solid steel gears, in N/mm per µm.

    β is the helix angle. The compliance q′ is the standard's series in the virtual teeth z and the
    profile shifts x of the smaller gear (1) and the larger (2). A ring counts as a rack.
    """
    teeth_per_virtual_tooth = mesh.cos_base_helix**2 * math.cos(mesh.helix_angle)
    virtual_teeth = [
        teeth / teeth_per_virtual_tooth if teeth > 0 else math.inf for teeth in mesh.teeth
    ]
    (z1, x1), (z2, x2) = sorted(zip(virtual_teeth, mesh.shifts, strict=True))
    compliance = 0.04723 + (0.15551 - 0.11654 * x1) / z1 + (0.25791 - 0.24188 * x2) / z2
    compliance += 0.00529 * x1**2 - 0.00635 * x1 + 0.00182 * x2**2 - 0.00193 * x2
    rack_factor = 1 + 0.5 * (1.2 - mesh.dedendum)
    rack_factor *= 1 - 0.02 * (20 - math.degrees(mesh.pressure_angle))
    rack_factor = max(rack_factor, _LEAST_RACK_FACTOR)
    return _MEASURED_STIFFNESS_FACTOR * rack_factor * math.cos(mesh.helix_angle) / compliance


def mesh_stiffness_ratio(mesh: StandardMesh) -> float:
    """Return c_γα/c′: the mean stiffness of the whole mesh, over that of one tooth pair."""
    return 0.75 * mesh.contact_ratio + 0.25


def transverse_factors(mesh: StandardMesh, relative_error: float) -> TransverseLoadFactors:
    """Return K_Hα and K_Fα, each between 1 and its value when one tooth pair carries all the load.

    `relative_error` is the single stiffness c′ times the base pitch error, over the line load.
    """
    contact_ratio = mesh.contact_ratio
    total_ratio = contact_ratio + mesh.overlap_ratio
    error_term = 0.4 * mesh_stiffness_ratio(mesh) * relative_error
    if total_ratio <= 2:
        factor = total_ratio / 2 * (0.9 + error_term)
    else:
        factor = 0.9 + error_term * math.sqrt(2 - 2 / total_ratio)
    greatest_for_flank = total_ratio / (contact_ratio * mesh.contact_ratio_factor() ** 2)
    greatest_for_root = total_ratio / (0.25 * contact_ratio + 0.75)
    return TransverseLoadFactors(
        flank=max(min(factor, greatest_for_flank), 1.0),
        root=max(min(factor, greatest_for_root), 1.0),
    )
