"""The transverse load factors K_Hα and K_Fα, by which errors of pitch spoil the sharing of the load."""

import math
from typing import NamedTuple

from gearcad.analysis.rating.methods.method import StressMethod
from gearcad.model.strength.load import Load
from gearcad.standards import load_factors
from gearcad.standards.grades import STEEL
from gearcad.standards.load_factors import TransverseLoadFactors
from gearcad.standards.stresses import StandardMesh
from gearcad.standards.tolerances import flank_tolerances

_LEFT_AFTER_RUNNING_IN = 0.925  # the share of a pitch error that hardened flanks keep


def transverse_factors(
    method: StressMethod, standard: StandardMesh, load: Load, load_factor: float
) -> TransverseLoadFactors:
    """Return K_Hα and K_Fα. `load_factor` is K_A·K_γ·K_v·K_Hβ.

    A given `transverse_load_factor` is K_Hα, and K_Fα follows it.
    """
    computed = _from_pitch_tolerance(method, standard, load, load_factor)
    given = load.transverse_load_factor
    if given is None:
        return computed
    # The standard limits the two differently, and giving the computed K_Hα must change nothing. So K_Fα
    # takes on their difference as the given factor rises from 1 to the computed one.
    share = min((given - 1) / (computed.flank - 1), 1.0) if computed.flank > 1 else 0.0
    root = max(given + share * (computed.root - computed.flank), 1.0)
    return TransverseLoadFactors(flank=given, root=root)


def _from_pitch_tolerance(
    method: StressMethod, standard: StandardMesh, load: Load, load_factor: float
) -> TransverseLoadFactors:
    """Return both factors by ISO 6336-1 for the rated tolerance class, or 1 if there is no class.

    They grow with c′·f/(F_tH/b). c′ is the stiffness of a tooth pair in N/mm per µm, and F_tH/b the line
    load times `load_factor`, in N/mm. f is the base pitch error in µm that is left after running in, from
    the larger gear's single pitch tolerance of ISO 1328-1. The standard lets softer flanks run in
    further; here all count as hardened ones, which errs on the safe side.
    """
    iso_class = method.rated_class(load)
    if not iso_class:
        return TransverseLoadFactors(flank=1.0, root=1.0)
    pitch_error = errors_after_running_in(method, standard, iso_class).base_pitch
    stiffness = stiffness_of(method, standard, load)
    line_load = load_factor * method.tangential_force(load) / method.width
    parallel = load_factors.transverse_factors(standard, stiffness * pitch_error / line_load)
    return TransverseLoadFactors(
        flank=parallel.flank**method.rolling, root=parallel.root**method.rolling
    )


class FlankErrors(NamedTuple):
    """The errors of the larger gear's flanks, in µm."""

    base_pitch: float
    profile_form: float


def errors_after_running_in(
    method: StressMethod, standard: StandardMesh, iso_class: int
) -> FlankErrors:
    """Return what is left of the tolerances of ISO 1328-1 on hardened flanks."""
    larger_diameter = max(2 * flank.tooth.pitch_radius for flank in method.flanks)
    tolerances = flank_tolerances(iso_class, larger_diameter, standard.module, method.width)
    left = 1000 * _LEFT_AFTER_RUNNING_IN
    return FlankErrors(
        base_pitch=left * tolerances["single_pitch"] * math.cos(standard.transverse_angle),
        profile_form=left * tolerances["profile_form"],
    )


def stiffness_of(method: StressMethod, standard: StandardMesh, load: Load) -> float:
    """Return the stiffness c′ of one pair of these gears' teeth, in N/mm per µm."""
    # Each gear's compliance is in units of a steel gear's, so a steel pair has 2.
    compliance = sum(
        STEEL.youngs_modulus / load._elastic(gear).youngs_modulus
        for gear in method.mesh.gears.values()
    )
    return load_factors.pair_stiffness(standard) * 2 / compliance
