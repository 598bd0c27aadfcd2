"""The arrays behind a contact analysis, each worked out once and only if it is needed."""

import math
from functools import cached_property

import numpy as np

from gearcad.analysis.bounded import first_touch
from gearcad.analysis.engagement import ARCSECONDS, Engagement
from gearcad.analysis.loading import Loading
from gearcad.analysis.path import Path, flank_range, solve_path
from gearcad.analysis.pattern import GapMap, gap_map
from gearcad.analysis.rolling import (
    Rolling,
    backlash,
    pitch_angles,
    roll,
)
from gearcad.geometry.numerics import Array, Values
from gearcad.model.design import Design, as_drive


class Solution:
    """`asked` holds the path's angles in degrees, or None for those of the real tooth."""

    def __init__(self, design: Design, asked: Array | None, sense: int) -> None:
        self.design, self._asked = design, asked
        self.mesh = Engagement(as_drive(design, "contact"), sense)

    @cached_property
    def loading(self) -> Loading | None:
        load = self.design.load
        if load is None or load.torque is None or self.mesh.is_worm or not self.meets:
            return None
        return Loading(self.mesh, load)

    @cached_property
    def rolling(self) -> Rolling:
        return roll(self.mesh, pitch_angles(self.mesh, 48))

    @property
    def meets(self) -> bool:
        return bool(np.isfinite(self.rolling.lead).any())

    @cached_property
    def play(self) -> float:
        return backlash(self.mesh, self.rolling) if self.meets else math.inf

    @cached_property
    def span(self) -> tuple[float, float] | None:
        """The first and last pinion angle at which one pair touches flank to flank."""
        return None if self.mesh.is_coupling else flank_range(self.mesh)

    @cached_property
    def look_angle(self) -> float:
        """The pitch point, or failing that the middle of the path. A coupling's nearest tooth."""
        mesh = self.mesh
        if mesh.is_coupling:
            return float(self.rolling.pairs[self.rolling.carrier[0]] * mesh.pinion.pitch)
        angle = mesh.pitch_angle(np.array([mesh.middle]))
        if mesh.pinion.twist_rate and not mesh.is_worm:
            path = self.solve(angle)
            if np.isfinite(path.touch.lead[0]) and not path.is_line[0]:
                angle = mesh.pitch_angle(np.abs(path.touch.z) if mesh.middle else path.touch.z)
        if self.solve(angle).on_flank[0] or self.span is None:
            return float(angle[0])
        return sum(self.span) / 2

    @cached_property
    def path(self) -> tuple[Array, Path, float]:
        """The angles in degrees, the path, and the lead at angle 0."""
        degrees = self._asked
        if degrees is None and self.mesh.is_coupling:
            degrees = np.linspace(-180, 180, 73)
        elif degrees is None:
            degrees = np.degrees(np.linspace(*self.span, 41)) if self.span else np.zeros(0)
        path = self.solve(np.radians(np.append(0.0, degrees)))
        solved = path.touch.lead[np.isfinite(path.touch.lead)]
        return degrees, path.take(slice(1, None)), float(solved[0]) if solved.size else 0.0

    @cached_property
    def gap_maps(self) -> dict[str, GapMap]:
        return {
            role: gap_map(self.mesh, self.rolling, on_wheel=bool(index))
            for index, role in enumerate(self.design.gears)
            if self.meets and role != "worm"
        }

    def arcseconds(self, lead: Values) -> Array:
        return np.asarray(self.mesh.sense * lead * ARCSECONDS / self.mesh.wheel_radian)

    def solve(self, angles: Array) -> Path:
        if not self.mesh.is_coupling:
            return solve_path(self.mesh, angles)
        # Hub and sleeve have the same profile, so only their bounded flanks have a first touch.
        touch, on_edge = first_touch(self.mesh, angles)
        real, nothing = np.isfinite(touch.lead), np.full((2, len(angles), 3), np.nan)
        touch = touch._replace(lead=np.where(real, touch.lead, np.nan))
        return Path(touch, real, np.zeros_like(real), on_edge, nothing[..., 0], nothing)
