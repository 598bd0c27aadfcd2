"""The torque that a mesh may carry.

The safeties cannot simply be scaled, because a crowned or misaligned pair spreads a heavy load better than
a light one. So the contact is solved again at each trial torque, and a secant search looks for the torque
at which the margin (see `Weakest`) is just over 1. It runs on coarse solutions first, and then on full
ones, unless the standard can tell that those would change nothing. Last, the torque is lowered if the
teeth would deflect too far under it.

Torques are the pinion's, in N·m.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from gearcad.analysis.load.load_sharing import share_load
from gearcad.analysis.load.loading import Loading
from gearcad.analysis.rating.meshes import Sampler, solved_sampler, spectrum_gears, standard_of
from gearcad.analysis.rating.safeties import (
    MOST_DEFLECTION,
    RatedMesh,
    Weakest,
    deflection_of,
    weakest_of,
)
from gearcad.model.strength.load import Load

_COARSE_POSITIONS = 12  # of the mesh, within one pitch
_COARSE_SLICES = 16  # across the face
_MOST_STEPS = 8
_MARGIN_TOLERANCE = 0.004  # the search ends at a margin between 1 and 1 plus this
_TARGET_MARGIN = 1 + _MARGIN_TOLERANCE / 4
# The margin is taken to fall as 1/torque^exponent, with an exponent between these.
_LEAST_EXPONENT = 0.3
_GREATEST_EXPONENT = 1.5
# The deflection grows less quickly than the torque, so a step raises its ratio to a power over 1. It
# aims a little under the limit, so as to pass it.
_DEFLECTION_STEP_POWER = 1.2
_DEFLECTION_AIM = 0.99


class AllowableTorque(NamedTuple):
    """The torque that a pinion may carry, and what sets it."""

    torque: float
    limited_by: str  # such as "pinion.flank", or "mesh.deflection"


class _TorqueTrial(NamedTuple):
    """One step of the search for the allowable torque."""

    torque: float
    weakest: Weakest
    sample: Any  # what the standard has read off the contact at this torque
    exponent: float  # the power of the torque with which the margin falls, as last estimated


def allowable_torque(rated: RatedMesh) -> AllowableTorque | None:
    """Return the torque at which the first safety falls to its required value.

    It is None if a safety is unknown.
    """
    if None in rated.least.values():
        return None
    standard = standard_of(rated)
    weakest = weakest_of(rated.gears, rated.modes, rated.load)
    if weakest.margin == 0:  # it is too hot without any load
        return AllowableTorque(0.0, f"{weakest.role}.{weakest.mode_key}")
    trial = _TorqueTrial(rated.loading.torque, weakest, rated.sample, exponent=1.0)
    trial = _search(rated, trial, _coarse_sampler(rated))
    if not standard.scales_exactly(trial.weakest.mode_key, trial.sample, rated.sample):
        trial = _search(rated, trial, solved_sampler(standard), is_estimate=True)

    # A search that has ended under a margin of 1 must still err on the safe side.
    torque = trial.torque * min(trial.weakest.margin, 1.0) ** (1 / _LEAST_EXPONENT)
    within_deflection = _torque_within_deflection(rated, torque)
    if within_deflection < torque:
        return AllowableTorque(within_deflection, "mesh.deflection")
    return AllowableTorque(torque, f"{trial.weakest.role}.{trial.weakest.mode_key}")


def _coarse_sampler(rated: RatedMesh) -> Sampler:
    """Return a function that estimates the sample at any load from a coarse solution.

    Each figure is scaled by what a coarse solution misses of it at the design's torque.
    """
    standard = standard_of(rated)
    mesh = rated.loading.mesh

    def coarse_sample(load: Load) -> Any:
        positions = mesh.positions(_COARSE_POSITIONS)
        loaded = share_load(mesh, positions, standard.factored(load), _COARSE_SLICES)
        return rated.sample if loaded is None else standard.sample(loaded)

    coarse_at_design = coarse_sample(rated.load)

    def corrected_sample(load: Load) -> Any:
        figures = zip(coarse_sample(load), rated.sample, coarse_at_design, strict=True)
        # A figure that the method leaves at its default may be 0 or infinite, and has no ratio.
        return rated.sample._make(
            figure if full == coarse else figure * full / coarse for figure, full, coarse in figures
        )

    return corrected_sample


def _search(
    rated: RatedMesh,
    trial: _TorqueTrial,
    sample_at: Sampler,
    is_estimate: bool = False,
) -> _TorqueTrial:
    """Step from `trial` to a margin of just over 1, by secants on logarithmic axes.

    `is_estimate` says that the first trial came from a coarser sampler than `sample_at`. Such a trial
    can neither end the search nor be one end of a secant.
    """
    standard = standard_of(rated)
    for _ in range(_MOST_STEPS):
        margin = trial.weakest.margin
        if 1 <= margin < 1 + _MARGIN_TOLERANCE and not is_estimate:
            break
        torque = trial.torque * (margin / _TARGET_MARGIN) ** (1 / trial.exponent)
        load = rated.load._with_torque(torque)
        torque = load._torque or torque  # as the load has accepted it
        sample = sample_at(load)
        if load.spectrum:
            gears = spectrum_gears(standard, load, sample_at)
        else:
            gears = standard.gear_ratings(load, sample)
        weakest = weakest_of(gears, rated.modes, load)
        exponent = trial.exponent
        if torque != trial.torque and not is_estimate:
            exponent = math.log(margin / weakest.margin) / math.log(torque / trial.torque)
        exponent = float(np.clip(exponent, _LEAST_EXPONENT, _GREATEST_EXPONENT))
        trial = _TorqueTrial(torque, weakest, sample, exponent)
        is_estimate = False
    return trial


def _torque_within_deflection(rated: RatedMesh, torque: float) -> float:
    """Return `torque`, or a lower one if the teeth would deflect too far under it."""
    standard = standard_of(rated)
    mesh = rated.loading.mesh
    limit = MOST_DEFLECTION * mesh.module
    # The deflection grows less quickly than the torque, so this bound spares most pairs a solution.
    upper_bound = rated.deflection * max(torque / rated.loading.torque, 1.0)
    if upper_bound <= limit:
        return torque
    for _ in range(_MOST_STEPS):
        load = standard.factored(rated.load._with_torque(torque))
        deflection = deflection_of(Loading(mesh, load))
        if deflection <= limit:
            break
        torque *= (_DEFLECTION_AIM * limit / deflection) ** _DEFLECTION_STEP_POWER
    return torque
