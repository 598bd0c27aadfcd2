"""A plastic tooth that softens, or an oil that gets too hot in its housing."""

from typing import Any

from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.running.mode import RunningMode, temperature_margin, temperature_safety
from gearcad.analysis.results.running import Temperature
from gearcad.model.parameters import given_values
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import Lubrication
from gearcad.standards.grades import Plastic, PrintedPlastic

_HOTTEST_DRY_METAL = 150.0  # °C; beyond it a hardened steel starts to temper
_OF_THE_HOUSING = "the housing's heat balance"


def highest_sump_temperature(lubrication: Lubrication) -> float:
    """Return the temperature in °C that the inside of a housing may keep for long."""
    return _HOTTEST_DRY_METAL if lubrication.is_dry else lubrication.oil.base.highest_temperature


class Overheating(RunningMode):
    """A plastic gear is held against its own limit, and a metal gear in a housing against its oil's."""

    key = "temperature"
    fate = "overheat"
    code = "overheated"
    consequence = "drive will overheat"

    @classmethod
    def subject(cls) -> str:
        return "heat"

    def applies(self, load: Load) -> bool:
        return any(self._limit(index, load) for index in (0, 1))

    def _limit(self, index: int, load: Load) -> float | None:
        """Return a gear's highest temperature in °C, or None if nothing is known of its heat."""
        grade = self.running.materials[index].grade
        if isinstance(grade, Plastic | PrintedPlastic):
            says_of_heat = given_values(load).keys() & {"ambient_temperature", "oil_temperature"}
            return grade.highest_temperature if load._speed or says_of_heat else None
        if self.running.housing_area(load):
            return highest_sump_temperature(self.running.lubrication(load))
        return None

    def strength(self, index: int, load: Load, sample: ContactSample) -> Temperature | None:
        limit = self._limit(index, load)
        if limit is None:
            return None
        material = self.running.materials[index]
        given = material.given
        temperatures = self.running.tooth_temperatures(index, load, sample)
        basis = _OF_THE_HOUSING
        if material.is_plastic:
            basis = "given" if given.temperature else "VDI 2736"
        return Temperature(
            safety=temperature_safety(limit, temperatures.flank),
            limit=float(limit),
            flank=temperatures.flank,
            root=temperatures.root,
            unloaded_temperature=given.temperature or self.running.state(load, sample).unloaded,
            basis=basis,
        )

    def margin(self, rating: Temperature, required: float) -> float:
        return temperature_margin(rating.limit, rating.flank, rating.unloaded_temperature)

    def failure(self, gear: Any) -> str:
        rating = gear.temperature
        if rating.basis == _OF_THE_HOUSING:
            return (
                f"the inside of the housing reaches {rating.flank:.0f} °C, and may keep"
                f" {rating.limit:.0f} with this lubricant."
            )
        return (
            f"the flanks reach {rating.flank:.0f} °C, and the limit for {gear.material} is"
            f" {rating.limit:.0f}."
        )

    def advice(self, rating: Temperature, load: Load) -> str:
        if rating.unloaded_temperature >= rating.limit:
            key = "ambient_temperature" if load.oil_temperature is None else "oil_temperature"
            return f"It is too hot without any load. Lower the {key}, or use another material."
        if rating.basis == _OF_THE_HOUSING:
            return (
                "Reduce the power or the duty_cycle, use a larger housing_area, or cool the oil and"
                " give its oil_temperature."
            )
        lubricate = " lubricate them," if self.running.lubrication(load).is_dry else ""
        return f"Reduce the power or the duty_cycle,{lubricate} or use larger gears."
