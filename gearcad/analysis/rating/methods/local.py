"""Stresses straight from the loaded contact, for teeth that no standard covers.

This method is gearcad's, and not ISO's. It is built so that both stresses tend to the standard's as the
teeth tend to a spur pair's, and so the standard's limits apply to them.

At the root, the force on each slice of the contact bends the tooth's section under it as in ISO 6336-3:

    σ = w·6·h_F·cos α_F/s_Fn²·Y_S

w is the load along the normal in N/mm, h_F its bending arm in mm, α_F its angle from square to the tooth,
s_Fn the thickness of the critical section in mm, and Y_S the stress correction factor. That stress then
spreads along the root (see `_stresses_along_root`), and the highest sum over the slices is rated.

On the flank, the stress is the peak contact pressure times the contact ratio factor Z_ε, because the
standard's limits apply to a stress that includes Z_ε.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from gearcad.analysis.contact.solvers.lines import Cells
from gearcad.analysis.contact.solvers.solver import true_contact_ratio
from gearcad.analysis.load.load_sharing import LoadedMesh
from gearcad.analysis.load.loading import Loading
from gearcad.analysis.load.sections import PLANES, FlankTable, RootSection, critical_sections
from gearcad.analysis.rating.factors import RatingFactors
from gearcad.analysis.rating.methods.method import ContactSample, Stress, StressMethod
from gearcad.geometry.numerics import Array
from gearcad.model.strength.load import Load
from gearcad.standards.stresses import spur_ratio_factor, stress_correction

# The constants of `_spread_lengths`. These three are fitted to finite elements under short patches.
_SPREAD_LENGTH = 1.02  # tooth depths
_SHORT_BENDING_ARM = 0.27  # tooth depths; a force that is nearer to the root spreads less
_CONVEXITY_WEIGHT = 0.8
_BENDING_ARM_OFFSET = 0.03  # it keeps the length over 0 for a force that has no arm
_LEAST_NARROWING = 0.9  # it bounds how much further a concave tooth spreads a force

_TIP_CORNER = 0.25  # modules from a tip's edge zone, over which an end's pressure fades out


class _RootTables(NamedTuple):
    """What a force does to one gear's root, by its place on the flank."""

    unit_stress: FlankTable  # in MPa, under an even line load of 1 N/mm
    spread_length: FlankTable  # in mm


def _spread_lengths(sections: RootSection, z: Array, depth: float, outward: int) -> Array:
    """Return how far a force's stress spreads along the root, in mm, as (planes, points of the flank).

    It is about one tooth `depth`. A convex tooth falls away on both sides of the force, and spreads it
    less. `sections` are those in the planes `z`.
    """
    quadratic_term = np.polyfit(z, sections.radius[:, 0], 2)[0]
    convexity = -2 * outward * quadratic_term * depth  # the root line's curvature times the depth
    relative_arm = sections.bending_arm / (_SHORT_BENDING_ARM * depth)
    on_straight_tooth = _SPREAD_LENGTH * depth * np.tanh(relative_arm + _BENDING_ARM_OFFSET)
    return on_straight_tooth / max(1 + _CONVEXITY_WEIGHT * convexity, _LEAST_NARROWING)


def _share_within(distance: Array) -> Array:
    """Return the signed share of a force's stress between the force and a `distance` in spread lengths."""
    return np.tanh(distance) / 2


def _stresses_along_root(face: Cells, cell_stresses: Array, spread_lengths: Array) -> Array:
    """Return the root stress under each cell of each row, in MPa. All arrays are (rows, cells).

    `cell_stresses` are those that each cell's force would cause if it lay on 1 mm of the root. Each is
    spread as sech²(x/λ)/(2·λ), where x is the distance along the root and λ the cell's spread length,
    both in mm. The ends of the face act as mirrors, so that no stress is lost beyond them.
    """
    # The axes are (rows, cells at which the stress is wanted, cells that carry a force).
    middles = face.middles[..., None]
    length = face.length[..., None]
    starts = face.bounds[:, None, :-1]
    ends = face.bounds[:, None, 1:]
    spread = spread_lengths[:, None, :]

    with_mirror_images = (middles, -middles, 2 * length - middles)
    near_shares = sum(
        _share_within((ends - place) / spread) - _share_within((starts - place) / spread)
        for place in with_mirror_images
    )
    # What would need more than one reflection is spread evenly over the face.
    far_shares = sum(
        0.5 - _share_within(distance / spread)
        for distance in (length + middles, 2 * length - middles)
    )
    cell_widths = np.maximum(ends - starts, 1e-12 * spread)
    influence = near_shares / cell_widths + far_shares / length
    return np.asarray(np.einsum("rij,rj->ri", influence, cell_stresses))


def root_profile(strip_loads: Array, width: float, depth: float) -> Array:
    """Return the stress along the root of a straight tooth, over its mean, as (rows, strips).

    `strip_loads` are the loads on equal strips of each row, with a mean of 1. The `width` of a row and
    the tooth's `depth` are in mm.
    """
    rows, strips = strip_loads.shape
    bounds = np.tile(np.linspace(0, width, strips + 1), (rows, 1))
    face = Cells(bounds, bounds[:, -1:])
    spread_lengths = np.full(strip_loads.shape, _SPREAD_LENGTH * depth)
    return _stresses_along_root(face, strip_loads * face.sizes, spread_lengths)


class LocalMethod(StressMethod):
    """Takes both stresses from the loaded contact.

    That is solved at the factored load and with the assembly errors. So its stresses hold K_A, K_γ, K_v
    and the uneven load along the face already, and only factors that the user gives come on top.
    """

    name = "the loaded contact, with the notch and the limits of ISO 6336"
    # Whether the peak pressure is what is rated, so that it has to be solved finely.
    rates_the_peak: ClassVar[bool] = True

    def sample(self, loaded: LoadedMesh) -> ContactSample:
        return ContactSample(
            pinion_root=self.root_stress(0, loaded),
            wheel_root=self.root_stress(1, loaded),
            pressure=self.pressure(loaded),
            curvature=float(np.average(loaded.slices.curvature, weights=loaded.force)),
            ratio_factor=self._loaded_ratio_factor(loaded),
        )

    def full_sample(self, loading: Loading) -> ContactSample:
        sample = self.sample(loading.through_pitch)
        if not self.rates_the_peak:
            return sample
        pressure = self.pressure(
            loading.through_pitch, loading.about_peaks, loading.about_flank_peak
        )
        return sample._replace(pressure=pressure)

    def nominal_sample(self, loading: Loading) -> ContactSample:
        return self.full_sample(loading)

    def notes(self, load: Load) -> Iterator[str]:
        if not (load.face_load_factor or any(self.mesh.mounting)):
            yield (
                "a perfect mounting is assumed, and a small error can take much of the strength. Give"
                " the errors that you expect under load in [assembly], such as an axial_offset or a"
                " horizontal_misalignment."
            )

    def pressure(self, whole_pitch: LoadedMesh, *finer: LoadedMesh) -> float:
        """Return the peak pressure on the flank or at an end of the face, in MPa.

        `finer` solutions about the flank's peak take the place of `whole_pitch` there. The corner between
        an end and a tip belongs to the tip, which is not rated. The ends' pressure fades smoothly towards
        it, or the rating would jump as a slice crosses the border.
        """
        on_flank = max(loaded.pressures.on_flank.max() for loaded in finer or [whole_pitch])
        excess_at_end = 0.0
        for loaded in (whole_pitch, *finer):
            pressures = loaded.pressures
            from_corner = np.clip(pressures.to_tip / (_TIP_CORNER * self.mesh.module), 0, 1)
            smooth_step = from_corner**2 * (3 - 2 * from_corner)
            excess = (pressures.peak - on_flank) * smooth_step
            is_at_end = pressures.to_end < 0
            excess_at_end = max(excess_at_end, excess.max(where=is_at_end, initial=0.0))
        peak = on_flank + excess_at_end
        # If nothing but tips carry, their pressure is all that there is to rate.
        return float(peak or whole_pitch.pressures.peak.max())

    def root_stress(self, index: int, loaded: LoadedMesh) -> float:
        """Return a gear's highest root stress under any slice at any position of the mesh, in MPa."""
        carries = loaded.force.any(axis=1)
        points = loaded.points
        radius = (points.mate_radius if index else points.radius)[carries]
        z = (points.mate_z if index else points.z)[carries]
        tables = self._root_tables[index]
        cell_stresses = loaded.force[carries] * tables.unit_stress.at(radius, z)
        spread_lengths = tables.spread_length.at(radius, z)
        face = Cells._make(array[carries] for array in loaded.slices.face)
        return float(_stresses_along_root(face, cell_stresses, spread_lengths).max())

    @cached_property
    def _root_tables(self) -> list[_RootTables]:
        """The pinion's and the wheel's tables, by the formula at the top of this module."""
        tables = []
        for index, flank in enumerate(self.flanks):
            z = np.linspace(*flank.ends, PLANES)
            sections = critical_sections(flank, z)
            bending = 6 * sections.bending_arm * np.cos(sections.load_angle) / sections.thickness**2
            correction = stress_correction(
                sections.thickness, sections.bending_arm, sections.fillet_radius
            )
            spread = _spread_lengths(sections, z, self.tooth_depth(index), flank.tooth.outward)
            unit_stress = FlankTable(flank, bending * correction)
            tables.append(_RootTables(unit_stress, spread_length=FlankTable(flank, spread)))
        return tables

    @cached_property
    def ratio_factor(self) -> float:
        """The contact ratio factor Z_ε without load: a spur pair's, at this pair's true contact ratio."""
        return spur_ratio_factor(true_contact_ratio(self.mesh))

    def _loaded_ratio_factor(self, loaded: LoadedMesh) -> float:
        """Return Z_ε/s^((1 − ε_β)/2), up to 1, where s is the greatest share of one pair in the torque.

        Z_ε is meant for the pressure of a tooth pair that carries alone, where s is 1. Straight teeth
        that deflect so far that none does would otherwise get credit twice for sharing the load. The
        correction ends at an overlap ratio ε_β of 1.
        """
        pair_torques = np.sum(loaded.force * loaded.slices.torque_arm, axis=1)
        positions = len(loaded.lag)
        greatest_share = pair_torques.max() * positions / pair_torques.sum()
        exponent = max((1 - self.overlap_ratio) / 2, 0.0)
        return float(min(self.ratio_factor / greatest_share**exponent, 1.0))

    def curvature(self, sample: ContactSample) -> float:
        return sample.curvature

    def root(self, index: int, load: Load, sample: ContactSample, factors: RatingFactors) -> Stress:
        """Return σ_F = σ·Y_B·K_Fβ·K_Fα, where σ is the sample's root stress and Y_B the rim factor.

        A given K_Hβ counts in full as K_Fβ, without the standard's exponent.
        """
        nominal = sample.root_stress(index) * factors.take("Y_B", self.rim_factors[index])
        self.outer_factors(load, factors)  # only to record them, since the sample holds them
        _, transverse_factor = self.transverse_factors(load)
        load_factor = factors.take("K_Fbeta", load.face_load_factor or 1.0)
        load_factor *= factors.assume("K_Falpha", transverse_factor)
        return Stress(nominal, nominal * load_factor)

    def flank(
        self, index: int, load: Load, sample: ContactSample, factors: RatingFactors
    ) -> Stress:
        """Return σ_H = p·Z_ε·√(K_Hβ·K_Hα), where p is the sample's pressure.

        K_Hβ and K_Hα crowd the load onto a part of the contact. So they count with the square root of a
        line contact, even where the contact is a point.
        """
        nominal = sample.pressure * factors.take("Z_epsilon", min(sample.ratio_factor, 1.0))
        self.outer_factors(load, factors)  # only to record them, since the sample holds them
        transverse_factor, _ = self.transverse_factors(load)
        load_factor = factors.take("K_Hbeta", 1.0)
        load_factor *= factors.assume("K_Halpha", transverse_factor)
        return Stress(nominal, nominal * math.sqrt(load_factor))

    def transverse_factors(self, load: Load) -> tuple[float, float]:
        """Return K_Hα and K_Fα. The loaded contact has no errors of pitch, so they are 1 unless given."""
        given = load.transverse_load_factor or 1.0
        return given, given
