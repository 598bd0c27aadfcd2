"""The vertices, edges and faces of one wall."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy as shallow_copy
from itertools import pairwise, repeat
from typing import Any, NamedTuple, TypeVar

import numpy as np

from gearcad.geometry.brep.shapes import Boundary, Edge, Surface, edge_of, short, surface_of
from gearcad.geometry.brep.tables import (
    Number,
    Tables,
    add,
    backwards,
    forwards,
    in_a_row,
    printed,
    tolerance_for,
)
from gearcad.geometry.loft import Wall
from gearcad.geometry.motions import Motion
from gearcad.geometry.numerics import Array

ALL = slice(None)

_Item = TypeVar("_Item")


class Side(NamedTuple):
    """A face that an edge bounds."""

    surface: Surface
    number: int  # of the surface, in its table
    boundary: Boundary
    location: str = "{0}"  # the edge's own, or {1} for that of the patch before it
    motion: Motion = Motion()  # from the edge's frame to the face's


class Rim(NamedTuple):
    """A wall's outline in one plane: for each place of its ring, the first vertex and the edges.

    The edges of a place are `in_a_row` for a wire that runs either way, so one edge is just its number.
    """

    vertices: list[Number]
    ahead: list[str]
    behind: list[str]

    @classmethod
    def of(cls, vertices: list[Number], edges: Sequence[Sequence[Number]]) -> "Rim":
        ahead = [in_a_row(own, "+") for own in edges]
        return cls(vertices, ahead, [in_a_row(reversed(own), "-") for own in edges])

    def forwards(self) -> str:
        return forwards(self.ahead)

    def backwards(self) -> str:
        return backwards(self.behind)


class EdgeRecord:
    """An edge's curve and its traces on the faces, which every copy of the edge shares."""

    def __init__(self, tables: Tables, edge: Edge, sides: Sequence[Side]) -> None:
        self.edge, self.gap, traces = edge, 0.0, []
        for side in sides:
            if side.surface.parameters is not None:
                record, miss = side.surface.trace(edge, side.boundary, side.motion)
                traces.append((add(tables.traces, record), side.number, side.location))
                self.gap = max(miss, self.gap)
        self._lines = [f"2 {trace} {surface} {location}" for trace, surface, location in traces]
        if len({surface for _, surface, _ in traces}) < len(traces):
            # The seam of a full cylinder or cone has a trace on each side, the forward one first.
            self._lines = [f"3 {traces[1][0]} {traces[0][0]}CN {traces[0][1]} {{0}}"]
        self._lines.insert(0, f"1 {add(tables.curves, edge.record)} {{0}}")

    def retraced(self, trace: int, side: Side) -> "EdgeRecord":
        """The same, but for another trace on the last of its faces."""
        other = shallow_copy(self)
        other._lines = [*self._lines[:-1], f"2 {trace} {side.number} {side.location}"]
        return other

    def text(self, start: float = 0.0, end: float = 1.0, least_gap: float = 0.0) -> str:
        """All but the vertices, between two shares of the curve. The locations are left open."""
        first, last = self.edge.first, self.edge.last
        low, high = first * (1 - start) + last * start, first * (1 - end) + last * end
        lines = f" {short(low)} {short(high)}\n".join([*self._lines, ""])
        return f"Ed\n{tolerance_for(max(self.gap, least_gap))!r} 1 1 0\n{lines}0\n\n0101000\n"


def shape_count(wall: Wall) -> int:
    """A vertex and an edge on each plane, and an edge, a wire and a face between two planes."""
    return len(wall.ring) * (5 * len(wall.bands) + 2)


class WallWriter:
    """Writes a wall's curves and surfaces at once, and its shapes when `write` is called."""

    def __init__(self, tables: Tables, wall: Wall) -> None:
        self.tables, self.wall = tables, wall
        self.locations = [tables.location(motion) for motion in wall.motions]
        self._columns, self._copies = zip(*wall.ring, strict=True)
        self._placed = _picked(list(map(str, self.locations)), self._copies)
        # For each column and the column before it, the copies that they have at one such place.
        self._steps = {
            (before, column): (copy, its_copy)
            for (before, its_copy), (column, copy) in pairwise([wall.ring[-1], *wall.ring])
        }
        self.surfaces = [
            [
                surface_of(column, band, grid, wall.sections)
                for column, grid in zip(wall.columns, row, strict=True)
            ]
            for band, row in zip(wall.bands, wall.grids, strict=True)
        ]
        self.numbers = [[add(tables.surfaces, s.record) for s in row] for row in self.surfaces]
        self.planes = range(len(wall.bands) + 1)
        self.across = [
            [self.across_record(plane, column) for column in range(len(wall.columns))]
            for plane in self.planes
        ]
        self._along = [self._along_records(band) for band in self.planes[:-1]]
        self.gap = max(
            *(record.gap for records in self.across for record in records),
            *(record.gap for records in self._along for record in records.values()),
        )
        self.rims: list[Rim] = []
        self._printed: dict[tuple[complex, ...], list[str]] = {}

    def write(self, given: Mapping[int, Rim]) -> list[str]:
        """The faces, band by band. `given` holds the rims of ends (0 or -1) that are written already."""
        by_plane = {self.planes[end]: rim for end, rim in given.items()}
        self.rims = [by_plane.get(plane) or self.rim(plane) for plane in self.planes]
        return [face for band in self.planes[:-1] for face in self._band(band)]

    def side(self, band: int, column: int, boundary: Boundary) -> Side:
        return Side(self.surfaces[band][column], self.numbers[band][column], boundary)

    def row(self, plane: int, column: int) -> tuple[Array, float]:
        """A column's nodes in one plane, and the plane's z, both as the wall's sections count them."""
        band, row = (plane, 0) if plane < len(self.wall.bands) else (plane - 1, -1)
        return self.wall.grids[band][column][row], float(self.wall.bands[band].nodes[row])

    def across_record(self, plane: int, column: int, *more: Side) -> EdgeRecord:
        sides = [
            self.side(band, column, (row, ALL))
            for band, row in ((plane - 1, -1), (plane, 0))
            if 0 <= band < len(self.surfaces)
        ]
        on_axis = any(side.surface.revolved for side in sides)
        edge = edge_of(
            self.wall.columns[column],
            self.wall.sections.in_space(*self.row(plane, column)),
            on_axis,
        )
        return EdgeRecord(self.tables, edge, [*sides, *more])

    def _along_records(self, band: int) -> dict[tuple[int, int], EdgeRecord]:
        """For each column and the column before it, the edge between them."""
        basis, motions, records = self.wall.bands[band], self.wall.motions, {}
        for (before, column), (copy, its_copy) in self._steps.items():
            edge = edge_of(
                basis, self.wall.sections.in_space(self.wall.grids[band][column][:, 0], basis.nodes)
            )
            behind = self.side(band, before, (ALL, -1))._replace(
                location="{1}", motion=motions[copy].seen_from(motions[its_copy])
            )
            sides = [self.side(band, column, (ALL, 0)), behind]
            records[before, column] = EdgeRecord(self.tables, edge, sides)
        return records

    def rim(self, plane: int, records: Sequence[EdgeRecord] = ()) -> Rim:
        """`records` has one for each place of the ring, where the columns' own lack a face."""
        tables, columns = self.tables, self._columns
        rows = (self.row(plane, column) for column in range(len(self.wall.columns)))
        placed = [self.wall.sections.placed(row[0], z) for row, z in rows]
        points = self._around(tuple(complex(point) for point, _ in placed))
        levels = [short(float(z)) for _, z in placed]
        tolerance = tolerance_for(max([self.gap, *(record.gap for record in records)]))
        vertices = tables.vertices(points, _picked(levels, columns), tolerance)
        parts = [record.text().split("{0}") for record in records or self.across[plane]]
        texts = list(map(str.join, self._placed, parts if records else _picked(parts, columns)))
        edges = tables.edges(texts, vertices, [*vertices[1:], vertices[0]])
        return Rim(vertices, edges, edges)

    def _around(self, starts: tuple[complex, ...]) -> list[str]:
        """The columns' first points around the ring. Straight teeth have the same in each plane."""
        if starts not in self._printed:
            copies = np.fromiter(self._copies, int)
            turns, slides = (np.array(own)[copies] for own in zip(*self.wall.motions, strict=True))
            points = np.array(starts)[np.fromiter(self._columns, int)]
            self._printed[starts] = printed(turns * points + slides)
        return self._printed[starts]

    def _band(self, band: int) -> list[str]:
        columns, placed, tables = self._columns, self._placed, self.tables
        texts = {step: record.text().split("{0}") for step, record in self._along[band].items()}
        (lower, bottoms, _), (upper, _, tops) = self.rims[band : band + 2]
        own = _picked(texts, zip((columns[-1], *columns), columns, strict=False))
        records = map(str.replace, map(str.join, placed, own), repeat("{1}"), [placed[-1], *placed])
        edges = tables.edges(list(records), lower, upper)
        surfaces = _picked(list(map(str, self.numbers[band])), columns)
        faces = tables.patches(surfaces, placed, bottoms, [*edges[1:], edges[0]], tops, edges)
        sign = "-" if self.wall.hollow else "+"
        return [f"{sign}{face} 0" for face in faces]


def _picked(items: Sequence[_Item] | Mapping[Any, _Item], keys: Iterable[Any]) -> list[_Item]:
    return list(map(items.__getitem__, keys))
