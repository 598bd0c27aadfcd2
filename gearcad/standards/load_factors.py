"""The factors by which a real load exceeds the nominal one (ISO 6336-1). Line loads are N/mm."""

import math

from gearcad.standards.stresses import StandardMesh

FASTEST = 10.0  # m/s, of `speed_index`; method C ends here, well below the mesh's resonance
# K1 of method C, for tolerance classes 3 to 11, and K2.
_SPUR = (2.1, 3.9, 7.5, 14.9, 26.8, 39.1, 52.8, 76.6, 102.6), 0.0193
_HELICAL = (1.9, 3.5, 6.7, 13.3, 23.9, 34.8, 47.0, 68.2, 91.4), 0.0087


def speed_index(velocity: float, teeth: float, mate_teeth: float) -> float:
    """(v·z1/100)·√(u²/(1 + u²)), which is the same from either gear."""
    return velocity / 100 / math.hypot(1 / teeth, 1 / mate_teeth)


def dynamic_factor(index: float, line_load: float, iso_class: int, overlap: float) -> float:
    """K_v by method C of 2006: 1 + (K1/(line load) + K2)·index·K3, from 100 N/mm up."""
    slow = min(max(2.071 - 0.357 * index, 1.0), 2.0)
    spur, helical = (
        (first[max(iso_class - 3, 0)] / max(line_load, 100.0) + second) * index * slow
        for first, second in (_SPUR, _HELICAL)
    )
    return 1 + spur + min(overlap, 1.0) * (helical - spur)


def root_face_factor(face_factor: float, slenderness: float) -> float:
    """K_Fβ from K_Hβ. `slenderness` is the face width over the tooth's depth."""
    ratio = max(slenderness, 3.0)
    return float(face_factor ** (ratio**2 / (1 + ratio + ratio**2)))


def pair_stiffness(mesh: StandardMesh) -> float:
    """c′ of solid steel gears with the usual dedendum, in N/mm per µm."""
    cosines = mesh.cos_base_helix**2 * math.cos(mesh.helix_angle)
    (z1, x1), (z2, x2) = sorted(
        (teeth / cosines if teeth > 0 else math.inf, shift)
        for teeth, shift in zip(mesh.teeth, mesh.shifts, strict=True)
    )
    compliance = 0.04723 + (0.15551 - 0.11654 * x1) / z1 + (0.25791 - 0.24188 * x2) / z2
    compliance += 0.00529 * x1**2 - 0.00635 * x1 + 0.00182 * x2**2 - 0.00193 * x2
    return 0.8 * 0.975 * math.cos(mesh.helix_angle) / compliance


def transverse_factors(mesh: StandardMesh, error_load: float) -> tuple[float, float]:
    """K_Hα and K_Fα. `error_load` is c′ times the base pitch error, over the line load."""
    ratio, total = mesh.contact_ratio, mesh.contact_ratio + mesh.overlap
    part = 0.4 * (0.75 * ratio + 0.25) * error_load
    value = total / 2 * (0.9 + part) if total <= 2 else 0.9 + part * math.sqrt(2 - 2 / total)
    flank, root = total / (ratio * mesh.contact_ratio_factor() ** 2), total / (0.25 * ratio + 0.75)
    return max(min(value, flank), 1.0), max(min(value, root), 1.0)
