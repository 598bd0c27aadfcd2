"""Where a gear stands in its part, a part in its assembly, and a mesh in its drive."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearcad.model.features import Gear
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning


class StackedGear(NamedTuple):
    """A gear's place in a part, which may be made of several."""

    role: str
    gear: Gear
    z: float = 0.0  # of its mid-face, in mm
    turn: float = 0.0  # anticlockwise, in radians


class PlacedPart(NamedTuple):
    """One part of an assembly. Several may have one role, as planets do."""

    name: str
    role: str  # its key in the drive's `parts`
    pose: NDArray[np.float64]  # 4 x 4


class LoadCase(NamedTuple):
    """What one mesh carries of its drive's load. Pairs of values are the pinion's and the wheel's.

    The first three fields have no defaults, since any would be wrong for a later stage.
    """

    sense: int  # +1 if the pinion's -Y flank works, as when it drives clockwise, and else -1
    torque: float  # the pinion's, over that of the drive's driver
    speed: float  # the same ratio of speeds, as seen from what holds both axes
    mesh_load_factor: float = 1.0  # the mesh load factor K_γ
    loadings_per_turn: tuple[int, int] = 1, 1  # how often one flank is loaded in each turn
    is_idler: tuple[bool, bool] = False, False  # whether its other flanks are loaded too
    pinion_drives: bool = True  # whether the power passes from the pinion to the wheel

    def load(self, on_driver: Load | None) -> Load | None:
        """Return the load on this mesh's pinion, given that on the drive's driver."""
        if on_driver is None or on_driver._torque is None or self.torque == self.speed == 1:
            return on_driver
        return on_driver._geared(self.torque, self.speed)


INPUT_LOAD = LoadCase(sense=1, torque=1.0, speed=1.0)  # of a mesh whose pinion is the driver


class MeshPlace(NamedTuple):
    """A mesh's place in its drive."""

    name: str  # such as "sun"; it is empty for a pair that is the whole drive
    load_case: LoadCase
    direction: float = 0.0  # in radians about the pinion's axis, from its +X to the wheel's axis
    shares_distance: bool = False  # with another mesh, which closes as this one opens
    waived_warnings: tuple[str, ...] = ()  # the codes of those that do not matter in this drive

    @property
    def key(self) -> str:
        """The key under which results hold this mesh."""
        return f"{self.name}_mesh" if self.name else "pair"

    @property
    def is_whole_drive(self) -> bool:
        return not self.name

    def labelled(self, warnings: Iterable[DesignWarning]) -> list[DesignWarning]:
        """Return the warnings of this mesh as its drive gives them."""
        if self.is_whole_drive:
            return list(warnings)
        kept = [warning for warning in warnings if warning.code not in self.waived_warnings]
        return [warning.changed(mesh=self.key).at(f"{self.name} mesh: ") for warning in kept]
