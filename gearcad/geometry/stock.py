"""A gear's turned shape, as half of its axial section."""

from itertools import pairwise

import numpy as np

from gearcad.geometry import blank
from gearcad.geometry.numerics import Array, Function
from gearcad.geometry.rack_cut import RackTooth
from gearcad.geometry.shaper_cut import InternalTooth
from gearcad.geometry.tooth import Tooth
from gearcad.model.features import Bored, flat_distance


def half_section(tooth: Tooth, level: Function, *, full_bore: bool = False) -> list[Array]:
    """A closed chain of smooth pieces, each of points z + i·radius. `level` is the toothed side.

    A flat is not turned, so but for `full_bore` the bore is the largest that leaves metal for one.
    """
    gear, half = tooth.gear, tooth.half_width
    chamfers = gear.chamfer, gear.chamfer * (gear.chamfer_ends == "both")
    breaks = [chamfers[0] - half, half - chamfers[1], *tooth.creases()]
    pieces: list[Array] = []
    for low, high in tooth.faces():
        if pieces:
            depth = tooth.outward * blank.GROOVE_DEPTH * tooth.module
            pieces.append(np.array([-low, low]) + 1j * (float(tooth.root(low)) - depth))
        planes = np.unique(np.round([low, high, *(z for z in breaks if low < z < high)], 9))
        for start, end in pairwise(planes):
            z = np.linspace(start, end, 33)
            pieces.append(z + 1j * level(z))
    low, high, far, outward = -half, half, 0.0, 1
    if isinstance(gear, Bored):
        below, above = blank.bosses(gear)
        if below:
            low -= below.length
            pieces.insert(0, np.array([low, -half]) + 0.5j * below.diameter)
        if above:
            high += above.length
            pieces.append(np.array([half, high]) + 0.5j * above.diameter)
        far = gear.bore / 2 if full_bore else flat_distance(gear) or gear.bore / 2
        chamfers = chamfers if far else (0.0, 0.0)
    elif isinstance(tooth, InternalTooth):
        far, outward = blank.outer_radius(tooth), -1
    elif isinstance(tooth, RackTooth):
        far = blank.rack_back(tooth)
    back = [high + 1j * outward * chamfers[1], high - chamfers[1], low + chamfers[0]]
    back.append(low + 1j * outward * chamfers[0])
    pieces += [np.array(ends) + 1j * far for ends in pairwise(back)]
    chain = []
    for piece, following in pairwise([*pieces, pieces[0]]):
        chain += [piece, np.array([piece[-1], following[0]])]
    return [piece for piece in chain if abs(piece[-1] - piece[0]) > 1e-7]
