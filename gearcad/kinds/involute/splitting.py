"""Share a sum of profile shifts between two gears so that both keep sound teeth.

A tooth is sound if it can be built, its tip is not thin, and it is not undercut.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache

import scipy

from gearcad.kinds.involute.gears import CylindricalGear
from gearcad.kinds.involute.soundness import Margins, margins_of
from gearcad.model.errors import DesignError

_STEP, _STEPS = 0.1, 30  # modules between trial shifts, and the trials on each side
_NOISE = 1e-9  # modules
_SPARE = 1e-4  # modules, so that a moved split does not sit on the limit of a warning
_WORTH_MOVING = 0.1  # modules of undercut; a smaller gain does not pay for unequal sliding
_FAR = 100.0

_Score = Callable[[float], float]


def sound_split(
    gears_at: Callable[[float], Sequence[CylindricalGear]],
    preferred: float,
    module: float,
) -> float:
    """The pinion's shift in mm: the sound one that is nearest to `preferred`.

    If none is sound, thick tips come first, since an undercut tooth still runs and a thin tip chips.
    The split then has the least undercut that they allow, or failing that the thickest tips.
    """

    @cache
    def margins(shift: float) -> Margins:
        try:
            return Margins(*map(min, *map(margins_of, gears_at(shift))))
        except DesignError:
            return Margins(-_FAR, -_FAR, -_FAR, -_FAR)

    own = margins(preferred)
    if min(own.point, own.tip, own.undercut) > -_NOISE:
        return preferred
    trials = [preferred + step * _STEP * module for step in range(-_STEPS, _STEPS + 1)]
    # A blank that is all but broken is made no worse.
    least_blank = min(own.blank, 0.0) if own.blank > -_FAR else 0.0

    def buildable(shift: float) -> float:
        return min(margins(shift).point, margins(shift).blank - least_blank + _SPARE)

    def thick(shift: float) -> float:
        return min(buildable(shift), margins(shift).tip)

    def sound(shift: float) -> float:
        return min(thick(shift), margins(shift).undercut)

    if sound(best := _highest(sound, trials)) >= 0:
        return _furthest(sound, best, preferred)
    if thick(best := _highest(thick, trials)) >= 0:
        best = _furthest(thick, best, _highest(lambda shift: margins(shift).undercut, trials))
        gain = margins(best).undercut - own.undercut
        return preferred if min(own.point, own.tip) > -_NOISE and gain < _WORTH_MOVING else best
    if buildable(best := _highest(buildable, trials)) >= 0:
        return _furthest(buildable, best, _highest(lambda shift: margins(shift).tip, trials))
    return preferred


def _highest(score: _Score, trials: list[float]) -> float:
    best, step = max(trials, key=score), trials[1] - trials[0]
    found = scipy.optimize.minimize_scalar(
        lambda shift: -score(shift),
        bounds=(best - step, best + step),
        method="bounded",
        options={"xatol": 1e-6 * step},
    )
    return max(best, float(found.x), key=score)


def _furthest(margin: _Score, start: float, goal: float) -> float:
    """As far from `start` towards `goal` as a margin lasts."""
    least = min(_SPARE, margin(start) / 2)
    if margin(goal) >= least:
        return goal
    while not math.isclose(start, goal, abs_tol=1e-8):
        middle = (start + goal) / 2
        start, goal = (middle, goal) if margin(middle) >= least else (start, middle)
    return start
