"""Tooth counts of planetary sets that give a ratio within an outer diameter."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from gearcad.analysis.check import checked as check
from gearcad.analysis.rating.iso.modes import ISO_MODES
from gearcad.analysis.rating_analysis import rated_by_mesh
from gearcad.analysis.results.rating import PlanetaryCandidate
from gearcad.geometry.blank import USUAL_RIM_THICKNESS
from gearcad.model.design import Design
from gearcad.model.errors import DesignError
from gearcad.model.features import MOST_TEETH
from gearcad.model.parameters import REQUIRED, declare, given_values
from gearcad.model.strength.load import Load
from gearcad.model.tables import Tables, changed, design_of, tables_of
from gearcad.standards import planets as rules
from gearcad.tools.size.choices import (
    CHOICES_PER_TOOTH_SIZE,
    MODULES,
    PITCHES,
    PairChoice,
    SizingRequest,
    cylinder_volume,
)
from gearcad.tools.size.pairs import TOO_WEAK_CODES

_FEWEST_TEETH = 12
_FEW_TEETH = 25  # a sun or planet with fewer gets a profile shift
_FEW_SUN_TEETH = 20  # a sun with fewer is also tried with smaller planets
_USUAL_FACE = 10  # modules
_WIDEST_FACE = 20  # modules
_DEDENDUM = 1.25  # modules
_PLANET_TIP_ROOM = 2.5  # modules between neighbours' reference circles: two addenda and a gap
_SMALLEST_RING = 0.6  # of the largest that fits; a smaller one is left to a coarser module
_FILL_GRADES = 7  # rings within the same seventh of the largest fill the diameter equally well
_TRIES_PER_CANDIDATE = 5
_WIDTH_PASSES = 4
_MOST_TOO_WEAK = 4  # the search gives up after so many, as finer teeth are weaker still
_HARMLESS_CODES = {"span_off_flank", "pin_off_flank"}  # the other gauge serves
_SAFETY_KEYS = [f"{mode.key}_safety" for mode in ISO_MODES]


@dataclass(frozen=True, kw_only=True)
class PlanetaryRequest(SizingRequest):
    """What `size` is asked for, if that is a planetary set."""

    outer_diameter: float = declare("length", REQUIRED, "Size", "The ring's outside.", low=1)
    planets: int = declare("count", 3, "Size", "The number of planets.", low=1, high=24)
    held: str = declare("choice", "ring", "Size", "What stands still.", choices=rules.MEMBERS)
    module: float | None = declare("length", None, "Size", "If it is fixed.", low=0.01, high=200)

    @property
    def driver(self) -> str:
        """The member that drives. A ratio under 1 is a step up, which the slow member drives."""
        fast, slow = (name for name in rules.MEMBERS if name != self.held)
        return fast if self.ratio >= 1 else slow

    @property
    def reduction(self) -> float:
        """The fast member's speed over the slow member's."""
        return max(self.ratio, 1 / self.ratio)

    @property
    def planet_spacing(self) -> float:
        """The distance between neighbouring planets' axes over the diameter of their circle."""
        return math.sin(math.pi / max(self.planets, 2))

    def sun_over_ring(self, tolerances: float) -> float:
        """Return the sun's teeth over the ring's, for a ratio that is so many `tolerances` off."""
        reduction = self.reduction * (1 + tolerances * self.ratio_tolerance / 100)
        beyond_one = max(reduction - 1, 1e-9)
        return {"ring": 1 / beyond_one, "sun": beyond_one, "carrier": 1 / reduction}[self.held]

    def ratio_of(self, sun_teeth: int, ring_teeth: int) -> float:
        """Return the driver's speed over the driven member's, without its sign."""
        any_planet_teeth = 1  # they have no effect on the ratio
        teeth = (sun_teeth, any_planet_teeth, ring_teeth)
        speeds = rules.speed_ratios(teeth, self.held, self.driver)
        (driven,) = set(rules.MEMBERS) - {self.held, self.driver}
        return abs(1 / speeds[driven])


class PlanetaryChoice(NamedTuple):
    """A tooth size with the three tooth counts of a set. Its face width is still open."""

    request: PlanetaryRequest
    tooth_size: float  # a module or a diametral pitch
    sun_teeth: int
    planet_teeth: int
    ring_teeth: int

    @property
    def teeth(self) -> tuple[int, int, int]:
        return self.sun_teeth, self.planet_teeth, self.ring_teeth

    @property
    def sun_pair(self) -> PairChoice:
        """The sun with one planet."""
        return PairChoice(self.request, self.tooth_size, self.sun_teeth, self.planet_teeth)

    @property
    def ratio_error(self) -> float:
        """The relative error of the ratio, without its sign."""
        return abs(self.request.ratio_of(self.sun_teeth, self.ring_teeth) / self.request.ratio - 1)

    @property
    def is_concentric(self) -> bool:
        """Whether both meshes have the same reference centre distance."""
        return self.ring_teeth == self.sun_teeth + 2 * self.planet_teeth

    @property
    def is_feasible(self) -> bool:
        """Whether the planets fit at equal spaces and clear each other, and the ratio is near enough."""
        request = self.request
        if not rules.fit_equally_spaced(self.sun_teeth, self.ring_teeth, request.planets):
            return False
        planet_distance = (self.ring_teeth + self.sun_teeth) / 2 * request.planet_spacing  # modules
        planets_clear = planet_distance > self.planet_teeth + _PLANET_TIP_ROOM
        return planets_clear and self.ratio_error <= request.ratio_tolerance / 100 + 1e-9

    def tables(self, face_width: float) -> Tables:
        """Return the design tables of the set."""
        request = self.request
        gears = self.sun_pair.unshifted_tables(face_width)
        planet = gears["wheel"]
        ring = planet | {"kind": "internal", "teeth": self.ring_teeth}
        assembly = {"planets": request.planets, "held": request.held, "driver": request.driver}
        # With the distance given, small gears get the shifts that balance them.
        if self.is_concentric and min(self.sun_teeth, self.planet_teeth) < _FEW_TEETH:
            assembly["center_distance"] = round(self.sun_pair.center_distance, 6)
        return {"sun": gears["pinion"], "planet": planet, "ring": ring, "assembly": assembly}


def planetary_choices(request: PlanetaryRequest, tooth_size: float) -> list[PlanetaryChoice]:
    """Return the feasible sets: those that nearly fill the diameter first, then the nearest ratio."""
    ring_wall = (USUAL_RIM_THICKNESS + _DEDENDUM) * request.module_of(tooth_size)
    largest_ring_diameter = request.outer_diameter - 2 * ring_wall
    diameter_per_tooth = request.reference_diameter(tooth_size, 1)
    most_ring_teeth = min(int(largest_ring_diameter / diameter_per_tooth + 1e-9), MOST_TEETH)
    fewest_ring_teeth = 3 * _FEWEST_TEETH
    if request.module is None:
        fewest_ring_teeth = max(fewest_ring_teeth, int(_SMALLEST_RING * most_ring_teeth))

    choices = []
    for ring_teeth in range(most_ring_teeth, fewest_ring_teeth - 1, -1):
        for sun_teeth in _sun_teeth_to_try(request, ring_teeth):
            planet_teeth = (ring_teeth - sun_teeth) // 2
            choice = PlanetaryChoice(request, tooth_size, sun_teeth, planet_teeth, ring_teeth)
            if not choice.is_feasible:
                continue
            choices.append(choice)
            # A tooth fewer on the planets lets every gear take a positive shift.
            if choice.is_concentric and sun_teeth < _FEW_SUN_TEETH and planet_teeth > _FEWEST_TEETH:
                choices.append(choice._replace(planet_teeth=planet_teeth - 1))

    def rank(choice: PlanetaryChoice) -> tuple[int, float]:
        unused_share = 1 - choice.ring_teeth / most_ring_teeth
        return int(_FILL_GRADES * unused_share), round(choice.ratio_error, 9)

    return sorted(choices, key=rank)


def _sun_teeth_to_try(request: PlanetaryRequest, ring_teeth: int) -> range:
    """Return the sun's tooth counts within twice the ratio's tolerance that leave room for planets."""
    low, high = sorted(ring_teeth * request.sun_over_ring(tolerances) for tolerances in (-2, 2))
    fewest = max(_FEWEST_TEETH, int(low))
    most = min(ring_teeth - 2 * _FEWEST_TEETH, int(high) + 1)
    return range(fewest, most + 1)


class PlanetarySearch:
    """The search for planetary sets. `materials` holds each by its path, such as "sun.material"."""

    def __init__(
        self, request: PlanetaryRequest, load: Load | None, materials: Mapping[str, Any]
    ) -> None:
        self.request = request
        self.load = load
        self.materials = materials
        self.last_refusal = ""  # the message of the last set that had a fault
        self.too_weak_count = 0

    def candidates(self) -> Iterator[PlanetaryCandidate]:
        """Yield the sets that pass. The coarsest teeth come first, as the strongest and easiest made."""
        request = self.request
        tooth_sizes: list[float] = list(reversed(PITCHES if request.inch else MODULES))
        wanted = CHOICES_PER_TOOTH_SIZE
        if request.module:
            tooth_sizes = [request.module]
            wanted = request.count
        for tooth_size in tooth_sizes:
            choices = planetary_choices(request, tooth_size)[: _TRIES_PER_CANDIDATE * wanted]
            passing = filter(None, map(self._checked_candidate, choices))
            yield from islice(passing, wanted)

    def failure(self) -> DesignError:
        """Return the error for a search that found nothing, with the argument most to blame."""
        key = "outer_diameter" if self.too_weak_count or self.last_refusal else "ratio"
        return DesignError(self._failure_message(), key=key, code="not_found")

    def _failure_message(self) -> str:
        request = self.request
        if self.too_weak_count:
            return (
                f"no set within outer_diameter = {request.outer_diameter:g} carries this torque. Use a"
                " larger one, more planets or a stronger material."
            )
        if self.last_refusal:
            return (
                "no sound set was found. The last that was tried had this fault:"
                f" {self.last_refusal}"
            )
        low, high = self._reduction_range()
        if not low < request.reduction < high:
            return (
                f"ratio = {request.ratio:g} is out of reach of one stage of {request.planets} planets with"
                f" its {request.held} held, which gives about {low:.3g} to {high:.3g} or the inverse. Hold"
                " another member, or use fewer planets or two stages."
            )
        return (
            f"ratio: no set within outer_diameter = {request.outer_diameter:g} comes within"
            f" {request.ratio_tolerance:g} % of {request.ratio:g}. Raise ratio_tolerance or outer_diameter"
            + (", or reduce module." if request.module else ".")
        )

    def _reduction_range(self) -> tuple[float, float]:
        """Return about the least and the greatest reduction of one stage, for a message."""
        # Planets of diameter dp touch at dp / (ds + dp) = spacing, with the sun's diameter ds. The
        # factors leave room for their tips, and for a sun between two planets.
        spacing = min(self.request.planet_spacing, 0.92) * 0.96
        largest_ring_over_sun = (1 + spacing) / (1 - spacing)
        smallest_ring_over_sun = 1.15
        sun_teeth = 1000  # so many that rounding the ring's teeth has no effect
        reductions = []
        for ring_over_sun in (smallest_ring_over_sun, largest_ring_over_sun):
            ratio = self.request.ratio_of(sun_teeth, round(sun_teeth * ring_over_sun))
            reductions.append(max(ratio, 1 / ratio))
        return min(reductions), max(reductions)

    def _design(self, choice: PlanetaryChoice, width: float) -> Design:
        tables = choice.tables(width)
        if self.load:
            tables["load"] = given_values(self.load)
        label = self.request.tooth_size_label(choice.tooth_size)
        teeth = "/".join(map(str, choice.teeth))
        return design_of(changed(tables, self.materials), f"{label}, {teeth}")

    def _checked_candidate(self, choice: PlanetaryChoice) -> PlanetaryCandidate | None:
        """Check a choice and fit its face width to the load. Return None if it is faulty or weak."""
        if self.too_weak_count >= _MOST_TOO_WEAK:
            return None
        pair = choice.sun_pair
        width = pair.rounded_width(_USUAL_FACE * pair.module)
        try:
            design = self._design(choice, width)
            if fault := self._unloaded_fault(design):
                self.last_refusal = fault
                return None
            if self.load:
                design, width = self._fitted_to_load(choice, design, width)
            checked = check(design, with_cure=False)
        except DesignError as error:
            if error.key == "standard":
                raise
            self.last_refusal = str(error)
            return None
        if any(warning.code in TOO_WEAK_CODES for warning in checked.warnings):
            self.too_weak_count += 1
            return None

        safeties = dict.fromkeys(_SAFETY_KEYS)
        for rated in rated_by_mesh(design).values() if self.load else ():
            for key, safety in rated.least.items():
                safeties[key] = min(safety or math.inf, safeties.get(key) or math.inf)
        outer_diameter = checked.gears.ring["outer_diameter"]
        candidate = PlanetaryCandidate(
            module=pair.module,
            diametral_pitch=choice.tooth_size if self.request.inch else None,
            teeth=choice.teeth,
            ratio=checked.planetary.ratio,
            face_width=width,
            helix_angle=self.request.helix_angle,
            profile_shift=[gear.profile_shift for gear in checked.gears.values()],
            tip_relief=[0.0] * 3,
            center_distance=checked.planetary.center_distance,
            volume=cylinder_volume(outer_diameter, width),
            **safeties,
            efficiency=checked.planetary.efficiency,
            planets=self.request.planets,
            outer_diameter=outer_diameter,
            verdict=checked.verdict,
            tables={name: table for name, table in tables_of(design).items() if table},
        )
        candidate.design = design
        return candidate

    def _unloaded_fault(self, design: Design) -> str | None:
        """Return the message of the first fault that a set has without its load, if any."""
        checked = check(Design(design.subject), with_cure=False)
        limit = self.request.outer_diameter
        if checked.gears.ring["outer_diameter"] > limit + 1e-9:
            return f"the shifted ring is over outer_diameter = {limit:g}. Raise that a little."
        for warning in checked.warnings:
            if warning.code not in _HARMLESS_CODES:
                return warning.message
        return None

    def _fitted_to_load(
        self, choice: PlanetaryChoice, design: Design, width: float
    ) -> tuple[Design, float]:
        """Return the design whose face just carries the load, or is at its widest, and that width."""
        pair = choice.sun_pair
        sun_diameter = pair.reference_diameter(choice.sun_teeth)
        widest = pair.rounded_width(min(_WIDEST_FACE * pair.module, 1.2 * sun_diameter))
        for _ in range(_WIDTH_PASSES):
            margin = min(rated.margin for rated in rated_by_mesh(design).values())
            widening = 1.005 / max(margin, 1e-9)  # a little extra, as factors grow with width
            needed = pair.rounded_width(width * widening)
            if needed == width or (width == widest and needed > widest):
                break
            width = min(needed, widest)
            design = self._design(choice, width)
        return design, width
