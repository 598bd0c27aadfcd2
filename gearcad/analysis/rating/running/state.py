"""The steady state of a running mesh: its friction, its loss, and its temperatures in °C."""

from typing import NamedTuple

from gearcad.analysis.load.loading import Loading
from gearcad.analysis.load.sliding import loss_factor
from gearcad.analysis.rating.methods.limits import RatedMaterial
from gearcad.analysis.rating.methods.method import ContactSample, StressMethod
from gearcad.analysis.rating.running.rubbing import Rubbing
from gearcad.analysis.results.running import Losses
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import Lubrication, lubrication_of
from gearcad.standards.capacity import plastics
from gearcad.standards.capacity.plastics import ToothHeating

USUAL_OIL_RISE = 50.0  # kelvin over ambient, where nothing is known of the housing
_HOTTEST_OIL = 250.0  # its viscosity is taken as level beyond this
_BALANCE_STEPS = 5  # the friction changes so little with the heat that these settle it


class RunningState(NamedTuple):
    """A mesh that has warmed up."""

    friction: float
    watts: float  # the loss that heats it
    surroundings: float  # the temperature of the oil or the air about the teeth
    unloaded: float  # what that would be without the loss


class Running:
    """One mesh with its materials, which can be run under any load."""

    def __init__(self, method: StressMethod, materials: list[RatedMaterial]) -> None:
        self.method = method
        self.mesh = method.mesh
        self.materials = materials
        self.rubbing: Rubbing = (type(self.mesh).rubbing or Rubbing)(method)
        self._last: tuple[Load, ContactSample, RunningState] | None = None

    def lubrication(self, load: Load) -> Lubrication:
        return lubrication_of(load, self.mesh.gears.values())

    def knows_friction(self, load: Load) -> bool:
        """Say whether the load has what the friction follows from."""
        is_given = load.friction is not None
        return is_given or bool(load.speed) or self.rubbing.knows_friction_at_no_speed

    def housing_area(self, load: Load) -> float | None:
        """Return the area in m² against which the heat is balanced, or None if it is not."""
        if load.oil_temperature is not None or not load.speed:
            return None
        lubrication = self.lubrication(load)
        runs_in_air = lubrication.plastic_names and not lubrication.is_oil
        return load.housing_area if runs_in_air else self.rubbing.housing_area(load)

    def state(self, load: Load, sample: ContactSample) -> RunningState:
        """Return the state under a load. The last is kept, as every way to fail asks for it."""
        if self._last is None or self._last[0] is not load or self._last[1] is not sample:
            self._last = load, sample, self._balanced(load._steady or load, sample)
        return self._last[2]

    def _balanced(self, load: Load, sample: ContactSample) -> RunningState:
        """Balance the loss, which changes with the oil's temperature, against what the housing sheds."""
        lubrication = self.lubrication(load)
        area = self.housing_area(load)
        unloaded = self._unloaded_temperature(load, lubrication, has_housing=bool(area))
        surroundings = unloaded
        for _ in range(_BALANCE_STEPS if area else 1):
            friction = self._friction(load, sample, lubrication, min(surroundings, _HOTTEST_OIL))
            heating_factor = self.rubbing.heating_loss_factor(sample)
            efficiency, _ = self.rubbing.efficiencies(friction, heating_factor)
            watts = 1000 * (load._power or 0.0) * (1 - efficiency)
            if area:
                of_all_meshes = (
                    watts * self._meshes_in_housing * plastics.duty_factor(load.duty_cycle)
                )
                surroundings = unloaded + of_all_meshes / (
                    area * self.rubbing.housing_conductance(load)
                )
        return RunningState(friction, watts, surroundings, unloaded)

    def _unloaded_temperature(
        self, load: Load, lubrication: Lubrication, has_housing: bool
    ) -> float:
        if load.oil_temperature is not None:
            return load.oil_temperature
        is_in_air = lubrication.is_dry or (lubrication.plastic_names and not lubrication.is_oil)
        if has_housing or is_in_air or not load.speed:
            return load.ambient_temperature
        return load.ambient_temperature + USUAL_OIL_RISE

    def _friction(
        self, load: Load, sample: ContactSample, lubrication: Lubrication, celsius: float
    ) -> float:
        if load.friction is not None:
            return load.friction
        if not self.knows_friction(load):
            return 0.0
        return lubrication.steady_friction or self.rubbing.oiled_friction(
            load, sample, lubrication, celsius
        )

    @property
    def _meshes_in_housing(self) -> int:
        """How many meshes heat the housing. An idler's other mesh is taken to lose as much as this one."""
        case = self.mesh.load_case
        return max(case.loadings_per_turn) * (2 if any(case.is_idler) else 1)

    def tooth_temperatures(self, index: int, load: Load, sample: ContactSample) -> ToothHeating:
        """Return the temperatures of a gear's flank and root. Only a plastic is hotter than its oil."""
        if given := self.materials[index].given.temperature:
            return ToothHeating(given, given)
        state = self.state(load, sample)
        lubrication = self.lubrication(load)
        velocity = self.method.velocity(load)
        if lubrication.substances[index] != "plastic" or lubrication.is_oil or not velocity:
            return ToothHeating(state.surroundings, state.surroundings)
        case = self.mesh.load_case
        watts = state.watts * case.loadings_per_turn[index] * plastics.duty_factor(load.duty_cycle)
        heating = plastics.tooth_heating(
            watts,
            self.method.width,
            self.rubbing.heated_teeth(index),
            velocity,
            self.mesh.module,
            on_metal=len(lubrication.plastic_names) == 1,
        )
        # An idler's other mesh works on its other flanks, and warms the body of the tooth.
        body = state.surroundings + (heating.root if case.is_idler[index] else 0.0)
        return ToothHeating(flank=body + heating.flank, root=body + heating.root)

    def losses(self, loading: Loading, sample: ContactSample) -> Losses | None:
        """Return the losses under the nominal load, or None if the friction is not known."""
        load = loading.load
        if not self.knows_friction(load):
            return None
        state = self.state(load, sample)
        lubrication = self.lubrication(load)
        factor = loss_factor(loading.through_pitch)
        efficiency, reverse_efficiency = self.rubbing.efficiencies(state.friction, factor)
        has_oil = load.speed and lubrication.is_oil
        celsius = min(state.surroundings, _HOTTEST_OIL)
        return Losses(
            power=load._power and load._power * (1 - efficiency),
            efficiency=efficiency,
            reverse_efficiency=reverse_efficiency,
            friction=state.friction,
            loss_factor=factor,
            power_by_formula=state.watts / 1000
            if load.speed and self.rubbing.has_formula
            else None,
            lubricant=lubrication.lubricant,
            oil_temperature=state.surroundings if has_oil else None,
            oil_viscosity=lubrication.oil.kinematic_viscosity(celsius) if has_oil else None,
        )
