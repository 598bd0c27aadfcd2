"""A load that changes in the course of a drive's life."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearcad.model.errors import DesignError
from gearcad.model.parameters import REQUIRED, Declared, declare

TORQUE_PER_KILOWATT = 30_000 / math.pi  # N·m at 1 rpm
LEAST_TORQUE = 1e-9  # N·m
MOST_TORQUE = 1e9
_SUM_TOLERANCE = 0.011  # so that three shares of 0.33 make a whole


@dataclass(frozen=True, kw_only=True)
class LoadStep(Declared):
    """One step of a load spectrum."""

    share: float = declare(
        "number", REQUIRED, "Load", "Its share of the running time.", low=1e-12, high=100
    )
    torque: float | None = declare(
        "number", None, "Load", "The torque.", low=0, high=MOST_TORQUE, unit="N·m"
    )
    power: float | None = declare(
        "number", None, "Load", "The power.", low=0, high=1e6, unit="kW", replaces="torque"
    )
    speed: float | None = declare(
        "number", None, "Load", "The load's speed if left out.", low=1e-6, high=1e6, unit="rpm"
    )

    def _validate(self) -> None:
        self._one_of("torque", "power")

    def _torque_at(self, usual_speed: float | None) -> float:
        """Return the step's torque in N·m. A step that gives no speed runs at `usual_speed` rpm."""
        if self.power is None:
            return within_range(self.torque or 0.0)
        speed = self.speed or usual_speed
        assert speed is not None
        return within_range(TORQUE_PER_KILOWATT * self.power / speed)


def require_whole_life(steps: Sequence[LoadStep]) -> None:
    """Refuse shares that make up neither 1 nor 100 %."""
    total = sum(step.share for step in steps)
    if min(abs(total / whole - 1) for whole in (1, 100)) > _SUM_TOLERANCE:
        raise DesignError(
            f"spectrum: the shares add up to {total:g}. Make that 1, or 100 for percent.",
            key="spectrum",
            code="out_of_range",
            figures={"value": total},
        )


def require_some_torque(steps: Sequence[LoadStep]) -> None:
    """Refuse a spectrum in which every step idles."""
    if not any(step.torque or step.power for step in steps):
        raise DesignError(
            "spectrum: every step has a torque or a power of 0, so there is nothing to rate. Load one.",
            key="spectrum",
            code="out_of_range",
        )


def scaled_steps(
    steps: Sequence[LoadStep], usual_speed: float | None, torques: float, speeds: float = 1.0
) -> tuple[LoadStep, ...]:
    """Return the steps with their torques and their own speeds multiplied by these factors."""
    return tuple(
        replace(
            step,
            torque=within_range(torques * step._torque_at(usual_speed)),
            power=None,
            speed=step.speed and speeds * step.speed,
        )
        for step in steps
    )


def within_range(torque: float) -> float:
    """Return the nearest torque that a load accepts."""
    return min(max(torque, LEAST_TORQUE), MOST_TORQUE)
