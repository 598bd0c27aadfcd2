"""Where the cutter undercuts a tooth, and the shift that would avoid it."""

import math

import numpy as np

from gearcad.analysis.record import Record
from gearcad.geometry.numerics import Array, Values, crossings
from gearcad.geometry.rack_cut import RackCutTooth
from gearcad.geometry.tooth import Tooth
from gearcad.geometry.worm_wheel import WormWheelTooth


def undercut_of(tooth: Tooth) -> Record:
    """`onset_z` is the |z| at which undercut starts or stops, if that is inside the face."""
    onsets: list[float] = []
    if isinstance(tooth, RackCutTooth):
        reach = tooth.half_width
        depth = float(_overreach(tooth, np.linspace(-reach, reach, 3)).max())
        onsets = crossings(lambda z: _overreach(tooth, z), -reach, reach)
        least = (tooth.size.shift + depth) / tooth.size.unit
    elif isinstance(tooth, WormWheelTooth):
        # In the central plane the hob is a rack with the thread's axial pressure angle.
        hob = tooth.hob
        singular = tooth.pitch_radius * math.cos(hob.thread.axial_pressure_angle) ** 2
        depth = singular - (hob.center_distance - hob.blade_end)
        least = (tooth.gear.profile_shift or 0.0) + depth / tooth.module
    else:
        return Record(present=False, onset_z=None, least_shift=None)
    onset = min(map(abs, onsets)) if onsets else None
    return Record(present=depth > 1e-9 * tooth.module, onset_z=onset, least_shift=least)


def undercut_line(tooth: Tooth) -> list[Record]:
    """For each undercut section: where the flank is singular, and where the fillet trims it."""
    if not isinstance(tooth, RackCutTooth):
        return []
    reach = tooth.half_width - tooth.gear.chamfer
    onsets = crossings(tooth.undercut, -reach, reach)
    z = np.union1d(np.linspace(-reach, reach, 41), onsets)
    z = z[tooth.undercut(z) > -1e-9]
    singular, trimmed = tooth.cusp(z) + 0 * z, tooth.form(z[:, None])[:, 0]
    return [
        Record(z=plane, singular_radius=cusp, radius=radius)
        for plane, cusp, radius in zip(z, singular, trimmed, strict=True)
    ]


def _overreach(tooth: RackCutTooth, z: Values) -> Array:
    """Positive where undercut. A sharp cutter counts as sharp, though its solid has a tiny round."""
    asked = tooth.gear.root_radius
    extra = 0.0 if asked is None else tooth.round_radius - asked * tooth.size.unit
    return tooth.undercut(z) + extra * (1 - math.sin(tooth.size.pressure_angle))
