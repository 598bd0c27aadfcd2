"""The toolbar's commands."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtGui

import gearcad as gc
from freecad.gearcad import documents
from freecad.gearcad.features import GearFeature, PairFeature, design_of, gear_of, is_a
from freecad.gearcad.properties import name_of
from freecad.gearcad.views import icon
from gearcad.design.templates import template
from gearcad.model.features import Gear

_WORM = gc.Worm(module=2, pitch_diameter=28, length=30)
_STARTERS: tuple[Gear, ...] = (
    gc.SphericalGear(module=2, teeth=24, face_width=10),
    gc.SpurGear(module=2, teeth=24, face_width=10),
    gc.HelicalGear(module=2, teeth=24, face_width=12, helix_angle=20),
    gc.ConicalGear(module=2, teeth=24, face_width=10, cone_angle=4),
    gc.InternalGear(module=2, teeth=60, face_width=10),
    gc.Rack(module=2, teeth=12, face_width=10),
    _WORM,
    gc.WormWheel(worm=_WORM, teeth=30, face_width=14),
)
_FILES = "Design files (*.toml *.json)"


@dataclass
class Command:
    """One step to undo. A mistake is a message box, and changes nothing."""

    icon: str
    text: str
    tip: str
    action: Callable[[Any], object]

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon(self.icon), "MenuText": self.text, "ToolTip": self.tip}

    def Activated(self) -> None:
        document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
        was_empty = not document.Objects
        document.openTransaction(self.text)
        try:
            self.action(document)
        except (gc.DesignError, OSError) as error:
            document.abortTransaction()
            QtGui.QMessageBox.warning(FreeCADGui.getMainWindow(), self.text, str(error))
            return
        document.recompute()
        document.commitTransaction()
        if was_empty:
            FreeCADGui.SendMsgToActiveView("ViewFit")


def _selected(*features: type) -> list[Any]:
    chosen = FreeCADGui.Selection.getSelection()
    return [obj for obj in chosen if any(is_a(obj, feature) for feature in features)]


def _add(gear: Gear, document: Any) -> None:
    """A wheel is hobbed for the selected worm. An empty active body takes the gear as its base."""
    worms = [obj for obj in _selected(GearFeature) if obj.Kind == "worm"]
    obj = (
        documents.new_gear(document, gear, worms[0])
        if worms
        else documents.add_gear(document, gear)
    )
    body = FreeCADGui.ActiveDocument.ActiveView.getActiveObject("pdbody")
    if body is not None and not body.Group:
        body.BaseFeature, obj.Visibility = obj, False


def _mesh(document: Any) -> None:
    gears = _selected(GearFeature)
    if len(gears) != 2:
        raise gc.DesignError("Select two gears, the driver first.")
    pinion, wheel = sorted(gears, key=lambda obj: obj.Kind in ("internal", "rack", "worm_wheel"))
    if (pinion.Kind, wheel.Kind) == ("worm", "worm_wheel"):
        wheel.Worm = pinion
    is_coupling = (pinion.Kind, wheel.Kind) == (
        "spherical",
        "internal",
    ) and pinion.Teeth == wheel.Teeth
    owner: Any = gc.Coupling if is_coupling else gc.Pair
    owner(gear_of(pinion), gear_of(wheel))  # refuses gears that cannot mesh
    documents.new_pair(pinion, wheel, owner)


def _show_contact(document: Any) -> None:
    pairs = _selected(PairFeature) or [obj for obj in document.Objects if is_a(obj, PairFeature)]
    if len(pairs) != 1:
        raise gc.DesignError("Select one pair. Mesh gears makes one from two gears.")
    documents.new_pattern(pairs[0])


def _open(document: Any) -> None:
    start = str(template("spur").parent)
    path, _ = QtGui.QFileDialog.getOpenFileName(
        FreeCADGui.getMainWindow(), "Open design", start, _FILES
    )
    if path:
        design = gc.load_design(path)
        (documents.add_gear if len(design.gears) == 1 else documents.add_pair)(document, design)


def _save(document: Any) -> None:
    chosen = _selected(GearFeature, PairFeature)
    if len(chosen) != 1:
        raise gc.DesignError("Select one gear or one pair.")
    design, start = design_of(chosen[0]), f"{chosen[0].Name}.toml"
    path, _ = QtGui.QFileDialog.getSaveFileName(
        FreeCADGui.getMainWindow(), "Save design", start, _FILES
    )
    if path:
        # The dialog has asked about replacing the name as it was typed, and about no other.
        named = Path(path) if Path(path).suffix else Path(f"{path}.toml")
        gc.save_design(design, named if not named.exists() else path)


def _gear_command(gear: Gear) -> Command:
    words = gear.kind.replace("_", " ")
    text = words if gear.kind in ("rack", "worm", "worm_wheel") else f"{words} gear"
    return Command(
        gear.kind, text.capitalize(), (type(gear).__doc__ or "").split("\n")[0], partial(_add, gear)
    )


GEAR_COMMANDS = {f"Gearcad_{name_of(gear.kind)}": _gear_command(gear) for gear in _STARTERS}
TOOL_COMMANDS = {
    "Gearcad_Mesh": Command("pair", "Mesh gears", "Put two selected gears in mesh.", _mesh),
    "Gearcad_Contact": Command(
        "pattern", "Contact pattern", "Show where a pair touches.", _show_contact
    ),
    "Gearcad_Open": Command("open", "Open design", "Add the gears of a design file.", _open),
    "Gearcad_Save": Command(
        "save", "Save design", "Save a gear or a pair as a design file.", _save
    ),
}
