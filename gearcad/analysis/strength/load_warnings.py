"""Warnings about a mesh under its torque."""

from collections.abc import Iterator

import numpy as np

from gearcad.analysis.strength.edges import HEAVY_END
from gearcad.analysis.strength.load_sharing import LoadedMesh
from gearcad.analysis.strength.loaded_results import Loading
from gearcad.analysis.strength.tips import own_relief
from gearcad.model.catalog import kind_of
from gearcad.model.results import DesignWarning, warning

# ISO 6336-2 lets case-hardened steel take 1.6 times its limit of 1500 MPa, and that only briefly.
_STATIC_LIMIT = 2400.0
_MOST_DEFLECTION = 0.15  # modules; beyond it, teeth no longer meet where their drawing does
_ONE_HALF = 0.75  # of the force
_HEAVY_TIP = 1.15  # times the peak elsewhere
_LEAST_RELIEF = 1e-3  # modules; less is lost in the errors of cutting


def overload_warnings(loaded: LoadedMesh, torque: float) -> Iterator[DesignWarning]:
    """The pressure is a mean by force, so that a spike which would wear in does not decide."""
    mesh = loaded.lines.mesh
    pressure = float(np.average(loaded.pressures.peak, weights=loaded.force))
    deflection = float(loaded.lag.mean()) * mesh.wheel.lever
    if pressure > _STATIC_LIMIT:
        cause = (
            f"the mean pressure is {pressure:.0f} MPa, and no steel takes over {_STATIC_LIMIT:.0f}"
        )
    elif deflection > _MOST_DEFLECTION * mesh.module:
        cause = f"the teeth give way by {deflection:.3g} mm, over {_MOST_DEFLECTION:g} modules"
    else:
        return
    yield warning(
        "overloaded",
        f"at a torque of {torque:g} N·m {cause}. Reduce the torque, or use larger or wider gears.",
        verdict="teeth cannot carry the torque",
    )


def load_warnings(loading: Loading) -> Iterator[DesignWarning]:
    face = loading.face
    yield from overload_warnings(loading.turn, loading.torque)
    if face.is_on_edge:
        teeth = loading.mesh.pinion, loading.mesh.wheel
        cure = "Reduce the assembly errors"
        if any(kind_of(tooth.gear).crownings(tooth) for tooth in teeth):
            cure += ", or crown a gear more: `gearcad study --recommend` says how much"
        yield warning(
            "edge_contact",
            f"an end of the face carries {face.end_ratio:.3g} times the mean load. {cure}.",
        )
    if face.end_ratio > HEAVY_END:
        pressure = loading.peaks.end_pressure or loading.peaks.tip_pressure
        yield warning(
            "patch_cut",
            f"the loaded patch is cut by an end of the face. The pressure there is about {pressure:.0f}"
            " MPa, and higher on the very edge.",
        )
    if len(face.strips) == 2 and face.heavier_half > _ONE_HALF:
        yield warning(
            "one_half_carries",
            f"one half of the herringbone carries {face.heavier_half:.0%} of the load. Let a gear float"
            " along its shaft, or reduce axial_offset and the misalignment.",
        )
    yield from _tip_warnings(loading)


def _tip_warnings(loading: Loading) -> Iterator[DesignWarning]:
    mesh, tip = loading.mesh, loading.peaks.tip_pressure or 0.0
    elsewhere = max(loading.peaks.peak_pressure, loading.peaks.end_pressure or 0.0)
    if tip < _HEAVY_TIP * elsewhere:
        return
    teeth, cures = (mesh.pinion, mesh.wheel), []
    for tooth, (role, needed) in zip(teeth, loading.reliefs_needed.items(), strict=True):
        own = own_relief(tooth)
        if needed.length == own.length and needed.amount - own.amount < _LEAST_RELIEF * mesh.module:
            continue
        if "tip_relief" not in kind_of(tooth.gear).modification_keys:
            cures.append(
                f"easing the {role}'s flanks by {needed.amount:g} mm at the tip, in the shop,"
            )
            continue
        cures.append(f"{role}.tip_relief = {needed.amount:g}")
        if needed.length != own.length:
            cures[-1] += f" with {role}.tip_relief_length = {needed.length:g}"
    if cures:
        yield warning(
            "tip_corner",
            f"a tip corner digs in at about {tip:.0f} MPa, against a peak of"
            f" {loading.peaks.peak_pressure:.0f} on the flank. At this torque, {' and '.join(cures)}"
            " would take the load off it.",
        )
