"""What a drive carries, for how long, and how safely it has to."""

import copy
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from gearcad.model.entries.synonyms import word_meant
from gearcad.model.errors import DesignError, blaming
from gearcad.model.features import Gear
from gearcad.model.parameters import Declared, declare, given_values, parameters
from gearcad.model.strength.factors import factor
from gearcad.model.strength.spectrum import (
    LEAST_TORQUE,
    MOST_TORQUE,
    TORQUE_PER_KILOWATT,
    LoadStep,
    require_some_torque,
    require_whole_life,
    scaled_steps,
    within_range,
)
from gearcad.standards.capacity.lubricants import BASE_OILS
from gearcad.standards.grades import STEEL, ElasticConstants

_LUBRICANTS = (*BASE_OILS, "grease", "dry")
_ENCLOSURES = ("open", "commercial", "precision", "extra_precision")
_VISCOSITY_GRADE = re.compile(r"(?i)(?:iso[\s_-]*)?(?:vg[\s_-]*)?(\d{1,4})(?!\d)")
_RUNNING = "Friction and heat"  # the group of those keys


def _number(
    help: str,
    low: float,
    high: float,
    unit: str = "",
    default: float | None = None,
    group: str = "Load",
    **more: str,
) -> Any:
    """Declare a key of the load that takes a number from `low` to `high`."""
    return declare("number", default, group, help, low=low, high=high, unit=unit, **more)


@dataclass(frozen=True, kw_only=True)
class Load(Declared):
    """What a drive carries, and the elastic constants of gears that have no `material`.

    Give a torque, a power and a speed, or a spectrum. For a worm's efficiency alone, `friction` is enough.

    Example:
        >>> import gearcad as gc
        >>> load = gc.Load(power="750 W", speed=1450, life=20_000, application_factor=1.25)
        >>> load.power
        0.75
    """

    torque: float | None = _number(
        "The torque on the pinion or hub.", LEAST_TORQUE, MOST_TORQUE, "N·m"
    )
    youngs_modulus: float = _number(
        "Young's modulus of gears with no material.", 1, 2e6, "MPa", STEEL.youngs_modulus
    )
    poisson_ratio: float = _number(
        "Poisson's ratio of gears with no material.", 0, 0.5, default=STEEL.poisson_ratio
    )
    friction: float | None = _number(
        "The friction coefficient. If left out, it follows from the lubricant and the speed.", 0, 1
    )
    power: float | None = _number(
        "The power, which with speed takes the place of torque.", 1e-9, 1e6, "kW", replaces="torque"
    )
    speed: float | None = _number(
        "The speed of the pinion, or of a planetary set's driver.", 1e-6, 1e6, "rpm"
    )
    life: float | None = _number("The running time that is asked for.", 1e-3, 1e7, "hours")
    viscosity: float | None = _number(
        "The oil's viscosity at 40 °C. 220 if left out.", 10, 2000, "mm²/s"
    )
    reversing: bool = declare("flag", False, "Load", "The load bends each tooth both ways.")
    root_safety: float = _number(
        "The safety factor that is required against a broken tooth.", 1, 100, default=1.0
    )
    flank_safety: float = _number(
        "The safety factor that is required against pitting.", 1, 100, default=1.0
    )

    # The load factors of ISO 6336-1. Each of these replaces the figure that a rating would work out.
    application_factor: float = factor(
        "K_A", "for the shocks of both machines.", low=1, default=1.0
    )
    mesh_load_factor: float | None = factor("K_gamma", "for an uneven share among paths.", low=1)
    dynamic_factor: float | None = factor("K_v", "for the mesh's own vibration.", low=1)
    face_load_factor: float | None = factor(
        "K_Hbeta", "the peak over the mean, along the face.", low=1
    )
    root_face_load_factor: float | None = factor("K_Fbeta", "the same at the root.", low=1)
    transverse_load_factor: float | None = factor("K_Halpha", "for errors of pitch.", low=1)
    root_transverse_load_factor: float | None = factor("K_Falpha", "the same at the root.", low=1)

    peak_torque: float | None = _number(
        "The highest torque ever, with its shock. It is held against the static strength.",
        LEAST_TORQUE,
        MOST_TORQUE,
        "N·m",
    )
    spectrum: tuple[LoadStep, ...] | None = declare(
        "text",
        None,
        "Load",
        "Steps of the load, as in [{ torque = 100, share = 0.2 }, { torque = 40, speed = 900,"
        " share = 0.8 }].",
        rows=LoadStep,
        replaces="torque",
    )
    standard: str = declare(
        "choice", "iso", "Load", "The standard that rates root and flank.", choices=("iso", "agma")
    )

    lubricant: str | None = declare(
        "choice",
        None,
        _RUNNING,
        "If left out, plastics run dry and metals in mineral oil. An oil's grade is its viscosity.",
        choices=_LUBRICANTS,
    )
    oil_temperature: float | None = _number(
        "The oil's temperature. If left out, it follows from the housing, or is 50 K over ambient.",
        -40,
        200,
        "°C",
        group=_RUNNING,
    )
    ambient_temperature: float = _number(
        "The temperature of the air around the drive.", -40, 150, "°C", 20.0, _RUNNING
    )
    housing_area: float | None = _number(
        "The outside of a closed housing, which sheds the heat.", 1e-5, 1000, "m²", group=_RUNNING
    )
    cooling: str | None = declare(
        "choice",
        None,
        _RUNNING,
        "What cools a worm's housing. A fan on the worm if left out.",
        choices=("fan", "still_air"),
    )
    duty_cycle: float = _number(
        "The share of every ten minutes for which it runs.", 1e-4, 1, "of the time", 1.0, _RUNNING
    )
    scuffing_stage: int | None = declare(
        "count",
        None,
        _RUNNING,
        "The lubricant's load stage in the FZG test. If left out, 12 for oil and 8 for grease.",
        low=6,
        high=14,
    )
    scuffing_safety: float | None = _number(
        "The safety factor that is required against scuffing.", 1, 100, group=_RUNNING
    )

    enclosure: str = declare(
        "choice", "commercial", "AGMA", "How well the shafts are aligned.", choices=_ENCLOSURES
    )
    offset_pinion: bool = declare(
        "flag", False, "AGMA", "The pinion lies 0.175 of its bearings' span or more off the middle."
    )
    reliability_factor: float = factor(
        "Y_Z",
        "0.85, 1, 1.25 or 1.5 for 90, 99, 99.9 or 99.99 %.",
        low=0.5,
        default=1.0,
        group="AGMA",
    )

    # On the load that stands for a peak, this is the load at which the drive runs and warms up.
    _steady: ClassVar["Load | None"] = None

    def __post_init__(self) -> None:
        self._take_grade_from_lubricant()
        super().__post_init__()

    def _take_grade_from_lubricant(self) -> None:
        """Read a lubricant such as "PAO 320" or "ISO VG 68" as a lubricant and a viscosity."""
        grade = isinstance(self.lubricant, str) and _VISCOSITY_GRADE.search(self.lubricant)
        if not grade:
            return
        words = grade.string.replace(grade[0], "").strip(" ,")
        name = "mineral" if words.lower() in ("", "oil") else word_meant("", words, _LUBRICANTS)
        if name is None:
            return  # the key's own check refuses it
        viscosity = parameters(self)["viscosity"]
        with blaming(f'lubricant = "{grade.string}"', key="lubricant"):
            of_grade = viscosity.accept("viscosity", int(grade[1]))
        if viscosity.accept("viscosity", self.viscosity) not in (None, of_grade):
            raise DesignError(
                f'lubricant = "{grade.string}" has a grade, and viscosity gives another. Keep one.',
                key="viscosity",
                code="conflict",
            )
        vars(self).update(lubricant=str(name), viscosity=of_grade)

    @property
    def _standard(self) -> str:
        """The standard that rates this load, such as "iso". A subclass names a plugged-in one here."""
        return self.standard

    def _validate(self) -> None:
        self._validate_spectrum()
        self._validate_torque()
        self._validate_lubricant()
        if self.peak_torque and self._torque and self.peak_torque < self._torque:
            raise DesignError(
                f"peak_torque = {self.peak_torque:g} is under the {self._torque:.4g} N·m at"
                " which the drive runs. Raise it, or drop it.",
                key="peak_torque",
                code="conflict",
            )

    def _validate_spectrum(self) -> None:
        if not self.spectrum:
            return
        require_whole_life(self.spectrum)
        require_some_torque(self.spectrum)
        lacks_speed = self.speed is None and not all(step.speed for step in self.spectrum)
        if lacks_speed or self.life is None:
            key = "speed" if lacks_speed else "life"
            raise DesignError(
                f"{key} is missing. A spectrum needs a life and each step's speed, to count its cycles.",
                key=key,
                code="missing",
            )

    def _validate_lubricant(self) -> None:
        for key in ("viscosity", "oil_temperature", "scuffing_stage"):
            if self.lubricant == "dry" and getattr(self, key) is not None:
                raise DesignError(
                    f'{key} has no effect with lubricant = "dry". Drop it, or name an oil.',
                    key=key,
                    code="no_effect",
                )

    def _validate_torque(self) -> None:
        if self.power is not None:
            self._one_of("torque", "power")
            if self.speed is None:
                raise DesignError(
                    "speed is missing. A power needs it, in rpm; or give a torque.",
                    key="speed",
                    code="missing",
                )
            with blaming("power over speed", key="power"):
                parameters(self)["torque"].accept("torque", self._torque)
        elif self._torque is None:
            if self.friction is None:
                raise DesignError(
                    "torque is missing. Give it in N·m, or power and speed, or friction for an efficiency.",
                    key="torque",
                    code="missing",
                )
            for key in given_values(self).keys() - {"friction"}:
                self._needs(key, "torque")

    @property
    def _torque(self) -> float | None:
        """Return the nominal torque in N·m: the given one, that of the power, or a spectrum's highest."""
        if self.power is not None and self.speed is not None:
            return TORQUE_PER_KILOWATT * self.power / self.speed
        return self._heaviest_step._torque_at(self.speed) if self._heaviest_step else self.torque

    @property
    def _speed(self) -> float | None:
        """Return the nominal speed in rpm: the given one, or that of a spectrum's heaviest step."""
        return (self._heaviest_step and self._heaviest_step.speed) or self.speed

    @property
    def _heaviest_step(self) -> LoadStep | None:
        """The step of a spectrum that has the highest torque, and of several such the fastest."""

        def weight(step: LoadStep) -> tuple[float, float]:
            return step._torque_at(self.speed), step.speed or self.speed or 0.0

        return max(self.spectrum, key=weight) if self.spectrum else None

    @property
    def _torque_key(self) -> str:
        """The key that says how hard the teeth are loaded."""
        if self.spectrum:
            return "spectrum"
        return "power" if self.power else "torque"

    @property
    def _power(self) -> float | None:
        """Return the nominal power in kW, whether it was given or follows from the torque and speed."""
        if self.power is not None:
            return self.power
        if self._torque is None or self._speed is None:
            return None
        return self._torque * self._speed / TORQUE_PER_KILOWATT

    def _with_torque(self, torque: float) -> Self:
        """Return the same load with another torque, to which any spectrum is scaled. It has no peak."""
        torque = within_range(torque)
        if self.spectrum and self._torque:
            spectrum = scaled_steps(self.spectrum, self.speed, torque / self._torque)
            return replace(self, spectrum=spectrum, peak_torque=None)
        return replace(self, torque=torque, power=None, peak_torque=None)

    def _geared(self, torques: float, speeds: float) -> Self:
        """Return the load as it comes on another shaft, whose torques and speeds are so many times these."""
        assert self._torque is not None
        return replace(
            self,
            torque=None if self.spectrum else self._torque * torques,
            power=None,
            speed=self.speed and self.speed * speeds,
            peak_torque=self.peak_torque and self.peak_torque * torques,
            spectrum=self.spectrum and scaled_steps(self.spectrum, self.speed, torques, speeds),
        )

    def _steadily(self, torque: float | None, speed: float | None) -> Self:
        """Return the same conditions with one torque and one speed, and no peak."""
        return replace(
            self, torque=torque, speed=speed, power=None, spectrum=None, peak_torque=None
        )

    def _steps(self) -> list[tuple["Load", float]]:
        """Return each step of the spectrum as a load for the whole life, with its share of that life."""
        steps = self.spectrum or ()
        total = sum(step.share for step in steps)
        return [
            (
                self._steadily(step._torque_at(self.speed), step.speed or self.speed),
                step.share / total,
            )
            for step in steps
        ]

    def _lasting(self, hours: float) -> Self:
        """Return the same load with another life, which may lie beyond the range of that key."""
        other = copy.copy(self)
        vars(other)["life"] = hours
        return other

    def _peaks(self) -> Iterator["Load"]:
        """Yield any peak torque as a load that comes only a few times, once for each step of a spectrum."""
        if not self.peak_torque:
            return
        for steady in [step for step, _ in self._steps()] or [self]:
            peak = steady._steadily(self.peak_torque, steady._speed)
            peak = replace(peak, application_factor=1.0)  # it holds its shock already
            vars(peak)["_steady"] = steady
            yield peak

    def _elastic(self, gear: Gear) -> ElasticConstants:
        """Return the elastic constants of a gear's material, or this load's if it has none."""
        of_load = ElasticConstants(self.youngs_modulus, self.poisson_ratio)
        if gear._material is None or (gear.material is None and of_load != STEEL):
            return of_load
        return gear._material._elastic
