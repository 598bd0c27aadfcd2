"""The factors and stress numbers of ANSI/AGMA 2101, and the geometry factors of AGMA 908.

Lengths are in mm, stresses in MPa and angles in radians. A `StandardMesh` has its smaller gear first.
"""

import math
from typing import NamedTuple

import numpy as np

from gearcad.standards.grades import HardnessLine
from gearcad.standards.stresses import StandardMesh

FINEST_CLASS = 6  # of the dynamic factor's curves
_CROWNED_LEAD_FACTOR = 0.8  # K_Hmc
_OFFSET_PINION_FACTOR = 1.1  # K_Hpm
_WIDEST_FACE = 1020.0  # of the formulas for K_H
# K_Hma is a + b·face + c·face², with these a, b and c.
ALIGNMENTS = {
    "open": (0.247, 0.657e-3, -1.186e-7),
    "commercial": (0.127, 0.622e-3, -1.69e-7),
    "precision": (0.0675, 0.504e-3, -1.44e-7),
    "extra_precision": (0.038, 0.402e-3, -1.27e-7),
}


def _curve_constants(accuracy_class: int) -> tuple[float, float]:
    """Return B and C of the dynamic factor's curve for an accuracy class A_v."""
    exponent = 0.25 * (max(accuracy_class, FINEST_CLASS) - 5) ** 0.667
    return exponent, 50 + 56 * (1 - exponent)


def dynamic_factor(velocity: float, accuracy_class: int) -> float:
    """Return K_v = ((C + √(196.85·v))/C)^B, for the speed v of the working pitch circle in m/s."""
    exponent, constant = _curve_constants(accuracy_class)
    return float((1 + math.sqrt(196.85 * velocity) / constant) ** exponent)


def highest_velocity(accuracy_class: int) -> float:
    """Return the speed in m/s at which the curve of the dynamic factor ends."""
    _, constant = _curve_constants(accuracy_class)
    return (constant + 14 - max(accuracy_class, FINEST_CLASS)) ** 2 / 196.85


def load_distribution_factor(
    face_width: float, pinion_diameter: float, enclosure: str, crowned: float, is_offset: bool
) -> float:
    """Return K_H = 1 + K_Hmc·(K_Hpf·K_Hpm + K_Hma), by the empirical method.

    `crowned` runs from 0 for straight teeth to 1. `is_offset` says that the pinion lies 0.175 of the
    bearings' span or more from its middle.
    """
    face = min(face_width, _WIDEST_FACE)
    by_width = max(-0.025, -0.0375 + 0.000492 * face)
    if face > 432:
        by_width = -0.1109 + 0.000815 * face - 0.353e-6 * face**2
    proportion = max(face_width / (10 * pinion_diameter), 0.05) + by_width
    if is_offset:
        proportion *= _OFFSET_PINION_FACTOR
    constant, linear, square = ALIGNMENTS[enclosure]
    alignment = constant + linear * face + square * face**2
    lead_factor = 1 + crowned * (_CROWNED_LEAD_FACTOR - 1)
    return 1 + lead_factor * (proportion + alignment)


def load_sharing_ratio(mesh: StandardMesh) -> float:
    """Return m_N: the face width over the least length of contact, at an overlap ratio of 1 or more."""
    overlap = max(mesh.overlap_ratio, 1.0)
    transverse_rest = mesh.contact_ratio % 1
    axial_rest = overlap % 1
    shortfall = min(axial_rest * transverse_rest, (1 - axial_rest) * (1 - transverse_rest))
    return mesh.cos_base_helix / (mesh.contact_ratio - shortfall / overlap)


def _single_contact_curvature(mesh: StandardMesh) -> float:
    """Return the relative curvature at the pinion's lowest point of single contact, in 1/mm."""
    return mesh.curvature(max(mesh.path_end - mesh.base_pitch, mesh.path_start))


def overlap_factor(mesh: StandardMesh, mean_roll: float) -> float:
    """Return C_ψ, which leads from a spur pair's formulas to a helical pair's at an overlap ratio of 1.

    `mean_roll` is the pinion's roll length in the middle of the working depth.
    """
    if mesh.overlap_ratio >= 1:
        return 1.0
    at_full_overlap = _single_contact_curvature(mesh) / mesh.curvature(mean_roll)
    at_full_overlap /= load_sharing_ratio(mesh)
    return math.sqrt(1 + mesh.overlap_ratio * (at_full_overlap - 1))


def pitting_geometry_factor(mesh: StandardMesh, mean_roll: float) -> float:
    """Return Z_I = cos α_wt·C_ψ²/((1/ρ1 + 1/ρ2)·d_w1·m_N), which AGMA 908 calls I."""
    scale = math.cos(mesh.working_angle) / (2 * mesh.working_radius)
    if mesh.overlap_ratio >= 1:
        return scale / (mesh.curvature(mean_roll) * load_sharing_ratio(mesh))
    return scale * overlap_factor(mesh, mean_roll) ** 2 / _single_contact_curvature(mesh)


class LewisSection(NamedTuple):
    """Where the parabola of equal strength touches the fillets, under one load."""

    thickness: float  # s_F
    height: float  # h_F, from the section to where the load crosses the tooth's centre line
    load_angle: float  # φ_nL
    fillet_radius: float  # ρ_F, the least of the whole fillet
    radius: float  # of the section's ends, from the gear's axis


def _form_factor(mesh: StandardMesh, section: LewisSection, helical_factor: float) -> float:
    """Return the form factor Y over Dolan and Broghamer's stress correction K_f."""
    thickness, height, load_angle, fillet_radius, _ = section
    sin_working_angle = mesh.cos_base_helix * math.sin(mesh.working_angle)  # in the normal plane
    bending = 6 * height / (thickness**2 * helical_factor)
    # The load's radial part eases the root, and the bound keeps a stub tooth's stress over 0.
    stress = max(bending - math.tan(load_angle) / thickness, bending / 4)
    form = math.sqrt(1 - sin_working_angle**2) / (math.cos(load_angle) * stress * mesh.module)
    angle = mesh.pressure_angle
    notch = (thickness / fillet_radius) ** (0.324 - 0.492 * angle)
    lever = (thickness / height) ** (0.261 + 0.545 * angle)
    return float(form / (0.331 - 0.436 * angle + notch * lever))


def bending_geometry_factor(
    mesh: StandardMesh, mean_roll: float, at_single_contact: LewisSection, at_tip: LewisSection
) -> float:
    """Return Y_J, which AGMA 908 calls J.

    A helical tooth is loaded at its tip, and a spur tooth at its highest point of single contact. Under
    an overlap ratio of 1 the standard takes the lesser of the two, which leaves a step at 0 and at 1.
    Here each step is spread over 0.1 of the overlap ratio.
    """
    line_slope = math.degrees(math.atan(math.tan(mesh.helix_angle) * math.sin(mesh.pressure_angle)))
    helical_factor = 1 / (1 - math.sqrt(line_slope / 100 * (1 - line_slope / 100)))  # C_h
    tan_base_helix = math.tan(math.acos(mesh.cos_base_helix))
    working_helix = math.atan(tan_base_helix / math.cos(mesh.working_angle))
    angle_factor = math.cos(working_helix) * math.cos(mesh.helix_angle)  # K_ψ
    helical = angle_factor * _form_factor(mesh, at_tip, helical_factor) / load_sharing_ratio(mesh)
    spur = _form_factor(mesh, at_single_contact, 1.0) * overlap_factor(mesh, mean_roll)
    lesser = min(spur, helical)
    return float(np.interp(mesh.overlap_ratio, [0, 0.1, 0.9, 1], [spur, lesser, lesser, helical]))


class StressNumbers(NamedTuple):
    """A material's allowable stress numbers in each grade from 1 up, as lines over its hardness in HBW."""

    flank: tuple[HardnessLine, ...]  # σ_HP
    root: tuple[HardnessLine, ...]  # σ_FP
    treatment: str  # "case", "nitrided", "through", or "none" for an iron or a bronze


def _fixed(*numbers: float) -> tuple[HardnessLine, ...]:
    return tuple(HardnessLine(0, number) for number in numbers)


_THROUGH_HARDENED = StressNumbers(
    flank=(HardnessLine(2.22, 200), HardnessLine(2.41, 237)),
    root=(HardnessLine(0.533, 88.3), HardnessLine(0.703, 113)),
    treatment="through",
)
# Nitrided roots have a core of 300 HBW. Each iron has the low end of its range.
STRESS_NUMBERS = {
    "case_hardened": StressNumbers(_fixed(1240, 1550, 1895), _fixed(380, 450, 515), "case"),
    "induction_hardened": StressNumbers(_fixed(1170, 1310), _fixed(310, 380), "case"),
    "nitriding_steel": StressNumbers(_fixed(1070, 1185, 1305), _fixed(282, 371, 420), "nitrided"),
    "nitrided": StressNumbers(_fixed(1035, 1125), _fixed(254, 335), "nitrided"),
    "through_hardened": _THROUGH_HARDENED,
    "carbon_steel": _THROUGH_HARDENED,
    "normalized": _THROUGH_HARDENED,
    "nodular_iron": StressNumbers(_fixed(530), _fixed(150), "none"),
    "grey_iron": StressNumbers(_fixed(450), _fixed(59), "none"),
    "bronze": StressNumbers(_fixed(205), _fixed(39.5), "none"),
    "nickel_bronze": StressNumbers(_fixed(205), _fixed(39.5), "none"),
}


def usual_grade(numbers: StressNumbers) -> int:
    """Return the grade that is assumed: 2 for a steel with a hard surface, and 1 for all else."""
    return 2 if numbers.treatment in ("case", "nitrided") else 1


def root_cycle_factor(cycles: float, treatment: str, hardness: float) -> float:
    """Return Y_N. From 1000 cycles it falls straight, on logarithmic axes, to the long-life curve."""
    if treatment == "none":
        return 1.0
    through_hardened = float(np.interp(hardness, [160, 250, 400], [1.6, 2.38, 3.4]))
    static = {"case": 2.7, "nitrided": 2.0, "through": through_hardened}[treatment]
    long_life = 1.3558 * max(cycles, 3e6) ** -0.0178
    to_static = np.interp(math.log(cycles), np.log([1e3, 3e6]), [1, 0])
    return float(long_life * (static / long_life) ** to_static)


def flank_cycle_factor(cycles: float, treatment: str) -> float:
    """Return Z_N, for general use."""
    if treatment == "none":
        return 1.0
    cycles = max(cycles, 1e4)
    if cycles >= 1e7:
        return float(1.4488 * cycles**-0.023)
    return float(1.249 * cycles**-0.0138 if treatment == "nitrided" else 2.466 * cycles**-0.056)


def hardness_ratio_factor(pinion_hardness: float, wheel_hardness: float, ratio: float) -> float:
    """Return Z_W of a through-hardened wheel, whose flanks a harder pinion work-hardens.

    The standard's slope steps up from 0 at a ratio of hardness of 1.2. Here it rises from 1.1 on.
    """
    slope = np.interp(pinion_hardness / wheel_hardness, [1.1, 1.2, 1.7], [0, 0.002486, 0.00698])
    return float(1 + slope * (ratio - 1))
