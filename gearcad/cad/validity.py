"""The kernel's validity check, in a time that grows only as the number of teeth.

BRepCheck_Analyzer compares each edge of a face with every other, and a gear's end has thousands.
Here such a face gets the same checks cell by cell, as only edges that lie near each other can cross.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import cadquery as cq
import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepCheck import (
    BRepCheck_Analyzer,
    BRepCheck_Edge,
    BRepCheck_Face,
    BRepCheck_Shell,
    BRepCheck_Solid,
    BRepCheck_Status,
    BRepCheck_Vertex,
    BRepCheck_Wire,
)
from OCP.ShapeAnalysis import ShapeAnalysis_Shell
from OCP.TopAbs import TopAbs_FORWARD
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Compound, TopoDS_Edge, TopoDS_Iterator, TopoDS_Wire

from gearcad.geometry.numerics import Array

_MANY_EDGES = 1000  # on one face; with fewer, the kernel's own check is the quicker
_CELL = 100  # edges
_SOUND = BRepCheck_Status.BRepCheck_NoError


def is_valid(solid: cq.Solid, many_edges: int = _MANY_EDGES) -> bool:
    shells = list(_parts(solid.wrapped))
    faces = [face for shell in shells for face in _parts(shell)]
    is_long = [sum(wire.NbChildren() for wire in _parts(face)) > many_edges for face in faces]
    if not any(is_long):
        return solid.isValid()
    long = [face for face, own in zip(faces, is_long, strict=True) if own]
    short = [face for face, own in zip(faces, is_long, strict=True) if not own]
    edges = [edge for face in long for wire in _parts(face) for edge in _parts(wire)]
    return (
        BRepCheck_Analyzer(_filled(TopoDS_Compound(), [*short, *edges])).IsValid()
        and all(map(_is_sound_face, long))
        and all(map(_is_sound_shell, shells))
        and _has_no_fault(BRepCheck_Solid(solid.wrapped).Status())
    )


def _is_sound_shell(shell: Any) -> bool:
    """Closed, in one piece, and with each edge running both ways in its two faces."""
    turns = ShapeAnalysis_Shell()
    turns.CheckOrientedShells(shell, True, True)
    is_closed = BRepCheck_Shell(TopoDS.Shell_s(shell)).Closed() == _SOUND
    return is_closed and not (turns.HasBadEdges() or turns.HasFreeEdges())


def _is_sound_face(shape: Any) -> bool:
    face = TopoDS.Face_s(shape.Oriented(TopAbs_FORWARD))
    wires = [TopoDS.Wire_s(wire) for wire in _parts(face)]
    for check in map(BRepCheck_Wire, wires):
        if not _has_no_fault([check.Closed(), check.Orientation(face), check.Closed2d(face)]):
            return False
    edges = [TopoDS.Edge_s(edge) for wire in wires for edge in _parts(wire)]
    boxes = np.array([_box(edge) for edge in edges])
    cells = _cells(boxes, np.arange(len(edges)))
    # The last of these checks makes the others first: that no wires cross, and that one holds the rest.
    return (
        all(_is_sound_patch(face, [edges[index] for index in cell]) for cell in cells)
        and BRepCheck_Face(face).OrientationOfWires() == _SOUND
    )


def _is_sound_patch(whole: Any, edges: list[Any]) -> bool:
    """Whether these edges and their ends lie on the face, and meet only in those ends."""
    wire, face = _filled(TopoDS_Wire(), edges), TopoDS.Face_s(whole.EmptyCopied())
    BRep_Builder().Add(face, wire)
    for edge in edges:
        for check in BRepCheck_Edge(edge), BRepCheck_Vertex(TopExp.FirstVertex_s(edge)):
            check.InContext(face)
            if not _has_no_fault(check.StatusOnShape(face)):
                return False
    return bool(BRepCheck_Wire(wire).SelfIntersect(face, TopoDS_Edge(), TopoDS_Edge()) == _SOUND)


def _cells(boxes: Array, members: Array) -> Iterator[Array]:
    """Groups of edges, such that any two whose boxes overlap share one. `boxes` is (edges, 2, 3)."""
    low, high = boxes[members, 0], boxes[members, 1]
    middles = (low + high) / 2
    axis = np.ptp(middles, axis=0).argmax()
    cut = np.median(middles[:, axis])
    halves = members[low[:, axis] <= cut], members[high[:, axis] >= cut]
    if len(members) <= _CELL or max(map(len, halves)) > 0.8 * len(members):
        yield members
        return
    for half in halves:
        yield from _cells(boxes, half)


def _box(edge: Any) -> Array:
    box = Bnd_Box()
    BRepBndLib.Add_s(edge, box, False)
    return np.reshape(box.Get(), (2, 3))


def _has_no_fault(statuses: Any) -> bool:
    if isinstance(statuses, list):
        return all(status == _SOUND for status in statuses)
    return bool(statuses.IsEmpty() or statuses.First() == _SOUND)


def _parts(shape: Any) -> Iterator[Any]:
    parts = TopoDS_Iterator(shape)
    while parts.More():
        yield parts.Value()
        parts.Next()


def _filled(empty: Any, parts: Iterable[Any]) -> Any:
    builder = BRep_Builder()
    (builder.MakeWire if isinstance(empty, TopoDS_Wire) else builder.MakeCompound)(empty)
    for part in parts:
        builder.Add(empty, part)
    return empty
