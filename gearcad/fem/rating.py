"""The public `rate`: a rating, with the root stress by finite elements beside it if that is asked for."""

from collections.abc import Callable

from gearcad.analysis.rating.meshes import standard_of
from gearcad.analysis.rating.methods.limits import WORM_WHEEL_SHEAR
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.analysis.rating_analysis import (
    design_with_load,
    rated_by_mesh,
    rating_of,
    side_by_side,
    weakest_mesh,
)
from gearcad.analysis.results.rating import ElementStress, Rating
from gearcad.geometry.teeth import validated_tooth
from gearcad.model.design import Subject
from gearcad.model.errors import DesignError
from gearcad.model.parameters import Parameter
from gearcad.model.results import Record
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning, warning
from gearcad.tools.studies.running import Progress

_TOLERATED_EXCESS = 1.15  # of the elements' root stress over the rated one
# These check the arguments as a design's keys are checked.
_FLAG = Parameter("flag", "", "")
_FINENESS = Parameter("number", "", "", low=0.5, high=2, default=None)

_GearProgress = Callable[[int, int], None]  # takes one gear's steps done, and its steps in all


def rate(
    pair: Subject,
    *,
    load: Load | None = None,
    fe: bool = False,
    fineness: float | None = None,
    compare: bool = False,
    progress: Progress | None = None,
) -> Rating:
    """Rate each gear against each way to fail, and find the losses and the allowable torque.

    Involute teeth on parallel axes follow ISO 6336:2019, method B, or AGMA 2101 if the load says so, with
    factors from their loaded contact. All others take their stresses straight from that contact. With a
    speed, scuffing, heat and wear are rated where they apply. This is no certified rating: the result's
    `notes` say what was assumed, and `not_rated` lists the ways to fail that were left out.

    Args:
        pair: The gears in mesh: a pair, a planetary set, or a design that holds one.
        load: The load, with a torque, or with a power and a speed. It replaces the design's.
        fe: Whether to add each root's stress by finite elements, as a check. It changes no safety.
        fineness: How fine the elements are, from 0.5 to 2. It is 1 if left out, and needs `fe`.
        compare: Whether to add the ratings by ISO and by AGMA side by side, under `standards`.
        progress: A function that is called as `progress(done, total)` while the elements are solved.

    Returns:
        The stresses and limits in MPa, the safeties and every factor under `gears`, and the
        `allowable_torque` in N·m. Gears that cannot turn get no safeties.

    Raises:
        DesignError: If there is no mesh or no torque, or if the teeth do not meet.

    Example:
        >>> import gearcad as gc
        >>> pinion = gc.SpurGear(module=2, teeth=20, face_width=20, material="case_hardened")
        >>> wheel = gc.SpurGear(module=2, teeth=40, face_width=20, material="case_hardened")
        >>> rating = gc.rate(gc.Pair(pinion, wheel), load=gc.Load(torque=50))
        >>> round(rating.gears.pinion.root.safety, 1), round(rating.gears.pinion.flank.safety, 1)
        (3.8, 1.3)
        >>> round(rating.allowable_torque), rating.limited_by
        (80, 'pinion.flank')
    """
    design = design_with_load(pair, load)
    fineness = _FINENESS.accept("fineness", fineness)
    fe = _FLAG.accept("fe", fe)
    if fineness and not fe:
        raise DesignError(
            "fineness has no effect without fe. Ask for fe, or drop fineness.",
            key="fineness",
            code="no_effect",
        )
    rating = rating_of(design)
    if _FLAG.accept("compare", compare):
        rating["standards"] = Record(side_by_side(design, rating))
    if fe:
        if "root" not in rating._mode_keys:
            raise DesignError(
                f'fe checks the failure mode "root", and {rating.method} has none of that key.'
                " Drop fe, or give that key to its mode for bending.",
                key="fe",
                code="no_effect",
            )
        rating._maps = {}
        meshes = rated_by_mesh(design).values()
        for index, role in enumerate(rating.gears):
            rated = weakest_mesh(meshes, role, "root")
            gear_progress = _progress_of_gear(progress, index, len(rating.gears))
            _add_element_stress(rating, role, rated, fineness or 1.0, gear_progress)
    return rating


def _add_element_stress(
    rating: Rating, role: str, rated: RatedMesh, fineness: float, progress: _GearProgress | None
) -> None:
    """Solve one gear's root in the mesh `rated`, and add its stress, map, notes and warning to `rating`."""
    from gearcad.fem.root_stress import root_field  # only here, since it is slow to import

    index_in_mesh = list(rated.gears).index(role)
    try:
        field = root_field(rated.loading, index_in_mesh, fineness, progress)
    except DesignError as error:
        rating.notes.append(f"{role}: no finite elements: {error}")
        return
    rating._maps[role] = field
    root = rating.gears[role].root
    # The elements carry the nominal torque, so the rated stress is brought back to that.
    rated_stress = root.stress / standard_of(rated).load_factor(rated.load)
    if root.basis == WORM_WHEEL_SHEAR:
        rating.notes.append(
            f"{role}: its rated stress is a shear and the finite elements' a tension, so the two do not"
            " compare."
        )
    elif field.peak > _TOLERATED_EXCESS * rated_stress:
        rating.warnings.append(_higher_stress_warning(role, field.peak, rated_stress))
    if field.thin_rim:
        rating.notes.append(
            f"{role}: the finite elements hold its thin rim as if that were shrunk on. A free rim"
            " has more stress, by about Y_B."
        )
    sections = validated_tooth(rating._design.gears[role]).sections
    peak_point = sections.meridian(field.peak_radius, field.peak_z)  # radius + i·z
    root["finite_elements"] = ElementStress(
        stress=field.peak,
        z=peak_point.imag,
        radius=peak_point.real,
        mid_face=field.mid_face,
        unknowns=field.unknowns,
    )


def _higher_stress_warning(role: str, element_stress: float, rated_stress: float) -> DesignWarning:
    return warning(
        "elements_higher",
        f"{role}: the finite elements find {element_stress:.0f} MPa in the root,"
        f" against the rating's {rated_stress:.0f}.",
        f"Divide its safety by {element_stress / rated_stress:.2f},"
        " or relieve the end of the face if the peak lies there.",
        role=role,
        figures={"element_stress": element_stress, "rated_stress": rated_stress},
    )


def _progress_of_gear(
    progress: Progress | None, index: int, gear_count: int
) -> _GearProgress | None:
    """Return a callback that reports one gear's steps as its share of the steps of all gears."""
    if not progress:
        return None

    def report(done: int, total: int) -> None:
        progress(index * total + done, gear_count * total)

    return report
