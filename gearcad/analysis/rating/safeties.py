"""The safeties of a mesh under its load."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from gearcad.analysis.load.loading import Loading
from gearcad.analysis.rating.failure_mode import FailureMode
from gearcad.analysis.results.rating import GearRating
from gearcad.model.strength.load import Load

MOST_DEFLECTION = 0.15  # modules; beyond it, teeth no longer meet where their drawing does


class Weakest(NamedTuple):
    """The gear and the way to fail that have the least reserve."""

    margin: float  # about the allowable torque over the real one
    safety: float
    role: str
    mode_key: str  # such as "root"


def weakest_of(
    gears: dict[str, GearRating], modes: Sequence[FailureMode], load: Load | None = None
) -> Weakest:
    """Return the weakest against the safeties that a `load` asks for, or else against 1."""
    candidates = [Weakest(math.inf, math.inf, "", "")]
    for role, gear in gears.items():
        for mode in modes:
            rating = gear[mode.key]
            if rating and rating.safety:
                margin = mode.margin(rating, mode.required_safety(load))
                candidates.append(Weakest(margin, rating.safety, role, mode.key))
    return min(candidates)


def deflection_of(loading: Loading) -> float:
    """Return how far the teeth give way along their normal, as the mean over a pitch, in mm."""
    return float(loading.through_pitch.lag.mean()) * loading.mesh.wheel.normal_arm


class RatedMesh(NamedTuple):
    """A loaded mesh with its safeties."""

    loading: Loading  # under the nominal torque
    factored: Loading  # under that torque times the standard's load factors
    sample: Any  # what the standard has read off `factored`; the safeties rest on it
    modes: Sequence[FailureMode]
    gears: dict[str, GearRating]  # by role
    peak: "RatedMesh | None" = None  # the same mesh under the load's peak torque
    steps: "Sequence[RatedMesh]" = ()  # the same under each step of a spectrum, as if that lasted

    @property
    def load(self) -> Load:
        return self.loading.load

    def mode(self, key: str) -> FailureMode:
        return next(mode for mode in self.modes if mode.key == key)

    @property
    def least(self) -> dict[str, float | None]:
        """`root_safety`, `flank_safety` and so on, each of the weaker gear, or None if one is unknown."""
        least = {}
        for mode in self.modes:
            safeties = [gear[mode.key].safety for gear in self.gears.values() if gear[mode.key]]
            least[f"{mode.key}_safety"] = None if None in safeties else min(safeties)
        if self.peak:
            least |= {f"peak_{key}": safety for key, safety in self.peak.least.items()}
        return least

    @property
    def is_coast(self) -> bool:
        """Whether these are the flanks that carry only when the load reverses."""
        mesh = self.loading.mesh
        return self.load.reversing and mesh.sense != mesh.load_case.sense

    @property
    def margin(self) -> float:
        """About the allowable torque over the real one. It is under 1 if a required safety is missed."""
        margin = weakest_of(self.gears, self.modes, self.load).margin
        return min(margin, self.peak.margin) if self.peak else margin

    @property
    def deflection(self) -> float:
        """How far the teeth give way under the factored load, in mm."""
        return deflection_of(self.factored)
