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
_AXIAL_SHARE = 0.7  # of the tolerance, for the chords along the axis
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
        points = np.moveaxis(rings[-1].reshape(-1, 3)[corners - starts[-1]], 2, 0)
        corners = np.where(_is_crossed(*points), np.roll(corners, 1, axis=-1), corners)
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
    along = [
        chord_samples(band, np.hstack(row), _AXIAL_SHARE * tolerance)
        for band, row in zip(wall.bands, grids, strict=True)
    ]
    across = []
    for column, basis in enumerate(wall.columns):
        curves = np.vstack([row[column] for row in grids]).swapaxes(0, 1)
        # Each column takes what the axial chords leave of the tolerance.
        for share in (1.0, 0.7, 0.5, 0.35, 0.2):
            places = chord_samples(basis, curves, share * tolerance)
            cells = (_strays(wall, band, column, z, places)[0] for band, z in enumerate(along))
            if all(stray.max() <= tolerance for stray in cells):
                break
        across.append(places)
    _require_modest_size(wall, across, along)
    while _split_twisted_cells(wall, across, along, tolerance):
        _require_modest_size(wall, across, along)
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


def _is_crossed(first: Array, second: Array, third: Array, fourth: Array) -> Array:
    """Whether a cell is split from its second corner to its fourth, as the shorter diagonal."""
    other, own = (
        np.linalg.norm(d, axis=-1, keepdims=True) for d in (fourth - second, third - first)
    )
    return np.asarray(other < 0.999 * own)


def _strays(
    wall: Wall, band: int, column: int, planes: Array, places: Array
) -> tuple[Array, Array]:
    """How far each cell's diagonal lies from the surface, and whether the cell is wider than tall."""
    points, centers = (
        in_space(_patch(wall, band, column, z, u), z[:, None])
        for z, u in ((planes, places), (_middles(planes), _middles(places)))
    )
    a, b, c, d = points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]
    normal = np.cross(c - a, d - b)
    offset = centers - np.where(_is_crossed(a, b, c, d), b + d, a + c) / 2
    stray = np.abs(np.sum(offset * normal, axis=-1)) / (np.linalg.norm(normal, axis=-1) + 1e-300)
    return stray, np.linalg.norm(b - a, axis=-1) > np.linalg.norm(d - a, axis=-1)


def _middles(values: Array) -> Array:
    return np.asarray((values[1:] + values[:-1]) / 2)


def _split_twisted_cells(
    wall: Wall, across: list[Array], along: list[Array], tolerance: float
) -> bool:
    """Halve each cell whose diagonal strays too far, across its longer side. True if any did."""
    new_places: list[list[Array]] = [[] for _ in across]
    new_planes: list[list[Array]] = [[] for _ in along]
    for band, planes in enumerate(along):
        for column, places in enumerate(across):
            stray, is_wide = _strays(wall, band, column, planes, places)
            bad = stray > tolerance
            new_places[column].append(_middles(places)[(bad & is_wide).any(axis=0)])
            new_planes[band].append(_middles(planes)[(bad & ~is_wide).any(axis=1)])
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
