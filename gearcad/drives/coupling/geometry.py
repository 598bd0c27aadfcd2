"""How a coupling's hub lies in its sleeve, and which method rates their teeth."""

import math

import numpy as np

from gearcad.analysis.contact.solvers.conforming import ConformingSolver
from gearcad.analysis.load.load_sharing import LoadedMesh
from gearcad.analysis.load.sliding import loss_factor
from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.methods.local import LocalMethod
from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.running.rubbing import Rubbing
from gearcad.drives.coupling.checks import CouplingChecks
from gearcad.geometry.numerics import Array
from gearcad.model.assembly.pairs import GearPair
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import Lubrication

_LEAST_LOSS_FACTOR = 1e-9  # shafts in line have none, and a sample's figures must not be 0


class CouplingMethod(LocalMethod):
    """The rating of teeth that do not roll, to which no factor for a mesh or for its oil applies."""

    name = "the loaded contact of a coupling, with the notch and the limits of ISO 6336"
    rolling = 0.0
    not_rated = ("fretting", "wear", "heat", "errors of pitch")
    ratio_factor = 1.0


class CouplingRubbing(Rubbing):
    """The flanks rub to and fro on one spot, so no film forms and the friction is that at rest."""

    rolls = False

    def with_figures(self, sample: ContactSample, loaded: LoadedMesh) -> ContactSample:
        return sample._replace(loss_factor=max(loss_factor(loaded), _LEAST_LOSS_FACTOR))

    def oiled_friction(
        self, load: Load, sample: ContactSample, lubrication: Lubrication, celsius: float
    ) -> float:
        return lubrication.friction_at_rest


class HubInSleeve(PairGeometry):
    """Two gears about one centre, with every tooth in mesh all the time."""

    wheel_direction = -1
    gap_angle = 0.0
    solver = ConformingSolver
    checks = CouplingChecks
    stress_method = CouplingMethod
    rubbing = CouplingRubbing

    @classmethod
    def distance_of(cls, pair: GearPair) -> float:
        return 0.0

    @property
    def face_offset(self) -> float:
        """The z of the hub's centre in the sleeve's frame, in mm."""
        _, z = self.to_wheel(np.asarray(0j), 0.0)
        return float(z)

    def angle_range(self) -> tuple[float, float]:
        return -math.pi, math.pi

    def positions(self, samples: int) -> Array:
        """Return fewer positions than a pair has, as the many teeth sample the turn between them."""
        per_pitch = math.ceil(8 * samples / self.pinion.count)
        return super().positions(min(samples, per_pitch))

    def pairs_in_reach(self, angles: Array) -> Array:
        return np.arange(self.pinion.count)
