"""A whole gear as plain data: walls of patches, closed by planes."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearcad.geometry import blank
from gearcad.geometry.loft import Outline, Wall, loft
from gearcad.geometry.numerics import Array
from gearcad.geometry.rack_cut import RackTooth
from gearcad.geometry.shaper_cut import InternalTooth
from gearcad.geometry.teeth import tooth_of
from gearcad.geometry.tooth import SLIVER, Curve, Tooth
from gearcad.model.features import Bored, Gear

End = tuple[int, int]  # a wall's index, and 0 for its bottom or -1 for its top


@dataclass(frozen=True)
class Cap:
    """A plane face between wall ends."""

    outer: End
    inner: End | None
    faces_up: bool


@dataclass(frozen=True)
class Body:
    walls: list[Wall]
    caps: list[Cap]


def sound_tooth(gear: Gear) -> Tooth:
    """The tooth of a gear that can be built, blank and all."""
    tooth = tooth_of(gear)
    blank.require_sound_blank(tooth)
    return tooth


def spline_tolerance(tooth: Tooth) -> float:
    """0.1 µm from module 1 to 10, and in proportion to the module outside that."""
    return 1e-4 * tooth.tolerance_scale * max(min(tooth.module, 1.0), tooth.module / 10)


def _plain_tolerance(tooth: Tooth) -> float:
    """Tighter for a bore or a rim, where the solid has a true cylinder and a mesh has the spline."""
    return 0.1 * spline_tolerance(tooth) / tooth.tolerance_scale


def body_of(gear: Gear) -> Body:
    tooth = sound_tooth(gear)
    stack = [_toothed_wall(tooth, low, high) for low, high in tooth.faces()]
    if tooth.half_gap:
        stack.insert(1, _groove(tooth))
    # Each step in the stack is a plane: True where the wall above it is the narrower.
    narrows = [tooth.outward > 0, tooth.outward < 0] if tooth.half_gap else []
    if isinstance(tooth, InternalTooth):
        rim = blank.circle(lambda z: blank.outer_radius(tooth) - tooth.inset(z) + 0 * z)
        planes = _chamfer_planes(gear, -tooth.half_width, tooth.half_width)
        return _assemble(stack, narrows, loft(rim, planes, _plain_tolerance(tooth)))
    if not isinstance(gear, Bored):
        return _assemble(stack, narrows, None)
    below, above = blank.bosses(gear)
    face = tooth.half_width
    if below:
        stack.insert(0, _cylinder(tooth, below.diameter / 2, -face - below.length, -face))
        narrows.insert(0, False)
    if above:
        stack.append(_cylinder(tooth, above.diameter / 2, face, face + above.length))
        narrows.append(True)
    bore = _bore(tooth, gear, stack[0].level(0), stack[-1].level(-1)) if gear.bore else None
    return _assemble(stack, narrows, bore)


def _assemble(stack: list[Wall], narrows: list[bool], through: Wall | None) -> Body:
    """Close a stack of walls, and the one wall that runs past all of them."""
    hollow, last = stack[0].hollow, len(stack) - 1
    caps = []
    for own, faces_up in (((0, 0), False), ((last, -1), True)):
        other = None if through is None else (last + 1, own[1])
        caps.append(Cap(other, own, faces_up) if hollow and other else Cap(own, other, faces_up))
    for index, narrower in enumerate(narrows):
        lower, upper = (index, -1), (index + 1, 0)
        outer, inner = (lower, upper) if narrower else (upper, lower)
        caps.append(Cap(outer, inner, narrower != hollow))
    return Body(stack if through is None else [*stack, through], caps)


def _chamfer_planes(gear: Gear, low: float, high: float) -> list[float]:
    planes = [low, low + gear.chamfer, high]
    if gear.chamfer_ends == "both":
        planes.append(high - gear.chamfer)
    return sorted(set(planes))


def _planes(tooth: Tooth, low: float, high: float) -> list[float]:
    """Where the toothed wall is split: at each crease, and at least every half turn."""
    whole = _chamfer_planes(tooth.gear, -tooth.half_width, tooth.half_width)
    planes = [low, high]
    for plane in whole + tooth.creases():
        if (
            low < plane < high
            and min(abs(plane - other) for other in planes) > SLIVER * tooth.module
        ):
            planes.append(plane)
    rate = 0.0 if isinstance(tooth, RackTooth) else abs(tooth.twist_rate)
    split = [
        np.linspace(start, end, max(math.ceil(rate * (end - start) / math.pi), 1) + 1)[:-1]
        for start, end in pairwise(sorted(planes))
    ]
    return [*np.concatenate(split), high]


def _toothed_wall(tooth: Tooth, low: float, high: float) -> Wall:
    planes, tolerance = _planes(tooth, low, high), spline_tolerance(tooth)
    if isinstance(tooth, RackTooth):
        return _rack_wall(tooth, planes, tolerance)
    motions = [tooth.motion(index) for index in range(tooth.count)]
    return loft(
        tooth.outline,
        planes,
        tolerance,
        slack=tooth.tolerance_slack,
        hollow=tooth.outward < 0,
        motions=motions,
    )


def _rack_wall(tooth: RackTooth, planes: list[float], tolerance: float) -> Wall:
    """The teeth, then the far end, the back and the near end. Each end halves a gap, so racks join."""
    first, start, end = blank.rack_ends(tooth)
    motions = [tooth.motion(0)] + [tooth.motion(first + index) for index in range(tooth.count)]

    def outline(z: Array) -> list[Curve]:
        root, back, twist = tooth.root(z), blank.rack_back(tooth) + tooth.inset(z), tooth.twist(z)
        corners = [root + 1j * (end + twist), back + 1j * (end + twist)]
        corners += [back + 1j * (start + twist), root + 1j * (start + twist)]
        curves = tooth.outline(z)
        if tooth.has_root_land:
            corners.insert(0, motions[-1](curves[-1](np.zeros(1))))
            corners.append(motions[1](curves[0](np.zeros(1))))
        else:  # the fillets meet within a sliver of the gap's middle, and the ends follow them
            corners[-1] = motions[1](curves[0](np.zeros(1)))
            corners[0] = corners[-1] + 1j * (end - start)
        return curves + blank.polyline(list(corners))

    own = len(tooth.outline(np.zeros((1, 1))))
    ring = [(column, copy + 1) for copy in range(tooth.count) for column in range(own)]
    if tooth.has_root_land:
        ring.pop()
    ring += [(column, 0) for column in range(own, own + (5 if tooth.has_root_land else 3))]
    return loft(outline, planes, tolerance, ring=ring, motions=motions)


def _groove(tooth: Tooth) -> Wall:
    depth, gap = blank.GROOVE_DEPTH * tooth.module, tooth.half_gap
    floor = float(tooth.root(gap)) - tooth.outward * depth
    if not isinstance(tooth, RackTooth):
        return _cylinder(tooth, floor, -gap, gap)
    _, start, end = blank.rack_ends(tooth)
    back, twist = blank.rack_back(tooth) + depth, float(tooth.twist(gap))
    near, far = 1j * (start + twist + depth), 1j * (end + twist - depth)
    corners = [floor + near, floor + far, back + far, back + near, floor + near]
    return loft(
        lambda z: blank.polyline([corner + 0 * z for corner in corners]),
        [-gap, gap],
        spline_tolerance(tooth),
    )


def _cylinder(tooth: Tooth, radius: float, low: float, high: float) -> Wall:
    outline = blank.circle(lambda z: radius + 0 * z)
    return loft(outline, [low, high], _plain_tolerance(tooth), hollow=tooth.outward < 0)


def _bore(tooth: Tooth, gear: Bored, low: float, high: float) -> Wall:
    def growth(z: Array) -> Array:
        inside = z - low if gear.chamfer_ends == "bottom" else np.minimum(z - low, high - z)
        return np.asarray(np.maximum(gear.chamfer - inside, 0.0))

    outline: Outline = blank.bore_outline(gear, growth)
    return loft(outline, _chamfer_planes(gear, low, high), _plain_tolerance(tooth), hollow=True)
