"""What a rating by ISO 6336 has to warn of, and what it has assumed."""

from collections.abc import Iterator

from gearcad.analysis.kind import kind_of
from gearcad.analysis.rating.methods.limits import BRONZE_ESTIMATE, rated_material
from gearcad.analysis.rating.methods.method import StressMethod
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.geometry.tooth import Tooth
from gearcad.model.parameters import given_values, parameters
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning, warning
from gearcad.standards.stresses import SHARPEST_NOTCH
from gearcad.standards.tolerances import ISO_RANGE

_WORSE_SECTION = 1.01  # times the flank stress at mid-face


def iso_warnings(method: StressMethod, rated: RatedMesh) -> Iterator[DesignWarning]:
    """Yield the warnings about figures that the standard does not cover, or that it passes over."""
    load = rated.load
    yield from method.warnings(load, rated.sample)
    yield from _peak_warnings(method, rated)
    yield from _notch_warnings(rated)
    if not load.dynamic_factor and (fault := method.speed_fault(load)):
        yield warning(
            "high_speed",
            f"at {load._speed:g} rpm {fault}.",
            "Give dynamic_factor, or use fewer teeth.",
            role="load",
            key="dynamic_factor",
            figures={"speed": load._speed},
        )
    yield from unused_factor_warnings(rated)


def unused_factor_warnings(rated: RatedMesh) -> Iterator[DesignWarning]:
    """Warn of a factor or a viscosity that was given, and has no part in the rating."""
    if unused := _unused_keys(rated):
        paths = [f"{table}.{key}" for table, key in unused]
        first_table, first_key = unused[0]
        yield warning(
            "unused_factor",
            f"this rating has no use for {' or '.join(paths)}.",
            "Drop it.",
            role=first_table,
            key=first_key,
            cure=dict.fromkeys(paths),
        )


def _peak_ratio(method: StressMethod, rated: RatedMesh) -> float:
    """Return a figure over 1 where the flanks' stress leaves out a peak of the loaded contact."""
    flanks = [gear.flank for gear in rated.gears.values()]
    return method.unrated_peak_ratio(rated.factored, rated.sample, flanks)


def _peak_warnings(method: StressMethod, rated: RatedMesh) -> Iterator[DesignWarning]:
    """Warn of a relieved or tapered flank whose real peak pressure uses up its safety.

    The standard's limits allow for the peaks of plain teeth, but not for those of other surfaces.
    """
    relieved = [role for role, tooth in _teeth(rated).items() if tooth.has_profile_relief]
    is_tapered = max(rated.sample.pinion_section, rated.sample.wheel_section) > _WORSE_SECTION
    safety = rated.least["flank_safety"]
    if not (relieved or is_tapered):
        return
    if not (safety and 1 <= safety < _peak_ratio(method, rated)):
        return
    if relieved:
        role = relieved[0]
        key = "tip_relief" if _teeth(rated)[role].relief_depth else "root_relief"
        advice = "Use less relief, or a longer or a parabolic one."
    else:
        role = "load"
        key = "torque"
        advice = "Reduce the torque, or use larger gears."
    yield warning(
        "unrated_peak",
        f"{_peak_sentence(rated)} So the flanks may pit in spite of their safety of {safety:.2f}.",
        advice,
        role=role,
        key=key,
        figures={"peak_pressure": rated.factored.peaks.peak_pressure, "safety": safety},
    )


def _peak_sentence(rated: RatedMesh) -> str:
    at = "" if rated.factored is rated.loading else " at the torque times K_A·K_γ·K_v"
    return (
        f"the loaded contact peaks at {rated.factored.peaks.peak_pressure:.0f} MPa{at}, which is well"
        f" over the rated flank stress. That is the standard's, for one point of an unrelieved profile."
    )


def _notch_warnings(rated: RatedMesh) -> Iterator[DesignWarning]:
    """Warn of a fillet whose notch parameter q_s = s_Fn/(2·ρ_F) is beyond the range of Y_S."""
    for role, tooth in _teeth(rated).items():
        section = rated.gears[role].root.section
        least_radius = section.thickness / (2 * SHARPEST_NOTCH)
        if section.fillet_radius >= least_radius:
            continue
        has_key = "root_radius" in parameters(tooth.gear)
        yield warning(
            "sharp_root",
            f"{role}: a fillet of {section.fillet_radius:.2g} mm is sharper than those for which"
            " the root stress is known, so it is a guess.",
            "Use a larger root_radius." if has_key else "Leave a reserve in its safety.",
            role=role,
            key="root_radius" if has_key else None,
            figures={"fillet_radius": section.fillet_radius, "least_fillet_radius": least_radius},
        )


def _teeth(rated: RatedMesh) -> dict[str, Tooth]:
    mesh = rated.loading.mesh
    return dict(zip(rated.gears, (mesh.pinion, mesh.wheel), strict=True))


def _used_keys(rated: RatedMesh) -> set[str]:
    """Return the key of each factor that has a part in the rating."""
    tables = [gear[key].factors for gear in rated.gears.values() for key in ("root", "flank")]
    return {factor.key for table in tables for factor in table.values()}


def _unused_keys(rated: RatedMesh) -> list[tuple[str, str]]:
    """Return the table and the key of each given figure that has no part in the rating."""
    used = _used_keys(rated)
    unused = []
    for role, gear in rated.loading.mesh.gears.items():
        given = given_values(gear.factors) if gear.factors else {}
        unused += [(role, f"factors.{key}") for key in given if f"{role}.factors.{key}" not in used]
    load = rated.load
    has_oil = any("Z_L" in gear.flank.factors for gear in rated.gears.values())
    if load.viscosity and not (has_oil or load._speed or load.lubricant):
        unused.append(("load", "viscosity"))
    return unused


def material_notes(method: StressMethod, rated: RatedMesh) -> Iterator[str]:
    """Say what has to be known wherever a safety is given."""
    for index, (role, gear) in enumerate(method.mesh.gears.items()):
        yield from rated_material(gear).notes(role)
        if gear._material and not gear.material:
            yield f"{role}: it has no material, and is rated as {gear._material.name}. Give material."
        if rated.gears[role].root.basis == BRONZE_ESTIMATE:
            yield f"{role}: the figures for bronze are those of worm wheels, and an estimate here."
        elif method.is_sheared(index) and not rated.load._speed:
            yield f"{role}: its limit is for a slow worm, and falls with the speed. Give speed."
    if method.leaves_out:
        yield method.leaves_out
    if rated.is_coast:
        yield "the safeties are those of the coast flanks."
    elif not rated.load.reversing:
        yield from method.direction_notes()


def assumption_notes(method: StressMethod, rated: RatedMesh) -> Iterator[str]:
    """Say what else the rating has assumed, and which key states it."""
    load = rated.load
    yield from life_notes(load)
    yield from _class_notes(method, rated)
    yield from method.notes(load)
    if _peak_ratio(method, rated) > 1:
        mesh = rated.loading.mesh
        which_mesh = "" if mesh.place.is_whole_drive else f"{' and '.join(rated.gears)}: "
        yield f"{which_mesh}{_peak_sentence(rated)} `gearcad contact` shows where."


def life_notes(load: Load) -> Iterator[str]:
    """Say what is assumed of a load whose cycles cannot be counted."""
    if not (load.life and load._speed):
        missing = " and ".join(key for key in ("speed", "life") if not getattr(load, key))
        yield f"a long life is assumed. For a shorter one, give {missing} in [load]."
    if not load._speed:
        yield "scuffing, heat and wear are rated only at a speed."


def _class_notes(method: StressMethod, rated: RatedMesh) -> Iterator[str]:
    """Name the tolerance class of the load factors, unless every gear that can have one was given one."""
    load = rated.load
    keys = [key for key in method.keys_by_class if not getattr(load, key)]
    if not keys or not method.rated_class(load):
        return
    roles = [
        role
        for role, tooth in _teeth(rated).items()
        if _takes_class(tooth) and not kind_of(tooth.gear).gauging.iso_class(tooth.gear)
    ]
    if roles:
        advice = f"Give the {' and the '.join(roles)} an iso_class."
    elif not method.iso_class:
        advice = f"Give {' and '.join(keys)} in [load] if you know better."
    else:
        return
    yield f"the load factors are for tolerance class {method.rated_class(load)}. {advice}"


def _takes_class(tooth: Tooth) -> bool:
    """Say whether a gear has the key `iso_class`, and is within the sizes that ISO 1328-1 covers."""
    sizes = {
        "teeth": tooth.count,
        "pitch_diameter": 2 * tooth.pitch_radius,
        "module": tooth.module,
        "face_width": 2 * tooth.half_width,
        "helix_angle": getattr(tooth.gear, "helix_angle", 0.0),
    }
    is_covered = all(low <= round(sizes[key], 9) <= high for key, (low, high) in ISO_RANGE.items())
    return is_covered and "iso_class" in parameters(tooth.gear)
