"""A bronze worm wheel's flank by AGMA 6034. Its root and the worm are rated as under ISO."""

import math
from collections.abc import Iterator
from typing import Any

from gearcad.analysis.rating.agma.standard import AgmaPart, not_covered
from gearcad.analysis.rating.iso import remarks
from gearcad.analysis.rating.iso.modes import Pitting, RootBreakage, strength_of
from gearcad.analysis.rating.methods.limits import Limit
from gearcad.analysis.rating.methods.method import ContactSample
from gearcad.analysis.rating.running.state import Running
from gearcad.analysis.rating.safeties import RatedMesh
from gearcad.model.strength.load import Load
from gearcad.standards import worms


class Agma6034(AgmaPart):
    """The standard allows a tangential force, whatever the life and however the teeth bear."""

    name = "AGMA 6034 for the wheel's flank, and the loaded contact for the rest"
    unread_keys = ("enclosure", "offset_pinion", "reliability_factor")

    def __init__(self, running: Running) -> None:
        super().__init__(running)
        if not running.method.is_sheared(1):
            raise not_covered("a worm wheel that is not of bronze")
        self.modes = [RootBreakage(running), _WheelFlank(running)]

    def material_notes(self, rated: RatedMesh) -> Iterator[str]:
        yield from remarks.material_notes(self.running.method, rated)
        yield (
            "AGMA 6034 is applied for a chill-cast wheel and a hardened worm. It takes no account of the"
            " life, of a given flank_limit, or of crowning and misalignment."
        )


class _WheelFlank(Pitting):
    """The safety is the square root of the allowed force over the real one, as a flank's always is."""

    def strength(self, index: int, load: Load, sample: ContactSample) -> dict[str, Any]:
        if index == 0 or load._steady:  # the standard has no limit for a peak
            return super().strength(index, load, sample)
        mesh: Any = self.method.mesh
        efficiency, _ = mesh.efficiencies(mesh.friction(load))
        wheel_torque = 1000 * (load._torque or 0.0) * efficiency / mesh.ratio  # N·mm
        force = load.application_factor * wheel_torque / mesh.wheel.pitch_radius
        oil = self.running.lubrication(load).oil
        allowed = oil.base.worm_load_factor * worms.allowed_wheel_force(
            wheel_diameter=2 * mesh.wheel.pitch_radius,
            face_width=min(self.method.width, 4 / 3 * mesh.pinion.pitch_radius),
            center_distance=mesh.nominal_distance,
            ratio=mesh.wheel.count / mesh.pinion.count,
            speed=mesh.sliding_speed(load) or 0.0,
        )
        factors = self._factors(index, load)
        stress = self.method.flank(index, load, sample, factors)
        limit = Limit(None, stress.real * math.sqrt(allowed / force), "AGMA 6034")
        return strength_of(stress, limit, factors) | {"force": force, "allowed_force": allowed}
