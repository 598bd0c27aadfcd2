"""ANSI/AGMA 2101 for involute teeth on parallel axes, with I and J by AGMA 908 from the real fillet.

    σ_F = F_t·K_o·K_γ·K_v·K_s·K_H·K_B/(b·m_t·Y_J)       limit: σ_FP·Y_N·Y_M/Y_Z
    σ_H = Z_E·√(F_t·K_o·K_γ·K_v·K_s·K_H/(d_w1·b·Z_I))   limit: σ_HP·Z_N·Z_W/Y_Z

F_t acts at the working pitch circle, and d_w1 is that of the smaller gear. The standard's empirical K_H
knows nothing of the design's misalignment or sphere, so the loaded contact's takes its place where that
is greater. A worse section and a contact ellipse lower Z_I, as they raise Z_B under ISO 6336.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from gearcad.analysis.kind import kind_of
from gearcad.analysis.rating.agma.materials import agma_material, agma_material_notes
from gearcad.analysis.rating.agma.sections import lewis_section
from gearcad.analysis.rating.agma.standard import AgmaPart
from gearcad.analysis.rating.factors import RatingFactors
from gearcad.analysis.rating.iso.modes import Pitting, RootBreakage, strength_of
from gearcad.analysis.rating.methods.limits import (
    REVERSED_BENDING,
    Limit,
    is_bent_both_ways,
    rated_cycles,
)
from gearcad.analysis.rating.methods.method import USUAL_CLASS, ContactSample, Stress
from gearcad.analysis.rating.methods.parallel import ParallelMethod
from gearcad.analysis.rating.running.rubbing import angular_speed
from gearcad.analysis.rating.running.state import Running
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.model.parameters import given_values
from gearcad.model.strength.load import Load
from gearcad.model.warnings import DesignWarning, warning
from gearcad.standards.capacity import agma
from gearcad.standards.involute import roll_length

_BASIS = "AGMA 2101"
_FULL_CROWNING = 5e-4  # modules at the ends of the face; teeth with less count as partly crowned


class Agma2101(AgmaPart):
    """The geometry and the load factors that root and flank share."""

    name = "ANSI/AGMA 2101, with the geometry factors of AGMA 908"
    unread_keys = ("root_face_load_factor", "transverse_load_factor", "root_transverse_load_factor")

    def __init__(self, running: Running) -> None:
        super().__init__(running)
        assert isinstance(running.method, ParallelMethod)
        self.method = running.method
        self.mesh = running.mesh
        self.standard = self.method.standard.smaller_first()
        self.smaller = int(self.method.standard.wheel_is_smaller)  # its index
        roles_and_materials = zip(self.mesh.gears, running.materials, strict=True)
        self.materials = [agma_material(role, material) for role, material in roles_and_materials]
        self.modes = [_AgmaRoot(self), _AgmaFlank(self)]

    @cached_property
    def mean_roll(self) -> float:
        """The smaller gear's roll length in the middle of the working depth, in mm."""
        middle = self.mesh.slicing.middle
        pinion, wheel = (flank.tooth.as_cut for flank in self.method.flanks)
        standard = self.method.standard
        # Each tip's height over its gear's working pitch circle.
        widening = math.cos(standard.transverse_angle) / math.cos(standard.working_angle)
        heights = []
        for tooth in (pinion, wheel):
            _, tip_radius = tooth.flank_limits(middle)
            working_radius = tooth.pitch_radius * widening
            heights.append(tooth.outward * (tip_radius - working_radius))
        radius = self.standard.working_radius
        mean_radius = radius + (heights[self.smaller] - heights[1 - self.smaller]) / 2
        base_radius = radius * math.cos(standard.working_angle)
        return max(float(roll_length(mean_radius, base_radius)), self.standard.path_start)

    @cached_property
    def sections(self) -> list[tuple[agma.LewisSection, agma.LewisSection]]:
        """Each gear's critical section for a load at the outer end of single contact, and at its tip."""
        middle = self.mesh.slicing.middle
        return [
            (
                lewis_section(flank, middle, self.method.single_contact_depth(index)),
                lewis_section(flank, middle, 0.0),
            )
            for index, flank in enumerate(self.method.flanks)
        ]

    @cached_property
    def _crowned_share(self) -> float:
        """How far the teeth count as crowned, from 0 to 1. The standard has no values between."""
        gears = self.mesh.gears.values()
        end_reliefs = sum(kind_of(gear).modifications.amounts(gear)["end_relief"] for gear in gears)
        crowning = self.method.lengthwise_curvature * self.method.width**2 / 8
        return float(min(max(crowning + end_reliefs, 0) / (_FULL_CROWNING * self.mesh.module), 1.0))

    def force(self, load: Load) -> float:
        """Return F_t at the working pitch circle, in N."""
        return 1000 * (load._torque or 0.0) / self.method.standard.working_radius

    def velocity(self, load: Load) -> float:
        """Return the speed of the working pitch circle in m/s, or 0 if the load has no speed."""
        return angular_speed(load) * self.method.standard.working_radius / 1000

    @property
    def accuracy_class(self) -> int:
        """A_v, which is the number of the tolerance class."""
        return self.method.iso_class or USUAL_CLASS

    def load_factor(self, load: Load, of_contact: float, factors: RatingFactors) -> float:
        """Return K_o·K_γ·K_v·K_s·K_H. `of_contact` is the K_H that the loaded contact finds."""
        dynamic_factor = agma.dynamic_factor(self.velocity(load), self.accuracy_class)
        empirical = agma.load_distribution_factor(
            self.method.width_per_helix,
            2 * self.standard.working_radius,
            load.enclosure,
            self._crowned_share,
            load.offset_pinion,
        )
        return (
            factors.assume("K_o")
            * factors.assume("K_gamma", self.mesh.load_case.mesh_load_factor)
            * factors.take("K_v", dynamic_factor, not (load._speed and self.method.iso_class))
            * factors.assume("K_s")
            * factors.take("K_H", max(empirical, of_contact))
        )

    def warnings(self, rated: RatedMesh) -> Iterator[DesignWarning]:
        load = rated.load
        highest = agma.highest_velocity(self.accuracy_class)
        if self.velocity(load) > highest and not load.dynamic_factor:
            yield warning(
                "high_speed",
                f"at {self.velocity(load):.3g} m/s the mesh is beyond the {highest:.3g} m/s at which"
                f" AGMA's dynamic factor ends for class {self.accuracy_class}.",
                "Give dynamic_factor, or use a finer iso_class.",
                role="load",
                key="dynamic_factor",
                figures={"speed": load._speed},
            )

    def material_notes(self, rated: RatedMesh) -> Iterator[str]:
        for index, role in enumerate(self.mesh.gears):
            yield from agma_material_notes(
                role, self.running.materials[index], self.materials[index]
            )
        if rated.is_coast:
            yield "the safeties are those of the coast flanks."

    def assumption_notes(self, rated: RatedMesh) -> Iterator[str]:
        load = rated.load
        if load._speed and not (self.method.iso_class or load.dynamic_factor):
            yield f"K_v is for accuracy class A{USUAL_CLASS}. Give the gears an iso_class."
        if not (load.face_load_factor or "enclosure" in given_values(load)):
            yield (
                "K_H is that of a commercial enclosed unit, with the pinion between its bearings, or the"
                " loaded contact's if that is greater. Give enclosure and offset_pinion."
            )
        if not 0 < self.standard.teeth[1] < math.inf:
            yield "AGMA 908 has no J for a ring or a rack, so its method is carried over to that fillet."
        if self.standard.contact_ratio >= 2:
            yield "AGMA 908 ends at a transverse contact ratio of 2, and is carried on beyond it."


class _AgmaRoot(RootBreakage):
    """Bending strength."""

    def __init__(self, part: Agma2101) -> None:
        super().__init__(part.running)
        self.part = part

    def strength(self, index: int, load: Load, sample: ContactSample) -> dict[str, Any]:
        part = self.part
        standard = part.standard
        factors = self._factors(index, load)
        sections = part.sections[index]
        geometry = agma.bending_geometry_factor(standard, part.mean_roll, *sections)
        transverse_module = standard.module / math.cos(standard.helix_angle)
        nominal = part.force(load) / (part.method.width * transverse_module)
        rim_factor = factors.take("K_B", part.method.rim_factors[index])
        nominal *= rim_factor / factors.take("Y_J", geometry)
        # A load that has shrunk to a point spreads along the root.
        of_contact = min(sample.face_factor, sample.root_concentration)
        stress = Stress(nominal, nominal * part.load_factor(load, of_contact, factors))

        material = part.materials[index]
        cycles = rated_cycles(part.mesh, index, load)
        life_factor = agma.root_cycle_factor(cycles, material.treatment, material.hardness)
        limit = material.root * factors.take("Y_N", life_factor, not (load.life and load._speed))
        if is_bent_both_ways(part.mesh, index, load):
            limit *= factors.take("Y_M", REVERSED_BENDING)
        else:
            limit *= factors.assume("Y_M")
        limit /= factors.assume("Y_Z")

        section = sections[1 if standard.overlap_ratio >= 1 else 0]
        critical_section = {
            "diameter": part.method.flanks[index].tooth.diameter(section.radius),
            "thickness": section.thickness,
            "fillet_radius": section.fillet_radius,
            "lever": section.height,
            "load_angle": math.degrees(section.load_angle),
        }
        strength = strength_of(stress, Limit(material.root, limit, _BASIS), factors)
        return strength | {"section": critical_section}


class _AgmaFlank(Pitting):
    """Pitting resistance."""

    def __init__(self, part: Agma2101) -> None:
        super().__init__(part.running)
        self.part = part

    def strength(self, index: int, load: Load, sample: ContactSample) -> dict[str, Any]:
        part = self.part
        factors = self._factors(index, load)
        real_teeth = sample.section_factor(part.smaller) * part.method.ellipse_factor
        geometry = agma.pitting_geometry_factor(part.standard, part.mean_roll) / real_teeth**2
        compliance = part.method.flank_compliance(load)
        unit_load = part.force(load) / (2 * part.standard.working_radius * part.method.width)
        nominal = factors.take("Z_E", 1 / math.sqrt(math.pi * compliance))
        nominal *= math.sqrt(unit_load / factors.take("Z_I", geometry))
        load_factor = part.load_factor(load, sample.face_factor, factors)
        stress = Stress(nominal, nominal * math.sqrt(load_factor))

        material = part.materials[index]
        life_factor = agma.flank_cycle_factor(
            rated_cycles(part.mesh, index, load), material.treatment
        )
        limit = material.flank * factors.take("Z_N", life_factor, not (load.life and load._speed))
        limit *= factors.take("Z_W", self._hardness_ratio_factor(index)) / factors.assume("Y_Z")
        return strength_of(stress, Limit(material.flank, limit, _BASIS), factors)

    def _hardness_ratio_factor(self, index: int) -> float:
        """Return Z_W, which only the larger of two through-hardened gears gets."""
        part = self.part
        teeth, mate_teeth = part.standard.teeth
        are_through_hardened = all(material.treatment == "through" for material in part.materials)
        if index == part.smaller or not are_through_hardened or math.isinf(mate_teeth):
            return 1.0
        pinion_hardness = part.materials[part.smaller].hardness
        ratio = abs(mate_teeth) / teeth
        return agma.hardness_ratio_factor(pinion_hardness, part.materials[index].hardness, ratio)
