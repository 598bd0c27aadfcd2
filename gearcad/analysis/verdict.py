"""The one verdict on a design, which every command, study and host gives."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from gearcad.analysis.rating.iso.modes import ISO_MODES
from gearcad.analysis.rating.meshes import standard_of
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.analysis.results.verdict import Verdict
from gearcad.model.warnings import (
    BLOCKING,
    CAUTION,
    DesignWarning,
    any_blocking,
    worst_first,
)

Grade = Literal["good", "warned", "bad"]

EDGE_CONTACT = "edge contact"
COLLISIONS = "collisions outside the meshes"
NOT_RATED = "gears that cannot turn get no safeties and no allowable torque."
_GEAR_SUBJECTS = ("tooth form", "blank")
_MESH_SUBJECTS = ("backlash", "tip clearance", "interference", "contact ratio")
_USUAL_STRENGTHS = {mode.key: mode.subject() for mode in ISO_MODES}
_NEVER_RATED = ("scuffing", "wear", "heat")


class Scope(NamedTuple):
    """What a verdict has looked at, and what it has not."""

    judged: tuple[str, ...]
    not_judged: tuple[str, ...]

    def including(self, subject: str) -> "Scope":
        """Return the scope once one more subject has been looked at."""
        if subject not in self.not_judged:
            return self
        still_open = tuple(other for other in self.not_judged if other != subject)
        return Scope((*self.judged, subject), still_open)

    def leaving_out(self, subject: str) -> "Scope":
        """Return the scope with one more subject on which the verdict says nothing."""
        return Scope(self.judged, (*self.not_judged, subject))


def scope_of(ratings: Sequence[RatedMesh | None]) -> Scope:
    """Return the scope of a check, given each mesh's rating or None where it has none."""
    if not ratings:
        return Scope(_GEAR_SUBJECTS, ("meshing", *_USUAL_STRENGTHS.values(), *_NEVER_RATED))
    rated = [rating for rating in ratings if rating]
    if rated:
        strengths = {mode.key: mode.subject() for rating in rated for mode in rating.modes}
        beyond_standard = [subject for rating in rated for subject in standard_of(rating).not_rated]
    else:
        strengths = _USUAL_STRENGTHS
        beyond_standard = list(_NEVER_RATED)
    not_judged = dict.fromkeys([EDGE_CONTACT, *strengths.values(), *beyond_standard])
    scope = Scope((*_GEAR_SUBJECTS, *_MESH_SUBJECTS), tuple(not_judged))

    # A strength counts as judged only if no mesh lacks a safety against that failure. A way to fail
    # that some materials cannot have, as wear, needs one only in the meshes that have it.
    is_every_mesh_rated = len(rated) == len(ratings)
    for key, subject in strengths.items():
        safeties = [rating.least.get(f"{key}_safety", 1.0) for rating in rated]
        if is_every_mesh_rated and None not in safeties:
            scope = scope.including(subject)
    return scope


def runs(warnings: Iterable[DesignWarning]) -> bool:
    """Say whether gears with these warnings turn, can be made and carry their load."""
    return all(item.severity == CAUTION for item in warnings)


def verdict_of(warnings: Sequence[DesignWarning], scope: Scope) -> Verdict:
    """Return the verdict that follows from all the warnings of a design."""
    cause = None if runs(warnings) else worst_first(warnings)[0]
    return Verdict(
        runs=cause is None,
        turns=not any_blocking(warnings),
        cause=cause and cause.code,
        cure=cause and cause.cure,
        judged=scope.judged,
        not_judged=scope.not_judged,
    )


def extended_verdict(
    verdict: Verdict, warnings: Sequence[DesignWarning], with_contact: bool
) -> Verdict:
    """Return a check's verdict after further analysis, whose `warnings` include those of the check.

    `with_contact` says whether that analysis has looked for edge contact.
    """
    scope = Scope(tuple(verdict.judged), tuple(verdict.not_judged))
    return verdict_of(warnings, scope.including(EDGE_CONTACT) if with_contact else scope)


def in_words(warnings: Sequence[DesignWarning], is_drive: bool) -> tuple[Grade, str]:
    """Return the verdict's grade and its sentence, for gears in mesh or for a lone gear."""
    if not runs(warnings):
        cause = worst_first(warnings)[0]
        if cause.severity == BLOCKING:
            return "bad", "These gears do not run properly as they are mounted."
        opening = "These gears mesh, but the" if is_drive else "This"
        return "bad", f"{opening} {cause.consequence}."
    subject = "These gears run" if is_drive else "This gear can be cut"
    if not warnings:
        return "good", f"{subject}."
    noun = "warning" if len(warnings) == 1 else "warnings"
    return "warned", f"{subject}, with {len(warnings)} {noun}."
