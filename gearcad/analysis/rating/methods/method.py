"""The base of the methods that find the stresses for a rating by ISO 6336.

A method first reads a `ContactSample` off the loaded contact, which is the costly step. From that and a
load it gives each gear's root and flank stress. The base holds what all methods share: the sizes of the
mesh, and the load factors of ISO 6336-1 that do not depend on the contact.
"""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from gearcad.analysis.kind import kind_of
from gearcad.analysis.load.load_sharing import LoadedMesh
from gearcad.analysis.load.loading import Loading
from gearcad.analysis.load.sections import RootSection, critical_sections
from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.factors import RatingFactors
from gearcad.analysis.results.rating import Strength
from gearcad.geometry.tooth import Tooth
from gearcad.model.strength.load import Load
from gearcad.model.strength.lubrication import SOFT_MODULUS
from gearcad.model.warnings import DesignWarning
from gearcad.standards import load_factors
from gearcad.standards.stresses import rim_factor

USUAL_CLASS = 7  # of ISO 1328-1, for gears that have none
_LEAST_WIDTH = 0.01  # modules; it keeps the line load finite on faces that barely overlap


class Stress(NamedTuple):
    """The stress at one root or flank, in MPa."""

    nominal: float  # σ_F0 or σ_H0
    real: float  # σ_F or σ_H, with the load factors
    # A root that is rated for one point of load has these two as well.
    bending_arm: float | None = None  # h_Fe, in mm
    load_angle: float | None = None  # α_Fen, in degrees


class ContactSample(NamedTuple):
    """What a method reads off the loaded contact at the factored load.

    A method sets only the figures that it needs. The defaults are those of an even load on plain teeth.
    """

    pinion_root: float = 0.0  # the highest root stress under the slices' forces, in MPa
    wheel_root: float = 0.0
    pressure: float = 0.0  # the contact pressure that is rated, in MPa
    curvature: float = 0.0  # the relative curvature of the flanks, in 1/mm
    ratio_factor: float = 1.0  # the contact ratio factor Z_ε
    face_factor: float = 1.0  # the face load factor K_Hβ
    root_concentration: float = math.inf  # the peak over the mean root stress, which bounds K_Fβ
    pinion_section: float = 1.0  # the flank stress in the worst section, over that at mid-face
    wheel_section: float = 1.0
    # A `Rubbing` adds these, which are means by force, at a speed of 1 rad/s and a friction of 1.
    loss_factor: float = 0.0  # H_V
    line_load: float = 0.0  # in N/mm
    entraining_speed: float = 0.0  # in mm/s
    mean_flash: float = 0.0  # the flash temperature along the path, in kelvin

    def root_stress(self, index: int) -> float:
        return self.wheel_root if index else self.pinion_root

    def section_factor(self, index: int) -> float:
        return self.wheel_section if index else self.pinion_section


class StressMethod:
    """A way of finding the stresses of one mesh. An `index` is 0 for the pinion, and 1 for the wheel.

    A subclass supplies `sample`, `root`, `flank` and `curvature`.
    """

    name: ClassVar[str]  # as the result's `method` gives it
    # The share in which ISO 6336's factors for speed, the oil film and errors of pitch apply: 1 on flanks
    # that roll as on parallel shafts, and 0 on those that mostly slide. The standard has no such share.
    rolling: float = 1.0
    not_rated: ClassVar[tuple[str, ...]] = ("scuffing", "micropitting", "wear", "heat")
    leaves_out: ClassVar[str] = ""  # a note on any pressure peaks that the flank stress passes over
    # The keys of the load factors that follow from the tolerance class unless they are given.
    keys_by_class: ClassVar[tuple[str, ...]] = ("dynamic_factor",)

    def __init__(self, mesh: PairGeometry) -> None:
        self.mesh = mesh
        self.flanks = (mesh.pinion_flank, mesh.wheel_flank)

    def sample(self, loaded: LoadedMesh) -> ContactSample:
        """Return the sample of one solution, which may be a coarse one."""
        raise NotImplementedError

    def full_sample(self, loading: Loading) -> ContactSample:
        """Return the sample of a whole pitch, with its peaks solved finely."""
        return self.sample(loading.through_pitch)

    def nominal_sample(self, loading: Loading) -> ContactSample | None:
        """Return the sample at the nominal torque, if the nominal stresses rest on one."""
        return None

    def root(self, index: int, load: Load, sample: ContactSample, factors: RatingFactors) -> Stress:
        """Return a gear's root stress, and record its factors."""
        raise NotImplementedError

    def flank(
        self, index: int, load: Load, sample: ContactSample, factors: RatingFactors
    ) -> Stress:
        """Return a gear's flank stress, and record its factors."""
        raise NotImplementedError

    def curvature(self, sample: ContactSample) -> float:
        """Return the relative curvature of the flanks, in 1/mm."""
        raise NotImplementedError

    def is_sheared(self, index: int) -> bool:
        """Say whether `root` gives the shear across this gear's tooth, as on a bronze worm wheel."""
        return False

    def sliding_speed(self, load: Load) -> float | None:
        """Return the sliding speed in m/s, if the flanks mostly slide and the load has a speed."""
        return None

    def warnings(self, load: Load, sample: ContactSample) -> list[DesignWarning]:
        """Return the warnings that only this method has."""
        return []

    def direction_notes(self) -> Iterable[str]:
        """Say which direction is rated, if the teeth are stronger one way than the other."""
        return ()

    def notes(self, load: Load) -> Iterable[str]:
        """Say what the method assumes of the mounting, and where it reaches its limits."""
        return ()

    def unrated_peak_ratio(
        self, loading: Loading, sample: ContactSample, flanks: Iterable[Strength]
    ) -> float:
        """Return the peak pressure over the rated flank stress if that is well over 1, or else 1.

        `loading` is at the factored load, and `flanks` are both gears' flank ratings.
        """
        return 1.0

    @cached_property
    def sections(self) -> list[RootSection]:
        """Each gear's critical root section at mid-face."""
        mid_face = np.array([self.mesh.slicing.middle])
        return [critical_sections(flank, mid_face) for flank in self.flanks]

    @cached_property
    def width(self) -> float:
        """The face width b that both gears share, in mm. Both halves of a herringbone count."""
        offset = self.mesh.face_offset
        shared = 0.0
        for (low, high), (mate_low, mate_high) in self.mesh.slicing.stretches:
            shared += max(min(high, mate_high - offset) - max(low, mate_low - offset), 0.0)
        return max(shared, _LEAST_WIDTH * self.mesh.module)

    @property
    def width_per_helix(self) -> float:
        """The shared face width in mm, or that of one half of a herringbone."""
        return self.width / len(self.mesh.slicing.stretches)

    @property
    def overlap_ratio(self) -> float:
        """The overlap ratio ε_β: the pitches by which the pinion's tooth turns along the shared face."""
        pinion = self.mesh.pinion
        return self.width_per_helix * pinion.turn_rate / pinion.angular_pitch

    def tangential_force(self, load: Load) -> float:
        """Return the nominal tangential force F_t at the pinion's reference circle, in N."""
        return 1000 * (load._torque or 0.0) / self.mesh.pinion.pitch_radius

    def velocity(self, load: Load) -> float | None:
        """Return the speed v of the pinion's reference circle in m/s, if the load has a speed."""
        return load._speed and load._speed * math.pi * self.mesh.pinion.pitch_radius / 30_000

    def tooth_depth(self, index: int) -> float:
        """Return a gear's tooth depth h at mid-face, in mm."""
        tooth = self.flanks[index].tooth.as_cut
        z = self.mesh.slicing.middle
        return abs(float(tooth.tip_radius(z) - tooth.root_circle_radius(z)))

    @cached_property
    def rim_factors(self) -> list[float]:
        """Each gear's rim thickness factor Y_B, by ISO 6336-3."""
        return [self._rim_factor(index) for index in (0, 1)]

    def _rim_factor(self, index: int) -> float:
        tooth = self.flanks[index].tooth.as_cut
        if _is_rack(tooth):
            return 1.0  # its bed supports it
        depth = self.tooth_depth(index)
        rim = kind_of(tooth.gear).limits.rim(tooth, depth)
        if not rim:
            return 1.0
        return rim_factor(rim.thickness, depth, tooth.module, is_ring=tooth.outward < 0)

    @property
    def iso_class(self) -> int | None:
        """The coarser of the tolerance classes that the gears are given, if either has one."""
        classes = [kind_of(gear).gauging.iso_class(gear) for gear in self.mesh.gears.values()]
        return max(filter(None, classes), default=None)

    def speed_index(self, load: Load) -> float:
        """Return the speed that K_v grows with, in m/s: that of `load_factors.speed_index`.

        It is 0, so that K_v is 1, without a speed, on flanks that mostly slide, and on plastic gears.
        """
        mesh = self.mesh
        velocity = self.velocity(load)
        least_modulus = min(load._elastic(gear).youngs_modulus for gear in mesh.gears.values())
        if not (velocity and self.rolling) or least_modulus < SOFT_MODULUS:
            return 0.0
        wheel_teeth = math.inf if _is_rack(mesh.wheel) else mesh.wheel.count
        return self.rolling * load_factors.speed_index(velocity, mesh.pinion.count, wheel_teeth)

    def rated_class(self, load: Load) -> int | None:
        """Return the tolerance class of all load factors: the given one, or the usual if K_v needs one."""
        return self.iso_class or (USUAL_CLASS if self.speed_index(load) else None)

    def outer_factors(self, load: Load, factors: RatingFactors | None = None) -> float:
        """Return K_A·K_γ·K_v, the factor on the whole load of the mesh, and record each in `factors`.

        K_A is the application factor, K_γ the mesh load factor for the uneven shares of planets, and K_v
        the dynamic factor.
        """
        factors = factors or RatingFactors("", load, None)
        steady_factor = factors.assume("K_A")
        steady_factor *= factors.assume("K_gamma", self.mesh.load_case.mesh_load_factor)
        speed_index = self.speed_index(load)
        dynamic_factor = self.dynamic_factor(load) if speed_index else 1.0
        is_assumed = not (speed_index and self.iso_class)
        return steady_factor * factors.take("K_v", dynamic_factor, is_assumed)

    def steady_factor(self, load: Load) -> float:
        """Return K_A·K_γ, the part of the load factor that does not come from vibration."""
        mesh_load_factor = load.mesh_load_factor or self.mesh.load_case.mesh_load_factor
        return load.application_factor * mesh_load_factor

    def steady_line_load(self, load: Load) -> float:
        """Return K_A·K_γ·F_t/b, in N/mm."""
        return self.steady_factor(load) * self.tangential_force(load) / self.width

    def flank_compliance(self, load: Load) -> float:
        """Return the sum of (1 − ν²)/E over both gears, in 1/MPa."""
        return sum(1 / load._elastic(gear).plane_modulus for gear in self.mesh.gears.values())

    def dynamic_factor(self, load: Load) -> float:
        """Return K_v at a speed. By default it is by method C of ISO 6336-1:2006, which needs no masses."""
        return load_factors.dynamic_factor(
            self.speed_index(load),
            self.steady_line_load(load),
            self.iso_class or USUAL_CLASS,
            self.overlap_ratio,
        )

    def speed_fault(self, load: Load) -> str:
        """Say why K_v cannot be trusted at the load's speed, or nothing if it can."""
        if self.speed_index(load) > load_factors.MOST_SPEED_INDEX:
            return "the mesh may resonate, and the dynamic factor is a guess"
        return ""


def _is_rack(tooth: Tooth) -> bool:
    """Say whether the teeth lie in a straight row, whose radii have no diameter."""
    return not tooth.diameter(1.0)
