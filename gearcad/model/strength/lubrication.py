"""What lies between two flanks, once all that a load leaves out has been assumed."""

from collections.abc import Iterable
from typing import NamedTuple

from gearcad.model.features import Gear
from gearcad.model.strength.load import Load
from gearcad.standards import worms
from gearcad.standards.capacity import plastics
from gearcad.standards.capacity.lubricants import BASE_OILS, FRICTION_AT_REST, USUAL_VISCOSITY, Oil
from gearcad.standards.grades import Bronze, Metal, SoftMetal

USUAL_SLIDING_FRICTION = 0.05  # of an oiled worm whose speed is not known
SOFT_MODULUS = 20_000.0  # MPa; a softer material counts as a plastic
_STEEL_MODULUS = 180_000.0  # a stiffer material that has no name counts as a steel
_DRY_METAL_FRICTION = 0.3
_ANY_LOAD = Load(torque=1)
# The friction of flanks that mostly slide, over that of steel on bronze.
_UNLIKE_METALS = 1.33
_LIKE_METALS = 2.0


def substance_of(gear: Gear, load: Load) -> str:
    """Return "plastic", "steel", "iron", "bronze", "brass", "aluminium" or, for any other, "metal"."""
    material = gear._material
    name = (material and material.name) or ""
    grade = material._grade if material else None
    if isinstance(grade, Metal):
        return "iron" if name.endswith("iron") else "steel"
    if isinstance(grade, Bronze):
        return "bronze"
    if isinstance(grade, SoftMetal):
        return str(name)
    modulus = load._elastic(gear).youngs_modulus
    if grade or modulus < SOFT_MODULUS:
        return "plastic"
    return "steel" if modulus > _STEEL_MODULUS else "metal"


def lubricant_of(load: Load, gears: Iterable[Gear]) -> str:
    """Return the load's lubricant. Without a word on oil, plastics run dry and metals in mineral oil."""
    if load.lubricant:
        return load.lubricant
    speaks_of_oil = load.viscosity or load.oil_temperature is not None
    has_plastic = any(substance_of(gear, load) == "plastic" for gear in gears)
    return "dry" if has_plastic and not speaks_of_oil else "mineral"


class Lubrication(NamedTuple):
    """The lubricant of one mesh, and what its two gears are made of."""

    lubricant: str
    oil: Oil  # a grease's base oil; it means nothing on dry gears
    substances: tuple[str, ...]
    plastic_names: tuple[str, ...]  # of the gears that are plastic

    @property
    def is_oil(self) -> bool:
        return self.lubricant in BASE_OILS

    @property
    def is_dry(self) -> bool:
        return self.lubricant == "dry"

    @property
    def is_ferrous(self) -> bool:
        """Whether both gears are of steel or iron, which can weld to each other."""
        return set(self.substances) <= {"steel", "iron"}

    @property
    def steady_friction(self) -> float | None:
        """The coefficient of friction where no load or speed changes it: on plastics, and on dry metal."""
        if not self.plastic_names:
            return _DRY_METAL_FRICTION if self.is_dry else None
        if self.is_dry:
            return plastics.dry_friction(list(self.plastic_names))
        return plastics.OILED_FRICTION if self.is_oil else plastics.GREASED_FRICTION

    @property
    def friction_at_rest(self) -> float:
        """The coefficient that holds flanks which stand still."""
        return self.steady_friction or FRICTION_AT_REST * self.oil.base.worm_friction_factor

    def sliding_friction(self, sliding_speed: float | None) -> float:
        """Return the coefficient on flanks that mostly slide, as a worm's do, at a speed in m/s."""
        if self.steady_friction:
            return self.steady_friction
        if sliding_speed is None:
            return USUAL_SLIDING_FRICTION
        first, second = self.substances
        material_factor = 1.0 if "bronze" in self.substances else _UNLIKE_METALS
        if first == second and first != "iron":
            material_factor = _LIKE_METALS
        on_bronze = worms.sliding_friction(sliding_speed) * self.oil.base.worm_friction_factor
        return min(material_factor * on_bronze, self.friction_at_rest)

    def __str__(self) -> str:
        if not self.is_oil:
            return self.lubricant
        return f"{self.lubricant} oil of {self.oil.grade:g} mm²/s"


def lubrication_of(load: Load | None, gears: Iterable[Gear]) -> Lubrication:
    """Return the lubrication of two gears in mesh."""
    load = load or _ANY_LOAD
    gears = list(gears)
    lubricant = lubricant_of(load, gears)
    base_oil = BASE_OILS.get(lubricant, BASE_OILS["mineral"])
    substances = tuple(substance_of(gear, load) for gear in gears)
    plastic_names = [
        (gear._material and gear._material.name) or "unnamed"
        for gear, substance in zip(gears, substances, strict=True)
        if substance == "plastic"
    ]
    oil = Oil(base_oil, load.viscosity or USUAL_VISCOSITY)
    return Lubrication(lubricant, oil, substances, tuple(plastic_names))
