"""The worm and its wheel."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from gearcad.model.blanks import Bored, Boss
from gearcad.model.errors import DesignError
from gearcad.model.features import (
    MOST_TEETH,
    Circled,
    RackProfile,
    Scale,
    circle_scales,
    in_place_of,
)
from gearcad.model.parameters import REQUIRED, declare, parameters
from gearcad.model.results import figure
from gearcad.standards.worms import CROWNING_ANGLES, crowned_thread


@dataclass(frozen=True, kw_only=True)
class Worm(RackProfile, Circled, Bored):
    """A cylindrical worm. `module` is axial and `pressure_angle` is normal."""

    kind = "worm"

    normal_module: float | None = declare(
        "length", None, "Teeth",
        "The module square to the thread, in place of module. Heights and shifts then count in it.",
        low=0.01, high=200, replaces="module",
    )  # fmt: skip
    axial_pitch: float | None = in_place_of("module", "Teeth", "From thread to thread")
    lead: float | None = in_place_of("module", "Teeth", "A thread's advance in one turn")
    starts: int = declare("count", 1, "Teeth", "The number of threads.", low=1, high=20)
    pitch_diameter: float = declare(
        "length", REQUIRED, "Teeth", "The reference diameter.", low=0.05
    )
    length: float = declare("length", REQUIRED, "Teeth", "The threaded length.", low=0.05)
    hand: str = declare(
        "choice", "right", "Shape", "The hand of the thread.", choices=("right", "left")
    )
    flank: str = declare(
        "choice", "ZA", "Shape",
        "Straight in the axial section (ZA) or the gap's normal section (ZN), involute (ZI),"
        " or ground by a double cone (ZK).",
        choices=("ZA", "ZN", "ZI", "ZK"),
    )  # fmt: skip
    tool_diameter: float | None = declare(
        "length", None, "Cutter",
        "The disc that cuts a ZK flank, where it meets the pitch cylinder. 40 modules if left out.",
        low=0.05,
    )  # fmt: skip
    crowning: float = declare(
        "length", 0.0, "Modifications",
        "The relief where the thread enters and leaves the wheel, made by raising the worm's pitch"
        " and pressure angle.",
    )  # fmt: skip
    shaft: Boss | None = declare(
        "table", None, "Blank", "A shaft end on each side: {diameter, length}.", table=Boss
    )

    def _validate(self) -> None:
        super()._validate()
        self._validate_pitch()
        if self.shaft and self.boss:
            raise DesignError("shaft and boss both sit on the +Z end. Give only one of them.")
        if self.tool_diameter is not None and self.flank != "ZK":
            raise DesignError('tool_diameter shapes a ZK flank only. Set flank = "ZK", or drop it.')
        low, high = CROWNING_ANGLES[0], CROWNING_ANGLES[-1]
        if self.crowning and not low <= self.pressure_angle <= high:
            raise DesignError(
                f"crowning on a worm is tabulated for pressure_angle {low:g}° to {high:g}°, not"
                f" {self.pressure_angle:g}°. Use an angle in that range, or crown the wheel."
            )

    def _validate_pitch(self) -> None:
        if (
            self.normal_module
            and (least := self.starts * self.normal_module) >= self.pitch_diameter
        ):
            raise DesignError(
                f"normal_module = {self.normal_module:g} leaves {self.starts} starts no room on"
                f" pitch_diameter = {self.pitch_diameter:g}. Use a pitch_diameter well over {least:g} mm,"
                " or fewer starts."
            )
        key, module = self._stand_ins.get("module"), parameters(self)["module"]
        if key and not module.low <= self._module <= module.high:
            size = getattr(self, key)
            raise DesignError(
                f"{key} = {size:g} gives a module of {self._module:g}, which is out of range. Use"
                f" {module.low * size / self._module:.4g} to {module.high * size / self._module:.4g} mm."
            )

    @property
    def _module(self) -> float:
        if pitch := self.axial_pitch or (self.lead and self.lead / self.starts):
            return pitch / math.pi
        return self.normal_module or super()._module

    @property
    def _axial_module(self) -> float:
        """mx = mn / cos γ, where sin γ = z·mn / d."""
        if self.normal_module is None:
            return self._module
        sine = self.starts * self.normal_module / self.pitch_diameter
        return self.normal_module / math.sqrt(1 - sine**2)

    @property
    def _as_crowned(self) -> tuple[float, float]:
        """The axial module and the normal pressure angle, in radians, that it is cut with."""
        module, angle = self._axial_module, math.radians(self.pressure_angle)
        if not self.crowning:
            return module, angle
        return crowned_thread(module, angle, self.starts, self.pitch_diameter, self.crowning)

    def _scales(self) -> dict[str, Scale]:
        module = self._as_crowned[0]
        normal = module / math.hypot(1, self.starts * module / self.pitch_diameter)
        thickness = Scale(math.pi * normal / 2, -1.0)
        return circle_scales(self.pitch_diameter, self._module) | {"tooth_thickness": thickness}

    def _implied_notes(self, role: str) -> Iterator[str]:
        key, module = self._stand_ins.get("module", ""), self._axial_module
        if key in ("normal_module", "axial_pitch", "lead"):
            angle = math.degrees(math.atan(self.starts * module / self.pitch_diameter))
            degrees, minutes = divmod(round(60 * angle), 60)
            yield (
                f"{role}: {key} = {getattr(self, key):g} mm gives an axial module of {module:.6f} mm"
                f" and a lead angle of {figure(angle)}° ({degrees}°{minutes:02}′)."
            ) + " Heights and the wheel's shift count in normal modules." * bool(self.normal_module)
        yield from super()._implied_notes(role)


@dataclass(frozen=True, kw_only=True)
class WormWheel(Bored):
    """The throated wheel that a hob leaves. A Pair gives it its `worm`."""

    kind = "worm_wheel"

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
            raise DesignError(f"worm must be a Worm, not {type(self.worm).__name__}.")
        if self.crowning and (self.hob_oversize or self.hob_shift or self.hob_tilt):
            raise DesignError(
                "crowning chooses the hob by itself. Give crowning, or hob_oversize, hob_shift"
                " and hob_tilt, but not both."
            )
        if self.worm and self.addendum and self.addendum > (most := _tallest(self.worm)):
            raise DesignError(
                f"addendum = {self.addendum:g} reaches past the root of the worm and its hob. Use at"
                f" most {figure(most)}, or raise the worm's dedendum."
            )

    def _scales(self) -> dict[str, Scale]:
        if self.worm is None:
            return {}
        reference = 2 * worm_distance(self.worm, self) - self.worm.pitch_diameter
        return {"tip_diameter": Scale(reference, 2 * self.worm._module)}

    def _limits(self, key: str) -> tuple[float, float]:
        return super()._limits(key)[0], _tallest(worm_of(self))

    def _other_cure(self, key: str) -> str:
        return ", or change profile_shift"


def _tallest(worm: Worm) -> float:
    """The greatest addendum of its wheel."""
    return max(worm.addendum, worm.dedendum)


def worm_of(wheel: WormWheel) -> Worm:
    """The worm that a wheel is hobbed for."""
    if wheel.worm is None:
        raise DesignError(
            "worm is missing: a worm wheel takes its shape from one. Give worm=..., or put both in"
            " a Pair and use its wheel. In a design file, add a [worm] table."
        )
    return wheel.worm


def worm_distance(worm: Worm, wheel: WormWheel) -> float:
    shift = (wheel.profile_shift or 0) * (worm._module / worm._axial_module)
    return worm.pitch_diameter / 2 + worm._axial_module * (wheel.teeth / 2 + shift)
