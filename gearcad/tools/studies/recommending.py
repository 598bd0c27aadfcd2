"""Advice on one modification, beside the design as it is."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from gearcad.analysis.contact.whole_mesh import backlash
from gearcad.analysis.faults.mesh_warnings import parted_error
from gearcad.analysis.pairs.geometry import mesh_for
from gearcad.analysis.rating.meshes import rated_mesh
from gearcad.analysis.results.studies import Recommendation
from gearcad.analysis.verdict import EDGE_CONTACT, scope_of, verdict_of
from gearcad.model.assembly.mounting import Mounting
from gearcad.model.design import Design, Subject, as_design, as_pair
from gearcad.model.errors import DesignError
from gearcad.model.parameters import Parameter, parameters
from gearcad.model.results import format_setting
from gearcad.model.strength.load import Load
from gearcad.model.tables import tables_of
from gearcad.model.warnings import DesignWarning, warning
from gearcad.tools.studies.crowning import CrowningSearch
from gearcad.tools.studies.modification_search import ModificationSearch
from gearcad.tools.studies.running import Progress
from gearcad.tools.studies.tip_relief import ReliefSearch
from gearcad.tools.studies.variants import Variant

_MODIFICATIONS = ("sphere_radius", "lead_crowning", "crowning", "tip_relief")
_VARY = Parameter("choice", "", "", choices=_MODIFICATIONS, default=None)
_RANGE = Parameter("angle", "", "", high=30, unit="degrees", default=None)
_TORQUE_SHARES = np.arange(1, 9) / 5  # at which the transmission error is plotted


def recommend(
    pair: Subject,
    *,
    torque: float | None = None,
    horizontal: float | None = None,
    vertical: float | None = None,
    vary: str | None = None,
    progress: Progress | None = None,
) -> Recommendation:
    """Find the crowning with the least peak pressure, or the tip relief that runs most quietly.

    Each modification is judged by its worst figures over a range of misalignment. If none gains on the
    design as it is, the result has no `changes`.

    Args:
        pair: A pair, or a design that holds one.
        torque: The pinion's torque, in N·m. By default it is that of the design's load.
        horizontal: The ± range of horizontal misalignment, in degrees. By default it is the pair's.
        vertical: The ± range of vertical misalignment, in degrees. By default it is the pair's.
        vary: "sphere_radius", "lead_crowning", "crowning" or "tip_relief". By default it is the first
            crowning that suits the gears, which makes a spur pinion spherical.
        progress: A function that is called with the steps done and the steps in all.

    Returns:
        The `changes` and the `design` that has them, with the figures of the `start` and of the `advice`.

    Example:
        >>> import gearcad as gc
        >>> pinion = gc.SpurGear(module=2, teeth=24, face_width=20, backlash=0.05)
        >>> wheel = gc.SpurGear(module=2, teeth=36, face_width=20, backlash=0.05)
        >>> pair = gc.Pair(pinion, wheel)
        >>> result = gc.recommend(pair, torque=20, vertical=0.1, vary="lead_crowning")
        >>> list(result.changes)
        ['pinion.lead_crowning']
        >>> result.advice.peak_pressure < result.start.peak_pressure
        True
    """
    mounting = as_pair(pair, "recommend")._mounting
    design = _with_torque(as_design(pair), torque)
    horizontal = _accept_range("horizontal", horizontal, mounting.horizontal_misalignment)
    vertical = _accept_range("vertical", vertical, mounting.vertical_misalignment)
    mesh = mesh_for(design, "recommend")
    if math.isinf(backlash(mesh)):
        raise parted_error(mesh)
    mountings = _mountings_over_range(mounting, horizontal, vertical)
    vary = _VARY.accept("vary", vary)
    search: ModificationSearch
    if vary == "tip_relief":
        search = ReliefSearch(design, mountings, progress)
    else:
        search = CrowningSearch(design, mountings, progress, vary)
    study = _recommendation(search, horizontal, vertical)
    if torque is not None and design.load and design.load.spectrum:
        study.notes.append(
            "every step of the spectrum is scaled, so that the heaviest has this torque."
        )
    return study


def _with_torque(design: Design, torque: float | None) -> Design:
    """Return the design with this torque, or with None make sure that it has one."""
    if torque is not None:
        load = design.load or Load(torque=torque)
        if load.spectrum:  # its heaviest step gets this torque, and the others follow
            torque = parameters(Load)["torque"].accept("torque", torque)
            load = replace(load._with_torque(torque), peak_torque=load.peak_torque)
        else:
            load = replace(load, torque=torque, power=None)
        return replace(design, load=load)
    if design.load is None or design.load._torque is None:
        raise DesignError(
            "torque is missing. Put it in [load], or use --set load.torque=100.",
            key="torque",
            role="load",
            code="missing",
        )
    return design


def _accept_range(key: str, asked: float | None, misalignment: Any) -> float:
    """Return the ± range that was asked for, in degrees, or else the size of the pair's misalignment."""
    return abs(float(misalignment)) if asked is None else _RANGE.accept(key, asked)


def _mountings_over_range(mounting: Mounting, horizontal: float, vertical: float) -> list[Mounting]:
    """Return the aligned mounting, and then each distinct corner of the range."""
    corners = product((horizontal, 0.0 - horizontal), (vertical, 0.0 - vertical))  # never -0.0
    distinct_angles = dict.fromkeys([(0.0, 0.0), *corners])
    return [mounting.misaligned(*angles) for angles in distinct_angles]


def _recommendation(
    search: ModificationSearch, horizontal: float, vertical: float
) -> Recommendation:
    """Run a search, and gather its result."""
    start = search.start
    advice = search.advice()
    assert start.design.load is not None and start.design.load._torque is not None
    torque = start.design.load._torque
    varied = search.varied_key(advice)

    warnings = [*advice.warnings(), *_range_warnings(start.mesh.mounting, horizontal, vertical)]
    if advice is start:
        warnings += _no_gain_warnings(search)
    rated = rated_mesh(advice.mesh, advice.design.load) if advice.turns else None
    verdict = verdict_of(warnings, scope_of([rated]).including(EDGE_CONTACT))

    variants = sorted(search.variants.values(), key=search.varied_key)
    has_curve = search.objective == "transmission_error"
    study = Recommendation(
        study="recommend",
        key=varied.path,
        value=varied.value,
        changes=_actual_changes(start, advice),
        verdict=verdict,
        holds=verdict.runs,
        peak_pressure=advice.figures.peak_pressure,
        torque=torque,
        horizontal=horizontal,
        vertical=vertical,
        backlash=advice.figures.backlash,
        start=start.figures,
        advice=advice.figures,
        curve=_transmission_error_curve(start, advice, torque) if has_curve else [],
        rows=[_row(search, variant) for variant in variants],
        warnings=warnings,
        notes=advice.notes(),
    )
    study.design = advice.design
    return study


def _row(search: ModificationSearch, variant: Variant) -> dict[str, Any]:
    """Return a variant's line in the table of all that were tried."""
    varied = search.varied_key(variant)
    reliefs = {path: value for path, value in variant.changes.items() if "relief" in path}
    return {varied.path: varied.value, **reliefs, **variant.estimate._asdict()}


def _transmission_error_curve(
    start: Variant, advice: Variant, design_torque: float
) -> list[dict[str, float]]:
    """Return the transmission error before and after, at torques about that of the design."""
    return [
        {
            "torque": torque,
            "start": start.transmission_error_at(torque),
            "advice": advice.transmission_error_at(torque),
        }
        for torque in design_torque * _TORQUE_SHARES
    ]


def _actual_changes(start: Variant, advice: Variant) -> dict[str, object]:
    """Return the changes of the advice, less those values that the start has already."""
    tables = tables_of(start.design)
    changes = {}
    for path, value in advice.changes.items():
        role, key = path.split(".")
        if tables[role].get(key) != value:
            changes[path] = value
    return changes


def _no_gain_warnings(search: ModificationSearch) -> Iterator[DesignWarning]:
    """Say why the best variant is not the advice, where a user would wonder."""
    start = search.start
    best = search.best
    changes = " with ".join(format_setting(path, value) for path, value in best.changes.items())
    role, _, key = search.varied_key(best).path.partition(".")
    if start.estimate.heavy_end and not best.estimate.heavy_end:
        before = start.figures.peak_pressure
        after = best.figures.peak_pressure
        yield warning(
            "no_gain",
            f"{changes} would spare the ends of the face. It is not advised outright, as it takes the"
            f" flank's peak from {before:.0f} to {after:.0f} MPa.",
            role=role,
            key=key,
            figures={"peak_pressure": before, "changed_peak_pressure": after},
        )
    elif search.weakens(best):
        yield warning(
            "no_gain",
            f"{changes} was the best found, but it leaves too little safety.",
            role=role,
            key=key,
        )


def _range_warnings(
    mounting: Mounting, horizontal: float, vertical: float
) -> Iterator[DesignWarning]:
    """Warn of a misalignment in the design that is larger than the range of the advice."""
    limits = {"horizontal_misalignment": horizontal, "vertical_misalignment": vertical}
    for key, limit in limits.items():
        angle = getattr(mounting, key)
        if abs(float(angle)) > limit:
            yield warning(
                "outside_range",
                f"the design's own {key} of {angle:g}° lies outside the ±{limit:g}° that the advice is"
                " for.",
                "Widen the range, or change the design.",
                role="assembly",
                key=key,
                figures={"angle": angle, "range": limit},
                cure={f"assembly.{key}": math.copysign(limit, angle)},
            )
