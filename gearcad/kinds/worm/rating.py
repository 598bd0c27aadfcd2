"""The stresses of a worm pair, in the terms in which the limits of bronze are known."""

import numpy as np

from gearcad.analysis.load.load_sharing import LoadedMesh
from gearcad.analysis.rating.methods.local import LocalMethod
from gearcad.kinds.worm.rubbing import SlidingAxes
from gearcad.model.strength.load import Load
from gearcad.standards.grades import Bronze

_SHEAR_PEAK = 2.9  # over the mean shear of the tooth that carries most, as in ISO/TS 14521


class WormMethod(LocalMethod):
    """Rates the flanks by their mean pressure, and the teeth of a bronze wheel in shear."""

    mesh: SlidingAxes

    name = "the loaded contact of a worm pair, with its mean pressure"
    rolling = 0.0
    not_rated = ("scuffing", "wear", "heat", "the worm's deflection")
    ratio_factor = 1.0
    rates_the_peak = False
    leaves_out = (
        "the flank safety rests on the mean pressure, and leaves out the peaks: the wheel is taken to"
        " wear its high spots away."
    )

    @property
    def width(self) -> float:
        return 2 * self.mesh.half_face

    def pressure(self, *loaded: LoadedMesh) -> float:
        """Return the mean of the slices' peaks by force, in MPa. A soft wheel wears its high spots away."""
        cycle = loaded[0]
        return float(np.average(cycle.pressures.peak, weights=cycle.force))

    def is_sheared(self, index: int) -> bool:
        material = self.flanks[index].tooth.gear._material
        is_wheel = index == 1
        return bool(is_wheel and material and isinstance(material._grade, Bronze))

    def root_stress(self, index: int, loaded: LoadedMesh) -> float:
        if not self.is_sheared(index):
            return super().root_stress(index, loaded)
        torque = np.sum(loaded.force * loaded.slices.normal_arm, axis=1).max()
        section = self.sections[index]
        area = section.thickness.item() * self.width
        return float(_SHEAR_PEAK * torque / self.mesh.wheel.pitch_radius / area)

    def sliding_speed(self, load: Load) -> float | None:
        return self.mesh.sliding_speed(load)
