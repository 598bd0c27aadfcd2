"""The stresses of ISO 6336:2019, method B, for involute teeth on parallel axes, from plain to spherical.

The standard's formulas are for plain teeth under an even load. This module departs from it by reading all
that differs from those off the real surfaces and their loaded contact. Each such correction tends to 1 as
the teeth tend to plain ones:

- The load along the face gives the face load factors K_Hβ and K_Fβ.
- A section that is worse than the middle one, and a contact that has shrunk to an ellipse, raise the
  single pair contact factors Z_B and Z_D.
- A root stress that the slices' forces put well over the standard's raises the transverse load factor K_Fα.

The critical root section is measured on the real fillet, and not worked out from the basic rack.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearcad.analysis.kind import kind_of
from gearcad.analysis.load.face_profile import FaceProfile
from gearcad.analysis.load.load_sharing import LoadedMesh
from gearcad.analysis.load.loading import Loading
from gearcad.analysis.pairs.geometry import PairGeometry
from gearcad.analysis.rating.factors import RatingFactors
from gearcad.analysis.rating.methods.local import LocalMethod, root_profile
from gearcad.analysis.rating.methods.method import ContactSample, Stress, StressMethod
from gearcad.analysis.rating.methods.pitch_errors import transverse_factors
from gearcad.analysis.rating.methods.vibration import resonance_fault, vibration_of
from gearcad.analysis.results.rating import Strength
from gearcad.geometry.numerics import Array
from gearcad.model.strength.load import Load
from gearcad.model.warnings import FAILING, DesignWarning, warning
from gearcad.standards import load_factors
from gearcad.standards.grades import Plastic
from gearcad.standards.hertz import ellipse_factor
from gearcad.standards.stresses import StandardMesh, stress_correction

_STRIPS = 60  # into which the face is divided, or each half of a herringbone
_END_STRIPS = 9  # of those, which count as an end of the face
_SECTIONS = 9  # across the face, in which the flank stress is worked out
_FREE_END_FACTOR = 1.25  # the root stress at a free end, over that at a mirrored one
_FULLY_LOADED_END = 0.5  # of the peak load; an end with less gets only a part of that factor
_TOLERATED_EXCESS = 1.1  # of the loaded contact over the standard's root stress, or a given K_Hβ
_TOLERATED_PEAK = 1.45  # of the loaded contact's pressure over the standard's flank stress
_FULL_RELIEF = 2e-3  # modules; a profile with less counts as partly relieved
_STEEP_HELIX = math.radians(30.001)  # just over 30°, so that rounding does not make 30° steep


class _LoadPoint(NamedTuple):
    """Where the one load acts for which a root is rated."""

    bending_arm: float  # h_Fe, in mm
    load_angle: float  # α_Fen, from square to the tooth, in radians


class ParallelMethod(StressMethod):
    """Rates by the standard's formulas, with factors from the loaded contact.

    `standard` is the mesh at mid-face, and `section_at` gives it at any z of the pinion.
    """

    name = "ISO 6336:2019, method B"
    keys_by_class = ("dynamic_factor", "transverse_load_factor")

    def __init__(
        self,
        mesh: PairGeometry,
        standard: StandardMesh,
        section_at: Callable[[float], StandardMesh],
    ) -> None:
        super().__init__(mesh)
        self.standard = standard
        self._section_at = section_at
        self._local = LocalMethod(mesh)

    def sample(self, loaded: LoadedMesh) -> ContactSample:
        profile = FaceProfile(loaded)
        strip_loads = profile.strips(_STRIPS)
        pinion_section, wheel_section = self._worst_sections(strip_loads.max(axis=0))
        return ContactSample(
            pinion_root=self._local.root_stress(0, loaded),
            wheel_root=self._local.root_stress(1, loaded),
            face_factor=max(round(profile.peak, 6), 1.0),  # so that an even load has exactly 1
            root_concentration=self._root_concentration(strip_loads),
            pinion_section=pinion_section,
            wheel_section=wheel_section,
        )

    def _root_concentration(self, strip_loads: Array) -> float:
        """Return the peak over the mean of the stress along the root, with more for a loaded end.

        `strip_loads` is (helices, strips), with a mean of 1.
        """
        depth = min(self.tooth_depth(0), self.tooth_depth(1))
        stresses = root_profile(strip_loads, self.width / len(strip_loads), depth)
        ends = strip_loads[:, :_END_STRIPS], strip_loads[:, -_END_STRIPS:]
        end_load = np.mean(ends, axis=-1).max() / strip_loads.max()
        end_factor = np.interp(end_load, [0, _FULLY_LOADED_END], [1, _FREE_END_FACTOR])
        return float(stresses.max() * end_factor)

    def _worst_sections(self, strip_loads: Array) -> list[float]:
        """Return each gear's greatest flank stress along the face, over that with the middle section.

        `strip_loads` are those on equal strips of the face. The middle section gets the greatest of them,
        so that this ratio holds nothing that K_Hβ holds too.
        """
        strip_places = (np.arange(len(strip_loads)) + 0.5) / len(strip_loads)
        section_places = np.linspace(0, 1, _SECTIONS)
        pressures = np.sqrt(strip_loads / strip_loads.max())
        return [
            float(np.max(pressures * np.interp(strip_places, section_places, stresses)))
            for stresses in self._section_stresses
        ]

    @cached_property
    def _section_stresses(self) -> Array:
        """Z_ε·Z_B and Z_ε·Z_D across the shared face, over those at mid-face, as (2 gears, sections)."""

        def stresses(section: StandardMesh) -> Array:
            single_pair = [self._single_pair_factor(section, index) for index in (0, 1)]
            return section.contact_ratio_factor() * np.array(single_pair)

        # The halves of a herringbone are alike, so one serves.
        (low, high), (mate_low, mate_high) = self.mesh.slicing.stretches[-1]
        offset = self.mesh.face_offset
        planes = np.linspace(max(low, mate_low - offset), min(high, mate_high - offset), _SECTIONS)
        sections = [self._section_at(float(z)) for z in np.clip(planes, low, high)]
        at_mid_face = stresses(self.standard)
        return np.transpose([stresses(section) / at_mid_face for section in sections])

    @cached_property
    def lengthwise_curvature(self) -> float:
        """The curvature of the gap between the flanks along the face, in 1/mm."""
        step = 0.01 * self.width
        planes = self.mesh.slicing.middle + step * np.array([-1.0, 0.0, 1.0])
        curvature = 0.0
        for flank in self.flanks:
            tooth = flank.tooth
            angles = flank.angle(np.full_like(planes, tooth.pitch_radius), planes)
            second_difference = np.diff(angles, 2).item()
            curvature -= flank.side * tooth.normal_arm * second_difference / step**2
        return curvature

    @cached_property
    def ellipse_factor(self) -> float:
        """Hertz's peak pressure in the crowned flanks' ellipse, over a line's under the same line load."""
        factor = ellipse_factor(self.lengthwise_curvature / self.standard.curvature())
        return round(factor, 9)  # so that uncrowned teeth have exactly 1

    def curvature(self, sample: ContactSample) -> float:
        return self.standard.curvature()

    def dynamic_factor(self, load: Load) -> float:
        """Return K_v by method B."""
        return vibration_of(self, self.standard, load).dynamic_factor

    def speed_fault(self, load: Load) -> str:
        return resonance_fault(self, self.standard, load)

    def warnings(self, load: Load, sample: ContactSample) -> list[DesignWarning]:
        """Warn of a given K_Hβ that is well under the one of the loaded contact."""
        given = load.face_load_factor
        computed = sample.face_factor
        if not given or computed < _TOLERATED_EXCESS * given:
            return []
        return [
            warning(
                "low_face_factor",
                f"face_load_factor = {given:g} hides the {computed:.3g} that the crowning and misalignment"
                " give, so the safeties are too high.",
                "Drop it, or raise it.",
                severity=FAILING,
                role="load",
                key="face_load_factor",
                figures={"face_load_factor": given, "computed": computed},
                cure={"load.face_load_factor": None},
                consequence="rating leaves out their uneven load",
            )
        ]

    def notes(self, load: Load) -> Iterator[str]:
        if not (load.face_load_factor or self.mesh.mounting.is_misaligned):
            yield (
                "a perfect mounting is assumed, with the shafts rigid and in line. Give the"
                " horizontal_misalignment that you expect under load, or a face_load_factor: real"
                " shafts give uncrowned teeth 1.1 to 2."
            )
        if self.standard.helix_angle > _STEEP_HELIX:
            yield (
                "beyond a helix of 30° the sharp end of a tooth has more root stress than is rated:"
                " about a fifth more at 35°, and half at 45°. Check it with --fe."
            )

    def unrated_peak_ratio(
        self, loading: Loading, sample: ContactSample, flanks: Iterable[Strength]
    ) -> float:
        # The loaded contact has the computed K_Hβ and no errors of pitch, so the stress that it is
        # compared with takes neither a given K_Hβ nor K_Hα.
        worst = max(flanks, key=lambda flank: flank.stress)
        factors = worst.factors
        mesh_factor = factors.K_A.value * factors.K_gamma.value * factors.K_v.value
        load_factor = mesh_factor * sample.face_factor
        stress = worst.nominal_stress * factors.Z_BD.value * math.sqrt(load_factor)
        ratio = loading.peaks.peak_pressure / stress
        return float(ratio) if ratio > _TOLERATED_PEAK else 1.0

    def root(self, index: int, load: Load, sample: ContactSample, factors: RatingFactors) -> Stress:
        """Return the root stress of ISO 6336-3, in MPa.

            σ_F0 = F_t/(b·m_n)·Y_F·Y_S·Y_β·Y_B·Y_DT
            σ_F  = σ_F0·K_A·K_γ·K_v·K_Fβ·K_Fα

        F_t is the tangential force in N, b the width of the root and m_n the normal module, in mm.
        `_tooth_factors` gives Y_F, Y_S and Y_β. Y_B is the rim thickness factor. The deep tooth factor
        Y_DT is not computed, and is 1 unless given. K_Fα is the standard's for errors of pitch, or else
        `_excess_root_stress` if that is greater.
        """
        load_point = self._load_point(index)
        tooth_factors = self._tooth_factors(index, load_point)
        unit_load = self.tangential_force(load) / (self._root_width(index) * self.standard.module)
        taken = [factors.take(symbol, value) for symbol, value in tooth_factors.items()]
        nominal = unit_load * math.prod(taken)
        nominal *= factors.take("Y_B", self.rim_factors[index]) * factors.assume("Y_DT")

        mesh_factor = self.outer_factors(load, factors)
        face_factor = load.face_load_factor or sample.face_factor
        root_face_factor = factors.take("K_Fbeta", self._root_face_factor(face_factor, sample))
        load_factor = mesh_factor * root_face_factor

        from_pitch = transverse_factors(self, self.standard, load, mesh_factor * face_factor).root
        even_stress = unit_load * math.prod(tooth_factors.values()) * mesh_factor
        excess = self._excess_root_stress(index, sample, even_stress)
        is_assumed = excess <= from_pitch and not self.iso_class
        load_factor *= factors.take("K_Falpha", max(from_pitch, excess), is_assumed)
        return Stress(
            nominal=nominal,
            real=nominal * load_factor,
            bending_arm=load_point.bending_arm,
            load_angle=math.degrees(load_point.load_angle),
        )

    def _tooth_factors(self, index: int, load_point: _LoadPoint) -> dict[str, float]:
        """Return the form factor Y_F, the stress correction factor Y_S and the helix factor Y_β by symbol.

            Y_F = 6·h_Fe·m_n·cos α_Fen/(s_Fn²·cos α_n)·f_ε

        h_Fe and α_Fen are those of the `load_point`, s_Fn is the thickness of the critical section in mm,
        α_n the normal pressure angle, and f_ε the term for the sharing of load between tooth pairs.

        A plastic tooth follows VDI 2736, which loads it at its tip. In place of f_ε it has the factor
        Y_ε = 0.25 + 0.75/ε_αn, up to 1, where ε_αn is the virtual contact ratio.
        """
        standard = self.standard
        section = self.sections[index]
        thickness = section.thickness.item()
        bending_arm = load_point.bending_arm
        bending = 6 * bending_arm * standard.module * math.cos(load_point.load_angle)
        tooth_factors = {
            "Y_F": bending / thickness**2 / math.cos(standard.pressure_angle),
            "Y_S": stress_correction(thickness, bending_arm, section.fillet_radius.item()),
        }
        if self._is_plastic(index):
            tooth_factors["Y_epsilon"] = min(0.25 + 0.75 / standard.virtual_contact_ratio, 1.0)
        else:
            tooth_factors["Y_F"] *= standard.sharing_factor()
        tooth_factors["Y_beta"] = standard.root_helix_factor()
        return tooth_factors

    def _excess_root_stress(self, index: int, sample: ContactSample, even_stress: float) -> float:
        """Return the root stress under the slices' forces, over the standard's with a tolerance.

        The standard has no such factor. Its share for one tooth pair is too small where a relief or a
        steep helix spoils the sharing, and its section is too stout where the load lies on a thinner part
        of the tooth. `even_stress` is its stress in MPa for a load that is even along the face.
        """
        root_face_factor = self._root_face_factor(sample.face_factor, sample)
        by_standard = even_stress * root_face_factor
        # The standard gets the benefit of the doubt as far as its formula for K_Fβ holds.
        by_formula = self._standard_root_face_factor(sample.face_factor)
        tolerance = 1 + (_TOLERATED_EXCESS - 1) * root_face_factor / by_formula
        return sample.root_stress(index) / (tolerance * by_standard)

    def _root_face_factor(self, face_factor: float, sample: ContactSample) -> float:
        """Return K_Fβ for a K_Hβ.

        The standard's formula overstates a load that has shrunk to a point, so the computed concentration
        along the root bounds it. A given K_Hβ over the computed one raises that bound in proportion.
        """
        by_formula = self._standard_root_face_factor(face_factor)
        beyond_computed = max(by_formula / self._standard_root_face_factor(sample.face_factor), 1.0)
        return min(by_formula, sample.root_concentration * beyond_computed)

    def _standard_root_face_factor(self, face_factor: float) -> float:
        """Return K_Fβ for a K_Hβ, by the formula of ISO 6336-1."""
        slenderness = self.width_per_helix / max(self.tooth_depth(0), self.tooth_depth(1))
        return load_factors.root_face_factor(face_factor, slenderness)

    def _load_point(self, index: int) -> _LoadPoint:
        """Return the load at the outer end of single contact, or at the tip of a plastic tooth."""
        tooth = self.flanks[index].tooth.as_cut
        section = self.sections[index]
        form_radius, tip_radius = tooth.flank_limits(self.mesh.slicing.middle)
        below_tip = 0.0 if self._is_plastic(index) else self.single_contact_depth(index)
        # The section's points lie at even steps from the form circle up, so they are read backwards.
        depths = np.linspace(0, abs(tip_radius - form_radius), section.bending_arm.size)
        return _LoadPoint(
            bending_arm=float(np.interp(below_tip, depths, section.bending_arm[0, ::-1])),
            load_angle=float(np.interp(below_tip, depths, section.load_angle[0, ::-1])),
        )

    def single_contact_depth(self, index: int) -> float:
        """Return how far under a gear's tip the outer end of single contact lies, in mm."""
        tooth = self.flanks[index].tooth.as_cut
        _, tip_radius = tooth.flank_limits(self.mesh.slicing.middle)
        addendum = tooth.outward * (tip_radius - tooth.pitch_radius)
        return self.standard.single_contact_drop(index, addendum)

    def _root_width(self, index: int) -> float:
        """Return the width b of a gear's root in mm: the shared face, and up to a module more at each end."""
        offset = self.mesh.face_offset if index else -self.mesh.face_offset
        low, high = self.flanks[index].ends
        mate_low, mate_high = self.flanks[1 - index].ends
        overhangs = [mate_low - low + offset, high - mate_high - offset]
        return self.width + float(np.clip(overhangs, 0, self.mesh.module).sum())

    def flank(
        self, index: int, load: Load, sample: ContactSample, factors: RatingFactors
    ) -> Stress:
        """Return the contact stress of ISO 6336-2, in MPa.

            σ_H0 = Z_H·Z_E·Z_ε·Z_β·√(F_t/b·(1/d1 + 1/d2))
            σ_H  = σ_H0·Z_BD·√(K_A·K_γ·K_v·K_Hβ·K_Hα)

        F_t is the tangential force in N. b is the shared face width, and d1 and d2 are the reference
        diameters, in mm; a ring's is negative. Z_H is the zone factor, and Z_ε the contact ratio factor.
        The elasticity factor is Z_E = 1/√(π·Σ(1 − ν²)/E) in √MPa, summed over both gears, and the helix
        factor is Z_β = 1/√cos β. Z_BD is the pinion's Z_B or the wheel's Z_D, which beyond the standard
        holds the factors for the worst section and for an ellipse.
        """
        standard = self.standard
        compliance = self.flank_compliance(load)
        inverse_diameters = sum(1 / (2 * standard.reference_radius(gear)) for gear in (0, 1))
        nominal = math.sqrt(self.tangential_force(load) / self.width * inverse_diameters)
        nominal *= factors.take("Z_H", standard.zone_factor())
        nominal *= factors.take("Z_E", 1 / math.sqrt(math.pi * compliance))
        nominal *= factors.take("Z_epsilon", standard.contact_ratio_factor())
        nominal *= factors.take("Z_beta", 1 / math.sqrt(math.cos(standard.helix_angle)))

        in_worst_section = self._single_pair_factor(standard, index) * sample.section_factor(index)
        single_pair_factor = factors.take("Z_BD", in_worst_section * self.ellipse_factor)
        load_factor = self.outer_factors(load, factors)
        load_factor *= factors.take("K_Hbeta", sample.face_factor)
        from_pitch = transverse_factors(self, standard, load, load_factor).flank
        load_factor *= factors.take("K_Halpha", from_pitch, is_assumed=not self.iso_class)
        return Stress(nominal, nominal * single_pair_factor * math.sqrt(load_factor))

    def _single_pair_factor(self, section: StandardMesh, index: int) -> float:
        """Return the standard's Z_B or Z_D in one section. VDI 2736 has none for a pair with a plastic."""
        if self._is_plastic(0) or self._is_plastic(1):
            return 1.0
        return section.single_pair_factor(index, self._relieved_share)

    @cached_property
    def _relieved_share(self) -> float:
        """How far both profiles count as relieved, from 0 to 1. The standard has no values between."""
        gears = [flank.tooth.gear for flank in self.flanks]
        amounts = [kind_of(gear).modifications.amounts(gear) for gear in gears]
        relief: float = min(amount["tip_relief"] + amount["root_relief"] for amount in amounts)
        return min(relief / (_FULL_RELIEF * self.standard.module), 1.0)

    def _is_plastic(self, index: int) -> bool:
        """Say whether a gear is of a plastic that VDI 2736 rates, which a printed one is not."""
        material = self.flanks[index].tooth.gear._material
        return material is not None and isinstance(material._grade, Plastic)
