"""AGMA as a rating standard. The pair names the part of it that covers its teeth."""

from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar

from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.built_in import BuiltInStandard
from gearcad.analysis.rating.failure_mode import FailureMode
from gearcad.analysis.rating.iso import remarks
from gearcad.analysis.rating.running.state import Running
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.model.errors import DesignError
from gearcad.model.parameters import given_values
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning


class AgmaPart:
    """One of AGMA's standards, applied to one mesh."""

    name: ClassVar[str]
    unread_keys: ClassVar[tuple[str, ...]]  # of a load
    modes: Sequence[FailureMode]

    def __init__(self, running: Running) -> None:
        self.running = running

    def warnings(self, rated: RatedMesh) -> Iterable[DesignWarning]:
        return ()

    def material_notes(self, rated: RatedMesh) -> Iterable[str]:
        return ()

    def assumption_notes(self, rated: RatedMesh) -> Iterable[str]:
        return ()


def not_covered(what: str, way_out: str = "") -> DesignError:
    """Return the error for gears that AGMA's standards here do not rate."""
    return DesignError(
        f'standard = "agma" does not cover {what}. {way_out or "Use"} standard = "iso".',
        key="standard",
        role="load",
        code="conflict",
    )


class Agma(BuiltInStandard):
    """Rates root and flank by AGMA. The contact, the losses and the heat are as under ISO 6336."""

    key = "agma"

    def __init__(self, mesh: PairGeometry) -> None:
        super().__init__(mesh)
        make_part = type(mesh).agma_part
        if make_part is None:
            raise not_covered("this pair, but only involutes on parallel shafts and worm wheels")
        self.part: AgmaPart = make_part(self.running)
        self.modes = self.part.modes
        self.name = self.part.name

    def ignored_keys(self, load: Load) -> list[str]:
        return [key for key in given_values(load) if key in self.part.unread_keys]

    def warnings(self, rated: RatedMesh) -> Iterator[DesignWarning]:
        yield from self.method.warnings(rated.load, rated.sample)
        yield from self.part.warnings(rated)
        yield from remarks.unused_factor_warnings(rated)
        yield from super().warnings(rated)

    def material_notes(self, rated: RatedMesh) -> Iterator[str]:
        yield from self.part.material_notes(rated)
        yield from super().material_notes(rated)

    def assumption_notes(self, rated: RatedMesh) -> Iterator[str]:
        yield from remarks.life_notes(rated.load)
        yield from self.part.assumption_notes(rated)
