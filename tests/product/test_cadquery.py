"""What a CadQuery script gets."""

import importlib
import math

import cadquery as cq
import pytest
from published import thesis_pair

import gearcad as gc
import gearcad.plugin

GEAR = gc.SpurGear(module=1, teeth=20, face_width=4, bore=5)


def test_place_gear_puts_one_at_each_point_even_after_a_reload():
    importlib.reload(gearcad.plugin)
    placed = cq.Workplane("XZ").pushPoints([(0, 0), (200, 10)]).placeGear(GEAR)
    assert type(placed) is cq.Workplane
    first, second = placed.solids().vals()
    assert second.Center().toTuple() == pytest.approx((200, 0, 10), abs=1e-6)
    assert first.BoundingBox().ylen == pytest.approx(4, abs=1e-4)


def test_a_solid_takes_further_modelling():
    gear = gc.solid(GEAR)
    drilled = cq.Workplane(obj=gear).faces(">Z").workplane().center(6, 0).hole(2).val()
    assert type(gear) is cq.Solid and drilled.isValid()
    assert gear.Volume() - drilled.Volume() == pytest.approx(4 * math.pi, rel=1e-3)


def test_the_assembly_keeps_names_colors_and_misalignment_through_step(tmp_path):
    pair = thesis_pair(vertical_misalignment=2, center_distance_error=0.5)
    assert type(gc.assembly(pair)) is cq.Assembly
    whole = cq.Assembly.importStep(str(gc.export(pair, tmp_path / "pair.step")))
    pinion, wheel = whole.children
    assert (pinion.name, wheel.name) == ("pinion", "wheel")
    assert pinion.color.toTuple() != wheel.color.toTuple()
    assert wheel.loc.toTuple()[0] == pytest.approx((168.5, 0, 0))
    axis = cq.Vertex.makeVertex(0, 0, 1).moved(pinion.loc).toTuple()
    assert axis == pytest.approx((math.sin(math.radians(2)), 0, math.cos(math.radians(2))))


def test_brep_reads_back(tmp_path):
    shape = cq.Shape.importBrep(str(gc.export(GEAR, tmp_path / "gear.brep")))
    assert shape.isValid() and shape.Volume() == pytest.approx(gc.solid(GEAR).Volume())
