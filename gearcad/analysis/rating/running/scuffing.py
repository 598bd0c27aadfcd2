"""Flanks that weld to each other: by their temperature where they roll, and by p·v on a worm."""

from collections.abc import Mapping
from typing import Any

from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.running.mode import RunningMode, temperature_margin, temperature_safety
from gearcad.analysis.results.running import Scuffing
from gearcad.model.strength.load import Load
from gearcad.standards import endurance
from gearcad.standards.capacity import scuffing
from gearcad.standards.grades import Metal

_USUAL_OIL_STAGE = 12  # of a gear oil with additives for extreme pressure
_USUAL_GREASE_STAGE = 8
_DRY_LIMIT = 150.0  # °C; an estimate, at the low end of what plain oils endure
_NITRIDED_STRUCTURE = 1.5  # X_W


def scuffing_stage(load: Load) -> int:
    """Return the load stage of the FZG test at which the lubricant fails."""
    usual = _USUAL_GREASE_STAGE if load.lubricant == "grease" else _USUAL_OIL_STAGE
    return load.scuffing_stage or usual


class HotScuffing(RunningMode):
    """Scuffing of steel or iron by the integral temperature. Both gears have the same safety."""

    key = "scuffing"
    fate = "scuff"
    code = "scuffing"
    consequence = "flanks will scuff"

    def applies(self, load: Load) -> bool:
        rubbing = self.running.rubbing
        lubrication = self.running.lubrication(load)
        seizes_instead = rubbing.seizing_limit(lubrication) is not None
        return bool(load._speed) and rubbing.rolls and lubrication.is_ferrous and not seizes_instead

    def strength(self, index: int, load: Load, sample: ContactSample) -> Scuffing:
        rubbing = self.running.rubbing
        state = self.running.state(load, sample)
        lubrication = self.running.lubrication(load)
        flash = rubbing.mean_flash(load, sample, state.friction)
        case = self.mesh.load_case
        meshes = max(*case.loadings_per_turn, 2 if any(case.is_idler) else 1)
        temperature = scuffing.integral_temperature(state.surroundings, flash, meshes)
        limit = _DRY_LIMIT
        if not lubrication.is_dry:
            limit = scuffing.scuffing_temperature(
                lubrication.oil, scuffing_stage(load), self._structure_factor
            )
        return Scuffing(
            safety=temperature_safety(limit, temperature),
            limit=limit,
            temperature=temperature,
            flash_temperature=flash,
            bulk_temperature=scuffing.bulk_temperature(state.surroundings, flash, meshes),
            unloaded_temperature=state.unloaded,
            pressure_velocity=None,
            basis=rubbing.scuffing_basis if lubrication.is_oil else "estimate",
        )

    @property
    def _structure_factor(self) -> float:
        """X_W, which is higher if both flanks are nitrided."""
        grades = [material.grade for material in self.running.materials]
        are_nitrided = all(
            isinstance(grade, Metal) and grade.family is endurance.NITRIDED for grade in grades
        )
        return _NITRIDED_STRUCTURE if are_nitrided else 1.0

    def margin(self, rating: Scuffing, required: float) -> float:
        assert rating.temperature is not None and rating.unloaded_temperature is not None
        highest = rating.limit / required
        return temperature_margin(highest, rating.temperature, rating.unloaded_temperature)

    def failure(self, gear: Any) -> str:
        return (
            f"the flanks will scuff. Their integral temperature is {gear.scuffing.temperature:.0f} °C,"
            f" and the limit is {gear.scuffing.limit:.0f}."
        )

    def advice(self, rating: Scuffing, load: Load) -> str:
        if not self.running.lubrication(load).is_oil:
            return "Run them in oil, or reduce the torque or the speed."
        return "Reduce the torque or the speed, or use more and smaller teeth, or a better or cooler oil."


class Seizure(RunningMode):
    """Seizure of a worm pair whose materials do not suit sliding. It has the key of scuffing."""

    key = "scuffing"
    fate = "seize"
    code = "seizure"
    consequence = "flanks will seize"
    torque_power = 2

    def applies(self, load: Load) -> bool:
        return bool(load._speed) and self._limit(load) is not None

    def _limit(self, load: Load) -> float | None:
        return self.running.rubbing.seizing_limit(self.running.lubrication(load))

    def strength(self, index: int, load: Load, sample: ContactSample) -> Scuffing:
        limit = self._limit(load)
        sliding_speed = self.running.method.sliding_speed(load)
        assert limit and sliding_speed
        pressure_velocity = sample.pressure * sliding_speed
        return Scuffing(
            safety=limit / pressure_velocity,
            limit=limit,
            temperature=None,
            flash_temperature=None,
            bulk_temperature=None,
            unloaded_temperature=None,
            pressure_velocity=pressure_velocity,
            basis="estimate",
        )

    def failure(self, gear: Any) -> str:
        return (
            "the flanks will seize. Their pressure times their sliding speed is"
            f" {gear.scuffing.pressure_velocity:.0f} MPa·m/s, and these materials take about"
            f" {gear.scuffing.limit:.0f}."
        )

    def advice(self, rating: Scuffing, load: Load) -> str:
        return "Run a steel worm on a bronze wheel, or reduce the speed."

    def cure(self, load: Load) -> Mapping[str, Any]:
        worm_role, wheel_role = self.mesh.gears
        worm_substance, _ = self.running.lubrication(load).substances
        of_worm = {} if worm_substance == "steel" else {f"{worm_role}.material": "case_hardened"}
        of_oil = {"load.lubricant": "mineral"} if load.lubricant == "dry" else {}
        return of_worm | {f"{wheel_role}.material": "bronze"} | of_oil
