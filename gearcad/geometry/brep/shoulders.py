"""The rims and plane faces where a boss crosses the outline of the teeth."""

from dataclasses import replace
from itertools import groupby, pairwise
from operator import attrgetter

import numpy as np

from gearcad.geometry.brep.shapes import edge_of
from gearcad.geometry.brep.tables import Number, backwards, forwards, tolerance_for
from gearcad.geometry.brep.walls import ALL, EdgeRecord, Rim, Side, WallWriter
from gearcad.geometry.loft import Basis
from gearcad.geometry.numerics import Array, lerp
from gearcad.geometry.sections import in_space
from gearcad.geometry.shoulder import TANGENT_GAP, Piece, Run, Shoulder

_ARC = Basis(np.linspace(0, 1, 4))


def shape_count(shoulder: Shoulder) -> int:
    """The shapes that a shoulder adds to those of its two walls, whose rims it replaces."""
    cuts = sum(piece.start > 0 for run in shoulder.runs for piece in run.pieces)
    cuts += shoulder.seam.share > 0
    return 2 * cuts + 3 * sum(run.side != 0 for run in shoulder.runs) - 2


class ShoulderWriter:
    """`faces` starts with the end of a tooth, if any shows."""

    def __init__(self, shoulder: Shoulder, teeth: WallWriter, boss: WallWriter) -> None:
        self._shoulder, self._teeth, self._boss, self._tables = shoulder, teeth, boss, teeth.tables
        self._plane = teeth.planes[shoulder.teeth[1]]
        self._z = teeth.wall.level(shoulder.teeth[1])
        self._seam = shoulder.seam.angle(shoulder.runs)
        # A fillet leaves a boss of the root's size along its tangent, so their edges start as one.
        is_at_corner = any(run.pieces[0].start == 0 for run in shoulder.runs)
        self._gap = TANGENT_GAP if is_at_corner else 0.0
        records = self._records()
        starts = {piece: self._start(piece) for piece in records}
        self._tolerance = self._vertex_tolerance(records, starts)
        self._vertices = {piece: self._vertex(start) for piece, start in starts.items()}
        self._edges = self._outline(records)
        self.teeth_rim = self._teeth_rim()
        self.boss_rim, self.faces = self._boss_rim_and_faces()

    def _vertex_tolerance(
        self, records: dict[Piece, EdgeRecord], starts: dict[Piece, complex]
    ) -> float:
        crossings = (starts[self._pieces(run)[0]] for run in self._shoulder.runs)
        off_circle = max(abs(abs(point) - self._shoulder.radius) for point in crossings)
        gaps = (record.gap for record in records.values())
        return tolerance_for(max(self._gap, self._teeth.gap, off_circle, *gaps))

    def _outline(self, records: dict[Piece, EdgeRecord]) -> dict[Piece, Number]:
        """An edge for each piece of the teeth's outline."""
        pieces, teeth = list(records), self._teeth
        return {
            piece: self._tables.edge(
                records[piece].text(piece.start, piece.end, self._gap),
                teeth.locations[teeth.wall.ring[piece.place][1]],
                self._vertices[piece],
                self._vertices[following],
            )
            for piece, following in pairwise([*pieces, pieces[0]])
        }

    def _teeth_rim(self) -> Rim:
        places = [list(own) for _, own in groupby(sorted(self._edges), attrgetter("place"))]
        edges = [[self._edges[piece] for piece in own] for own in places]
        return Rim.of([self._vertices[own[0]] for own in places], edges)

    def _boss_rim_and_faces(self) -> tuple[Rim, list[str]]:
        """A plane face lies between the two rims wherever they part."""
        shoulder, runs, vertices = self._shoulder, self._shoulder.runs, self._vertices
        around: list[tuple[Number, Number]] = []  # the boss's edges, each after its first vertex
        faces: dict[int, list[str]] = {1: [], -1: []}
        for run, after in pairwise([*runs, runs[0]]):
            if run is runs[shoulder.seam.run]:
                first = len(around) + (shoulder.seam.share > 0)
            own = [(vertices[piece], self._edges[piece]) for piece in self._pieces(run)]
            arcs = self._arcs(run, own[0][0], vertices[self._pieces(after)[0]]) if run.side else own
            around += arcs
            if run.side:
                outer, inner = ([edge for _, edge in part] for part in (own, arcs)[:: run.side])
                wire = f"{forwards(outer)} {backwards(inner)}"
                face = self._tables.level_face(self._z, [wire], shoulder.faces_up(run))
                faces[run.side].append(face)
        loop = [edge for _, edge in around[first:] + around[:first]]
        return Rim.of([around[first][0]], [loop]), faces[1] + faces[-1]

    def _is_split(self, run: Run) -> bool:
        seam = self._shoulder.seam
        return seam.share > 0 and run is self._shoulder.runs[seam.run]

    def _spans(self, run: Run) -> list[tuple[float, float]]:
        """A run's angles, in two parts if the seam lies within it."""
        return list(pairwise([run.start, *[self._seam] * self._is_split(run), run.end]))

    def _pieces(self, run: Run) -> list[Piece]:
        if run.side or not self._is_split(run):
            return run.pieces
        (land,), share = run.pieces, self._shoulder.seam.share
        return [land._replace(end=share), land._replace(start=share)]

    def _records(self) -> dict[Piece, EdgeRecord]:
        return {
            piece: self._record(run, piece, self._spans(run)[-(index > 0)])
            for run in self._shoulder.runs
            for index, piece in enumerate(self._pieces(run))
        }

    def _vertex(self, point: complex) -> Number:
        return self._tables.vertex(point, self._z, self._tolerance)

    def _nodes(self, piece: Piece) -> Array:
        column, copy = self._teeth.wall.ring[piece.place]
        return self._teeth.wall.motions[copy](self._teeth.row(self._plane, column)[0])

    def _start(self, piece: Piece) -> complex:
        basis = self._teeth.wall.columns[self._teeth.wall.ring[piece.place][0]]
        return complex((basis.at(np.array([piece.start])) @ self._nodes(piece))[0])

    def _on_boss(self, angles: Array, span: tuple[float, float]) -> Side:
        """The boss's cylinder, as a side of an edge that lies in `span` and has nodes at `angles`."""
        side = self._boss.side(0, 0, (0, ALL))
        assert side.surface.parameters is not None
        height = side.surface.parameters[self._shoulder.boss[1], 0, 1]
        zero = self._seam - 2 * np.pi * (sum(span) / 2 < self._seam)
        path = np.column_stack([angles - zero, np.full(len(angles), height)])
        return side._replace(surface=replace(side.surface, parameters=path[None]), location="0")

    def _record(self, run: Run, piece: Piece, span: tuple[float, float]) -> EdgeRecord:
        column, copy = self._teeth.wall.ring[piece.place]
        if run.side:
            return self._teeth.across[self._plane][column]
        middle = (run.start + run.end) / 2
        angles = middle + np.angle(self._nodes(piece) * np.exp(-1j * middle))
        side = self._on_boss(angles, span)._replace(motion=self._teeth.wall.motions[copy])
        return self._teeth.across_record(self._plane, column, side)

    def _arcs(self, run: Run, start: Number, end: Number) -> list[tuple[Number, Number]]:
        """The boss's own edges between two vertices, each after its first vertex."""
        radius, arcs = self._shoulder.radius, []
        corners = (
            [start, self._vertex(complex(radius)), end] if self._is_split(run) else [start, end]
        )
        for span, (first, last) in zip(self._spans(run), pairwise(corners), strict=True):
            angles = lerp(*span, _ARC.nodes)
            edge = edge_of(_ARC, in_space(radius * np.exp(1j * angles), self._z), True)
            text = EdgeRecord(self._tables, edge, [self._on_boss(angles, span)]).text(
                least_gap=self._gap
            )
            arcs.append((first, self._tables.edge(text, 0, first, last)))
        return arcs
