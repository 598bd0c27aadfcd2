"""Two gears in mesh: the pair and the coupling."""

from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

from gearcad.model.errors import DesignError
from gearcad.model.features import Gear
from gearcad.model.fitting import (
    Mating,
    fit_gears,
    fit_worm_wheel,
    require_same_rack,
    worm_distance,
)
from gearcad.model.gears import CylindricalGear, InternalGear, Rack, SphericalGear
from gearcad.model.parameters import Declared, declare
from gearcad.model.worms import Worm, WormWheel


@dataclass(frozen=True, kw_only=True)
class Drive(Declared):
    """Two gears, and the errors with which they are mounted."""

    center_distance_error: float = declare(
        "length", 0.0, "Assembly", "Added to the centre distance.", low=-1000, high=1000
    )
    horizontal_misalignment: float = declare(
        "angle", 0.0, "Assembly", "Turns the pinion's axis about the line of centres (skew).",
        low=-30, high=30,
    )  # fmt: skip
    vertical_misalignment: float = declare(
        "angle", 0.0, "Assembly", "Tilts the pinion's axis in the plane of the axes.",
        low=-45, high=45,
    )  # fmt: skip
    axial_offset: float = declare(
        "length", 0.0, "Assembly", "Moves the wheel along its own axis.", low=-5000, high=5000
    )

    @property
    def gears(self) -> dict[str, Gear]:
        """Both gears by role, the driver first."""
        raise NotImplementedError


@dataclass(frozen=True)
class Pair(Drive):
    """A pinion at the origin that drives a wheel whose centre is on +X.

    `pinion` and `wheel` hold the gears as they have to be cut: with any shift solved, tips
    shortened, and a worm wheel tied to its worm.
    """

    pinion: Gear
    wheel: Gear
    _: KW_ONLY
    center_distance: float | None = declare(
        "length", None, "Assembly",
        "The distance between the axes, or to a rack's reference line. Solves left-out shifts.",
        low=0.001,
    )  # fmt: skip
    shorten_tips: bool = declare(
        "flag",
        True,
        "Assembly",
        "Shorten a shifted pair's tips to keep the clearance, and chamfer a ring's tips that would"
        " reach the pinion's fillet.",
    )

    _given: ClassVar[tuple[Gear, Gear]]  # set on each pair, but no field of it

    def _validate(self) -> None:
        pinion, wheel = self.pinion, self.wheel
        object.__setattr__(self, "_given", (pinion, wheel))
        if isinstance(pinion, Worm) and isinstance(wheel, WormWheel):
            if not self.shorten_tips:
                raise DesignError("shorten_tips does not apply to a worm pair. Drop it.")
            if wheel.worm is not None and wheel.worm != pinion:
                raise DesignError(
                    "worm: the wheel is hobbed for another worm. Leave out the wheel's worm."
                )
            wheel = fit_worm_wheel(pinion, wheel, self.center_distance)
        elif not (isinstance(pinion, CylindricalGear) and isinstance(wheel, CylindricalGear)):
            raise DesignError(
                f"kind: {_kind(pinion)} cannot drive {_kind(wheel)}. Pair a worm (first) with a"
                " worm_wheel, or two gears of the other kinds."
            )
        elif isinstance(pinion, InternalGear | Rack):
            raise DesignError(
                f"kind: the pinion cannot be {pinion.kind}. Make that gear the wheel."
            )
        else:
            pinion, wheel = fit_gears(pinion, wheel, self.center_distance, self.shorten_tips)
        object.__setattr__(self, "pinion", pinion)
        object.__setattr__(self, "wheel", wheel)

    @property
    def gears(self) -> dict[str, Gear]:
        return {
            "worm" if isinstance(self.pinion, Worm) else "pinion": self.pinion,
            "wheel": self.wheel,
        }


@dataclass(frozen=True)
class Coupling(Drive):
    """A convex spherical hub in an internal sleeve with the same number of teeth.

    The two misalignments together are the shaft angle.
    """

    hub: SphericalGear
    sleeve: InternalGear

    def _validate(self) -> None:
        if not (isinstance(self.hub, SphericalGear) and self.hub.form == "convex"):
            raise DesignError('kind: the hub must be "spherical", with form = "convex".')
        if not isinstance(self.sleeve, InternalGear):
            raise DesignError(f'kind: the sleeve must be "internal", not {_kind(self.sleeve)}.')
        if self.hub.teeth != self.sleeve.teeth:
            raise DesignError(
                f"teeth differs between hub and sleeve ({self.hub.teeth} and {self.sleeve.teeth})."
                " Give both the same, or use a Pair."
            )
        require_same_rack(self.hub, self.sleeve)

    @property
    def gears(self) -> dict[str, Gear]:
        return {"hub": self.hub, "sleeve": self.sleeve}


def nominal_distance(drive: Drive) -> float:
    """The centre distance before any assembly error."""
    if not isinstance(drive, Pair):
        return 0.0
    if drive.center_distance is not None:
        return drive.center_distance
    if isinstance(drive.pinion, Worm) and isinstance(drive.wheel, WormWheel):
        return worm_distance(drive.pinion, drive.wheel)
    return mating_of(drive).tight_distance()


def mating_of(pair: Pair) -> Mating:
    """The closed-form relations of a pair on parallel axes."""
    assert isinstance(pair.pinion, CylindricalGear)
    assert isinstance(pair.wheel, CylindricalGear)
    return Mating(pair.pinion, pair.wheel)


def _kind(gear: object) -> str:
    return gear.kind if isinstance(gear, Gear) else type(gear).__name__
