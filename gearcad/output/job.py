"""One design on its way to files: each costly step is done once, and only if a file needs it."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING

from gearcad.analysis.check import check
from gearcad.analysis.contact import Contact, contact
from gearcad.analysis.placement import placements
from gearcad.analysis.record import Record
from gearcad.geometry.body import Body, body_of
from gearcad.geometry.numerics import Array
from gearcad.model.design import Design
from gearcad.model.errors import blaming
from gearcad.model.pairs import Drive
from gearcad.model.parameters import Declared, declare

if TYPE_CHECKING:
    import cadquery as cq


@dataclass(frozen=True, kw_only=True)
class Options(Declared):
    """What shapes a file but is no part of the design."""

    tolerance: float | None = declare(
        "length", None, "Output", "The largest chord error of a mesh or an outline.",
        low=1e-4, high=10,
    )  # fmt: skip
    cross_check: bool = declare("flag", False, "Output", "Check the pattern on the solids.")

    def used(self) -> set[str]:
        return {item.name for item in fields(self) if getattr(self, item.name) is not item.default}


@dataclass
class Job:
    design: Design
    options: Options
    notes: list[Record] = field(default_factory=list)  # warnings from before the job

    @property
    def is_drive(self) -> bool:
        return isinstance(self.design.subject, Drive)

    def title(self, role: str) -> str:
        return f"{self.design.name} {role}" if self.is_drive else self.design.name

    @cached_property
    def bodies(self) -> dict[str, Body]:
        bodies = {}
        for role, gear in self.design.gears.items():
            with blaming(role):
                bodies[role] = body_of(gear)
        return bodies

    @cached_property
    def solids(self) -> "dict[str, cq.Solid]":
        from gearcad.cad.solids import solid_of, validated

        solids = {}
        for role, body in self.bodies.items():
            with blaming(role):
                solids[role] = validated(solid_of(body))
        return solids

    @cached_property
    def poses(self) -> dict[str, Array]:
        return placements(self.design)

    @cached_property
    def checked(self) -> Record:
        return check(self.design)

    @cached_property
    def contact(self) -> Contact | None:
        return contact(self.design) if self.is_drive else None

    def warnings(self, with_contact: bool) -> list[Record]:
        """The notes, the check's, and those of the contact analysis that say something more."""
        found = self.notes + self.checked.warnings
        if with_contact and self.contact is not None:
            known = {item.code for item in found}
            found += [item for item in self.contact.warnings if item.code not in known]
        return list(found)
