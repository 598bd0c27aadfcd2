"""The standard pairs that could give a ratio, before any is rated."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from gearcad.model.errors import DesignError
from gearcad.model.features import INCH, MOST_TEETH
from gearcad.model.parameters import REQUIRED, Declared, declare
from gearcad.model.tables import Tables
from gearcad.standards.tolerances import ISO_RANGE

# The first choices of ISO 54, with the usual fine ones, and the pitches that catalogues stock.
MODULES = (
    0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50,
)  # fmt: skip
PITCHES = (80, 64, 48, 32, 24, 20, 16, 12, 10, 8, 6, 5, 4, 3, 2.5, 2, 1.5, 1)

CHOICES_PER_TOOTH_SIZE = 2  # a search offers no more, so that its list has variety
_FEWEST_SMALL_TEETH = 17  # of the smaller gear
_MOST_SMALL_TEETH = 60
_NARROWEST_FACE = 6  # modules
_WIDEST_FACE = 14  # modules
_LEAST_HELIX_ANGLE = 3.0  # degrees; the most teeth then give a face as wide as their diameter
BACKLASH = 0.04  # modules, on each gear
# Profile shifts may change the reference centre distance by so many modules.
_LEAST_DISTANCE_CHANGE = -0.2
_MOST_DISTANCE_CHANGE = 0.9


@dataclass(frozen=True, kw_only=True)
class SizingRequest(Declared):
    """What `size` is asked for, apart from the load and the materials."""

    ratio: float = declare(
        "number", REQUIRED, "Size", "The wheel's teeth over the pinion's.", low=0.05, high=20
    )
    ratio_tolerance: float = declare("number", 2.0, "Size", "In percent.", high=25)
    center_distance: float | None = declare("length", None, "Size", "If it is fixed.", low=1)
    helix_angle: float = declare("angle", 0.0, "Size", "0 for spur gears.", high=30)
    pressure_angle: float = declare("angle", 20.0, "Size", "Normal.", low=14.5, high=25)
    inch: bool = declare("flag", False, "Size", "Diametral pitches in place of modules.")
    iso_class: int | None = declare("count", None, "Size", "Of ISO 1328-1.", low=1, high=11)
    count: int = declare("count", 5, "Size", "The most candidates.", low=1, high=30)

    def require_overlap(self) -> None:
        """Refuse a helix so slight that no face within the widest would give an overlap ratio of 1."""
        if 0 < self.helix_angle < _LEAST_HELIX_ANGLE:
            raise DesignError(
                f"helix_angle = {self.helix_angle:g} is too slight for an overlap ratio of 1 on any usual"
                f" face. Use {_LEAST_HELIX_ANGLE:g} or more, or 0 for spur gears.",
                key="helix_angle",
                code="out_of_range",
                figures={"value": self.helix_angle, "least": _LEAST_HELIX_ANGLE, "unit": "degrees"},
            )

    def module_of(self, tooth_size: float) -> float:
        """Return the normal module, in mm, of a tooth size: a module, or with `inch` a diametral pitch."""
        return INCH / tooth_size if self.inch else tooth_size

    def reference_diameter(self, tooth_size: float, teeth: float) -> float:
        """Return d = z·mn / cos β, in mm, for z teeth of normal module mn and helix angle β."""
        return teeth * self.module_of(tooth_size) / math.cos(math.radians(self.helix_angle))

    def tooth_size_label(self, tooth_size: float) -> str:
        """Return the start of a design's name, such as "m 2" or "P 12"."""
        letter = "P" if self.inch else "m"
        return f"{letter} {tooth_size:g}"


class PairChoice(NamedTuple):
    """A standard tooth size with two tooth counts. Its face width is still open."""

    request: SizingRequest
    tooth_size: float  # a module or a diametral pitch
    pinion_teeth: int
    wheel_teeth: int

    @property
    def teeth(self) -> tuple[int, int]:
        return self.pinion_teeth, self.wheel_teeth

    @property
    def module(self) -> float:
        return self.request.module_of(self.tooth_size)

    def reference_diameter(self, teeth: float) -> float:
        return self.request.reference_diameter(self.tooth_size, teeth)

    @property
    def reference_center_distance(self) -> float:
        return self.reference_diameter(sum(self.teeth) / 2)

    @property
    def center_distance(self) -> float:
        return self.request.center_distance or self.reference_center_distance

    @property
    def widest_face(self) -> float:
        """The limit on the face width, in mm. No face is wider than the smaller gear's diameter."""
        widest = max(_WIDEST_FACE * self.module, self.axial_pitch)
        return min(widest, self.reference_diameter(min(self.teeth)))

    @property
    def axial_pitch(self) -> float:
        """The face width in mm at which helical teeth have an overlap ratio of 1. It is 0 on spur gears."""
        helix_angle = math.radians(self.request.helix_angle)
        return math.pi * self.module / math.sin(helix_angle) if helix_angle else 0.0

    @property
    def suits_iso_class(self) -> bool:
        """Whether ISO 1328-1 covers teeth so fine, if a class is asked for."""
        least_module, _ = ISO_RANGE["module"]
        return not self.request.iso_class or self.module >= least_module

    @property
    def reaches_center_distance(self) -> bool:
        """Whether profile shifts can bring the pair to the centre distance that is asked for."""
        change = (self.center_distance - self.reference_center_distance) / self.module
        return _LEAST_DISTANCE_CHANGE <= change <= _MOST_DISTANCE_CHANGE

    def rounded_width(self, needed: float) -> float:
        """Return a face width of at least `needed` mm, rounded up to a size that a shop would turn."""
        step = self._width_step
        if self.request.iso_class:
            narrowest_with_class, _ = ISO_RANGE["face_width"]
            needed = max(needed, narrowest_with_class)
        needed = max(needed, _NARROWEST_FACE * self.module, self.axial_pitch)
        return round(step * math.ceil(needed / step - 1e-9), 6)

    def rounded_down(self, width: float) -> float:
        """Return a width of at most so many mm, but no less than the step in which a shop would turn it."""
        return round(self._width_step * max(math.floor(width / self._width_step + 1e-9), 1), 6)

    @property
    def _width_step(self) -> float:
        step = INCH / 16 if self.request.inch else 1.0
        return step / 2 if self.module < 1 else step

    def unshifted_tables(self, face_width: float) -> Tables:
        """Return the design tables of the pinion and the wheel, with no profile shift."""
        request = self.request
        shared: dict[str, Any] = {
            "kind": "helical" if request.helix_angle else "spur",
            "diametral_pitch" if request.inch else "module": self.tooth_size,
            "face_width": face_width,
            "pressure_angle": request.pressure_angle,
            "backlash": float(f"{BACKLASH * self.module:.2g}"),
        }
        if request.iso_class:
            shared["iso_class"] = request.iso_class
        pinion = shared | {"teeth": self.pinion_teeth}
        wheel = shared | {"teeth": self.wheel_teeth}
        if request.helix_angle:
            pinion |= {"helix_angle": request.helix_angle}
            wheel |= {"helix_angle": request.helix_angle, "hand": "left"}
        return {"pinion": pinion, "wheel": wheel}

    def tables(self, face_width: float) -> Tables:
        """Return the design tables of the pair, with its centre distance or its profile shifts."""
        tables = self.unshifted_tables(face_width)
        if self.request.center_distance:
            return tables | {"assembly": {"center_distance": self.request.center_distance}}
        # Few teeth slide hard at their roots, unless they take some shift from their mate.
        if min(self.teeth) < 1.5 * _fewest_teeth(self.request):
            # It is half of the difference in teeth over the larger count, in steps of 0.05.
            shift = round(10 * (self.wheel_teeth - self.pinion_teeth) / max(self.teeth)) / 20
            tables["pinion"]["profile_shift"] = shift
            tables["wheel"]["profile_shift"] = 0.0 - shift  # never -0.0
        return tables


def cylinder_volume(diameter: float, width: float) -> float:
    """Return the volume, in cm³, of a cylinder whose dimensions are in mm."""
    return math.pi / 4000 * diameter**2 * width


def pair_choices(request: SizingRequest) -> Iterator[PairChoice]:
    """Yield, for each count of the smaller gear's teeth and each tooth size, the nearest ratio."""
    for small_teeth in range(_fewest_teeth(request), _MOST_SMALL_TEETH + 1):
        tooth_counts = _tooth_counts(request, small_teeth)
        for tooth_size in PITCHES if request.inch else MODULES:
            for pinion_teeth, wheel_teeth in tooth_counts:
                choice = PairChoice(request, tooth_size, pinion_teeth, wheel_teeth)
                if choice.reaches_center_distance and choice.axial_pitch <= choice.widest_face:
                    yield choice
                    break


def _fewest_teeth(request: SizingRequest) -> int:
    """Return the fewest teeth to try: 2 / sin²α at the pressure angle α, as fewer are undercut."""
    undercut_limit = 2 / math.sin(math.radians(request.pressure_angle)) ** 2
    return max(math.ceil(undercut_limit), _FEWEST_SMALL_TEETH)


def _tooth_counts(request: SizingRequest, small_teeth: int) -> list[tuple[int, int]]:
    """Return the pinion's and the wheel's teeth that are within the ratio's tolerance, nearest first."""

    def ratio_error(teeth: tuple[int, int]) -> float:
        pinion_teeth, wheel_teeth = teeth
        return abs(wheel_teeth / pinion_teeth / request.ratio - 1)

    tolerance = request.ratio_tolerance / 100
    exact_large_teeth = small_teeth * max(request.ratio, 1 / request.ratio)
    # The range is generous upwards, since the tolerance of a step up is on the inverse ratio.
    start = max(int(exact_large_teeth * (1 - tolerance)), small_teeth)
    stop = min(int(exact_large_teeth * (1 + 2 * tolerance)) + 2, MOST_TEETH)
    if request.ratio < 1:
        counts = [(large_teeth, small_teeth) for large_teeth in range(start, stop)]
    else:
        counts = [(small_teeth, large_teeth) for large_teeth in range(start, stop)]
    within_tolerance = [teeth for teeth in counts if ratio_error(teeth) <= tolerance + 1e-9]
    return sorted(within_tolerance, key=ratio_error)
