"""The stresses of crossed gears, which take on the factors of parallel shafts as they come near those."""

import math
from collections.abc import Iterator
from functools import cached_property

from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.methods.local import LocalMethod
from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.methods.pitch_errors import transverse_factors
from gearcad.analysis.rating.methods.vibration import resonance_fault, vibration_of
from gearcad.analysis.rating.running.rubbing import Rubbing
from gearcad.kinds.crossed.fitting import Crossing
from gearcad.kinds.worm.rubbing import SlidingRubbing
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import Lubrication
from gearcad.standards.stresses import StandardMesh, spur_ratio_factor

_NEARLY_PARALLEL = math.radians(20)  # the shaft angle at which those factors have faded out


def rolling_share(crossing: Crossing) -> float:
    """Return how far the gears count as on parallel shafts, from 1 at no shaft angle to 0."""
    return max(1 - abs(crossing.angle) / _NEARLY_PARALLEL, 0.0)


class CrossedMethod(LocalMethod):
    """The flanks slide along the teeth, so the standard's factors for rolling ones do not apply."""

    name = "the loaded point contact, with the notch and the limits of ISO 6336"
    rolling = 0.0
    not_rated = ("scuffing", "wear", "heat")
    ratio_factor = 1.0

    def __init__(self, mesh: PairGeometry, crossing: Crossing) -> None:
        super().__init__(mesh)
        self.crossing = crossing

    @property
    def width(self) -> float:
        return 2 * self.mesh.half_face


class NearlyParallelMethod(CrossedMethod):
    """K_v, K_Hα, K_Fα, Z_ε and the oil film's factors apply in a share that falls with the shaft angle.

    `path` is the length of the path of contact along the common normal, in mm.
    """

    keys_by_class = ("dynamic_factor", "transverse_load_factor")

    def __init__(self, mesh: PairGeometry, crossing: Crossing, path: float) -> None:
        super().__init__(mesh, crossing)
        self.rolling = rolling_share(crossing)
        self._path_length = path
        self.ratio_factor = spur_ratio_factor(self._parallel.contact_ratio) ** self.rolling

    @cached_property
    def _parallel(self) -> StandardMesh:
        """The pair on parallel shafts that has the mean of both helix angles, and this path of contact."""
        pinion = self.crossing.pinion
        wheel = self.crossing.wheel
        mean = pinion._replace(helix_angle=abs(pinion.helix_angle - wheel.helix_angle) / 2)
        return StandardMesh(
            module=mean.module,
            pressure_angle=mean.pressure_angle,
            helix_angle=mean.helix_angle,
            working_angle=mean.transverse_angle,
            teeth=(pinion.teeth, wheel.teeth),
            shifts=(pinion.shift / pinion.module, wheel.shift / wheel.module),
            path_start=0.0,
            path_end=self._path_length * math.sqrt(1 - mean.sin_base_helix**2),
            overlap_ratio=self.width * math.sin(mean.helix_angle) / (math.pi * mean.module),
        )

    def dynamic_factor(self, load: Load) -> float:
        return 1 + self.rolling * (vibration_of(self, self._parallel, load).dynamic_factor - 1)

    def speed_fault(self, load: Load) -> str:
        return resonance_fault(self, self._parallel, load)

    def transverse_factors(self, load: Load) -> tuple[float, float]:
        factor = self.outer_factors(load) * (load.face_load_factor or 1.0)
        return transverse_factors(self, self._parallel, load, factor)

    def notes(self, load: Load) -> Iterator[str]:
        yield from super().notes(load)
        yield (
            f"the shafts are nearly parallel, so {self.rolling:.0%} of the standard's factors for speed,"
            " errors of pitch and the oil film is taken."
        )


class CrossedRubbing(SlidingRubbing):
    """Friction and efficiency run from a worm's to a rolling pair's as the shafts come near to parallel."""

    def oiled_friction(
        self, load: Load, sample: ContactSample, lubrication: Lubrication, celsius: float
    ) -> float:
        sliding = super().oiled_friction(load, sample, lubrication, celsius)
        if not (load._speed and self.method.rolling):
            return sliding
        rolling = Rubbing.oiled_friction(self, load, sample, lubrication, celsius)
        return sliding + self.method.rolling * (rolling - sliding)

    def efficiencies(self, friction: float, loss_factor: float) -> tuple[float, float]:
        forward, backward = super().efficiencies(friction, loss_factor)
        integrated, _ = Rubbing.efficiencies(self, friction, loss_factor)
        share = self.method.rolling
        return forward + share * (integrated - forward), backward + share * (integrated - backward)


def crossed_method(mesh: PairGeometry, crossing: Crossing, path: float) -> CrossedMethod:
    """Return the method for the angle of the shafts. `path` is that of the contact, in mm."""
    if abs(crossing.angle) < _NEARLY_PARALLEL:
        return NearlyParallelMethod(mesh, crossing, path)
    return CrossedMethod(mesh, crossing)
