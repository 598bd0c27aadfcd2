"""What a gear is made of."""

from dataclasses import dataclass
from typing import NamedTuple

from gearcad.model.parameters import REQUIRED, Declared, declare


class Elastic(NamedTuple):
    youngs_modulus: float  # MPa
    poisson_ratio: float

    @property
    def plane_modulus(self) -> float:
        return self.youngs_modulus / (1 - self.poisson_ratio**2)


STEEL = Elastic(206_000.0, 0.3)
# The manual's page on load has the sources.
NAMED = {
    "case_hardened": STEEL,
    "nitriding_steel": STEEL,
    "nitrided": STEEL,
    "induction_hardened": STEEL,
    "through_hardened": STEEL,
    "carbon_steel": STEEL,
    "normalized": STEEL,
    "nodular_iron": Elastic(170_000.0, 0.3),
    "grey_iron": Elastic(117_000.0, 0.3),
    "bronze": Elastic(88_300.0, 0.35),
    "nickel_bronze": Elastic(98_100.0, 0.35),
    "POM": Elastic(3200.0, 0.35),
    "PA66": Elastic(1850.0, 0.35),
}


@dataclass(frozen=True, kw_only=True)
class Material(Declared):
    """A material by its own figures."""

    youngs_modulus: float = declare(
        "number", REQUIRED, "Material", "Young's modulus.", low=1, high=2e6, unit="MPa"
    )
    poisson_ratio: float = declare(
        "number", STEEL.poisson_ratio, "Material", "Poisson's ratio.", high=0.5
    )


def elastic_of(material: str | Material) -> Elastic:
    if isinstance(material, str):
        return NAMED[material]
    return Elastic(material.youngs_modulus, material.poisson_ratio)
