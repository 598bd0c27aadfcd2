"""Dimensions and warnings, without the CAD kernel."""

import math

from gearcad.analysis import advice
from gearcad.analysis.dimensions import dimensions_of, unchamfered
from gearcad.analysis.engagement import Engagement
from gearcad.analysis.meshing import meshing_of
from gearcad.analysis.record import Record
from gearcad.geometry.body import sound_tooth
from gearcad.model.design import Subject, as_design
from gearcad.model.pairs import Drive


def check(subject: Subject) -> Record:
    """The dimensions of a gear or a drive under `gears` and `pair`, and its `warnings`."""
    design = as_design(subject)
    if isinstance(design.subject, Drive):
        mesh = Engagement(design.subject)
        teeth = [mesh.pinion, mesh.wheel]
    else:
        mesh, teeth = None, [sound_tooth(design.subject)]
    gears = {}
    warnings: list[Record] = []
    for role, tooth in zip(design.gears, map(unchamfered, teeth), strict=True):
        gears[role] = Record(dimensions_of(tooth))
        warnings += advice.gear_warnings(role, tooth, gears[role])
    result = Record(name=design.name, gears=gears)
    if mesh is not None:
        pair = meshing_of(mesh, design.load)
        warnings += advice.fit_warnings(pair["backlash"], pair["tip_clearance"], mesh.module)
        if math.isfinite(pair["backlash"]):
            warnings += advice.ratio_warnings(pair["contact_ratio"], pair.get("overlap_ratio", 0.0))
        warnings += advice.pair_warnings(mesh)
        result["pair"] = Record(pair)
    result["warnings"] = warnings
    return result
