"""Carries out the steps in steps.json on gearcad objects, with FreeCAD's own Part features."""

import json
import runpy
from pathlib import Path

import FreeCAD
import Part

import gearcad as gc
from freecad.gearcad import add_gear

gain = runpy.run_path("volumes.py")["gain"]
plan = json.loads(Path("steps.json").read_text())
FEATURES = {"cut": "Part::Cut", "common": "Part::Common", "fuse": "Part::Fuse"}


def tool_in(document, tool):
    if "gear" in tool:
        obj = add_gear(document, gc.load_design("second.toml"))
        obj.Placement.Base = FreeCAD.Vector(*tool["gear"])
        return obj
    obj = document.addObject("Part::Feature")
    if "box" in tool:
        obj.Shape = Part.makeBox(*tool["box"][0], FreeCAD.Vector(*tool["box"][1]))
    else:
        radius, length, *places = tool["cylinder"]
        obj.Shape = Part.makeCylinder(radius, length, *(FreeCAD.Vector(*p) for p in places))
    return obj


def outcome(obj, before):
    obj.Document.recompute()
    if not (obj.isValid() and obj.Shape.isValid() and len(obj.Shape.Solids) == 1):
        return None
    return gain(before, obj.Shape)


result = {}
for name, steps in plan["steps"].items():
    document = FreeCAD.newDocument()
    *_, described = gc.load_design(f"{name}.toml").gears.values()  # a wheel comes after its worm
    gear = add_gear(document, described)
    before = gear.Shape
    result[name] = found = {"tolerance": gear.Shape.getTolerance(1)}
    for step, (operation, tool) in steps.items():
        other = tool_in(document, tool)
        feature = document.addObject(FEATURES[operation])
        feature.Base, feature.Tool = gear, other
        found[step] = outcome(feature, before)
    if getattr(gear, "Bore", 0):
        circles = [  # the greatest is the bore's mouth: the smallest circle in the highest plane
            (round(edge.CenterOfMass.z, 6), -edge.Curve.Radius, number)
            for number, edge in enumerate(gear.Shape.Edges, 1)
            if edge.isClosed() and isinstance(edge.Curve, Part.Circle)
        ]
        feature = document.addObject("Part::Fillet")
        feature.Base, feature.Edges = gear, [(max(circles)[2], plan["fillet"], plan["fillet"])]
        found["fillet"] = outcome(feature, before)
    FreeCAD.closeDocument(document.Name)
