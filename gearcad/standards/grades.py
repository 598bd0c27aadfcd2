"""The named materials. The manual's page on strength has their sources. Stresses are MPa."""

from collections.abc import Callable
from typing import NamedTuple

from gearcad.standards import endurance
from gearcad.standards.endurance import MetalFamily


class ElasticConstants(NamedTuple):
    """The elastic constants of an isotropic material: Young's modulus E in MPa, and Poisson's ratio ν."""

    youngs_modulus: float
    poisson_ratio: float

    @property
    def plane_modulus(self) -> float:
        """The modulus in plane strain, E/(1 − ν²), in MPa."""
        return self.youngs_modulus / (1 - self.poisson_ratio**2)


class HardnessLine(NamedTuple):
    """A fatigue limit that is slope × hardness + intercept, in MPa."""

    slope: float
    intercept: float


class Metal(NamedTuple):
    """A steel or iron of ISO 6336-5, table 1, at quality MQ."""

    elastic: ElasticConstants
    family: MetalFamily
    flank: HardnessLine  # σ_Hlim
    root: HardnessLine  # σ_Flim
    hardness: tuple[float, float] | None = None  # its range, if the limits depend on it


class Bronze(NamedTuple):
    """A bronze, whose limits are those of a worm wheel."""

    elastic: ElasticConstants
    flank: float  # the limit of the mean contact pressure
    shear: float  # the limit of the shear stress across the root


class Plastic(NamedTuple):
    """A thermoplastic that VDI 2736 rates."""

    elastic: ElasticConstants
    root: Callable[[float, float], float]  # gives σ_FlimN from the temperature and the cycles
    highest_temperature: float  # the highest temperature that it is rated at, in °C


class PrintedPlastic(NamedTuple):
    """A 3D-printed plastic, which is rated for a static load alone."""

    elastic: ElasticConstants
    tensile_strength: float  # the low end of makers' figures, along the layers
    highest_temperature: float  # at which it starts to soften, in °C


class SoftMetal(NamedTuple):
    """A metal that no standard rates for gears. Its limits are estimated from those of test bars."""

    elastic: ElasticConstants
    alloy: str
    tensile_strength: float
    fatigue_strength: float  # the amplitude of a fully reversed stress, for a long life

    @property
    def pulsating_strength(self) -> float:
        """Return the peak of a stress from zero that it endures, by Goodman's line."""
        return 2 / (1 / self.fatigue_strength + 1 / self.tensile_strength)


Grade = Metal | Bronze | SoftMetal | Plastic | PrintedPlastic


def _constant(limit: float) -> HardnessLine:
    return HardnessLine(slope=0, intercept=limit)


STEEL = ElasticConstants(youngs_modulus=206_000.0, poisson_ratio=0.3)
BEST_STEEL = Metal(STEEL, endurance.FLAWLESS, flank=_constant(1500), root=_constant(500))
GRADES: dict[str, Grade] = {
    "case_hardened": Metal(STEEL, endurance.HARDENED, flank=_constant(1500), root=_constant(425)),
    "nitriding_steel": Metal(STEEL, endurance.NITRIDED, flank=_constant(1250), root=_constant(420)),
    "nitrided": Metal(STEEL, endurance.NITRIDED, flank=_constant(998), root=_constant(363)),
    "induction_hardened": Metal(
        STEEL,
        endurance.HARDENED,
        flank=HardnessLine(0.541, 882),
        root=HardnessLine(0.138, 290),
        hardness=(500, 570),
    ),
    "through_hardened": Metal(
        STEEL,
        endurance.TEMPERED,
        flank=HardnessLine(1.313, 373),
        root=HardnessLine(0.425, 187),
        hardness=(200, 360),
    ),
    "carbon_steel": Metal(
        STEEL,
        endurance.TEMPERED,
        flank=HardnessLine(0.925, 360),
        root=HardnessLine(0.24, 163),
        hardness=(135, 210),
    ),
    "normalized": Metal(
        STEEL,
        endurance.NORMALIZED,
        flank=HardnessLine(1, 190),
        root=HardnessLine(0.455, 69),
        hardness=(110, 210),
    ),
    "nodular_iron": Metal(
        ElasticConstants(170_000.0, 0.3),
        endurance.IRON,
        flank=HardnessLine(1.434, 211),
        root=HardnessLine(0.35, 119),
        hardness=(175, 300),
    ),
    "grey_iron": Metal(
        ElasticConstants(117_000.0, 0.3),
        endurance.IRON,
        flank=HardnessLine(1.033, 132),
        root=HardnessLine(0.256, 8),
        hardness=(150, 240),
    ),
    "bronze": Bronze(ElasticConstants(88_300.0, 0.35), flank=425, shear=92),
    "nickel_bronze": Bronze(ElasticConstants(98_100.0, 0.35), flank=520, shear=100),
    "brass": SoftMetal(
        ElasticConstants(97_000.0, 0.31),
        "half-hard C36000",
        tensile_strength=345,
        fatigue_strength=0.3 * 345,
    ),
    "aluminium": SoftMetal(
        ElasticConstants(68_900.0, 0.33), "6061-T6", tensile_strength=310, fatigue_strength=96.5
    ),
    "POM": Plastic(
        ElasticConstants(3200.0, 0.35), root=endurance.pom_root_limit, highest_temperature=100
    ),
    "PA66": Plastic(
        ElasticConstants(1850.0, 0.3), root=endurance.polyamide_root_limit, highest_temperature=120
    ),
    "PLA": PrintedPlastic(
        ElasticConstants(3500.0, 0.35), tensile_strength=50, highest_temperature=55
    ),
    "PETG": PrintedPlastic(
        ElasticConstants(2500.0, 0.35), tensile_strength=44, highest_temperature=70
    ),
    "PA6": PrintedPlastic(
        ElasticConstants(2450.0, 0.35), tensile_strength=48, highest_temperature=90
    ),
    "ABS": PrintedPlastic(
        ElasticConstants(2400.0, 0.35), tensile_strength=33, highest_temperature=85
    ),
}


def hardness_scale(name: str) -> str:
    """Return the scale of a material's hardness: Brinell for the irons, and Vickers for the steels."""
    return "HBW" if name.endswith("iron") else "HV"
