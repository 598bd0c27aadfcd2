"""What the ISO and AGMA ratings share: the pair's stress method, friction, heat and wear."""

from collections.abc import Iterable, Sequence
from typing import Any

from gearcad.analysis.load.load_sharing import LoadedMesh
from gearcad.analysis.load.loading import Loading
from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.failure_mode import FailureMode
from gearcad.analysis.rating.methods.limits import RatedMaterial, load_cycles, rated_material
from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.running.heat import Overheating
from gearcad.analysis.rating.running.remarks import running_notes, running_warnings
from gearcad.analysis.rating.running.scuffing import HotScuffing, Seizure
from gearcad.analysis.rating.running.state import Running, stress_method_of
from gearcad.analysis.rating.running.wear import TipDeflection, Wear
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.analysis.rating.standard import RatingStandard
from gearcad.analysis.results.running import Losses
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning

_RUNNING_MODES = HotScuffing, Seizure, Overheating, Wear, TipDeflection
# A gear's rating has each of these keys, with None where that is not rated.
_OPTIONAL_KEYS = (*(mode.key for mode in _RUNNING_MODES), "peak_root", "peak_flank")


class BuiltInStandard(RatingStandard):
    """A subclass supplies the `modes` of root and flank. Any `materials` replace those of the gears."""

    def __init__(self, mesh: PairGeometry, materials: list[RatedMaterial] | None = None) -> None:
        super().__init__(mesh)
        self.method = stress_method_of(mesh)
        self.materials = materials or [rated_material(gear) for gear in mesh.gears.values()]
        self.running = Running(self.method, self.materials)
        self.not_rated = self.method.not_rated
        self._running_modes = [mode(self.running) for mode in _RUNNING_MODES]

    def modes_under(self, load: Load) -> Sequence[FailureMode]:
        if load._steady:  # a peak is too short to heat or wear anything
            return self.modes
        return [*self.modes, *(mode for mode in self._running_modes if mode.applies(load))]

    def load_factor(self, load: Load) -> float:
        """Return K_A·K_γ·K_v, since ISO 6336-1 has the teeth share out the load times that."""
        return self.method.outer_factors(load)

    def sample(self, loaded: LoadedMesh) -> ContactSample:
        return self.running.rubbing.with_figures(self.method.sample(loaded), loaded)

    def full_sample(self, loading: Loading) -> ContactSample:
        sample = self.method.full_sample(loading)
        return self.running.rubbing.with_figures(sample, loading.through_pitch)

    def nominal_sample(self, loading: Loading) -> ContactSample | None:
        sample = self.method.nominal_sample(loading)
        return sample and self.running.rubbing.with_figures(sample, loading.through_pitch)

    def gear_figures(self, index: int, load: Load) -> dict[str, Any]:
        return {
            "material": self.materials[index].label,
            "cycles": load_cycles(self.mesh, index, load),
            **dict.fromkeys(mode.key for mode in self.modes),
            **dict.fromkeys(_OPTIONAL_KEYS),
        }

    def losses(self, rated: RatedMesh) -> Losses | None:
        return self.running.losses(rated.loading, rated.sample)

    def warnings(self, rated: RatedMesh) -> Iterable[DesignWarning]:
        return running_warnings(self.running, rated)

    def material_notes(self, rated: RatedMesh) -> Iterable[str]:
        return running_notes(self.running, rated)
