"""A whole design: a gear or a set of gears, with its name and its load."""

import copy
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import cycle
from typing import Any, ClassVar

from gearcad.model.assembly.drive import Drive, drive_of
from gearcad.model.assembly.pairs import GearPair
from gearcad.model.assembly.places import StackedGear
from gearcad.model.assembly.sets import GearSet
from gearcad.model.errors import DesignError, blaming, quoted
from gearcad.model.features import Gear
from gearcad.model.parameters import Parameter, given_values
from gearcad.model.results import NotebookDisplay
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import lubricant_of
from gearcad.standards.grades import ElasticConstants

LONGEST_NAME = 250
_UNITS = Parameter("choice", "", "", choices=("mm", "inch"))
# Brass for the driver, steel blue for its mate, and grey for a third.
_COLORS = (0.86, 0.62, 0.22), (0.36, 0.55, 0.74), (0.62, 0.65, 0.68)


@dataclass(frozen=True)
class Design(NotebookDisplay):
    """What a design file holds. Every function that takes a gear or a pair takes this too.

    Args:
        subject: A gear, or a set of gears such as a `Pair` or a `Planetary`.
        name: The title of the files, the drawing and the report.
        load: The load on the driver. It needs gears in mesh.
        display_units: "mm" or "inch", for the drawing and the tables. Arguments and results stay in
            millimetres, and designs that differ in this alone are equal.

    Example:
        >>> import gearcad as gc
        >>> pinion = gc.SpurGear(module=2, teeth=20, face_width=10)
        >>> wheel = gc.SpurGear(module=2, teeth=40, face_width=10)
        >>> design = gc.Design(gc.Pair(pinion, wheel), "Winch drive", gc.Load(torque=20))
        >>> design.gears["wheel"].teeth
        40
    """

    subject: Gear | GearSet
    name: str = "design"
    load: Load | None = None
    display_units: str = field(default="mm", compare=False)
    # How its file was understood. They are set on each design that was read.
    _notes: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.subject, Gear | GearSet):
            raise DesignError(
                f"Expected a gear or a set of gears, such as a Pair, not {type(self.subject).__name__}."
                " Read a file or a template with load_design first.",
                key="subject",
                code="unreadable",
            )
        object.__setattr__(self, "name", _accept_name(self.name))
        display_units = _UNITS.accept("display_units", self.display_units)
        object.__setattr__(self, "display_units", display_units)
        if self.load is not None:
            self._require_suitable_load(self.load)

    def _require_suitable_load(self, load: object) -> None:
        """Refuse a load that is no `Load`, that has no mesh to act on, or that has an idle key."""
        if not isinstance(load, Load):
            raise DesignError(
                f"load must be a Load, such as Load(torque=100), not {quoted(load)}.",
                key="load",
                code="unreadable",
            )
        pairs = self._drive.meshes.values()
        if not pairs:
            raise DesignError(
                "load needs two gears in mesh. Add the second gear, or drop the load.",
                key="load",
                code="layout",
            )
        takes_friction = any(pair._geometry_type.takes_friction for pair in pairs)
        if load._torque is None and not takes_friction:
            raise DesignError(
                "friction applies to worms and crossed gears only, unless there is a torque. Give"
                " one, or drop it.",
                key="friction",
                role="load",
                code="no_effect",
            )
        all_have_materials = all(gear.material for gear in self.gears.values())
        for key in ElasticConstants._fields:
            if all_have_materials and key in given_values(load):
                raise DesignError(
                    f"load: {key} has no effect, as each gear has a material. Drop it.",
                    key=key,
                    role="load",
                    code="no_effect",
                )

    @property
    def gears(self) -> dict[str, Gear]:
        """The gears by role."""
        return self._drive.gears

    @property
    def _drive(self) -> Drive[Any]:
        return drive_of(self.subject)

    @property
    def _by_mesh(self) -> dict[str, "Design"]:
        """A design for each two gears that touch, with the load on their pinion."""
        if isinstance(self.subject, GearPair):  # its load is its pinion's already
            return dict.fromkeys(self._drive.meshes, self)
        on_driver = self.load
        if on_driver and on_driver._torque:
            # All meshes have one lubricant, so one plastic gear leaves them all dry.
            lubricant = lubricant_of(on_driver, self.gears.values())
            pairs = self._drive.meshes.values()
            if any(lubricant_of(on_driver, pair.gears.values()) != lubricant for pair in pairs):
                on_driver = replace(on_driver, lubricant=lubricant)
        designs = {}
        for key, pair in self._drive.meshes.items():
            with blaming(f"load, as it comes on the {key.replace('_', ' ')}", role="load"):
                load = pair._place.load_case.load(on_driver)
            # A copy keeps the notes, and is not validated again.
            designs[key] = copy.copy(self)
            vars(designs[key]).update(subject=pair, load=load)
        return designs


Subject = Gear | GearSet | Design


def _accept_name(name: object) -> str:
    """Return the name as one line of text that every file format can hold, or refuse it."""
    if not isinstance(name, str):
        raise DesignError(
            f'name must be text, such as "Winch drive", not {quoted(name)}.',
            key="name",
            code="unreadable",
        )
    if len(name) > LONGEST_NAME:
        raise DesignError(
            f"name has {len(name)} characters. Use at most {LONGEST_NAME}.",
            key="name",
            code="too_large",
            figures={"most": LONGEST_NAME},
        )
    line = re.sub(r"[\t\n\r\u2028\u2029]+", " ", name).strip()
    if control := re.search(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", line):
        raise DesignError(
            f"name holds the control character {control.group()!r}. Remove it.",
            key="name",
            code="unreadable",
        )
    return line or "design"


def as_design(subject: Subject) -> Design:
    """Return the design itself, or one with no load around a gear or a set."""
    return subject if isinstance(subject, Design) else Design(subject)


def as_pair(subject: Subject, purpose: str) -> GearPair:
    """Return the one pair of a design. `purpose` names the caller in the error for any other."""
    gears = as_design(subject).subject
    if isinstance(gears, GearPair):
        return gears
    if isinstance(gears, GearSet) and drive_of(gears).meshes:
        raise DesignError(
            f"{purpose} takes one pair, and a {gears._name} has several meshes. Sweep its keys, or study"
            " a Pair of two of its gears.",
            code="layout",
        )
    raise DesignError(
        f"{purpose} needs two gears in mesh, and this design is one part."
        " Use a Pair, or [pinion] and [wheel] tables.",
        code="layout",
    )


def as_gear(subject: Subject, purpose: str) -> Gear:
    """Return the one gear of a design. `purpose` names the caller in the error for any other."""
    design = as_design(subject)
    if not isinstance(design.subject, Gear):
        roles = " or ".join(f'.gears["{role}"]' for role in design.gears)
        count = {2: "two", 3: "three"}.get(len(design.gears), "several")
        raise DesignError(
            f"{purpose} takes one gear, and this design has {count}. Pass its {roles}.",
            code="layout",
        )
    return design.subject


def as_part(subject: Subject, purpose: str) -> list[StackedGear]:
    """Return the gears of a design that has to be one part, from the bottom up."""
    if isinstance(subject, Gear):
        return [StackedGear("gear", subject)]
    design = as_design(subject)
    first_part, *other_parts = design._drive.parts.values()
    if other_parts:
        return [StackedGear("gear", as_gear(design, purpose))]  # which refuses the design
    return first_part


def colors_of(roles: Iterable[str]) -> dict[str, tuple[float, float, float]]:
    """Return each role's colour as red, green and blue from 0 to 1."""
    return dict(zip(roles, cycle(_COLORS)))
