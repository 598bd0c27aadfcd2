"""The seam between a standard for rating gears and everything else."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, ClassVar

from gearcad.analysis.load.load_sharing import LoadedMesh
from gearcad.analysis.load.loading import Loading
from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.failure_mode import FailureMode
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.analysis.results.rating import GearRating
from gearcad.analysis.results.running import Losses
from gearcad.model.parameters import given_values
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning

STANDARDS: dict[str, type["RatingStandard"]] = {}  # by the name with which a load asks for each
# These keys of a load take effect under any standard, through the loaded contact and the result.
_COMMON_LOAD_KEYS = ("torque", "power", "speed", "youngs_modulus", "poisson_ratio", "friction")


class RatingStandard(ABC):
    """Stresses, limits and safeties from a loaded mesh. A subclass that has a `key` enters `STANDARDS`.

    A standard reads a *sample* off the loaded contact: a NamedTuple of the floats that its failure modes
    need. The search for the allowable torque scales those floats between solutions.
    """

    key: ClassVar[str]
    name: str  # as the result's `method` gives it
    modes: Sequence[FailureMode]  # the gravest first
    not_rated: Sequence[str]  # the ways to fail that it leaves out
    load_keys: ClassVar[Collection[str]] = ()  # the further keys that it reads, such as "life"

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "key" in vars(cls):
            STANDARDS[cls.key] = cls

    def __init__(self, mesh: PairGeometry) -> None:
        self.mesh = mesh

    def modes_under(self, load: Load) -> Sequence[FailureMode]:
        """Return the `modes`, and any further ways to fail that can be rated under this load."""
        return self.modes

    def load_factor(self, load: Load) -> float:
        """Return the factor on the torque at which the teeth share out the load."""
        return 1.0

    @abstractmethod
    def sample(self, loaded: LoadedMesh) -> Any:
        """Return the sample of one solution, which may be a rough one."""

    def full_sample(self, loading: Loading) -> Any:
        """Return the sample of a whole pitch, with its peaks solved finely."""
        return self.sample(loading.through_pitch)

    def nominal_sample(self, loading: Loading) -> Any:
        """Return the sample at the nominal torque if the nominal stresses rest on one, or else None."""
        return None

    def scales_exactly(self, mode_key: str, sample: Any, start: Any) -> bool:
        """Say whether a `sample` that was scaled from `start` rates a mode as a full one would."""
        return False

    @abstractmethod
    def gear_figures(self, index: int, load: Load) -> Mapping[str, Any]:
        """Return the `material` and the `cycles` of the pinion (0) or the wheel (1)."""

    def judged_gears(self, rated: RatedMesh) -> dict[str, GearRating]:
        """Return the ratings from which an overload is judged."""
        return rated.gears

    def losses(self, rated: RatedMesh) -> Losses | None:
        """Return what friction takes of the nominal load, if that is known."""
        return None

    def warnings(self, rated: RatedMesh) -> Iterable[DesignWarning]:
        """Yield all warnings but that of an overload."""
        return ()

    def material_notes(self, rated: RatedMesh) -> Iterable[str]:
        """Say what has to be known wherever a safety is given."""
        return ()

    def assumption_notes(self, rated: RatedMesh) -> Iterable[str]:
        """Say what else the rating has assumed, and which key states it."""
        return ()

    def ignored_keys(self, load: Load) -> list[str]:
        """Return the keys that a load gives and that neither this standard nor its modes read."""
        required_safeties = [f"{mode.key}_safety" for mode in self.modes]
        read = {*_COMMON_LOAD_KEYS, *required_safeties, *self.load_keys}
        return [key for key in given_values(load) if key not in read]

    def factored(self, load: Load) -> Load:
        """Return the load times the `load_factor`."""
        assert load._torque is not None
        return load._with_torque(load._torque * self.load_factor(load))

    def gear_ratings(self, load: Load, sample: Any) -> dict[str, GearRating]:
        """Return both gears' ratings by role."""
        modes = self.modes_under(load)
        ratings = {}
        for index, role in enumerate(self.mesh.gears):
            strengths = {mode.key: mode.strength(index, load, sample) for mode in modes}
            ratings[role] = GearRating(self.gear_figures(index, load), **strengths)
        return ratings
