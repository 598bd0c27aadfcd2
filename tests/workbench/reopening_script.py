from pathlib import Path

import FreeCAD

import gearcad as gc
from freecad.gearcad.features import design_of

document = FreeCAD.openDocument("stored/all.FCStd")
for obj in document.Objects:
    obj.touch()
document.recompute()
assert all(obj.isValid() and obj.Shape.Faces for obj in document.Objects)
result = {}
for path in Path("stored").glob("*.toml"):
    design = gc.load_design(path)
    (obj,) = document.getObjectsByLabel(design.name)
    assert design_of(obj) == design, path
    result[path.stem] = obj.Name
