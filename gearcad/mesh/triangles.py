"""A Body as a watertight triangle mesh: one pitch is triangulated, and numpy repeats it."""

import manifold3d
import numpy as np
import trimesh

from gearcad.geometry.body import Body
from gearcad.geometry.loft import Basis, Wall
from gearcad.geometry.numerics import Array
from gearcad.geometry.shapes import in_space
from gearcad.model.errors import DesignError
from gearcad.model.parameters import Parameter

DEFAULT_TOLERANCE = 0.01
MOST_TRIANGLES = 20_000_000

_TOLERANCE = Parameter("length", "", "", low=1e-4, high=10, unit="mm")
_WIDEST_TURN = 0.35  # radians between neighbouring facets, so that small teeth keep their shape
_MARGIN = 0.9  # of the tolerance; the largest error of a facet is not quite at its middle


def accept_tolerance(tolerance: float) -> float:
    return float(_TOLERANCE.accept("tolerance", tolerance))


def mesh_of(body: Body, tolerance: float = DEFAULT_TOLERANCE) -> trimesh.Trimesh:
    """No facet lies further than `tolerance` from the surface."""
    allowed = _MARGIN * accept_tolerance(tolerance)
    rings, starts, faces = [], [0], []
    for wall in body.walls:
        rings.append(_rings(wall, allowed))
        index = starts[-1] + np.arange(rings[-1][..., 0].size).reshape(rings[-1].shape[:2])
        following = np.roll(index, -1, axis=1)
        corners = np.stack([index[:-1], following[:-1], following[1:], index[1:]], axis=-1)
        triangles = corners[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
        faces.append(triangles[:, ::-1] if wall.hollow else triangles)
        starts.append(starts[-1] + index.size)
    vertices = np.concatenate([ring.reshape(-1, 3) for ring in rings])

    def rim(wall: int, end: int) -> Array:
        count = rings[wall].shape[1]
        return (starts[wall + 1] - count if end else starts[wall]) + np.arange(count)

    for cap in body.caps:
        loops = [rim(*cap.outer)] + ([rim(*cap.inner)[::-1]] if cap.inner else [])
        local = manifold3d.triangulate([vertices[loop, :2] for loop in loops])
        triangles = np.concatenate(loops)[local]
        faces.append(triangles if cap.faces_up else triangles[:, ::-1])
    return trimesh.Trimesh(vertices, np.concatenate(faces), process=False)


def chord_samples(basis: Basis, curves: Array, tolerance: float) -> Array:
    """Parameters at which chords follow all of `curves`, given as (nodes, count, 3) points."""
    if len(basis.nodes) == 2:
        return basis.nodes
    count = len(basis.nodes)
    places = np.interp(np.linspace(0, count - 1, 8 * count), range(count), basis.nodes)
    speed, bend = (np.tensordot(basis.at(places, order), curves, 1) for order in (1, 2))
    length = np.maximum(np.linalg.norm(speed, axis=-1), 1e-12)
    sag = np.linalg.norm(np.cross(speed, bend), axis=-1) / length
    density = np.maximum(np.sqrt(sag / (8 * tolerance)), np.minimum(sag / length, 8) / _WIDEST_TURN)
    density = density.max(axis=1) + 1e-9
    demand = np.append(0, np.cumsum(np.maximum(density[1:], density[:-1]) * np.diff(places)))
    return np.asarray(np.interp(np.linspace(0, demand[-1], int(demand[-1]) + 2), demand, places))


def _rings(wall: Wall, tolerance: float) -> Array:
    """The wall's vertices, as (planes, points around, 3)."""
    grids = [
        [in_space(grid, band.nodes[:, None]) for grid in row]
        for band, row in zip(wall.bands, wall.grids, strict=True)
    ]
    share = 1.0 if all(len(band.nodes) == 2 for band in wall.bands) else 0.5
    across = [
        chord_samples(basis, np.vstack([row[i] for row in grids]).swapaxes(0, 1), share * tolerance)
        for i, basis in enumerate(wall.columns)
    ]
    along = [
        chord_samples(band, np.hstack(row), tolerance / 2)
        for band, row in zip(wall.bands, grids, strict=True)
    ]
    while True:
        _require_modest_size(wall, across, along)
        if not _split_twisted_cells(wall, across, along, tolerance):
            break
    rings = []
    for index, planes in enumerate(along):
        planes = planes if index == len(along) - 1 else planes[:-1]
        patches = [_patch(wall, index, i, planes, places[:-1]) for i, places in enumerate(across)]
        ring = np.hstack([wall.motions[copy](patches[column]) for column, copy in wall.ring])
        rings.append(in_space(ring, planes[:, None]))
    return np.vstack(rings)


def _patch(wall: Wall, band: int, column: int, planes: Array, places: Array) -> Array:
    return (
        wall.bands[band].at(planes) @ wall.grids[band][column] @ wall.columns[column].at(places).T
    )


def _split_twisted_cells(
    wall: Wall, across: list[Array], along: list[Array], tolerance: float
) -> bool:
    """Halve each cell whose diagonal strays too far, across its longer side. True if any did."""
    new_places: list[list[Array]] = [[] for _ in across]
    new_planes: list[list[Array]] = [[] for _ in along]
    for band, planes in enumerate(along):
        for column, places in enumerate(across):
            between, middles = (planes[1:] + planes[:-1]) / 2, (places[1:] + places[:-1]) / 2
            points = in_space(_patch(wall, band, column, planes, places), planes[:, None])
            centers = in_space(_patch(wall, band, column, between, middles), between[:, None])
            first, last = points[:-1, :-1], points[1:, 1:]
            wide, tall = points[:-1, 1:] - first, points[1:, :-1] - first
            normal = np.cross(last - first, tall - wide)
            stray = np.abs(np.sum((centers - (first + last) / 2) * normal, axis=-1))
            bad = stray > tolerance * np.linalg.norm(normal, axis=-1) + 1e-18
            is_wide = np.linalg.norm(wide, axis=-1) > np.linalg.norm(tall, axis=-1)
            new_places[column].append(middles[(bad & is_wide).any(axis=0)])
            new_planes[band].append(between[(bad & ~is_wide).any(axis=1)])
    for samples, additions in ((across, new_places), (along, new_planes)):
        samples[:] = [
            np.unique(np.hstack([a, *b])) for a, b in zip(samples, additions, strict=True)
        ]
    return any(part.size for parts in new_places + new_planes for part in parts)


def _require_modest_size(wall: Wall, across: list[Array], along: list[Array]) -> None:
    around = sum(len(across[column]) - 1 for column, _ in wall.ring)
    count = 2 * around * sum(len(planes) - 1 for planes in along)
    if count > MOST_TRIANGLES:
        raise DesignError(
            f"tolerance is too fine: the mesh would have over {count:,} triangles, and the limit is"
            f" {MOST_TRIANGLES:,}. Make it at least {2 * count // MOST_TRIANGLES} times coarser."
        )
