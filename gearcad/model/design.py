"""A whole design: a gear or a set of gears, with its name and its load."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import cycle

from gearcad.model.errors import DesignError
from gearcad.model.features import Gear
from gearcad.model.materials import STEEL, Elastic, elastic_of
from gearcad.model.parameters import Declared, declare, given
from gearcad.model.sets import Alone, Drive, GearSet

LONGEST_NAME = 250
_COLORS = ((0.86, 0.62, 0.22), (0.36, 0.55, 0.74))  # brass for the driver, steel blue for its mate


@dataclass(frozen=True, kw_only=True)
class Load(Declared):
    """What a drive carries, and the elastic constants of gears that have no `material`."""

    torque: float | None = declare(
        "number", None, "Load", "The torque on the pinion or hub.", low=1e-9, high=1e9, unit="N·m"
    )
    youngs_modulus: float = declare(
        "number",
        STEEL.youngs_modulus,
        "Load",
        "Young's modulus of gears with no material.",
        low=1,
        high=2e6,
        unit="MPa",
    )
    poisson_ratio: float = declare(
        "number", STEEL.poisson_ratio, "Load", "Their Poisson's ratio.", high=0.5
    )
    friction: float | None = declare(
        "number", None, "Load", "The friction coefficient in a worm pair. 0.05 if left out.", high=1
    )

    def _validate(self) -> None:
        if self.torque is None and self.friction is None:
            raise DesignError("torque is missing. Give it in N·m, or friction for a worm pair.")
        self._needs("youngs_modulus", "torque")
        self._needs("poisson_ratio", "torque")

    def _elastic(self, gear: Gear) -> Elastic:
        if gear.material is None:
            return Elastic(self.youngs_modulus, self.poisson_ratio)
        return elastic_of(gear.material)


@dataclass(frozen=True)
class Design:
    """What a design file holds. Every function that takes a gear or a pair takes this too."""

    subject: Gear | GearSet
    name: str = "design"
    load: Load | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.subject, Gear | GearSet):
            raise DesignError(
                f"Expected a gear, a Pair or a Coupling, not {type(self.subject).__name__}."
                " Read a file or a template with load_design first."
            )
        object.__setattr__(self, "name", _accept_name(self.name))
        if self.load is None:
            return
        if not isinstance(self.load, Load):
            raise DesignError(f"load must be a Load, such as Load(torque=100), not {self.load!r}.")
        drives = self._set._meshes.values()
        if not drives:
            raise DesignError(
                "load needs two gears in mesh. Add the second gear, or drop the load."
            )
        takes_friction = any(drive._arrangement_type.takes_friction for drive in drives)
        if self.load.friction is not None and not takes_friction:
            raise DesignError("friction applies to a worm pair only. Drop it.")
        for key in Elastic._fields:
            if key in given(self.load) and all(gear.material for gear in self.gears.values()):
                raise DesignError(
                    f"load: {key} has no effect, as each gear has a material. Drop it."
                )

    @property
    def gears(self) -> dict[str, Gear]:
        """The gears by role."""
        return self._set.gears

    @property
    def _set(self) -> GearSet:
        return Alone(self.subject) if isinstance(self.subject, Gear) else self.subject


Subject = Gear | GearSet | Design


def _accept_name(name: object) -> str:
    """One line of text that every file format can hold."""
    if not isinstance(name, str):
        raise DesignError(f'name must be text, such as "Winch drive", not {name!r}.')
    if len(name) > LONGEST_NAME:
        raise DesignError(f"name has {len(name)} characters. Use at most {LONGEST_NAME}.")
    line = re.sub(r"[\t\n\r\u2028\u2029]+", " ", name).strip()
    if bad := re.search(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", line):
        raise DesignError(f"name holds the control character {bad[0]!r}. Remove it.")
    return line or "design"


def as_design(subject: Subject) -> Design:
    return subject if isinstance(subject, Design) else Design(subject)


def as_drive(subject: Subject, purpose: str) -> Drive:
    drive = as_design(subject).subject
    if not isinstance(drive, Drive):
        raise DesignError(
            f"{purpose} needs two gears, and this design has one."
            " Use a Pair, or [pinion] and [wheel] tables."
        )
    return drive


def as_gear(subject: Subject, purpose: str) -> Gear:
    design = as_design(subject)
    if not isinstance(design.subject, Gear):
        roles = " or ".join(f'.gears["{role}"]' for role in design.gears)
        raise DesignError(f"{purpose} takes one gear, and this design has two. Pass its {roles}.")
    return design.subject


def colors_of(roles: Iterable[str]) -> dict[str, tuple[float, float, float]]:
    return dict(zip(roles, cycle(_COLORS)))
