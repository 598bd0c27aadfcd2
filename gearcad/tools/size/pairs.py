"""The most compact standard pairs that carry a load.

There are about a thousand choices of tooth size and tooth counts, and a full check of each would take
too long. So the face width that a choice needs is first scaled from the most similar choice that has
been rated. Only a choice whose face may be wide enough is rated, and only one that passes
is checked in full.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from gearcad.analysis.check import checked
from gearcad.analysis.faults.load_warnings import load_warnings
from gearcad.analysis.pairs.geometry import PairGeometry, mesh_for
from gearcad.analysis.rating.meshes import spectrum_gears, standard_for
from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.running.remarks import LOW_SCUFFING_RISK
from gearcad.analysis.rating.safeties import weakest_of
from gearcad.analysis.rating_analysis import rated_of
from gearcad.analysis.results.rating import Candidate
from gearcad.model.design import Design
from gearcad.model.errors import DesignError, blaming
from gearcad.model.parameters import Declared, given_values
from gearcad.model.strength.load import Load
from gearcad.model.strength.materials import Material
from gearcad.model.tables import Tables, changed, design_of, tables_of
from gearcad.model.warnings import DesignWarning
from gearcad.tools.size.choices import (
    CHOICES_PER_TOOTH_SIZE,
    PairChoice,
    SizingRequest,
    cylinder_volume,
)

# These are cautions on the user's own choices, which every candidate shares.
ASKED_FOR_CODES = {"dry_metal", "fast_grease", "hot_oil", "unsound_materials"}
TOO_WEAK_CODES = {
    "low_safety", "overloaded", "peak_overload", "overheated", "worn_out", "soft_teeth", "scuffing",
    "scuffing_risk",
}  # fmt: skip
_CURED_BY_WIDTH = {*TOO_WEAK_CODES, "span_off_flank"}
_LEAST_MARGIN = 1e-9
# An estimated width may be so many times too high, and more by this power of the choices' ratio in size.
_LEAST_DOUBT = 1.05
_DOUBT_POWER = 0.5
_WAYS_OUT = {
    "temperature": "runs cool enough. Use oil, a lower temperature or duty_cycle, a larger housing_area",
    "wear": "lasts that long without wearing out. Ask for a shorter life",
    "scuffing": "is safe against scuffing. Use a better or a cooler oil",
}
_MOST_REFUSALS = 12  # the search gives up after so many more refusals than candidates


class _NeededWidths(NamedTuple):
    """The face widths, in mm, that the roots and the flanks of a rated choice need."""

    choice: PairChoice
    root: float
    flank: float

    def scaled_to(self, other: PairChoice) -> float:
        """Estimate the face width that another choice needs under the same torque.

        With module m and z teeth on the pinion, the roots' goes as 1/(m²·z), the flanks' as 1/(m·z)².
        """
        module_ratio = self.choice.module / other.module
        teeth_ratio = self.choice.pinion_teeth / other.pinion_teeth
        return module_ratio**2 * max(self.root * teeth_ratio, self.flank * teeth_ratio**2)

    def difference_from(self, other: PairChoice) -> float:
        """Return how unlike another choice is, on a logarithmic scale."""
        size_ratio = self.choice.tooth_size / other.tooth_size
        teeth_ratio = self.choice.pinion_teeth / other.pinion_teeth
        return abs(math.log(size_ratio)) + abs(math.log(teeth_ratio))


class PairSearch:
    """The search for pairs that carry one load. `materials` holds each gear's by its role."""

    def __init__(self, load: Load, materials: dict[str, str | Material]) -> None:
        self.load = load
        self.materials = materials
        self.rated: list[_NeededWidths] = []
        self.limited_by = ""  # the key of the way to fail that limited the last choice
        self.refusals: list[str] = []  # the message of each choice that had a fault
        self._sliding_teeth: set[tuple[int, ...]] = set()  # counts that slide too hard in any size

    def candidates(self, choices: list[PairChoice]) -> Iterator[Candidate]:
        """Yield the choices that pass, by centre distance and then by estimated face width."""
        if not choices:
            return
        self._start_estimates(choices)
        offered_sizes: list[float] = []
        for choice in sorted(choices, key=self._compactness):
            is_size_used_up = offered_sizes.count(choice.tooth_size) == CHOICES_PER_TOOTH_SIZE
            slides = tuple(choice.teeth) in self._sliding_teeth
            if is_size_used_up or slides or not self._is_worth_rating(choice):
                continue
            width = self._narrowest_width(choice)
            candidate = self._checked_candidate(choice, width) if width else None
            if candidate:
                offered_sizes.append(choice.tooth_size)
                yield candidate
            if len(self.refusals) >= _MOST_REFUSALS + len(offered_sizes) + len(self._sliding_teeth):
                return

    def failure(self, request: SizingRequest) -> DesignError:
        """Return the error for a search that found nothing, with the argument most to blame."""
        key = "ratio"
        if self.refusals:
            message = (
                "no sound pair was found. The last that was tried had this fault:"
                f" {self.refusals[-1]}"
            )
        elif not self.rated:
            condition = ""
            cure = "Raise ratio_tolerance"
            if request.center_distance:
                condition = f" at center_distance = {request.center_distance:g}"
                cure += ", or change the distance"
            message = (
                f"ratio: no standard pair comes within {request.ratio_tolerance:g} % of"
                f" {request.ratio:g}{condition}. {cure}."
            )
        else:
            key = "torque"
            cure = "Split the load"
            if request.center_distance:
                key = "center_distance"
                cure = "Use a longer center_distance or leave it out"
            message = f"no standard pair carries this torque. {cure}, or use a stronger material."
            if self.limited_by in _WAYS_OUT:
                message = f"no standard pair {_WAYS_OUT[self.limited_by]}, or {cure.lower()}."
        return DesignError(message, key=key, code="not_found")

    def _start_estimates(self, choices: list[PairChoice]) -> None:
        """Rate a middling choice, and then the smallest that may do, until that is one already rated.

        Large gears that run fast under little load shake so much that they misjudge small ones.
        """
        choice: PairChoice | None = choices[len(choices) // 2]
        while choice and all(choice is not rated.choice for rated in self.rated):
            if math.isinf(self._rate(choice, choice.widest_face)):
                return
            choice = min(
                filter(self._is_worth_rating, choices), key=self._compactness, default=None
            )

    def _compactness(self, choice: PairChoice) -> tuple[float, float]:
        return choice.center_distance, choice.rounded_width(self._estimated_width(choice))

    def _is_worth_rating(self, choice: PairChoice) -> bool:
        """Say whether the face may be wide enough. An estimate from an unlike choice is trusted less."""
        difference = min((rated.difference_from(choice) for rated in self.rated), default=0.0)
        doubt = _LEAST_DOUBT * math.exp(_DOUBT_POWER * difference)
        return choice.suits_iso_class and self._estimated_width(choice) < doubt * choice.widest_face

    def _estimated_width(self, choice: PairChoice) -> float:
        """Scale the needed face width, in mm, from the most similar choice that has been rated."""
        if not self.rated:
            return 0.0
        most_similar = min(self.rated, key=lambda rated: rated.difference_from(choice))
        return most_similar.scaled_to(choice)

    def _tables(self, choice: PairChoice, width: float) -> Tables:
        tables = choice.tables(width) | {"load": given_values(self.load)}
        for role, material in self.materials.items():
            tables[role]["material"] = material_entry(material)
        return tables

    def _rate(self, choice: PairChoice, width: float) -> float:
        """Rate a choice at a face width, and return the width that it needs if no factor changes.

        The rating is kept for later estimates. A pair that cannot be made needs an infinite width.
        """
        try:
            mesh = mesh_for(design_of(self._tables(choice, width), "size"), "size")
            margins = _margins_under_even_load(mesh, self.load)
        except DesignError as error:
            if error.key == "standard":  # no other choice would do better
                raise
            self.refusals.append(str(error))
            return math.inf
        self.limited_by = min(margins, key=margins.__getitem__)
        widths = {key: width / max(margin, _LEAST_MARGIN) for key, margin in margins.items()}
        # The width that heat, wear or scuffing needs changes with the size much as the flanks' does.
        needed = _NeededWidths(choice, root=widths.pop("root"), flank=max(widths.values()))
        self.rated.append(needed)
        return max(needed.root, needed.flank)

    def _narrowest_width(self, choice: PairChoice) -> float | None:
        """Return the least face width that passes the rating, in mm, or None if it is too wide."""
        widest = choice.widest_face
        # The factors change with the width, so this starts a little low and repeats the rating.
        width = choice.rounded_width(min(0.95 * self._estimated_width(choice), widest))
        needed = self._rate(choice, width)
        while needed > width:
            if width >= widest or needed > 1.2 * widest:
                return None
            width = choice.rounded_width(min(needed, widest))
            needed = self._rate(choice, width)
        narrower = choice.rounded_width(needed)
        if narrower < width and self._rate(choice, narrower) <= narrower:
            return narrower
        return width

    def _checked_candidate(self, choice: PairChoice, width: float) -> Candidate | None:
        """Check a choice in full, and return None if it has a warning that cannot be cured.

        Tips that dig in get a relief, and the face is widened where that may help.
        """
        tables = self._tables(choice, width)
        label = choice.request.tooth_size_label(choice.tooth_size)
        name = f"{label}, {choice.pinion_teeth} on {choice.wheel_teeth}"
        design = design_of(tables, name)
        warnings = _warnings(design)
        if [warning.code for warning in warnings] == ["tip_corner"]:
            reliefs = rated_of(design).loading.reliefs_needed
            changes = {f"{role}.tip_relief": relief.amount for role, relief in reliefs.items()}
            design = design_of(changed(tables, changes), name)
            warnings = _warnings(design)
        if not warnings:
            return _candidate(choice, design)
        is_too_narrow = all(warning.code in _CURED_BY_WIDTH for warning in warnings)
        if is_too_narrow and width < choice.widest_face:
            wider = choice.rounded_width(min(1.2 * width, choice.widest_face))
            return self._checked_candidate(choice, wider)
        # A fixed centre distance gives each size its own shifts, and so its own sliding.
        if warnings[0].code == "high_sliding" and not choice.request.center_distance:
            self._sliding_teeth.add(tuple(choice.teeth))
        self.refusals.append(warnings[0].message)
        return None


def _margins_under_even_load(mesh: PairGeometry, load: Load) -> dict[str, float]:
    """Return the margin against each way to fail by its key, with no solution of the contact."""
    load = replace(load, scuffing_safety=load.scuffing_safety or LOW_SCUFFING_RISK)
    standard = standard_for(mesh, load)
    margins: dict[str, float] = {}
    for case in (load, *load._peaks()):
        if case.spectrum:
            gears = spectrum_gears(standard, case, lambda _: ContactSample())
        else:
            gears = standard.gear_ratings(case, ContactSample())
        for mode in standard.modes_under(case):
            margin = weakest_of(gears, [mode], case).margin
            margins[mode.key] = min(margin, margins.get(mode.key, math.inf))
    return margins


def material_entry(material: str | Material) -> str | dict[str, Any]:
    """Return a material as a design's table holds it: by its name, or as a table of its keys."""
    return given_values(material) if isinstance(material, Declared) else material


def _warnings(design: Design) -> list[DesignWarning]:
    """Return the warnings of `check`, or if it has none, those of the contact under load."""
    with blaming(design.name):
        found = checked(design, with_cure=False).warnings
        warnings = [warning for warning in found if warning.code not in ASKED_FOR_CODES]
        return warnings or list(load_warnings(rated_of(design).loading))


def _candidate(choice: PairChoice, design: Design) -> Candidate:
    gears: list[Any] = list(design.gears.values())
    width = gears[0].face_width
    diameters = [choice.reference_diameter(teeth) for teeth in choice.teeth]
    result = checked(design, with_limits=False)
    candidate = Candidate(
        module=choice.module,
        diametral_pitch=choice.tooth_size if choice.request.inch else None,
        teeth=choice.teeth,
        ratio=choice.wheel_teeth / choice.pinion_teeth,
        face_width=width,
        helix_angle=choice.request.helix_angle,
        profile_shift=[gear.profile_shift or 0.0 for gear in gears],
        tip_relief=[gear.tip_relief for gear in gears],
        center_distance=choice.center_distance,
        volume=sum(cylinder_volume(diameter, width) for diameter in diameters),
        **rated_of(design).least,
        efficiency=result.pair.losses and result.pair.losses.efficiency,
        verdict=result.verdict,
        tables={name: table for name, table in tables_of(design).items() if table},
    )
    candidate.design = design
    return candidate
