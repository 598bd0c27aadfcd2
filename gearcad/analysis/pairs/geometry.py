"""The base class of every way of mounting two gears, through which the general code reaches it."""

import math
from typing import Any, ClassVar

import numpy as np

from gearcad.analysis.pairs.mounted_teeth import ContactPoint, MountedTeeth
from gearcad.analysis.pairs.slicing import Slicing
from gearcad.geometry.motions import rotation_matrix, translation_matrix
from gearcad.geometry.numerics import Array, Values
from gearcad.model.assembly.mounting import Mounting
from gearcad.model.assembly.pairs import GearPair, PairFitting
from gearcad.model.design import Subject, as_pair
from gearcad.model.strength.load import Load

_X, _Y, _Z = range(3)  # the indices of the axes


class PairGeometry(MountedTeeth, PairFitting):
    """How two gears are fitted to each other, where their axes lie, and when their teeth can meet.

    A subclass gives `fit`, `distance_of` and its `solver`. The rest suits parallel axes.
    """

    # The strategies that a pair names. Each is a class that is made with this mesh.
    slicing_type: ClassVar[type[Slicing]] = Slicing
    solver: ClassVar[type]  # a ContactSolver
    checks: ClassVar[type | None] = None  # a PairChecks, if it has figures or warnings to add
    stress_method: ClassVar[Any] = None  # an ISO StressMethod, unless the loaded contact's will do
    rubbing: ClassVar[Any] = None  # a Rubbing, unless its flanks roll as the loaded contact shows
    agma_part: ClassVar[Any] = None  # makes the AgmaPart that covers it, if there is one

    wheel_axes: Array = np.eye(4)  # how the wheel's frame lies at its centre
    # A picture's elevation and azimuth, in degrees.
    view: ClassVar[tuple[float, float]] = (38.0, 20.0)

    @property
    def slicing(self) -> Slicing:
        """How this mesh is cut into slices across its face."""
        return self.slicing_type(self)

    def frames(self, mounting: Mounting) -> tuple[Array, Array]:
        """Return the 4 x 4 poses of both frames at rest. The wheel lies along +X of the pinion."""
        skew = rotation_matrix(_X, -np.radians(mounting.horizontal_misalignment))
        tilt = rotation_matrix(_Y, np.radians(mounting.vertical_misalignment))
        pinion = skew @ tilt @ translation_matrix(_Z, mounting.pinion_axial_offset)
        wheel = (
            translation_matrix(_X, self.center_distance)
            @ self.wheel_axes
            @ translation_matrix(_Z, mounting.axial_offset)
        )
        return pinion, wheel

    def angle_range(self) -> tuple[float, float]:
        """Return the pinion angles outside which the two followed teeth cannot meet."""
        z = np.linspace(*self.pinion_flank.ends, 9)
        mate_z = np.linspace(*self.wheel_flank.ends, 9)
        tip_radius = float(self.pinion.tip_radius(z).max())
        reach = self.tip_reach(tip_radius, self.wheel.tip_radius(mate_z))
        twist = self.pinion.twist(z)
        return float(twist.min()) - reach, float(twist.max()) + reach

    def tip_reach(self, tip: float, mate_tips: Array) -> float:
        """Return how far a pinion tooth turns from the line of centres before it is clear of the wheel.

        The law of cosines gives the angle at which the tip circles cross. `tip` is the pinion's tip
        radius, and `mate_tips` are the wheel's across its face, in mm.
        """
        distance = float(np.min(self.center_distance))
        cosines = (distance**2 + tip**2 - mate_tips**2) / (2 * max(abs(distance), 1e-9) * tip)
        widest = math.acos(np.clip(np.min(self.wheel.outward * cosines), -1, 1))
        return widest + self.pinion.angular_pitch / 2

    def positions(self, samples: int) -> Array:
        """Return pinion angles through one pitch from 0."""
        return np.arange(samples) * self.pinion.angular_pitch / samples

    def pairs_in_reach(self, angles: Array) -> Array:
        """Return the tooth pairs that can be in mesh at any such angle, by the pitches they run ahead."""
        start, stop = self.angle_range()
        pitch = self.pinion.angular_pitch
        first = math.ceil((start - angles.max()) / pitch)
        last = math.floor((stop - angles.min()) / pitch)
        return np.arange(first, max(last, first) + 1)

    def known_backlash(self) -> float | None:
        """Return the backlash in mm where it has a closed form, which spares a search."""
        return None

    @property
    def has_one_section(self) -> bool:
        """Whether one side of the teeth, in the middle of the face, tells all about their overlap."""
        return False

    @property
    def sides_are_alike(self) -> bool:
        """Whether the other flanks mesh just as these do, because the whole pair is symmetric."""
        return False

    def surely_clears_fillet(self, in_wheel: bool) -> bool:
        """Say whether the way that they are cut keeps the mate's tips out of one gear's fillet."""
        return False

    def load_line(self) -> tuple[Array, Array]:
        """Return where the tooth force is taken to act, and the pinion's normal there."""
        point, normal = self.pitch_line(float(self.working_radius), self.slicing.middle)
        if self.pinion.herringbone:  # the thrusts of its halves cancel
            point[_Z] = normal[_Z] = 0.0
        return point, normal

    def friction(self, load: Load | None) -> float:
        """Return the coefficient of the friction that the forces allow for."""
        return 0.0

    def friction_arm(self, contact: ContactPoint, load: Load) -> Values:
        """Return the torque that friction takes from the pinion for a unit of normal force, in mm."""
        return 0.0


def geometry_of(pair: GearPair) -> PairGeometry:
    """Return a pair's driving flanks, as they are mounted. They are made once for each pair."""

    def make() -> PairGeometry:
        geometry_type: Any = pair._geometry_type
        mesh: PairGeometry = geometry_type(pair)
        return mesh if mesh.load_case.sense > 0 else mesh.reversed()

    return pair._cached("geometry", make)


def mesh_for(subject: Subject, purpose: str) -> PairGeometry:
    """Return the driving flanks of a design that has to be one pair, for the command `purpose`."""
    return geometry_of(as_pair(subject, purpose))
