"""The steady state of a running mesh: its friction, its loss, and its temperatures in °C."""

from functools import cached_property
from typing import NamedTuple

from gearcad.analysis.load.loading import Loading
from gearcad.analysis.load.sliding import loss_factor
from gearcad.analysis.pairs.geometry import PairGeometry, geometry_of
from gearcad.analysis.rating.methods.limits import RatedMaterial, rated_material
from gearcad.analysis.rating.methods.local import LocalMethod
from gearcad.analysis.rating.methods.method import ContactSample, StressMethod
from gearcad.analysis.rating.running.rubbing import Rubbing
from gearcad.analysis.results.running import Losses
from gearcad.model.features import Gear
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import Lubrication, lubrication_of
from gearcad.standards import worms
from gearcad.standards.capacity import plastics
from gearcad.standards.capacity.plastics import ToothHeating

USUAL_OIL_RISE = 50.0  # kelvin over ambient, where nothing is known of the housing
_RACK_RADIUS = 10  # times its pinion's, where a formula needs a centre distance
_MOST_HOUSED_RACK = 3  # turns of its pinion; a longer rack lies too far away to shed more heat
_HOTTEST_OIL = 250.0  # its viscosity is taken as level beyond this
_BALANCE_STEPS = 5  # the friction changes so little with the heat that these settle it


class RunningState(NamedTuple):
    """A mesh that has warmed up."""

    friction: float
    watts: float  # the loss that heats it
    surroundings: float  # the temperature of the oil or the air about the teeth
    unloaded: float  # what that would be without the loss


class _HeatSource(NamedTuple):
    """One mesh in a housing, with the load on its pinion."""

    running: "Running"
    load: Load
    sample: ContactSample

    def watts_at(self, celsius: float) -> float:
        """Return its loss, with that of every mesh like it, as of each planet."""
        running, load, sample = self
        copies = max(running.mesh.load_case.loadings_per_turn)
        return copies * running.watts(load, sample, running.friction(load, sample, celsius))


def stress_method_of(mesh: PairGeometry) -> StressMethod:
    """Return the method that a pair names for its stresses, or else that of the loaded contact."""
    method: StressMethod = (type(mesh).stress_method or LocalMethod)(mesh)
    return method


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
        return is_given or bool(load._speed) or self.rubbing.knows_friction_at_no_speed

    @cached_property
    def size(self) -> float:
        """The sum of both pitch radii in mm, which stands for the centre distance on any pair."""
        pinion, wheel = self.mesh.pinion, self.mesh.wheel
        is_rack = not wheel.diameter(1.0)
        return pinion.pitch_radius + (
            _RACK_RADIUS * pinion.pitch_radius if is_rack else wheel.pitch_radius
        )

    @property
    def _housed_size(self) -> float:
        """The `size` for which a housing is assumed. A rack counts as a wheel with as many teeth."""
        pinion, wheel = self.mesh.pinion, self.mesh.wheel
        if wheel.diameter(1.0):
            return self.size
        return pinion.pitch_radius * (1 + min(wheel.count / pinion.count, _MOST_HOUSED_RACK))

    def housing_area(self, load: Load) -> float | None:
        """Return the area in m² against which the heat is balanced, or None if it is not.

        Unless one is given, oiled metal gears are taken to be cooled as they need, and plastics that have
        no oil to run in the open.
        """
        if load.oil_temperature is not None or not load._speed:
            return None
        if load.housing_area:
            return load.housing_area
        lubrication = lubrication_of(load, self._gears_in_housing)
        has_plastic = bool(lubrication.plastic_names)
        if has_plastic and not lubrication.is_oil:
            return None
        if has_plastic or not lubrication.is_oil or self.rubbing.has_housing:
            return worms.usual_housing_area(
                max(running._housed_size for running in self._in_housing)
            )
        return None

    @cached_property
    def _in_housing(self) -> list["Running"]:
        """Every mesh of the drive, this one among them."""
        pair = self.mesh.pair
        runnings = []
        for other in pair._cached("in one housing", lambda: [pair]):
            mesh = geometry_of(other)
            materials = [rated_material(gear) for gear in mesh.gears.values()]
            runnings.append(self if other is pair else Running(stress_method_of(mesh), materials))
        return runnings

    @property
    def _gears_in_housing(self) -> list[Gear]:
        return [gear for running in self._in_housing for gear in running.mesh.gears.values()]

    def state(self, load: Load, sample: ContactSample) -> RunningState:
        """Return the state under a load. The last is kept, as every way to fail asks for it."""
        if self._last is None or self._last[0] is not load or self._last[1] is not sample:
            self._last = load, sample, self._balanced(load._steady or load, sample)
        return self._last[2]

    def _balanced(self, load: Load, sample: ContactSample) -> RunningState:
        """Balance the loss, which changes with the oil's temperature, against what the housing sheds."""
        area = self.housing_area(load)
        unloaded = self._unloaded_temperature(load, has_housing=bool(area))
        surroundings = unloaded
        if area:
            sources = self._heat_sources(load, sample)
            conductance = area * self.rubbing.housing_conductance(load)
            for _ in range(_BALANCE_STEPS):
                watts = sum(source.watts_at(surroundings) for source in sources)
                surroundings = (
                    unloaded + watts * plastics.duty_factor(load.duty_cycle) / conductance
                )
        friction = self.friction(load, sample, surroundings)
        return RunningState(friction, self.watts(load, sample, friction), surroundings, unloaded)

    def _heat_sources(self, load: Load, sample: ContactSample) -> list[_HeatSource]:
        """Return the meshes that heat the housing. Several are all sampled alike, to get one temperature."""
        if len(self._in_housing) == 1:
            return [_HeatSource(self, load, sample)]
        this_case = self.mesh.load_case
        sources = []
        for running in self._in_housing:
            case = running.mesh.load_case
            on_pinion = load._geared(case.torque / this_case.torque, case.speed / this_case.speed)
            sources.append(_HeatSource(running, on_pinion, running.rubbing.rough_sample(on_pinion)))
        return sources

    def _unloaded_temperature(self, load: Load, has_housing: bool) -> float:
        if load.oil_temperature is not None:
            return load.oil_temperature
        if has_housing or not (load._speed and self.lubrication(load).is_oil):
            return load.ambient_temperature
        return load.ambient_temperature + USUAL_OIL_RISE

    def friction(self, load: Load, sample: ContactSample, celsius: float) -> float:
        """Return the coefficient of friction with any oil at this temperature, or 0 if it is not known."""
        if load.friction is not None:
            return load.friction
        if not self.knows_friction(load):
            return 0.0
        lubrication = self.lubrication(load)
        return lubrication.steady_friction or self.rubbing.oiled_friction(
            load, sample, lubrication, min(celsius, _HOTTEST_OIL)
        )

    def watts(self, load: Load, sample: ContactSample, friction: float) -> float:
        """Return the loss that heats the mesh."""
        efficiency, _ = self.rubbing.efficiencies(
            friction, self.rubbing.heating_loss_factor(sample)
        )
        return 1000 * (load._power or 0.0) * (1 - efficiency)

    def tooth_temperatures(self, index: int, load: Load, sample: ContactSample) -> ToothHeating:
        """Return the temperatures of a gear's flank and root. Only a plastic is hotter than its oil."""
        given = self.materials[index].given.temperature
        return ToothHeating(given, given) if given else self.heated_tooth(index, load, sample)

    def heated_tooth(self, index: int, load: Load, sample: ContactSample) -> ToothHeating:
        """Return the same as they are worked out, even if the material gives a temperature."""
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
        has_oil = load._speed and lubrication.is_oil
        celsius = min(state.surroundings, _HOTTEST_OIL)
        return Losses(
            power=load._power and load._power * (1 - efficiency),
            efficiency=efficiency,
            reverse_efficiency=reverse_efficiency,
            friction=state.friction,
            loss_factor=factor,
            power_by_formula=state.watts / 1000
            if load._speed and self.rubbing.has_formula
            else None,
            lubricant=lubrication.lubricant,
            oil_temperature=state.surroundings if has_oil else None,
            oil_viscosity=lubrication.oil.kinematic_viscosity(celsius) if has_oil else None,
        )
