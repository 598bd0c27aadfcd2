"""The safeties under a load spectrum, by Miner's rule as ISO 6336-6 has it.

Each step is rated as if it lasted the whole life. Its safety falls as that life grows, which tells for how
many hours it could run with any given safety. The safety of the spectrum is the one at which the steps'
hours, each over the hours that it could run, add up to 1.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from gearcad.analysis.rating.failure_mode import FailureMode
from gearcad.analysis.results.rating import GearRating
from gearcad.model.strength.load import Load

_DECADES = range(-8, 8)  # about the life, at which each step's safety is worked out first
_REFINEMENTS = 4  # each adds the life that was found, so as to follow a knee between two decades
_BISECTIONS = 40
_JUST_OVER = 1 + 1e-6


class RatedStep(NamedTuple):
    """One step of a spectrum, rated for the whole life."""

    load: Load
    share: float  # of the life
    sample: Any
    gears: dict[str, GearRating]


class _LifeCurve:
    """One gear's safety in one step against the hours that it runs, straight on logarithmic axes."""

    def __init__(self, mode: FailureMode, index: int, step: RatedStep) -> None:
        assert step.load.life
        self._mode = mode
        self._index = index
        self._step = step
        self.hours = step.share * step.load.life
        self._safeties: dict[float, float] = {}  # by the hours
        self.add(self.hours, *(step.load.life * 10.0**decade for decade in _DECADES))

    def add(self, *lives: float) -> None:
        """Work out the safety for these further hours."""
        for hours in lives:
            if 0 < hours < math.inf and hours not in self._safeties:
                self._safeties[hours] = self.safety_after(hours)
        hours_and_safeties = np.log(sorted(self._safeties.items()))
        self._log_hours = hours_and_safeties[:, 0]
        self._log_safeties = np.minimum.accumulate(hours_and_safeties[:, 1])

    def _rating_after(self, hours: float) -> Mapping[str, Any]:
        load = self._step.load._lasting(hours)
        rating = self._mode.strength(self._index, load, self._step.sample)
        assert rating is not None
        return rating

    def safety_after(self, hours: float) -> float:
        return float(self._rating_after(hours)["safety"])

    def rating_with(self, safety: float) -> dict[str, Any]:
        """Return the step's rating after the hours that bring it down to this safety."""
        hours = np.clip(self.hours_with(safety), min(self._safeties), max(self._safeties))
        return self._mode.with_safety(self._rating_after(float(hours)), safety)

    def damage(self, safety: float) -> float:
        """Return the share of the life that this step uses up, with its stress multiplied by `safety`."""
        life = self.hours_with(safety)
        return self.hours / life if life else math.inf

    def hours_with(self, safety: float) -> float:
        """Return for how long it keeps this safety: 0 past the static limit, for ever under the last."""
        kept = int(np.sum(self._log_safeties >= math.log(safety)))
        if kept in (0, len(self._log_safeties)):
            return math.inf if kept else 0.0
        around = [kept, kept - 1]
        return math.exp(
            np.interp(math.log(safety), self._log_safeties[around], self._log_hours[around])
        )


def _damage(curves: Sequence[_LifeCurve], safety: float) -> float:
    """Return Miner's sum with every stress multiplied by `safety`."""
    return sum(curve.damage(safety) for curve in curves)


def _safety_at_full_damage(curves: Sequence[_LifeCurve]) -> float:
    """Bisect between the worst step run all the time, and the worst step run for its own time alone."""
    life = sum(curve.hours for curve in curves)
    lowest = min(curve.safety_after(life) for curve in curves)
    highest = min(curve.safety_after(curve.hours) for curve in curves)
    for _ in range(_REFINEMENTS):
        low, high = lowest, highest
        for _ in range(_BISECTIONS):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if _damage(curves, middle) <= 1 else (low, middle)
        for curve in curves:
            curve.add(curve.hours_with(low), curve.hours_with(1.0))
    return low


def worst_of_steps(by_step: Sequence[Any]) -> Any:
    """Return the worst of one gear's ratings in one way to fail, with the number of its `step` from 1."""
    if by_step[0] is None:
        return None
    is_limit_known = by_step[0].safety is not None
    reserves = [rating.safety if is_limit_known else -rating.stress for rating in by_step]
    worst = int(np.argmin(reserves))
    return {**by_step[worst], "step": worst + 1}


def _accumulated(mode: FailureMode, index: int, steps: Sequence[RatedStep]) -> dict[str, Any]:
    """Return the rating of the step that does most damage, with the safety of the whole spectrum."""
    curves = [_LifeCurve(mode, index, step) for step in steps]
    safety = _safety_at_full_damage(curves)
    # A step that lies just at an end of the life curve does its damage only past that safety.
    worst = int(np.argmax([curve.damage(_JUST_OVER * safety) for curve in curves]))
    return curves[worst].rating_with(safety) | {"damage": _damage(curves, 1.0), "step": worst + 1}


def spectrum_ratings(
    steps: Sequence[RatedStep], modes: Sequence[FailureMode]
) -> dict[str, GearRating]:
    """Return both gears' ratings. Each way to fail has the figures of its worst step.

    Where damage adds up, that step gets the safety of the whole spectrum, and Miner's sum as `damage`.
    """
    ratings = {}
    for index, (role, gear) in enumerate(steps[0].gears.items()):
        rating = dict(gear)
        if gear.cycles:
            rating["cycles"] = sum(step.share * (step.gears[role].cycles or 0) for step in steps)
        for mode in modes:
            worst = worst_of_steps([step.gears[role][mode.key] for step in steps])
            adds_up = mode.accumulates and worst and worst["safety"] is not None
            rating[mode.key] = _accumulated(mode, index, steps) if adds_up else worst
        ratings[role] = GearRating(rating)
    return ratings
