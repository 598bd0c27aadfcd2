"""The check of a design: its dimensions, warnings and verdict, without the CAD kernel."""

import math
from copy import deepcopy
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from gearcad.analysis.contact.whole_mesh import tip_clearance
from gearcad.analysis.faults.diagnosis import diagnosed
from gearcad.analysis.faults.gear_warnings import gear_warnings
from gearcad.analysis.faults.remedies import with_mates_shifted
from gearcad.analysis.inspection.backlash_limits import add_backlash_limits, backlash_limit_warnings
from gearcad.analysis.inspection.blanks import blank_notes, blank_sizes
from gearcad.analysis.inspection.gauging import (
    inspection_notes,
    inspection_of,
    inspection_warnings,
    keep_to_sector,
)
from gearcad.analysis.inspection.thickness import (
    add_limits,
    drop_limits,
    thickness_warnings,
    thinned,
)
from gearcad.analysis.inspection.tolerances import tolerance_warnings, tolerances_of
from gearcad.analysis.kind import kind_of
from gearcad.analysis.losses import add_drive_losses, add_mesh_losses, drive_losses
from gearcad.analysis.pair_checks import checks_of, meshing_warnings, pair_figures
from gearcad.analysis.pairs.geometry import PairGeometry, geometry_of
from gearcad.analysis.rating.meshes import material_notes, rated_mesh, strength_warnings
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.analysis.results.sizes import Check, GearSizes, PairFigures
from gearcad.analysis.verdict import COLLISIONS, runs, scope_of, verdict_of
from gearcad.geometry.teeth import validated_tooth
from gearcad.geometry.tooth import Tooth
from gearcad.model.blanks import Bored, keyway_of
from gearcad.model.design import Design, Subject, as_design
from gearcad.model.errors import in_table
from gearcad.model.strength.load import Load
from gearcad.model.strength.materials import as_material
from gearcad.model.warnings import DesignWarning, any_blocking


def check(subject: Subject) -> Check:
    """Work out the dimensions of a gear or a drive, and judge whether it can be made and runs.

    Args:
        subject: A gear, a pair, a set of gears, or a design that holds one. If the design's load has a
            torque, the strength is judged too.

    Returns:
        The `verdict`, the `warnings`, and the dimensions under `gears` and `pair`, in mm and degrees.
        `notes` has a sentence on each value that was solved or changed for the user.

    Example:
        >>> import gearcad as gc
        >>> pinion = gc.SpurGear(module=2, teeth=20, face_width=10)
        >>> wheel = gc.SpurGear(module=2, teeth=40, face_width=10)
        >>> result = gc.check(gc.Pair(pinion, wheel))
        >>> result.verdict.runs, result.pair.center_distance, result.gears["pinion"].tip_diameter
        (True, 60.0, 44.0)
        >>> small = gc.SpurGear(module=2, teeth=12, face_width=10)
        >>> [warning.code for warning in gc.check(small).warnings]
        ['undercut']
    """
    return checked(subject)


def warnings_of(subject: Subject) -> list[DesignWarning]:
    """Return the warnings that the verdict rests on, with no search for a cause or a cure."""
    return checked(subject, with_limits=False, with_cure=False).warnings


def checked(subject: Subject, with_limits: bool = True, with_cure: bool = True) -> Check:
    """Check a design, perhaps without its two slowest steps.

    The limits of the inspection sizes take a third of the time. A cure takes several more checks.
    """
    design = as_design(subject)
    meshes = _measure_meshes(design)
    meshing = _judge_meshing(meshes)
    strength = _rate_meshes(design, meshes, turns=not any_blocking(meshing))
    gears = _check_gears(design, meshes, with_limits)
    backlash_warnings = _add_backlash_limits(meshes, gears.sizes)
    fitting_notes = _fitting_notes(meshes, gears.sizes)
    summary = design._drive.summary(gears.sizes, design.load)
    if losses := drive_losses(design, {mesh.key: mesh.figures for mesh in meshes}):
        for figures in summary.figures.values():
            add_drive_losses(figures, losses)

    warnings = [
        *gears.warnings,
        *meshing,
        *strength.warnings,
        *backlash_warnings,
        *summary.warnings,
    ]
    if with_cure:
        warnings = _with_cures(design, warnings)
    notes = [*design._notes, *summary.notes, *fitting_notes, *gears.notes, *strength.notes]
    scope = scope_of(strength.ratings)
    if design._drive.may_collide_unseen:
        scope = scope.leaving_out(COLLISIONS)
    result = Check(
        name=design.name,
        verdict=verdict_of(warnings, scope),
        gears=gears.sizes,
        **summary.figures,
        **{mesh.key: mesh.figures for mesh in meshes},
        warnings=warnings,
        notes=list(dict.fromkeys(notes)),
    )
    result._design = design
    return result


class SharedCheck:
    """A design and its check, which is made when it is first needed and then shared."""

    def __init__(self, design: Design, with_limits: bool = True, with_cure: bool = True) -> None:
        self.design = design
        self._check = partial(checked, design, with_limits, with_cure)

    @cached_property
    def checked(self) -> Check:
        return self._check()

    @cached_property
    def turns(self) -> bool:
        """The verdict's `turns`, which takes no rating and no search for a cure."""
        meshes = [geometry_of(pair) for pair in self.design._drive.meshes.values()]
        load = self.design.load  # only its friction counts here
        return not any(any_blocking(meshing_warnings(mesh, load)) for mesh in meshes)


class _MeasuredMesh(NamedTuple):
    """One mesh of the design. Later steps of the check add to its `figures`."""

    key: str  # in the result
    geometry: PairGeometry
    load: Load | None  # on its pinion
    figures: PairFigures


class _StrengthFindings(NamedTuple):
    ratings: list[RatedMesh | None]  # of each mesh, or None where it has none
    warnings: list[DesignWarning]
    notes: list[str]


class _GearFindings(NamedTuple):
    sizes: dict[str, GearSizes]  # by role
    warnings: list[DesignWarning]
    notes: list[str]


def _measure_meshes(design: Design) -> list[_MeasuredMesh]:
    """Return each mesh with its figures, from the driver onwards. A lone gear has none."""
    loads = {key: mesh_design.load for key, mesh_design in design._by_mesh.items()}
    meshes = []
    for key, pair in design._drive.meshes.items():
        geometry = geometry_of(pair)
        meshes.append(_MeasuredMesh(key, geometry, loads[key], pair_figures(geometry, loads[key])))
    return meshes


def _judge_meshing(meshes: list[_MeasuredMesh]) -> list[DesignWarning]:
    """Return the warnings about how the teeth of each mesh meet and slide."""
    warnings = []
    for mesh in meshes:
        place = mesh.geometry.place
        warnings += place.labelled(meshing_warnings(mesh.geometry, mesh.load, mesh.figures))
        warnings += place.labelled(checks_of(mesh.geometry).wear_warnings(mesh.figures))
    return warnings


def _rate_meshes(design: Design, meshes: list[_MeasuredMesh], turns: bool) -> _StrengthFindings:
    """Rate each mesh if the drive turns, and add the least safeties to its figures."""
    ratings = []
    warnings = []
    notes: list[str] = []
    for mesh in meshes:
        rated = rated_mesh(mesh.geometry, mesh.load) if turns else None
        ratings.append(rated)
        if rated:
            mesh.figures.update(rated.least)
            add_mesh_losses(mesh.figures, rated)
            warnings += mesh.geometry.place.labelled(strength_warnings(rated))
            notes += material_notes(rated)
        elif design.load and design.load._torque:
            mesh.figures.update(root_safety=None, flank_safety=None)
    return _StrengthFindings(ratings, warnings, notes)


def _check_gears(design: Design, meshes: list[_MeasuredMesh], with_limits: bool) -> _GearFindings:
    """Return the sizes, the warnings and the notes of every gear."""
    pairs = design._drive.meshes.values()
    distance_tolerance = max((pair._distance_tolerance or 0.0 for pair in pairs), default=0.0)
    sizes = {}
    warnings = []
    notes: list[str] = []
    for role, gear in design.gears.items():
        tooth = validated_tooth(gear)
        kind = kind_of(gear)
        clearance = _least_tip_clearance(role, meshes) if meshes else kind.limits.clearance(gear)
        sizes[role], gear_faults = _check_gear(
            role, tooth, clearance, distance_tolerance, with_limits
        )
        warnings += [item.of_gear(role) for item in gear_faults]
        notes += gear._implied_notes(role)
        notes += kind.notes(role, tooth)
        notes += blank_notes(role, tooth, sizes[role].blank)
        notes += inspection_notes(role, gear, sizes[role].inspection)
    return _GearFindings(sizes, warnings, notes)


def _least_tip_clearance(role: str, meshes: list[_MeasuredMesh]) -> float:
    """Return the least tip clearance of the meshes that a gear takes part in, in mm."""
    clearances = [tip_clearance(mesh.geometry) for mesh in meshes if role in mesh.geometry.gears]
    return min(clearances, default=math.inf)


def _check_gear(
    role: str, chamfered: Tooth, clearance: float, distance_tolerance: float, with_limits: bool
) -> tuple[GearSizes, list[DesignWarning]]:
    """Return one gear's sizes with its inspection sizes and tolerances, and its warnings.

    `clearance` is the least room over its tips in mm, of which the centre distance may take up
    `distance_tolerance`.
    """
    sizes = sizes_of(chamfered)
    tooth = chamfered.as_cut
    gear = tooth.gear
    with in_table(role):
        sizes["inspection"] = kind_of(gear).gauging.inspection(tooth) or inspection_of(tooth)
        sizes["tolerances"] = tolerances_of(tooth, sizes, clearance - distance_tolerance)
        thinnest = thinned(tooth, sizes.tolerances.thickness or 0.0)
        # A tolerance that the user gives has warnings that rest on the limits.
        needs_limits = with_limits or gear.thickness_tolerance
        if needs_limits and sizes.tolerances.thickness is not None:
            add_limits(sizes.inspection, thinnest)
        else:
            drop_limits(sizes.inspection)
    if sizes.blank.sector:
        keep_to_sector(sizes.inspection, sizes.blank.sector, tooth)
    warnings = [
        *gear_warnings(role, tooth, sizes),
        *inspection_warnings(role, gear, sizes.inspection),
        *thickness_warnings(role, sizes, thinnest),
        *tolerance_warnings(role, sizes.tolerances, clearance, distance_tolerance),
    ]
    return sizes, warnings


def _add_backlash_limits(
    meshes: list[_MeasuredMesh], sizes: dict[str, GearSizes]
) -> list[DesignWarning]:
    """Add the backlash at the limits of the tolerances to each mesh, and return its warnings."""
    warnings = []
    for mesh in meshes:
        geometry = mesh.geometry
        thickness_tolerances = [sizes[role].tolerances.thickness or 0.0 for role in geometry.gears]
        with in_table("assembly"):
            add_backlash_limits(geometry, mesh.figures, thickness_tolerances)
        warnings += geometry.place.labelled(backlash_limit_warnings(geometry, mesh.figures))
    return warnings


def _fitting_notes(meshes: list[_MeasuredMesh], sizes: dict[str, GearSizes]) -> list[str]:
    """Return a sentence on each change that was made to fit a gear to its mate."""
    return [note for mesh in meshes for note in checks_of(mesh.geometry).notes(sizes)]


def _with_cures(design: Design, warnings: list[DesignWarning]) -> list[DesignWarning]:
    """Return the warnings with cures that were tried, and the cause first if the gears do not run."""
    warnings = [
        with_mates_shifted(design, item, warnings_of) if item.code == "undercut" else item
        for item in warnings
    ]
    if runs(warnings):
        return warnings
    diagnose = partial(diagnosed, design, warnings, warnings_of)
    diagnosis = design.subject._cached(f"diagnosis under {design.load!r}", diagnose)
    return deepcopy(diagnosis)  # a caller may change its result, and the cache must not follow


def sizes_of(chamfered: Tooth) -> GearSizes:
    """Return a gear's dimensions, without the inspection sizes and the tolerances.

    Only the blank's dimensions allow for the chamfer. The others are those of the tooth as it is cut.
    """
    gear = chamfered.gear
    tooth = chamfered.as_cut
    kind = kind_of(gear)
    tip_radius = float(tooth.tip_radius(0.0))
    root_radius = float(tooth.root_circle_radius(0.0))
    kind_sizes = kind.sizes(tooth)
    sizes: dict[str, Any] = {
        "kind": gear.kind,
        "teeth": tooth.count,
        "face_width": 2 * tooth.half_width,
        "pitch_diameter": tooth.diameter(tooth.pitch_radius),
        "base_diameter": tooth.diameter(tooth.base_radius or math.nan),
        "tip_diameter": tooth.diameter(tip_radius),
        "root_diameter": tooth.diameter(root_radius),
        "end_diameters": _end_diameters(tooth),
        "tooth_depth": abs(tip_radius - root_radius),
        "profile_shift": 0.0,
        "backlash": gear.backlash,
        "tip_thickness": np.min(tooth.normal_tip_thickness(tooth.stations(41))),
        "undercut": kind.limits.undercut(tooth),
        **kind_sizes,
    }
    if isinstance(gear, Bored):
        keyway = keyway_of(gear)
        sizes["bore"] = gear.bore
        sizes["keyway"] = keyway and {"width": keyway.width, "depth": keyway.depth}
    material = as_material(gear.material) if gear.material else None
    sizes["material"] = material and (material.name or "custom")
    sizes["hardness"] = material and material.hardness
    record_type = type(kind_sizes)  # a kind may have a subclass of GearSizes
    return record_type(sizes, chamfer=gear.chamfer, blank=blank_sizes(chamfered))


def _end_diameters(tooth: Tooth) -> dict[str, float | None] | None:
    """Return the tip diameter at each end of the face, where the two differ."""
    bottom_radius = float(tooth.tip_radius(-tooth.half_width))
    top_radius = float(tooth.tip_radius(tooth.half_width))
    if not tooth.sections.are_planes or abs(top_radius - bottom_radius) < 1e-6:
        return None
    return {"bottom": tooth.diameter(bottom_radius), "top": tooth.diameter(top_radius)}
