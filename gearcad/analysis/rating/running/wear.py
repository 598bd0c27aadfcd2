"""A plastic tooth that wears thin or bends too far, by VDI 2736."""

import math
from collections.abc import Mapping
from typing import Any

from gearcad.analysis.rating.methods.limits import load_cycles
from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.running.mode import RunningMode
from gearcad.analysis.results.running import Depth
from gearcad.model.strength.load import Load
from gearcad.standards.capacity import plastics
from gearcad.standards.grades import Plastic


class Wear(RunningMode):
    """The mean depth that a plastic flank loses in its life."""

    key = "wear"
    fate = "wear out"
    code = "worn_out"
    consequence = "teeth will wear out"
    accumulates = True

    def applies(self, load: Load) -> bool:
        return bool(load.life and load._speed) and any(self._coefficient(index) for index in (0, 1))

    def _coefficient(self, index: int) -> float | None:
        """Return a gear's k_w. A printed plastic has none unless it is given."""
        given, grade = self.running.materials[index]
        usual = plastics.USUAL_WEAR_COEFFICIENT if isinstance(grade, Plastic) else None
        return given.wear_coefficient or usual

    def strength(self, index: int, load: Load, sample: ContactSample) -> Depth | None:
        coefficient = self._coefficient(index)
        cycles = load_cycles(self.mesh, index, load)
        if not (coefficient and cycles and load._torque):
            return None
        rubbing = self.running.rubbing
        work_in_a_pitch = 2 * math.pi * load._torque / self.mesh.pinion.count  # N·m
        sliding_work = cycles * work_in_a_pitch * rubbing.heating_loss_factor(sample)
        flank_area = self.running.method.width * rubbing.profile_length(index)
        depth = plastics.mean_wear(coefficient, sliding_work, flank_area)
        limit = plastics.MOST_WEAR * self.mesh.module
        return Depth(safety=limit / depth, limit=limit, depth=depth, basis="VDI 2736")

    def with_safety(self, rating: Mapping[str, Any], safety: float) -> dict[str, Any]:
        return {**rating, "safety": safety, "depth": rating["limit"] / safety}

    def failure(self, gear: Any) -> str:
        return (
            f"the flanks wear by {gear.wear.depth:.3g} mm in their life, and may lose"
            f" {gear.wear.limit:.3g}."
        )

    def advice(self, rating: Depth, load: Load) -> str:
        return (
            "Reduce the torque or the life, use larger gears, or give the material's own"
            " wear_coefficient."
        )


class TipDeflection(RunningMode):
    """The deflection at which a plastic tooth starts to meet its mate out of pitch."""

    key = "deflection"
    fate = "bend"
    code = "soft_teeth"
    consequence = "teeth bend too far"

    def applies(self, load: Load) -> bool:
        has_formula = self.running.rubbing.tip_deflection(load) is not None
        return has_formula and any(material.is_plastic for material in self.running.materials)

    def strength(self, index: int, load: Load, sample: ContactSample) -> Depth | None:
        deflection = self.running.rubbing.tip_deflection(load)
        if not (deflection and self.running.materials[index].is_plastic):
            return None
        deflection *= self.running.method.steady_factor(load)
        limit = plastics.MOST_TIP_DEFLECTION * self.mesh.module
        return Depth(safety=limit / deflection, limit=limit, depth=deflection, basis="VDI 2736")

    def failure(self, gear: Any) -> str:
        return (
            f"the tips bend by {gear.deflection.depth:.3g} mm, and may bend by"
            f" {gear.deflection.limit:.3g}."
        )

    def advice(self, rating: Depth, load: Load) -> str:
        return "Reduce the torque, or use larger or wider gears."
