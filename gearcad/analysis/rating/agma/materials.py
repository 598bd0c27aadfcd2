"""A gear's material in the terms of AGMA 2101."""

from collections.abc import Iterator
from typing import NamedTuple

from gearcad.analysis.rating.agma.standard import not_covered
from gearcad.analysis.rating.methods.limits import RatedMaterial
from gearcad.standards.capacity import agma
from gearcad.standards.grades import BEST_STEEL, HardnessLine


class AgmaMaterial(NamedTuple):
    """Its allowable stress numbers in MPa, and what its life factors depend on."""

    root: float  # σ_FP
    flank: float  # σ_HP
    treatment: str  # as in `StressNumbers`
    hardness: float  # a given HV counts as HBW
    grade: int | None  # None if both numbers were given


def agma_material(role: str, material: RatedMaterial) -> AgmaMaterial:
    """Return the numbers of a named material, or those that were given. A gear with none is carburized."""
    given, grade = material
    name = "case_hardened" if grade is BEST_STEEL else given.name
    numbers = agma.STRESS_NUMBERS.get(name or "")
    if material.is_plastic:
        raise not_covered(f"the {role}'s plastic")
    if given.root_limit and given.flank_limit:
        treatment = numbers.treatment if numbers else "none"
        return AgmaMaterial(given.root_limit, given.flank_limit, treatment, material.hardness, None)
    if numbers is None:
        raise not_covered(
            f"the {role}'s material",
            "Give its root_limit and flank_limit as AGMA's numbers, or use",
        )
    steel_grade = given.agma_grade or agma.usual_grade(numbers)

    def at_hardness(lines: tuple[HardnessLine, ...]) -> float:
        line = lines[min(steel_grade, len(lines)) - 1]
        return line.slope * material.hardness + line.intercept

    return AgmaMaterial(
        root=given.root_limit or at_hardness(numbers.root),
        flank=given.flank_limit or at_hardness(numbers.flank),
        treatment=numbers.treatment,
        hardness=material.hardness,
        grade=steel_grade,
    )


def agma_material_notes(role: str, material: RatedMaterial, numbers: AgmaMaterial) -> Iterator[str]:
    """Say what is assumed of a material."""
    given, grade = material
    if grade is BEST_STEEL:
        yield f"{role}: it has no material, and is rated as carburized steel of grade 2. Give material."
    elif numbers.grade and numbers.treatment != "none" and not given.agma_grade:
        yield f"{role}: AGMA's grade {numbers.grade} is assumed. Give material.agma_grade."
    if numbers.grade and numbers.treatment == "through" and not given.hardness:
        yield f"{role}: a hardness of {numbers.hardness:g} HBW is assumed. Give material.hardness."
    if given.root_limit or given.flank_limit:
        yield f"{role}: its given limits are taken as AGMA's allowable stress numbers, and not as ISO's."
