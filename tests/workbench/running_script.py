"""Runs in FreeCAD: a plastic pair under a spectrum, before and after it is greased, and reopened."""

import FreeCAD

import gearcad as gc
from freecad.gearcad import add_pair
from freecad.gearcad.features import load_of

design = gc.load_design("hot.toml")
document = FreeCAD.newDocument()
pair = add_pair(document, design)
document.recompute()
result = {"same load": load_of(pair) == design.load, "dry": [pair.Runs, pair.Efficiency]}
pair.Lubricant = "grease"
name = pair.Name
document.saveAs("hot.FCStd")
FreeCAD.closeDocument(document.Name)
document = FreeCAD.openDocument("hot.FCStd")
pair = document.getObject(name)
pair.touch()
document.recompute()
result["grease"] = [pair.Runs, pair.Efficiency]
