"""The two ways to fail that ISO 6336 rates: a root that breaks, and a flank that pits."""

from typing import Any

from gearcad.analysis.rating.factors import RatingFactors
from gearcad.analysis.rating.failure_mode import FailureMode
from gearcad.analysis.rating.methods.limits import Limit, MaterialLimits
from gearcad.analysis.rating.methods.method import ContactSample, Stress
from gearcad.analysis.rating.running.state import Running
from gearcad.model.strength.load import Load


class _IsoMode(FailureMode):
    """The `method` gives the stresses. The materials give the limits, at the teeth's temperature."""

    def __init__(self, running: Running) -> None:
        self.running = running
        self.method = running.method

    def _limits(self, index: int, load: Load, sample: ContactSample) -> MaterialLimits:
        materials = self.running.materials
        temperatures = None
        if materials[index].is_plastic:
            temperatures = self.running.tooth_temperatures(index, load, sample)
        return MaterialLimits(self.method, index, load, materials, temperatures)

    def _factors(self, index: int, load: Load) -> RatingFactors:
        role, gear = list(self.method.mesh.gears.items())[index]
        return RatingFactors(role, load, gear.factors)


class RootBreakage(_IsoMode):
    """Bending fatigue at the root, by ISO 6336-3."""

    key = "root"
    fate = "break"
    torque_power = 1

    def strength(self, index: int, load: Load, sample: ContactSample) -> dict[str, Any]:
        factors = self._factors(index, load)
        stress = self.method.root(index, load, sample, factors)
        limit = self._limits(index, load, sample).root(factors)
        section = self.method.sections[index]
        critical_section = {
            "diameter": self.method.flanks[index].tooth.diameter(section.radius.item()),
            "thickness": section.thickness.item(),
            "fillet_radius": section.fillet_radius.item(),
            "lever": stress.bending_arm,
            "load_angle": stress.load_angle,
        }
        return strength_of(stress, limit, factors) | {"section": critical_section}


class Pitting(_IsoMode):
    """Surface fatigue of the flank, by ISO 6336-2."""

    key = "flank"
    fate = "pit"
    torque_power = 2

    def strength(self, index: int, load: Load, sample: ContactSample) -> dict[str, Any]:
        factors = self._factors(index, load)
        stress = self.method.flank(index, load, sample, factors)
        limits = self._limits(index, load, sample)
        limit = limits.flank(factors, self.method.curvature(sample))
        return strength_of(stress, limit, factors)


ISO_MODES = RootBreakage, Pitting


def strength_of(stress: Stress, limit: Limit, factors: RatingFactors) -> dict[str, Any]:
    """Return the keys of a `Strength`. The safety is the limit over the stress."""
    return {
        "nominal_stress": stress.nominal,
        "stress": stress.real,
        "material_limit": limit.material,
        "limit": limit.value,
        "safety": limit.value and limit.value / stress.real,
        "basis": limit.basis,
        "factors": factors.entries,
    }
