"""The plane in which a boss stands on the ends of the teeth.

A boss that is wider than the root and no wider than the tips crosses the teeth's outline. That
cuts the outline into runs, each of which closes a plane face of its own with an arc of the boss:
the end of a tooth outside it, or the floor of a gap inside it.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gearcad.geometry.loft import Basis, Wall
from gearcad.geometry.numerics import Array, bisect, lerp

End = tuple[int, int]  # a wall's index, and 0 for its bottom or -1 for its top

TANGENT_GAP = 5e-5  # mm
_PROBES = np.linspace(0, 1, 129)


class Piece(NamedTuple):
    """A stretch of one curve of the outline."""

    place: int  # in the wall's ring
    start: float
    end: float


class Run(NamedTuple):
    """The outline between two points of the boss's circle."""

    pieces: list[Piece]
    side: int  # +1 outside the circle, -1 inside it, and 0 along it
    start: float  # polar angles, which rise from run to run
    end: float


class Seam(NamedTuple):
    """Where the boss's cylinder starts: at a share of one run's angle."""

    run: int
    share: float

    def angle(self, runs: list[Run]) -> float:
        return float(lerp(runs[self.run].start, runs[self.run].end, self.share))


@dataclass(frozen=True)
class Shoulder:
    teeth: End
    boss: End
    radius: float
    runs: list[Run]
    seam: Seam

    @property
    def is_flush(self) -> bool:
        """Whether the boss carries on a tip or a root land."""
        return any(run.side == 0 for run in self.runs)

    def faces_up(self, run: Run) -> bool:
        return (run.side > 0) == (self.teeth[1] == -1)


def snapped(wall: Wall, end: int, radius: float, snap: float) -> float:
    """The radius of a corner of the outline if one is within `snap`, as that would leave a sliver."""
    corners = np.abs([grid[end, 0] for grid in wall.grids[end]])
    nearest = float(corners[np.abs(corners - radius).argmin()])
    return nearest if abs(nearest - radius) <= snap else radius


def runs_of(wall: Wall, end: int, radius: float, noise: float) -> list[Run]:
    """The outline at one end of a wall, from one meeting with a circle to the next.

    If they never meet, one run is the whole outline. Points within `noise` lie on the circle.
    """
    rows = [grid[end] for grid in wall.grids[end]]
    stretches = [
        _stretches(*curve, radius, noise) for curve in zip(wall.columns, rows, strict=True)
    ]
    pieces, sides, points = [], [], []
    for place, (column, copy) in enumerate(wall.ring):
        for start, stop, side, point in stretches[column]:
            pieces.append(Piece(place, start, stop))
            sides.append(side)
            points.append(wall.motions[copy](point))
    firsts = [
        index
        for index, side in enumerate(sides)
        if side != sides[index - 1] or (side and abs(abs(points[index]) - radius) <= noise)
    ] or [0]
    bearings = np.angle(np.array(points)[firsts])
    angles = bearings[0] + np.append((bearings - bearings[0]) % (2 * np.pi), 2 * np.pi)
    twice = 2 * pieces
    return [
        Run(twice[first:last], sides[first], *span)
        for (first, last), span in zip(
            pairwise([*firsts, firsts[0] + len(pieces)]), pairwise(angles.tolist()), strict=True
        )
    ]


def seam_of(wall: Wall, end: int, radius: float, runs: list[Run]) -> Seam:
    """On +X, as on any other cylinder: only then does CadQuery join a shaft to it soundly.

    Where that would leave a sliver, or the outline has no exact point there, it is at a run's start.
    """
    angle = runs[0].start + (-runs[0].start) % (2 * np.pi)
    index = max(index for index, run in enumerate(runs) if run.start <= angle)
    run = runs[index]
    share = (angle - run.start) / (run.end - run.start)
    if min(angle - run.start, run.end - angle) * radius < 100 * TANGENT_GAP:
        return Seam((index + round(share)) % len(runs), 0.0)
    if not run.side:
        column, copy = wall.ring[run.pieces[0].place]
        point = wall.columns[column].at(np.array([share])) @ wall.grids[end][column][end]
        if run.pieces[1:] or abs(wall.motions[copy](point)[0] - radius) > TANGENT_GAP:
            return Seam(index, 0.0)
    return Seam(index, share)


def _stretches(
    basis: Basis, row: Array, radius: float, noise: float
) -> list[tuple[float, float, int, Array]]:
    """One curve, cut where it crosses the circle: each part's ends, side and first point."""

    def excess(places: Array) -> Array:
        return np.asarray(np.abs(basis.at(places) @ row) - radius)

    places = _PROBES[np.abs(excess(_PROBES)) > noise]
    if not places.size:
        return [(0.0, 1.0, 0, row[0])]
    is_outside = excess(places) > 0
    (cells,) = np.nonzero(is_outside[1:] != is_outside[:-1])
    cuts = bisect(lambda u: (excess(u) > 0) != is_outside[cells], places[cells], places[cells + 1])
    bounds = [0.0, *cuts.tolist(), 1.0]
    sides = np.where(is_outside[[0, *cells + 1]], 1, -1).tolist()
    points = basis.at(np.array(bounds[:-1])) @ row
    return list(zip(bounds[:-1], bounds[1:], sides, points, strict=True))
