"""The base of the ways to fail that come from running."""

import math
from abc import abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar

from gearcad.analysis.rating.failure_mode import FailureMode
from gearcad.analysis.rating.running.state import Running
from gearcad.model.strength.load import Load
from gearcad.model.warnings import FAILING, DesignWarning, warning

_COLDEST = 1.0  # °C; a safety is a ratio of temperatures in °C, so a colder tooth counts as this


class RunningMode(FailureMode):
    """A way to fail that applies only to some materials and loads, and words its warning itself."""

    code: ClassVar[str]  # of that warning
    consequence: ClassVar[str]  # ends the sentence "These gears mesh, but the …"

    is_stress = False
    accumulates = False
    torque_power: ClassVar[float] = 1

    def __init__(self, running: Running) -> None:
        self.running = running
        self.mesh = running.mesh

    @classmethod
    def subject(cls) -> str:
        return cls.key

    @abstractmethod
    def applies(self, load: Load) -> bool:
        """Say whether it can be rated for either gear under this load."""

    @abstractmethod
    def advice(self, rating: Any, load: Load) -> str:
        """Say how to raise the safety of a gear that has this `rating`."""

    def cure(self, load: Load) -> Mapping[str, Any] | None:
        """Return a change that is better than less torque, if there is one."""
        return None

    def warning(self, role: str, gear: Any, load: Load, at_torque: str) -> DesignWarning:
        rating = gear[self.key]
        return warning(
            self.code,
            f"{role}: {at_torque} {self.failure(gear)}",
            self.advice(rating, load),
            severity=FAILING,
            role="load",
            key=load._torque_key,
            figures={key: value for key, value in rating.items() if isinstance(value, float)},
            cure=self.cure(load),
            consequence=self.consequence,
        )


def temperature_safety(limit: float, temperature: float) -> float:
    """Return the limit over the temperature, both in °C, as the standards have it."""
    return limit / max(temperature, _COLDEST)


def temperature_margin(highest: float, temperature: float, unloaded: float) -> float:
    """Return the rise in temperature that is allowed, over the rise that the load causes."""
    if temperature <= unloaded:
        return math.inf if temperature <= highest else 0.0
    return max(highest - unloaded, 0.0) / (temperature - unloaded)
