"""The keys of a worm wheel, and its centre distance from its worm."""

from dataclasses import dataclass

from gearcad.kinds.worm.gear import Worm as Worm
from gearcad.kinds.worm.gear import missing_pitch_diameter
from gearcad.model.blanks import Bored
from gearcad.model.errors import DesignError
from gearcad.model.features import MOST_TEETH, SizeRelation, in_place_of
from gearcad.model.parameters import REQUIRED, declare
from gearcad.model.results import format_number


@dataclass(frozen=True, kw_only=True)
class WormWheel(Bored):
    """The throated wheel that a hob cuts for a worm.

    The wheel takes its module, pressure angle, flank form and hand from its `worm`, which a `Pair`
    supplies. Its hob is a copy of that worm, unless `crowning` or `hob_oversize` makes it larger.

    Args:
        worm: The worm that the wheel is hobbed for. It is needed only outside a `Pair`.

    Example:
        >>> import gearcad as gc
        >>> worm = gc.Worm(module=2, pitch_diameter=28, length=40)
        >>> pair = gc.Pair(worm, gc.WormWheel(teeth=30, face_width=16))
        >>> pair.wheel.worm == worm
        True
    """

    kind = "worm_wheel"
    _usual_material = "bronze"

    worm: Worm | None = None
    teeth: int = declare("count", REQUIRED, "Teeth", "The number of teeth.", low=6, high=MOST_TEETH)
    face_width: float = declare("length", REQUIRED, "Teeth", "The width along the axis.", low=0.01)
    profile_shift: float | None = declare(
        "number", None, "Teeth",
        "Moves the teeth away from the axis. If left out: 0, or solved from center_distance.",
        low=-3, high=5, unit="modules",
    )  # fmt: skip
    addendum: float | None = declare(
        "number", None, "Cutter", "The throat's height above the reference line. The worm's if left out.",
        low=0.01, high=3, unit="modules",
    )  # fmt: skip
    tip_diameter: float | None = in_place_of("addendum", "Cutter", "The throat's diameter")
    hob_oversize: float = declare(
        "length", 0.0, "Modifications", "How much larger the hob's diameter is than the worm's."
    )
    hob_shift: float = declare(
        "length", 0.0, "Modifications", "Two more cuts, this far up and down the wheel's axis."
    )
    hob_tilt: float = declare(
        "angle", 0.0, "Modifications", "Two more cuts, with the hob turned this far each way.",
        high=5,
    )  # fmt: skip
    crowning: float = declare(
        "length",
        0.0,
        "Modifications",
        "The relief at the face ends. The hob_oversize that gives it is solved.",
    )
    outer_diameter: float | None = declare(
        "length", None, "Blank", "The blank's outside. The throat plus one module if left out.",
        low=0.01,
    )  # fmt: skip

    def _validate(self) -> None:
        super()._validate()
        if self.worm is not None and not isinstance(self.worm, Worm):
            raise DesignError(
                f"worm must be a Worm, not {type(self.worm).__name__}.",
                key="worm",
                code="unreadable",
            )
        if self.crowning and (self.hob_oversize or self.hob_shift or self.hob_tilt):
            raise DesignError(
                "crowning chooses the hob by itself. Give crowning, or hob_oversize, hob_shift"
                " and hob_tilt, but not both.",
                key="crowning",
                code="conflict",
            )
        if self.worm and self.addendum and self.addendum > _greatest_addendum(self.worm):
            most = _greatest_addendum(self.worm)
            raise DesignError(
                f"addendum = {self.addendum:g} reaches past the root of the worm and its hob. Use at"
                f" most {format_number(most)}, or raise the worm's dedendum.",
                key="addendum",
                figures={"most": most},
            )

    def _size_relations(self) -> dict[str, SizeRelation]:
        if self.worm is None or self.worm.pitch_diameter is None:
            return {}
        # The addendum counts from the circle that touches the worm's pitch cylinder.
        shifted_diameter = 2 * worm_center_distance(self.worm, self) - self.worm.pitch_diameter
        return {"tip_diameter": SizeRelation(shifted_diameter, 2 * self.worm._module)}

    def _replaced_key_range(self, key: str) -> tuple[float, float]:
        least, _ = super()._replaced_key_range(key)
        return least, _greatest_addendum(worm_of(self))

    def _other_cure(self, key: str) -> str:
        return ", or change profile_shift"


def _greatest_addendum(worm: Worm) -> float:
    """Return the greatest addendum that this worm's wheel may have, in modules."""
    return max(worm.addendum, worm.dedendum)


def worm_of(wheel: WormWheel) -> Worm:
    """Return the worm that a wheel is hobbed for. Refuse a wheel whose worm is not known in full."""
    if wheel.worm is None:
        raise DesignError(
            "worm is missing: a worm wheel takes its shape from one. Give worm=..., or put both in"
            " a Pair and use its wheel. In a design file, add a [worm] table.",
            key="worm",
            code="missing",
        )
    if wheel.worm.pitch_diameter is None:
        raise missing_pitch_diameter("worm")
    return wheel.worm


def worm_center_distance(worm: Worm, wheel: WormWheel) -> float:
    """Return the centre distance d/2 + mx·(z/2 + x), in mm.

    d is the worm's pitch diameter and mx its axial module. z is the wheel's tooth count, and x its
    profile shift in axial modules.
    """
    axial_shift = (wheel.profile_shift or 0) * (worm._module / worm._axial_module)
    return worm.pitch_diameter / 2 + worm._axial_module * (wheel.teeth / 2 + axial_shift)
