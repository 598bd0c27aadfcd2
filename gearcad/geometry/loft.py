"""From an outline that changes along the axis to grids that splines follow within a tolerance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import BSpline

from gearcad.geometry.numerics import Array
from gearcad.geometry.tooth import Curve, Motion
from gearcad.model.errors import DesignError

Outline = Callable[[Array], list[Curve]]

EXACT = 1e-9  # mm; points this close count as the same
_DEGREE = 5
_CROWDED = 40  # nodes
_PATIENCE = 7  # passes
_MOST_NODES = 800
_SPREADING_PASSES = 3


class Basis:
    """Interpolating splines over fixed nodes, as matrices."""

    def __init__(self, nodes: Array) -> None:
        self.nodes = nodes
        self.degree = min(_DEGREE, len(nodes) - 1)
        # No knot at the second and third node from each end, so six nodes or fewer make one piece.
        self.knots: Array = np.concatenate(
            [nodes[[0] * (self.degree + 1)], nodes[3:-3], nodes[[-1] * (self.degree + 1)]]
        )
        functions = BSpline.construct_fast(self.knots, np.eye(len(nodes)), self.degree)
        self.to_poles: Array = np.ascontiguousarray(np.linalg.inv(functions(nodes)))
        self._spline = BSpline.construct_fast(self.knots, self.to_poles, self.degree)

    def at(self, places: Array, derivative: int = 0) -> Array:
        """The matrix that takes values at the nodes to values at `places`."""
        return np.asarray(self._spline(places, derivative))


@dataclass(frozen=True)
class Wall:
    """A closed ring of patches between two planes, around the axis anticlockwise.

    A column is one curve of the outline, and a band is a stretch of the axis. `grids[band][column]`
    holds x + iy at the band's z nodes (rows) and the column's nodes. `ring` lists the columns in
    order, each with the index of the motion that puts that copy in place.
    """

    columns: list[Basis]
    bands: list[Basis]
    grids: list[list[Array]]
    ring: list[tuple[int, int]]
    motions: list[Motion]
    hollow: bool  # the material is outside

    def level(self, end: int) -> float:
        """The z of the bottom (0) or the top (-1)."""
        return float(self.bands[end].nodes[end])


def loft(
    outline: Outline,
    planes: Sequence[float],
    tolerance: float,
    *,
    slack: float = 1.0,
    hollow: bool = False,
    ring: list[tuple[int, int]] | None = None,
    motions: Sequence[Motion] = (Motion(),),
) -> Wall:
    """Grid an outline between `planes`, refining until splines hold between the nodes too.

    Without a `ring`, every motion places one copy of the whole outline. A crease that runs across
    a patch yields only slowly to more nodes, so a stubborn grid may take `slack` times the tolerance.
    """

    def allowed(basis: Basis) -> float:
        return tolerance * min(max(len(basis.nodes) / _CROWDED, attempt - _PATIENCE, 1.0), slack)

    bands = [Basis(np.linspace(low, high, 4)) for low, high in pairwise(planes)]
    columns: list[Basis] = []
    curves: list[Curve] = []
    attempt = 0
    while True:
        curves = curves or outline(np.concatenate([_halved(band) for band in bands])[:, None])
        columns = columns or [Basis(np.linspace(0, 1, 4))] * len(curves)
        starts = np.cumsum([2 * len(band.nodes) - 1 for band in bands])[:-1]
        samples = [curve(_halved(column)) for curve, column in zip(curves, columns, strict=True)]
        finer_columns = [
            _refined(column, values.T, allowed(column), attempt)
            for column, values in zip(columns, samples, strict=True)
        ]
        across = np.split(np.hstack([values[:, ::2] for values in samples]), starts)
        finer_bands = [
            _refined(band, values, allowed(band), attempt)
            for band, values in zip(bands, across, strict=True)
        ]
        if finer_bands != bands:
            curves = []
        elif finer_columns == columns:
            break
        columns, bands, attempt = finer_columns, finer_bands, attempt + 1

    ring = ring or [
        (column, copy) for copy in range(len(motions)) for column in range(len(columns))
    ]
    nodes = [np.array(values[:, ::2]) for values in samples]
    _join(nodes, ring, motions)
    for index, values in enumerate(nodes):
        if _is_linear(columns[index], values.T):
            columns[index], nodes[index] = Basis(np.array([0.0, 1.0])), values[:, [0, -1]]
    grids = []
    for index, parts in enumerate(
        zip(*(np.split(values, starts) for values in nodes), strict=True)
    ):
        grids.append([part[::2] for part in parts])
        if _is_linear(bands[index], np.hstack(grids[-1])):
            bands[index] = Basis(bands[index].nodes[[0, -1]])
            grids[-1] = [part[[0, -1]] for part in parts]
    return Wall(columns, bands, grids, ring, list(motions), hollow)


def _halved(basis: Basis) -> Array:
    """The nodes with the midpoints between them."""
    places = np.empty(2 * len(basis.nodes) - 1)
    places[::2], places[1::2] = basis.nodes, (basis.nodes[:-1] + basis.nodes[1:]) / 2
    return places


def _refined(basis: Basis, values: Array, tolerance: float, attempt: int) -> Basis:
    """The same basis if it meets the tolerance at every midpoint, or else one with more nodes."""
    middles = _halved(basis)[1::2]
    excess = np.abs(basis.at(middles) @ values[::2] - values[1::2]).max(axis=1) / tolerance
    if excess.max() <= 1:
        return basis
    if len(basis.nodes) > _MOST_NODES or attempt > 30 or not np.isfinite(excess).all():
        raise DesignError(
            "the tooth's surface folds or jumps, so no spline follows it. This happens at the very"
            " limit of a shape: move profile_shift, face_width or a modification towards its usual value."
        )
    if attempt >= _SPREADING_PASSES:
        # What is left is a crease, and only halving closes in on one.
        worst = excess > max(1.0, excess.max() / 4)
        return Basis(np.sort(np.concatenate([basis.nodes, middles[worst]])))
    demand = np.concatenate([[0], np.cumsum(np.clip(1.5 * excess, 1, 1e5) ** (1 / (_DEGREE + 1)))])
    count = max(int(np.ceil(demand[-1])), len(basis.nodes)) + 1
    return Basis(np.interp(np.linspace(0, demand[-1], count), demand, basis.nodes))


def _is_linear(basis: Basis, values: Array) -> bool:
    share = (basis.nodes - basis.nodes[0]) / (basis.nodes[-1] - basis.nodes[0])
    line = values[0] + share[:, None] * (values[-1] - values[0])
    return bool(np.abs(values - line).max() < EXACT)


def _join(nodes: list[Array], ring: list[tuple[int, int]], motions: Sequence[Motion]) -> None:
    """Make each column end exactly where the next one starts."""
    joined = set()
    for (column, copy), (following, next_copy) in pairwise([*ring, ring[0]]):
        if column not in joined:
            joined.add(column)
            own = motions[copy]
            nodes[column][:, -1] = (
                motions[next_copy](nodes[following][:, 0]) - own.slide
            ) / own.turn
