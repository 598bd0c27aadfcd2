"""Friction and heat of flanks that slide along their teeth, as a worm's do."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.running.rubbing import Rubbing
from gearcad.kinds.worm.tooth import WormTooth
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import USUAL_SLIDING_FRICTION, Lubrication, lubrication_of
from gearcad.model.warnings import DesignWarning, warning
from gearcad.standards import worms

# The sliding speeds in m/s up to which a steel worm usually runs on these, at a bronze's pressure.
_SOUND_SPEEDS = {"iron": 2.0, "brass": 3.0, "metal": 3.0, "aluminium": 1.0}
_LIKE_METALS_SPEED = 0.5
_DRY_SPEED = 0.05
_USUAL_PRESSURE = 400.0  # MPa


class SlidingAxes(PairGeometry):
    """A pair whose friction is known without the loaded contact, and acts in its forces."""

    takes_friction = True

    @property
    @abstractmethod
    def sliding_arm(self) -> float:
        """How far the flanks slide at the pitch point for each radian of the pinion, in mm."""

    @abstractmethod
    def efficiencies(self, friction: float) -> tuple[float, float]:
        """Return the efficiency at the pitch point with the pinion driving, and with the wheel driving."""

    def sliding_speed(self, load: Load | None) -> float | None:
        """Return the sliding speed at the pitch point in m/s, if the load has a speed."""
        return load._speed * math.pi * self.sliding_arm / 30_000 if load and load._speed else None

    def friction(self, load: Load | None) -> float:
        if load and load.friction is not None:
            return load.friction
        return lubrication_of(load, self.gears.values()).sliding_friction(self.sliding_speed(load))

    def friction_figures(self, load: Load | None) -> dict[str, Any]:
        """Return the friction, the efficiencies, and whether the pair locks in motion and at rest."""
        friction = self.friction(load)
        forward, backward = self.efficiencies(friction)
        at_rest = max(lubrication_of(load, self.gears.values()).friction_at_rest, friction)
        _, starting_backward = self.efficiencies(at_rest)
        return {
            "friction": friction,
            "efficiency": {"worm_driving": forward, "wheel_driving": backward},
            "self_locking": backward == 0,
            "self_locking_at_rest": starting_backward == 0,
        }


class SlidingRubbing(Rubbing):
    """The efficiency is that at the pitch point, as the friction was measured by that very formula."""

    mesh: SlidingAxes

    knows_friction_at_no_speed = True

    def oiled_friction(
        self, load: Load, sample: ContactSample, lubrication: Lubrication, celsius: float
    ) -> float:
        return lubrication.sliding_friction(self.mesh.sliding_speed(load))

    def efficiencies(self, friction: float, loss_factor: float) -> tuple[float, float]:
        return self.mesh.efficiencies(friction)

    def heated_teeth(self, index: int) -> int:
        """A worm's few threads are long, so they count as many as the teeth that they drive."""
        is_worm = isinstance(self.method.flanks[index].tooth, WormTooth)
        return super().heated_teeth(1 if is_worm else index)

    def notes(self, load: Load, lubrication: Lubrication) -> Iterator[str]:
        if not (load._speed or lubrication.steady_friction) and load.friction is None:
            yield (
                f"a friction of {USUAL_SLIDING_FRICTION:g} is assumed. Give speed: a fast worm has"
                " less, and may run back."
            )
        figures = self.mesh.friction_figures(load)
        if figures["self_locking_at_rest"]:
            if_moving = "" if figures["self_locking"] else ", and runs back once it moves"
            yield (
                f"the drive holds at rest{if_moving}. Vibration can start it, so a load that must not"
                " fall needs a brake."
            )


class WormRubbing(SlidingRubbing):
    """A worm in its wheel runs in a housing, and seizes unless its materials suit each other."""

    has_housing = True

    def housing_conductance(self, load: Load) -> float:
        return worms.housing_conductance(load._speed or 0.0, has_fan=load.cooling != "still_air")

    def seizing_limit(self, lubrication: Lubrication) -> float | None:
        speed = _sound_speed(lubrication)
        return speed and speed * _USUAL_PRESSURE

    def notes(self, load: Load, lubrication: Lubrication) -> Iterator[str]:
        yield from super().notes(load, lubrication)
        if load.viscosity and not lubrication.plastic_names:
            yield (
                "a worm's friction and limits are those in a worm oil of 220 to 680 mm²/s. The viscosity"
                " changes only the film, and a thinner oil does worse than is rated."
            )

    def warnings(self, load: Load, lubrication: Lubrication) -> Iterator[DesignWarning]:
        """Warn of materials that are run faster than is usual for them, or at a speed that is not known."""
        sound_speed = _sound_speed(lubrication)
        speed = self.mesh.sliding_speed(load)
        if sound_speed is None or lubrication.is_dry or (speed or math.inf) <= sound_speed:
            return
        worm_substance, wheel_substance = lubrication.substances
        here = f"slide at {speed:.2g} m/s" if speed else "have no speed given"
        _, wheel_role = self.mesh.gears
        yield warning(
            "unsound_materials",
            f"{worm_substance} on {wheel_substance} tends to seize beyond {sound_speed:g} m/s, and"
            f" these flanks {here}.",
            "Run a steel worm on a bronze wheel, or give a lower speed.",
            role=wheel_role,
            key="material",
            figures={"sliding_speed": speed, "most": sound_speed},
        )


def _sound_speed(lubrication: Lubrication) -> float | None:
    """Return the sliding speed in m/s beyond which two metals seize, or None if they suit each other."""
    first, second = lubrication.substances
    if lubrication.plastic_names:
        return None
    if lubrication.is_dry:
        return _DRY_SPEED
    if first == second:
        return _SOUND_SPEEDS["iron"] if first == "iron" else _LIKE_METALS_SPEED
    if {first, second} == {"steel", "bronze"}:
        return None
    return min(_SOUND_SPEEDS.get(substance, math.inf) for substance in (first, second))
