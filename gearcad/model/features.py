"""The base classes of gears: groups of keys that several kinds share.

A catalogue often prints a size, such as the tip diameter, where the tooth is defined by another key,
such as the addendum. The size may be given in place of that key. Each such size is linear in the key
that it replaces, so the key is worked out when the gear is made and stored as an implied value.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from gearcad.model.entries.synonyms import InterpretedWord
from gearcad.model.errors import DesignError
from gearcad.model.parameters import Declared, ImpliedNumber, alternative_keys, declare, parameters
from gearcad.model.results import format_number
from gearcad.model.strength.factors import Factors
from gearcad.model.strength.materials import Material, as_material
from gearcad.standards import keyways
from gearcad.standards.grades import GRADES

INCH = keyways.INCH
MOST_TEETH = 2000
THINNEST_TIP = 0.25  # modules
USUAL_GRADE = 4  # of JIS B 1702
STANDARD_CUTTER_TIP_RADIUS = 0.38  # modules, on the cutter's tip; ISO 53, profile A
# What rounding can add to a printed size, in modules, but in mm at most.
_CATALOGUE_ROUNDING = 1.5e-3


class SizeRelation(NamedTuple):
    """The linear relation between a size in mm and the key that it replaces."""

    origin: float  # the size where that key is 0
    rate: float  # the change in size for each unit of that key

    def size(self, value: float) -> float:
        """Return the size that a value of the replaced key gives."""
        return self.origin + self.rate * value

    def value(self, size: float) -> float:
        """Return the value of the replaced key that gives a size, without noise or a -0.0."""
        return round((size - self.origin) / self.rate, 12) + 0.0


def in_place_of(key: str, group: str, help: str) -> Any:
    """Declare a length that may be given in place of `key`."""
    return declare("length", None, group, f"{help}, in place of {key}.", low=0.001, replaces=key)


@dataclass(frozen=True, kw_only=True)
class Gear(Declared):
    """The base of every kind of gear, with the keys that all of them have."""

    kind: ClassVar[str]
    _usual_material: ClassVar[str | None] = None  # for a rating, where none is given

    backlash: float = declare(
        "length", ImpliedNumber(0.0), "Teeth",
        "How much thinner the tooth is, in the normal plane at the reference circle.",
    )  # fmt: skip
    chamfer: float = declare(
        "length", 0.0, "Blank", "A 45° chamfer on the tooth ends and the bore."
    )
    chamfer_ends: str = declare(
        "choice", "both", "Blank", "The ends that get the chamfer; the bottom is at -Z.",
        choices=("both", "bottom"), needs="chamfer",
    )  # fmt: skip
    pin_diameter: float | None = declare(
        "length", None, "Drawing", "The measuring pin, ball or wire. Chosen if left out.", low=0.001
    )

    material: str | Material | None = declare(
        "table",
        None,
        "Material",
        "A name, or a table of figures. If left out: the best steel, or bronze on a worm wheel.",
        choices=tuple(GRADES),
        table=Material,
    )
    factors: Factors | None = declare(
        "table", None, "Rating", "Any of this gear's factors in a rating.", table=Factors
    )
    thickness_tolerance: float | None = declare(
        "length",
        None,
        "Drawing",
        "How much thinner than designed, after its backlash, a tooth may be cut. Chosen if left out.",
    )

    def _validate(self) -> None:
        self._needs("chamfer_ends")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self._replaced_keys:
            self._derive_replaced_keys()
            if not self._awaits_shift:
                self._require_sizes_in_reach()

    @property
    def _unshortened(self) -> "Gear":
        """This gear as it was before a pair shortened its tips, if one did."""
        return vars(self).get("_with_whole_tips", self)

    def _sized_for(self, wheel: "Gear", distance: float | None) -> tuple["Gear", "Gear", list[str]]:
        """Fill in any size that was left out and that the centre distance, in mm, sets.

        Return this gear, its wheel, and notes on what was filled in.
        """
        return self, wheel, []

    @classmethod
    def _independent_keys(cls, table: Mapping[str, Any]) -> set[str]:
        """Return those keys of a gear's table that take the place of no other key there."""
        return set()

    def _size_relations(self) -> dict[str, SizeRelation]:
        """Return the relation of each size that may replace `addendum`, `dedendum` or `backlash`."""
        return {}

    @property
    def _given_sizes(self) -> dict[str, SizeRelation]:
        """Return the relations of the sizes that were given, by their keys."""
        given_keys = self._replaced_keys.values()
        if not given_keys:
            return {}
        return {
            key: relation for key, relation in self._size_relations().items() if key in given_keys
        }

    @property
    def _awaits_shift(self) -> bool:
        """Say whether a pair may yet solve the profile shift, and so change what the sizes imply."""
        return getattr(self, "profile_shift", 0.0) is None

    def _derive_replaced_keys(self) -> None:
        """Work out the keys that sizes replace, so that the tooth need not ask which was given."""
        for key, relation in self._given_sizes.items():
            replaced = parameters(self)[key].replaces
            value = relation.value(getattr(self, key))
            if replaced == "backlash":
                rounding = _CATALOGUE_ROUNDING * min(self._tooth_size, 1.0)
                if -rounding < value < 0:  # a full tooth whose printed thickness was rounded up
                    value = 0.0
            object.__setattr__(self, replaced, ImpliedNumber(value))

    @property
    def _tooth_size(self) -> float:
        """Return the module in mm, or 1 for a gear that has no key for it."""
        return 1.0

    def _require_sizes_in_reach(self) -> None:
        """Refuse a given size that needs the key which it replaces to be out of range."""
        for key, relation in self._given_sizes.items():
            replaced = parameters(self)[key].replaces
            value = getattr(self, replaced)
            low, high = self._replaced_key_range(key)
            if low <= value <= high:
                continue
            smallest, largest = sorted((relation.size(low), relation.size(high)))
            # Round inwards to four decimals, so that both printed limits are accepted.
            least = max(math.ceil(smallest * 1e4 - 1e-6), 0) / 1e4
            most = math.floor(largest * 1e4 + 1e-6) / 1e4
            raise DesignError(
                f"{key} = {getattr(self, key):g} is out of reach, as it needs {replaced} ="
                f" {format_number(value)}. Use {least:.10g} to {most:.10g} mm{self._other_cure(key)}.",
                key=key,
                code="out_of_reach",
                figures={"least": least, "most": most},
            )

    def _replaced_key_range(self, key: str) -> tuple[float, float]:
        """Return the least and the greatest value of the key that the size `key` replaces."""
        replaced = parameters(self)[parameters(self)[key].replaces]
        return replaced.low, replaced.high

    def _other_cure(self, key: str) -> str:
        """Return the end of a sentence on what else would bring the size `key` within reach."""
        return ""

    def _backlash_change(self, extra_backlash: float) -> dict[str, float]:
        """Return the change that adds backlash, in mm, to whichever key sets the tooth thickness."""
        backlash = self.backlash + extra_backlash
        key = self._replaced_keys.get("backlash")
        if key is None:
            return {"backlash": round(backlash, 6)}
        return {key: round(self._size_relations()[key].size(backlash), 6)}

    @property
    def _material(self) -> Material | None:
        """Its material, or the one that its kind is taken to have, if any."""
        material = self.material or self._usual_material
        return self._cached("material", lambda: as_material(material)) if material else None

    def _implied_notes(self, role: str) -> Iterator[str]:
        """Say how words were understood, and what followed from sizes in place of other keys."""
        words = [getattr(self, key) for key in parameters(self)]
        if isinstance(self.material, Material):
            words.append(self.material.name)
        yield from (f"{role}: {word.note}" for word in words if isinstance(word, InterpretedWord))
        for key in self._given_sizes:
            replaced = parameters(self)[key].replaces
            yield (
                f"{role}: {key} = {getattr(self, key):g} mm gives {replaced} ="
                f" {format_number(getattr(self, replaced))} {parameters(self)[replaced].unit}."
            )


@dataclass(frozen=True, kw_only=True)
class WithToothSize(Gear):
    """A gear whose tooth size is given, as a module or a pitch, and not taken from its mate."""

    module: float | None = declare(
        "length", None, "Teeth", "Tooth size; axial on a worm, outer on a bevel. Or give diametral_pitch.",
        low=0.01, high=200,
    )  # fmt: skip
    diametral_pitch: float | None = declare(
        "number", None, "Teeth", "Teeth per inch of pitch diameter, in place of module.",
        low=0.127, high=2540, unit="per inch", replaces="module",
    )  # fmt: skip
    circular_pitch: float | None = declare(
        "length", None, "Teeth", "From tooth to tooth: π times the module, in place of module.",
        low=0.0315, high=628, replaces="module",
    )  # fmt: skip

    def _validate(self) -> None:
        super()._validate()
        self._one_of("module", *alternative_keys(self, "module"))

    @property
    def _module(self) -> float:
        """Return the module that the addendum, dedendum and profile shift count in, in mm."""
        if self.circular_pitch:
            return self.circular_pitch / math.pi
        return self.module or INCH / (self.diametral_pitch or 1.0)

    @property
    def _tooth_size(self) -> float:
        return self._module

    def _implied_notes(self, role: str) -> Iterator[str]:
        if self.circular_pitch:
            yield (
                f"{role}: circular_pitch = {self.circular_pitch:g} mm gives module ="
                f" {self._module:.6f} mm."
            )
        yield from super()._implied_notes(role)


@dataclass(frozen=True, kw_only=True)
class Proportioned(WithToothSize):
    """A gear whose addendum, dedendum and root radius are given in modules."""

    addendum: float = declare(
        "number", ImpliedNumber(1.0), "Cutter", "Tooth height above the reference line.",
        high=3, unit="modules",
    )  # fmt: skip
    dedendum: float = declare(
        "number", ImpliedNumber(1.25), "Cutter", "Tooth depth below the reference line.",
        low=0.1, high=3, unit="modules",
    )  # fmt: skip
    root_radius: float | None = declare(
        "number", None, "Cutter",
        "The round on the cutter's tip. If left out, 0.38 or the largest that fits.",
        high=1, unit="modules",
    )  # fmt: skip
    tooth_thickness: float | None = in_place_of(
        "backlash", "Teeth", "The arc across a tooth, in the normal plane at the reference circle"
    )

    def _replaced_key_range(self, key: str) -> tuple[float, float]:
        if parameters(self)[key].replaces == "backlash":
            return 0.0, max(self._size_relations()["tooth_thickness"].origin, 0.0)
        return super()._replaced_key_range(key)


@dataclass(frozen=True, kw_only=True)
class WithTipAndRootCircles(Proportioned):
    """A gear whose tips and roots lie on circles, which may be given by their diameters."""

    tip_diameter: float | None = in_place_of("addendum", "Cutter", "The tip circle at mid-face")
    root_diameter: float | None = in_place_of("dedendum", "Cutter", "The root circle at mid-face")


def circle_size_relations(diameter: float, unit: float) -> dict[str, SizeRelation]:
    """Return the relations of the tip and root diameters to the addendum and dedendum.

    Both heights count from `diameter`, in mm. `unit` is the module in mm, negative on a ring.
    """
    return {
        "tip_diameter": SizeRelation(diameter, 2 * unit),
        "root_diameter": SizeRelation(diameter, -2 * unit),
    }


@dataclass(frozen=True, kw_only=True)
class RackProfile(Proportioned):
    """A gear whose cutter has straight flanks."""

    pressure_angle: float = declare(
        "angle", 20.0, "Teeth", "The cutter's flank angle.", low=5, high=75
    )


@dataclass(frozen=True, kw_only=True)
class Turned(Gear):
    """A gear whose blank is turned on a lathe."""

    jis_grade: int | None = declare(
        "count",
        None,
        "Drawing",
        f"The JIS B 1702 grade that sets the blank's runout. {USUAL_GRADE} if left out.",
        high=8,
    )
