"""The warnings for a mesh that cannot carry its load, by whichever standard it was rated."""

from collections.abc import Iterator

from gearcad.analysis.faults.causes import face_reliefs
from gearcad.analysis.faults.mesh_warnings import errors_set
from gearcad.analysis.rating.running.mode import RunningMode
from gearcad.analysis.rating.safeties import (
    MOST_DEFLECTION,
    RatedMesh,
    Weakest,
    weakest_of,
)
from gearcad.analysis.results.rating import GearRating
from gearcad.model.warnings import FAILING, DesignWarning, warning

_IDLE_SHARE = 0.25  # a strip of the face is idle under this share of the heaviest strip's load
_FIRST_CAUSES = ("seizure", "overheated", "overloaded")


def overload_warnings(rated: RatedMesh, gears: dict[str, GearRating]) -> Iterator[DesignWarning]:
    """Warn of a safety under 1 or under the one asked for, or of teeth that give way too far.

    `gears` are the ratings to judge by, which stand in where a material's limits are not known. Heat and
    seizure come first, as they are what weakens the teeth.
    """
    torque = rated.loading.torque / rated.loading.mesh.load_case.torque
    at_torque = f"at a torque of {torque:.4g} N·m"
    if rated.load.spectrum:
        at_torque = "under the spectrum"
    if rated.is_coast:
        at_torque += " on the coast flanks,"
    of_running = []
    for mode in rated.modes:
        weakest = weakest_of(gears, [mode])
        if isinstance(mode, RunningMode) and weakest.safety < 1:
            of_running.append(
                mode.warning(weakest.role, gears[weakest.role], rated.load, at_torque)
            )
    of_stress = list(_stress_warnings(rated, gears, at_torque, torque, has_failed=bool(of_running)))
    yield from sorted([*of_running, *of_stress], key=lambda item: item.code not in _FIRST_CAUSES)


def _stress_warnings(
    rated: RatedMesh, gears: dict[str, GearRating], at_torque: str, torque: float, has_failed: bool
) -> Iterator[DesignWarning]:
    """Yield the one warning of an overload, or of a safety that is too low unless another `has_failed`."""
    code = "overloaded"
    consequence = "teeth cannot carry the torque"
    weakest = weakest_of(gears, [mode for mode in rated.modes if mode.is_stress])
    against_required = weakest_of(gears, rated.modes, rated.load)
    most_deflection = MOST_DEFLECTION * rated.loading.mesh.module
    if weakest.safety < 1:
        strength = gears[weakest.role][weakest.mode_key]
        cause = f"{weakest.role}: {at_torque} {_failure(rated, gears, weakest)}"
        figures = {"safety": weakest.safety, "stress": strength.stress, "limit": strength.limit}
    elif rated.deflection > most_deflection:
        cause = (
            f"{at_torque} the teeth give way by {rated.deflection:.3g} mm,"
            f" over {MOST_DEFLECTION:g} modules."
        )
        figures = {"deflection": rated.deflection, "limit": most_deflection}
    elif against_required.margin < 1 and not has_failed:
        code = "low_safety"
        consequence = "teeth are not as safe as was asked"
        cause, figures = _shortfall(rated, against_required, at_torque)
    else:
        return
    yield warning(
        code,
        cause,
        _relieving_advice(rated),
        severity=FAILING,
        role="load",
        key=rated.load._torque_key,
        figures={"torque": torque, **figures},
        consequence=consequence,
    )


def peak_warnings(peak: RatedMesh, gears: dict[str, GearRating]) -> Iterator[DesignWarning]:
    """Warn of a peak torque that the static strength does not carry with the safeties that are asked for."""
    torque = peak.loading.torque / peak.loading.mesh.load_case.torque
    at_torque = f"at the peak torque of {torque:.4g} N·m"
    weakest = weakest_of(gears, peak.modes)
    against_required = weakest_of(gears, peak.modes, peak.load)
    if weakest.safety < 1:
        cause = f"{weakest.role}: {at_torque} {_failure(peak, gears, weakest)}"
        figures = {"safety": weakest.safety}
    elif against_required.margin < 1:
        cause, figures = _shortfall(peak, against_required, at_torque)
    else:
        return
    yield warning(
        "peak_overload",
        cause,
        "Limit the peak, or use larger or wider gears.",
        severity=FAILING,
        role="load",
        key="peak_torque",
        figures={"torque": torque, **figures},
        consequence="teeth cannot carry the peak torque",
    )


def _shortfall(rated: RatedMesh, weakest: Weakest, at_torque: str) -> tuple[str, dict[str, float]]:
    """Return the sentence and the figures on a safety that is under the required one."""
    mode = rated.mode(weakest.mode_key)
    required = mode.required_safety(rated.load)
    has = (
        f"the {mode.key} has a safety" if mode.is_stress else f"it has a safety against {mode.key}"
    )
    sentence = (
        f"{weakest.role}: {at_torque} {has} of {weakest.safety:.3f}, under the {mode.key}_safety of"
        f" {required:g}."
    )
    return sentence, {"safety": weakest.safety, "required_safety": required}


def _failure(rated: RatedMesh, gears: dict[str, GearRating], weakest: Weakest) -> str:
    """Say how the weakest gear fails. If that is by pitting, say, add whether a root breaks too."""
    mode = rated.mode(weakest.mode_key)
    words = mode.failure(gears[weakest.role])
    gravest = rated.modes[0]
    weakest_in_gravest = weakest_of(gears, [gravest])
    if mode is not gravest and weakest_in_gravest.safety < 1:
        words += f" The {weakest_in_gravest.role}'s {gravest.key} will {gravest.fate} too."
    return words


def _relieving_advice(rated: RatedMesh) -> str:
    """Say how to lower the stress. A wider face does not help if some of the present one is idle."""
    mesh = rated.loading.mesh
    strip_loads = rated.factored.face.strips
    whole_face_carries = strip_loads.min() >= _IDLE_SHARE * strip_loads.max()
    if whole_face_carries:
        return "Reduce the torque, or use larger or wider gears."
    # An assembly error is the likelier cause of an idle strip. Without one, it is a relief.
    uneven_load_causes = errors_set(mesh) or face_reliefs(mesh)
    causes = " or ".join(["the torque", *uneven_load_causes])
    return f"Reduce {causes}, or use larger gears."
