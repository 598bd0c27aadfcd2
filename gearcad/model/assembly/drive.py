"""The seam between a set of gears and everything else."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any, Generic, NamedTuple, TypeVar

from gearcad.model.assembly.pairs import GearPair, Pair
from gearcad.model.assembly.places import PlacedPart, StackedGear
from gearcad.model.assembly.sets import GearSet
from gearcad.model.errors import DesignError
from gearcad.model.features import Gear
from gearcad.model.results import Record
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning

SubjectT = TypeVar("SubjectT", bound=Gear | GearSet)

_DRIVE_TYPES: dict[type, type["Drive[Any]"]] = {}  # by the class that describes each


class Summary(NamedTuple):
    """What `check` says of a drive as a whole."""

    figures: Mapping[str, Record] = {}  # by their key in the result
    warnings: Sequence[DesignWarning] = ()
    notes: Sequence[str] = ()


class Drive(Generic[SubjectT]):
    """Named parts, each of one or more gears, and the meshes between those gears.

    A subclass names the class that it `describes`, and then serves every subject of that class.
    """

    describes: type[SubjectT]
    driver = ""  # the member that takes a load's torque and speed, unless that goes without saying
    checks_collisions = False  # whether it keeps apart the gears that do not mesh with each other

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "describes" in vars(cls):
            _DRIVE_TYPES[cls.describes] = cls

    def __init__(self, subject: SubjectT) -> None:
        self.subject = subject

    @property
    def gears(self) -> dict[str, Gear]:
        """Every gear by its role, as it has to be cut."""
        return self.subject.gears if isinstance(self.subject, GearSet) else {"gear": self.subject}

    @property
    def parts(self) -> dict[str, list[StackedGear]]:
        """The gears of each distinct part from the bottom up. By default each gear is a part."""
        return {role: [StackedGear(role, gear)] for role, gear in self.gears.items()}

    def pairs(self) -> Iterable[GearPair]:
        """Yield each two gears that touch, from the driver onwards.

        Each pair's `MeshPlace` gives its name, its torque and speed, and where its wheel lies.
        Unless the drive gives its own `poses`, each later pinion is on a part of an earlier mesh.
        """
        return ()

    @cached_property
    def meshes(self) -> dict[str, GearPair]:
        """The same pairs by their key in results. Pairs that do not make up this drive are refused."""
        pairs = list(self.pairs())
        self._require_distinct_names(pairs)
        self._require_own_gears(pairs)
        if len(pairs) > 1 and self._has_fixed_axes:
            self._require_order(pairs)
        for pair in pairs:
            pair._cached("in one housing", lambda: pairs)
        return {pair._place.key: pair for pair in pairs}

    @property
    def part_names(self) -> dict[str, str]:
        """The name of the part that holds each gear, by the gear's role."""
        return {gear.role: name for name, stack in self.parts.items() for gear in stack}

    @property
    def output_mesh(self) -> str | None:
        """The key of the mesh whose wheel gives the whole output, or None if there is no such mesh.

        On fixed axes, it is the only mesh whose wheel is on a part that drives nothing further.
        """
        if not self._has_fixed_axes:
            return None
        parts_by_mesh = {key: self._parts_of(pair) for key, pair in self.meshes.items()}
        driving_parts = {driving for driving, _ in parts_by_mesh.values()}
        last = [key for key, (_, driven) in parts_by_mesh.items() if driven not in driving_parts]
        return last[0] if len(last) == 1 else None

    @property
    def may_collide_unseen(self) -> bool:
        """Whether gears of different parts could run into each other with no check to find it."""
        if self.checks_collisions:
            return False
        part_names = self.part_names
        meshing = [set(pair.gears) for pair in self.meshes.values()]
        return any(
            part_names[role] != part_names[other] and {role, other} not in meshing
            for role, other in combinations(part_names, 2)
        )

    def efficiencies(
        self, of_meshes: Mapping[str, tuple[float, float]]
    ) -> tuple[float, float] | None:
        """Return the drive's efficiency forwards and backwards, given the same of each mesh by its key.

        By default the meshes stand in one row. It is None if there is no single output.
        """
        if self.output_mesh is None:
            return None
        forwards, backwards = zip(*of_meshes.values(), strict=True)
        return math.prod(forwards), math.prod(backwards)

    def poses(self, angle: float) -> list[PlacedPart] | None:
        """Return every part's pose when the driver has turned clockwise by `angle` radians.

        With None, the axes stand still and each mesh places the part that it drives.
        """
        return None

    def poses_on_bed(self) -> list[PlacedPart]:
        """Return the parts as they can be printed in mesh, or none. A DesignError says what is in the way."""
        return []

    def summary(self, sizes: Mapping[str, Any], load: Load | None) -> Summary:
        """Return what `check` adds for the whole drive, given each gear's `sizes` by role."""
        return Summary()

    def load_notes(self, load: Load | None) -> Iterable[str]:
        """Yield a sentence on each thing that is assumed of how the meshes share a load."""
        return ()

    @property
    def _has_fixed_axes(self) -> bool:
        """Whether the meshes place the parts, because the subclass gives no `poses`."""
        return type(self).poses is Drive.poses

    def _parts_of(self, pair: GearPair) -> tuple[str, str]:
        """Return the names of the parts that hold a pair's pinion and its wheel."""
        pinion_role, wheel_role = pair.gears
        return self.part_names[pinion_role], self.part_names[wheel_role]

    def _require_distinct_names(self, pairs: Sequence[GearPair]) -> None:
        """Refuse several meshes unless each has a name that no other has."""
        names = [pair._place.name for pair in pairs]
        if len(names) > 1 and ("" in names or len(set(names)) < len(names)):
            raise DesignError(
                f"the meshes of {type(self).__name__} are named {names}. Give each MeshPlace a"
                " name of its own.",
                code="layout",
            )

    def _require_own_gears(self, pairs: Sequence[GearPair]) -> None:
        """Refuse a mesh whose gears are not those that the drive has cut for the same roles."""
        for pair in pairs:
            for role, gear in pair.gears.items():
                if self.gears.get(role) != gear:
                    raise DesignError(
                        f'the gear "{role}" of the {pair._place.name} mesh is not the one that'
                        f" {type(self).__name__} has for that role. Take it from the drive's gears.",
                        code="layout",
                    )

    def _require_order(self, pairs: Sequence[GearPair]) -> None:
        """Refuse a mesh whose pinion no earlier mesh has placed."""
        reached = set(self._parts_of(pairs[0]))
        for pair in pairs[1:]:
            driving, driven = self._parts_of(pair)
            if driving not in reached:
                raise DesignError(
                    f'the pinion of the {pair._place.name} mesh is on the part "{driving}", which no'
                    " earlier mesh reaches. Yield the pairs from the driver onwards, each with its"
                    " driving gear as the pinion.",
                    code="layout",
                )
            reached.add(driven)


class _LoneGear(Drive[Gear]):
    describes = Gear


class _OneMesh(Drive[GearPair]):
    describes = GearPair

    def __init__(self, subject: GearPair) -> None:
        super().__init__(subject)
        if not subject._place.is_whole_drive:  # its load is then not that of the drive's driver
            self.driver = next(iter(subject.gears))

    def pairs(self) -> list[GearPair]:
        return [self.subject]

    def summary(self, sizes: Mapping[str, Any], load: Load | None) -> Summary:
        return Summary(notes=self.subject._sizing_notes if isinstance(self.subject, Pair) else ())


def drive_of(subject: Gear | GearSet) -> Drive[Any]:
    """Return the drive that a gear or a set describes. It is made once for each."""
    described = next(base for base in type(subject).__mro__ if base in _DRIVE_TYPES)
    return subject._cached("drive", lambda: _DRIVE_TYPES[described](subject))
