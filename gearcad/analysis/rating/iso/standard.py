"""ISO 6336 as a rating standard. The pair names the method by which its stresses are found."""

import math
from collections.abc import Iterator

from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.built_in import BuiltInStandard
from gearcad.analysis.rating.iso import remarks
from gearcad.analysis.rating.iso.modes import ISO_MODES, Pitting
from gearcad.analysis.rating.methods.limits import RatedMaterial, best_steel
from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.safeties import RatedMesh, weakest_of
from gearcad.analysis.results.rating import GearRating
from gearcad.model.parameters import parameters
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning

_FLANK_FIGURES = "pressure", "face_factor", "pinion_section", "wheel_section"  # of a sample


class Iso6336(BuiltInStandard):
    """Rates root and flank by ISO 6336."""

    key = "iso"
    load_keys = tuple(key for key, declared in parameters(Load).items() if declared.group != "AGMA")

    def __init__(self, mesh: PairGeometry, materials: list[RatedMaterial] | None = None) -> None:
        super().__init__(mesh, materials)
        self.modes = [mode(self.running) for mode in ISO_MODES]
        self.name = self.method.name

    def scales_exactly(self, mode_key: str, sample: ContactSample, start: ContactSample) -> bool:
        """Say whether the mode is pitting, and its figures stayed as they were, as under an even load."""
        return mode_key == Pitting.key and all(
            math.isclose(getattr(sample, name), getattr(start, name), rel_tol=1e-3)
            for name in _FLANK_FIGURES
        )

    def judged_gears(self, rated: RatedMesh) -> dict[str, GearRating]:
        """Judge a material with no limits as the best steel: what that cannot carry, nothing can."""
        if None not in rated.least.values():
            return rated.gears
        materials = [material if material.grade else best_steel() for material in self.materials]
        as_steel = Iso6336(self.mesh, materials).gear_ratings(rated.load, rated.sample)
        return min(rated.gears, as_steel, key=lambda gears: weakest_of(gears, self.modes))

    def warnings(self, rated: RatedMesh) -> Iterator[DesignWarning]:
        yield from remarks.iso_warnings(self.method, rated)
        yield from super().warnings(rated)

    def material_notes(self, rated: RatedMesh) -> Iterator[str]:
        yield from remarks.material_notes(self.method, rated)
        yield from super().material_notes(rated)

    def assumption_notes(self, rated: RatedMesh) -> Iterator[str]:
        yield from remarks.assumption_notes(self.method, rated)
