"""The proxies of gears, pairs and contact patterns.

Saved documents name this module and its classes, so those never move.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any, ClassVar

import Part

from freecad.gearcad import preflight  # noqa: F401

# isort: split
from freecad.gearcad import bodies, body_gears, properties
from freecad.gearcad.properties import ensure_property, property_name
from freecad.gearcad.proxy import BuildOutput, Feature, ResultProperty, has_proxy, is_mesh_object
from freecad.gearcad.solids import elements, shapes
from gearcad import drives  # noqa: F401  (registers the kinds and the drives)
from gearcad.analysis.check import check, checked
from gearcad.analysis.contact.pattern import COMPOUND
from gearcad.analysis.contact.swept_mark import painted_grids
from gearcad.analysis.contact_analysis import contact
from gearcad.analysis.contact_result import Contact, Contacts
from gearcad.analysis.placing import placements
from gearcad.model.assembly.layouts import LAYOUTS
from gearcad.model.assembly.pairs import GearPair
from gearcad.model.assembly.places import PlacedPart
from gearcad.model.catalog import KINDS
from gearcad.model.design import Design
from gearcad.model.errors import DesignError
from gearcad.model.features import Gear
from gearcad.model.strength.load import Load


class GearFeature(Feature):
    """One gear of any kind. The property Kind says which."""

    result_properties: ClassVar = {
        "PitchDiameter": ResultProperty("Distance", "The reference diameter.", "pitch_diameter"),
        "BaseDiameter": ResultProperty("Distance", "The involute's base circle.", "base_diameter"),
        "TipDiameter": ResultProperty("Distance", "At mid-face.", "tip_diameter"),
        "RootDiameter": ResultProperty("Distance", "At mid-face.", "root_diameter"),
        "TipThickness": ResultProperty(
            "Distance", "The least width of the tip land.", "tip_thickness"
        ),
        "OverPins": ResultProperty(
            "Distance", "The size over or between two pins.", "inspection.pins.distance"
        ),
        "ChosenPin": ResultProperty(
            "Distance", "The pin that OverPins is for.", "inspection.pins.diameter"
        ),
    }

    def model_classes(self, obj: Any) -> tuple[type, ...]:
        return (KINDS[obj.Kind].gear,)

    def add_properties(self, obj: Any) -> None:
        for key, meaning in KINDS[obj.Kind].links.items():
            ensure_property(obj, "LinkGlobal", property_name(key), "Teeth", meaning)
        tooltip = (
            "Number the ends, boss and bore before the teeth, so that sketches on them stay put."
        )
        if ensure_property(obj, "Bool", "EndsFirst", "Base", tooltip):
            # Format 1 numbered the ends last, and its sketches refer to them by those numbers.
            obj.EndsFirst = obj.FormatVersion > 1

    def design(self, obj: Any) -> Design:
        return Design(gear_of(obj), obj.Label)

    def build(self, obj: Any) -> BuildOutput:
        gear = gear_of(obj)
        try:
            result = checked(gear, with_limits=False)
        except DesignError:
            # A tooth that is pointed alone may be sound once its pair has shortened it.
            pair = next(filter(is_mesh_object, obj.InList), None)
            if pair is None:
                raise
            fitted_gears = list(design_of(pair).gears.values())
            gear = fitted_gears[pair.Proxy.gear_objects(pair).index(obj)]
            result = checked(gear, with_limits=False)
        solid = shapes.solid_of(gear, obj.EndsFirst)
        return BuildOutput(solid, result.gears.gear, result.warnings, result.notes)


class PairFeature(Feature):
    """Two gears in mesh, with the shifts and tips that they need for each other."""

    is_mesh = True
    icon = "pair"
    result_properties: ClassVar = {
        "WorkingCenterDistance": ResultProperty("Distance", "As mounted.", "pair.center_distance"),
        "ContactRatio": ResultProperty("Float", "In the transverse plane.", "pair.contact_ratio"),
        "Backlash": ResultProperty(
            "Distance", "The least play; negative in a jam.", "pair.backlash"
        ),
        "LeastRootSafety": ResultProperty(
            "Float", "Under the Torque; 0 if unknown.", "pair.root_safety"
        ),
        "LeastFlankSafety": ResultProperty(
            "Float", "Under the Torque; 0 if unknown.", "pair.flank_safety"
        ),
        "Efficiency": ResultProperty(
            "Float",
            "Of the teeth, at the Torque and Speed; 0 if unknown.",
            "pair.losses.efficiency",
        ),
    }

    def model_classes(self, obj: Any) -> tuple[type, ...]:
        drive_class = next(each for each in drive_classes() if each._name == obj.Kind)
        return drive_class, Load

    def add_properties(self, obj: Any) -> None:
        ensure_property(
            obj, "LinkGlobal", "Pinion", "Assembly", "The driver: a pinion, a worm or a hub."
        )
        ensure_property(obj, "LinkGlobal", "Wheel", "Assembly", "The driven gear.")
        ensure_property(obj, "Angle", "PinionAngle", "Assembly", "Turns the gears in mesh.")

    def gear_objects(self, obj: Any) -> list[Any]:
        return [obj.Pinion, obj.Wheel]

    def design(self, obj: Any) -> Design:
        drive_class, _ = self.model_classes(obj)
        pinion = gear_of(obj.Pinion)
        wheel = gear_of(obj.Wheel)
        drive = drive_class(pinion, wheel, **properties.read(obj, drive_class))
        return Design(drive, obj.Label, load_of(obj))

    def build(self, obj: Any) -> BuildOutput:
        return build_mesh(obj)


def build_mesh(obj: Any) -> BuildOutput:
    """Check and build a pair or a set. The figures are its whole check."""
    design = design_of(obj)
    result = check(design)
    warnings = list(result.warnings)
    notes = list(result.notes)
    solids = {}
    gear_objects = obj.Proxy.gear_objects(obj)
    for (role, gear), gear_object in zip(design.gears.items(), gear_objects, strict=True):
        solids[role] = fitted_solid(gear, gear_object)
        if body_gears.body_of(gear_object):
            notes += body_gears.notes_on(gear_object, is_mesh=True)
            warnings += body_gears.warnings_on(gear_object, gear_of(gear_object), gear)

    parts = placements(design, obj.PinionAngle.Value)
    compound = Part.makeCompound([shapes.placed(solids[part.role], part.pose) for part in parts])
    elements.name_parts(compound, [(part.name, solids[part.role]) for part in parts])
    return BuildOutput(compound, result, warnings, notes)


def fitted_solid(gear: Gear, gear_object: Any) -> Any:
    """Return the solid of a gear that is fitted to its mate, with any solved shift and short tips.

    If the mate changes nothing, the shape of the gear's object serves and saves a rebuild.
    """
    shape = gear_object.Shape
    is_reusable = not (
        shape.isNull() or bodies.is_body_feature(gear_object) or elements.lacks_names(shape)
    )
    if is_reusable and gear == gear_of(gear_object):
        return shape
    return shapes.solid_of(gear, gear_object.EndsFirst)


class PatternFeature(Feature):
    """The contact mark that a full turn leaves on every tooth of a pair or a set.

    For a planetary set, the figures are those of the sun's mesh.
    """

    shows_contact = True
    is_attachable = False  # it lies on its pair
    result_properties: ClassVar = {
        "ContactType": ResultProperty("String", "A point or a line.", "contact_type"),
        "ContactRatio": ResultProperty("Float", "The true contact ratio.", "contact_ratio"),
        "EdgeContact": ResultProperty(
            "Bool", "Whether the contact reaches an end of the face.", "edge_contact"
        ),
        "TransmissionError": ResultProperty(
            "Float", "Peak to peak, in arc-seconds.", "mesh.peak_to_peak"
        ),
        "PeakPressure": ResultProperty(
            "Float", "In MPa, if the pair has a Torque.", "load.peak_pressure"
        ),
    }

    def add_properties(self, obj: Any) -> None:
        ensure_property(obj, "LinkGlobal", "Pair", "Contact", "The gears in mesh.")
        if ensure_property(
            obj, "Distance", "Compound", "Contact", "The marking compound's thickness."
        ):
            obj.Compound = COMPOUND

    def build(self, obj: Any) -> BuildOutput:
        if not is_mesh_object(obj.Pair):
            raise DesignError(
                "Pair is missing. Link a gearcad pair or planetary set.", key="Pair", code="missing"
            )
        design = design_of(obj.Pair)
        analysis: Contact | Contacts = contact(design, compound=obj.Compound.Value)
        meshes = list(analysis._meshes.values()) if isinstance(analysis, Contacts) else [analysis]
        parts = placements(design, obj.Pair.PinionAngle.Value)
        faces = [face for mesh in meshes for face in _mark_faces(mesh, parts)]
        obj.Placement = obj.Pair.Placement
        return BuildOutput(Part.makeCompound(faces), meshes[0], analysis.warnings)


def _mark_faces(result: Contact, parts: list[PlacedPart]) -> Iterator[Any]:
    """Yield the faces of one mesh's contact mark, repeated on every tooth of each of its parts."""
    solved = result._solution
    both_flanks = (solved.mesh.pinion_flank, solved.mesh.wheel_flank)
    flanks = dict(zip(result._design.gears, both_flanks, strict=True))
    for role, gaps in solved.gap_maps.items():
        if not gaps:
            continue
        tooth = flanks[role].tooth
        poses = [part.pose for part in parts if part.role == role]
        # The teeth count from the middle one, as a rack's must.
        tooth_numbers = range(-((tooth.count - 1) // 2), tooth.count // 2 + 1)
        for grid in painted_grids(flanks[role], gaps, result.compound):
            face = shapes.face_through(grid)
            for pose, number in product(poses, tooth_numbers):
                yield shapes.placed(face, pose @ tooth.motion_to_tooth(number).matrix())


def gear_of(obj: Any) -> Gear:
    """Return the gear that an object's properties describe, before any mate has changed it."""
    if not has_proxy(obj, GearFeature):
        raise DesignError(
            "a linked gear is missing. Link a gearcad gear in its place.", code="missing"
        )
    kind = KINDS[obj.Kind]
    linked_gears = {}
    for key in kind.links:
        linked_object = getattr(obj, property_name(key))
        if linked_object is not None:
            linked_gears[key] = gear_of(linked_object)
    gear: Gear = kind.gear(**properties.read(obj, kind.gear), **linked_gears)
    return gear


def load_of(obj: Any) -> Load | None:
    """Return the load on a pair or a set, or None if none of its keys is given."""
    keys = properties.read(obj, Load)
    return Load(**keys) if keys else None


def drive_classes() -> list[type[GearPair]]:
    """Return the classes of the drives of two gears, with the plain pair first."""
    classes = dict.fromkeys(layout.set_class for layout in LAYOUTS)
    return [each for each in classes if each and issubclass(each, GearPair)]


def design_of(obj: Any) -> Design:
    """Return the design that the object of a gear, a pair or a set describes."""
    design: Design = obj.Proxy.design(obj)
    return design
