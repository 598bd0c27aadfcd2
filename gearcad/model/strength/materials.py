"""What a gear is made of."""

import math
from dataclasses import dataclass
from typing import Any

from gearcad.model.errors import ArgumentError, DesignError
from gearcad.model.parameters import Declared, declare, parameters
from gearcad.standards.grades import (
    GRADES,
    STEEL,
    ElasticConstants,
    Grade,
    Metal,
    Plastic,
    PrintedPlastic,
)

_ROUGHEST = 40  # Rz, in µm
# These apply only to some grades, or within a range that the grade sets.
_GRADE_KEYS = (
    "hardness", "root_roughness", "flank_roughness", "temperature", "wear_coefficient", "agma_grade",
)  # fmt: skip


def _property(help: str, low: float, high: float, unit: str = "") -> Any:
    return declare("number", None, "Material", help, low=low, high=high, unit=unit)


@dataclass(frozen=True, kw_only=True)
class Material(Declared):
    """A built-in material with some properties changed, or a material given by its properties alone.

    Example:
        >>> import gearcad as gc
        >>> steel = gc.Material(name="case_hardened", root_limit=430, flank_limit="1.5 GPa")
        >>> gc.SpurGear(module=2, teeth=24, face_width=20, material=steel).material.flank_limit
        1500.0
    """

    name: str | None = declare(
        "choice",
        None,
        "Material",
        "A built-in material, which supplies each figure that the table leaves out.",
        choices=tuple(GRADES),
    )
    youngs_modulus: float | None = _property("Young's modulus.", 1, 2e6, "MPa")
    poisson_ratio: float | None = _property("Poisson's ratio. 0.3 if there is no name.", 0, 0.5)
    root_limit: float | None = _property(
        "σ_Flim, as in ISO 6336-5. A root endures a local stress of twice this.", 0.1, 5000, "MPa"
    )
    flank_limit: float | None = _property(
        "σ_Hlim: the contact stress that a flank endures without pitting.", 0.1, 10_000, "MPa"
    )
    hardness: float | None = _property("The surface hardness: HV, or HBW for irons.", 1, 1000)
    root_roughness: float | None = _property(
        "Rz of the fillet. 20 if left out.", 0.1, _ROUGHEST, "µm"
    )
    flank_roughness: float | None = _property("Rz of the flank.", 0.1, _ROUGHEST, "µm")
    temperature: float | None = _property(
        "The running temperature of a plastic tooth. It is worked out if left out.", 1, 120, "°C"
    )
    wear_coefficient: float | None = _property(
        "k_w of a plastic. 1 for POM and PA66 if left out.", 0.01, 1e4, "millionths of a mm³/(N·m)"
    )
    agma_grade: int | None = declare(
        "count",
        None,
        "Material",
        "A steel's grade in AGMA 2101. If left out, 2 for a hard surface and else 1.",
        low=1,
        high=3,
    )

    def _validate(self) -> None:
        if self._grade is None and self.youngs_modulus is None:
            raise ArgumentError(
                "youngs_modulus is missing. Give it in MPa, or a material's name.",
                key="youngs_modulus",
                code="missing",
            )
        ranges = self._effective_ranges()
        for key in _GRADE_KEYS:
            value = getattr(self, key)
            if value is None:
                continue
            if key not in ranges:
                raise DesignError(
                    f"{key} has no effect on this material's limits. Drop it.",
                    key=key,
                    code="no_effect",
                )
            least, most = ranges[key]
            if not least <= value <= most:
                unit = parameters(self)[key].unit
                raise DesignError(
                    f"{key} = {value:g} is out of range for {self.name}. Use {least:g} to"
                    f" {most:g}, or give root_limit and flank_limit in its place.",
                    key=key,
                    code="out_of_range",
                    figures={"value": value, "least": least, "most": most, "unit": unit},
                )

    def _effective_ranges(self) -> dict[str, tuple[float, float]]:
        """Return the range of each key that has an effect on this material's stress limits."""
        grade = self._grade
        has_both_limits = bool(self.root_limit and self.flank_limit)
        ranges: dict[str, tuple[float, float]] = {}
        if isinstance(grade, Metal):
            ranges["root_roughness"] = (0, _ROUGHEST)
            ranges["flank_roughness"] = (0, _ROUGHEST)
            if grade.hardness is not None and not has_both_limits:
                ranges["hardness"] = grade.hardness
            if self.agma_grade and self.name and not has_both_limits:
                from gearcad.standards.capacity.agma import STRESS_NUMBERS  # few designs need it

                ranges["agma_grade"] = (1, len(STRESS_NUMBERS[self.name].root))
        if isinstance(grade, Plastic | PrintedPlastic):
            ranges["temperature"] = (1, grade.highest_temperature)
        if isinstance(grade, Plastic | PrintedPlastic | None):
            ranges["wear_coefficient"] = (0, math.inf)
        return ranges

    @property
    def _grade(self) -> Grade | None:
        return GRADES[self.name] if self.name else None

    @property
    def _elastic(self) -> ElasticConstants:
        """Return the elastic constants, taking those left out from the named material or from steel."""
        usual = self._grade.elastic if self._grade else STEEL
        poisson = usual.poisson_ratio if self.poisson_ratio is None else self.poisson_ratio
        return ElasticConstants(self.youngs_modulus or usual.youngs_modulus, poisson)


def as_material(material: str | Material) -> Material:
    """Return the Material for the value of a gear's `material` key, which may be a name."""
    return Material(name=material) if isinstance(material, str) else material
