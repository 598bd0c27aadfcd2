"""An end of the teeth that lies on a cone or a cylinder: one face, from their outline to a circle."""

import math

import numpy as np

from gearcad.geometry.brep.shapes import cone, edge_of
from gearcad.geometry.brep.tables import add, tolerance_for
from gearcad.geometry.brep.walls import ALL, EdgeRecord, Rim, Side, WallWriter
from gearcad.geometry.loft import Basis
from gearcad.geometry.motions import Motion
from gearcad.geometry.numerics import Array, Values
from gearcad.geometry.sections import in_space

SKIRT_SHAPES = 5  # the circle and its vertex, the seam, a wire and the face

_ARC, _LINE = Basis(np.linspace(0, 1, 4)), Basis(np.array([0.0, 1.0]))


class SkirtWriter:
    """`corner` is the circle's z + i·radius."""

    def __init__(self, teeth: WallWriter, end: int, corner: complex) -> None:
        tables, wall, plane = teeth.tables, teeth.wall, teeth.planes[end]
        rows = [
            wall.sections.placed(*teeth.row(plane, column)) for column in range(len(wall.columns))
        ]
        points = np.array([wall.motions[copy](rows[column][0][0]) for column, copy in wall.ring])
        bearings = np.unwrap(np.angle(points))
        seam, start = float(bearings[0]), complex(np.ravel(rows[0][1])[0], abs(points[0]))
        lower, upper = sorted((start, corner), key=lambda point: point.real)
        number = add(tables.surfaces, cone(lower, upper, seam, bearings, bearings).record)

        def side(angles: Array, z: Values, motion: Motion = Motion()) -> Side:  # noqa: B008
            surface = cone(lower, upper, seam, angles[None], np.reshape(z, (1, -1)))
            return Side(surface, number, (0, ALL), "0", motion)

        # Every tooth's edge has the first one's trace, moved along the cone's angle.
        firsts: dict[int, tuple[EdgeRecord, Side, Array]] = {}
        records = []
        for bearing, (column, copy) in zip(bearings, wall.ring, strict=True):
            if column not in firsts:
                flat, z = rows[column]
                own = side(bearing + np.unwrap(np.angle(flat / flat[0])), z, wall.motions[copy])
                assert own.surface.parameters is not None
                path = own.surface.parameters[0] - [bearing, 0.0]
                firsts[column] = teeth.across_record(plane, column, own), own, path
            first, own, path = firsts[column]
            trace = own.surface.path_record(first.edge, path + np.array([bearing, 0.0]))
            records.append(first.retraced(add(tables.traces, trace), own))
        self.teeth_rim = teeth.rim(plane, records)

        turn, around = np.exp(1j * seam), seam + 2 * np.pi * _ARC.nodes
        vertex = tables.vertex(complex(corner.imag * turn), corner.real, tolerance_for(0.0))
        circle = edge_of(_ARC, in_space(corner.imag * np.exp(1j * around), corner.real), True)
        text = EdgeRecord(tables, circle, [side(around, corner.real)]).text()
        self.circle = Rim.of([vertex], [[tables.edge(text, 0, vertex, vertex)]])

        ends = np.array([lower, upper])
        line = edge_of(_LINE, in_space(ends.imag * turn, ends.real))
        sides = [side(np.full(2, angle), ends.real) for angle in around[[0, -1]]]
        bottom, top = (self.teeth_rim, self.circle)[:: 1 if lower is start else -1]
        up = tables.edge(
            EdgeRecord(tables, line, sides).text(), 0, bottom.vertices[0], top.vertices[0]
        )
        wire = f"{bottom.forwards()} +{up} 0 {top.backwards()} -{up} 0"
        faces_out = (end == -1) == (math.sin(wall.sections.lean) < 0)
        self.face = f"{'+' if faces_out else '-'}{tables.face(number, [wire])} 0"
