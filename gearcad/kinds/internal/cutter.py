"""The pinion cutter that shapes a ring."""

import copy
import math

import scipy

from gearcad.kinds.involute.proportions import Proportions
from gearcad.standards.internal import InternalMesh
from gearcad.standards.involute import inverse_involute, involute

_SHARPEST_CUTTER = 0.02  # modules, the largest round that its tip has room for


class PinionCutter:
    """A cutter with the ring's own profile shift, so that both roll on their reference circles."""

    def __init__(self, ring: Proportions, teeth: int) -> None:
        self.ring, self.teeth = ring, teeth
        self.pitch_radius = ring.transverse_module * teeth / 2
        self.base_radius = self.pitch_radius * math.cos(ring.transverse_pressure_angle)
        self.center_distance = ring.pitch_radius - self.pitch_radius
        self.tip_radius = ring.root_radius - self.center_distance
        half = math.pi * ring.module / 4 + ring.shift * math.tan(ring.pressure_angle)
        self._half_at_base = half / (self.pitch_radius * math.cos(ring.helix_angle)) + involute(
            ring.transverse_pressure_angle
        )

    def unshifted(self) -> "PinionCutter | None":
        """A stock cutter of as many teeth, at the centre distance that gives the same flanks."""
        ring, stock = self.ring, copy.copy(self)
        growth = ring.shift * math.tan(ring.pressure_angle) / math.cos(ring.helix_angle)
        working = involute(ring.transverse_pressure_angle) + growth / self.center_distance
        if working <= 0:
            return None
        base_gap = ring.base_radius - self.base_radius
        stock.center_distance = base_gap / math.cos(inverse_involute(working))
        stock.tip_radius = ring.root_radius - stock.center_distance
        stock._half_at_base -= growth / self.pitch_radius
        return stock

    def round_angles(self, radius: float) -> tuple[float, float]:
        """For a tip round: its centre's angle from the tooth's, and the pressure angle there."""
        pressure_angle = math.acos(min(self.base_radius / (self.tip_radius - radius), 1.0))
        return (
            self._half_at_base - involute(pressure_angle) - radius / self.base_radius,
            pressure_angle,
        )

    def largest_round(self) -> float:
        """0 if the cutter comes to a point."""
        room = self.tip_radius - self.base_radius
        if room <= 0 or self.round_angles(0.0)[0] <= 0:
            return 0.0
        if self.round_angles(room)[0] >= 0:
            return room
        return float(
            scipy.optimize.brentq(
                lambda radius: self.round_angles(radius)[0], 0.0, room, xtol=1e-14
            )
        )

    def _mesh(self, ring_tip: float) -> InternalMesh:
        return InternalMesh(
            (self.teeth, self.ring.teeth),
            (self.base_radius, self.ring.base_radius),
            (self.tip_radius, ring_tip),
            self.center_distance,
        )

    def tips_collide(self, ring_tip: float) -> bool:
        """Whether its own tips hit the ring's, which no relief of its flanks can prevent."""
        mesh = self._mesh(ring_tip)
        return mesh.trochoid_interference() or mesh.trimming_interference()

    def collides_while_rolling(self, ring_tip: float) -> bool:
        """Whether they do so at full depth too, and not only while it feeds in."""
        return self._mesh(ring_tip).trochoid_interference()

    def is_pointed(self) -> bool:
        """Whether its tip is too near a knife's edge to last."""
        return self.largest_round() < _SHARPEST_CUTTER * self.ring.module

    def is_practical(self, ring_tip: float) -> bool:
        return not (self.is_pointed() or self.tips_collide(ring_tip))

    def trims(self, ring_tip: float) -> bool:
        """Whether it takes the corners off the ring's tips while it cuts or feeds in."""
        return self._mesh(ring_tip).involute_interference() or self.tips_collide(ring_tip)
