"""Stresses straight from the loaded contact, for teeth that no standard covers.

Each slice bends its own section as ISO 6336-3 has it, and that stress spreads along the root. The flank's is
the peak pressure times Z_ε. So both tend to the standard's as the teeth tend to a spur pair's.
"""

import math
from functools import cached_property

import numpy as np

from gearcad.analysis.contact.path import true_contact_ratio
from gearcad.analysis.strength.edges import face_load
from gearcad.analysis.strength.load_sharing import LoadedMesh
from gearcad.analysis.strength.loaded_results import Loading
from gearcad.analysis.strength.rating.ledger import Ledger
from gearcad.analysis.strength.rating.method import Method, Stress
from gearcad.analysis.strength.sections import PLANES, Critical, FlankTable, critical_sections
from gearcad.analysis.strength.slices import Cells
from gearcad.geometry.numerics import Array
from gearcad.model.strength.load import Load
from gearcad.standards.stresses import spur_ratio_factor, stress_correction

# How far a force's stress spreads along the root, and the lever below which that shrinks, in tooth depths.
# A convex tooth falls away on both sides of the force, and spreads it less. All three are fitted to finite
# elements under short patches.
_REACH, _SHORT_LEVER, _BY_CROWN = 1.02, 0.27, 0.8


def _reach(own: Critical, z: Array, depth: float, outward: int) -> Array:
    crown = -2 * outward * np.polyfit(z, own.radius[:, 0], 2)[0] * depth
    plain = _REACH * depth * np.tanh(own.lever / (_SHORT_LEVER * depth) + 0.03)
    return plain / max(1 + _BY_CROWN * crown, 0.9)


def _spread(distance: Array) -> Array:
    """The share of a force's stress between it and a place so many reaches away."""
    return np.tanh(distance) / 2


def highest_sum(face: Cells, stresses: Array, reach: Array) -> float:
    """Along each row's root. `stresses` are those of each cell's force if it lay on a length of 1."""
    middles, length = face.middles[..., None], face.length[..., None]
    low, high, reach = face.bounds[:, None, :-1], face.bounds[:, None, 1:], reach[:, None, :]
    shares = sum(
        _spread((high - place) / reach) - _spread((low - place) / reach)
        for place in (middles, -middles, 2 * length - middles)
    )
    beyond = sum(0.5 - _spread(far / reach) for far in (length + middles, 2 * length - middles))
    spread = shares / np.maximum(high - low, 1e-12 * reach) + beyond / length
    return float(np.einsum("rij,rj->ri", spread, stresses).max())


def root_concentration(strips: Array, width: float, depth: float) -> float:
    """The peak of the root stress over its mean, under a load whose `strips` have a mean of 1."""
    bounds = np.linspace(0, width, strips.shape[1] + 1) + np.zeros((len(strips), 1))
    face = Cells(bounds, bounds[:, -1:])
    return highest_sum(face, strips * face.sizes, np.full(strips.shape, _REACH * depth))


class LocalMethod(Method):
    """Its sample: both root stresses, the pressure, the curvature, the pressure's power, and Z_ε."""

    name = "the loaded contact, with the notch and the limits of ISO 6336"

    def sample(self, loaded: LoadedMesh) -> Array:
        curvature = np.average(loaded.slices.curvature, weights=loaded.force)
        power = 1 / 2 if face_load(loaded).ends.any() else 1 / 3
        roots = (self.root_stress(index, loaded) for index in (0, 1))
        return np.array([*roots, self.pressure(loaded), curvature, power, self._relief(loaded)])

    def full_sample(self, loading: Loading) -> Array:
        sample = self.sample(loading.turn)
        sample[2] = self.pressure(loading.turn, loading.closer)
        return sample

    def pressure(self, *loaded: LoadedMesh) -> float:
        """The peak on the flank, or at an end of the face."""
        found = [each.pressures for each in loaded]
        peak = max(max(own.on_flank.max(), own.at_end.max()) for own in found)
        return float(peak or found[0].peak.max())

    def root_stress(self, index: int, loaded: LoadedMesh) -> float:
        """The highest under any slice of any tooth."""
        rows, touch = loaded.force.any(axis=1), loaded.touch
        places = (touch.mate_radius, touch.mate_z) if index else (touch.radius, touch.z)
        bending, reach = (
            table.at(*(part[rows] for part in places)) for table in self._tables[index]
        )
        face = Cells(*(part[rows] for part in loaded.slices.face))
        return highest_sum(face, loaded.force[rows] * bending, reach)

    @cached_property
    def _tables(self) -> list[tuple[FlankTable, FlankTable]]:
        """For each gear: the root stress under an even line load of 1, and its reach."""
        found = []
        for index, flank in enumerate(self.flanks):
            z = np.linspace(*flank.ends, PLANES)
            own = critical_sections(flank, z)
            nominal = 6 * own.lever * np.cos(own.lean) / own.thickness**2
            stress = nominal * stress_correction(own.thickness, own.lever, own.fillet_radius)
            reach = _reach(own, z, self.depth(index), flank.tooth.outward)
            found.append((FlankTable(flank, stress), FlankTable(flank, reach)))
        return found

    @cached_property
    def ratio_factor(self) -> float:
        """Z_ε."""
        return spur_ratio_factor(true_contact_ratio(self.mesh))

    def _relief(self, loaded: LoadedMesh) -> float:
        """Z_ε is for a pair that carries alone. Straight teeth that deflect so far that none does lose it."""
        torques = np.sum(loaded.force * loaded.slices.arm, axis=1)
        share = torques.max() * len(loaded.lag) / torques.sum()
        return float(min(self.ratio_factor / share ** max((1 - self.overlap) / 2, 0.0), 1.0))

    def curvature(self, sample: Array) -> float:
        return float(sample[3])

    def root(self, index: int, load: Load, sample: Array, ledger: Ledger) -> Stress:
        nominal = float(sample[index]) * ledger.take("Y_B", self.rim_factors[index])
        factor = self.outer_factors(load, ledger)
        factor *= ledger.take("K_Fbeta", load.face_load_factor or 1.0)
        factor *= ledger.assume("K_Falpha", load.transverse_load_factor or 1.0)
        return Stress(nominal, nominal * factor)

    def flank(self, index: int, load: Load, sample: Array, ledger: Ledger) -> Stress:
        nominal = float(sample[2]) * ledger.take("Z_epsilon", min(sample[5], 1.0))
        factor = self.outer_factors(load, ledger)
        factor *= ledger.take("K_Hbeta", 1.0) * ledger.assume("K_Halpha")
        return Stress(nominal, nominal * math.pow(factor, min(max(sample[4], 1 / 3), 1 / 2)))
