"""The smallest standard bevel or worm pairs that carry a load.

These have no closed form for their stresses, so each trial solves the loaded contact. A pair's proportions
are fixed by its teeth, and the torque that it carries goes about as the cube of its module. So a few trials
find the smallest standard tooth size for each choice of teeth.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from gearcad.analysis.check import checked
from gearcad.analysis.rating_analysis import rated_of
from gearcad.analysis.results.rating import AngledCandidate, Candidate
from gearcad.analysis.results.sizes import Check
from gearcad.model.design import Design
from gearcad.model.errors import DesignError
from gearcad.model.parameters import REQUIRED, declare, given_values
from gearcad.model.strength.load import Load
from gearcad.model.strength.materials import Material
from gearcad.model.tables import Tables, changed, design_of, tables_of
from gearcad.tools.size.choices import (
    BACKLASH,
    MODULES,
    PITCHES,
    PairChoice,
    SizingRequest,
    cylinder_volume,
)
from gearcad.tools.size.pairs import ASKED_FOR_CODES, material_entry

_FEWEST_CHOICES = 4  # of teeth that are tried, however few candidates are wanted
_FIRST_SIZE = 40.0  # mm; the cone distance or the centre distance of the first trial
_MOST_TRIALS = 8  # for one choice of teeth
# The smaller bevel gear's teeth, the most usual first. Straight ones need more, against undercut.
_BEVEL_TEETH = (20, 17, 24, 28, 18, 22, 26, 30, 19, 21, 23, 25, 27, 29, 32, 36, 40)
_SPIRAL_TEETH = (15, 13, *_BEVEL_TEETH)
_BEVEL_FACE = 0.3  # of the cone distance
_WIDEST_BEVEL_FACE = 10  # modules
_BEVEL_CROWNING = 0.004  # modules
_WORM_WHEEL_TEETH = range(27, 121)
_USUAL_WHEEL_TEETH = 36
_MOST_STARTS = 6
_DIAMETER_FACTORS = (10, 8, 12.5, 16)  # the worm's pitch diameter in modules
_WORM_WHEEL_FACE = 0.75  # of the worm's pitch diameter
_MOST_WHEEL_SHIFT = 0.5


@dataclass(frozen=True, kw_only=True)
class AngledRequest(SizingRequest):
    """What `size` is asked for, if that is a bevel or a worm pair."""

    ratio: float = declare(
        "number", REQUIRED, "Size", "The wheel's teeth over the pinion's.", low=0.1, high=120
    )
    helix_angle: float = declare("angle", 0.0, "Size", "0 for spur or straight teeth.", high=45)
    kind: str = declare(
        "choice",
        "cylindrical",
        "Size",
        "The kind of pair.",
        choices=("cylindrical", "bevel", "worm"),
    )


class _Teeth(NamedTuple):
    """A choice of teeth, which fixes a pair's proportions."""

    pinion: int
    wheel: int
    diameter_factor: float = 0.0  # of a worm


class _RatedChoice(NamedTuple):
    """One choice of teeth in one tooth size."""

    choice: PairChoice
    design: Design
    margin: float
    checked: Check | None  # None if it has a fault, or is too weak


class AngledSearch(ABC):
    """The search for one kind of pair. `materials` holds the pinion's and the wheel's by those names."""

    driver: ClassVar[str]  # the role of the driving gear
    refused_keys: ClassVar[tuple[str, ...]]  # of a request, which do not apply
    usual_wheel_material: ClassVar[str | None] = None  # unless it is the pinion's
    has_face_factor: ClassVar[bool] = True  # whether real shafts are allowed for by a K_Hβ

    def __init__(
        self, request: AngledRequest, load: Load, materials: dict[str, str | Material]
    ) -> None:
        self.request = request
        self.load = load
        self.materials = materials
        self.last_refusal = ""
        self._size_needed = _FIRST_SIZE  # by the latest trial
        self._tooth_sizes = sorted(PITCHES if request.inch else MODULES, key=request.module_of)

    @abstractmethod
    def _choices(self) -> list[_Teeth]:
        """Return the teeth that give the ratio, the most usual first."""

    @abstractmethod
    def _size_in_modules(self, teeth: _Teeth) -> float:
        """Return the cone distance or the centre distance."""

    @abstractmethod
    def _gear_tables(self, teeth: _Teeth, choice: PairChoice) -> Tables:
        """Return the design's tables, without the materials and the load."""

    def _allows(self, teeth: _Teeth, tooth_size: float) -> bool:
        """Say whether a tooth size can meet the rest of the request."""
        return True

    def _gives_ratio(self, pinion: int, wheel: int) -> bool:
        error = abs(wheel / pinion / self.request.ratio - 1)
        return error <= self.request.ratio_tolerance / 100 + 1e-9

    def candidates(self) -> Iterator[Candidate]:
        """Yield the pairs that pass, the smallest first."""
        found = []
        refusals = 0
        wanted = max(self.request.count, _FEWEST_CHOICES)
        for teeth in self._choices():
            tooth_sizes = [size for size in self._tooth_sizes if self._allows(teeth, size)]
            if trial := self._smallest(teeth, tooth_sizes):
                found.append((self._size_in_modules(teeth) * trial.choice.module, trial))
            else:
                refusals += bool(tooth_sizes)
            if len(found) == wanted or refusals > _FEWEST_CHOICES + len(found):
                break
        for _, trial in sorted(found, key=lambda entry: entry[0]):
            yield self._candidate(trial)

    def failure(self) -> DesignError:
        """Return the error for a search that found nothing."""
        request = self.request
        if self.last_refusal:
            return DesignError(
                f"no sound {request.kind} pair was found. The last that was tried had this fault:"
                f" {self.last_refusal}",
                key="torque",
                code="not_found",
            )
        at_distance = (
            f" at center_distance = {request.center_distance:g}" if request.center_distance else ""
        )
        return DesignError(
            f"ratio: no standard {request.kind} pair comes within {request.ratio_tolerance:g} % of"
            f" {request.ratio:g}{at_distance}. Bevel pairs reach 10, and worm pairs 4.5 to 120. Raise"
            " ratio_tolerance, or change what is asked for.",
            key="ratio",
            code="not_found",
        )

    def _smallest(self, teeth: _Teeth, tooth_sizes: list[float]) -> _RatedChoice | None:
        """Return the trial of the smallest tooth size that passes, closing in on it from both sides."""
        size_in_modules = self._size_in_modules(teeth)
        best = None
        for _ in range(_MOST_TRIALS):
            if not tooth_sizes:
                break
            sizes = [self.request.module_of(size) * size_in_modules for size in tooth_sizes]
            # The estimate may be a little high, so a size just under it is worth a trial.
            index = sum(size < 0.93 * self._size_needed for size in sizes)
            if best and index == len(sizes):
                break
            index = min(index, len(sizes) - 1)
            trial = self._trial(teeth, tooth_sizes[index])
            if trial is None:
                break
            self._size_needed = sizes[index] / max(min(trial.margin, 1e3), 1e-3) ** (1 / 3)
            if trial.checked:
                best = trial
                tooth_sizes = tooth_sizes[:index]
            else:
                tooth_sizes = tooth_sizes[index + 1 :]
        return best

    def _trial(self, teeth: _Teeth, tooth_size: float) -> _RatedChoice | None:
        """Rate one pair. Return None if it has a fault that another size would not cure."""
        choice = PairChoice(self.request, tooth_size, teeth.pinion, teeth.wheel)
        tables = self._gear_tables(teeth, choice) | {"load": given_values(self.load)}
        materials = {
            f"{self.driver}.material": material_entry(self.materials["pinion"]),
            "wheel.material": material_entry(self.materials["wheel"]),
        }
        name = f"{self.request.tooth_size_label(tooth_size)}, {teeth.pinion} on {teeth.wheel}"
        try:
            design = design_of(changed(tables, materials), name)
            result = checked(design, with_cure=False)
        except DesignError as error:
            if error.key == "standard":  # no other choice would do better
                raise
            self.last_refusal = str(error)
            return None
        faults = [warning for warning in result.warnings if warning.code not in ASKED_FOR_CODES]
        if faults:
            self.last_refusal = faults[0].message
        if not result.verdict.turns or any(fault.role != "load" for fault in faults):
            return None
        margin = rated_of(design).margin
        # A caution that comes of the load, such as a risk of scuffing, needs a larger pair too.
        if faults:
            return _RatedChoice(choice, design, min(margin, 1.0), None)
        return _RatedChoice(choice, design, margin, result)

    def _shared_keys(self, choice: PairChoice) -> dict[str, Any]:
        return {
            "diametral_pitch" if self.request.inch else "module": choice.tooth_size,
            "pressure_angle": self.request.pressure_angle,
        }

    def _candidate(self, trial: _RatedChoice) -> Candidate:
        choice, design, _, result = trial
        assert result is not None
        sizes = list(result.gears.values())
        candidate = AngledCandidate(
            module=choice.module,
            diametral_pitch=choice.tooth_size if self.request.inch else None,
            teeth=choice.teeth,
            ratio=choice.wheel_teeth / choice.pinion_teeth,
            face_width=result.gears.wheel.face_width,
            helix_angle=self.request.helix_angle,
            profile_shift=[gear.profile_shift or 0.0 for gear in sizes],
            tip_relief=[0.0, 0.0],
            center_distance=result.pair.center_distance,
            volume=sum(
                cylinder_volume(gear.pitch_diameter or 0.0, gear.face_width) for gear in sizes
            ),
            **rated_of(design).least,
            efficiency=result.pair.losses and result.pair.losses.efficiency,
            verdict=result.verdict,
            tables={name: table for name, table in tables_of(design).items() if table},
            pitch_diameters=[gear.pitch_diameter for gear in sizes],
        )
        candidate.design = design
        return candidate


def _small_length(modules: float, choice: PairChoice) -> float:
    """Return so many modules in mm, to two figures."""
    return float(f"{modules * choice.module:.2g}")


class BevelSearch(AngledSearch):
    """Crowned bevel gears on shafts at a right angle. A helix angle makes them spiral."""

    driver = "pinion"
    refused_keys = ("iso_class", "center_distance")

    def _choices(self) -> list[_Teeth]:
        ratio = self.request.ratio
        choices = []
        for small in _SPIRAL_TEETH if self.request.helix_angle else _BEVEL_TEETH:
            large = round(small * max(ratio, 1 / ratio))
            teeth = _Teeth(small, large) if ratio >= 1 else _Teeth(large, small)
            if ratio <= 10 and self._gives_ratio(teeth.pinion, teeth.wheel):
                choices.append(teeth)
        return choices

    def _size_in_modules(self, teeth: _Teeth) -> float:
        return math.hypot(teeth.pinion, teeth.wheel) / 2

    def _gear_tables(self, teeth: _Teeth, choice: PairChoice) -> Tables:
        face = min(_BEVEL_FACE * self._size_in_modules(teeth), _WIDEST_BEVEL_FACE) * choice.module
        shared = self._shared_keys(choice) | {
            "kind": "bevel",
            "face_width": choice.rounded_down(face),
            "backlash": _small_length(BACKLASH, choice),
        }
        crowning = _small_length(_BEVEL_CROWNING, choice)
        pinion = shared | {"teeth": teeth.pinion, "lead_crowning": crowning}
        wheel = shared | {"teeth": teeth.wheel}
        if angle := self.request.helix_angle:
            pinion |= {"spiral_angle": angle, "hand": "right"}
            wheel |= {"spiral_angle": angle, "hand": "left"}
        return {"pinion": pinion, "wheel": wheel}


class WormSearch(AngledSearch):
    """A worm with its hobbed wheel. The wheel's shift makes up a centre distance that is asked for."""

    driver = "worm"
    refused_keys = ("iso_class", "helix_angle")
    usual_wheel_material = "bronze"
    has_face_factor = False  # the wheel wears in, and is rated by its mean pressure

    def _choices(self) -> list[_Teeth]:
        ratio = self.request.ratio
        counts = [
            (starts, wheel)
            for starts in range(1, _MOST_STARTS + 1)
            for wheel in _WORM_WHEEL_TEETH
            if self._gives_ratio(starts, wheel)
        ]
        if not self.request.center_distance:  # so only the nearest ratio for each count of starts
            counts = [(starts, wheel) for starts, wheel in counts if wheel == round(starts * ratio)]
        choices = [_Teeth(*count, factor) for factor in _DIAMETER_FACTORS for count in counts]

        def unusualness(teeth: _Teeth) -> float:
            by_teeth = abs(math.log(teeth.wheel / _USUAL_WHEEL_TEETH))
            return by_teeth + abs(math.log(teeth.diameter_factor / _DIAMETER_FACTORS[0]))

        return sorted(choices, key=unusualness)

    def _size_in_modules(self, teeth: _Teeth) -> float:
        return (teeth.wheel + teeth.diameter_factor) / 2

    def _allows(self, teeth: _Teeth, tooth_size: float) -> bool:
        distance = self.request.center_distance
        if distance is None:
            return True
        shift = distance / self.request.module_of(tooth_size) - self._size_in_modules(teeth)
        return abs(shift) <= _MOST_WHEEL_SHIFT + 1e-9

    def _gear_tables(self, teeth: _Teeth, choice: PairChoice) -> Tables:
        diameter = round(teeth.diameter_factor * choice.module, 6)
        # The path of contact lies within the chord that the worm's tips cut off the wheel.
        length = 2 * choice.module * math.sqrt(2 * teeth.wheel) + 2 * choice.module
        worm = self._shared_keys(choice) | {
            "kind": "worm",
            "starts": teeth.pinion,
            "pitch_diameter": diameter,
            "length": choice.rounded_down(length),
        }
        wheel = {
            "kind": "worm_wheel",
            "teeth": teeth.wheel,
            "face_width": choice.rounded_down(_WORM_WHEEL_FACE * diameter),
            "backlash": _small_length(BACKLASH, choice),
        }
        distance = self.request.center_distance
        return {
            "worm": worm,
            "wheel": wheel,
            "assembly": {"center_distance": distance} if distance else {},
        }


ANGLED_SEARCHES: dict[str, type[AngledSearch]] = {"bevel": BevelSearch, "worm": WormSearch}
