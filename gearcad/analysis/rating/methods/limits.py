"""The stresses that a gear's root and flank endure, for its material, life, finish and oil.

For steel and iron these are the limits of ISO 6336-3 and -2, in MPa:

    root:   σ_FG = σ_Flim·Y_ST·Y_NT·Y_δrelT·Y_RrelT·Y_X·Y_M
    flank:  σ_HG = σ_Hlim·Z_NT·Z_W·Z_X·Z_L·Z_v·Z_R

σ_Flim and σ_Hlim are the material's endurance limits, and Y_ST is the stress correction factor of the
standard's test gear. The other factors allow for the life (NT), the notch sensitivity (δrelT), the
roughness (RrelT and R), the size (X), reversed bending (M), work hardening (W), the oil (L) and the
speed (v). Their formulas are in `standards.endurance`. Z_W and Z_X are not computed, and are 1 unless given.

ISO 6336 has no limits for the other materials, which are put into the same form with fewer factors:

- POM and PA66 follow VDI 2736, with that method's required safeties divided out of the limits.
- A bronze worm wheel is rated in the manner of ISO/TS 14521.
- Printed plastics, brass, aluminium and any other bronze gear get estimates that follow no standard.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.factors import RatingFactors
from gearcad.analysis.rating.methods.method import StressMethod
from gearcad.model.entries.synonyms import InterpretedWord
from gearcad.model.features import Gear
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import lubrication_of
from gearcad.model.strength.materials import Material
from gearcad.standards import endurance, grades, worms
from gearcad.standards.capacity.plastics import ToothHeating
from gearcad.standards.grades import (
    BEST_STEEL,
    STEEL,
    Bronze,
    Grade,
    HardnessLine,
    Metal,
    Plastic,
    PrintedPlastic,
    SoftMetal,
)
from gearcad.standards.stresses import SHARPEST_NOTCH

_THINNEST_OIL = 10.0  # mm²/s at 40 °C; dry metal gets the Z_L of this
_USUAL_ROOT_ROUGHNESS = 20.0  # Rz, in µm
_ROUGHNESS_RATIO = 8.0  # Rz over Ra of a flank
_TEST_GEAR_CORRECTION = 2.0  # Y_ST of ISO 6336
REVERSED_BENDING = 0.7  # Y_M of teeth that are bent both ways
_PLASTIC_FLANK_SAFETY = 1.4  # which VDI 2736 requires
_FIRST_YIELD = 1.6  # the pressure at which a line contact yields, in tensile strengths
_WORM_HOURS = 25_000.0  # the life for which a bronze's flank limit holds
_GREATEST_WORM_LIFE_FACTOR = 1.6

# Values of a result's `basis`.
_STATIC = "static estimate"
_FROM_BARS = "estimate from test bars"
BRONZE_ESTIMATE = "estimate"
WORM_WHEEL_SHEAR = "a worm wheel's shear"


class Limit(NamedTuple):
    """The stress that a root or a flank endures, in MPa. Both figures are None if it is unknown."""

    material: float | None  # σ_Flim or σ_Hlim
    value: float | None  # that times all its factors
    basis: str  # where it comes from


_UNKNOWN = Limit(None, None, "none")


class RatedMaterial(NamedTuple):
    """A gear's material as the user gave it, and the named grade that supplies the other figures."""

    given: Material
    grade: Grade | None

    @property
    def label(self) -> str:
        """The material's name in results and messages."""
        return self.given.name or ("the best steel" if self.grade else "its own figures")

    @property
    def is_plastic(self) -> bool:
        """Whether it is one of the named plastics, moulded or printed."""
        return isinstance(self.grade, Plastic | PrintedPlastic)

    @property
    def hardness(self) -> float:
        """The given hardness, the middle of its grade's range, or 0 if its limits depend on none."""
        usual = _middle_hardness(self.grade) if isinstance(self.grade, Metal) else 0.0
        return self.given.hardness or usual

    @property
    def mean_flank_roughness(self) -> float:
        """The flank's Ra in µm. A material that has no Rz counts as ground."""
        family = self.grade.family if isinstance(self.grade, Metal) else endurance.HARDENED
        return (self.given.flank_roughness or family.flank_roughness) / _ROUGHNESS_RATIO

    def metal_root_limit(self, grade: Metal) -> float:
        """Return σ_Flim in MPa: the given one, or that of ISO 6336-5."""
        return self.given.root_limit or self._at_hardness(grade.root)

    def metal_flank_limit(self, grade: Metal) -> float:
        """Return σ_Hlim in MPa: the given one, or that of ISO 6336-5."""
        return self.given.flank_limit or self._at_hardness(grade.flank)

    def _at_hardness(self, line: HardnessLine) -> float:
        return line.slope * self.hardness + line.intercept

    def notes(self, role: str) -> Iterator[str]:
        """Say what is assumed of the material, and where its limits are only estimates."""
        given, grade = self
        has_both_limits = given.root_limit and given.flank_limit
        lacks_hardness = not (given.hardness or has_both_limits)
        if isinstance(given.name, InterpretedWord):
            yield f"{role}: {given.name.note}"
        if grade is BEST_STEEL:
            yield f"{role}: it has no material, and is rated as the best case-hardened steel. Give material."
        elif grade is None and not has_both_limits:
            yield f"{role}: its material needs root_limit and flank_limit, or a name, for a safety."
        elif isinstance(grade, PrintedPlastic):
            yield (
                f"{role}: printed {given.name} has no fatigue data, so its safeties are a {_STATIC}, for a"
                " solid gear that is printed flat. One that runs for long needs about 3."
            )
        elif isinstance(grade, SoftMetal) and not has_both_limits:
            yield (
                f"{role}: no standard rates gears of {given.name}, so its safeties are an {_FROM_BARS} of"
                f" {grade.alloy}, for a long life. Wear is not rated, and is often what ends such a gear."
            )
        elif isinstance(grade, Metal) and grade.hardness and lacks_hardness:
            hardness = f"{_middle_hardness(grade):g} {grades.hardness_scale(self.label)}"
            yield f"{role}: a hardness of {hardness} is assumed. Give material.hardness."


def _middle_hardness(grade: Metal) -> float:
    """Return the middle of a grade's range of hardness, or 0 if its limits do not depend on one."""
    return sum(grade.hardness) / 2 if grade.hardness else 0.0


def rated_material(gear: Gear) -> RatedMaterial:
    """Return a gear's material, the one that its kind usually has, or else the best steel."""
    material = gear._material
    return RatedMaterial(material, material._grade) if material else best_steel()


@cache
def best_steel() -> RatedMaterial:
    """Return the material that stands in for an unknown one. What it cannot carry, nothing can."""
    return RatedMaterial(Material(youngs_modulus=STEEL.youngs_modulus), BEST_STEEL)


def load_cycles(mesh: PairGeometry, index: int, load: Load) -> float | None:
    """Return how often each tooth of a gear is loaded in its life, or None without a life and a speed."""
    if not (load.life and load._speed):
        return None
    teeth = (mesh.pinion, mesh.wheel)[index].count
    per_pinion_turn = mesh.load_case.loadings_per_turn[index] * mesh.pinion.count / teeth
    return 60 * load.life * load._speed * per_pinion_turn


def rated_cycles(mesh: PairGeometry, index: int, load: Load) -> float:
    """Return the cycles for which a limit is read: one for a peak, and a long life if they are not known."""
    return 1.0 if load._steady else load_cycles(mesh, index, load) or endurance.LONG_LIFE


def is_bent_both_ways(mesh: PairGeometry, index: int, load: Load) -> bool:
    """Say whether a root's fatigue limit is that of reversed bending. A static limit never is."""
    return (load.reversing or mesh.load_case.is_idler[index]) and not load._steady


class MaterialLimits:
    """The limits of the pinion (`index` 0) or the wheel (1) of a mesh.

    `materials` are those of both gears, since the oil film depends on both flanks. A plastic needs its
    `temperatures`.
    """

    def __init__(
        self,
        method: StressMethod,
        index: int,
        load: Load,
        materials: list[RatedMaterial],
        temperatures: ToothHeating | None,
    ) -> None:
        self.method = method
        self.index = index
        self.load = load
        self.materials = materials
        self.material = materials[index]
        self._rated_cycles = rated_cycles(method.mesh, index, load)
        self._knows_life = bool(load._steady or (load.life and load._speed))
        self._temperatures = temperatures

    def _plastic_temperatures(self, grade: Plastic) -> ToothHeating:
        """Return the temperatures in °C, up to that at which the curves end. A hotter tooth fails by heat."""
        assert self._temperatures is not None
        return ToothHeating(*(min(each, grade.highest_temperature) for each in self._temperatures))

    def root(self, factors: RatingFactors) -> Limit:
        """Return the root's limit σ_FG, and record its factors."""
        given, grade = self.material
        if isinstance(grade, Metal):
            basis = "ISO 6336-5"
            material_limit = self.material.metal_root_limit(grade)
            factor = factors.take("Y_ST", _TEST_GEAR_CORRECTION)
            factor *= self._metal_root_factor(grade.family, factors)
        elif isinstance(grade, Plastic):
            basis = "VDI 2736"
            material_limit = grade.root(self._plastic_temperatures(grade).root, self._rated_cycles)
            # The method's Y_ST of 2 cancels against the safety of 2 that it requires.
            factor = factors.take("Y_ST", 1.0)
        elif isinstance(grade, PrintedPlastic):
            basis = _STATIC
            material_limit = grade.tensile_strength
            factor = factors.take("Y_ST", 1.0)
        elif isinstance(grade, SoftMetal):
            basis = _FROM_BARS
            material_limit = grade.pulsating_strength / _TEST_GEAR_CORRECTION
            factor = factors.take("Y_ST", _TEST_GEAR_CORRECTION) * factors.assume("Y_NT")
        elif isinstance(grade, Bronze):
            is_worm_wheel = self.method.is_sheared(self.index)
            basis = WORM_WHEEL_SHEAR if is_worm_wheel else BRONZE_ESTIMATE
            material_limit = grade.shear
            # By von Mises, a tooth in bending endures √3 times the limit in shear.
            factor = factors.take("Y_ST", 1.0 if is_worm_wheel else math.sqrt(3))
        elif given.root_limit:
            basis = "given"
            material_limit = given.root_limit
            factor = factors.take("Y_ST", _TEST_GEAR_CORRECTION) * factors.assume("Y_NT")
        else:
            return _UNKNOWN
        material_limit = given.root_limit or material_limit
        if is_bent_both_ways(self.method.mesh, self.index, self.load):
            factor *= factors.take("Y_M", REVERSED_BENDING)
        else:
            factor *= factors.assume("Y_M")
        return Limit(material_limit, material_limit * factor, basis)

    def flank(self, factors: RatingFactors, curvature: float) -> Limit:
        """Return the flank's limit σ_HG, and record its factors.

        `curvature` is the relative curvature of the two flanks, in 1/mm.
        """
        given, grade = self.material
        if isinstance(grade, Metal):
            basis = "ISO 6336-5"
            material_limit = self.material.metal_flank_limit(grade)
            factor = self._metal_flank_factor(grade.family, factors, curvature)
        elif isinstance(grade, Plastic):
            basis = "VDI 2736"
            celsius = self._plastic_temperatures(grade).flank
            material_limit = endurance.plastic_flank_limit(celsius, self._rated_cycles)
            # The limit allows for the life already, so Z_NT is free to hold the required safety.
            factor = factors.take("Z_NT", 1 / _PLASTIC_FLANK_SAFETY)
        elif isinstance(grade, PrintedPlastic):
            basis = _STATIC
            material_limit = _FIRST_YIELD * grade.tensile_strength
            factor = 1.0
        elif isinstance(grade, SoftMetal):
            basis = _FROM_BARS
            material_limit = _FIRST_YIELD * grade.pulsating_strength
            factor = factors.assume("Z_NT")
        elif isinstance(grade, Bronze):
            is_worm_wheel = self.method.is_sheared(self.index)
            basis = "a worm wheel's pitting" if is_worm_wheel else BRONZE_ESTIMATE
            material_limit = grade.flank
            factor = self._worm_wheel_factor(factors) if is_worm_wheel else factors.assume("Z_NT")
        elif given.flank_limit:
            basis = "given"
            material_limit = given.flank_limit
            factor = factors.assume("Z_NT")
        else:
            return _UNKNOWN
        material_limit = given.flank_limit or material_limit
        return Limit(material_limit, material_limit * factor, basis)

    def _metal_root_factor(self, family: endurance.MetalFamily, factors: RatingFactors) -> float:
        """Return Y_NT·Y_δrelT·Y_RrelT·Y_X. The last three fade to 1 as the life falls to a static one."""
        fatigue_share = family.root_life.fatigue_share(self._rated_cycles)
        given_roughness = self.material.given.root_roughness
        notch_parameter = min(
            self.method.sections[self.index].notch_parameter.item(), SHARPEST_NOTCH
        )
        life_factor = family.root_life.factor(self._rated_cycles)
        notch_factor = family.notch_factor(notch_parameter)
        surface_factor = family.roughness_factor(given_roughness or _USUAL_ROOT_ROUGHNESS)
        size_factor = family.size_factor(self.method.mesh.module)
        return (
            factors.take("Y_NT", life_factor, is_assumed=not self._knows_life)
            * factors.take("Y_deltarelT", notch_factor**fatigue_share)
            * factors.take("Y_RrelT", surface_factor**fatigue_share, is_assumed=not given_roughness)
            * factors.take("Y_X", size_factor**fatigue_share)
        )

    def _metal_flank_factor(
        self, family: endurance.MetalFamily, factors: RatingFactors, curvature: float
    ) -> float:
        """Return Z_NT·Z_W·Z_X·Z_L·Z_v·Z_R.

        The last three are the oil film's. They follow from the lower σ_Hlim and the mean roughness of the
        gears that are steel or iron, and fade to 1 as the life falls to a static one. Beyond the standard,
        they fade too as the flanks slide more than they roll.
        """
        life_factor = family.flank_life.factor(self._rated_cycles)
        factor = factors.take("Z_NT", life_factor, is_assumed=not self._knows_life)
        factor *= factors.assume("Z_W") * factors.assume("Z_X")
        if not self.method.rolling:
            return factor

        flank_limits = []
        roughnesses = []  # Rz, in µm
        is_roughness_assumed = False
        for material in self.materials:
            given, grade = material
            if isinstance(grade, Metal):
                flank_limits.append(material.metal_flank_limit(grade))
                roughnesses.append(given.flank_roughness or grade.family.flank_roughness)
                is_roughness_assumed |= not given.flank_roughness
        lower_limit = min(flank_limits)
        mean_roughness = sum(roughnesses) / len(roughnesses)
        lubrication = lubrication_of(self.load, self.method.mesh.gears.values())
        is_bare = lubrication.is_dry and not lubrication.plastic_names
        viscosity = _THINNEST_OIL if is_bare else self.load.viscosity
        velocity = self.method.velocity(self.load)

        lubricant_factor = endurance.lubricant_factor(
            lower_limit, viscosity or lubrication.oil.grade
        )
        velocity_factor = endurance.velocity_factor(lower_limit, velocity) if velocity else 1.0
        roughness_factor = endurance.flank_roughness_factor(lower_limit, mean_roughness, curvature)
        share = self.method.rolling * family.flank_life.fatigue_share(self._rated_cycles)
        return (
            factor
            * factors.take("Z_L", lubricant_factor**share, is_assumed=not viscosity)
            * factors.take("Z_v", velocity_factor**share, is_assumed=not velocity)
            * factors.take("Z_R", roughness_factor**share, is_assumed=is_roughness_assumed)
        )

    def _worm_wheel_factor(self, factors: RatingFactors) -> float:
        """Return Z_NT·Z_v·Z_s·Z_u·Z_oil of a bronze worm wheel's flank, by ISO/TS 14521.

        Z_NT = (25,000/L_h)^(1/6), up to 1.6, with the life L_h in hours. Z_v = √(5/(4 + v_g)), with the
        sliding speed v_g in m/s. The others are for the size, the ratio and the oil.
        """
        load = self.load
        mesh = self.method.mesh
        life_factor = _GREATEST_WORM_LIFE_FACTOR if load._steady else 1.0
        if load.life and load._speed and not load._steady:
            life_factor = min((_WORM_HOURS / load.life) ** (1 / 6), _GREATEST_WORM_LIFE_FACTOR)
        sliding_speed = self.method.sliding_speed(load)
        velocity_factor = math.sqrt(5 / (4 + sliding_speed)) if sliding_speed else 1.0
        base_oil = lubrication_of(load, mesh.gears.values()).oil.base
        return (
            factors.take("Z_NT", life_factor, is_assumed=not self._knows_life)
            * factors.take("Z_v", velocity_factor, is_assumed=not sliding_speed)
            * factors.take("Z_s", worms.size_factor(mesh.nominal_distance))
            * factors.take("Z_u", worms.ratio_factor(mesh.wheel.count / mesh.pinion.count))
            * factors.take("Z_oil", base_oil.worm_flank_factor, is_assumed=not load.lubricant)
        )
