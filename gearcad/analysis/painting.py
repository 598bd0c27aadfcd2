"""The swept mark as patches in space, for a 3D view."""

import numpy as np

from gearcad.analysis.contact import Contact, solution_of
from gearcad.analysis.flank import Flank
from gearcad.analysis.pattern import GapMap
from gearcad.geometry.numerics import Array, lerp

_LIFT = 0.015  # modules above the flank, so that a view's own facets do not hide the mark


def painted_marks(result: Contact) -> dict[str, list[tuple[list[Array], Array]]]:
    """For each role and stretch of the mark: a 4 x 4 motion for each tooth, and a grid of points."""
    solved = solution_of(result)
    flanks = dict(zip(solved.design.gears, (solved.mesh.first, solved.mesh.second), strict=True))
    return {
        role: [
            (_motions(flanks[role]), grid) for grid in _grids(flanks[role], gaps, result.compound)
        ]
        for role, gaps in solved.gap_maps.items()
    }


def _grids(flank: Flank, gaps: GapMap, compound: float) -> list[Array]:
    marked, grids = gaps.gap < compound, []
    (columns,) = np.nonzero(marked.sum(axis=0) > 1)
    for run in np.split(columns, np.nonzero(np.diff(columns) > 1)[0] + 1):
        if len(run) > 1:
            radius = np.where(marked, gaps.radius, np.nan)[:, run]
            radius = lerp(np.nanmin(radius, 0), np.nanmax(radius, 0), np.linspace(0, 1, 9)[:, None])
            points, normals = flank.surface(radius, gaps.z[0, run])
            grids.append(points + _LIFT * flank.tooth.module * normals)
    return grids


def _motions(flank: Flank) -> list[Array]:
    tooth, matrices = flank.tooth, []
    for index in range(-((tooth.count - 1) // 2), tooth.count // 2 + 1):
        turn, slide = tooth.motion(index)
        matrix = np.eye(4)
        matrix[:2] = [[turn.real, -turn.imag, 0, slide.real], [turn.imag, turn.real, 0, slide.imag]]
        matrices.append(matrix)
    return matrices
