import importlib.util

import FreeCAD

import gearcad as gc
from freecad.gearcad import add_gear, add_pair
from freecad.gearcad.features import design_of
from gearcad.design.templates import templates

assert importlib.util.find_spec("cadquery") is None
result = {}
for name in templates():
    design, document = gc.load_design(name), FreeCAD.newDocument()
    obj = (add_gear if len(design.gears) == 1 else add_pair)(document, design)
    assert obj.isValid() and obj.Shape.isValid(), name
    assert design_of(obj) == design, name
    result[name] = [solid.Volume for solid in obj.Shape.Solids]
    FreeCAD.closeDocument(document.Name)
