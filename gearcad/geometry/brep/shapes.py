"""The simplest curve or surface that a grid lies on, as a record of OpenCascade's BREP format.

CAM finds axes and holes from planes, cylinders and cones, so a patch is a spline only if it must be.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearcad.geometry.loft import EXACT, Basis
from gearcad.geometry.motions import Motion
from gearcad.geometry.numerics import Array
from gearcad.geometry.sections import Sections, in_space

TIGHT = 1e-7  # OpenCascade's own resolution

Boundary = tuple[int | slice, int | slice]  # one side of a grid


def numbers(*values: Array | float) -> str:
    flat: list[float] = []
    for value in values:
        flat += value.ravel().tolist() if isinstance(value, np.ndarray) else [float(value)]
    return " ".join(map(repr, flat))


def short(value: float) -> str:
    """Exact, but a whole number has no decimal point. The kernel reads that faster."""
    return repr(value).removesuffix(".0")


def _poles(values: Array) -> str:
    """14 digits hold a point 10 m from the axis to 1e-9 mm.

    They are far quicker to print and to read than the 17 of an exact number.
    """
    return ("%.14g " * values.size)[:-1] % tuple(values.ravel().tolist())


def _planar(point: complex) -> str:
    return f"{point.real!r} {point.imag!r}"


@lru_cache(maxsize=64)
def _knots(basis: Basis) -> tuple[int, str]:
    counts = Counter(basis.knots.tolist())
    return len(counts), " ".join(f"{value!r} {count}" for value, count in counts.items())


def _spline_curve(basis: Basis, points: Array) -> str:
    count, knots = _knots(basis)
    return f"7 0 0 {basis.degree} {len(points)} {count} {_poles(basis.to_poles @ points)} {knots}"


def _frame(origin: Array, axis: Array, reference: Array) -> str:
    return numbers(origin, axis, reference, np.cross(axis, reference))


def _axial_frame(z: float, angle: float) -> str:
    cos, sin = math.cos(angle), math.sin(angle)
    return f"0 0 {float(z)!r} 0 0 1 {cos!r} {sin!r} 0 {-sin!r} {cos!r} 0"


def level_plane(z: float) -> str:
    return f"1 {_axial_frame(z, 0.0)}"


def _unwrapped(angles: Array) -> Array:
    """As np.unwrap along the last axis, which is slow on so few values."""
    if angles.max() - angles.min() < math.pi:
        return angles
    turns = np.zeros(angles.shape)
    turns[..., 1:] = ((angles[..., 1:] - angles[..., :-1]) / math.tau).round().cumsum(axis=-1)
    return angles - math.tau * turns


def _pairs(u: Array, v: Array) -> Array:
    return np.ascontiguousarray(u + 1j * v)[..., None].view(float)


def _unit(vector: Array) -> Array:
    return np.asarray(vector / np.linalg.norm(vector))


@dataclass(frozen=True)
class Edge:
    """A curve between two parameters, with the grid row or column that it was made from."""

    record: str
    first: float
    last: float
    basis: Basis
    points: Array  # (n, 3) at the basis's nodes
    is_spline: bool = False
    is_arc: bool = False

    def between_nodes(self) -> tuple[Array, Array]:
        """A matrix that samples the basis between its nodes, and the curve's points there."""
        count = len(self.points)
        places = np.interp(np.linspace(0, count - 1, 4 * count - 3), range(count), self.basis.nodes)
        matrix = self.basis.at(places)
        if not self.is_arc:
            return matrix, matrix @ self.points
        start = complex(*self.points[0, :2])
        return matrix, in_space(start * np.exp(1j * self.last * places), self.points[0, 2])


def edge_of(basis: Basis, points: Array, on_axis: bool = False) -> Edge:
    """A line, a spline, or with `on_axis` an arc about the gear's axis."""
    start = points[0].tolist()
    if on_axis:
        angles = _unwrapped(np.arctan2(points[:, 1], points[:, 0])).tolist()
        record = f"2 {_axial_frame(start[2], angles[0])} {math.hypot(*start[:2])!r}"
        return Edge(record, 0.0, angles[-1] - angles[0], basis, points, is_arc=True)
    if basis.is_linear(points):
        chord = [end - own for own, end in zip(start, points[-1].tolist(), strict=True)]
        length = math.hypot(*chord)
        record = " ".join(map(repr, [1, *start, *(part / length for part in chord)]))
        return Edge(record, 0.0, length, basis, points)
    first, last = float(basis.nodes[0]), float(basis.nodes[-1])
    return Edge(_spline_curve(basis, points), first, last, basis, points, is_spline=True)


@dataclass(frozen=True)
class Surface:
    """A patch's surface, and the surface parameters of each grid node."""

    record: str
    parameters: Array | None  # (rows, columns, 2); a plane needs none
    # On a cylinder or cone, from the two parameters to x + iy and z.
    revolved: Callable[[Array, Array], tuple[Array, Array]] | None = None

    def trace(self, edge: Edge, boundary: Boundary, motion: Motion) -> tuple[str, float]:
        """An edge as a curve in the parameters, and how far the two lie apart in space.

        `motion` takes the edge into this surface's frame, if the two belong to different teeth.
        """
        assert self.parameters is not None
        path = self.parameters[boundary]
        gap = 0.0
        if not edge.is_arc and self.revolved:
            if edge.is_spline:
                matrix, points = edge.between_nodes()
                (x, y, z), (u, v) = points.T, (matrix @ path).T
            else:  # a line that is slightly skew to the axis leaves the surface most at its middle
                (x, y, z), (u, v) = (
                    ((own[0] + own[-1]) / 2).tolist() for own in (edge.points, path)
                )
            flat, level = self.revolved(u, v)
            gap = float(np.hypot(abs(flat - motion(x + 1j * y)), level - z).max())
        elif edge.is_arc and not self.revolved:
            matrix, points = edge.between_nodes()
            gap = float(np.linalg.norm(matrix @ edge.points - points, axis=1).max())
        return self.path_record(edge, path), gap

    def path_record(self, edge: Edge, path: Array) -> str:
        """The curve through the parameters of an edge's nodes."""
        if edge.is_spline and self.revolved:
            return _spline_curve(edge.basis, path)
        start, end = complex(*path[0].tolist()), complex(*path[-1].tolist())
        speed = (end - start) / (edge.last - edge.first)
        if abs(abs(speed) - 1) < 1e-12:
            return f"1 {_planar(start - speed * edge.first)} {_planar(speed)}"
        return f"7 0 0 1 2 2 {_planar(start)} {_planar(end)} {edge.first!r} 2 {edge.last!r} 2"


def surface_of(column: Basis, band: Basis, grid: Array, sections: Sections) -> Surface:
    """The surface through a grid, with its normal to the right of the outline's direction."""
    stations = band.nodes[:, None]
    grid, heights = sections.placed(grid, stations)
    z = np.asarray(heights)
    if len(column.nodes) == 2:
        points = in_space(grid, z)
        along = _unit(points[0, -1] - points[0, 0])
        normal = _unit(np.cross(along, points[-1, 0] - points[0, 0]))
        if np.abs((points - points[0, 0]) @ normal).max() < EXACT:
            return Surface(f"1 {_frame(points[0, 0], normal, along)}", None)
    elif revolved := _cylinder_or_cone(grid, z):
        return revolved
    rise = complex(grid[-1, 0] - grid[0, 0]) / float(band.nodes[-1] - band.nodes[0])
    if sections.are_planes and np.abs(grid - grid[0] - rise * (z - z[0])).max() < EXACT:
        stretch = math.hypot(rise.real, rise.imag, 1)
        direction = numbers(rise.real / stretch, rise.imag / stretch, 1 / stretch)
        curve = _spline_curve(column, in_space(grid[0] - rise * z[0], 0.0))
        return Surface(f"6 {direction}\n{curve}", _pairs(column.nodes, stretch * stations))
    parameters, levels = _pairs(column.nodes, stations), z + np.zeros(grid.shape)
    poles = in_space(*(band.to_poles @ part @ column.to_poles.T for part in (grid, levels)))
    (u_count, u_knots), (v_count, v_knots) = _knots(column), _knots(band)
    sizes = f"{column.degree} {band.degree} {grid.shape[1]} {grid.shape[0]} {u_count} {v_count}"
    return Surface(
        f"9 0 0 0 0 {sizes} {_poles(poles.swapaxes(0, 1))} {u_knots} {v_knots}", parameters
    )


def _cylinder_or_cone(grid: Array, z: Array) -> Surface | None:
    if abs(abs(grid[0, -1]) - abs(grid[0, 0])) > 2 * EXACT or z[-1, 0] <= z[0, 0]:
        return None
    if z.shape[1] > 1 and (z.max(axis=1) - z.min(axis=1)).max() > EXACT:
        return None
    radius = np.abs(grid)
    start, low = float(radius[0, 0]), float(z[0, 0])
    slope = float((radius[-1, 0] - start) / (z[-1, 0] - low))
    if np.abs(radius - start - slope * (z - low)).max() > EXACT:
        return None
    angles = _unwrapped(np.angle(grid))
    angles += (_unwrapped(angles[:, 0]) - angles[:, 0])[:, None]
    return cone(
        complex(low, start), complex(z[-1, 0], radius[-1, 0]), float(angles.min()), angles, z
    )


def cone(first: complex, second: complex, seam: float, angles: Array, z: Array) -> Surface:
    """The cone or cylinder through two points z + i·radius, with nodes at these angles and z."""
    low, start, slope = first.real, first.imag, (second - first).imag / (second - first).real
    if abs(second.imag - start) < EXACT:
        slope, record = 0.0, f"2 {_axial_frame(low, seam)} {start!r}"
    else:
        # CadQuery's clean() joins two patches of one cone rightly only if they count from one plane.
        at_zero = start - slope * low
        low, start = (0.0, at_zero) if at_zero > 0.01 else ((1 - at_zero) / slope, 1.0)
        record = f"3 {_axial_frame(low, seam)} {start!r} {math.atan(slope)!r}"
    stretch = math.hypot(1, slope)

    def revolved(u: Array, v: Array) -> tuple[Array, Array]:
        height = v / stretch
        return (start + slope * height) * np.exp(1j * (u + seam)), low + height

    parameters = _pairs(angles - seam, (z - low) * stretch)
    return Surface(record, parameters, revolved)
