"""Rate one mesh by the standard that its load asks for."""

from collections.abc import Callable, Iterator
from typing import Any

import gearcad.analysis.rating.iso.standard  # noqa: F401  (it enters itself among the standards)
from gearcad.analysis.load.loading import Loading, coast_loading_of, loading_of
from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.miner import RatedStep, spectrum_ratings, worst_of_steps
from gearcad.analysis.rating.overload import overload_warnings, peak_warnings
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.analysis.rating.standard import STANDARDS, RatingStandard
from gearcad.analysis.results.rating import GearRating
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning, not_yet_reported

# The coast flanks are reported only under this share of the driving flanks' margin, and not for rounding.
_CLEARLY_WEAKER = 0.999

Sampler = Callable[[Load], Any]  # gives a standard's sample at a load


def standard_for(mesh: PairGeometry, load: Load) -> RatingStandard:
    """Return the load's standard for these flanks. It is made once."""
    name = f"standard {load._standard}"
    if name not in mesh.solved:
        if load._standard == "agma":
            import gearcad.analysis.rating.agma.standard  # noqa: F401  (only if it is asked for)
        mesh.solved[name] = STANDARDS[load._standard](mesh)
    standard: RatingStandard = mesh.solved[name]
    return standard


def standard_of(rated: RatedMesh) -> RatingStandard:
    """Return the standard that gave a rating."""
    return standard_for(rated.loading.mesh, rated.load)


def rated_mesh(mesh: PairGeometry, load: Load | None) -> RatedMesh | None:
    """Return the mesh with its safeties, if it is loaded. A reversing load has those of the weaker flanks."""
    loading = loading_of(mesh, load)
    if loading is None:
        return None
    rated_loading, rated = mesh.solved.get("rated", (None, None))
    if rated_loading is not loading:
        rated = _rated_flanks(loading)
        if coast_loading := coast_loading_of(mesh, load):
            coast = _rated_flanks(coast_loading)
            if coast.margin < _CLEARLY_WEAKER * rated.margin:
                rated = coast
        mesh.solved["rated"] = loading, rated
    return rated


def _rated_flanks(loading: Loading) -> RatedMesh:
    """Rate the flanks that carry in one direction of the load, with its spectrum and its peak."""
    mesh, load = loading.mesh, loading.load
    standard = standard_for(mesh, load)
    rated = _rated_steadily(loading)
    if load.spectrum:
        steps = {step: _rated_steadily(Loading(mesh, step)) for step, _ in load._steps()}
        gears = spectrum_gears(standard, load, lambda step: steps[step].sample)
        rated = rated._replace(gears=gears, steps=list(steps.values()))
    if load.peak_torque:
        peak = _rated_peak(mesh, load)
        for role, gear in peak.gears.items():
            rated.gears[role].update({f"peak_{mode.key}": gear[mode.key] for mode in peak.modes})
        rated = rated._replace(peak=peak)
    return rated


def _rated_peak(mesh: PairGeometry, load: Load) -> RatedMesh:
    """Rate the peak torque. It may come in any step of a spectrum, at that speed and temperature."""
    peaks = [_rated_steadily(Loading(mesh, peak)) for peak in load._peaks()]
    weakest = min(peaks, key=lambda peak: peak.margin)
    if not load.spectrum:
        return weakest
    gears = {}
    for role, gear in weakest.gears.items():
        by_mode = {
            mode.key: worst_of_steps([peak.gears[role][mode.key] for peak in peaks])
            for mode in weakest.modes
        }
        gears[role] = GearRating({**gear, **by_mode})
    return weakest._replace(gears=gears)


def _rated_steadily(loading: Loading) -> RatedMesh:
    """Rate those flanks as if they carried the nominal torque all the time."""
    load = loading.load
    standard = standard_for(loading.mesh, load)
    factored = loading
    if standard.load_factor(load) != 1:
        factored = Loading(loading.mesh, standard.factored(load))
    sample = standard.full_sample(factored)
    gears = standard.gear_ratings(load, sample)
    # Under the factored load the contact has another shape, so the nominal stresses may need a solution.
    nominal = None if factored is loading else standard.nominal_sample(loading)
    if nominal:
        for role, gear in standard.gear_ratings(load, nominal).items():
            for mode in standard.modes:
                gears[role][mode.key]["nominal_stress"] = gear[mode.key].nominal_stress
    return RatedMesh(loading, factored, sample, standard.modes_under(load), gears)


def solved_sampler(standard: RatingStandard) -> Sampler:
    """Return a function that solves the contact at any load, and gives the standard's sample of it."""
    return lambda load: standard.full_sample(Loading(standard.mesh, standard.factored(load)))


def spectrum_gears(
    standard: RatingStandard, load: Load, sample_at: Sampler
) -> dict[str, GearRating]:
    """Return both gears' ratings under a load that has a spectrum."""
    steps = []
    for step_load, share in load._steps():
        sample = sample_at(step_load)
        steps.append(RatedStep(step_load, share, sample, standard.gear_ratings(step_load, sample)))
    return spectrum_ratings(steps, standard.modes_under(load))


def strength_warnings(rated: RatedMesh) -> Iterator[DesignWarning]:
    """Yield every warning of a rating."""
    standard = standard_of(rated)
    yield from overload_warnings(rated, standard.judged_gears(rated))
    if rated.peak:
        yield from peak_warnings(rated.peak, standard.judged_gears(rated.peak))
    said: list[DesignWarning] = []
    for steady in rated.steps or [rated]:
        said += not_yet_reported(standard.warnings(steady), said)
    yield from said


def material_notes(rated: RatedMesh) -> Iterator[str]:
    """Say what has to be known wherever a safety is given."""
    standard = standard_of(rated)
    if ignored := standard.ignored_keys(rated.load):
        yield f"the rating by {standard.name} does not allow for the load's {', '.join(ignored)}."
    yield from standard.material_notes(rated)


def rating_notes(rated: RatedMesh) -> Iterator[str]:
    """Say all that the rating has assumed, and which key states it."""
    yield from material_notes(rated)
    if rated.load.spectrum:
        yield (
            "the safeties are those of the whole spectrum, each with the figures of its worst step."
            " Forces, losses and pictures are those of the heaviest step, and the allowable torque"
            " scales every step alike."
        )
    yield from standard_of(rated).assumption_notes(rated)
