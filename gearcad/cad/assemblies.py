"""Gears in mesh as a CadQuery assembly."""

from collections.abc import Mapping

import cadquery as cq
from OCP.gp import gp_Trsf

from gearcad.analysis.placement import placements
from gearcad.cad.solids import solid
from gearcad.geometry.numerics import Array
from gearcad.model.design import COLORS, Subject, as_design


def assembly(pair: Subject, *, pinion_angle: float = 0.0) -> cq.Assembly:
    """The gears in mesh, named by role, with their misalignment and the play on both sides."""
    poses = placements(pair, pinion_angle)
    return assemble({role: solid(gear) for role, gear in as_design(pair).gears.items()}, poses)


def assemble(solids: Mapping[str, cq.Solid], poses: Mapping[str, Array]) -> cq.Assembly:
    whole = cq.Assembly(name="assembly")
    for (role, shape), color in zip(solids.items(), COLORS, strict=False):
        transform = gp_Trsf()
        transform.SetValues(*poses[role][:3].ravel().tolist())
        whole.add(shape, name=role, loc=cq.Location(transform), color=cq.Color(*color))
    return whole
