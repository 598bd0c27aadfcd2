"""Add gears, pairs and contact patterns to a document."""

from typing import Any

import FreeCAD

from freecad.gearcad import properties
from freecad.gearcad.features import Feature, GearFeature, PairFeature, PatternFeature
from freecad.gearcad.views import dress
from gearcad.model.design import Design, Subject, as_design, as_drive, as_gear
from gearcad.model.features import Gear
from gearcad.model.pairs import Coupling, Drive, Pair
from gearcad.model.parameters import given
from gearcad.model.worms import WormWheel, worm_of


def add_gear(document: Any, gear: Subject) -> Any:
    """Add a gear as a parametric object, and return it. A worm wheel brings its worm, hidden."""
    part = as_gear(gear, "add_gear")
    worm = None
    if isinstance(part, WormWheel):
        worm = new_gear(document, worm_of(part))
        worm.Visibility = False
    return _finished(new_gear(document, part, worm), gear)


def add_pair(document: Any, pair: Subject) -> Any:
    """Add two gears and the object that meshes them, and return that. It links Pinion and Wheel."""
    drive, design = as_drive(pair, "add_pair"), as_design(pair)
    first, second = drive._given if isinstance(drive, Pair) else drive.gears.values()
    pinion = new_gear(document, first)
    obj = new_pair(pinion, new_gear(document, second, pinion), type(drive))
    for described in filter(None, (drive, design.load)):
        properties.write(obj, type(described), given(described))
    return _finished(obj, pair)


def new_gear(document: Any, gear: Gear, worm: Any = None) -> Any:
    obj = _new(document, GearFeature, gear.kind, type(gear).__name__)
    properties.write(obj, type(gear), given(gear))
    if isinstance(gear, WormWheel):
        obj.Worm = worm
    return obj


def new_pair(pinion: Any, wheel: Any, owner: type[Drive]) -> Any:
    obj = _new(
        pinion.Document, PairFeature, "coupling" if owner is Coupling else "pair", owner.__name__
    )
    obj.Pinion, obj.Wheel = pinion, wheel
    pinion.Visibility = wheel.Visibility = False
    return obj


def new_pattern(pair: Any) -> Any:
    obj = _new(pair.Document, PatternFeature, "pattern", "ContactPattern")
    obj.Pair = pair
    return obj


def _new(document: Any, feature: type[Feature], kind: str, name: str) -> Any:
    obj = document.addObject("Part::FeaturePython", name)
    feature(obj, kind)
    if FreeCAD.GuiUp:
        dress(obj)
    return obj


def _finished(obj: Any, subject: Subject) -> Any:
    if isinstance(subject, Design):
        obj.Label = subject.name
    obj.Document.recompute()
    return obj
