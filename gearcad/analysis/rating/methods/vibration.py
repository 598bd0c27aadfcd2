"""The dynamic factor K_v of one mesh by method B, from its gears' masses, errors and reliefs."""

import math
from typing import NamedTuple

from gearcad.analysis.kind import kind_of
from gearcad.analysis.rating.methods.limits import rated_material
from gearcad.analysis.rating.methods.method import StressMethod
from gearcad.analysis.rating.methods.pitch_errors import errors_after_running_in, stiffness_of
from gearcad.model.strength.load import Load
from gearcad.standards import load_factors
from gearcad.standards.capacity import dynamics
from gearcad.standards.grades import Metal
from gearcad.standards.stresses import StandardMesh

_FULL_LINE_LOAD = 100.0  # N/mm; under it the teeth are softer
_LEAST_LINE_LOAD = 10.0  # N/mm; K_v would grow without end as the load goes to 0
_COARSEST_FOR_RELIEF = 5  # the tolerance class beyond which a relief earns nothing


class Vibration(NamedTuple):
    """How a mesh shakes at one load and speed."""

    dynamic_factor: float
    resonance_ratio: float  # N
    is_near_resonance: bool


def vibration_of(method: StressMethod, standard: StandardMesh, load: Load) -> Vibration:
    """Return K_v for the rated tolerance class. The load has to have a speed."""
    iso_class = method.rated_class(load)
    assert load._speed and iso_class
    line_load = max(method.steady_line_load(load), _LEAST_LINE_LOAD)
    softening = min(line_load / _FULL_LINE_LOAD, 1.0) ** 0.25
    stiffness = stiffness_of(method, standard, load) * softening
    ratio = dynamics.resonance_ratio(
        tooth_frequency=load._speed * method.mesh.pinion.count / 60,
        mesh_stiffness=stiffness * load_factors.mesh_stiffness_ratio(standard),
        reduced_mass=1 / sum(1 / _mass(method, standard, index) for index in (0, 1)),
    )
    errors = errors_after_running_in(method, standard, iso_class)
    relief = relief_share(method, stiffness, line_load) if iso_class <= _COARSEST_FOR_RELIEF else 0
    excitation = dynamics.Excitation(
        pitch=stiffness * errors.base_pitch / line_load,
        profile=stiffness * errors.profile_form / line_load,
        relief=abs(1 - relief),
    )
    factor = dynamics.dynamic_factor(ratio, excitation, standard.total_contact_ratio, line_load)
    is_near = dynamics.start_of_resonance(line_load) < ratio < dynamics.SUPERCRITICAL
    return Vibration(factor, ratio, is_near)


def _mass(method: StressMethod, standard: StandardMesh, index: int) -> float:
    """Return the mass with which a gear resists one mesh, in kg/mm. A ring or a rack stands firm."""
    if not 0 < standard.teeth[index] < math.inf:
        return math.inf
    tooth = method.flanks[index].tooth.as_cut
    depth = method.tooth_depth(index)
    root_radius = float(tooth.root_circle_radius(method.mesh.slicing.middle))
    rim = kind_of(tooth.gear).limits.rim(tooth, depth)
    mass = dynamics.mass_on_line_of_action(
        mean_diameter=2 * root_radius + depth,
        inner_diameter=2 * max(root_radius - max(rim.thickness, 0.0), 0.0) if rim else 0.0,
        base_diameter=2 * standard.reference_radius(index) * math.cos(standard.transverse_angle),
    )
    return mass / method.mesh.load_case.loadings_per_turn[index]


def relief_share(method: StressMethod, stiffness: float, line_load: float) -> float:
    """Return the relief at the less relieved end of the path, over the teeth's deflection.

    `stiffness` is in N/mm per µm, and `line_load` in N/mm. Running-in leaves a little relief on any tip.
    """
    gears = list(method.mesh.gears.values())
    amounts = [kind_of(gear).modifications.amounts(gear) for gear in gears]
    at_tips = [
        1000 * (of_gear.get("tip_relief", 0.0) + of_mate.get("root_relief", 0.0))
        for of_gear, of_mate in (amounts, amounts[::-1])
    ]
    worn_in = [
        dynamics.relief_by_running_in(material.metal_flank_limit(material.grade))
        for material in map(rated_material, gears)
        if isinstance(material.grade, Metal)
    ]
    relief: float = max(min(at_tips), sum(worn_in) / 2)
    return relief * stiffness / line_load


def resonance_fault(method: StressMethod, standard: StandardMesh, load: Load) -> str:
    """Say that the mesh runs near its resonance, or nothing if it does not."""
    if not method.speed_index(load):
        return ""
    vibration = vibration_of(method, standard, load)
    if not vibration.is_near_resonance:
        return ""
    resonant_speed = (load._speed or 0.0) / vibration.resonance_ratio
    return f"the mesh is near its resonance at {resonant_speed:.0f} rpm, where the dynamic factor is a guess"
