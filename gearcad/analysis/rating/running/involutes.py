"""The rubbing of involute teeth on parallel axes, for which the standards have closed forms."""

import math

from gearcad.analysis.load.load_sharing import LoadedMesh
from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.methods.parallel import ParallelMethod
from gearcad.analysis.rating.methods.pitch_errors import stiffness_of, transverse_factors
from gearcad.analysis.rating.methods.vibration import relief_share
from gearcad.analysis.rating.running.rubbing import Rubbing
from gearcad.model.strength.load import Load
from gearcad.standards import load_factors
from gearcad.standards.capacity import plastics, scuffing
from gearcad.standards.capacity.lubricants import RollingContact

_COARSEST_FOR_RELIEF = 6  # the tolerance class beyond which a relief earns nothing against scuffing


class InvoluteRubbing(Rubbing):
    """The loaded contact enters through K_Hβ. The standards' constants belong to their own H_V."""

    method: ParallelMethod

    has_formula = True
    scuffing_basis = "ISO/TS 6336-21"

    def with_figures(self, sample: ContactSample, loaded: LoadedMesh) -> ContactSample:
        return sample

    def rough_sample(self, load: Load) -> ContactSample:
        return ContactSample()

    def _line_load(self, load: Load, sample: ContactSample) -> float:
        """Return w·K_Bγ = K_A·K_γ·K_v·K_Hβ·K_Hα·K_Bγ·F_t/b, in N/mm."""
        method = self.method
        factor = method.outer_factors(load) * (load.face_load_factor or sample.face_factor)
        factor *= transverse_factors(method, method.standard, load, factor).flank
        factor *= scuffing.helical_load_factor(method.standard.total_contact_ratio)
        return factor * method.tangential_force(load) / method.width

    def _rolling_contact(self, load: Load, sample: ContactSample) -> RollingContact:
        standard = self.method.standard
        rolling_ratio = 2 * math.tan(standard.working_angle) * math.cos(standard.transverse_angle)
        return RollingContact(
            line_load=self._line_load(load, sample),
            velocity=self.method.velocity(load) or 0.0,
            rolling_ratio=rolling_ratio,
            radius=1 / (standard.curvature() * standard.cos_base_helix),
        )

    def heating_loss_factor(self, sample: ContactSample) -> float:
        return self.method.standard.loss_factor()

    def mean_flash(self, load: Load, sample: ContactSample, friction: float) -> float:
        standard = self.method.standard
        conditions = scuffing.ScuffingLoad(
            line_load=self._line_load(load, sample),
            velocity=self.method.velocity(load) or 0.0,
            friction=friction,
            modulus=2 / self.method.flank_compliance(load),
            smaller_drives=self.mesh.load_case.pinion_drives != standard.wheel_is_smaller,
            relief_share=self._relief_share(load),
        )
        return scuffing.mean_flash_temperature(standard.smaller_first(), conditions)

    def _relief_share(self, load: Load) -> float | None:
        """Return C_a/C_eff. The stiffness in C_eff runs from one pair's to the mesh's as ε_β grows to 1."""
        method = self.method
        standard = method.standard
        if (method.iso_class or math.inf) > _COARSEST_FOR_RELIEF:
            return None
        of_whole_mesh = load_factors.mesh_stiffness_ratio(standard) ** min(
            standard.overlap_ratio, 1
        )
        stiffness = stiffness_of(method, standard, load) * of_whole_mesh
        return relief_share(method, stiffness, method.steady_line_load(load))

    def profile_length(self, index: int) -> float:
        return self.method.standard.profile_length(index)

    def tip_deflection(self, load: Load) -> float:
        method = self.method
        line_load = method.tangential_force(load) / method.width
        moduli = [load._elastic(gear).youngs_modulus for gear in self.mesh.gears.values()]
        return plastics.tip_deflection(line_load / math.cos(method.standard.helix_angle), moduli)
